import { dataScalesOf } from "../augmentation/data_scales.ts";
import { classesOf } from "../augmentation/plan.ts";
import { wavesOf } from "../generation/forcing.ts";
import type { Equation } from "../equations/equation.ts";
import { type Grid, shapeOf } from "../grids/axis.ts";
import type { Trajectory } from "../grids/trajectory.ts";
import { shapeLike } from "../interpolators/resample.ts";
import { requireInteger } from "../support/checks.ts";
import type { PointMap, Symmetry } from "../symmetries/symmetry.ts";
import { canonicalConditions } from "../training/canonical_frame.ts";
import { frameOf } from "../training/frame_of.ts";
import { conditionsOf, type GridWave, type Network, ownShape } from "../training/network.ts";
import { scaleOfGrid, scalesOf } from "../training/scales.ts";
import { coarsestGrid } from "./grid.ts";
import type { RunDescription } from "./run.ts";

const MOST_FRAME_POINTS = 1024;

/** A convolution cannot tell one place from another, so it is shown the cosine and sine of each forcing's wave. */
function forcingOf(equation: Equation | undefined, grid: Grid): Network["forcing"] {
  const vectors = new Map(
    (equation ? wavesOf(equation.system) : []).map(({ vector }) => [vector.join(), vector]),
  );
  if (vectors.size === 0) return undefined;
  const waves = [...vectors.values()].flatMap((vector): GridWave[] => {
    const modes = grid.map(({ length }, axis) => vector[axis] * length / (2 * Math.PI));
    const phase = grid.reduce((sum, { origin }, axis) => sum + vector[axis] * origin, 0);
    return [{ modes, phase }, { modes, phase: phase - Math.PI / 2 }];
  });
  return { waves, origins: grid.map(({ origin }) => origin) };
}

/** The untrained network of a run, fitted to its training data. */
export function networkOf(
  run: RunDescription,
  training: readonly Trajectory[],
  equation?: Equation,
): Network {
  const { model, recipe, history, bundle } = run;
  const { width, hidden, layers, modes, timeModes, kernels } = recipe;
  const [first] = training;
  const classes = classesOf(equation, first);
  const least = Math.max(2 * (modes ?? 0), ...kernels ?? []);
  const shape = shapeLike(shapeOf(first.axes), recipe.points ?? coarsestGrid(training, least));
  const change = recipe.increment ? dataScalesOf(training, classes).change : undefined;
  return JSON.parse(JSON.stringify(
    {
      kind: model,
      sizes: { width, hidden, layers, modes, timeModes, kernels },
      history,
      bundle,
      points: shape[0],
      dataPoints: first.axes[0].points,
      y: first.axes[1] && { points: shape[1], dataPoints: first.axes[1].points },
      components: first.components.join() === "u" ? undefined : [...first.components],
      scales: scalesOf(training, classes),
      increment: change && Math.min(1, change * (bundle + 1) / 2),
      forcing: forcingOf(equation, first.axes),
      walls: run.walls,
    } satisfies Network,
  ));
}

/** The same network in the canonical frame of some of its equation's symmetries, and of a discrete group. */
export function withFrame(
  network: Network,
  training: readonly Trajectory[],
  elements: readonly PointMap[],
  symmetries: readonly Symmetry[],
): Network {
  const [first] = training;
  // Its shifts are products with matrices as large as the square of this.
  for (const points of ownShape(network)) {
    requireInteger("The points of an equivariant model", points, 2, MOST_FRAME_POINTS);
  }
  const discrete = symmetries.filter((symmetry) =>
    symmetry.kind === "discrete" && symmetry.at(1).timeScale > 0
  );
  const source = {
    groups: symmetries.flatMap((symmetry) => symmetry.kind === "continuous" ? [symmetry] : []),
    elements,
    elementNames: discrete.map(({ name }) => name),
  };
  const frame = frameOf(source, network, first);
  const seen = training.map((one) =>
    canonicalConditions(frame, conditionsOf(one.axes.map(({ length }) => length), one.dt))
  );
  const [length, dt, yLength] = seen[0].map((_, i) => scaleOfGrid(seen.map((conditions) => conditions[i])));
  return JSON.parse(
    JSON.stringify({ ...network, scales: { ...network.scales, length, dt, yLength }, frame }),
  );
}
