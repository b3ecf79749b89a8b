// The flat form of a trajectory, which version 0.1 released and version 0.2 gave a second axis. Inside the
// library a trajectory lists its axes; public functions take either form, and return the flat one.
import { type Dataset, inMemory } from "../datasets/dataset.ts";
import type { Axis, WallPlacement, Walls } from "../grids/axis.ts";
import * as general from "../grids/trajectory.ts";
import { requireAwaited } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import { showingAsData } from "./views.ts";

/** A solution sampled on a uniform grid, periodic or between walls, at evenly spaced times. Never changed once made. */
export interface Trajectory {
  /**
   * Laid out [frame, component, x, y], with the last fastest. For one component on a line, u at frame i and
   * point j is `values[i * points + j]`.
   */
  readonly values: Float64Array;
  /** The number of times. */
  readonly frames: number;
  /** The time between frames. Frame i lies at `startTime + i * dt`. */
  readonly dt: number;
  /** The time of the first frame. */
  readonly startTime: number;
  /**
   * The number of grid points in x; the end point is not repeated.
   * @deprecated Use `layoutOf(trajectory).axes[0].points`.
   */
  readonly points: number;
  /**
   * The period in x, where point j lies at `origin + j * length / points`; or the distance between the walls.
   * @deprecated Use `layoutOf(trajectory).axes[0].length`.
   */
  readonly length: number;
  /**
   * The position of the first point in x.
   * @deprecated Use `layoutOf(trajectory).axes[0].origin`.
   */
  readonly origin: number;
  /**
   * The walls in x. Absent if it is periodic.
   * @deprecated Use `layoutOf(trajectory).axes[0].walls`.
   */
  readonly walls?: Walls;
  /**
   * The second axis. Absent on a line.
   * @deprecated Use `layoutOf(trajectory).axes[1]`.
   */
  readonly y?: Axis;
  /**
   * The names of the real components. Absent for the single component "u".
   * @deprecated Use `layoutOf(trajectory).components`, which is never absent.
   */
  readonly components?: readonly string[];
  /** The third axis, in three dimensions. */
  readonly z?: Axis;
  /** Present if x is bounded, but has no `walls`: where its points lie. */
  readonly bounded?: WallPlacement;
  /** The static fields and parameters, if there are any. */
  readonly given?: readonly general.GivenField[];
  /** The values of each of `given`: a whole field, or a single number. */
  readonly givenValues?: readonly Float64Array[];
  /** Present if the problem has no time. */
  readonly steady?: true;
}

/** A trajectory in either form: flat, or with a list of `axes`, as a dataset's windows are. */
export type AnyTrajectory = Trajectory | general.Trajectory;

/** The members of the flat form that say what one frame holds. */
export type FlatLayout = Omit<Trajectory, "values" | "givenValues" | "frames" | "dt" | "startTime">;

/** What mixing rules work out is cached by trajectory, so one trajectory always converts to the same object. */
const generalForms = new WeakMap<Trajectory, general.Trajectory>();
const flatForms = new WeakMap<general.Trajectory, Trajectory>();

export function fromFlatLayout(flat: FlatLayout): general.Layout {
  const { points, length, origin, walls, bounded, y, z, components = ["u"], given, steady } = flat;
  const x = { points, length, origin, ...walls && { walls }, ...bounded && { bounded } };
  const axes = [x, y, z].filter((axis) => axis !== undefined && axis !== null);
  return { axes, components, ...given && { given }, ...steady && { steady } };
}

export function toFlatLayout({ axes: [x, y, z], components, given, steady }: general.Layout): FlatLayout {
  const { points, length, origin, walls, bounded } = x;
  return {
    ...{
      points,
      length,
      origin,
      ...walls && { walls },
      ...bounded && { bounded },
      ...y && { y },
      ...z && { z },
    },
    ...components.join() !== "u" && { components },
    ...given && { given },
    ...steady && { steady },
  };
}

/** Whether a caller has left an object as it was when it was converted. Plain JavaScript can change it. */
function isUnchanged(flat: Trajectory, known: general.Trajectory): boolean {
  const [x, y] = known.axes;
  return flat.values === known.values && flat.frames === known.frames && flat.dt === known.dt &&
    flat.startTime === known.startTime && flat.points === x.points && flat.length === x.length &&
    flat.origin === x.origin && flat.walls === x.walls && flat.y === y &&
    (flat.components ?? "u").toString() === known.components.toString();
}

/** A caller's trajectory in the library's own form. */
export function fromFlat(trajectory: AnyTrajectory): general.Trajectory {
  requireAwaited(trajectory);
  if (typeof trajectory !== "object" || trajectory === null || Array.isArray(trajectory)) {
    throw new InputError(
      "This takes one trajectory, such as an item of what generate or readTrajectories returns.",
    );
  }
  if (!("points" in trajectory) && "axes" in trajectory) return trajectory;
  const known = generalForms.get(trajectory);
  if (known && isUnchanged(trajectory, known)) return known;
  const { values, givenValues, frames, dt, startTime } = trajectory;
  const converted = {
    values,
    frames,
    dt,
    startTime,
    ...fromFlatLayout(trajectory),
    ...givenValues && { givenValues },
  };
  generalForms.set(trajectory, converted);
  flatForms.set(converted, trajectory);
  return converted;
}

/** The same for a list. Anything else passes through, for the function that is called to refuse in its own words. */
export function fromFlatList(trajectories: readonly AnyTrajectory[]): readonly general.Trajectory[] {
  requireAwaited(trajectories);
  return Array.isArray(trajectories)
    ? trajectories.map(fromFlat)
    : trajectories as readonly general.Trajectory[];
}

/** One of the library's trajectories, as callers get it. */
export function toFlat(trajectory: general.Trajectory): Trajectory {
  const known = flatForms.get(trajectory);
  if (known && isUnchanged(known, trajectory)) return known;
  const { values, givenValues, frames, dt, startTime } = trajectory;
  const flat = {
    values,
    frames,
    ...toFlatLayout(trajectory),
    dt,
    startTime,
    ...givenValues && { givenValues },
  };
  flatForms.set(trajectory, flat);
  generalForms.set(flat, trajectory);
  return showingAsData(flat, (one) => inMemory([fromFlat(one)]));
}

/** Some of the library's trajectories, as callers get them. */
export function toFlatList(trajectories: Iterable<general.Trajectory>): Trajectory[] {
  return showingAsList(Array.from(trajectories, toFlat));
}

/** Makes a notebook show a list of trajectories as a summary and a picture. */
export function showingAsList(trajectories: Trajectory[]): Trajectory[] {
  return showingAsData(trajectories, (all) => toDataset("The data", all));
}

/** A caller's data as a dataset. `what` names it in the error for anything but a dataset or a list. */
export function toDataset(what: string, data: Dataset | readonly AnyTrajectory[]): Dataset {
  requireAwaited(data);
  if (Array.isArray(data) && data.length > 0) return inMemory(data.map(fromFlat));
  if (typeof (data as Dataset)?.read === "function") return data as Dataset;
  throw new InputError(`${what} must be a list of at least one trajectory, or a dataset from openDataset.`);
}

/**
 * The axes and components of a trajectory.
 *
 * ```ts
 * import { layoutOf, solve } from "@lpsda/lpsda";
 * const trajectory = solve("u_t = u_xx", { initial: [0, 1, 0, -1], length: 6, dt: 0.1, frames: 3 });
 * layoutOf(trajectory).axes[0].points; // 4
 * ```
 */
export function layoutOf(trajectory: AnyTrajectory): general.Layout {
  const { axes, components, given, steady } = fromFlat(trajectory);
  return { axes, components, ...given && { given }, ...steady && { steady } };
}

/** A view of one frame, with all its components. */
export function frameOf(trajectory: AnyTrajectory, index: number): Float64Array {
  return general.frameOf(fromFlat(trajectory), index);
}

/** A view of `frames` frames from `start` on. */
export function windowOf(trajectory: AnyTrajectory, start: number, frames: number): Trajectory {
  return withOwnMembers(trajectory, general.windowOf(fromFlat(trajectory), start, frames));
}

/**
 * A trajectory of only the named components, in that order.
 *
 * ```ts
 * import { selectComponents } from "@lpsda/lpsda/plot";
 * const times = { frames: 1, dt: 1, startTime: 0 };
 * const axes = [{ points: 2, length: 1, origin: 0 }];
 * const pair = { ...times, axes, components: ["u", "v"], values: Float64Array.of(1, 2, 3, 4) };
 * selectComponents(pair, "v").values; // 3, 4
 * ```
 */
export function selectComponents(trajectory: AnyTrajectory, ...names: string[]): Trajectory {
  return withOwnMembers(trajectory, general.selectComponents(fromFlat(trajectory), ...names));
}

/** A trajectory that was made from a caller's, in the flat form, with any members that the caller had added. */
export function withOwnMembers(source: AnyTrajectory, made: general.Trajectory): Trajectory {
  if (!("points" in source)) return toFlat(made);
  // A caller who names the lone component "u" gets that name back.
  return { ...source, ...source.components && { components: made.components }, ...toFlat(made) };
}
