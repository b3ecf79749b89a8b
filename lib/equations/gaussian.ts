import { Rational } from "../numerics/rational.ts";

/** An exact complex number. */
export class Gaussian {
  static readonly zero: Gaussian = new Gaussian(Rational.zero);
  static readonly one: Gaussian = new Gaussian(Rational.one);
  static readonly half: Gaussian = new Gaussian(Rational.of(1, 2));
  static readonly i: Gaussian = new Gaussian(Rational.zero, Rational.one);

  constructor(readonly re: Rational, readonly im: Rational = Rational.zero) {}

  get isReal(): boolean {
    return this.im.sign === 0;
  }

  get isZero(): boolean {
    return this.isReal && this.re.sign === 0;
  }

  plus(other: Gaussian): Gaussian {
    return new Gaussian(this.re.plus(other.re), this.im.plus(other.im));
  }

  times(other: Gaussian): Gaussian {
    if (this.isReal && other.isReal) return new Gaussian(this.re.times(other.re));
    return new Gaussian(
      this.re.times(other.re).minus(this.im.times(other.im)),
      this.re.times(other.im).plus(this.im.times(other.re)),
    );
  }

  negated(): Gaussian {
    return new Gaussian(this.re.negated(), this.im.negated());
  }

  conjugate(): Gaussian {
    return new Gaussian(this.re, this.im.negated());
  }

  reciprocal(): Gaussian {
    if (this.isReal) return new Gaussian(this.re.power(-1));
    const norm = this.times(this.conjugate()).re;
    return new Gaussian(this.re.over(norm), this.im.over(norm).negated());
  }
}
