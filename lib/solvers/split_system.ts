// A system as the spectral solvers take it, before any grid. Fields are numbered: the components, the auxiliaries,
// the functions, and then the waves, which count as fields that never change. Rows are numbered: the evolution, the
// explicit constraints, and then those that pressures keep.
import { isPolynomialFactor, isPolynomialTerm } from "../equations/chain_rule.ts";
import type { System, SystemTerm, Wave } from "../equations/equation.ts";
import { listProjections } from "../equations/pressure.ts";
import { countUnknownFields, isConstantLinear, isPolynomial, rightTerms } from "../equations/system.ts";
import { linearTerm, type Sum, type Term, timesJet } from "../equations/terms.ts";
import { chooseProducts, type Product } from "./products.ts";
import { inDivergenceForm, listPressureSources, withPressureUses } from "./projection.ts";
import { inPotentials, withoutAbbreviations } from "./substitution.ts";

/** Neighbouring components that have one unit: a real field, or the two parts of a complex one. */
export interface Quantity {
  readonly first: number;
  readonly count: number;
}

/** A system, split into what is linear with constant coefficients and the rest. */
export interface SplitSystem {
  /** The whole system, which says what its functions are. */
  readonly whole: System;
  /** The number of components. */
  readonly components: number;
  readonly quantities: readonly Quantity[];
  readonly waves: readonly Wave[];
  /** The first wave's number as a field. */
  readonly firstWave: number;
  /** For each row its left side, and the linear and the other terms of its right side. */
  readonly left: readonly Sum[];
  readonly linear: readonly Sum[];
  readonly nonlinear: readonly Sum[];
  /** The sums that pressures keep at zero. Theirs are the last rows. */
  readonly projected: readonly Sum[];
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

/** The factors in a term. A function or a root counts as one, and makes the term nonlinear. */
function countFactors(system: System, term: Term): number {
  const count = term.factors.reduce(
    (sum, factor) => sum + (isPolynomialFactor(system, factor) ? factor.power : 1),
    0,
  );
  return isPolynomialTerm(system, term) ? count : Math.max(2, count);
}

/** Splits a system up for solving. It must have no given fields and no explicit time. */
export function splitSystem(system: System): SplitSystem {
  const components = system.components.length;
  const rows = [...system.evolution, ...system.constraints.filter(({ left }) => left.length > 0)];
  const firstWave = countUnknownFields(system) + (system.functions?.length ?? 0);
  const allWaves = rightTerms(system).flatMap(({ wave }) => wave ?? []);
  const waves = [...new Map(allWaves.map((wave) => [waveKey(wave), wave])).values()];

  function withWaveAsField({ coefficient, factors, wave }: SystemTerm): Term {
    if (!wave) return { coefficient, factors };
    const field = firstWave + waves.map(waveKey).indexOf(waveKey(wave));
    return { coefficient, factors: timesJet(factors, { field, orders: wave.vector.map(() => 0) }, 1) };
  }

  const left = rows.map((row) => row.left);
  const typed = rows.map((row) => row.right.map(withWaveAsField));
  const right = isPolynomial(system) ? withoutAbbreviations(left, typed, components) : typed;
  const linear = right.map((terms) => terms.filter((term) => isConstantLinear(system, term)));
  const nonlinear = right.map((terms) => terms.filter((term) => !isConstantLinear(system, term)));
  const projections = listProjections(system);
  const projected = projections.map(({ constraint }) => constraint);
  const sources = projected.map((constraint) => listPressureSources(system, constraint, linear, nonlinear));
  const ofEvolution = nonlinear.slice(0, components);
  const ofConstraints = nonlinear.map((terms, row) => row < components ? [] : terms);
  const otherForm = isPolynomial(system)
    ? inPotentials(ofEvolution, rows.slice(components))
    : projected.reduce(inDivergenceForm, ofEvolution);
  const evolutionProducts = chooseProducts(system, [ofEvolution, otherForm], firstWave);
  return {
    whole: system,
    components,
    quantities: listQuantities(system),
    waves,
    firstWave,
    left: [...left, ...projections.map(({ left }) => left)],
    linear: [...linear, ...sources.map(({ linear }) => linear)],
    nonlinear: [...nonlinear, ...sources.map(({ nonlinear }) => nonlinear)],
    projected,
    constraintProducts: chooseProducts(system, [ofConstraints], firstWave),
    evolutionProducts: evolutionProducts.map((product) => withPressureUses(product, projected, rows.length)),
    degree: Math.max(1, ...right.flat().map((term) => countFactors(system, term))),
  };
}

/** What each row takes from the products, as linear terms in them: first the constraints', then the evolution's. */
export function listProductTerms({ constraintProducts, evolutionProducts, left }: SplitSystem): Sum[] {
  const terms = [...constraintProducts, ...evolutionProducts].flatMap(({ uses }, field) =>
    uses.map(({ row, coefficient, orders }) => ({ row, term: linearTerm(coefficient, { field, orders }) }))
  );
  return left.map((_, own) => terms.filter(({ row }) => row === own).map(({ term }) => term));
}
