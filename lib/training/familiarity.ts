// Whether a network can continue some data, and whether it has seen the like.
import { AXIS_NAMES } from "../grids/axis.ts";
import {
  describeFrame,
  type Header,
  type Layout,
  sameFrameShape,
  type Trajectory,
} from "../grids/trajectory.ts";
import { InputError } from "../support/errors.ts";
import type { WorkOptions } from "../support/progress.ts";
import { trainingLayout } from "./boundaries.ts";
import { canonicalConditions } from "./canonical_frame.ts";
import { compress, listGivenValues, locateGiven } from "./given_inputs.ts";
import { arrangeConditions, conditionScales, listConditions, type Network } from "./network.ts";

const FAMILIAR_SPREADS = 6;
const SPACES = ["on a line", "in two dimensions", "in three dimensions"];

function describe({ components, axes }: Layout | Network): string {
  return `${components.join(", ")} ${SPACES[axes.length - 1]}`;
}

/** Refuses steady data, which has no next frame to predict. */
export function requireEvolution({ steady }: Pick<Layout, "steady">): void {
  if (!steady) return;
  throw new InputError(
    "train and predict are for evolution in time: a model reads some frames and predicts the next. This problem " +
      "is steady, and has no time. Use augment to make more samples of it, and train your own model on those.",
  );
}

/** Refuses runs of unlike points, of another dimension, or of other components. A lone component may have any name. */
export function requireSuited(network: Network, headers: readonly Header[]): void {
  const [first] = headers;
  requireEvolution(first);
  const odd = headers.findIndex((header) => !sameFrameShape(header, first));
  if (odd >= 0) {
    throw new InputError(
      `The trajectories must all have one size, but number ${odd} is not ${
        describeFrame(first)
      } like the first. ` +
        "Use resample to match them.",
    );
  }
  const [own, given] = [network.components, first.components];
  const sameComponents = own.join() === given.join() || own.length + given.length === 2;
  if (sameComponents && network.axes.length === first.axes.length) return void locateGiven(network, first);
  throw new InputError(
    `The model was trained on ${describe(network)}, but the data holds ${describe(first)}. ` +
      "Give it data like its own, with the components in that order.",
  );
}

/** Gives a notice for each way in which the runs' grids are far from those of the training data. */
export function warnOfUnfamiliarGrid(network: Network, headers: readonly Header[], work: WorkOptions): void {
  const given = headers.map(listConditions);
  const { frame, forcing } = network;
  const seen = frame ? given.map((conditions) => canonicalConditions(frame, conditions)) : given;
  // The conditions are of the unfolded grid, and the user knows the data's own.
  const { axes } = trainingLayout(network);
  const usual = arrangeConditions(axes.map(({ length }) => length), network.scales.dt.center);
  const names = arrangeConditions(
    axes.map((_, i) => i === 0 ? "length" : `the length in ${AXIS_NAMES[i]}`),
    "dt",
  );
  conditionScales(network).forEach(({ center, spread }, i) => {
    const odd = seen.find((conditions) => Math.abs(conditions[i] - center) > FAMILIAR_SPREADS * spread);
    if (!odd) return;
    const value = (odd[i] * (usual[i] / center)).toPrecision(3);
    work.onNotice?.(
      `The data has ${names[i]} = ${value}${frame ? " in the model's frame" : ""}, ` +
        `but the model was trained near ${usual[i].toPrecision(3)}. Expect poor predictions.`,
    );
  });
  const moved = (one: Header): boolean =>
    one.axes.some(({ origin, length }, axis) => Math.abs(origin - forcing!.origins[axis]) > 1e-6 * length);
  if (forcing && headers.some(moved)) {
    work.onNotice?.(
      `The model places its forcing on a grid that starts at ${
        forcing.origins.join(", ")
      }, but the data's starts ` +
        "elsewhere. Expect poor predictions.",
    );
  }
}

/** A notice, if a parameter of a run is far from those of the training data. */
export function findUnfamiliarParameter(network: Network, run: Trajectory): string | undefined {
  const values = listGivenValues(network, run);
  for (const [i, input] of (network.given ?? []).entries()) {
    const [value] = values[i];
    const distance = Math.abs(compress(value, input) - input.scale.center) / input.scale.spread;
    if (input.kind === "parameter" && distance > FAMILIAR_SPREADS) {
      return `The data has ${input.name} = ${
        value.toPrecision(3)
      }, far from what the model was trained on. ` +
        "Expect poor predictions.";
    }
  }
}
