import { measureDataScales } from "../augmentation/data_scales.ts";
import { findPooling } from "../augmentation/evidence.ts";
import { hasRingingShocks } from "../augmentation/flaws.ts";
import type { Sampler } from "../augmentation/sampler.ts";
import { listWaves } from "../inspection/trial.ts";
import type { Equation } from "../equations/equation.ts";
import { type Grid, shapeOf } from "../grids/axis.ts";
import type { Trajectory } from "../grids/trajectory.ts";
import { shapeLike } from "../interpolators/resample.ts";
import { requireInteger } from "../support/checks.ts";
import type { PointMap, Symmetry } from "../symmetries/symmetry.ts";
import { canonicalConditions } from "../training/canonical_frame.ts";
import { describeGiven, listGivenValues, TIME } from "../training/given_inputs.ts";
import { findCanonicalFrame } from "../training/find_frame.ts";
import {
  DT_CONDITION,
  type GridWave,
  lengthCondition,
  listConditions,
  type Network,
  ownShape,
} from "../training/network.ts";
import { measureConditionScale, measureScales } from "../training/scales.ts";
import type { RunDescription } from "./run.ts";

const MOST_FRAME_POINTS = 1024;
const WINDOWS_FOR_SCALES = 64;

/** A convolution cannot tell one place from another, so it is shown the cosine and sine of each forcing's wave. */
function describeForcing(equation: Equation | undefined, grid: Grid): Network["forcing"] {
  const vectors = new Map(
    (equation ? listWaves(equation.system) : []).map(({ vector }) => [vector.join(), vector]),
  );
  if (vectors.size === 0) return undefined;
  const waves = [...vectors.values()].flatMap((vector): GridWave[] => {
    const modes = grid.map(({ length }, axis) => vector[axis] * length / (2 * Math.PI));
    const phase = grid.reduce((sum, { origin }, axis) => sum + vector[axis] * origin, 0);
    return [{ modes, phase }, { modes, phase: phase - Math.PI / 2 }];
  });
  return { waves, origins: grid.map(({ origin }) => origin) };
}

/** A network as it is after a round trip through JSON, so that a fresh run and a resumed one have the same. */
function asStored(network: Network): Network {
  return JSON.parse(JSON.stringify(network));
}

/** The untrained network of a run, fitted to its training data. */
export function designNetwork(
  run: RunDescription,
  training: readonly Trajectory[],
  equation?: Equation,
): Network {
  const { model, recipe, history, bundle } = run;
  const { width, hidden, layers, modes, gated, timeModes, kernels } = recipe;
  const [first] = training;
  const pooling = findPooling(equation, first);
  const shape = shapeLike(shapeOf(first.axes), recipe.points!);
  const change = recipe.increment ? measureDataScales(training, pooling).change : undefined;
  return asStored({
    kind: model,
    sizes: { width, hidden, layers, modes, gated, timeModes, kernels },
    history,
    bundle,
    axes: first.axes.map(({ points, bounded }, axis) => ({
      points: shape[axis],
      dataPoints: points,
      length: measureConditionScale(training.map(({ axes }) => axes[axis].length)),
      walls: run.walls?.[axis] ?? undefined,
      bounded,
    })),
    components: first.components,
    scales: measureScales(training, pooling),
    increment: change && Math.min(1, change * (bundle + 1) / 2),
    forcing: describeForcing(equation, first.axes),
    // From the data and not from the plan, so that runs with and without symmetries are regridded alike.
    shocks: hasRingingShocks(training, equation) || undefined,
  });
}

/**
 * The same network, told what is given. The given values are scaled as the sampler
 * shows them, since a move may take a parameter far from the stored ones, or change its sign.
 */
export function fitToSampler(network: Network, sampler: Sampler, equation?: Equation): Network {
  const { dataset } = sampler;
  const hasTime = equation?.system.functions?.some(({ kind }) => kind === "t");
  const given = [...dataset.header(0).given ?? [], ...hasTime ? [TIME] : []];
  const unscaled = {
    ...network,
    given: given.map((field) => ({ ...field, scale: { center: 0, spread: 1 } })),
  };
  const windows = Array.from({ length: given.length > 0 ? WINDOWS_FOR_SCALES : 0 }, (_, copy) => {
    const source = Math.floor(copy * dataset.count / WINDOWS_FOR_SCALES);
    return listGivenValues(
      unscaled,
      sampler.read(sampler.draw(source, copy, network.history + network.bundle)),
    );
  });
  return asStored({
    ...network,
    given: given.length > 0 ? describeGiven(given, windows) : undefined,
  });
}

/** The same network in the canonical frame of some of its equation's symmetries, and of a discrete group. */
export function addCanonicalFrame(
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
  const frame = findCanonicalFrame(symmetries, elements, network, first);
  const seen = training.map((one) => canonicalConditions(frame, listConditions(one)));
  const scales = seen[0].map((_, i) => measureConditionScale(seen.map((conditions) => conditions[i])));
  return asStored({
    ...network,
    axes: network.axes.map((axis, i) => ({ ...axis, length: scales[lengthCondition(i)] })),
    scales: { ...network.scales, dt: scales[DT_CONDITION] },
    frame,
  });
}
