// What a file that names its dimensions says of its arrays: which are fields, and how those lie on the grid.
import { AXIS_NAMES } from "../grids/axis.ts";
import { splitComponents, transpose } from "./array_views.ts";
import type { FormatOptions } from "./format_options.ts";
import { leafOf } from "./names.ts";
import { type ArraysByPath, listScales, resolveList, withStatedAxes } from "./stated_axes.ts";
import { type Container, readLine, type StoredArray } from "./stored_array.ts";

/** The attributes by which CF points to arrays that only describe another. */
const REFERENCES = ["coordinates", "bounds", "climatology", "cell_measures", "ancillary_variables"] as const;

function isFlag({ attributes }: StoredArray): boolean {
  return Boolean(attributes?.flag_values ?? attributes?.flag_masks) || attributes?.dtype === "bool";
}

/** The coordinates, bounds and flags of a file. */
function findAuxiliaries(arrays: ArraysByPath): Set<StoredArray> {
  return new Set([...arrays.values()].flatMap((array) => [
    ...isFlag(array) ? [array] : [],
    ...array.shape.flatMap((_, axis) => listScales(array, axis, arrays)),
    ...REFERENCES.flatMap((name) => resolveList(array.attributes?.[name], array, arrays))
      .filter((other) => other !== array),
  ]));
}

/** Whether the first coordinate lies halfway between its bounds. */
function isCellCentred(array: StoredArray, arrays: ArraysByPath): boolean {
  const [bounds] = resolveList(array.attributes?.bounds, array, arrays);
  if (array.shape.length !== 1 || bounds?.shape.join() !== `${array.shape[0]},2`) return false;
  const [lower, upper] = readLine(bounds, 1);
  return Math.abs(readLine(array, 0)[0] - (lower + upper) / 2) < 0.01 * Math.abs(upper - lower);
}

/** The array with its dimensions in the order of the first of `models` that has them all. Shapes cannot show a swap. */
function alignDimensions(array: StoredArray, models: readonly StoredArray[]): StoredArray {
  const { labels = [] } = array;
  if (labels.length < 2 || !labels.every(Boolean) || new Set(labels).size < labels.length) return array;
  const model = models.find((other) => labels.every((label) => other.labels!.includes(label)))!;
  const place = (axis: number): number => model.labels!.indexOf(labels[axis]);
  const order = [...labels.keys()].sort((a, b) => place(a) - place(b));
  return order.every((axis, i) => axis === i) ? array : transpose(array, order);
}

/** Dedalus puts the components of a vector or tensor after time, on dimensions without a name. */
function splitDedalusTensor(array: StoredArray): StoredArray[] {
  const { labels = [], shape, coordinates } = array;
  const rank = labels.findIndex((label, axis) => axis > 0 && label) - 1;
  const isTensor = coordinates?.t?.endsWith("/sim_time") && (rank === 1 || rank === 2);
  if (!isTensor || shape[1] > AXIS_NAMES.length) return [array];
  const axes = [...shape.keys()];
  const componentsLast = transpose(array, [0, ...axes.slice(rank + 1), ...axes.slice(1, rank + 1)]);
  return splitComponents(componentsLast, rank).map((component) => ({
    ...component,
    labels: labels.toSpliced(1, rank),
    componentOf: component.componentOf && { ...component.componentOf, axis: 1 },
  }));
}

/** The container with all that the CF conventions and HDF5's dimension scales say of its arrays. */
export function withConventions(container: Container, options: FormatOptions): Container {
  if (container.fields) return container;
  const byPath = new Map(container.arrays.map((array) => [array.name, array]));
  const auxiliaries = findAuxiliaries(byPath);
  const models = container.arrays.filter(({ labels }) => labels).sort((a, b) =>
    b.shape.length - a.shape.length
  );
  const listed = options.variable?.split(",").map((name) => name.trim()) ?? [];
  const isListed = (array: StoredArray): boolean =>
    listed.includes(array.name) || listed.includes(leafOf(array));
  const arrays = container.arrays.flatMap((array) => {
    const aligned = alignDimensions(array, models);
    if (auxiliaries.has(array) && !isListed(array)) {
      return { ...aligned, auxiliary: true, cellCentred: isCellCentred(array, byPath) };
    }
    return splitDedalusTensor(withStatedAxes(aligned, byPath, options));
  });
  return { ...container, arrays };
}
