// The names and the order that an equation needs its components to have.
import { compareNames } from "../equations/expression.ts";
import { parseEquation } from "../equations/parse.ts";
import { listRealFields } from "../equations/system.ts";
import { fieldOf, type Header, selectComponents, type Trajectory } from "../grids/trajectory.ts";
import { mean, standardDeviation } from "../numerics/statistics.ts";
import { InputError } from "../support/errors.ts";
import { findUnknowns, type Variable } from "./written_terms.ts";

function listComponents({ label, fields, hasRate }: Variable, name = label): string[] {
  return listRealFields({ name, complex: fields.length === 2, order: hasRate ? 2 : 1 });
}

/** Whether the parser reads a name as one unknown of that name, where the names `beside` it are unknowns too. */
export function canNameUnknown(name: string, beside: readonly string[] = []): boolean {
  if (!/^\p{L}[\p{L}\d]*$/u.test(name) || beside.includes(name)) return false;
  const names = [name, ...beside];
  try {
    const text = names.map((own) => `${own}_t = ${own}*${name}_x + ${name}_yy`).join("; ");
    return parseEquation(text).system.components.toSorted().join() === names.toSorted().join();
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** What an equation can call each component that it cannot call by its own name: "wind speed" becomes windSpeed. */
export function chooseNewNames(components: readonly string[]): Map<string, string> {
  const unknowns = findUnknowns(components, 1).variables.toSorted((a, b) => compareNames(a.label, b.label));
  const renamed = new Map<string, string>();
  const taken: string[] = [];
  for (const unknown of unknowns) {
    const { label } = unknown;
    const inOneWord = label.replace(/[^\p{L}\d]+(.?)/gu, (_, next) => next.toUpperCase());
    const others = unknowns.filter((other) => other !== unknown).map((other) => other.label);
    const numbered = [...unknowns, ...unknowns].map((_, i) => `u${i + 1}`);
    const name = [label, inOneWord, ...numbered].find((one) =>
      !others.includes(one) && canNameUnknown(one, taken)
    )!;
    taken.push(name);
    if (name === label) continue;
    listComponents(unknown).forEach((old, i) => renamed.set(old, listComponents(unknown, name)[i]));
  }
  return renamed;
}

/** A header or a trajectory with some of its components renamed. */
export function renameComponents<T extends Header>(header: T, names: ReadonlyMap<string, string>): T {
  const rename = (name: string): string => names.get(name) ?? name;
  const axes = header.axes.map((axis) => {
    if (!axis.walls) return axis;
    const kinds = Object.entries(axis.walls.kinds).map(([name, kind]) => [rename(name), kind]);
    return { ...axis, walls: { ...axis.walls, kinds: Object.fromEntries(kinds) } };
  });
  return { ...header, axes, components: header.components.map(rename) };
}

/** Components with their unknowns sorted, and the parts of each unknown in the usual order. */
function sortComponents(
  components: readonly string[],
  compare: (a: Variable, b: Variable) => number,
): readonly string[] {
  const sorted = findUnknowns(components, 1).variables.toSorted(compare).flatMap((one) =>
    listComponents(one)
  );
  return sorted.toSorted().join() === components.toSorted().join() ? sorted : components;
}

/** Components in the order of an equation's, whose unknowns are alphabetical. */
export function sortAsInEquation(components: readonly string[]): readonly string[] {
  return sortComponents(components, (a, b) => compareNames(a.label, b.label));
}

function reorder(trajectory: Trajectory, components: readonly string[]): Trajectory {
  const isSame = components.join() === trajectory.components.join();
  return isSame ? trajectory : selectComponents(trajectory, ...components);
}

/** A trajectory with its components in the order of an equation's. */
export function inEquationOrder(trajectory: Trajectory): Trajectory {
  return reorder(trajectory, sortAsInEquation(trajectory.components));
}

/**
 * Trajectories with their smoothest unknown first. The order decides which draws of simulated noise a field gets,
 * so it must follow from the values alone, and not from names, units or offsets.
 */
export function inOrderOfSmoothness(trajectories: readonly Trajectory[]): Trajectory[] {
  const [first] = trajectories;
  const measureRoughness = (unknown: Variable): number => {
    const field = fieldOf(first, first.frames >> 1, first.components.indexOf(listComponents(unknown)[0]));
    const steps = field.subarray(1).map((value, i) => Math.abs(value - field[i]));
    return mean(steps) / standardDeviation(field) || 0;
  };
  const order = sortComponents(first.components, (a, b) => measureRoughness(a) - measureRoughness(b));
  return trajectories.map((one) => reorder(one, order));
}
