import { clearingFactor, Rational } from "../numerics/rational.ts";
import { InputError } from "../support/errors.ts";
import { digitCount, isLong, rounded, splitPi } from "./constants.ts";
import { type Expression, trigonometricTerms } from "./expression.ts";
import { ComplexRational } from "./complex_rational.ts";
import { LIMITS } from "./limits.ts";
import { isPolynomialForm, type NormalForm } from "./normal_form.ts";
import type { Reading } from "./read_text.ts";

/** More digits than a fraction that anyone types. */
const UNWIELDY = 26;

/** What rounds the coefficients that are long only because pi, a root or a sine stood in for a real number. */
export function planRounding({ arithmetic, tokens }: Reading): (side: Expression) => Expression {
  const hasPi = tokens.some(({ kind, value }) => kind === "word" && value === "pi");
  const tidy = (value: Rational): Rational => {
    const { factor } = splitPi(value);
    const isNoisy = arithmetic.inexact && digitCount(factor) > UNWIELDY || hasPi && isLong(factor);
    return isNoisy ? rounded(value) : value;
  };
  return (side) => side.mapCoefficients(({ re, im }) => new ComplexRational(tidy(re), tidy(im)));
}

/** Refuses equations with too many terms or digits. */
export function requireModestSize(form: NormalForm): void {
  const limit = form.dimensions * (isPolynomialForm(form) ? LIMITS.terms : LIMITS.generalTerms);
  const sides = [...form.laws.flatMap(({ left, right }) => [left, right]), ...form.implicit].map(
    trigonometricTerms,
  );
  const most = Math.max(...sides.map((terms) => terms.length));
  if (most > limit) {
    throw new InputError(
      `The equation has ${most} terms when multiplied out, past the limit of ${limit}.`,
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
