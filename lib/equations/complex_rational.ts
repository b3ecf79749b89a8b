import { Rational } from "../numerics/rational.ts";

/** An exact complex number, whose two parts are fractions. */
export class ComplexRational {
  static readonly zero: ComplexRational = new ComplexRational(Rational.zero);
  static readonly one: ComplexRational = new ComplexRational(Rational.one);
  static readonly half: ComplexRational = new ComplexRational(Rational.of(1, 2));
  static readonly i: ComplexRational = new ComplexRational(Rational.zero, Rational.one);

  constructor(readonly re: Rational, readonly im: Rational = Rational.zero) {}

  get isReal(): boolean {
    return this.im.sign === 0;
  }

  get isZero(): boolean {
    return this.isReal && this.re.sign === 0;
  }

  get isOne(): boolean {
    return this.isReal && this.re.equals(Rational.one);
  }

  plus(other: ComplexRational): ComplexRational {
    return new ComplexRational(this.re.plus(other.re), this.im.plus(other.im));
  }

  times(other: ComplexRational): ComplexRational {
    if (this.isReal && other.isReal) return new ComplexRational(this.re.times(other.re));
    return new ComplexRational(
      this.re.times(other.re).minus(this.im.times(other.im)),
      this.re.times(other.im).plus(this.im.times(other.re)),
    );
  }

  negated(): ComplexRational {
    return new ComplexRational(this.re.negated(), this.im.negated());
  }

  conjugate(): ComplexRational {
    return new ComplexRational(this.re, this.im.negated());
  }

  reciprocal(): ComplexRational {
    if (this.isReal) return new ComplexRational(this.re.power(-1));
    const norm = this.times(this.conjugate()).re;
    return new ComplexRational(this.re.over(norm), this.im.over(norm).negated());
  }
}
