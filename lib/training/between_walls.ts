// A network between walls works on the unfolded grid. Here its calls are taken from and to the user's own.
import { tf } from "../engine/tensorflow.ts";
import { shapeOf } from "../grids/axis.ts";
import { frameSize, type Layout } from "../grids/trajectory.ts";
import type { Model } from "../models/model.ts";
import { type Image, imagesOf, unfoldedLayout, wallsOf } from "../grids/unfold.ts";

/** From rows [frame, value], the values at `places` times their signs. */
function picked(rows: tf.Tensor, { places, signs }: Image): tf.Tensor {
  const values = tf.gather(rows, tf.tensor(places, [places.length], "int32"), 1);
  return tf.mul(values, tf.tensor(signs, [signs.length]));
}

/** For each value of an unfolded frame, where it comes from. */
function sourcesOf(images: readonly Image[], size: number): Image {
  const sources = { places: new Int32Array(size), signs: new Float32Array(size) };
  for (const { places, signs } of images) {
    places.forEach((place, i) => {
      sources.places[place] = i;
      sources.signs[place] = signs[i];
    });
  }
  return sources;
}

/** A forecast of unfolded frames, as one of frames of a layout. The walls hold exactly in what it predicts. */
export function betweenWalls(advance: Model["apply"], layout: Layout): Model["apply"] {
  if (!wallsOf(layout)) return advance;
  const unfolded = unfoldedLayout(layout);
  const images = imagesOf(layout);
  const sources = sourcesOf(images, frameSize(unfolded));
  return (weights, frames, conditions) => {
    const [batch] = frames.shape;
    const inputs = picked(tf.reshape(frames, [-1, frameSize(layout)]), sources);
    const outputs = advance(
      weights,
      tf.reshape(inputs, [batch, -1, ...shapeOf(unfolded.axes)]),
      conditions,
    );
    const rows = tf.reshape(outputs, [-1, frameSize(unfolded)]);
    const sum = images.map((image) => picked(rows, image)).reduce((a, b) => tf.add(a, b));
    return tf.reshape(tf.div(sum, images.length), [batch, -1, ...shapeOf(layout.axes)]);
  };
}
