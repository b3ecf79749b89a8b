// Whether running an equation backwards is ill-posed.
import { Polynomial } from "../numerics/rational_polynomial.ts";
import { Budget } from "./budget.ts";
import { fieldAt, type Graph } from "./graph.ts";
import { spaceOrder } from "./jet_rows.ts";
import { JetSpace } from "./jet_space.ts";
import { vanishes } from "./normal_form.ts";
import { findVariablesIn } from "./symbols.ts";

/**
 * Whether the highest derivatives by which components act on themselves are even, and do not cancel among the
 * components. Short waves then decay ever faster wherever the equation is well-posed, and would grow backwards.
 */
export function diffuses(graph: Graph): boolean {
  const { symbols } = graph;
  const space = new JetSpace(graph, new Budget(Infinity));
  const traces = new Map<string, Polynomial>();
  for (const { left, right, evolves } of graph.rows) {
    if (evolves === undefined) continue;
    const { order } = fieldAt(graph, evolves)!;
    const rate = space.reduce(right);
    const own = symbols.dependencies(rate).flatMap((symbol) => {
      const jet = symbols.findJet(symbol);
      return jet?.field === evolves && jet.orders[0] === order - 1 ? { symbol, jet } : [];
    });
    const highest = Math.max(0, ...own.map(({ jet }) => spaceOrder(jet)));
    const excess = highest -
      Math.max(...findVariablesIn(left).map((symbol) => spaceOrder(symbols.findJet(symbol)!)));
    if (excess < 2 || excess % 2 === 1) continue;
    for (const { symbol, jet } of own.filter(({ jet }) => spaceOrder(jet) === highest)) {
      const key = jet.orders.slice(1).join();
      traces.set(key, symbols.partial(rate, symbol).plus(traces.get(key) ?? Polynomial.zero));
    }
  }
  return [...traces.values()].some((trace) => !vanishes(symbols, trace));
}
