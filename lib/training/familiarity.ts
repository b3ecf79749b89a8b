// Whether a network can continue some data, and whether it has seen the like.
import { requireUnfolding } from "../inspection/unfolding.ts";
import type { Layout, Trajectory } from "../grids/trajectory.ts";
import { InputError } from "../support/errors.ts";
import type { WorkOptions } from "../support/progress.ts";
import { wallsText } from "../grids/wall_choice.ts";
import { sharedWalls, withWalls } from "../grids/with_walls.ts";
import { canonicalConditions } from "./canonical_frame.ts";
import { conditionScales, listConditions, type Network, ownShape } from "./network.ts";

const FAMILIAR_SPREADS = 6;
const CONDITION_NAMES = ["length", "dt", "the length in y"];

function describe(components: readonly string[], dimensions: number): string {
  return `${components.join(", ")} ${dimensions === 1 ? "on a line" : "in two dimensions"}`;
}

/** Refuses data of another dimension, or of other components. A lone component may have any name. */
export function requireSuited(network: Network, layout: Layout): void {
  const [own, given] = [network.components, layout.components];
  const sameComponents = own.join() === given.join() || own.length + given.length === 2;
  const dimensions = ownShape(network).length;
  if (sameComponents && dimensions === layout.axes.length) return;
  throw new InputError(
    `The model was trained on ${describe(own, dimensions)}, but the data holds ${
      describe(given, layout.axes.length)
    }. ` +
      "Give it data like its own, with the components in that order.",
  );
}

/** The trajectories between a network's walls, after refusing ones that have others. */
export function betweenOwnWalls(
  network: Network,
  trajectories: readonly Trajectory[],
  { onNotice }: WorkOptions,
): readonly Trajectory[] {
  const trainedWalls = network.axes.some(({ walls }) => walls);
  const own = wallsText(network.axes.map(({ walls }) => walls ?? null));
  const given = sharedWalls(trajectories);
  if (given && wallsText(given) !== own) {
    throw new InputError(
      `The model was trained ${
        trainedWalls ? `with --walls ${own}` : "on periodic data"
      }, but the data has ` +
        `--walls ${wallsText(given)}. Train a model with the data's walls.`,
    );
  }
  const walled = given || !trainedWalls ? trajectories : withWalls(trajectories, { walls: own, onNotice });
  requireUnfolding(walled);
  return walled;
}

/** Gives a notice for each way in which the trajectories' grids are far from those of the training data. */
export function warnOfUnfamiliarGrid(
  network: Network,
  trajectories: readonly Trajectory[],
  work: WorkOptions,
): void {
  const given = trajectories.map(listConditions);
  const { frame, forcing } = network;
  const seen = frame ? given.map((conditions) => canonicalConditions(frame, conditions)) : given;
  conditionScales(network).forEach(({ center, spread }, i) => {
    const odd = seen.find((conditions) => Math.abs(conditions[i] - center) > FAMILIAR_SPREADS * spread);
    if (!odd) return;
    const share = i !== 1 && network.axes[i / 2].walls ? 0.5 : 1;
    work.onNotice?.(
      `The data has ${CONDITION_NAMES[i]} = ${(share * odd[i]).toPrecision(3)}${
        frame ? " in the model's frame" : ""
      }, ` +
        `but the model was trained near ${(share * center).toPrecision(3)}. Expect poor predictions.`,
    );
  });
  const moved = (one: Trajectory): boolean =>
    one.axes.some(({ origin, length }, axis) => Math.abs(origin - forcing!.origins[axis]) > 1e-6 * length);
  if (forcing && trajectories.some(moved)) {
    work.onNotice?.(
      `The model places its forcing on a grid that starts at ${
        forcing.origins.join(", ")
      }, but the data's starts ` +
        "elsewhere. Expect poor predictions.",
    );
  }
}
