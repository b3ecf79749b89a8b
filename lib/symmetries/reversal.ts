// Whether running an equation backwards is ill-posed.
import { Polynomial } from "../numerics/rational_polynomial.ts";
import { Budget } from "./budget.ts";
import { fieldAt, type Graph } from "./graph.ts";
import { jetRowsOf, spaceOrder } from "./jet_rows.ts";
import { JetSpace, variablesOf } from "./jet_space.ts";

/**
 * Whether the highest derivatives by which components act on themselves are even, and do not cancel among the
 * components. Short waves then decay ever faster wherever the equation is well-posed, and would grow backwards.
 */
export function diffuses(graph: Graph): boolean {
  const space = new JetSpace(graph, new Budget(Infinity));
  const traces = new Map<string, Polynomial>();
  jetRowsOf(graph).forEach(({ left, right }, row) => {
    const { variable } = graph.fields[row];
    const { order } = fieldAt(graph, variable)!;
    if (order === 0) return;
    const rate = space.reduce(space.sum(right));
    const own = variablesOf(rate).flatMap((symbol) => {
      const jet = space.jetOf(symbol);
      return jet?.field === variable && jet.orders[0] === order - 1 ? { symbol, jet } : [];
    });
    const highest = Math.max(0, ...own.map(({ jet }) => spaceOrder(jet)));
    const excess = highest - Math.max(...left.map(({ factors }) => spaceOrder(factors[0])));
    if (excess < 2 || excess % 2 === 1) return;
    for (const { symbol, jet } of own.filter(({ jet }) => spaceOrder(jet) === highest)) {
      const key = jet.orders.slice(1).join();
      traces.set(key, rate.derivative(symbol).plus(traces.get(key) ?? Polynomial.zero));
    }
  });
  return [...traces.values()].some((trace) => !trace.isZero);
}
