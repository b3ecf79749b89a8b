// A system as the solvers take it, before any grid. Fields are numbered: the components, the auxiliaries, and
// then the waves, which count as fields that never change. Rows are numbered: the evolution, then the constraints.
import type { System, SystemTerm, Wave } from "../equations/equation.ts";
import { termDegree } from "../equations/system.ts";
import { type Product, productsOf } from "./products.ts";
import {
  collect,
  derivative,
  type FieldTerm,
  highestDegree,
  jetsOf,
  scaled,
  spelledOut,
  type Sum,
  times,
  timesJet,
  totalOrder,
} from "./terms.ts";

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

/** Past this many terms, an auxiliary is computed instead of being substituted. */
const MOST_SUBSTITUTED_TERMS = 500;

/** Whether the left side of a row is just its own field. */
export function isPlain(left: Sum, row: number): boolean {
  const [jet] = left[0].factors;
  return left.length === 1 && left[0].coefficient === 1 && jet.field === row && totalOrder(jet) === 0;
}

function quantitiesOf({ unknowns }: System): Quantity[] {
  const counts = unknowns.flatMap(({ order, complex }) => Array<number>(order).fill(complex ? 2 : 1));
  return counts.map((count, i) => ({ count, first: counts.slice(0, i).reduce((a, b) => a + b, 0) }));
}

function waveKey({ kind, vector }: Wave): string {
  return `${kind} ${vector}`;
}

/** A term with a sum in place of a field; undefined if that is too long. */
function substituted(term: FieldTerm, field: number, value: Sum): Sum | undefined {
  const factors = term.factors.filter((factor) => factor.field !== field);
  let product: Sum = [{ coefficient: term.coefficient, factors }];
  for (const jet of spelledOut(term).filter((jet) => jet.field === field)) {
    const factor = derivative(value, jet.orders);
    if (product.length * factor.length > MOST_SUBSTITUTED_TERMS) return undefined;
    product = times(product, factor);
  }
  return product;
}

/** Puts in the auxiliaries that are mere abbreviations, so that the stiff terms in them come to light. */
function withoutAbbreviations(
  left: readonly Sum[],
  right: readonly Sum[],
  components: number,
): readonly Sum[] {
  for (let row = components; row < left.length; row++) {
    const [{ coefficient, factors: [jet] }] = left[row];
    const mentions = left.flat().filter(({ factors }) => factors[0].field === jet.field);
    if (left[row].length > 1 || totalOrder(jet) > 0 || mentions.length > 1) continue;
    const value = scaled(right[row], 1 / coefficient);
    const rows = right.map((terms) => terms.map((term) => substituted(term, jet.field, value)));
    if (rows.flat().includes(undefined)) continue;
    right = rows.map((sums) => collect((sums as Sum[]).flat())).with(row, []);
  }
  return right;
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
  const productsIn = (wanted: (row: number) => boolean) =>
    productsOf(nonlinear.map((terms, row) => wanted(row) ? terms : []), dimensions, firstWave);
  return {
    dimensions,
    components,
    quantities: quantitiesOf(system),
    waves,
    firstWave,
    left,
    linear: right.map((terms) => terms.filter(isLinear)),
    nonlinear,
    constraintProducts: productsIn((row) => row >= components),
    evolutionProducts: productsIn((row) => row < components),
    degree: highestDegree(right.flat()),
  };
}
