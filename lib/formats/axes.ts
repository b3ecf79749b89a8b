import { InputError } from "../support/errors.ts";
import { MAX_POINTS } from "./limits.ts";
import type { Notify, ReadOptions } from "./read_options.ts";
import { joinsUp } from "./seam.ts";
import { describe, lineOf, sizeOf, squeeze, type StoredArray } from "./stored_array.ts";
import type { Variables } from "./variables.ts";

/** By number of axes, with the customary order first. */
const ORDERS = [[], ["x"], ["tx", "xt"], ["ntx", "nxt", "txn", "xtn", "tnx", "xnt"]];
const WORDS: Record<string, string> = { n: "trajectory", t: "time", x: "space" };

/** u, and a letter for each of its axes. */
export interface Oriented {
  readonly u: StoredArray;
  readonly axes: string;
}

/** How long the axis with this letter is. */
export function extentOf({ u, axes }: Oriented, letter: string): number {
  return u.shape[axes.indexOf(letter)] ?? 1;
}

/** How a coordinate array runs: along which of its axes, and along which, if any, it changes trajectory. */
export function runOf(
  array: StoredArray,
  letter: "x" | "t",
  oriented: Oriented,
): { along: number; each?: number } | undefined {
  const { shape } = array, extent = extentOf(oriented, letter), trajectories = extentOf(oriented, "n");
  const fits = (axis: number): boolean =>
    shape[axis] === extent || (shape[axis] === extent + 1 && extent > 1);
  if (shape.length === 0) return extent === 1 ? { along: 0 } : undefined;
  if (shape.length === 1 && extent === 1 && shape[0] === trajectories) return { along: 1, each: 0 };
  if (shape.length === 1) return fits(0) ? { along: 0 } : undefined;
  if (shape.length === 2 && trajectories > 1 && shape[0] === trajectories && fits(1)) {
    return { along: 1, each: 0 };
  }
  if (shape.length === 2 && trajectories > 1 && shape[1] === trajectories && fits(0)) {
    return { along: 0, each: 1 };
  }
  // A mesh, which changes along one axis only.
  if (sizeOf(shape) !== sizeOf(oriented.u.shape) || Math.max(...shape) > 2 ** 24) return undefined;
  const changing = shape.flatMap((_, axis) =>
    lineOf(array, axis).some((value, _, line) => value !== line[0]) ? [axis] : []
  );
  const [along] = changing, sameShape = shape.join() === oriented.u.shape.join();
  return changing.length === 1 && fits(along) && (!sameShape || oriented.axes[along] === letter)
    ? { along }
    : undefined;
}

/** What a few lines of u along one axis look like. */
function surveyOf(u: StoredArray, axis: number): { periodic: boolean; roughness: number } {
  if (u.shape[axis] > MAX_POINTS) return { periodic: false, roughness: 0 };
  const lines = [0.07, 0.2, 0.33, 0.45, 0.58, 0.7, 0.83, 0.95]
    .map((share) =>
      lineOf(u, axis, u.shape.map((extent, k) => Math.floor(extent * (share * (2 * k + 1) % 1))))
    );
  let steps = 0, spread = 0;
  for (const line of lines) {
    const mean = line.reduce((a, b) => a + b) / line.length;
    line.forEach((value, i) => {
      steps += i && (value - line[i - 1]) ** 2;
      spread += (value - mean) ** 2;
    });
  }
  // Independent values have a roughness of 2, and join up trivially.
  const points = u.shape[axis], roughness = steps / spread;
  return {
    roughness,
    periodic: points >= 8 && roughness < 1 && (joinsUp(lines, points) || joinsUp(lines, points - 1)),
  };
}

/** Gives u as many axes as `axes` has letters, by dropping axes of length one: first a channel at the end. */
function fitted(u: StoredArray, axes: string): Oriented | undefined {
  const ones = u.shape.flatMap((extent, axis) => extent === 1 ? [axis] : []);
  if (u.shape.at(-1) === 1) ones.unshift(ones.pop()!);
  const dropped = ones.slice(0, Math.max(0, u.shape.length - axes.length));
  const kept = squeeze(u, (_, axis) => !dropped.includes(axis));
  return kept.shape.length === axes.length ? { u: kept, axes } : undefined;
}

/** Decides which axis of u is which: by option, by layout, by the lengths of x and t, and last by the values. */
export function orient(variables: Variables, options: ReadOptions, notify: Notify): Oriented {
  if (options.axes) {
    const chosen = fitted(variables.u, options.axes);
    if (chosen) return chosen;
    throw new InputError(
      `--axes ${options.axes} does not fit ${describe(variables.u)}. Give one letter for each axis.`,
    );
  }
  const known = variables.axes && fitted(variables.u, variables.axes);
  if (known && known.axes === "tx" && !variables.x && !variables.t) {
    const [down, across] = [0, 1].map((axis) => surveyOf(known.u, axis).periodic);
    if (down && !across) {
      notify(
        "Took each row as one frame, though only the columns look periodic. If they are the frames, give --axes xt.",
      );
    }
  }
  if (known) return known;
  const u = squeeze(variables.u), all = ORDERS[u.shape.length];
  if (!all?.length) {
    throw new InputError(
      `${
        describe(variables.u)
      } is not one field in one space dimension: expected axes for trajectory, time and space at most.`,
    );
  }
  const coordinates = (["x", "t"] as const).flatMap((letter) => {
    const array = variables[letter] && squeeze(variables[letter]);
    return array?.shape.length ? [{ letter, array }] : [];
  });
  // An exact fit beats one with an entry too many.
  const score = (axes: string): number =>
    coordinates.reduce((sum, { letter, array }) => {
      const run = runOf(array, letter, { u, axes });
      return sum + (!run ? 0 : array.shape[run.along] === extentOf({ u, axes }, letter) ? 3 : 2);
    }, 0);
  const scores = all.map(score);
  let orders = all.filter((_, i) => scores[i] === Math.max(...scores));
  let reason = "from the lengths of its coordinates";
  if (orders.length === 1 && orders[0] === all[0]) return { u, axes: all[0] };

  if (orders.length > 1) {
    const surveys = u.shape.map((_, axis) => surveyOf(u, axis));
    const spaceKnown = new Set(orders.map((axes) => axes.indexOf("x"))).size === 1;
    const likely = orders.filter((axes) => {
      const [n, t, x] = [..."ntx"].map((letter) => surveys[axes.indexOf(letter)]);
      return (spaceKnown || x.periodic) && (!n || n.roughness > 2 * t.roughness);
    });
    reason = "judging by where the values are smooth and periodic";
    if (likely.length === 1) orders = likely;
    else if (orders[0] === "ntx" && (!likely.length || likely[0] === "ntx")) {
      [orders, reason] = [["ntx"], "the customary order"];
    } else {
      const choices = (likely.length ? likely : orders).map((axes) => `--axes ${axes}`).join(" or ");
      throw new InputError(
        `Cannot tell which axis of ${describe(u)} is space and which is time. Give ${choices}.`,
      );
    }
  }
  notify(
    `Took ${describe(u)} as ${
      [...orders[0]].map((letter) => WORDS[letter]).join(" × ")
    }, ${reason}. --axes overrides this.`,
  );
  return { u, axes: orders[0] };
}
