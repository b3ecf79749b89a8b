// The discrete symmetries of a system that are worth a name.
import type { Layout } from "../grids/trajectory.ts";
import { InputError } from "../support/errors.ts";
import type { BasisField } from "./basis.ts";
import { describeMap, nameMap, printDistance, printImage } from "./discrete_text.ts";
import type { FiniteGroup } from "./finite_group.ts";
import { AXIS_NAMES } from "../grids/axis.ts";
import { sideOf } from "../numerics/matrix.ts";
import { keepsExplicit } from "./invariance.ts";
import { listed } from "./stems.ts";
import { findPlace, type Graph, listComponents, TIME } from "./graph.ts";
import { findUnequalAxes, stepsAround } from "./periods.ts";
import { identityMap } from "./point_map.ts";
import { diffuses } from "./reversal.ts";
import {
  actionKey,
  chained,
  findSwappedAxes,
  generateGroup,
  type SignedMap,
  toPointMap,
  unmoved,
} from "./signed_map.ts";
import type { PointMap, PointSymmetry } from "./symmetry.ts";
import { findPeriods } from "./wave_shifts.ts";

/** A discrete symmetry: signs change, axes or components change places, or a forcing moves by its period. */
export interface SignChange {
  /** What selects it, such as "flip-xu" for the variables whose sign changes, "turn-left" or "shift-y". */
  readonly name: string;
  /** What it does in words. */
  readonly label: string;
  /** Where it sends (x, t, u), such as "(-x, t, -u)". */
  readonly image: string;
  /** The symmetry, unless it is left out. */
  readonly group?: PointSymmetry;
  /** Why it cannot augment data, if it cannot. */
  readonly leftOut?: string;
}

/** A group of up to this many elements is listed whole. */
const SMALL_GROUP = 8;
/** Past this order, the group of changes among the components is too large to go through. */
const LARGE_GROUP = 2 ** 14;
const BACKWARD = "it turns diffusion into backward diffusion, which is ill-posed";

/** A symmetry whose parameter is 0 for the identity and 1 for `map`, each drawn half of the time where both fit. */
export function discreteSymmetry(name: string, label: string, map: PointMap): PointSymmetry {
  const symmetry: PointSymmetry = {
    kind: "discrete",
    name,
    label,
    at(epsilon) {
      if (epsilon === 0 || epsilon === 1) return epsilon === 1 ? map : identityMap;
      throw new InputError(`${name} is discrete: its parameter must be 0 or 1, but is ${epsilon}.`);
    },
    sample: (random) => random.integer(2),
  };
  const side = sideOf(map.space);
  if (map.space.every((entry, at) => entry === 0 || at % (side + 1) === 0)) return symmetry;
  const obstacle = (layout: Layout): string | undefined => {
    const unequal = findUnequalAxes(map.space, layout).map((axis) => AXIS_NAMES[axis]);
    return unequal.length > 0 ? `it swaps ${listed(unequal)}, and the grid is not square` : undefined;
  };
  return { ...symmetry, obstacle, sample: (random, layout) => obstacle(layout) ? 0 : random.integer(2) };
}

/** The signed permutation that a rotation is at some parameter, if it is one that keeps complex unknowns whole. */
function permutationAt(graph: Graph, group: PointSymmetry, epsilon: number): SignedMap | undefined {
  const { matrix } = group.at(epsilon).at(0);
  const count = sideOf(matrix);
  const targets = [...unmoved(graph.names.length).targets];
  const signs = targets.map(() => 1);
  const evolving = listComponents(graph);
  for (const { variable } of evolving) {
    const column = matrix.filter((_, at) => at % count === findPlace(graph, variable, 0));
    const rounded = column.map((entry) => Math.abs(entry) < 1e-9 ? 0 : entry);
    const row = rounded.findIndex((entry) => Math.abs(Math.abs(entry) - 1) < 1e-9);
    if (row < 0 || rounded.filter((entry) => entry !== 0).length > 1) return undefined;
    targets[variable] = graph.places[row].variable;
    signs[variable] = Math.sign(column[row]);
  }
  const partners = new Map(evolving.map(({ variable, partner }) => [variable, partner]));
  const whole = evolving.every(({ variable, partner = -1 }) =>
    partners.get(targets[variable]) === targets[partner]
  );
  return whole ? { targets, signs } : undefined;
}

/** Those of `candidates` that neither `known` nor the candidates before them generate. */
function independent(
  graph: Graph,
  known: readonly SignedMap[],
  candidates: readonly SignedMap[],
): SignedMap[] {
  const chosen: SignedMap[] = [];
  let generated = generateGroup(graph, known);
  for (const candidate of candidates) {
    if (generated.has(actionKey(graph, candidate))) continue;
    chosen.push(candidate);
    generated = generateGroup(graph, [...known, ...chosen]);
  }
  return chosen;
}

/** Whether a map changes signs alone, or exchanges components and keeps all signs. */
function isExchangeOrFlip({ targets, signs }: SignedMap): boolean {
  return targets.every((target, variable) => target === variable) || signs.every((sign) => sign > 0);
}

/** Of the 48 motions of a cube: the mirrors in one axis or one diagonal, and whatever else generates the rest. */
function chooseMotions(graph: Graph, motions: readonly SignedMap[]): SignedMap[] {
  const count = (map: SignedMap): number =>
    graph.axes.filter((axis) => map.signs[axis] < 0).length +
    Math.max(0, findSwappedAxes(graph, map).length - 1);
  const sorted = motions.toSorted((a, b) => count(a) - count(b));
  const mirrors = sorted.filter((map) => count(map) === 1);
  const inSpace = (map: SignedMap): SignedMap => {
    const { targets, signs } = unmoved(graph.names.length);
    const own = 1 + graph.axes.length;
    return {
      targets: [...map.targets.slice(0, own), ...targets.slice(own)],
      signs: [...map.signs.slice(0, own), ...signs.slice(own)],
    };
  };
  const actions = sorted.map(inSpace);
  const others = independent(graph, mirrors.map(inSpace), actions);
  return [...mirrors, ...others.map((action) => sorted[actions.indexOf(action)])];
}

/**
 * The elements to list: all of a small group. Otherwise one for each turn and mirror, one time reversal, and
 * generators of what changes only the components and is no part of a rotation.
 */
function chooseListedMaps(
  { invariance: { graph }, motions, internal, internalOrder }: FiniteGroup,
  groups: readonly BasisField[],
): SignedMap[] {
  const turns = groups.flatMap(({ group, turn }) =>
    turn ? [4, 3, 2].flatMap((parts) => permutationAt(graph, group!, turn / parts) ?? []) : []
  );
  const large = internalOrder > LARGE_GROUP;
  const rotations = large ? turns : independent(graph, [], turns);
  const generators = large ? internal.filter(isExchangeOrFlip) : independent(graph, rotations, internal);
  const forward = motions.filter(({ signs }) => signs[TIME] > 0);
  const backward = motions.filter(({ signs }) => signs[TIME] < 0);
  const changes = rotations.length === 0 && !large ? [...generateGroup(graph, generators).values()] : [];
  if (changes.length === 0 || changes.length * motions.length > SMALL_GROUP) {
    const turning = graph.axes.length > 2 ? chooseMotions(graph, forward.slice(1)) : forward.slice(1);
    return [...turning, ...generators, ...backward.slice(0, 1)];
  }
  const moves = ({ targets, signs }: SignedMap): number =>
    listComponents(graph).filter(({ variable }) => targets[variable] !== variable || signs[variable] < 0)
      .length;
  const products = (own: SignedMap[]): SignedMap[] =>
    own.flatMap((motion) => changes.map((change) => chained(change, motion))).sort((a, b) =>
      moves(a) - moves(b)
    );
  return [...products(forward).slice(1), ...products(backward)];
}

/** The shifts by whole periods of the waves. Their parameter is the number of periods. */
function listPeriodShifts({ invariance }: FiniteGroup): SignChange[] {
  const { graph } = invariance;
  const still = unmoved(graph.names.length);
  return findPeriods(invariance.waveVectors, graph.axes.length).filter((step) => keepsExplicit(graph, step))
    .map((step) => {
      const name = `shift-${graph.names[graph.axes[step.findLastIndex((distance) => distance !== 0)]]}`;
      const parts = step.flatMap((distance, axis) =>
        distance ? `${printDistance(distance)} in ${graph.names[graph.axes[axis]]}` : []
      );
      const label = `shifts by ${parts.join(" and ")}`;
      const group: PointSymmetry = {
        kind: "discrete",
        name,
        label,
        at(count) {
          if (Number.isInteger(count)) {
            return toPointMap(
              graph,
              still,
              step.map((distance) => count * distance),
            );
          }
          throw new InputError(
            `The parameter of ${name} counts periods, so it must be whole, but is ${count}.`,
          );
        },
        sample: (random, trajectory) =>
          random.integer(Math.max(1, Math.round(stepsAround(step, trajectory)))),
      };
      return { name, label, image: printImage(graph, still, step), group };
    });
}

/** Discrete symmetries that generate all that were found, beside the continuous `groups`. */
export function listSignChanges(finite: FiniteGroup, groups: readonly BasisField[]): SignChange[] {
  const { graph } = finite.invariance;
  const stems: string[] = [];
  const changes = chooseListedMaps(finite, groups).map((map): SignChange => {
    const shift = finite.invariance.findShift(map)!;
    const stem = nameMap(graph, map);
    stems.push(stem);
    const count = stems.filter((other) => other === stem).length;
    const name = count === 1 ? stem : `${stem}-${count}`;
    const entry = { name, label: describeMap(graph, map, shift), image: printImage(graph, map, shift) };
    if (map.signs[TIME] < 0 && diffuses(graph)) return { ...entry, leftOut: BACKWARD };
    return { ...entry, group: discreteSymmetry(name, entry.label, toPointMap(graph, map, shift)) };
  });
  return [...listPeriodShifts(finite), ...changes];
}
