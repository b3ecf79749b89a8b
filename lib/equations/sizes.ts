import { clearingFactor, Rational } from "../numerics/rational.ts";
import { InputError } from "../support/errors.ts";
import { digitCount, isLong, rounded, splitPi } from "./constants.ts";
import { type Expression, trigonometricTerms } from "./expression.ts";
import { ComplexRational } from "./complex_rational.ts";
import { LIMITS } from "./limits.ts";
import type { Law, NormalForm } from "./normal_form.ts";
import type { Reading } from "./read_text.ts";

/** More digits than a fraction that anyone types. */
const UNWIELDY = 26;

/** Rounds the coefficients that are long only because pi, a root or a sine stood in for a real number. */
export function withRounding(laws: readonly Law[], { arithmetic, tokens }: Reading): readonly Law[] {
  const hasPi = tokens.some(({ kind, value }) => kind === "word" && value === "pi");
  const tidy = (value: Rational): Rational => {
    const { factor } = splitPi(value);
    const isNoisy = arithmetic.inexact && digitCount(factor) > UNWIELDY || hasPi && isLong(factor);
    return isNoisy ? rounded(value) : value;
  };
  const round = (side: Expression): Expression =>
    side.mapCoefficients(({ re, im }) => new ComplexRational(tidy(re), tidy(im)));
  return laws.map((law) => ({ ...law, left: round(law.left), right: round(law.right) }));
}

/** Refuses equations with too many terms or digits. */
export function requireModestSize({ laws, dimensions }: NormalForm): void {
  const sides = laws.flatMap(({ left, right }) => [left, right]).map(trigonometricTerms);
  const most = Math.max(...sides.map((terms) => terms.length));
  if (most > LIMITS.terms * dimensions) {
    throw new InputError(
      `The equation has ${most} terms when multiplied out, past the limit of ${LIMITS.terms * dimensions}.`,
    );
  }
  const numbers = sides.flat().flatMap(({ coefficient, wave }) => [coefficient.re, coefficient.im, ...wave]);
  const factors = numbers.map((value) => splitPi(value).factor);
  if (factors.some(isLong)) {
    throw new InputError(
      `A coefficient is past the limit of ${LIMITS.digits} digits as a fraction. Round it.`,
    );
  }
  if (clearingFactor([Rational.one, ...factors]).toString().length > LIMITS.commonDigits) {
    throw new InputError(
      `The coefficients' common denominator is past the limit of ${LIMITS.commonDigits} digits. ` +
        "Write them as decimals.",
    );
  }
}
