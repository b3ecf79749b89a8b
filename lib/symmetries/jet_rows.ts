// A system's equations in terms of the derivatives of a graph's fields.
import type { SystemTerm, Wave } from "../equations/equation.ts";
import { Rational } from "../numerics/rational.ts";
import { fieldAt, type Graph } from "./graph.ts";

/** A derivative of a field. */
export interface Jet {
  readonly variable: number;
  /** How often it is taken along t, x and y. */
  readonly orders: readonly number[];
}

/** A coefficient times derivatives, each listed as often as its power, and times a wave if it has one. */
export interface JetTerm {
  readonly coefficient: Rational;
  readonly jets: readonly Jet[];
  readonly wave?: Wave;
}

/** One real equation, as in `Row`. */
export interface JetRow {
  readonly left: readonly JetTerm[];
  readonly right: readonly JetTerm[];
}

/** The same for equal jets only. */
export function jetKey({ variable, orders }: Jet): string {
  return String.fromCharCode(variable, ...orders);
}

/** How often a jet is differentiated in space. */
export function spaceOrder({ orders }: Jet): number {
  return orders.slice(1).reduce((sum, order) => sum + order, 0);
}

function termOf({ places }: Graph, { fraction, factors, wave }: SystemTerm, timeOrder: number): JetTerm {
  const jets = factors.flatMap(({ field, orders, power }) => {
    const { variable, rate } = places[field];
    return new Array<Jet>(power).fill({ variable, orders: [rate + timeOrder, ...orders] });
  });
  return { coefficient: Rational.parse(fraction), jets, wave };
}

/** One row for each of the graph's fields. An unknown of second order has u_tt in it, and no row for its rate. */
export function jetRowsOf(graph: Graph): JetRow[] {
  const { evolution, constraints } = graph.system;
  return [...evolution, ...constraints].flatMap(({ left, right }, place) => {
    const { variable, rate } = graph.places[place];
    const { order } = fieldAt(graph, variable)!;
    if (order === 2 && rate === 0) return [];
    return {
      left: left.map((term) => termOf(graph, term, order === 0 ? 0 : 1)),
      right: right.map((term) => termOf(graph, term, 0)),
    };
  });
}
