import type { onnx } from "npm:onnx-proto@8.0.1";
import type { Shape, TensorFunction } from "./engine.ts";
import { encodeOnnx, toOnnxGraph } from "./onnx.ts";
import { trace } from "./tracer.ts";

/** What an exported function looks like from outside. The batch is the first axis of every input and output. */
export interface Signature {
  /** Each input's name, and its shape after the batch axis. */
  inputs: Record<string, Shape>;
  outputs: readonly string[];
  metadata: Record<string, string>;
}

// Two primes too large to equal a layer's size by chance. Tracing allocates nothing of their size.
const TRIAL_BATCHES = [10007, 10009];

/** A function as standard-operator ONNX with a free batch size. */
export async function exportOnnx(
  fn: TensorFunction,
  { inputs, outputs, metadata }: Signature,
): Promise<Uint8Array> {
  const graphs: onnx.IGraphProto[] = [];
  for (const batch of TRIAL_BATCHES) {
    const traced = await trace(fn, Object.values(inputs).map((shape) => [batch, ...shape]));
    graphs.push(
      toOnnxGraph(traced, { portable: true, inputNames: Object.keys(inputs), outputNames: outputs }),
    );
  }
  // A size that differs between the two traces follows the batch: Reshape infers it from -1.
  const [graph, other] = graphs;
  graph.initializer!.forEach((tensor, i) => {
    const twin = other.initializer![i];
    const sizes = tensor.int64Data?.map((size, axis) => size === twin.int64Data![axis] ? size : -1);
    if (`${tensor.dims}` !== `${twin.dims}` || (sizes ?? []).filter((size) => size === -1).length > 1) {
      throw new Error("The function cannot be exported: one of its constants depends on the batch size.");
    }
    tensor.int64Data = sizes;
  });
  for (const value of [...graph.input!, ...graph.output!]) {
    value.type!.tensorType!.shape!.dim![0] = { dimParam: "batch" };
  }
  return encodeOnnx(graph, metadata);
}
