import { Rational } from "../numerics/rational.ts";
import { LIMITS } from "./limits.ts";

/** The decimal that the nearest float64 prints as. */
export const PI: Rational = Rational.parse(Math.PI);

/** A number as `factor` times pi to the `power`. */
export interface PiMultiple {
  readonly factor: Rational;
  readonly power: number;
}

/** How many digits a fraction takes to write. */
export function digitCount({ numerator, denominator }: Rational): number {
  return `${numerator}${denominator}`.replace("-", "").length;
}

/** Takes out the power of pi that shortens a number, if one does. */
export function splitPi(value: Rational): PiMultiple {
  // Taking out a pi that is there saves some 16 digits or more, and chance saves few.
  const saves = (before: Rational, after: Rational): boolean => digitCount(after) + 10 < digitCount(before);
  for (const step of [1, -1]) {
    const divisor = PI.power(step);
    let factor = value;
    let power = 0;
    for (; saves(factor, factor.over(divisor)); power += step) factor = factor.over(divisor);
    if (power !== 0) return { factor, power };
  }
  return { factor: value, power: 0 };
}

/** A test of whether a fraction has more than `digits` digits above or below the bar. */
export function longerThan(digits: number): (value: Rational) => boolean {
  const bound = 10n ** BigInt(digits);
  return (value) => value.absolute().numerator >= bound || value.denominator >= bound;
}

/** Whether a fraction is past the limit of digits. */
export const isLong: (value: Rational) => boolean = longerThan(LIMITS.digits);

/** The nearest decimal of 15 digits, which is as many as survive a few operations in float64. */
export function rounded(value: Rational): Rational {
  return Rational.parse(value.toNumber().toPrecision(15));
}
