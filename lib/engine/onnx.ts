import protobuf from "npm:onnx-proto@8.0.1";
import type { onnx } from "npm:onnx-proto@8.0.1";
import { Memo } from "../support/memo.ts";
import { type Shape, sizeOf } from "./engine.ts";
import { type Graph, type GraphNode, integers, liveNodes, sameShape, type View } from "./graph.ts";

const { AttributeProto: { AttributeType }, TensorProto: { DataType }, ModelProto } = protobuf.onnx;
const OPSET = 17;
/** A tensor of at most this many values stays in the cache, so the order in which it is read does not matter. */
const SMALL_TENSOR = 2 ** 13;

/** How to write a graph as ONNX. */
export interface OnnxOptions {
  /** Standard operators only, and every reshape written out, as an export needs. */
  portable?: boolean;
  /** The live nodes, in the order in which ONNX Runtime must run them. Default: it chooses. */
  order?: readonly GraphNode[];
  inputNames: readonly string[];
  outputNames: readonly string[];
}

function encodeAttribute([name, value]: [string, number | readonly number[]]): onnx.IAttributeProto {
  if (typeof value !== "number") return { name, type: AttributeType.INTS, ints: [...value] };
  if (name === "alpha" || name === "beta") return { name, type: AttributeType.FLOAT, f: value };
  return { name, type: AttributeType.INT, i: value };
}

function valueInfo(name: string, shape: Shape): onnx.IValueInfoProto {
  const dim = shape.map((dimValue) => ({ dimValue }));
  return { name, type: { tensorType: { elemType: DataType.FLOAT, shape: { dim } } } };
}

function encodeConstant(name: string, { data, shape }: GraphNode): onnx.ITensorProto {
  const dims = [...shape];
  if (data instanceof Int32Array) return { name, dims, dataType: DataType.INT64, int64Data: [...data] };
  const rawData = new Uint8Array(data!.buffer, data!.byteOffset, data!.byteLength);
  return { name, dims, dataType: DataType.FLOAT, rawData };
}

/** The operator for a node: a plain MatMul can neither transpose nor scale. */
function chooseOperator(node: GraphNode, portable: boolean): onnx.INodeProto {
  const attribute = Object.entries(node.attributes ?? {}).map(encodeAttribute);
  if (node.op !== "MatMul") return { opType: node.op, attribute };
  const { transA, transB, alpha } = node.attributes!;
  if (!transA && !transB && alpha === undefined) return { opType: "MatMul" };
  if (node.shape.length === 2) return { opType: "Gemm", attribute };
  if (portable) {
    throw new Error("A batched product that transposes cannot be exported. Transpose its operand first.");
  }
  return { opType: "FusedMatMul", domain: "com.microsoft", attribute };
}

function touchesMuchMemory(node: GraphNode): boolean {
  return [node, ...node.inputs].some(({ shape }) => sizeOf(shape) > SMALL_TENSOR);
}

/**
 * ONNX Runtime ignores the order of a file: it works back from each node that nothing reads, the last first. So a
 * trivial such node at the end of each chain makes it keep the order. Only the `large` nodes are worth one.
 */
function orderKeepers(nodes: readonly onnx.INodeProto[], large: ReadonlySet<string>): onnx.INodeProto[] {
  const isReadSoon = (name: string, place: number): boolean =>
    nodes.slice(place + 1, place + 4).some((next) => next.input!.includes(name));
  const ends = nodes.filter(({ name }, place) => large.has(name!) && !isReadSoon(name!, place));
  return ends.map(({ name }) => ({ opType: "Size", input: [name!], output: [`after ${name}`] })).reverse();
}

/** A graph as an ONNX graph. Inputs that nothing reads are kept, so that callers can always feed all. */
export function toOnnxGraph(
  graph: Graph,
  { portable = false, order, inputNames, outputNames }: OnnxOptions,
): onnx.IGraphProto {
  const nodes: onnx.INodeProto[] = [], initializer: onnx.ITensorProto[] = [];
  const names = new Map<GraphNode, string>(graph.inputs.map((node, i) => [node, inputNames[i]]));
  const reshapes = new Memo<string, string>();

  // Inner names start with an underscore, since an export's inputs may be called anything else.
  function define(node: GraphNode, name = `_v${names.size}`): string {
    names.set(node, name);
    if (node.data) {
      initializer.push(encodeConstant(name, node));
    } else {
      const input = node.inputs.map(nameView);
      nodes.push({ ...chooseOperator(node, portable), input, output: [name], name });
    }
    return name;
  }

  function reshape(source: string, shape: Shape, name: string): string {
    const input = [source, define(integers(shape).node)];
    nodes.push({ opType: "Reshape", input, output: [name], name });
    return name;
  }

  function nameView({ node, shape }: View): string {
    const source = names.get(node)!;
    if (sameShape(node.shape, shape)) return source;
    return reshapes.get(`${source}:${shape}`, () => reshape(source, shape, `_r${nodes.length}`));
  }

  // A result is written straight to its output where it can be: a reshape there would copy it.
  const direct = new Map<GraphNode, number>();
  graph.outputs.forEach(({ node }, i) => !portable && node.inputs.length > 0 && direct.set(node, i));
  for (const node of order ?? liveNodes(graph)) {
    if (!names.has(node)) define(node, direct.has(node) ? outputNames[direct.get(node)!] : undefined);
  }
  const output = graph.outputs.map(({ node, shape }, i) =>
    direct.get(node) === i
      ? valueInfo(outputNames[i], node.shape)
      : valueInfo(reshape(names.get(node)!, shape, outputNames[i]), shape)
  );
  const input = graph.inputs.map((node, i) => valueInfo(inputNames[i], node.shape));
  const large = new Set(order?.filter(touchesMuchMemory).map((node) => names.get(node)!));
  return {
    name: "lpsda",
    node: order ? [...nodes, ...orderKeepers(nodes, large)] : nodes,
    initializer,
    input,
    output,
  };
}

/** The bytes of an ONNX file. */
export function encodeOnnx(graph: onnx.IGraphProto, metadata: Record<string, string> = {}): Uint8Array {
  const domains = new Set(["", ...graph.node!.map((node) => node.domain ?? "")]);
  return ModelProto.encode({
    irVersion: 8,
    producerName: "lpsda",
    opsetImport: [...domains].map((domain) => ({ domain, version: domain ? 1 : OPSET })),
    metadataProps: Object.entries(metadata).map(([key, value]) => ({ key, value })),
    graph,
  }).finish();
}
