// The derivatives of fields that a sum depends on, also inside functions such as exp(u), and the chain rule for them.
import type { Factor, System } from "./equation.ts";
import { functionAt } from "./system.ts";
import { collect, distinctJets, type Jet, partial, type Sum, type Term, times } from "./terms.ts";

/** Whether a factor is a whole, positive power of a field that is no function. */
export function isPolynomialFactor(system: System, { field, power }: Factor): boolean {
  return Number.isInteger(power) && power > 0 && !functionAt(system, field);
}

/** Whether all of a term's factors are. */
export function isPolynomialTerm(system: System, { factors }: Term): boolean {
  return factors.every((factor) => isPolynomialFactor(system, factor));
}

/** The jets that the value of a sum is worked out from: its own, and those in the arguments of its functions. */
export function listInputJets(system: System, terms: Sum): Jet[] {
  const inputs = distinctJets(terms).flatMap((jet) => {
    const argument = functionAt(system, jet.field)?.argument;
    return argument ? listInputJets(system, argument) : [jet];
  });
  return distinctJets([{ coefficient: 1, factors: inputs.map((jet) => ({ ...jet, power: 1 })) }]);
}

/** The partial derivative with respect to a jet, also through the functions of it. */
export function chainPartial(system: System, terms: Sum, jet: Jet): Term[] {
  const throughFunctions = distinctJets(terms).flatMap((outer) => {
    const own = functionAt(system, outer.field);
    return own ? times(times(partial(terms, outer), own.slope), chainPartial(system, own.argument, jet)) : [];
  });
  return collect([...partial(terms, jet), ...throughFunctions]);
}
