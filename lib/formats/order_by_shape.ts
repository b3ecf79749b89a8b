// The order of the axes of steady data and of data in three dimensions. Their values are not judged: coordinates,
// the names of dimensions and custom decide.
import { AXIS_NAMES } from "../grids/axis.ts";
import { countAlong, type Oriented } from "./coordinates.ts";
import { FEW_COMPONENTS, listPermutations, scoreFit } from "./orders.ts";
import { labelledLetters } from "./names.ts";
import { squeeze, type StoredArray } from "./stored_array.ts";
import type { Variables } from "./variables.ts";

/** The most usual first, with s for the axes of space. */
const CUSTOMARY = [
  "s",
  "ts",
  "nts",
  "tsc",
  "tcs",
  "ntsc",
  "ntcs",
  "nst",
  "st",
  "stn",
  "nstc",
  "stc",
  "ns",
  "sc",
  "cs",
  "nsc",
  "ncs",
  "sn",
];

/** Whether coordinates, names or a cube of points show a third direction, which must not pass for components. */
export function hasThirdAxis(u: StoredArray, { x, y, z }: Variables): boolean {
  const left = [...u.shape];
  const takesAnAxis = (coordinate?: StoredArray): boolean => {
    const axis = left.indexOf((coordinate && squeeze(coordinate).shape.at(-1)) ?? 0);
    return axis >= 0 && left.splice(axis, 1).length > 0;
  };
  const meshed = z !== undefined && squeeze(z).shape.length > 2 && z.shape.join() === x?.shape.join();
  const lastThree = u.shape.slice(-3);
  const isCube = !y && u.shape.length >= 5 &&
    lastThree.every((extent) => extent === lastThree[0] && extent > FEW_COMPONENTS);
  return meshed || [x, y, z].every(takesAnAxis) || labelledLetters(u).includes("z") || isCube;
}

/** What is known of an array's axes beforehand. */
export interface KnownAxes {
  readonly dimensions: number;
  readonly steady: boolean;
  /** How many components it may hold, if that is known. */
  readonly channels: readonly number[];
}

/** The likeliest order of a squeezed array, if any fits. */
export function chooseOrder(
  u: StoredArray,
  variables: Variables,
  { dimensions, steady, channels }: KnownAxes,
): string | undefined {
  const space = AXIS_NAMES.slice(0, dimensions);
  const labelled = labelledLetters(u);
  const orders = CUSTOMARY.filter((order) => order === "s" || order.includes("t") !== steady)
    .flatMap((order) =>
      listPermutations(space.join(""), dimensions).map((letters) => order.replace("s", letters))
    )
    .filter((axes) =>
      axes.length === u.shape.length && labelled.every((letter, axis) => !letter || axes[axis] === letter)
    );
  const isPossible = (oriented: Oriented): boolean => {
    const components = countAlong(oriented, "c");
    return components <= FEW_COMPONENTS || channels.includes(components) || labelled.includes("c");
  };
  /** What speaks for an order, the weightiest first. */
  const merits = (oriented: Oriented): number[] => {
    const points = space.map((letter) => countAlong(oriented, letter));
    const fits = [...space, "t" as const].map((letter) =>
      scoreFit(variables[letter] && squeeze(variables[letter]), letter, oriented)
    );
    return [
      fits.reduce((sum, fit) => sum + fit),
      Number(channels.includes(countAlong(oriented, "c"))),
      Number(points.every((count) => count > FEW_COMPONENTS)),
      Number(points.every((count) => count === points[0])),
    ];
  };
  const ranked = orders.map((axes) => ({ u, axes })).filter(isPossible).map((oriented) => ({
    ...oriented,
    merits: merits(oriented),
  }));
  return ranked.sort((a, b) => b.merits.map((merit, i) => merit - a.merits[i]).find(Boolean) ?? 0)[0]?.axes;
}
