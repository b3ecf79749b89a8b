// Which meshes a solve may use.
import type { Grid } from "../grids/axis.ts";
import { fastSize } from "../numerics/complex_fft.ts";
import { pointCount } from "../numerics/grid_fft.ts";
import { type Modes, powerByAxis, seriesExtents } from "../numerics/grid_series.ts";
import { modesHolding } from "../numerics/series.ts";
import { InputError } from "../support/errors.ts";
import { findUnstableModes } from "./instability.ts";
import type { Mesh } from "./mesh.ts";
import type { SplitSystem } from "./split_system.ts";
import { listAllWaves, modeOfWave } from "./waves.ts";

/** The sizes through which a mesh is refined, and when. */
export interface Refinement {
  /** The points of an axis are one of these times a power of two. */
  readonly sizes: readonly number[];
  /** Refining an axis multiplies its modes by at least this, and adds at least `addedModes`. */
  readonly growth: number;
  readonly addedModes: number;
  /** Whether steps multiply on as few points as hold the modes, without dealiasing. */
  readonly aliased: boolean;
  /** Truncation does not add up step by step as the error in time does, so it may be this much larger. */
  readonly allowance: number;
  /** A coarser mesh costs new plans, so it is taken only if what it drops is this many times under the allowance. */
  readonly margin: number;
}

const ALIASED = { aliased: true, allowance: 4, addedModes: 1, margin: 8 } as const;

/**
 * Aliasing adds as much error as the dropped modes do, so aliased meshes get a smaller allowance. The "lean" ones are
 * those of the solver "auto". They skip small sizes, which cost more to plan than to step on, and at large sizes they
 * follow the solution's needs more closely.
 */
export const REFINEMENTS = {
  line: { sizes: [64, 96], growth: 1, aliased: false, allowance: 10, addedModes: 1, margin: 8 },
  aliasedLine: { ...ALIASED, sizes: [128, 160, 192], growth: 1.1 },
  severalAxes: { ...ALIASED, sizes: [16, 18, 20, 24, 30], growth: 1.15 },
  leanLine: { ...ALIASED, sizes: [48, 60, 72], growth: 1.1, addedModes: 14, margin: 32 },
  leanPlane: { ...ALIASED, sizes: [15, 18, 20, 24, 27], growth: 1.1, addedModes: 5 },
} as const satisfies Record<string, Refinement>;

/** The points up to which an axis is refined. */
const MOST_AXIS_POINTS = { alone: 2 ** 14, withOthers: 2 ** 10 } as const;
/** A mesh is refined up to this many points in all, or to 8 times those of the problem. */
const MOST_REFINED_POINTS = 2 ** 19;
const MOST_POINTS = 2 ** 22;

/** Twice the points, rounded up to a power of two. */
export function finePoints(points: number): number {
  return 2 ** Math.ceil(Math.log2(2 * points));
}

/** The points of a mesh in all. */
export function countPoints({ axes }: Mesh): number {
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
  readonly #system: SplitSystem;
  readonly #grid: Grid;
  readonly #refinement: Refinement;
  readonly #mostPoints: readonly number[];
  readonly #fewestModes: Modes;

  /** `modes` are those of the initial condition on its `grid`. */
  constructor(system: SplitSystem, grid: Grid, modes: Modes, refinement: Refinement) {
    const { degree } = system;
    const waves = listAllWaves(system.whole);
    this.#system = system;
    this.#grid = grid;
    this.#refinement = refinement;
    this.#mostPoints = grid.map(({ points }) =>
      Math.max(MOST_AXIS_POINTS[grid.length === 1 ? "alone" : "withOthers"], 2 * finePoints(points))
    );
    const unstable = findUnstableModes(system, grid, Math.min(...this.#mostPoints) / (2 * degree + 4));
    this.growth = unstable.growth;
    // However small the unstable modes are now, they must not be cut off.
    const needed = degree === 1 ? modes : unstable.modes.map((mode) => 2 * mode);
    this.#fewestModes = needed.map((count, axis) =>
      Math.max(count, ...waves.map((wave) => Math.abs(modeOfWave(wave, grid)[axis]) + 1))
    );
  }

  /** The smallest mesh with at least these modes. */
  meshFor(modes: Modes): Mesh {
    const { sizes, aliased } = this.#refinement;
    const modesOn = (points: number) => Math.floor((points - 1) / (this.#system.degree + 1)) + 1;
    const pointsAt = (level: number) => sizes[level % sizes.length] * 2 ** Math.floor(level / sizes.length);
    const axes = this.#grid.map((axis, i) => {
      let level = 0;
      while (modesOn(pointsAt(level)) < Math.max(modes[i], this.#fewestModes[i])) level++;
      return { ...axis, points: pointsAt(level), modes: modesOn(pointsAt(level)) };
    });
    if (countPoints({ axes }) <= MOST_POINTS) {
      return { axes, aliasedShape: aliased ? axes.map(({ modes }) => fastSize(2 * modes)) : undefined };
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
    if (countPoints(mesh) >= Math.max(MOST_REFINED_POINTS, 8 * own)) return undefined;
    const { growth, addedModes } = this.#refinement;
    const more = (modes: number): number => Math.max(Math.floor(growth * modes) + 1, modes + addedModes);
    return this.meshFor(axes.map(({ modes }, axis) => along[axis] ? more(modes) : modes));
  }
}
