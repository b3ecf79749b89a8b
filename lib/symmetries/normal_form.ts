// The identities among elementary functions. Without them, an expression that is zero could look as if it were not,
// and a symmetry would be missed. They never make a false one.
import { Rational } from "../numerics/rational.ts";
import { nullSpace, type SparseVector } from "../numerics/rational_null_space.ts";
import { Polynomial } from "../numerics/rational_polynomial.ts";
import { Memo, WeakMemo } from "../support/memo.ts";
import type { Budget } from "./budget.ts";
import {
  type Call,
  findVariablesIn,
  keyWithout,
  makeMonomial,
  polynomialKey,
  soleVariable,
  sumOf,
  type Symbols,
} from "./symbols.ts";

const HALF = Rational.of(1, 2);
/** Fractions whose common denominator would have more terms than this are left apart, as if they were independent. */
const LARGEST_DENOMINATOR = 300;

/** The greatest whole number that is no greater. */
function roundDown({ numerator, denominator }: Rational): Rational {
  return Rational.of((numerator - (numerator % denominator + denominator) % denominator) / denominator);
}

/** A product of two waves of one index as a sum of waves. */
function waveProduct(symbols: Symbols, a: Call, b: Call): Polynomial {
  if (a.kind === "even" && b.kind === "odd") return waveProduct(symbols, b, a);
  const kind = a.kind === b.kind ? "even" : "odd";
  const sum = symbols.call(kind, a.argument.plus(b.argument), a.index);
  const difference = symbols.call(kind, a.argument.minus(b.argument), a.index);
  return b.kind === "odd"
    ? sum.minus(difference).scaled(HALF.over(a.index))
    : sum.plus(difference).scaled(HALF);
}

/** A power with its whole part multiplied out, as far as that leaves a polynomial. */
function splitPower(symbols: Symbols, base: Polynomial, exponent: Rational): Polynomial {
  const whole = roundDown(exponent);
  const variable = soleVariable(base);
  const invertible = variable !== undefined && !symbols.findCall(variable);
  if (whole.sign < 0 && !invertible) return symbols.power(base, exponent);
  return symbols.power(base, whole).times(symbols.power(base, exponent.minus(whole)));
}

/** What two functions multiply to, if they combine. */
function combineCalls(symbols: Symbols, a: Call, b: Call): Polynomial | undefined {
  const isWave = ({ kind }: Call): boolean => kind === "even" || kind === "odd";
  if (isWave(a) && isWave(b) && a.index.equals(b.index)) return waveProduct(symbols, a, b);
  if (a.kind !== b.kind) return undefined;
  if (a.kind === "exp") return symbols.call("exp", a.argument.plus(b.argument));
  if (a.kind !== "power" || !a.argument.minus(b.argument).isZero) return undefined;
  return symbols.power(a.argument, a.index.plus(b.index));
}

/** A product of functions after one step of simplifying, if one applies. */
function rewriteOnce(symbols: Symbols, powers: readonly number[]): Polynomial | undefined {
  const factors = powers.flatMap((power, variable) => new Array<number>(power).fill(variable));
  const without = (...gone: number[]): Polynomial =>
    makeMonomial(powers.map((power, variable) => power - gone.filter((one) => one === variable).length));
  for (const [i, first] of factors.entries()) {
    for (const second of factors.slice(i + 1)) {
      const product = combineCalls(symbols, symbols.findCall(first)!, symbols.findCall(second)!);
      if (product) return product.times(without(first, second));
    }
  }
  for (const variable of factors) {
    const { kind, argument, index } = symbols.findCall(variable)!;
    const split = kind === "power" ? splitPower(symbols, argument, index) : undefined;
    if (split && soleVariable(split) !== variable) return split.times(without(variable));
  }
}

const simplifiedProducts = new WeakMemo<Symbols, Memo<string, Polynomial | undefined>>();

/** An expression whose terms each have at most one exponential, one wave, and one power of each base. */
export function simplify(symbols: Symbols, expression: Polynomial): Polynomial {
  if (!symbols.hasCalls) return expression;
  const known = simplifiedProducts.get(symbols, () => new Memo());
  return Polynomial.of(expression.monomials.flatMap((term) => {
    const calls = term.powers.map((power, variable) => power !== 0 && symbols.findCall(variable) ? power : 0);
    while (calls.at(-1) === 0) calls.pop();
    const simpler = known.get(String.fromCharCode(...calls), () => {
      const step = rewriteOnce(symbols, calls);
      return step && simplify(symbols, step);
    });
    if (!simpler) return term;
    const plain = term.powers.map((power, variable) => power - (calls[variable] ?? 0));
    return simpler.times(makeMonomial(plain, term.coefficient)).monomials;
  }));
}

/** The deepest negative power of each sum in some simplified expressions. The newest, which may hold older ones, is first. */
function listDenominators(symbols: Symbols, expressions: readonly Polynomial[]): Call[] {
  if (!symbols.hasCalls) return [];
  const variables = [...new Set(expressions.flatMap(findVariablesIn))].sort((a, b) => b - a);
  const calls = variables.flatMap((variable) => symbols.findCall(variable) ?? []).filter(({ kind, index }) =>
    kind === "power" && index.sign < 0
  );
  return [...Map.groupBy(calls, ({ argument }) => polynomialKey(argument)).values()].map((alike) =>
    alike.sort((a, b) => a.index.minus(b.index).sign)[0]
  );
}

/** The most terms that a product of powers of sums can have. */
function countTerms(denominators: readonly Call[]): number {
  let count = 1;
  for (const { argument, index } of denominators) {
    const power = -roundDown(index).toNumber();
    for (let term = 1; term < argument.terms.size; term++) count *= (power + term) / term;
  }
  return count;
}

/** An expression times a whole power of a base, which cancels against the powers of that base in it. */
function timesPower(symbols: Symbols, expression: Polynomial, base: Polynomial, count: Rational): Polynomial {
  const own = findVariablesIn(expression).filter((variable) => {
    const call = symbols.findCall(variable);
    return call?.kind === "power" && call.argument.minus(base).isZero;
  });
  const parts = Map.groupBy(expression.monomials, ({ powers }) => own.find((variable) => powers[variable]));
  return sumOf([...parts].map(([variable, terms]) => {
    if (variable === undefined) return Polynomial.of(terms).times(symbols.power(base, count));
    const raised = symbols.power(base, symbols.findCall(variable)!.index.plus(count));
    return Polynomial.of(terms).derivative(variable).times(raised);
  }));
}

/** Some simplified expressions times one common denominator, after which different terms are independent functions. */
function overCommonDenominator(
  symbols: Symbols,
  expressions: readonly Polynomial[],
  budget?: Budget,
): readonly Polynomial[] {
  const denominators = listDenominators(symbols, expressions);
  if (denominators.length === 0 || countTerms(denominators) > LARGEST_DENOMINATOR) return expressions;
  const [{ argument, index }] = denominators;
  const cleared = expressions.map((expression) => {
    budget?.spend(expression.terms.size * countTerms(denominators.slice(0, 1)) * (1 + symbols.count / 50));
    return simplify(symbols, timesPower(symbols, expression, argument, roundDown(index).negated()));
  });
  return overCommonDenominator(symbols, cleared, budget);
}

/**
 * For a weighted sum of expressions to vanish, the weighted sum must vanish term by term in each of these groups,
 * which hold a part of each expression by its place. The variables that no function holds are split off first, so
 * that each group needs only its own denominators.
 */
export function splitIntoGroups(
  symbols: Symbols,
  expressions: readonly Polynomial[],
  budget?: Budget,
): Map<number, Polynomial>[] {
  const simple = expressions.map((expression) => simplify(symbols, expression));
  if (listDenominators(symbols, simple).length === 0) return [new Map(simple.entries())];
  const calls = [...new Set(simple.flatMap(findVariablesIn))].filter((variable) =>
    symbols.findCall(variable)
  );
  const held = new Set([
    ...calls,
    ...calls.flatMap((call) => symbols.dependencies(Polynomial.variable(call))),
  ]);
  const groups = new Map<string, Map<number, Polynomial>>();
  simple.forEach(({ monomials }, column) => {
    for (const [key, terms] of Map.groupBy(monomials, ({ powers }) => keyWithout(powers, held))) {
      groups.set(key, (groups.get(key) ?? new Map()).set(column, Polynomial.of(terms)));
    }
  });
  return [...groups.values()].map((group) => {
    const cleared = overCommonDenominator(symbols, [...group.values()], budget);
    return new Map([...group.keys()].map((column, i) => [column, cleared[i]]));
  });
}

/** Whether an expression is zero, as far as the identities show. */
export function vanishes(symbols: Symbols, expression: Polynomial, budget?: Budget): boolean {
  return splitIntoGroups(symbols, [expression], budget).every((group) => group.get(0)!.isZero);
}

/** An equation's sum times all that it is divided by, so that it has one form however its fractions were written. */
export function clearDenominators(symbols: Symbols, sum: Polynomial): Polynomial {
  const [cleared] = overCommonDenominator(symbols, [simplify(symbols, sum)]);
  const lowest = Array.from(
    { length: symbols.count },
    (_, variable) => Math.max(0, ...cleared.monomials.map(({ powers }) => 0 - (powers[variable] ?? 0))),
  );
  return cleared.times(makeMonomial(lowest));
}

/** The linear equations on the weights of some expressions that make their weighted sum vanish. */
export function splitIntoRows(
  symbols: Symbols,
  expressions: readonly Polynomial[],
  budget?: Budget,
): SparseVector[] {
  return splitIntoGroups(symbols, expressions, budget).flatMap((group) => {
    const rows = new Map<string, SparseVector>();
    for (const [column, { terms }] of group) {
      for (const [key, { coefficient }] of terms) {
        rows.set(key, (rows.get(key) ?? new Map()).set(column, coefficient));
      }
    }
    return [...rows.values()];
  });
}

/** The weights that make `target` out of `parts`, if there are any. Where there is a choice, later parts are used. */
export function findWeights(
  symbols: Symbols,
  target: readonly Polynomial[],
  parts: readonly (readonly Polynomial[])[],
): Rational[] | undefined {
  const rows = target.flatMap((own, i) => splitIntoRows(symbols, [own, ...parts.map((part) => part[i])]));
  const [relation] = nullSpace(rows, 1 + parts.length);
  if (!relation?.has(0)) return undefined;
  return parts.map((_, part) => relation.get(1 + part)?.negated() ?? Rational.zero);
}
