import { setImmediate } from "node:timers/promises";
import type { Engine, Program, Resident, Shape, TensorFunction } from "./engine.ts";
import { onBackend, tf } from "./tensorflow.ts";

class BackendTensor implements Resident {
  constructor(readonly tensor: tf.Tensor) {}

  async read(): Promise<Float32Array> {
    return (await this.tensor.data() as Float32Array).slice();
  }

  release(): void {
    this.tensor.dispose();
  }
}

/** The engine that calls a function anew each time, on a registered TensorFlow.js backend. */
export function eagerEngine(name: string, backend: string): Engine {
  const copyToTensor = (values: Float32Array, shape: Shape): tf.Tensor =>
    tf.tensor(values.slice(), [...shape]);

  function compile(fn: TensorFunction, shapes: readonly Shape[]): Promise<Program> {
    return Promise.resolve({
      async run(inputs: readonly (Resident | Float32Array)[]): Promise<Resident[]> {
        // Lets signals and progress displays through between steps.
        await setImmediate();
        const results = await onBackend(backend, () =>
          tf.tidy(() => {
            const tensors = inputs.map((input, i) =>
              input instanceof Float32Array
                ? copyToTensor(input, shapes[i])
                : tf.reshape((input as BackendTensor).tensor, [...shapes[i]])
            );
            return fn(tensors).map((result) => tf.clone(result));
          }));
        return results.map((tensor) => new BackendTensor(tensor));
      },
      dispose: () => Promise.resolve(),
    });
  }

  return {
    name,
    compile,
    upload: (values, shape) => onBackend(backend, () => new BackendTensor(copyToTensor(values, shape))),
  };
}
