// A system's equations in a graph's terms: a jet's field is a variable of the graph, and its first order is in time.
import type { Row, SystemTerm } from "../equations/equation.ts";
import { compareJets, type Jet, totalOrder } from "../equations/terms.ts";
import { fieldAt, type Graph, TIME } from "./graph.ts";

/** How often a jet is differentiated in space. */
export function spaceOrder(jet: Jet): number {
  return totalOrder(jet) - jet.orders[TIME];
}

function onGraph({ places }: Graph, term: SystemTerm, timeOrder: number): SystemTerm {
  const factors = term.factors.map(({ field, orders, power }) => {
    const { variable, rate } = places[field];
    return { field: variable, orders: [rate + timeOrder, ...orders], power };
  });
  return { ...term, factors: factors.sort(compareJets) };
}

/** One row for each of the graph's fields. An unknown of second order has u_tt in it, and no row for its rate. */
export function jetRowsOf(graph: Graph): Row[] {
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
