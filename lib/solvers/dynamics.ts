// A system as the solvers take it, before any grid. Fields are numbered: the components, the auxiliaries, and
// then the waves, which count as fields that never change. Rows are numbered: the evolution, then the constraints.
import type { System, SystemTerm, Wave } from "../equations/equation.ts";
import { termDegree, totalOrder } from "../equations/system.ts";
import { type Product, productsOf } from "./products.ts";
import { inPotentials, withoutAbbreviations } from "./substitution.ts";
import { type FieldTerm, highestDegree, jetsOf, type Sum, timesJet } from "./terms.ts";

/** Neighbouring components that have one unit: a real field, or the two parts of a complex one. */
export interface Quantity {
  readonly first: number;
  readonly count: number;
}

/** A system, split into what is linear with constant coefficients and the rest. */
export interface Dynamics {
  readonly dimensions: number;
  /** The number of components. */
  readonly components: number;
  readonly quantities: readonly Quantity[];
  readonly waves: readonly Wave[];
  /** The first wave's number as a field, which is also the number of rows. */
  readonly firstWave: number;
  readonly left: readonly Sum[];
  readonly linear: readonly Sum[];
  readonly nonlinear: readonly Sum[];
  /** The nonlinear terms of the constraints and of the evolution, as they are evaluated. */
  readonly constraintProducts: readonly Product[];
  readonly evolutionProducts: readonly Product[];
  readonly degree: number;
}

/** Whether the left side of a row is just its own field. */
export function isPlain(left: Sum, row: number): boolean {
  const [jet] = left[0].factors;
  return left.length === 1 && left[0].coefficient === 1 && jet.field === row && totalOrder(jet) === 0;
}

/** The quantities of a system: each evolving unknown, and at second order its rate. */
export function quantitiesOf({ unknowns }: System): Quantity[] {
  const counts = unknowns.flatMap(({ order, complex }) => Array<number>(order).fill(complex ? 2 : 1));
  return counts.map((count, i) => ({ count, first: counts.slice(0, i).reduce((a, b) => a + b, 0) }));
}

function waveKey({ kind, vector }: Wave): string {
  return `${kind} ${vector}`;
}

/** Splits a system up for solving. */
export function dynamicsOf(system: System): Dynamics {
  const { dimensions } = system;
  const components = system.components.length;
  const rows = [...system.evolution, ...system.constraints];
  const firstWave = rows.length;
  const allWaves = rows.flatMap(({ right }) => right.flatMap(({ wave }) => wave ?? []));
  const waves = [...new Map(allWaves.map((wave) => [waveKey(wave), wave])).values()];

  function withWaveAsField({ coefficient, factors, wave }: SystemTerm): FieldTerm {
    if (!wave) return { coefficient, factors };
    const field = firstWave + waves.map(waveKey).indexOf(waveKey(wave));
    return { coefficient, factors: timesJet(factors, { field, orders: wave.vector.map(() => 0) }, 1) };
  }

  const left = rows.map((row) => row.left);
  const right = withoutAbbreviations(left, rows.map((row) => row.right.map(withWaveAsField)), components);
  const isLinear = (term: FieldTerm) => termDegree(term) === 1 && jetsOf([term])[0].field < firstWave;
  const nonlinear = right.map((terms) => terms.filter((term) => !isLinear(term)));
  const ofEvolution = nonlinear.slice(0, components);
  const ofConstraints = nonlinear.map((terms, row) => row < components ? [] : terms);
  const forms = [ofEvolution, inPotentials(ofEvolution, rows.slice(components))];
  return {
    dimensions,
    components,
    quantities: quantitiesOf(system),
    waves,
    firstWave,
    left,
    linear: right.map((terms) => terms.filter(isLinear)),
    nonlinear,
    constraintProducts: productsOf([ofConstraints], dimensions, firstWave),
    evolutionProducts: productsOf(forms, dimensions, firstWave),
    degree: highestDegree(right.flat()),
  };
}
