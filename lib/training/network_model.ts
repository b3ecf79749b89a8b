import { tf } from "../engine/tensorflow.ts";
import { countCells } from "../grids/axis.ts";
import { buildModel } from "../models/architecture.ts";
import { alongLastAxis } from "../models/layers.ts";
import { constantMatrix, type Model } from "../models/model.ts";
import { type GridShape, pointCount } from "../numerics/grid_fft.ts";
import { dot } from "../numerics/vectors.ts";
import { inCanonicalFrame } from "./canonical_model.ts";
import { splitInputs, standardize } from "./given_inputs.ts";
import { conditionScales, type Network, ownShape } from "./network.ts";

/** One number for each component, repeated for `frames` frames; or just the one number. */
export function byChannel(values: readonly number[], frames: number): number | number[] {
  return values.length === 1 ? values[0] : Array.from({ length: frames }, () => values).flat();
}

/** Where a point lies along each axis, as a share of the axis's length from its first point. */
function locate(point: number, shape: GridShape, { axes }: Network): number[] {
  return shape.map((points, axis) => {
    const index = Math.floor(point / pointCount(shape.slice(axis + 1))) % points;
    return index / countCells({ points, bounded: axes[axis].bounded });
  });
}

/**
 * A convolution cannot tell one place from another. So it is shown each wave of a forcing, and the position along
 * each bounded axis, from −1 to 1.
 */
function listPositionFeatures({ forcing, axes }: Network): ((place: number[]) => number)[] {
  const waves = (forcing?.waves ?? []).map(({ modes, phase }) => (place: number[]): number =>
    Math.cos(2 * Math.PI * dot(modes, place) + phase)
  );
  const positions = axes.flatMap(({ bounded }, axis) =>
    bounded ? (place: number[]): number => 2 * place[axis] - 1 : []
  );
  return [...waves, ...positions];
}

/** Those features as fields […space, batch, feature], on the grid of some frames. */
function makePositionFields(frames: tf.Tensor, network: Network): tf.Tensor[] {
  const features = listPositionFeatures(network);
  if (features.length === 0) return [];
  const shape = frames.shape.slice(0, -2);
  const values = constantMatrix(
    `position features ${JSON.stringify([network.forcing, network.axes, shape])}`,
    pointCount(shape),
    features.length,
    (point, feature) => features[feature](locate(point, shape, network)),
  );
  // Adding these zeros repeats the fields for each member of the batch, whose size an export leaves open.
  const zeros = tf.mul(tf.slice(frames, frames.shape.map(() => 0), [...frames.shape.slice(0, -1), 1]), 0);
  return [tf.add(zeros, tf.reshape(values, [...shape, 1, -1]))];
}

/** The last of the frames, once for each frame of a bundle. */
function lastFrame(frames: tf.Tensor, components: number, bundle: number): tf.Tensor {
  const inputs = frames.shape.at(-1)!;
  const picker = constantMatrix(
    `last frame ${components}`,
    inputs,
    bundle * components,
    (input, output) => Number(input === inputs - components + output % components),
  );
  return alongLastAxis(frames, picker);
}

/**
 * The model that a network describes. It maps the components, each over its spread, the raw given fields and the
 * raw conditions to the components over their spreads.
 */
export function assembleModel(network: Network): Model {
  const { history, bundle, given = [], increment, frame } = network;
  const levels = network.scales.components.map(({ center, spread }) => center / spread);
  const scales = conditionScales(network);
  const reading = {
    history,
    bundle,
    components: levels.length,
    extraFields: given.length + listPositionFeatures(network).length,
    bounded: network.axes.map(({ bounded }) => Boolean(bounded)),
  };
  const model = buildModel(network.kind, network.sizes, reading, ownShape(network));
  const centred = levels.some((level) => level !== 0);

  const apply: Model["apply"] = (weights, inputs, grid) => {
    const [frames, ...givenFields] = splitInputs(inputs, network);
    const conditions = tf.div(
      tf.sub(grid, scales.map(({ center }) => center)),
      scales.map(({ spread }) => spread),
    );
    const fields = [
      centred ? tf.sub(frames, byChannel(levels, history)) : frames,
      ...givenFields.map((field, i) => standardize(field, given[i])),
      ...makePositionFields(frames, network),
    ];
    const outputs = model.apply(weights, tf.concat(fields, frames.rank - 1), conditions);
    if (increment) return tf.add(tf.mul(outputs, increment), lastFrame(frames, levels.length, bundle));
    return centred ? tf.add(outputs, byChannel(levels, bundle)) : outputs;
  };
  if (!frame) return { parameters: model.parameters, apply };
  return { parameters: model.parameters, apply: inCanonicalFrame(apply, frame, bundle) };
}
