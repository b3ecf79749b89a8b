// Whether a map takes a bounded domain, and what holds at its ends, onto themselves.
import { AXIS_NAMES, shapeOf, spacingOf } from "../grids/axis.ts";
import { fieldOf, type Header, type Trajectory } from "../grids/trajectory.ts";
import { pointCount } from "../numerics/grid_fft.ts";
import { largestEntry } from "../numerics/matrix.ts";
import { mean } from "../numerics/statistics.ts";
import { fitToLayout, SOME_TIMES } from "../symmetries/fitting.ts";
import { findAxisMoves, type GridFit, makeMove } from "../symmetries/move.ts";
import type { PointMap } from "../symmetries/symmetry.ts";
import { applyMove } from "../symmetries/transform.ts";
import { type End, type Ends, sumRows, wallWeights } from "./ends.ts";

/** A mirror that the equation fixes must be about the middle of the data, to within this many cells. */
const CENTRING = 1.01;
/** A boundary value counts as unchanged within this many times its uncertainty, plus `ROUNDING`. */
const UNCERTAINTIES = 3;
/** As a share of the field's standard deviation. */
const ROUNDING = 1e-4;
/** The share of a wall on which the value must be unchanged. The rest allows for corners, which belong to two walls. */
const MOST_OF_WALL = 0.8;

/**
 * Why a map does not keep a grid's bounded axes, if it does not. Where the equation `slides` along an axis, a mirror
 * or a turn may be taken about the middle of the data, wherever the map itself has its centre.
 */
export function findDomainObstacle(
  map: PointMap,
  header: Header,
  slides: (axis: number) => boolean,
): string | undefined {
  const { axes } = header;
  const fitted = fitToLayout(map, header);
  const moves = findAxisMoves(fitted, axes.length);
  const turns = moves.some(({ from, scale }, to) => from !== to || scale < 0);
  const middle = (axis: number): number =>
    axes[axis].origin + (axes[axis].points - 1) * spacingOf(axes[axis]) / 2;
  for (const [to, { from, scale }] of moves.entries()) {
    if (axes[to].bounded !== axes[from].bounded) {
      return `it swaps ${AXIS_NAMES[from]} and ${AXIS_NAMES[to]}, which do not end alike`;
    }
    if (!axes[to].bounded) continue;
    const [shift, later] = SOME_TIMES.map((time) => fitted.at(time).shift[to]);
    const offCentre = Math.abs(scale * middle(from) + shift - middle(to)) > CENTRING * spacingOf(axes[to]);
    const moved = shift !== later || (turns ? offCentre && !slides(to) : shift !== 0);
    if (moved || fitted.carriers.some(({ waveVector }) => waveVector[from])) {
      return `it would move the ends of ${AXIS_NAMES[to]}, which is not periodic`;
    }
  }
}

/** The last frame of a run with one axis cut down to two points, which hold a quantity at each of its walls. */
function traceWalls(run: Trajectory, axis: number, ends: Ends, holds: End["holds"]): Trajectory {
  const { components, frames, dt, startTime } = run;
  const shape = shapeOf(run.axes);
  const inner = pointCount(shape.slice(axis + 1));
  const size = 2 * pointCount(shape) / shape[axis];
  const values = new Float64Array(components.length * size);
  ends[axis]!.forEach((pair, component) =>
    pair.forEach(({ gap }, side) => {
      const wall = sumRows(
        fieldOf(run, frames - 1, component),
        shape,
        { axis, side },
        wallWeights({ holds, gap }),
      );
      wall.forEach((value, at) =>
        values[component * size + (2 * Math.floor(at / inner) + side) * inner + at % inner] = value
      );
    })
  );
  const axes = run.axes.with(axis, { ...run.axes[axis], points: 2 });
  return { axes, components, values, frames: 1, dt, startTime: startTime + (frames - 1) * dt };
}

/** What is known of the ends of some data. */
export interface Boundaries {
  readonly ends: Ends;
  readonly fit: GridFit;
  /** A few whole runs, and the spread of each component. */
  readonly runs: readonly Trajectory[];
  readonly spreads: readonly number[];
  /** The components that boundary conditions are for. A pressure follows from them. */
  readonly conditioned: number;
}

/** Whether a map leaves what one component holds at one end of the axis `to` as it is. */
function keepsHeld(
  map: PointMap,
  boundaries: Boundaries,
  to: number,
  side: number,
  component: number,
): boolean {
  const { ends, fit, runs, spreads } = boundaries;
  const { holds } = ends[to]![component][side];
  const { from, scale } = findAxisMoves(map, ends.length)[to];
  const sourceSide = scale < 0 ? 1 - side : side;
  const weights = map.at(0).matrix.slice(component * spreads.length, (component + 1) * spreads.length);
  const carried = weights.map((weight, other) =>
    Math.abs(weight) * ends[from]![other][sourceSide].uncertainty
  );
  const doubt = UNCERTAINTIES * Math.max(ends[to]![component][side].uncertainty, ...carried);
  // Where an end is compared with itself, its errors cancel in the mean, but for what the map scales them by.
  const isSameEnd = from === to && sourceSide === side;
  const shareLeft = isSameEnd
    ? largestEntry(weights.map((weight, other) => weight - Number(other === component)))
    : 1;
  const rounding = ROUNDING * spreads[component];
  const changes = runs.flatMap((run) => {
    const [source, own] = [from, to].map((axis) => traceWalls(run, axis, ends, holds));
    const move = makeMove(map, source, { mirrorRows: fit.mirrorRows?.with(from, []) });
    // A constant that is added to a field does not show in its slope.
    const frames = move.frames.map((frame) =>
      holds === "slope" ? { ...frame, offset: frame.offset.map(() => 0) } : frame
    );
    const image = applyMove(source, { ...move, frames }, "linear");
    const [after, before] = [image, own].map((one) =>
      sumRows(fieldOf(one, 0, component), shapeOf(own.axes), { axis: to, side }, [1])
    );
    return Array.from(after, (value, at) => value - before[at]);
  });
  const small = changes.filter((change) => Math.abs(change) <= doubt + rounding);
  return small.length >= MOST_OF_WALL * changes.length &&
    Math.abs(mean(small)) <= shareLeft * doubt + rounding;
}

/** What the ends of some data say of a map. */
export interface BoundaryVerdict {
  /** Why the map would change the problem, if it would. */
  readonly reason?: string;
  /**
   * Set if the map changes a field at an end whose boundary condition the data does not show. It is "alike" if the end
   * that the values come from shows none either, and "unlike" if the two ends differ in kind.
   */
  readonly unknown?: "alike" | "unlike";
}

/** Compares each end of the data with that of its image. The map must keep the domain. */
export function judgeBoundaries(unfitted: PointMap, boundaries: Boundaries): BoundaryVerdict {
  const { ends, runs: [run], conditioned } = boundaries;
  const map = fitToLayout(unfitted, run);
  const count = run.components.length;
  const { matrix, offset } = map.at(run.startTime + (run.frames - 1) * run.dt);
  let unknown: BoundaryVerdict["unknown"];
  for (const [to, { from, scale }] of findAxisMoves(map, ends.length).entries()) {
    for (const [component, pair] of ends[to]?.slice(0, conditioned).entries() ?? []) {
      const weights = matrix.slice(component * count, (component + 1) * count);
      const isUntouched = from === to && scale > 0 && offset[component] === 0 &&
        weights.every((weight, other) => weight === Number(other === component));
      for (const [side, { holds }] of pair.entries()) {
        const sources = ends[from]!.filter((_, other) => weights[other] !== 0).map((own) =>
          own[scale < 0 ? 1 - side : side].holds
        );
        const isAlike = sources.every((source) => source === holds);
        const changed = isAlike
          ? holds !== "nothing" && !keepsHeld(map, boundaries, to, side, component)
          : [holds, ...sources].includes("value");
        if (changed) {
          return {
            reason: `it would change what ${run.components[component]} holds at the ends of ${
              AXIS_NAMES[to]
            }`,
          };
        }
        if (!isAlike) unknown = "unlike";
        else if (holds === "nothing" && !isUntouched) unknown ??= "alike";
      }
    }
  }
  return { unknown };
}
