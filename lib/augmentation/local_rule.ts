// A test of a mirror or a turn that needs no equation. A rule for a point's change, quadratic in its neighbours, is
// fitted to the data. If the data has the symmetry, one such rule fits the data and its image together.
import { measureSpreads } from "../inspection/measures.ts";
import { addScaled, gramMatrix, planCholeskySolve } from "../numerics/matrix.ts";
import { shapeOf } from "../grids/axis.ts";
import { fieldOf, type Trajectory } from "../grids/trajectory.ts";
import { Random } from "../numerics/random.ts";
import { mean } from "../numerics/statistics.ts";
import { dot } from "../numerics/vectors.ts";
import type { PointMap } from "../symmetries/symmetry.ts";
import { transform } from "../symmetries/transform.ts";

const SAMPLES = 6000;
/** By dimension, how many cells away the linear part of a rule reads. */
const REACH = [3, 2, 1];
/** Fitting a rule takes time as the square of the products in it, and past this many that is too long. */
const MOST_PRODUCTS = 100;
/** Neighbouring values are nearly equal and some features repeat, so the fit needs a ridge to be solvable. */
const RIDGE = 1e-9;
/** A rule that misses more than this share of the change says nothing. */
const MOST_FIT_ERROR = 0.3;
/** What a rule may miss beyond that once the image joins the data, as a share of the change. */
const MOST_EXCESS = 0.05;
/** A few points at shocks make most of a miss, so it differs by up to this factor between samples. */
const SAMPLING_SCATTER = 1.15;

/** Over some points: each feature of their neighbourhoods, and each component's change until the next frame. */
interface Table {
  features: Float64Array[];
  changes: Float64Array[];
}

/** Every step of up to `reach` cells along each axis. */
function listOffsets(reach: number, dimensions: number): number[][] {
  const steps = Array.from({ length: 2 * reach + 1 }, (_, i) => i - reach);
  if (dimensions === 0) return [[]];
  return steps.flatMap((step) => listOffsets(reach, dimensions - 1).map((rest) => [step, ...rest]));
}

function multiplyPointwise(a: Float64Array, b: Float64Array): Float64Array {
  return a.map((value, i) => value * b[i]);
}

function tabulate(trajectories: readonly Trajectory[]): Table {
  const [like] = trajectories;
  const random = new Random("local rule");
  const units = measureSpreads(like);
  const centres = units.map((_, component) => mean(fieldOf(like, 0, component)));
  const shape = shapeOf(like.axes);
  const places = Array.from({ length: SAMPLES }, () => {
    const one = trajectories[random.integer(trajectories.length)];
    return {
      one,
      frame: random.integer(one.frames - 1),
      cell: shape.map((points) => random.integer(points)),
    };
  });
  const valuesAt = (offset: readonly number[], later = 0): Float64Array[] =>
    units.map((unit, component) =>
      Float64Array.from(places, ({ one, frame, cell }) => {
        const point = shape.reduce(
          (at, points, axis) => at * points + (cell[axis] + offset[axis] + points) % points,
          0,
        );
        return (fieldOf(one, frame + later, component)[point] - centres[component]) / unit;
      })
    );
  const centre = shape.map(() => 0);
  const own = valuesAt(centre);
  const linear = listOffsets(REACH[shape.length - 1], shape.length).flatMap((offset) => valuesAt(offset));
  const quadratic = listOffsets(1, shape.length).flatMap((offset) => {
    const near = valuesAt(offset);
    return near.flatMap((a, i) => [...own, ...near.slice(i)].map((b) => multiplyPointwise(a, b)));
  });
  return {
    features: [new Float64Array(SAMPLES).fill(1), ...linear, ...quadratic],
    changes: valuesAt(centre, 1).map((next, component) => next.map((value, i) => value - own[component][i])),
  };
}

/** What the best rule misses of the change, in the worst component. */
function measureFitError({ features, changes }: Table): number {
  const gram = gramMatrix(features);
  gram.forEach((row, i) => row[i] += RIDGE * SAMPLES);
  const solve = planCholeskySolve(gram);
  if (!solve) return Infinity;
  return Math.max(...changes.map((change) => {
    const weights = solve(features.map((feature) => dot(feature, change)));
    const miss = change.slice();
    features.forEach((feature, i) => addScaled(miss, feature, -weights[i]));
    return Math.sqrt(dot(miss, miss) / dot(change, change));
  }));
}

/** Lets periodic data show by itself which mirrors and turns it has. */
export class LocalRule {
  /** What the rule misses of the unmoved data, once it has been fitted. */
  private missAlone?: number;

  constructor(private readonly trajectories: readonly Trajectory[]) {}

  /** Whether the data has the symmetry of a map that keeps its grid and its times. Nothing if no rule fits the data. */
  allows(map: PointMap): boolean | undefined {
    const { trajectories } = this;
    if (
      trajectories.some(({ frames, axes, given }) =>
        frames < 2 || given || axes.some(({ bounded }) => bounded)
      )
    ) return undefined;
    const { components, axes } = trajectories[0];
    if (components.length ** 2 * 3 ** axes.length > MOST_PRODUCTS) return undefined;
    this.missAlone ??= measureFitError(tabulate(trajectories));
    if (!(this.missAlone <= MOST_FIT_ERROR)) return undefined;
    const together = tabulate([...trajectories, ...trajectories.map((one) => transform(one, map))]);
    return measureFitError(together) <= Math.hypot(SAMPLING_SCATTER * this.missAlone, MOST_EXCESS);
  }
}
