// Exact equivariance for any model: move the input to a canonical frame, run the model, and move the result back.
// Frames are laid out […space, batch, frame, component] here.
import { sizeOf } from "../engine/engine.ts";
import { tf } from "../engine/tensorflow.ts";
import { alongAxis, alongLastAxis } from "../models/layers.ts";
import { constantMatrix, type Model } from "../models/model.ts";
import { analysisMatrix, synthesisMatrix } from "../models/spectral.ts";
import type { CanonicalFrame, FrameRotation, FrameScaling } from "./canonical_frame.ts";
import { DT_CONDITION, lengthCondition } from "./network.ts";

/** The input on its way to the canonical frame, with the moves that will take the result back. */
interface MovedInput {
  frames: tf.Tensor;
  /** [batch, condition]. */
  conditions: tf.Tensor;
  inverses: ((frames: tf.Tensor) => tf.Tensor)[];
}

/** Keeps a field that is zero throughout from being divided by zero. */
const TINY = 1e-30;

function spaceShape(frames: tf.Tensor): number[] {
  return frames.shape.slice(0, -3);
}

/** One entry of the last axis, which stays. */
function sliceEntry(x: tf.Tensor, index: number): tf.Tensor {
  return tf.slice(x, x.shape.map(() => 0).with(-1, index), x.shape.with(-1, 1));
}

/** […space, batch, 1, component]. */
function lastFrame(frames: tf.Tensor): tf.Tensor {
  return tf.slice(
    frames,
    frames.shape.map(() => 0).with(-2, frames.shape.at(-2)! - 1),
    frames.shape.with(-2, 1),
  );
}

/** The mean over space: [batch, frame, component]. */
function meanInSpace(frames: tf.Tensor): tf.Tensor {
  const shape = spaceShape(frames);
  return tf.div(tf.sum(frames, [...shape.keys()]), sizeOf(shape));
}

/** A condition as [batch, 1, 1]. */
function sliceCondition({ conditions }: MovedInput, index: number): tf.Tensor {
  return tf.reshape(sliceEntry(conditions, index), [-1, 1, 1]);
}

/** The angle of x + iy, by the tangent of its half. */
function polarAngle(x: tf.Tensor, y: tf.Tensor): tf.Tensor {
  const size = tf.sqrt(tf.add(tf.add(tf.square(x), tf.square(y)), TINY));
  // That tangent is y / (size + x), and also (size − x) / y. Each cancels on one side, so take a blend that does not.
  // `side` is the sign of y, and `lean` is the same but 1 where y is 0.
  const side = tf.tanh(tf.div(y, TINY));
  const lean = tf.add(side, tf.sub(1, tf.square(side)));
  const top = tf.add(y, tf.mul(lean, tf.sub(size, x)));
  return tf.mul(tf.atan(tf.div(top, tf.add(tf.add(size, x), tf.mul(lean, y)))), 2);
}

/** The grid holds only the cosine of its shortest wave, so a frame measured with it would depend on the field's place. */
function withoutNyquist(frames: tf.Tensor, axis: number): tf.Tensor {
  const points = frames.shape[axis];
  if (points % 2 === 1) return frames;
  const projection = constantMatrix(
    "without Nyquist",
    points,
    points,
    (row, column) => Number(row === column) - (-1) ** (row + column) / points,
  );
  return alongAxis(projection, frames, axis);
}

/** Takes off the means that boosts and offsets can change, and returns the velocity [batch, 1, axis] of the frame. */
function level(input: MovedInput, frame: CanonicalFrame): tf.Tensor {
  const means = tf.sub(meanInSpace(lastFrame(input.frames)), frame.rest);
  const removed = tf.add(alongLastAxis(means, tf.tensor(frame.levels)), frame.rest);
  input.frames = tf.sub(input.frames, removed);
  input.inverses.push((frames) => tf.add(frames, removed));
  return tf.add(alongLastAxis(means, tf.tensor(frame.velocities)), frame.drift);
}

function measureAmplitude(frames: tf.Tensor, { componentPowers }: FrameScaling): tf.Tensor {
  const shares = componentPowers.map((power) => [Number(power === 1)]);
  const squares = alongLastAxis(meanInSpace(tf.square(lastFrame(frames))), tf.tensor(shares));
  return tf.sqrt(tf.add(squares, TINY));
}

function scale(input: MovedInput, scaling: FrameScaling): void {
  const { condition, reference, conditionPowers, componentPowers } = scaling;
  const size = condition === undefined
    ? measureAmplitude(input.frames, scaling)
    : sliceCondition(input, condition);
  const exponent = tf.log(tf.div(reference, size));
  const gains = tf.exp(tf.mul(exponent, componentPowers));
  input.frames = tf.mul(input.frames, gains);
  input.conditions = tf.mul(
    input.conditions,
    tf.exp(tf.mul(tf.reshape(exponent, [-1, 1]), conditionPowers)),
  );
  input.inverses.push((frames) => tf.div(frames, gains));
}

/** Turns the pair so that the mean of |z|² z is real: unlike that of z, it is seldom zero. */
function rotate(input: MovedInput, { real, imaginary, generator }: FrameRotation): void {
  const last = lastFrame(input.frames);
  const parts = [sliceEntry(last, real), sliceEntry(last, imaginary)];
  const squared = tf.add(tf.square(parts[0]), tf.square(parts[1]));
  const [x, y] = parts.map((part) => meanInSpace(tf.mul(part, squared)));
  const angle = polarAngle(x, y);
  const components = last.shape.at(-1)!;
  const transposed = tf.transpose(tf.tensor(generator, [components, components]));
  function turn(frames: tf.Tensor, by: tf.Tensor): tf.Tensor {
    const once = alongLastAxis(frames, transposed);
    const twice = alongLastAxis(once, transposed);
    return tf.add(tf.add(frames, tf.mul(once, tf.sin(by))), tf.mul(twice, tf.sub(1, tf.cos(by))));
  }
  input.frames = turn(input.frames, tf.neg(angle));
  input.inverses.push((frames) => turn(frames, angle));
}

/** Shifts each frame along an axis by its own angle [batch, frame, 1], a whole period being 2π. */
function shifted(frames: tf.Tensor, axis: number, angles: tf.Tensor): tf.Tensor {
  const points = frames.shape[axis];
  // The Nyquist mode is dropped, since the grid cannot hold it shifted.
  const modes = Math.ceil(points / 2);
  const analysis = analysisMatrix(modes, points);
  const overI = constantMatrix(
    "over i",
    2 * modes,
    2 * modes,
    (row, column) => row >> 1 === column >> 1 ? column - row : 0,
  );
  const numbers = constantMatrix("mode numbers", 2 * modes, 1, (row) => row >> 1);
  const phases = tf.mul(tf.reshape(numbers, [2 * modes, ...frames.shape.slice(axis + 1).fill(1)]), angles);
  const spectrum = alongAxis(analysis, frames, axis);
  const turned = tf.add(
    tf.mul(spectrum, tf.cos(phases)),
    tf.mul(alongAxis(overI, spectrum, axis), tf.sin(phases)),
  );
  return alongAxis(synthesisMatrix(modes, points), turned, axis);
}

/**
 * The angle that brings the longest wave of the last frame to the first point. A network respects shifts by part
 * of a cell only up to aliasing, and a boost makes such shifts. The square supplies that wave if the field lacks it.
 */
function findPhaseShift(frames: tf.Tensor, axis: number): tf.Tensor {
  const field = sliceEntry(lastFrame(frames), 0);
  const marked = tf.add(field, tf.square(field));
  const points = frames.shape[axis];
  const [x, y] = [Math.cos, Math.sin].map((wave) => {
    const values = constantMatrix(
      `longest ${wave.name}`,
      points,
      1,
      (point) => wave(2 * Math.PI * point / points),
    );
    return meanInSpace(tf.mul(marked, tf.reshape(values, [points, ...frames.shape.slice(axis + 1).fill(1)])));
  });
  return tf.neg(polarAngle(x, y));
}

/** Follows the frame along an axis, in which it covers the angle `pace` [batch, 1, 1] from one frame to the next. */
function follow(input: MovedInput, axis: number, pace: tf.Tensor, bundle: number): void {
  const history = input.frames.shape.at(-2)!;
  const anchor = findPhaseShift(input.frames, axis);
  const before = constantMatrix("frames before", history, 1, (frame) => history - 1 - frame);
  const after = constantMatrix("frames after", bundle, 1, (frame) => frame + 1);
  input.frames = shifted(input.frames, axis, tf.add(tf.mul(pace, before), anchor));
  input.inverses.push((frames) => shifted(frames, axis, tf.sub(tf.mul(pace, after), anchor)));
}

/** A model that commutes with the continuous symmetries of a frame. */
export function inCanonicalFrame(
  apply: Model["apply"],
  frame: CanonicalFrame,
  bundle: number,
): Model["apply"] {
  const unfolded = (x: tf.Tensor): tf.Tensor =>
    tf.reshape(x, [...x.shape.slice(0, -1), x.shape.at(-1)! / frame.rest.length, frame.rest.length]);
  const folded = (x: tf.Tensor): tf.Tensor => tf.reshape(x, [...x.shape.slice(0, -2), -1]);
  return (weights, frames, conditions) => {
    const shiftable = frame.freeAxes.reduce(withoutNyquist, unfolded(frames));
    const input: MovedInput = { frames: shiftable, conditions, inverses: [] };
    const travel = tf.mul(level(input, frame), tf.mul(sliceCondition(input, DT_CONDITION), 2 * Math.PI));
    const paces = frame.freeAxes.map((axis) =>
      tf.div(sliceEntry(travel, axis), sliceCondition(input, lengthCondition(axis)))
    );
    for (const scaling of frame.scalings) scale(input, scaling);
    for (const rotation of frame.rotations) rotate(input, rotation);
    frame.freeAxes.forEach((axis, i) => follow(input, axis, paces[i], bundle));
    const outputs = apply(weights, folded(tf.add(input.frames, frame.center)), input.conditions);
    return folded(input.inverses.reduceRight((x, back) => back(x), tf.sub(unfolded(outputs), frame.center)));
  };
}
