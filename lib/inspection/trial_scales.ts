// The length and the time on which every term of an equation matters to a small ripple.
import type { Row, SystemTerm } from "../equations/equation.ts";
import { compareJets, repeatFactors, type Term, termDegree, totalOrder } from "../equations/terms.ts";
import { fieldAt, type Graph } from "../symmetries/graph.ts";
import { spaceOrder } from "../symmetries/jet_rows.ts";

/** The height of a ripple on an unknown. */
export const RIPPLE = 0.1;

/** How fast things change at one wave number. */
export interface Pace {
  /** The sum of all terms' rates, in the fastest row. */
  readonly rate: number;
  /** The logarithms of the largest term over the smallest, added over the sides of all rows. */
  readonly spread: number;
}

function onGraph({ places }: Graph, term: SystemTerm, timeOrder: number): SystemTerm {
  const factors = term.factors.map(({ field, orders, power }) => {
    const { variable, rate } = places[field];
    return { field: variable, orders: [rate + timeOrder, ...orders], power };
  });
  return { ...term, factors: factors.sort(compareJets) };
}

/** One row of a polynomial system for each of the graph's fields, with time first in the orders. */
function listJetRows(graph: Graph): Row[] {
  const { evolution, constraints } = graph.system;
  return [...evolution, ...constraints].flatMap(({ left, right }, place) => {
    const { variable, rate } = graph.places[place];
    const { order } = fieldAt(graph, variable)!;
    if (order === 2 && rate === 0) return [];
    return {
      left: left.map((term) => onGraph(graph, term, order === 0 ? 0 : 1)),
      right: right.map((term) => onGraph(graph, term, 0)),
    };
  });
}

function total(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0);
}

function measureLogRange(sizes: readonly number[]): number {
  return sizes.length === 0 ? 0 : Math.log(Math.max(...sizes) / Math.min(...sizes));
}

/** Whether a field's mean must be zero, because it drives a constraint that can give no mean. */
export function lacksMean(graph: Graph, variable: number): boolean {
  const drives = (term: Term): boolean =>
    termDegree(term) === 1 && term.factors[0].field === variable && spaceOrder(term.factors[0]) === 0;
  return listJetRows(graph).some(({ left, right }) =>
    left.every(({ factors }) => graph.meanless.has(factors[0].field)) && right.some(drives)
  );
}

/** Roughly how fast the terms change ripples of wave number k, on a level of 1 where an unknown can have one. */
export function estimatePace(graph: Graph): (k: number) => Pace {
  const rows = listJetRows(graph).map((row, i) => ({ ...row, ...graph.fields[i] }));
  const level = graph.names.map((_, variable) =>
    !!fieldAt(graph, variable)?.order && !lacksMean(graph, variable)
  );
  return (k) => {
    const ripples = graph.names.map(() => RIPPLE);
    const estimateTermSize = (term: Term): number => {
      const jets = repeatFactors(term);
      const onLevel = jets.filter((jet) => level[jet.field] && totalOrder(jet) === 0).length;
      const size = jets.reduce(
        (product, jet) =>
          product *
          (level[jet.field] && totalOrder(jet) === 0
            ? 1 + RIPPLE
            : ripples[jet.field] * k ** spaceOrder(jet)),
        Math.abs(term.coefficient),
      );
      return onLevel === jets.length ? size * (1 + onLevel) * RIPPLE : size;
    };
    const estimateLeftSizes = ({ left }: Row): number[] =>
      left.map(({ coefficient, factors }) => Math.abs(coefficient) * k ** spaceOrder(factors[0]));
    const paces = rows.toReversed().map((row): Pace => {
      const operator = estimateLeftSizes(row);
      const sizes = row.right.map((term) => estimateTermSize(term) / total(operator));
      if (row.order === 0) {
        ripples[row.variable] = total(sizes);
        return { rate: 0, spread: measureLogRange(operator) + measureLogRange(sizes) };
      }
      // Each time derivative in a term stands for one factor of the rate that is sought.
      const rates = row.right.flatMap((term, i) => {
        const power = row.order - total(repeatFactors(term).map(({ orders }) => orders[0]));
        return power > 0 ? (sizes[i] / RIPPLE) ** (1 / power) : [];
      });
      return { rate: total(rates), spread: measureLogRange(operator) + measureLogRange(rates) };
    });
    const rates = paces.map(({ rate }) => rate).filter((rate) => rate > 0);
    return {
      rate: Math.max(...rates, 0) || 1,
      spread: total(paces.map(({ spread }) => spread)) + measureLogRange(rates),
    };
  };
}

/** The wave number at which the terms are closest in size, so that none is too small to matter. */
export function balancedWaveNumber(pace: (k: number) => Pace): number {
  const cost = (exponent: number): number => pace(2 ** exponent).spread + 1e-3 * Math.abs(exponent);
  let best = 0;
  for (let exponent = -40; exponent <= 40; exponent++) if (cost(exponent) < cost(best)) best = exponent;
  return 2 ** best;
}
