// Static fields and parameters as inputs. Each is one more field after the frames, a parameter a constant one.
import { tf } from "../engine/tensorflow.ts";
import { fieldSize, type GivenField, type Layout, type Trajectory } from "../grids/trajectory.ts";
import { InputError } from "../support/errors.ts";
import type { GivenInput, Network } from "./network.ts";
import { measureConditionScale } from "./scales.ts";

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
    const range = least > 0 && most > WIDE_RANGE * least ? { logUnit: least } : {};
    return {
      name,
      kind,
      ...range,
      scale: measureConditionScale(values.map((value) => compress(value, range))),
    };
  });
}

/** Where among a layout's given values each of a network's is, after refusing a layout that lacks one. */
export function locateGiven({ given: needed = [] }: Network, { given = [] }: Layout): number[] {
  return needed.map(({ name, kind }) => {
    // A number can stand for a field that is the same everywhere, but not the reverse.
    const place = given.findIndex((own) => own.name === name && (kind === "static" || own.kind === kind));
    if (place >= 0) return place;
    const what = kind === "static"
      ? `the static field ${name}`
      : `the parameter ${name}, one number for each run`;
    throw new InputError(
      `The model reads ${what}, which the data lacks. Store it with the data, and read that with the option ` +
        `given: ${JSON.stringify(needed.map(({ name }) => name))}.`,
    );
  });
}

/** What a network reads of a trajectory's given values, laid out [field, …space]. */
export function stackGiven(network: Network, trajectory: Trajectory): Float64Array {
  const size = fieldSize(trajectory);
  const places = locateGiven(network, trajectory);
  const fields = new Float64Array(places.length * size);
  places.forEach((place, i) => {
    const values = trajectory.givenValues![place];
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
