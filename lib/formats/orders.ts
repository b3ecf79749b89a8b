// The orders that an array's axes could be in, going by its shape, its coordinates and the names of its dimensions.
import { type Coordinate, countAlong, fitCoordinate, type Oriented } from "./coordinates.ts";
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
export const FEW_COMPONENTS = 6;

const WORDS: Record<string, string> = { n: "trajectory", t: "time", c: "component" };

/** Such as "time × space" or "x × y × time". */
export function describeOrder(axes: string): string {
  return [...axes].map((letter) => WORDS[letter] ?? (axes.includes("y") ? letter : "space")).join(" × ");
}

/** Every string of `length` different letters from these. */
export function listPermutations(letters: string, length: number): string[] {
  if (length === 0) return [""];
  return [...letters].flatMap((letter) =>
    listPermutations(letters.replace(letter, ""), length - 1).map((rest) => letter + rest)
  );
}

/** 0 if a coordinate does not fit. A mesh laid out as u beats an exact fit, which beats an entry too many. */
export function scoreFit(array: StoredArray | undefined, letter: Coordinate, oriented: Oriented): number {
  const fit = array?.shape.length && oriented.axes.includes(letter) && fitCoordinate(array, letter, oriented);
  if (!fit) return 0;
  if (fit.aligned) return 4;
  return array.shape[fit.along] === countAlong(oriented, letter) ? 3 : 2;
}

/**
 * Whether an order is worth considering unasked. `stated` has the letters that the file names or has coordinates
 * for. Of the others, y must lie next to x, n at an end, and c must be short and not first.
 */
function isPlausible(oriented: Oriented, stated: string, channels: readonly number[]): boolean {
  const { axes } = oriented;
  const isGuessed = (letter: string): boolean => axes.includes(letter) && !stated.includes(letter);
  if (!axes.includes("t") && axes !== "x" && !(stated.includes("y") && !isGuessed("n") && !isGuessed("c"))) {
    return false;
  }
  if (axes.includes("y") && countAlong(oriented, "y") < MIN_POINTS) return false;
  if (isGuessed("y") && !/xy|yx/.test(axes)) return false;
  if (isGuessed("n") && axes.length > 3 && !/^n|n$/.test(axes)) return false;
  if (!isGuessed("c")) return true;
  const components = countAlong(oriented, "c");
  return axes[0] !== "c" &&
    (channels.includes(components) || (axes.length > 3 && components <= FEW_COMPONENTS));
}

/** The orders of a squeezed u that its coordinates fit best, the more usual first. `channels` are likely counts of c. */
export function listLikelyOrders(
  u: StoredArray,
  variables: Variables,
  channels: readonly number[],
): string[] {
  const labelled = labelledLetters(u);
  const [x, y, t] = [variables.x, variables.y, variables.t].map((array) => array && squeeze(array));
  const scored = listPermutations("ntxyc", u.shape.length)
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
