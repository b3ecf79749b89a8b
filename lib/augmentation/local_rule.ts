// A test of a mirror or a turn that needs no equation. A rule for a point's change, quadratic in its neighbours, is
// fitted to the data. If the data has the symmetry, one such rule fits the data and its image together.
import { spreadsOf } from "../inspection/measures.ts";
import { addScaled, gramOf, solverOf } from "../numerics/matrix.ts";
import { fieldOf, type Trajectory } from "../grids/trajectory.ts";
import { Random } from "../numerics/random.ts";
import { mean } from "../numerics/statistics.ts";
import { dot } from "../numerics/vectors.ts";
import type { PointMap } from "../symmetries/symmetry.ts";
import { transform } from "../symmetries/transform.ts";

const SAMPLES = 6000;
/** By dimension, how many cells away the linear part of a rule reads. */
const REACH = [3, 2];
/** Neighbours are nearly equal, and some features exactly so. */
const RIDGE = 1e-9;
/** A rule that misses more than this share of the change says nothing. */
const MOST_MISS = 0.3;
/** What a rule may miss beyond that once the image joins the data, as a share of the change. */
const MOST_EXCESS = 0.05;
/** A few points at shocks make most of a miss, so it differs by up to this factor between samples. */
const SAMPLING_LUCK = 1.15;

type Offset = readonly [x: number, y: number];

/** Over some points: each feature of their neighbourhoods, and each component's change until the next frame. */
interface Table {
  features: Float64Array[];
  changes: Float64Array[];
}

function offsetsWithin(reach: number, plane: boolean): Offset[] {
  const steps = Array.from({ length: 2 * reach + 1 }, (_, i) => i - reach);
  return steps.flatMap((x) => (plane ? steps : [0]).map((y): Offset => [x, y]));
}

function productOf(a: Float64Array, b: Float64Array): Float64Array {
  return a.map((value, i) => value * b[i]);
}

function tableOf(trajectories: readonly Trajectory[]): Table {
  const [like] = trajectories;
  const random = new Random("local rule");
  const units = spreadsOf(like);
  const centres = units.map((_, component) => mean(fieldOf(like, 0, component)));
  const rows = like.axes[0].points;
  const columns = like.axes[1]?.points ?? 1;
  const places = Array.from({ length: SAMPLES }, () => {
    const one = trajectories[random.integer(trajectories.length)];
    return {
      one,
      frame: random.integer(one.frames - 1),
      x: random.integer(rows),
      y: random.integer(columns),
    };
  });
  const valuesAt = ([dx, dy]: Offset, later = 0): Float64Array[] =>
    units.map((unit, component) =>
      Float64Array.from(places, ({ one, frame, x, y }) => {
        const point = (x + dx + rows) % rows * columns + (y + dy + columns) % columns;
        return (fieldOf(one, frame + later, component)[point] - centres[component]) / unit;
      })
    );
  const plane = like.axes.length > 1;
  const own = valuesAt([0, 0]);
  const linear = offsetsWithin(REACH[Number(plane)], plane).flatMap((offset) => valuesAt(offset));
  const quadratic = offsetsWithin(1, plane).flatMap((offset) => {
    const near = valuesAt(offset);
    return near.flatMap((a, i) => [...own, ...near.slice(i)].map((b) => productOf(a, b)));
  });
  return {
    features: [new Float64Array(SAMPLES).fill(1), ...linear, ...quadratic],
    changes: valuesAt([0, 0], 1).map((next, component) => next.map((value, i) => value - own[component][i])),
  };
}

/** What the best rule misses of the change, in the worst component. */
function missOf({ features, changes }: Table): number {
  const gram = gramOf(features);
  gram.forEach((row, i) => row[i] += RIDGE * SAMPLES);
  const solve = solverOf(gram);
  if (!solve) return Infinity;
  return Math.max(...changes.map((change) => {
    const weights = solve(features.map((feature) => dot(feature, change)));
    const miss = change.slice();
    features.forEach((feature, i) => addScaled(miss, feature, -weights[i]));
    return Math.sqrt(dot(miss, miss) / dot(change, change));
  }));
}

/** Whether periodic data shows by itself that it has a symmetry which keeps its grid and its times. */
export function showsSymmetry(trajectories: readonly Trajectory[], map: PointMap): boolean {
  if (trajectories[0].frames < 2) return false;
  const alone = missOf(tableOf(trajectories));
  if (!(alone <= MOST_MISS)) return false;
  const images = trajectories.map((one) => transform(one, map));
  return missOf(tableOf([...trajectories, ...images])) <= Math.hypot(SAMPLING_LUCK * alone, MOST_EXCESS);
}
