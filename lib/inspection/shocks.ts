// A shock, or any front that the grid does not resolve, is a large step within a few cells, with little beside it.
import type { Equation } from "../equations/equation.ts";
import { isLinear, rightTerms } from "../equations/system.ts";
import { highestOrder } from "../equations/terms.ts";
import { isPeriodic, shapeOf } from "../grids/axis.ts";
import { fieldOf, fieldSize, type Trajectory } from "../grids/trajectory.ts";
import { pointCount } from "../numerics/grid_fft.ts";
import { mean } from "../numerics/statistics.ts";
import { settleOptions } from "../solvers/problem.ts";
import { chooseExamined, examinedFrames, measureSpreads } from "./measures.ts";
import { MAX_TAIL, measureWorstTail } from "./resolution.ts";

/**
 * What counts as a step: the change over `reach` cells to each side of a point is `isolation` times all the
 * variation over the next 2·`reach` cells, on either side.
 */
interface StepShape {
  readonly reach: number;
  readonly isolation: number;
}

const SHARP: StepShape = { reach: 2, isolation: 5 };
/** What a scheme of first order leaves of a shock. It counts only where the equation would not smooth it so. */
const SMEARED: StepShape = { reach: 5, isolation: 3 };
/** On an axis of fewer reaches than this, a smooth wave passes for a step. */
const LEAST_REACHES = 8;
/** A step counts from this share of the field's standard deviation. */
const LEAST_STEP = 0.5;
/** A frame has a shock if steps cross this share of its lines. The thin filaments of turbulence cross far fewer. */
const LEAST_LINES = 0.5;
/** Data has shocks if at least this share of its frames do. */
const LEAST_FRAMES = 0.1;

/** Whether waves steepen and nothing smooths them: the equation is nonlinear, and of first order in space. */
export function formsShocks({ system }: Pick<Equation, "system">): boolean {
  const { evolution, constraints } = system;
  // An equation of state gives its field point by point, where the pressure of an incompressible flow acts at a distance.
  const isLocal = evolution.every(({ left }) => highestOrder(left) === 0) &&
    (system.auxiliaries.length === 0 ||
      constraints.every(({ left, right }) => left.length > 0 && highestOrder([...left, ...right]) === 0));
  return evolution.length > 0 && isLocal && !isLinear(system) && highestOrder(rightTerms(system)) === 1;
}

/** Whether an equation is solved by finite volumes, which carry shocks but are accurate to a few digits only. */
export function capturesShocks(equation: Equation): boolean {
  return settleOptions(equation, {}).solver === "finite-volume";
}

/** Sets `marks` to 1 around each step of a field along one axis. */
function markSteps(
  field: Float64Array,
  { axes }: Trajectory,
  axis: number,
  { reach, isolation, least }: StepShape & { least: number },
  marks: Float64Array,
): void {
  const { points } = axes[axis];
  if (points < LEAST_REACHES * reach) return;
  const stride = pointCount(shapeOf(axes.slice(axis + 1)));
  const wraps = isPeriodic(axes[axis]);
  function beside(place: number, offset: number): number {
    const point = Math.floor(place / stride) % points;
    const other = wraps
      ? (point + offset + points) % points
      : Math.max(0, Math.min(points - 1, point + offset));
    return place + (other - point) * stride;
  }
  function variation(place: number, side: number): number {
    let sum = 0;
    for (let k = reach; k < 3 * reach; k++) {
      sum += Math.abs(field[beside(place, side * (k + 1))] - field[beside(place, side * k)]);
    }
    return sum;
  }
  for (let place = 0; place < field.length; place++) {
    // A step at an end is a boundary layer.
    const point = Math.floor(place / stride) % points;
    if (!wraps && Math.min(point, points - 1 - point) < 2 * reach) continue;
    const step = Math.abs(field[beside(place, reach)] - field[beside(place, -reach)]);
    if (step <= least || step < isolation * Math.max(variation(place, -1), variation(place, 1))) continue;
    for (let offset = -reach; offset <= reach; offset++) marks[beside(place, offset)] = 1;
  }
}

/** For each point of a frame, 1 if a component has a shock there and else 0. `spreads` are those of the components. */
export function markShocks(
  trajectory: Trajectory,
  frame: number,
  spreads: readonly number[],
  equation?: Equation,
): Float64Array {
  const marks = new Float64Array(fieldSize(trajectory));
  for (const shape of equation && formsShocks(equation) ? [SHARP, SMEARED] : [SHARP]) {
    spreads.forEach((spread, component) => {
      const field = fieldOf(trajectory, frame, component);
      const least = LEAST_STEP * spread;
      trajectory.axes.forEach((_, axis) => markSteps(field, trajectory, axis, { ...shape, least }, marks));
    });
  }
  return marks;
}

/**
 * Whether data has steps that its grid does not resolve, or that a scheme has smeared where the equation forms
 * shocks. A step in frame 0 alone, which then spreads, is none.
 */
export function hasShocks(trajectories: readonly Trajectory[], equation?: Equation): boolean {
  const shares = chooseExamined(trajectories).map((one) => {
    const first = Math.min(1, one.frames - 1);
    if (!(equation && formsShocks(equation)) && measureWorstTail(one, first) <= MAX_TAIL) return 0;
    const spreads = measureSpreads(one);
    const lines = fieldSize(one) ** (1 - 1 / one.axes.length);
    const isShocked = (frame: number): boolean =>
      markShocks(one, frame, spreads, equation).reduce((sum, mark) => sum + mark) >=
        LEAST_LINES * lines * (2 * SHARP.reach + 1);
    return mean(examinedFrames(one, 16, first).map((frame) => Number(isShocked(frame))));
  });
  return mean(shares) >= LEAST_FRAMES;
}
