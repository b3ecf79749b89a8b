import type { Shape, TensorFunction } from "./engine.ts";
import { apply, constant, type Graph, reshaped, type View } from "./graph.ts";
import { type KernelAttributes, KERNELS } from "./kernels.ts";
import { onBackend, tf } from "./tensorflow.ts";

const BACKEND = "onnx-tracer";

/** A TensorFlow.js backend whose tensors are nodes of a graph instead of numbers. */
class TracingBackend extends tf.KernelBackend {
  readonly views: WeakMap<object, View> = new WeakMap();
  kernelsUsed: Set<string> = new Set();

  registerView(view: View): tf.TensorInfo {
    const dataId = {};
    this.views.set(dataId, view);
    return { dataId, shape: [...view.shape], dtype: "float32" };
  }

  lookUpView(info: tf.TensorInfo): View {
    return reshaped(this.views.get(info.dataId)!, info.shape);
  }

  override write(values: tf.backend_util.BackendValues, shape: number[]): object {
    return this.registerView(constant(values as Float32Array | Int32Array, shape)).dataId;
  }

  override readSync(): never {
    throw new Error("A compiled function cannot read a tensor's values. Return the tensor instead.");
  }

  override read(): never {
    return this.readSync();
  }

  override disposeData(): boolean {
    return true;
  }

  override incRef(): void {}

  override numDataIds(): number {
    return 0;
  }

  override floatPrecision(): 32 {
    return 32;
  }

  override dispose(): void {}
}

const backend = new TracingBackend();
tf.registerBackend(BACKEND, () => backend, -1);
for (
  const kernelName of new Set([
    ...tf.getKernelsForBackend("cpu").map((k) => k.kernelName),
    ...Object.keys(KERNELS),
  ])
) {
  tf.registerKernel({
    kernelName,
    backendName: BACKEND,
    kernelFunc: ({ inputs, attrs }) => {
      const rule = KERNELS[kernelName];
      if (!rule) {
        throw new Error(
          `The compiled engine has no rule for the TensorFlow.js kernel ${kernelName}. ` +
            "Add one to lib/engine/kernels.ts, or use an eager engine.",
        );
      }
      backend.kernelsUsed.add(kernelName);
      const views = Object.entries(inputs).map(([name, info]) => [name, backend.lookUpView(info!)]);
      const result = rule(Object.fromEntries(views), (attrs ?? {}) as unknown as KernelAttributes);
      return Array.isArray(result)
        ? result.map((view) => backend.registerView(view))
        : backend.registerView(result);
    },
  });
}

/** Calls `fn` once on stand-in tensors, and returns what it did and the TensorFlow.js kernels it used. */
export function trace(
  fn: TensorFunction,
  shapes: readonly Shape[],
): Promise<Graph & { kernels: Set<string> }> {
  return onBackend(BACKEND, () => {
    const inputs = shapes.map((shape) => apply("Input", [], shape));
    const kernels = backend.kernelsUsed = new Set<string>();
    let outputs: View[] = [];
    tf.tidy(() => {
      const tensors = inputs.map((view) => tf.engine().makeTensorFromTensorInfo(backend.registerView(view)));
      outputs = fn(tensors).map((tensor) => backend.lookUpView(tensor));
    });
    return { inputs: inputs.map((view) => view.node), outputs, kernels };
  });
}
