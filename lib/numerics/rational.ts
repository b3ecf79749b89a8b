function greatestDivisor(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}

/** An exact fraction in lowest terms, with a positive denominator. */
export class Rational {
  static readonly zero: Rational = new Rational(0n, 1n);
  static readonly one: Rational = new Rational(1n, 1n);

  private constructor(readonly numerator: bigint, readonly denominator: bigint) {}

  /** The quotient of two whole numbers. */
  static of(numerator: bigint | number, denominator: bigint | number = 1n): Rational {
    const top = BigInt(numerator), bottom = BigInt(denominator);
    if (bottom === 1n) return new Rational(top, 1n);
    if (bottom === 0n) throw new RangeError("Division by zero.");
    const divisor = greatestDivisor(top, bottom) * (bottom < 0n ? -1n : 1n);
    return new Rational(top / divisor, bottom / divisor);
  }

  /** Reads "-3/4", "0.75" or "7.5e-1". A number is read as the decimal it prints as, so 0.1 is 1/10. */
  static parse(source: string | number): Rational {
    const [top, bottom] = String(source).split("/");
    if (bottom !== undefined) return Rational.of(BigInt(top), BigInt(bottom));
    const [mantissa, exponent = "0"] = top.toLowerCase().split("e");
    const [whole, decimals = ""] = mantissa.split(".");
    return Rational.of(BigInt(whole + decimals)).times(Rational.of(10).power(+exponent - decimals.length));
  }

  get sign(): number {
    return this.numerator > 0n ? 1 : this.numerator < 0n ? -1 : 0;
  }

  plus(other: Rational): Rational {
    if (this.denominator === other.denominator) {
      return Rational.of(this.numerator + other.numerator, this.denominator);
    }
    return Rational.of(
      this.numerator * other.denominator + other.numerator * this.denominator,
      this.denominator * other.denominator,
    );
  }

  minus(other: Rational): Rational {
    return this.plus(other.negated());
  }

  times(other: Rational): Rational {
    return Rational.of(this.numerator * other.numerator, this.denominator * other.denominator);
  }

  over(other: Rational): Rational {
    return Rational.of(this.numerator * other.denominator, this.denominator * other.numerator);
  }

  power(exponent: number): Rational {
    const size = BigInt(Math.abs(exponent));
    const result = new Rational(this.numerator ** size, this.denominator ** size);
    return exponent < 0 ? Rational.one.over(result) : result;
  }

  negated(): Rational {
    return new Rational(-this.numerator, this.denominator);
  }

  absolute(): Rational {
    return this.sign < 0 ? this.negated() : this;
  }

  equals(other: Rational): boolean {
    return this.numerator === other.numerator && this.denominator === other.denominator;
  }

  toNumber(): number {
    const top = Number(this.numerator), bottom = Number(this.denominator);
    if (Number.isFinite(top) && Number.isFinite(bottom)) return top / bottom;
    return Number(`${this.numerator * 10n ** 340n / this.denominator}e-340`);
  }

  /** "3" or "-3/4". */
  toString(): string {
    return this.denominator === 1n ? `${this.numerator}` : `${this.numerator}/${this.denominator}`;
  }

  /** The exact decimal, such as "-0.75", where there is one; else the fraction. */
  toDecimal(): string {
    let rest = this.denominator, places = 0;
    for (let shared; (shared = greatestDivisor(rest, 10n)) > 1n; rest /= shared) places++;
    if (rest !== 1n || places === 0) return this.toString();
    const digits = `${this.absolute().numerator * 10n ** BigInt(places) / this.denominator}`
      .padStart(places + 1, "0");
    return `${this.sign < 0 ? "-" : ""}${digits.slice(0, -places)}.${digits.slice(-places)}`;
  }
}

/** The factor that turns fractions, not all zero, into whole numbers with no common divisor. */
export function clearingFactor(values: Iterable<Rational>): Rational {
  let top = 0n, bottom = 1n;
  for (const { numerator, denominator } of values) {
    top = greatestDivisor(top, numerator);
    bottom *= denominator / greatestDivisor(bottom, denominator);
  }
  return Rational.of(bottom, top);
}
