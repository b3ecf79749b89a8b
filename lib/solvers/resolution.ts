// Which meshes a march may use.
import type { Grid } from "../grids/axis.ts";
import { pointCount } from "../numerics/grid_fft.ts";
import { type Modes, powerByAxis, seriesExtents } from "../numerics/grid_series.ts";
import { modesHolding } from "../numerics/series.ts";
import { fastSize } from "../numerics/complex_fft.ts";
import { InputError } from "../support/errors.ts";
import type { Dynamics } from "./dynamics.ts";
import { instabilityOf } from "./instability.ts";
import type { Mesh } from "./mesh.ts";
import { modeOfWave } from "./waves.ts";

/** The meshes that a march climbs through. */
export interface Ladder {
  /** The points of an axis are one of these times a power of two. */
  readonly sizes: readonly number[];
  /** Refining an axis multiplies its modes by at least this. */
  readonly growth: number;
  /** Whether steps multiply on as few points as hold the modes. */
  readonly lean: boolean;
  /** Truncation does not add up step by step as the error in time does, so it may be this much larger. */
  readonly allowance: number;
}

/** On lean meshes aliases add as much as is dropped, so less is allowed. */
export const LADDERS = {
  line: { sizes: [64, 96], growth: 1, lean: false, allowance: 10 },
  leanLine: { sizes: [128, 160, 192], growth: 1.1, lean: true, allowance: 4 },
  plane: { sizes: [16, 18, 20, 24, 30], growth: 1.15, lean: true, allowance: 4 },
} as const satisfies Record<string, Ladder>;

/** By dimension, the points up to which an axis is refined. */
const MOST_AXIS_POINTS = [2 ** 14, 2 ** 10] as const;
/** A plane is refined up to this many points in all, or to 8 times those of the problem. */
const MOST_REFINED_POINTS = 2 ** 19;
const MOST_POINTS = 2 ** 22;

/** Twice the points, rounded up to a power of two. */
export function finePoints(points: number): number {
  return 2 ** Math.ceil(Math.log2(2 * points));
}

/** The points of a mesh in all. */
export function pointsOf({ axes }: Mesh): number {
  return pointCount(axes.map(({ points }) => points));
}

/** Such as "96" or "64 × 80". */
export function describeMesh({ axes }: Mesh): string {
  return axes.map(({ points }) => points).join(" × ");
}

/** The meshes on which a system's products are free of aliasing. */
export class Resolution {
  /** The fastest growth of an unstable wave. */
  readonly growth: number;
  readonly #dynamics: Dynamics;
  readonly #grid: Grid;
  readonly #ladder: Ladder;
  readonly #mostPoints: readonly number[];
  readonly #fewestModes: Modes;

  /** `modes` are those of the initial condition on its `grid`. */
  constructor(dynamics: Dynamics, grid: Grid, modes: Modes, ladder: Ladder) {
    const { degree, waves } = dynamics;
    this.#dynamics = dynamics;
    this.#grid = grid;
    this.#ladder = ladder;
    this.#mostPoints = grid.map(({ points }) =>
      Math.max(MOST_AXIS_POINTS[grid.length - 1], 2 * finePoints(points))
    );
    const unstable = instabilityOf(dynamics, grid, Math.min(...this.#mostPoints) / (2 * degree + 4));
    this.growth = unstable.growth;
    // However small the unstable modes are now, they must not be cut off.
    const needed = degree === 1 ? modes : unstable.modes.map((mode) => 2 * mode);
    this.#fewestModes = needed.map((count, axis) =>
      Math.max(count, ...waves.map((wave) => Math.abs(modeOfWave(wave, grid)[axis]) + 1))
    );
  }

  /** The smallest mesh with at least these modes. */
  meshFor(modes: Modes): Mesh {
    const { sizes, lean } = this.#ladder;
    const modesOn = (points: number) => Math.floor((points - 1) / (this.#dynamics.degree + 1)) + 1;
    const pointsAt = (rung: number) => sizes[rung % sizes.length] * 2 ** Math.floor(rung / sizes.length);
    const axes = this.#grid.map((axis, i) => {
      let rung = 0;
      while (modesOn(pointsAt(rung)) < Math.max(modes[i], this.#fewestModes[i])) rung++;
      return { ...axis, points: pointsAt(rung), modes: modesOn(pointsAt(rung)) };
    });
    if (pointsOf({ axes }) <= MOST_POINTS) {
      return { axes, leanShape: lean ? axes.map(({ modes }) => fastSize(2 * modes)) : undefined };
    }
    throw new InputError(
      `Products free of aliasing need ${
        describeMesh({ axes })
      } points here, past the limit of ${MOST_POINTS}. ` +
        "Use fewer points, a smoother initial condition, or a period that holds fewer of the equation's waves.",
    );
  }

  /** The smallest mesh that leaves out of each quantity, which has `modes` modes, at most what is `negligible`. */
  meshHolding(quantities: readonly Float64Array[], modes: Modes, negligible: readonly number[]): Mesh {
    const powers = quantities.map((series) => powerByAxis(series, seriesExtents(modes)));
    return this.meshFor(
      modes.map((_, axis) => Math.max(...powers.map((power, i) => modesHolding(power[axis], negligible[i])))),
    );
  }

  /** The next mesh that is finer along the given axes; undefined past the limits. */
  finer(mesh: Mesh, along: readonly boolean[]): Mesh | undefined {
    const { axes } = mesh;
    if (axes.some(({ points }, axis) => along[axis] && points >= this.#mostPoints[axis])) return undefined;
    const own = pointCount(this.#grid.map(({ points }) => points));
    if (pointsOf(mesh) >= Math.max(MOST_REFINED_POINTS, 8 * own)) return undefined;
    const more = (modes: number): number => Math.floor(this.#ladder.growth * modes) + 1;
    return this.meshFor(axes.map(({ modes }, axis) => along[axis] ? more(modes) : modes));
  }
}
