import { onBackend, tf } from "../../lib/engine/tensorflow.ts";
import { batchShapes, decodeFields } from "../../lib/training/batch_layout.ts";
import { conditionScales, separateOffsets } from "../../lib/training/network.ts";

/** One window of a batch, frame by frame, in the data's units. */
export async function windowIn(batch, network, slot = 0) {
  const shapes = batchShapes(network, batch[2].length / conditionScales(network).length);
  const values = await onBackend("cpu", () =>
    tf.tidy(() => {
      const fields = [0, 1].map((i) => decodeFields(tf.tensor(batch[i], shapes[i]), network));
      const lines = tf.concat(fields.map((part) => tf.reshape(part, [-1, ...part.shape.slice(-2)])), 2);
      return tf.transpose(tf.slice(lines, [0, slot, 0], [-1, 1, -1])).dataSync();
    }));
  const scales = network.scales.components,
    size = network.axes.reduce((size, { points }) => size * points, 1);
  const { offsets } = separateOffsets(network);
  return values.map((value, i) => {
    const place = Math.floor(i / size) % scales.length;
    return value * scales[place].spread + offsets[place];
  });
}
