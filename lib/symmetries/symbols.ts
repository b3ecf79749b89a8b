// Elementary expressions as polynomials. Each coordinate, derivative and function such as exp(u) or (1 + u)^(1/3) is
// one numbered variable, so that arithmetic is exact and quick. A coordinate or derivative may have a negative power.
import { type Jet, jetKey } from "../equations/terms.ts";
import { Rational } from "../numerics/rational.ts";
import { type Monomial, Polynomial } from "../numerics/rational_polynomial.ts";
import { Memo } from "../support/memo.ts";

/**
 * A function of an expression a. "power" is a^index. "even" and "odd" are cosh(√index·a) and sinh(√index·a)/√index,
 * which at index −1 are the cosine and the sine. The others have the index 0.
 */
export interface Call {
  readonly kind: "power" | "exp" | "log" | "atan" | "even" | "odd";
  readonly argument: Polynomial;
  readonly index: Rational;
}

/** The index of the cosine and the sine. */
export const CIRCULAR: Rational = Rational.of(-1);
const MINUS_ONE = Rational.of(-1);

/** The variables that occur in a polynomial. */
export function findVariablesIn(polynomial: Polynomial): number[] {
  const found = new Set<number>();
  for (const { powers } of polynomial.terms.values()) {
    powers.forEach((power, variable) => power !== 0 && found.add(variable));
  }
  return [...found];
}

/** The sum of many polynomials. */
export function sumOf(parts: readonly Polynomial[]): Polynomial {
  return Polynomial.of(parts.flatMap(({ monomials }) => monomials));
}

/** The product of some variables, each to its power. */
export function makeMonomial(powers: readonly number[], coefficient: Rational = Rational.one): Polynomial {
  return Polynomial.of([{ coefficient, powers }]);
}

/** Text that is the same for monomials that differ only in some variables. */
export function keyWithout(powers: readonly number[], ignored: ReadonlySet<number>): string {
  const kept = powers.map((power, variable) => ignored.has(variable) ? 0 : power);
  while (kept.at(-1) === 0) kept.pop();
  return String.fromCharCode(...kept);
}

/** The terms in an order that does not depend on how the polynomial was made. */
function sortedTerms({ terms }: Polynomial): Monomial[] {
  return [...terms.keys()].sort().map((key) => terms.get(key)!);
}

/** Text that is the same for equal polynomials only. */
export function polynomialKey(polynomial: Polynomial): string {
  return sortedTerms(polynomial).map(({ coefficient, powers }) => `${coefficient}:${powers}`).join(" ");
}

/** The variable that a polynomial is, if it is just one. */
export function soleVariable(polynomial: Polynomial): number | undefined {
  const [variable, ...others] = findVariablesIn(polynomial);
  if (variable === undefined || others.length > 0) return undefined;
  return polynomial.minus(Polynomial.variable(variable)).isZero ? variable : undefined;
}

/** The table that says what each variable stands for. The coordinates come first. */
export class Symbols {
  readonly #meanings: (Jet | Call | undefined)[];
  readonly #indices = new Memo<string, number>();
  #hasCalls = false;

  constructor(coordinates: number) {
    this.#meanings = new Array(coordinates).fill(undefined);
  }

  get count(): number {
    return this.#meanings.length;
  }

  get hasCalls(): boolean {
    return this.#hasCalls;
  }

  /** The variable of a constant whose value is sought. */
  get unknownConstant(): number {
    return this.#indexOf("constant", undefined);
  }

  /** The derivative that a variable stands for, if it is one. */
  findJet(variable: number): Jet | undefined {
    const meaning = this.#meanings[variable];
    return meaning && "orders" in meaning ? meaning : undefined;
  }

  /** The function that a variable stands for, if it is one. */
  findCall(variable: number): Call | undefined {
    const meaning = this.#meanings[variable];
    return meaning && "kind" in meaning ? meaning : undefined;
  }

  /** The variable of a derivative. */
  jetVariable({ field, orders }: Jet): number {
    return this.#indexOf(jetKey({ field, orders }), { field, orders });
  }

  jet(jet: Jet): Polynomial {
    return Polynomial.variable(this.jetVariable(jet));
  }

  /** A function of an expression. Equal functions get one variable. */
  call(kind: Call["kind"], argument: Polynomial, index: Rational = Rational.zero): Polynomial {
    if (kind === "power") return this.power(argument, index);
    if (kind !== "log" && argument.isZero) {
      return kind === "exp" || kind === "even" ? Polynomial.one : Polynomial.zero;
    }
    // The remaining kinds are even or odd, so f(−a) is written with f(a), and both get the same variable.
    if (kind !== "exp" && kind !== "log" && sortedTerms(argument).at(-1)!.coefficient.sign < 0) {
      const mirrored = this.call(kind, argument.scaled(MINUS_ONE), index);
      return kind === "even" ? mirrored : mirrored.scaled(MINUS_ONE);
    }
    return this.#opaque({ kind, argument, index });
  }

  /** A power, multiplied out where the exponent is whole. */
  power(base: Polynomial, exponent: Rational): Polynomial {
    if (exponent.denominator !== 1n) return this.#opaque({ kind: "power", argument: base, index: exponent });
    const count = Number(exponent.numerator);
    if (count >= 0) return new Array(count).fill(base).reduce((a, b) => a.times(b), Polynomial.one);
    const [first, ...others] = sortedTerms(base);
    if (others.length === 0) return this.#negativePower(first, count);
    const argument = base.scaled(first.coefficient.power(-1));
    return this.#opaque({ kind: "power", argument, index: exponent }).scaled(first.coefficient.power(count));
  }

  /** The derivative of a function by its argument. */
  outerDerivative({ kind, argument, index }: Call): Polynomial {
    switch (kind) {
      case "power":
        return this.power(argument, index.minus(Rational.one)).scaled(index);
      case "exp":
        return this.call("exp", argument);
      case "log":
        return this.power(argument, MINUS_ONE);
      case "atan":
        return this.power(argument.times(argument).plus(Polynomial.one), MINUS_ONE);
      case "even":
        return this.call("odd", argument, index).scaled(index);
      case "odd":
        return this.call("even", argument, index);
    }
  }

  /** The coordinates and derivatives on which an expression depends, inside functions too. */
  dependencies(expression: Polynomial): number[] {
    const found = findVariablesIn(expression).flatMap((variable) => {
      const call = this.findCall(variable);
      return call ? this.dependencies(call.argument) : variable;
    });
    return [...new Set(found)];
  }

  /** The functions in an expression, and those inside them. */
  callsIn(expression: Polynomial): Call[] {
    const outer = findVariablesIn(expression).flatMap((variable) => this.findCall(variable) ?? []);
    return [...new Set(outer.flatMap((call) => [call, ...this.callsIn(call.argument)]))];
  }

  /** The partial derivative by a coordinate or a derivative, with the chain rule. */
  partial(expression: Polynomial, by: number): Polynomial {
    if (!this.#hasCalls) return expression.derivative(by);
    const chained = findVariablesIn(expression).flatMap((variable) => {
      const call = this.findCall(variable);
      const inner = call && this.partial(call.argument, by);
      if (!inner || inner.isZero) return [];
      return expression.derivative(variable).times(this.outerDerivative(call)).times(inner);
    });
    return sumOf([expression.derivative(by), ...chained]);
  }

  /** An expression with `imageOf` in place of each coordinate and derivative. `times` may count the work. */
  substitute(
    expression: Polynomial,
    imageOf: (variable: number) => Polynomial,
    times = (a: Polynomial, b: Polynomial): Polynomial => a.times(b),
  ): Polynomial {
    const images = new Map(
      findVariablesIn(expression).map((variable) => {
        const call = this.findCall(variable);
        if (!call) return [variable, imageOf(variable)];
        return [variable, this.call(call.kind, this.substitute(call.argument, imageOf, times), call.index)];
      }),
    );
    return sumOf(
      expression.monomials.map(({ coefficient, powers }) =>
        powers.reduce((product, power, variable) => {
          if (power < 0) return times(product, this.power(images.get(variable)!, Rational.of(power)));
          for (let i = 0; i < power; i++) product = times(product, images.get(variable)!);
          return product;
        }, Polynomial.constant(coefficient))
      ),
    );
  }

  /** The value in floating point, given those of the first variables. */
  evaluate(expression: Polynomial, values: readonly number[]): number {
    const all = [...values];
    for (const variable of findVariablesIn(expression)) {
      const call = this.findCall(variable);
      if (call) all[variable] = evaluateCall(call, this.evaluate(call.argument, values));
    }
    return expression.evaluate(...all);
  }

  #indexOf(key: string, meaning: Jet | Call | undefined): number {
    return this.#indices.get(key, () => this.#meanings.push(meaning) - 1);
  }

  #opaque(call: Call): Polynomial {
    this.#hasCalls = true;
    return Polynomial.variable(
      this.#indexOf(`${call.kind} ${call.index} ${polynomialKey(call.argument)}`, call),
    );
  }

  /** Functions never get negative powers, so their reciprocals are functions of their own. */
  #negativePower({ coefficient, powers }: Monomial, count: number): Polynomial {
    const plain = powers.map((power, variable) => power === 0 || this.findCall(variable) ? 0 : count * power);
    return powers.reduce((product, power, variable) => {
      const call = this.findCall(variable);
      if (!call || power === 0) return product;
      const index = Rational.of(count * power);
      if (call.kind === "exp") return product.times(this.call("exp", call.argument.scaled(index)));
      if (call.kind === "power") return product.times(this.power(call.argument, call.index.times(index)));
      return product.times(this.#opaque({ kind: "power", argument: Polynomial.variable(variable), index }));
    }, makeMonomial(plain, coefficient.power(count)));
  }
}

function evaluateCall({ kind, index }: Call, argument: number): number {
  if (kind === "power") return argument ** index.toNumber();
  if (kind !== "even" && kind !== "odd") return Math[kind](argument);
  const rate = Math.sqrt(Math.abs(index.toNumber()));
  if (kind === "even") return (index.sign < 0 ? Math.cos : Math.cosh)(rate * argument);
  return (index.sign < 0 ? Math.sin : Math.sinh)(rate * argument) / rate;
}
