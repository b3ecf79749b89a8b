import { sizeOf } from "../engine/engine.ts";
import { tf } from "../engine/tensorflow.ts";
import { alongLastAxis } from "../models/layers.ts";
import type { Model } from "../models/model.ts";
import type { GridShape } from "../numerics/grid_fft.ts";
import type { GridElement } from "./canonical_frame.ts";
import { arrangeConditions, DT_CONDITION, lengthCondition } from "./network.ts";

/** The point that an element sends each point of a grid to. */
function mapPoints({ axes }: GridElement, shape: GridShape): Int32Array {
  const strides = shape.map((_, axis) => sizeOf(shape.slice(axis + 1)));
  return new Int32Array(sizeOf(shape)).map((_, point) =>
    axes.reduce((image, { source, sign, cells }, axis) => {
      const place = (sign * Math.floor(point / strides[source]) + cells) % shape[axis];
      return image + (place + shape[axis]) % shape[axis] * strides[axis];
    }, 0)
  );
}

function permuted(frames: tf.Tensor, sources: Int32Array): tf.Tensor {
  const rows = tf.reshape(frames, [sources.length, -1]);
  return tf.reshape(tf.gather(rows, tf.tensor(sources, [sources.length], "int32")), frames.shape);
}

/** The model's prediction for the moved input, moved back. An element's matrix is orthogonal. */
function conjugated(apply: Model["apply"], element: GridElement): Model["apply"] {
  const components = element.offset.length;
  const byComponent = (x: tf.Tensor): tf.Tensor => tf.reshape(x, [-1, components]);
  return (weights, frames, conditions) => {
    const images = mapPoints(element, frames.shape.slice(0, -2));
    const sources = new Int32Array(images.length);
    images.forEach((image, point) => sources[image] = point);
    const matrix = tf.tensor(element.matrix, [components, components]);
    const values = tf.add(alongLastAxis(byComponent(frames), tf.transpose(matrix)), element.offset);
    // Where axes change places, so do their periods.
    const order = arrangeConditions(element.axes.map(({ source }) => lengthCondition(source)), DT_CONDITION);
    const seen = tf.gather(conditions, tf.tensor(order, [order.length], "int32"), 1);
    const outputs = permuted(
      apply(weights, permuted(tf.reshape(values, frames.shape), sources), seen),
      images,
    );
    return tf.reshape(alongLastAxis(tf.sub(byComponent(outputs), element.offset), matrix), outputs.shape);
  };
}

/** A model that commutes with a finite group: the mean of its predictions from every element's point of view. */
export function averagedOverGroup(apply: Model["apply"], group: readonly GridElement[]): Model["apply"] {
  if (group.length <= 1) return apply;
  return (weights, frames, conditions) => {
    const predictions = group.map((element) => conjugated(apply, element)(weights, frames, conditions));
    return tf.div(predictions.reduce((sum, prediction) => tf.add(sum, prediction)), group.length);
  };
}
