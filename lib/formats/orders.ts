// The orders that an array's axes could be in, going by its shape, its coordinates and the names of its dimensions.
import { type Coordinate, extentOf, fitCoordinate, type Oriented } from "./coordinates.ts";
import { MIN_POINTS } from "./limits.ts";
import { labelledLetters } from "./names.ts";
import { squeeze, type StoredArray } from "./stored_array.ts";
import type { Variables } from "./variables.ts";

/** The orders that are taken where nothing speaks against them. */
export const CUSTOMARY = [
  "ntx",
  "txy",
  "txc",
  "tcx",
  "ntxy",
  "ntxc",
  "ntcx",
  "txyc",
  "tcxy",
  "ntxyc",
  "ntcxy",
];
const BY_PREFERENCE = ["tx", ...CUSTOMARY, "nxt", "txn", "xtn", "xyt", "nxyt", "xytn", "nxytc"];
/** An axis that nothing names can be components if it is this short, and y if it is longer. */
export const FEW = 6;

const WORDS: Record<string, string> = { n: "trajectory", t: "time", c: "component" };

/** Such as "time × space" or "x × y × time". */
export function inWords(axes: string): string {
  return [...axes].map((letter) => WORDS[letter] ?? (axes.includes("y") ? letter : "space")).join(" × ");
}

export function arrangements(letters: string, length: number): string[] {
  if (length === 0) return [""];
  return [...letters].flatMap((letter) =>
    arrangements(letters.replace(letter, ""), length - 1).map((rest) => letter + rest)
  );
}

/** 0 if a coordinate does not fit. A mesh laid out as u beats an exact fit, which beats an entry too many. */
export function scoreFit(array: StoredArray | undefined, letter: Coordinate, oriented: Oriented): number {
  const fit = array?.shape.length && oriented.axes.includes(letter) && fitCoordinate(array, letter, oriented);
  if (!fit) return 0;
  if (fit.aligned) return 4;
  return array.shape[fit.along] === extentOf(oriented, letter) ? 3 : 2;
}

/** Whether the order is one to consider without being told, given the letters that the file vouches for. */
function isPlausible(oriented: Oriented, vouched: string, channels: readonly number[]): boolean {
  const { axes } = oriented;
  const unvouched = (letter: string): boolean => axes.includes(letter) && !vouched.includes(letter);
  if (!axes.includes("t") && axes !== "x" && !(vouched.includes("y") && !unvouched("n") && !unvouched("c"))) {
    return false;
  }
  if (axes.includes("y") && extentOf(oriented, "y") < MIN_POINTS) return false;
  if (unvouched("y") && !/xy|yx/.test(axes)) return false;
  if (unvouched("n") && axes.length > 3 && !/^n|n$/.test(axes)) return false;
  if (!unvouched("c")) return true;
  const components = extentOf(oriented, "c");
  return axes[0] !== "c" && (channels.includes(components) || (axes.length > 3 && components <= FEW));
}

/** The orders of a squeezed u that its coordinates fit best, the more usual first. `channels` are likely counts of c. */
export function listLikelyOrders(
  u: StoredArray,
  variables: Variables,
  channels: readonly number[],
): string[] {
  const labelled = labelledLetters(u);
  const [x, y, t] = [variables.x, variables.y, variables.t].map((array) => array && squeeze(array));
  const scored = arrangements("ntxyc", u.shape.length)
    .filter((axes) =>
      axes.includes("x") && labelled.every((letter, axis) => !letter || axes[axis] === letter)
    )
    .flatMap((axes) => {
      const oriented = { u, axes };
      const yFit = scoreFit(y, "y", oriented);
      if (!isPlausible(oriented, labelled.join("") + (yFit ? "y" : ""), channels)) return [];
      // Times that fit outweigh a y that fits the same axis.
      return [{ axes, score: scoreFit(x, "x", oriented) + yFit + 1.1 * scoreFit(t, "t", oriented) }];
    });
  const best = Math.max(...scored.map(({ score }) => score));
  const place = (axes: string): number => {
    const index = BY_PREFERENCE.indexOf(axes.replace("yx", "xy"));
    return index < 0 ? BY_PREFERENCE.length : index;
  };
  return scored.filter(({ score }) => score > best - 1e-9).map(({ axes }) => axes)
    .sort((a, b) => place(a) - place(b));
}
