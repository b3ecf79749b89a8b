// Derivatives and local averages of data on a block of space and time. Axis 0 is time, and the axes of space follow.
import { isPeriodic, spacingOf } from "../grids/axis.ts";
import type { Header } from "../grids/trajectory.ts";
import { applyAlong, differenceStencils, type Stencil } from "../numerics/stencils.ts";
import { Memo } from "../support/memo.ts";

/** One axis of a block. */
export interface BlockAxis {
  readonly points: number;
  readonly origin: number;
  readonly spacing: number;
  readonly wraps: boolean;
}

/** How many points a difference takes for a derivative of some order along an axis. */
export type StencilWidth = (order: number, axis: number) => number;

/** Central differences whose error falls as this even power of the spacing. */
export function centralWidth(accuracy: number): StencilWidth {
  return (order) => accuracy + order - 1 + order % 2;
}

/** The axes of a window of data. */
export function listBlockAxes({ axes, frames, dt, startTime }: Header): BlockAxis[] {
  return [
    { points: frames, origin: startTime, spacing: dt, wraps: false },
    ...axes.map((axis) => ({ ...axis, spacing: spacingOf(axis), wraps: isPeriodic(axis) })),
  ];
}

/** The points that are left out at an end, where a boundary condition holds and differences are one-sided. */
const MARGIN = 3;
/** More windows than this along an axis add time and no knowledge. */
const MOST_WINDOWS = 32;

/** Bumps (1 − s²)⁴ of up to `radius` cells along an axis, half a radius apart and clear of its ends. */
function placeBumps({ points, wraps }: BlockAxis, radius: number): Stencil[] {
  const margin = wraps ? 0 : Math.min(MARGIN, Math.floor((points - 1) / 4));
  const room = points - 2 * margin;
  // A bump over most of an axis would see only the mean.
  const reach = Math.max(0, Math.min(radius - 1, Math.floor(room / 4)));
  const bump = new Float64Array(2 * reach + 1).map((_, j) => (1 - ((j - reach) / (reach + 1)) ** 2) ** 4);
  const total = bump.reduce((sum, weight) => sum + weight);
  const weights = bump.map((weight) => weight / total);
  const places = wraps ? points : room - 2 * reach;
  const count = Math.min(MOST_WINDOWS, Math.ceil(places / Math.max(1, reach / 2)));
  return Array.from(
    { length: count },
    (_, i) => ({ start: margin + Math.floor((i + 0.5) * places / count), weights }),
  );
}

/** The stencil that averages, under a bump, what each point's own stencil gives. */
function averageUnder(bump: Stencil, byPoint: readonly Stencil[]): Stencil {
  const parts = Array.from(bump.weights, (_, j) => {
    const point = (bump.start + j) % byPoint.length;
    return { ...byPoint[point], start: byPoint[point].start + bump.start + j - point };
  });
  const start = parts[0].start;
  const weights = new Float64Array(parts.at(-1)!.start + parts[0].weights.length - start);
  parts.forEach((part, j) =>
    part.weights.forEach((weight, k) => weights[part.start - start + k] += bump.weights[j] * weight)
  );
  return { start, weights };
}

/** Finite differences of one accuracy on a block, and their averages over windows. */
export class BlockGrid {
  readonly #stencils = new Memo<string, Stencil[]>();

  constructor(readonly axes: readonly BlockAxis[], private readonly width: StencilWidth) {}

  #differences(axis: number, order: number): Stencil[] {
    return this.#stencils.get(`${axis} ${order}`, () => {
      const { points, wraps, spacing } = this.axes[axis];
      const width = order === 0 ? 1 : Math.min(this.width(order, axis), wraps ? Infinity : points);
      return differenceStencils(points, wraps, order, width).map(({ start, weights }) => ({
        start,
        weights: weights.map((weight) => weight / spacing ** order),
      }));
    });
  }

  /** A derivative, of an order for each axis, at every point. */
  differentiate(values: Float64Array, orders: readonly number[]): Float64Array {
    const shape = this.axes.map(({ points }) => points);
    return orders.reduce(
      (partial, order, axis) =>
        order > 0 ? applyAlong(partial, shape, axis, this.#differences(axis, order)) : partial,
      values,
    );
  }

  /** Its average over each window of a radius. The derivative acts on the bump, so the values need not be smooth. */
  average(values: Float64Array, orders: readonly number[], radius: number): Float64Array {
    const shape = this.axes.map(({ points }) => points);
    return orders.reduce((partial, order, axis) => {
      const stencils = this.#stencils.get(
        `${axis} ${order} ${radius}`,
        () =>
          placeBumps(this.axes[axis], radius).map((bump) =>
            averageUnder(bump, this.#differences(axis, order))
          ),
      );
      const averaged = applyAlong(partial, shape, axis, stencils);
      shape[axis] = stencils.length;
      return averaged;
    }, values);
  }

  /** The mean over the faces of each point's cell, where a face has the mean of the points beside it. */
  smooth(values: Float64Array): Float64Array {
    const shape = this.axes.map(({ points }) => points);
    return this.axes.reduce((partial, { points, wraps }, axis) => {
      const stencils = Array.from(
        { length: points },
        (_, point) =>
          axis > 0 && (wraps || point > 0 && point < points - 1)
            ? { start: point - 1, weights: Float64Array.of(0.25, 0.5, 0.25) }
            : { start: point, weights: Float64Array.of(1) },
      );
      return applyAlong(partial, shape, axis, stencils);
    }, values);
  }

  /** The position of every point along one axis. */
  positions(axis: number): Float64Array {
    const { points, origin, spacing } = this.axes[axis];
    const count = (axes: readonly BlockAxis[]): number =>
      axes.reduce((product, own) => product * own.points, 1);
    const stride = count(this.axes.slice(axis + 1));
    return new Float64Array(count(this.axes)).map((_, place) =>
      origin + Math.floor(place / stride) % points * spacing
    );
  }
}
