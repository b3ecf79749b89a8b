// What discrete symmetries are called, and how they are written.
import { printSum } from "../equations/print.ts";
import { type Graph, isGiven, listComponents, TIME } from "./graph.ts";
import {
  componentMatrix,
  fieldOffsets,
  findSwappedAxes,
  offsetOf,
  type SignedMap,
  spaceMatrix,
  wholeShift,
} from "./signed_map.ts";
import { complexSum, linearImage, listed, listStems, type Product } from "./stems.ts";
import { Rational } from "../numerics/rational.ts";

/** The labels of one real field on a line, by the variables whose sign changes; "u" stands for the field. */
const LABELS: Readonly<Record<string, string>> = {
  x: "reflection",
  u: "sign change of u",
  xu: "odd reflection",
  t: "time reversal",
  xt: "reflection with time reversal",
  tu: "time reversal with sign change of u",
  xtu: "odd reflection with time reversal",
};

/** Names and labels of what swaps the axes, by the signs of x and y. */
const SWAPS: Readonly<Record<string, readonly [string, string]>> = {
  "1,1": ["mirror-diagonal", "reflection in the diagonal"],
  "-1,-1": ["mirror-antidiagonal", "reflection in the other diagonal"],
  "1,-1": ["turn-left", "quarter turn to the left"],
  "-1,1": ["turn-right", "quarter turn to the right"],
};

const MOST_PARTS_OF_PI = 360;

/** Such as "π/2" or "3*π/4", or else six digits. */
export function printDistance(distance: number): string {
  for (let parts = 1; parts <= MOST_PARTS_OF_PI; parts++) {
    const count = distance * parts / Math.PI;
    const whole = Math.round(count);
    if (whole === 0 || Math.abs(count - whole) > 1e-9) continue;
    return `${whole === 1 ? "" : `${whole}*`}π${parts === 1 ? "" : `/${parts}`}`;
  }
  return `${+distance.toPrecision(6)}`;
}

function evolving(graph: Graph): number[] {
  return listComponents(graph).map(({ variable }) => variable);
}

/** The name and the label of a map that swaps axes. */
function describeSwap(graph: Graph, map: SignedMap): readonly [string, string] {
  const { axes, names } = graph;
  if (axes.length === 2) return SWAPS[map.signs.slice(1, 3).join()];
  const swapped = findSwappedAxes(graph, map);
  const flipped = axes.filter((axis) => map.signs[axis] < 0).map((axis) => names[axis]);
  const cycle = swapped.length === 2 ? swapped : [1, map.targets[1], map.targets[map.targets[1]]];
  const order = cycle.map((axis) => names[axis]);
  if (swapped.length === 2 && flipped.length === 0) {
    return [`mirror-${order.join("")}`, `reflection that exchanges ${listed(order)}`];
  }
  if (swapped.length === 2 && flipped.length === 1 && order.includes(flipped[0])) {
    const about = names[axes.find((axis) => !swapped.includes(axis))!];
    const [from, to] = flipped[0] === order[1] ? order : order.toReversed();
    return [`turn-${from}${to}`, `quarter turn around ${about}, from ${from} to ${to}`];
  }
  const exchange = swapped.length === 2 ? `exchange of ${listed(order)}` : `cycle of ${listed(order)}`;
  return [
    [swapped.length === 2 ? "mirror" : "cycle", order.join(""), ...joined("flip", flipped)].join("-"),
    flipped.length === 0 ? exchange : `${exchange} after a reflection of ${listed(flipped)}`,
  ];
}

function joined(verb: string, names: readonly string[]): string[] {
  return names.length === 0 ? [] : [verb, names.join(names.every(({ length }) => length === 1) ? "" : "-")];
}

/** Such as "flip-xu", "swap-uv" or "turn-left". Auxiliaries follow the components, and are not named. */
export function nameMap(graph: Graph, map: SignedMap): string {
  const { targets, signs } = map;
  if (findSwappedAxes(graph, map).length > 0) {
    return describeSwap(graph, map)[0] + (signs[TIME] < 0 ? "-flip-t" : "");
  }
  const flipped = [...graph.axes, TIME, ...evolving(graph)].filter((variable) => signs[variable] < 0);
  const moved = evolving(graph).filter((variable) => targets[variable] !== variable);
  const named = (variables: number[]): string[] => variables.map((variable) => graph.names[variable]);
  return [...joined("flip", named(flipped)), ...joined("swap", named(moved))].join("-");
}

function labelInSpace(graph: Graph, map: SignedMap): string[] {
  const { axes, names } = graph;
  if (findSwappedAxes(graph, map).length > 0) return [describeSwap(graph, map)[1]];
  const flipped = axes.filter((axis) => map.signs[axis] < 0);
  const kept = axes.filter((axis) => map.signs[axis] > 0);
  if (flipped.length === 3) return ["reflection through the origin"];
  if (flipped.length === 2) return [["half turn", ...kept.map((axis) => names[axis])].join(" around ")];
  return flipped.map((axis) => axes.length === 1 ? "reflection" : `reflection of ${names[axis]}`);
}

function labelOfFields(graph: Graph, { targets, signs }: SignedMap): string[] {
  const changed = listComponents(graph).filter(({ variable }) =>
    signs[variable] < 0 || targets[variable] !== variable
  );
  const named = changed.map(({ variable }) => graph.names[variable]).join(", ");
  if (changed.length === 0) return [];
  if (changed.some(({ variable }) => targets[variable] !== variable)) return [`exchange of ${named}`];
  const conjugates = changed.every(({ variable, partner = Infinity }) =>
    partner < variable && signs[partner] > 0
  );
  return [conjugates ? "conjugation" : `sign change of ${named}`];
}

function unshiftedLabel(graph: Graph, map: SignedMap): string {
  const [field, ...others] = evolving(graph);
  if (graph.axes.length === 1 && others.length === 0) {
    const flipped = [1, TIME, field].map((variable, i) => map.signs[variable] < 0 ? "xtu"[i] : "").join("");
    return LABELS[flipped].replace(/\bu$/, graph.names[field]);
  }
  const ofPoints = [...labelInSpace(graph, map), ...map.signs[TIME] < 0 ? ["time reversal"] : []];
  const ofFields = labelOfFields(graph, map);
  // The image shows how the components follow a turn or a mirror.
  const told = ofPoints.length === 0 || ofFields[0] === "conjugation" ? ofFields : [];
  const [first, ...further] = [...ofPoints, ...told];
  return further.length === 0 ? first : `${first} with ${further.join(" and ")}`;
}

/** The centres other than zero about which a map reflects, and the given fields whose sign it changes. */
function listRemarks(graph: Graph, map: SignedMap): string[] {
  const flipped = [...graph.names.keys()].filter((at) => map.targets[at] === at && map.signs[at] < 0);
  const centres = flipped.filter((variable) => offsetOf(map, variable).sign !== 0).map((variable) =>
    `${graph.names[variable]} = ${printSum([[offsetOf(map, variable).over(Rational.of(2)), []]], "text")}`
  );
  const given = flipped.filter((variable) => isGiven(graph, variable)).map((variable) =>
    graph.names[variable]
  );
  return [
    ...centres.length > 0 ? [`about ${listed(centres)}`] : [],
    ...given.length > 0 ? [`changing the sign of ${listed(given)}`] : [],
  ];
}

/** What a map followed by a shift does, in words. */
export function describeMap(graph: Graph, map: SignedMap, shift: readonly number[]): string {
  const shifted = shift.some((distance) => distance !== 0) ? ["with a shift"] : [];
  return [unshiftedLabel(graph, map), ...listRemarks(graph, map), ...shifted].join(", ");
}

/** Where a map followed by a shift sends a point, such as "(-x, y + π/4, t, -w)". */
export function printImage(graph: Graph, map: SignedMap, shift: readonly number[]): string {
  const { axes, names } = graph;
  const space = spaceMatrix(graph, map);
  const coordinates = wholeShift(graph, map, shift).map((distance, row) => {
    const column = axes.findIndex((_, column) => space[row * axes.length + column] !== 0);
    const turned = `${space[row * axes.length + column] < 0 ? "-" : ""}${names[axes[column]]}`;
    return distance === 0
      ? turned
      : `${turned} ${distance < 0 ? "-" : "+"} ${printDistance(Math.abs(distance))}`;
  });
  const matrix = componentMatrix(graph, map).map((entry) => Rational.of(entry));
  const offsets = fieldOffsets(graph, map);
  const values = listStems(graph).map((stem) => {
    const added = complexSum(
      stem.parts.map((part): Product[] => offsets[part].sign ? [[offsets[part], []]] : []),
    );
    return printSum([...linearImage(graph, stem, matrix, "text"), ...added], "text");
  });
  const time = graph.system.steady ? [] : [map.signs[TIME] < 0 ? "-t" : "t"];
  return `(${[...coordinates, ...time, ...values].join(", ")})`;
}
