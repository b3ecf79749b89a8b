// Between the data's grid and a network's. A rollout goes there and back at every call, so the round trip must leave
// what the coarser grid holds as it is, or very nearly.
import { countCells, type WallPlacement } from "../grids/axis.ts";
import { resampleFrames, transposeFields } from "../interpolators/resample.ts";
import { type GridShape, pointCount } from "../numerics/grid_fft.ts";
import { Memo } from "../support/memo.ts";
import { dataShape, type Network, ownShape } from "./network.ts";

/** The points that one new value is made from, with their weights. */
type Stencil = { point: number; weight: number }[];

const CUBIC = 4;
const stencils = new Memo<string, Stencil[]>(64);

/** Where the points of one grid lie among those of another, counted in the other's cells from its first point. */
function placePoints(points: number, among: number, bounded?: WallPlacement): number[] {
  const ratio = countCells({ points: among, bounded }) / countCells({ points, bounded });
  const inset = bounded === "cell-centres" ? 0.5 : 0;
  return Array.from({ length: points }, (_, j) => (j + inset) * ratio - inset);
}

/** Cubic interpolation on a bounded axis, one-sided near its ends. */
function interpolateCubically(from: number, to: number, bounded?: WallPlacement): Stencil[] {
  const count = Math.min(CUBIC, from);
  return placePoints(to, from, bounded).map((position) => {
    const first = Math.min(Math.max(Math.floor(position) - 1, 0), from - count);
    const points = Array.from({ length: count }, (_, i) => first + i);
    return points.map((point) => ({
      point,
      weight: points.reduce(
        (weight, other) => other === point ? weight : weight * (position - other) / (point - other),
        1,
      ),
    }));
  });
}

/** Across shocks: a coarser grid takes the nearest points, and a finer one joins those by straight lines. */
function interpolateMonotonically(from: number, to: number, bounded?: WallPlacement): Stencil[] {
  const taken = placePoints(Math.min(from, to), Math.max(from, to), bounded).map(Math.round);
  if (to < from) return taken.map((point) => [{ point, weight: 1 }]);
  // On a periodic axis the first point follows the last, a period on.
  const knots = bounded ? taken : [...taken, to];
  return Array.from({ length: to }, (_, position) => {
    const left = Math.min(Math.max(knots.findLastIndex((knot) => knot <= position), 0), knots.length - 2);
    const share = Math.min(Math.max((position - knots[left]) / (knots[left + 1] - knots[left]), 0), 1);
    return [{ point: left, weight: 1 - share }, { point: (left + 1) % from, weight: share }];
  });
}

/** How a network resamples along an axis. The name is a key for caches. */
export function nameResampling({ axes, shocks }: Network, axis: number): string {
  return `${axes[axis].bounded ?? "periodic"} ${shocks ? "shocks" : "smooth"}`;
}

/** Stacked lines along one of a network's axes, on another number of points. */
export function resampleLines(
  network: Network,
  axis: number,
  lines: Float64Array,
  from: number,
  to: number,
): Float64Array {
  const { bounded } = network.axes[axis];
  if (!bounded && !network.shocks) return resampleFrames(lines, from, to);
  const interpolate = network.shocks ? interpolateMonotonically : interpolateCubically;
  const rows = stencils.get(
    `${nameResampling(network, axis)} ${from} ${to}`,
    () => interpolate(from, to, bounded),
  );
  const resampled = new Float64Array(lines.length / from * to);
  for (let line = 0; line < lines.length / from; line++) {
    for (let j = 0; j < to; j++) {
      for (const { point, weight } of rows[j]) {
        resampled[line * to + j] += weight * lines[line * from + point];
      }
    }
  }
  return resampled;
}

/** Stacked fields on another grid, resampled as a network does it. */
export function resampleBetween(
  network: Network,
  values: Float64Array,
  from: GridShape,
  to: GridShape,
): Float64Array {
  return from.reduceRight((fields, points, axis) => {
    if (points === to[axis]) return fields;
    const inner = pointCount(to.slice(axis + 1));
    const lines = resampleLines(network, axis, transposeFields(fields, points, inner), points, to[axis]);
    return transposeFields(lines, inner, to[axis]);
  }, values);
}

/** Stacked fields of the training data, on the network's grid. */
export function resampleToNetwork(network: Network, values: Float64Array): Float64Array {
  return resampleBetween(network, values, dataShape(network), ownShape(network));
}
