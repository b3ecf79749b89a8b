// What holds at the ends of bounded axes, and where the walls lie, as the data shows it. Files rarely say.
import { shapeOf } from "../grids/axis.ts";
import { fieldOf, type Trajectory } from "../grids/trajectory.ts";
import { spread } from "../inspection/measures.ts";
import { pointCount } from "../numerics/grid_fft.ts";
import { mean, standardDeviation } from "../numerics/statistics.ts";
import type { MirrorRows } from "../symmetries/move.ts";

/** One component at one end of an axis. */
export interface End {
  /** What stays the same there: its value, its slope across the wall, or neither. */
  readonly holds: "value" | "slope" | "nothing";
  /** How many cells beyond the last stored row the wall lies. */
  readonly gap: number;
  /** Whether the data shows that gap, as against allowing it. */
  readonly isLocated: boolean;
  /** How well what holds is known. A slope counts as the change across one cell. */
  readonly uncertainty: number;
}

/** For each axis that is bounded and each component, its first end and its last. */
export type Ends = readonly (readonly (readonly [End, End])[] | undefined)[];

/** Where on the grid a row is read. Side 0 is the end with the first point. */
export interface Edge {
  readonly axis: number;
  readonly side: number;
}

const FRAMES_EXAMINED = 12;
const TRAJECTORIES_EXAMINED = 32;
/** A row that varies by less than this share of its field's spread is constant. */
const CONSTANT = 1e-3;
/** A row is the wall itself if it varies by less than this share of what its neighbour does. */
const ON_WALL = 0.1;
/** Towards a held wall, rows vary less and less. By that trend the wall must lie within this many cells. */
const FARTHEST_WALL = 2.5;
/** Continued to such a wall, the field must vary by less than this share of what the last row does. */
const STEADIER_AT_WALL = 0.8;
/** A slope is held if it varies by less than this share of what slopes inside do. */
const HELD_SLOPE = 0.25;
/** It must also be within this many times the error of a parabola, or a wall that leaks a little heat would pass. */
const TRUNCATION = 4;
/** One place for a wall is shown if the slope there varies by less than this share of what it does at the others. */
const CLEARLY_BEST = 0.4;
const GAPS = [0, 0.5, 1];

/** Weights on the three outermost rows that continue them, as a parabola, to `gap` cells beyond the last. */
export function wallWeights({ holds, gap }: Pick<End, "holds" | "gap">): number[] {
  if (holds === "slope") return [gap + 1.5, -2 * gap - 2, gap + 0.5];
  return [(gap + 1) * (gap + 2) / 2, -gap * (gap + 2), gap * (gap + 1) / 2];
}

/** A weighted sum of a field's rows, counted inwards from an edge. It has a value for each point along the wall. */
export function sumRows(
  field: Float64Array,
  shape: readonly number[],
  { axis, side }: Edge,
  weights: readonly number[],
): Float64Array {
  const points = shape[axis];
  const inner = pointCount(shape.slice(axis + 1));
  return new Float64Array(field.length / points).map((_, at) => {
    const start = Math.floor(at / inner) * points * inner + at % inner;
    return weights.reduce(
      (sum, weight, depth) => sum + weight * field[start + (side ? points - 1 - depth : depth) * inner],
      0,
    );
  });
}

function rootMeanSquare(values: readonly number[]): number {
  return Math.sqrt(mean(values.map((value) => value ** 2)));
}

/** Sets of snapshots among which a boundary condition is the same: each run's frames, or all runs if there is no time. */
function groupSnapshots(trajectories: readonly Trajectory[], component: number): Float64Array[][] {
  const runs = spread(trajectories.length, TRAJECTORIES_EXAMINED).map((index) => trajectories[index]);
  // A start need not meet the boundary condition, so frame 0 does not count.
  const evolving = runs.filter(({ frames }) => frames > 2);
  if (evolving.length === 0) return [runs.map((run) => fieldOf(run, run.frames - 1, component))];
  return evolving.map((run) =>
    spread(run.frames - 1, FRAMES_EXAMINED).map((frame) => fieldOf(run, frame + 1, component))
  );
}

/** The rows of one component near one edge. */
class Rows {
  constructor(
    private readonly groups: readonly Float64Array[][],
    private readonly shape: readonly number[],
    private readonly edge: Edge,
    private readonly noise: number,
  ) {}

  /** How much a sum of rows differs between snapshots, beyond what noise explains. */
  variation(weights: readonly number[]): number {
    const deviations = this.groups.flatMap((snapshots) => {
      const sums = snapshots.map((field) => sumRows(field, this.shape, this.edge, weights));
      // A lone snapshot can only show that a wall is the same all along.
      if (sums.length === 1) return standardDeviation(sums[0]);
      return Array.from(sums[0], (_, at) => standardDeviation(sums.map((sum) => sum[at])));
    });
    return Math.sqrt(
      Math.max(0, rootMeanSquare(deviations) ** 2 - (this.noise * Math.hypot(...weights)) ** 2),
    );
  }

  /** How far off a quantity at the wall may be: its variation, its noise, and what the parabola adds to a line. */
  uncertainty(end: Pick<End, "holds" | "gap">): number {
    const weights = wallWeights(end);
    const curvatures = this.groups.flatMap((
      [field],
    ) => [...sumRows(field, this.shape, this.edge, [1, -2, 1])]);
    return this.variation(weights) + this.noise * Math.hypot(...weights) +
      weights[2] * rootMeanSquare(curvatures) / 2;
  }

  /** How much the change across one cell varies, away from the wall. */
  slopeInside(): number {
    const depths = spread(this.shape[this.edge.axis] - 1, 4);
    return rootMeanSquare(
      depths.map((depth) => this.variation([...new Array<number>(depth).fill(0), 1, -1])),
    );
  }
}

function judgeEnd(rows: Rows, unit: number, oppositeIsStored: boolean): End {
  const found = (holds: End["holds"], gap: number, isLocated: boolean): End => (
    { holds, gap, isLocated, uncertainty: rows.uncertainty({ holds, gap }) }
  );
  const [last, next] = [rows.variation([1]), rows.variation([0, 1])];
  if (last <= ON_WALL * next && next > CONSTANT * unit) return found("value", 0, true);
  // Nothing has reached this end, so the data cannot say where its wall is.
  if (last <= CONSTANT * unit) return found("value", 0, false);
  // Rows lie on the walls, or half a cell from both. So opposite a stored wall, a missing one is a whole cell away.
  const gap = oppositeIsStored ? 1 : 0.5;
  if (last < FARTHEST_WALL * (next - last)) {
    const alongLine = [1 + gap, -gap];
    const atWall = Math.min(rows.variation(alongLine), rows.variation(wallWeights({ holds: "value", gap })));
    if (atWall < STEADIER_AT_WALL * last) return found("value", gap, true);
  }
  const slopes = GAPS.map((gap) => ({ gap, variation: rows.variation(wallWeights({ holds: "slope", gap })) }))
    .sort((a, b) => a.variation - b.variation);
  const inside = rows.slopeInside();
  const explained = Math.max(CONSTANT * inside, TRUNCATION * rows.variation([1, -3, 3, -1]));
  if (slopes[0].variation > Math.min(HELD_SLOPE * inside, explained)) return found("nothing", 0, false);
  return found("slope", slopes[0].gap, slopes[0].variation < CLEARLY_BEST * slopes[1].variation);
}

/** Examines the bounded axes of some data. `spreads` are its components' sizes, and `noise` a share of those. */
export function measureEnds(
  trajectories: readonly Trajectory[],
  spreads: readonly number[],
  noise: number,
): Ends {
  const { axes } = trajectories[0];
  return axes.map(({ bounded }, axis) =>
    bounded && spreads.map((unit, component): [End, End] => {
      const groups = groupSnapshots(trajectories, component);
      const rows = [0, 1].map((side) => new Rows(groups, shapeOf(axes), { axis, side }, noise * unit));
      const alone = rows.map((own) => judgeEnd(own, unit, false));
      const stored = alone.map(({ holds, gap, isLocated }) => holds === "value" && gap === 0 && isLocated);
      const [first, last] = alone.map((end, side) =>
        stored[1 - side] ? judgeEnd(rows[side], unit, true) : end
      );
      return [first, last];
    })
  );
}

/**
 * How each field's rows are mirrored along one axis: the components, and then `statics` static fields. A field
 * whose own ends do not show its walls lies on the points of the others. On a staggered grid, where those differ,
 * it lies at the cells' centres.
 */
export function findMirrorRows(ends: readonly (readonly [End, End])[], statics: number): MirrorRows[] {
  const shown = ends.map(([first, last]) => {
    const offset = last.gap - first.gap;
    return first.isLocated && last.isLocated && Number.isInteger(offset) ? offset : undefined;
  });
  const usual = shown.includes(0) ? 0 : shown.find((offset) => offset !== undefined) ?? 0;
  return Array.from({ length: ends.length + statics }, (_, field) => {
    const offset = shown[field] ?? usual;
    const end = ends[field]?.[offset > 0 ? 0 : 1];
    return { offset, keepsWall: end?.holds === "value" && end.gap === 0 };
  });
}
