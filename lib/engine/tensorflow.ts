import "./tensorflow_globals.ts";
// The core package ships no gradients and no backend: the layers package registers the one, this backend the other.
import "npm:@tensorflow/tfjs-backend-cpu@4.22.0";
import "npm:@tensorflow/tfjs-layers@4.22.0";
import * as tf from "npm:@tensorflow/tfjs-core@4.22.0";

// Production mode silences the advice to install tfjs-node, and warnings about re-registered kernels.
tf.env().set("PROD", true);

export { tf };

/** Runs synchronous `work` on a backend. The active backend is global, so it is checked after every wait. */
export async function onBackend<T>(name: string, work: () => T): Promise<T> {
  while (tf.getBackend() !== name) {
    if (!await tf.setBackend(name)) throw new Error(`the TensorFlow.js backend "${name}" did not start`);
  }
  return work();
}
