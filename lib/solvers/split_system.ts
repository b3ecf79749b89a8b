// A system as the solvers take it, before any grid. Fields are numbered: the components, the auxiliaries, and
// then the waves, which count as fields that never change. Rows are numbered: the evolution, then the constraints.
import type { System, SystemTerm, Wave } from "../equations/equation.ts";
import {
  distinctJets,
  highestDegree,
  linearTerm,
  type Sum,
  type Term,
  termDegree,
  timesJet,
} from "../equations/terms.ts";
import { chooseProducts, type Product } from "./products.ts";
import { inPotentials, withoutAbbreviations } from "./substitution.ts";

/** Neighbouring components that have one unit: a real field, or the two parts of a complex one. */
export interface Quantity {
  readonly first: number;
  readonly count: number;
}

/** A system, split into what is linear with constant coefficients and the rest. */
export interface SplitSystem {
  readonly dimensions: number;
  /** The number of components. */
  readonly components: number;
  readonly quantities: readonly Quantity[];
  readonly waves: readonly Wave[];
  /** The first wave's number as a field, which is also the number of rows. */
  readonly firstWave: number;
  /** For each row its left side, and the linear and the other terms of its right side. */
  readonly left: readonly Sum[];
  readonly linear: readonly Sum[];
  readonly nonlinear: readonly Sum[];
  /** The nonlinear terms of the constraints and of the evolution, as they are evaluated. */
  readonly constraintProducts: readonly Product[];
  readonly evolutionProducts: readonly Product[];
  /** The most factors in a term, which says how many more points than modes a product needs. */
  readonly degree: number;
}

/** The quantities of a system: each evolving unknown, and at second order its rate. */
export function listQuantities({ unknowns }: System): Quantity[] {
  const counts = unknowns.flatMap(({ order, complex }) => Array<number>(order).fill(complex ? 2 : 1));
  return counts.map((count, i) => ({ count, first: counts.slice(0, i).reduce((a, b) => a + b, 0) }));
}

function waveKey({ kind, vector }: Wave): string {
  return `${kind} ${vector}`;
}

/** Splits a system up for solving. */
export function splitSystem(system: System): SplitSystem {
  const { dimensions } = system;
  const components = system.components.length;
  const rows = [...system.evolution, ...system.constraints];
  const firstWave = rows.length;
  const allWaves = rows.flatMap(({ right }) => right.flatMap(({ wave }) => wave ?? []));
  const waves = [...new Map(allWaves.map((wave) => [waveKey(wave), wave])).values()];

  function withWaveAsField({ coefficient, factors, wave }: SystemTerm): Term {
    if (!wave) return { coefficient, factors };
    const field = firstWave + waves.map(waveKey).indexOf(waveKey(wave));
    return { coefficient, factors: timesJet(factors, { field, orders: wave.vector.map(() => 0) }, 1) };
  }

  const left = rows.map((row) => row.left);
  const right = withoutAbbreviations(left, rows.map((row) => row.right.map(withWaveAsField)), components);
  const isLinear = (term: Term) => termDegree(term) === 1 && distinctJets([term])[0].field < firstWave;
  const nonlinear = right.map((terms) => terms.filter((term) => !isLinear(term)));
  const ofEvolution = nonlinear.slice(0, components);
  const ofConstraints = nonlinear.map((terms, row) => row < components ? [] : terms);
  const forms = [ofEvolution, inPotentials(ofEvolution, rows.slice(components))];
  return {
    dimensions,
    components,
    quantities: listQuantities(system),
    waves,
    firstWave,
    left,
    linear: right.map((terms) => terms.filter(isLinear)),
    nonlinear,
    constraintProducts: chooseProducts([ofConstraints], dimensions, firstWave),
    evolutionProducts: chooseProducts(forms, dimensions, firstWave),
    degree: highestDegree(right.flat()),
  };
}

/** What each row takes from the products, as linear terms in them: first the constraints', then the evolution's. */
export function listProductTerms({ constraintProducts, evolutionProducts, left }: SplitSystem): Sum[] {
  const terms = [...constraintProducts, ...evolutionProducts].flatMap(({ uses }, field) =>
    uses.map(({ row, coefficient, orders }) => ({ row, term: linearTerm(coefficient, { field, orders }) }))
  );
  return left.map((_, own) => terms.filter(({ row }) => row === own).map(({ term }) => term));
}
