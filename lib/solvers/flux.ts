import {
  collect,
  derivative,
  type FieldTerm,
  type Jet,
  scaled,
  spelledOut,
  type Sum,
  termKey,
  timesJet,
} from "./terms.ts";

/** Orders jets on a line by their order, then by field. Integration by parts always lowers the highest. */
function compareRanks(a: Jet, b: Jet): number {
  return a.orders[0] - b.orders[0] || a.field - b.field;
}

function rankedJets(term: FieldTerm): Jet[] {
  return spelledOut(term).sort((a, b) => compareRanks(b, a));
}

/** On a line, F such that the terms add up to ∂F/∂x, found by parts; undefined if there is none. */
export function fluxOf(terms: Sum): FieldTerm[] | undefined {
  if (terms.some(({ factors }) => factors.length === 0)) return undefined;
  const flux: FieldTerm[] = [];
  for (let rest = terms; rest.length > 0;) {
    const term = rest.reduce((a, b) => compareRanks(rankedJets(b)[0], rankedJets(a)[0]) > 0 ? b : a);
    const [highest, second] = rankedJets(term);
    const lower = { field: highest.field, orders: [highest.orders[0] - 1] };
    if (lower.orders[0] < 0 || (second && compareRanks(second, lower) > 0)) return undefined;
    const factors = timesJet(timesJet(term.factors, highest, -1), lower, 1);
    const { power } = factors.find((factor) => compareRanks(factor, lower) === 0)!;
    const integral = { coefficient: term.coefficient / power, factors };
    flux.push(integral);
    rest = collect([...rest, ...scaled(derivative([integral], [1]), -1)])
      .filter((other) => termKey(other) !== termKey(term));
  }
  return flux;
}
