// Static fields and parameters as inputs. Each is one more field after the frames, a parameter a constant one.
import { tf } from "../engine/tensorflow.ts";
import { fieldSize, type GivenField, type Layout, type Trajectory } from "../grids/trajectory.ts";
import { InputError } from "../support/errors.ts";
import { DT_CONDITION, type GivenInput, type Network } from "./network.ts";
import { measureGivenScale } from "./scales.ts";

/** An equation that has t in it makes the time of the last frame read one more parameter, which no file need hold. */
export const TIME: GivenField = { name: "t", kind: "parameter" };

/** Positive values that span more than this factor are read by their logarithm, which tells the small ones apart. */
const WIDE_RANGE = 10;
/** tanh(v · this) stands in for the sign of v, which not every engine has. */
const STEEPNESS = 1e3;

/** A value as a network reads it, before it is standardised. */
export function compress(value: number, { logUnit }: Pick<GivenInput, "logUnit">): number {
  return logUnit ? Math.sign(value) * Math.log1p(Math.abs(value) / logUnit) : value;
}

/** How a network is to read some given fields, judged by their values in some windows. */
export function describeGiven(
  given: readonly GivenField[],
  windows: readonly (readonly Float64Array[])[],
): GivenInput[] {
  return given.map(({ name, kind }, place) => {
    const values = windows.flatMap((window) => [...window[place]]);
    const least = values.reduce((a, b) => Math.min(a, b));
    const most = values.reduce((a, b) => Math.max(a, b));
    const range = name !== TIME.name && least > 0 && most > WIDE_RANGE * least ? { logUnit: least } : {};
    return {
      name,
      kind,
      ...range,
      scale: measureGivenScale(values.map((value) => compress(value, range))),
    };
  });
}

/** The names of the given fields that a network needs its data to hold. */
export function listStoredGiven({ given = [] }: Network): string[] {
  return given.map(({ name }) => name).filter((name) => name !== TIME.name);
}

/** Where among a layout's given values each of a network's is, after refusing a layout that lacks one. −1 is the time. */
export function locateGiven(network: Network, { given = [] }: Layout): number[] {
  return (network.given ?? []).map(({ name, kind }) => {
    if (name === TIME.name) return -1;
    // A number can stand for a field that is the same everywhere, but not the reverse.
    const place = given.findIndex((own) => own.name === name && (kind === "static" || own.kind === kind));
    if (place >= 0) return place;
    const what = kind === "static"
      ? `the static field ${name}`
      : `the parameter ${name}, one number for each run`;
    throw new InputError(
      `The model reads ${what}, which the data lacks. Store it with the data, and read that with the option ` +
        `given: ${JSON.stringify(listStoredGiven(network))}.`,
    );
  });
}

/** The values of a network's given fields, when it reads the history that begins at a frame of a window. */
export function listGivenValues(network: Network, window: Trajectory, frame = 0): Float64Array[] {
  const time = Float64Array.of(window.startTime + (frame + network.history - 1) * window.dt);
  return locateGiven(network, window).map((place) => place < 0 ? time : window.givenValues![place]);
}

/** The same as fields, laid out [field, …space]. */
export function stackGiven(network: Network, window: Trajectory, frame = 0): Float64Array {
  const size = fieldSize(window);
  const given = listGivenValues(network, window, frame);
  const fields = new Float64Array(given.length * size);
  given.forEach((values, i) => {
    if (values.length === 1) fields.fill(values[0], i * size, (i + 1) * size);
    else fields.set(values, i * size);
  });
  return fields;
}

/** Parts a network's inputs […space, batch, field] into its frames and each given field. */
export function splitInputs(inputs: tf.Tensor, { history, components, given }: Network): tf.Tensor[] {
  if (!given) return [inputs];
  return tf.split(inputs, [history * components.length, ...given.map(() => 1)], inputs.rank - 1);
}

/** What a network reads at its next call: the latest frames, and what is given, with the time a bundle on. */
export function advanceInputs(
  inputs: tf.Tensor,
  predicted: tf.Tensor,
  conditions: tf.Tensor,
  network: Network,
): tf.Tensor {
  const { history, bundle, components } = network;
  const [frames, ...given] = splitInputs(inputs, network);
  const last = inputs.rank - 1;
  const begin = frames.shape.map(() => 0).with(last, bundle * components.length);
  const latest = bundle === history
    ? predicted
    : tf.slice(tf.concat([frames, predicted], last), begin, frames.shape);
  const later = given.map((field, i) =>
    network.given![i].name === TIME.name
      ? tf.add(field, tf.mul(tf.slice(conditions, [0, DT_CONDITION], [-1, 1]), bundle))
      : field
  );
  return tf.concat([latest, ...later], last);
}

/** A given field, compressed and standardised. */
export function standardize(field: tf.Tensor, { logUnit, scale }: GivenInput): tf.Tensor {
  let read = field;
  if (logUnit) {
    const units = tf.div(field, logUnit);
    const size = tf.log(tf.add(tf.maximum(units, tf.neg(units)), 1));
    read = tf.mul(tf.tanh(tf.mul(units, STEEPNESS)), size);
  }
  return tf.div(tf.sub(read, scale.center), scale.spread);
}
