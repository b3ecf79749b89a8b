// The shifts, mirrors and turns that data shows when there is no equation to derive them from.
import { AXIS_NAMES } from "../grids/axis.ts";
import type { Layout } from "../grids/trajectory.ts";
import { buildMatrix, product, unitMatrix } from "../numerics/matrix.ts";
import { InputError } from "../support/errors.ts";
import { discreteSymmetry } from "../symmetries/discrete.ts";
import { selectKeepingWalls } from "../symmetries/keep_walls.ts";
import type { SymmetrySelection } from "../symmetries/select.ts";
import type { PointSymmetry, Symmetry } from "../symmetries/symmetry.ts";
import type { Evidence } from "./evidence.ts";
import { type Choice, chooseSymmetries, EVERY_SHIFT } from "./selection.ts";
import { findGeometricObstacle, findObstacle, judgeWithoutEquation } from "./strength.ts";

/** Every sign is tried for up to this many fields that are no part of a vector or tensor. */
const MOST_SIGNS = 3;

/** A field as a component of something: of rank 0, or with an axis for each index. */
interface Component {
  readonly stem: string;
  readonly indices: readonly number[];
}

/** Reads names such as velocity_x, Vy, D_xy, or u, v and w. A name counts only if all its fellow components are there. */
function readComponents(names: readonly string[], dimensions: number): Component[] {
  const read = names.map((name): Component => {
    if (/^[uvw]$/.test(name) && dimensions > 1) return { stem: "uvw", indices: ["uvw".indexOf(name)] };
    const [, stem, suffix] = name.match(/^(.+?)_([xyz]{1,2})$/) ?? name.match(/^(.+)([xyz])$/) ??
      [name, name, ""];
    return { stem, indices: [...suffix].map((letter) => AXIS_NAMES.indexOf(letter as "x")) };
  });
  return read.map((own, place) => {
    const fellows = read.filter(({ stem, indices }) =>
      stem === own.stem && indices.length === own.indices.length && indices.every((axis) => axis < dimensions)
    );
    const isWhole = fellows.includes(own) && fellows.length === dimensions ** own.indices.length;
    return isWhole ? own : { stem: names[place], indices: [] };
  });
}

/** The signed permutations of the axes, those that change least first. */
function listMotions(dimensions: number): number[][] {
  const swap = (a: number): number[] =>
    buildMatrix(
      dimensions,
      (row, column) => Number(column === (row === a ? a + 1 : row === a + 1 ? a : row)),
    );
  const axes = [...new Array(dimensions).keys()];
  const generators = [
    ...axes.map((axis) => unitMatrix(dimensions).with(axis * (dimensions + 1), -1)),
    ...axes.slice(1).map((axis) => swap(axis - 1)),
  ];
  return closeGroup(generators, dimensions).slice(1);
}

/** All products of some matrices, starting with the identity. Adding 0 turns −0 into 0. */
function closeGroup(generators: readonly number[][], dimensions: number): number[][] {
  const group = new Map([[unitMatrix(dimensions).join(), unitMatrix(dimensions)]]);
  for (const element of group.values()) {
    for (const generator of generators) {
      const next = product(generator, element).map((entry) => entry + 0);
      if (!group.has(next.join())) group.set(next.join(), next);
    }
  }
  return [...group.values()];
}

/** Such as "flip-x" or "to-y-minus-x", with where it sends the axes in words. */
function nameMotion(space: readonly number[], dimensions: number): { name: string; label: string } {
  const axes = AXIS_NAMES.slice(0, dimensions);
  const images = axes.map((_, row) => {
    const column = space.slice(row * dimensions).findIndex((entry) => entry !== 0);
    return `${space[row * dimensions + column] < 0 ? "-" : ""}${axes[column]}`;
  });
  const keepsAxes = images.every((image, axis) => image.endsWith(axes[axis]));
  const name = keepsAxes
    ? `flip-${axes.filter((axis) => images.includes(`-${axis}`)).join("")}`
    : `to-${images.map((image) => image.replace("-", "minus-")).join("-")}`;
  return { name, label: `(${axes.join(", ")}) to (${images.join(", ")})` };
}

/**
 * The ways in which a motion may act on the fields. Vectors and tensors turn with it. A lone field may be a scalar,
 * or change sign, as a vorticity or a velocity on a line does.
 */
function listActions(space: readonly number[], { axes, components, given = [] }: Layout): PointSymmetry[] {
  const names = [...components, ...given.map(({ name }) => name)];
  const fields = readComponents(names, axes.length);
  const lone = components.filter((_, place) => fields[place].indices.length === 0);
  const signed = lone.length <= MOST_SIGNS ? lone : [];
  const { name, label } = nameMotion(space, axes.length);
  return Array.from({ length: 2 ** signed.length }, (_, bits) => {
    const negated = signed.filter((_, place) => bits >> place & 1);
    const matrix = buildMatrix(names.length, (row, column) => {
      const [to, from] = [fields[row], fields[column]];
      if (to.stem !== from.stem || to.indices.length !== from.indices.length) return 0;
      return to.indices.reduce(
        (entry, axis, index) => entry * space[axis * axes.length + from.indices[index]],
        negated.includes(names[row]) ? -1 : 1,
      ) + 0;
    });
    const frame = { shift: axes.map(() => 0), matrix, offset: names.map(() => 0) };
    const map = { timeScale: 1, timeShift: 0, space, carriers: [], components: names, at: () => frame };
    return discreteSymmetry(
      name,
      negated.length > 0 ? `${label}, negating ${negated.join(", ")}` : label,
      map,
    );
  });
}

/** The symmetries that data shows without an equation, and why each of the others is left out. */
export interface DataSymmetries {
  readonly choice: Choice;
  readonly leftOut: { name: string; label: string; reason: string }[];
}

/** Tests each shift, mirror and turn against the data. Of those that pass, it keeps enough to generate them all. */
export function findDataSymmetries(evidence: Evidence, selection: SymmetrySelection): DataSymmetries {
  const { layout } = evidence.data;
  if (![...EVERY_SHIFT, "none"].includes(selection as string)) {
    throw new InputError(
      "Without an equation, symmetries must be full, shifts or none. Give the equation to choose by name.",
    );
  }
  const kept: Symmetry[] = [];
  const leftOut: DataSymmetries["leftOut"] = [];
  const findReason = (symmetry: PointSymmetry): string | undefined =>
    findObstacle(symmetry, evidence.data) ?? findGeometricObstacle(symmetry, evidence) ??
      judgeWithoutEquation(symmetry, evidence);
  for (const shift of chooseSymmetries(undefined, selection, layout).symmetries as PointSymmetry[]) {
    if (shift.shiftsTime && layout.steady) continue;
    const reason = shift.shiftsTime ? undefined : findReason(shift);
    if (reason) leftOut.push({ name: shift.name, label: shift.label, reason });
    else kept.push(shift);
  }
  const dimensions = layout.axes.length;
  const passed: number[][] = [];
  const motions = selection === "full" ? listMotions(dimensions) : [];
  for (const [place, space] of motions.entries()) {
    if (closeGroup(passed, dimensions).some((element) => element.join() === space.join())) continue;
    // The first motions are the plain mirrors and swaps. In 3D the others are too many to try, or to list.
    if (dimensions > 2 && place >= 2 * dimensions - 1) break;
    const candidates = selectKeepingWalls(listActions(space, layout), layout) as PointSymmetry[];
    const reasons = candidates.map(findReason);
    const passing = candidates.filter((_, candidate) => !reasons[candidate]);
    if (passing.length > 0) {
      passed.push(space);
      kept.push(passing[0]);
    } else {
      const reason = reasons[0] ?? "it does not keep the walls";
      leftOut.push({ ...nameMotion(space, dimensions), reason });
    }
  }
  const generated = closeGroup(passed, dimensions).map((space) => nameMotion(space, dimensions).name);
  return {
    // They count as named, since they have been judged already.
    choice: { symmetries: kept, named: new Set(kept.map(({ name }) => name)), given: new Set(), full: false },
    leftOut: leftOut.filter(({ name }) => !generated.includes(name)),
  };
}
