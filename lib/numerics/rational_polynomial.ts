import { Rational } from "./rational.ts";

/** A coefficient and the exponent of each variable, without trailing zeros. */
export interface Monomial {
  readonly coefficient: Rational;
  readonly powers: readonly number[];
}

function accumulate(terms: Map<string, Monomial>, coefficient: Rational, powers: number[]): void {
  while (powers.at(-1) === 0) powers.pop();
  const key = String.fromCharCode(...powers);
  const sum = terms.get(key)?.coefficient.plus(coefficient) ?? coefficient;
  if (sum.sign === 0) terms.delete(key);
  else terms.set(key, { coefficient: sum, powers });
}

/** A polynomial in numbered variables with exact coefficients. Never changed once made. */
export class Polynomial {
  static readonly zero: Polynomial = new Polynomial(new Map());
  static readonly one: Polynomial = Polynomial.constant(Rational.one);

  /** The nonzero terms, under keys that depend on their powers alone. */
  private constructor(readonly terms: ReadonlyMap<string, Monomial>) {}

  static of(monomials: Iterable<Monomial>): Polynomial {
    const terms = new Map<string, Monomial>();
    for (const { coefficient, powers } of monomials) accumulate(terms, coefficient, [...powers]);
    return new Polynomial(terms);
  }

  static constant(coefficient: Rational): Polynomial {
    return Polynomial.of([{ coefficient, powers: [] }]);
  }

  static variable(index: number): Polynomial {
    return Polynomial.of([{ coefficient: Rational.one, powers: [...Array(index).fill(0), 1] }]);
  }

  get monomials(): Monomial[] {
    return [...this.terms.values()];
  }

  get isZero(): boolean {
    return this.terms.size === 0;
  }

  /** The highest total degree of a term, or the highest power of one variable. */
  degree(variable?: number): number {
    let highest = 0;
    for (const { powers } of this.terms.values()) {
      const degree = variable === undefined ? powers.reduce((a, b) => a + b, 0) : powers[variable] ?? 0;
      highest = Math.max(highest, degree);
    }
    return highest;
  }

  /** The coefficient of one monomial; with no powers, the constant term. */
  coefficient(...powers: number[]): Rational {
    while (powers.at(-1) === 0) powers.pop();
    return this.terms.get(String.fromCharCode(...powers))?.coefficient ?? Rational.zero;
  }

  plus(other: Polynomial): Polynomial {
    const terms = new Map(this.terms);
    for (const { coefficient, powers } of other.terms.values()) accumulate(terms, coefficient, [...powers]);
    return new Polynomial(terms);
  }

  minus(other: Polynomial): Polynomial {
    return this.plus(other.scaled(Rational.of(-1)));
  }

  scaled(factor: Rational): Polynomial {
    if (factor.sign === 0) return Polynomial.zero;
    const terms = new Map<string, Monomial>();
    for (const [key, { coefficient, powers }] of this.terms) {
      terms.set(key, { coefficient: coefficient.times(factor), powers });
    }
    return new Polynomial(terms);
  }

  times(other: Polynomial): Polynomial {
    const terms = new Map<string, Monomial>();
    for (const a of this.terms.values()) {
      for (const b of other.terms.values()) {
        const [long, short] = a.powers.length < b.powers.length ? [b.powers, a.powers] : [a.powers, b.powers];
        accumulate(terms, a.coefficient.times(b.coefficient), long.map((n, i) => n + (short[i] ?? 0)));
      }
    }
    return new Polynomial(terms);
  }

  /** The partial derivative. */
  derivative(variable: number): Polynomial {
    const terms = new Map<string, Monomial>();
    for (const { coefficient, powers } of this.terms.values()) {
      const power = powers[variable];
      if (power) accumulate(terms, coefficient.times(Rational.of(power)), powers.with(variable, power - 1));
    }
    return new Polynomial(terms);
  }

  /** The value in floating point; variables left out are zero. */
  evaluate(...values: number[]): number {
    let sum = 0;
    for (const { coefficient, powers } of this.terms.values()) {
      sum += powers.reduce((product, n, i) => product * (values[i] ?? 0) ** n, coefficient.toNumber());
    }
    return sum;
  }
}
