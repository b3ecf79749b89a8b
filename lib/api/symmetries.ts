import { sampleMap as sampleGeneralMap } from "../augmentation/sample_map.ts";
import type { Header, Trajectory as GeneralTrajectory } from "../grids/trajectory.ts";
import type { Interpolation } from "../interpolators/interpolator.ts";
import type { Random } from "../numerics/random.ts";
import * as defining from "../symmetries/define.ts";
import * as selecting from "../symmetries/select.ts";
import type * as general from "../symmetries/symmetry.ts";
import { transform as transformGeneral } from "../symmetries/transform.ts";
import { requireKnownKeys } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import { type Equation, fromPublicEquation } from "./equation.ts";
import { fromPublicMap, SCALAR_LINE, type Shape, shapeOfLayout, toPublicMap } from "./point_map.ts";
import type {
  MixingSymmetry,
  PointMap,
  PointSymmetry,
  Symmetry,
  SymmetrySelection,
} from "./symmetry_types.ts";
import { type AnyTrajectory, fromFlat, toFlat, type Trajectory } from "./trajectory.ts";

/** A symmetry that comes back from a caller is known again, so that it keeps its place among its equation's. */
const publicForms = new WeakMap<general.Symmetry, Symmetry>();
const generalForms = new WeakMap<Symmetry, general.Symmetry>();

function toPublicRule(rule: general.MixingSymmetry): MixingSymmetry {
  const { kind, name, label, sample } = rule;
  const mix: MixingSymmetry["mix"] = (first, second, ...rest) =>
    toFlat(rule.mix(fromFlat(first), fromFlat(second), ...rest));
  return { kind, name, label, sample, mix };
}

function toPublicGroup(group: general.PointSymmetry): PointSymmetry {
  const { quantum, obstacle, ...rest } = group;
  return {
    ...rest,
    at: (epsilon) => toPublicMap(group.at(epsilon)),
    sample: (random, trajectory) => group.sample(random, trajectory && fromFlat(trajectory)),
    ...quantum && { quantum: (trajectory: Trajectory) => quantum(fromFlat(trajectory)) },
    ...obstacle && { obstacle: (trajectory: Trajectory) => obstacle(fromFlat(trajectory)) },
  };
}

export function toPublicSymmetry(symmetry: general.PointSymmetry): PointSymmetry;
export function toPublicSymmetry(symmetry: general.Symmetry): Symmetry;
export function toPublicSymmetry(symmetry: general.Symmetry): Symmetry {
  const known = publicForms.get(symmetry);
  if (known) return known;
  const converted = symmetry.kind === "mixing" ? toPublicRule(symmetry) : toPublicGroup(symmetry);
  publicForms.set(symmetry, converted);
  generalForms.set(converted, symmetry);
  return converted;
}

function fromPublicRule(rule: MixingSymmetry): general.MixingSymmetry {
  const { kind, name, label } = rule;
  return {
    ...{ kind, name, label },
    sample: (random) => rule.sample(random),
    // A rule of this form has no other way to say that it cannot mix some data than to throw.
    obstacle(trajectory) {
      try {
        rule.mix(toFlat(trajectory), toFlat(trajectory), 0.5, { start: 0, frames: 1 });
      } catch (error) {
        if (error instanceof InputError) return error.message;
        throw error;
      }
    },
    mix: (first, second, ...rest) => fromFlat(rule.mix(toFlat(first), toFlat(second), ...rest)),
  };
}

function fromPublicGroup(group: PointSymmetry, shape: Shape): general.PointSymmetry {
  const { kind, name, label, shiftsTime, range } = group;
  // The header of a trajectory in memory is the trajectory itself, so a caller's function may read its values.
  const flat = (header: Header): Trajectory => toFlat(header as GeneralTrajectory);
  return {
    ...{ kind, name, label, shiftsTime, range },
    at: (epsilon) => fromPublicMap(group.at(epsilon), shape),
    sample: (random, header) => group.sample(random, flat(header)),
    ...group.quantum && { quantum: (header: Header) => group.quantum!(flat(header)) },
    ...group.obstacle && { obstacle: (header: Header) => group.obstacle!(flat(header)) },
  };
}

export function fromPublicSymmetry(symmetry: PointSymmetry, shape: Shape): general.PointSymmetry;
export function fromPublicSymmetry(symmetry: Symmetry, shape: Shape): general.Symmetry;
export function fromPublicSymmetry(symmetry: Symmetry, shape: Shape): general.Symmetry {
  // What is no symmetry passes through, for the function that is called to refuse in its own words.
  if (typeof symmetry?.sample !== "function") return symmetry as unknown as general.Symmetry;
  const known = generalForms.get(symmetry);
  if (symmetry.kind === "mixing") return known ?? fromPublicRule(symmetry);
  // A map without `field` treats all components alike and leaves y alone, which its general form does not say.
  const stretches = shape.dimensions * shape.components.length > 1 && known && !symmetry.at(1).field;
  return known && !stretches ? known : fromPublicGroup(symmetry, shape);
}

/** A selection whose symmetries are in the library's own form. */
export function fromPublicSelection(selection: SymmetrySelection, shape: Shape): selecting.SymmetrySelection {
  if (typeof selection === "string") return selection;
  return [selection].flat().map((item) => typeof item === "string" ? item : fromPublicSymmetry(item, shape));
}

/**
 * The image of a trajectory under a map, on a grid with as many points. Each axis's length and origin are
 * scaled, a map that swaps the axes swaps the grid's, and one that reverses time reverses the frames.
 *
 * ```ts
 * import { solve, symmetryOf, transform } from "@lpsda/lpsda";
 * const trajectory = solve("u_t = u_xx", { initial: [0, 1, 0, -1], length: 6, dt: 0.1, frames: 3 });
 * transform(trajectory, symmetryOf("u_t = u_xx", "g4").at(Math.LN2)).length; // 12
 * ```
 */
export function transform(
  trajectory: AnyTrajectory,
  map: PointMap,
  options: { interpolation?: Interpolation } = {},
): Trajectory {
  if (typeof map?.shift !== "function") {
    throw new InputError("transform needs a map. Get one from a symmetry with symmetry.at(parameter).");
  }
  requireKnownKeys("transform", options, ["interpolation"]);
  const source = fromFlat(trajectory);
  return toFlat(transformGeneral(source, fromPublicMap(map, source), options.interpolation));
}

/**
 * The chosen symmetries of an equation, derived from the equation itself, in a fixed order with the caller's
 * own ones last, but quantised boosts before whatever changes the grid. "paper" (or "all") is every continuous
 * group that keeps the grid and every rule that mixes solutions, which for kdv, ks and burgers is the paper's set.
 * "full" adds the discrete symmetries.
 *
 * ```ts
 * import { symmetriesOf } from "@lpsda/lpsda";
 * symmetriesOf("ks", "all,flip-xu").map(({ name }) => name); // ["g1", "g2", "g3", "flip-xu"]
 * ```
 */
export function symmetriesOf(
  equation: Equation | string,
  selection: SymmetrySelection = "paper",
): Symmetry[] {
  const items = [selection].flat();
  const converted = [fromPublicSelection(items, SCALAR_LINE)].flat();
  return selecting.symmetriesOf(fromPublicEquation(equation), converted).map((symmetry) =>
    items[converted.indexOf(symmetry)] as Symmetry | undefined ?? toPublicSymmetry(symmetry)
  );
}

/** The rule of this name that mixes two solutions of an equation. */
export function symmetryOf(equation: Equation | string, name: "galpha" | "superposition"): MixingSymmetry;
/**
 * One symmetry of an equation, by name.
 *
 * ```ts
 * import { symmetryOf } from "@lpsda/lpsda";
 * symmetryOf("kdv", "g4").at(Math.LN2).spaceScale; // 2
 * ```
 */
export function symmetryOf(equation: Equation | string, name: string): PointSymmetry;
export function symmetryOf(equation: Equation | string, name: string): Symmetry {
  return toPublicSymmetry(selecting.symmetryOf(fromPublicEquation(equation), name));
}

/**
 * A symmetry from its action on x, y, t and the components. It goes wherever the derived ones do. Whether it really is a
 * symmetry of some equation is for `checkSymmetry` to say.
 *
 * ```ts
 * import { defineSymmetry } from "@lpsda/lpsda";
 * const boost = defineSymmetry({
 *   name: "boost",
 *   range: 0.4,
 *   map: ({ x, t, u }, epsilon) => ({ x: x + epsilon * t, u: u + epsilon }),
 * });
 * const mirror = defineSymmetry({ name: "mirror", map: ({ x, u }) => ({ x: -x, u: -u }) });
 * const diagonal = defineSymmetry({ name: "diagonal", map: ({ x, y, w }) => ({ x: y, y: x, w: -w }) });
 * ```
 */
export function defineSymmetry(definition: defining.SymmetryDefinition<defining.FieldPoint>): PointSymmetry {
  return toPublicSymmetry(defining.defineSymmetry(definition));
}

/**
 * A random element of each point symmetry, composed in order. Time shifts go last, so that they only relabel
 * the times and do not leak through a boost into a shift in space. Rules that mix solutions are passed over.
 *
 * ```ts
 * import { solve, symmetriesOf, transform } from "@lpsda/lpsda";
 * import { Random, sampleMap } from "@lpsda/lpsda/paper";
 * const trajectory = solve("kdv", { initial: [0, 0.1, 0, -0.1], length: 64, dt: 0.1, frames: 3 });
 * transform(trajectory, sampleMap(symmetriesOf("kdv"), new Random(0), trajectory));
 * ```
 */
export function sampleMap(
  symmetries: readonly Symmetry[],
  random: Random,
  trajectory: AnyTrajectory,
): PointMap {
  const source = fromFlat(trajectory);
  const converted = symmetries.map((symmetry) => fromPublicSymmetry(symmetry, shapeOfLayout(source)));
  return toPublicMap(sampleGeneralMap(converted, random, source));
}
