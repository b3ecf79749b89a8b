import { Rational } from "../numerics/rational.ts";
import type { Arithmetic } from "./arithmetic.ts";
import { PI, rounded } from "./constants.ts";
import { Expression, hasWave, NO_WAVE, SPACE_VARIABLES } from "./expression.ts";
import { ComplexRational } from "./complex_rational.ts";

type TextFunction = (argument: Expression, arithmetic: Arithmetic) => Expression;

const OVER_TWO_I = ComplexRational.half.times(ComplexRational.i).negated();

export function whyNotPolynomial(name: string): string {
  return `the function ${name} is out of scope here. The equation must be polynomial in its unknowns, ` +
    "and may vary in space by sines and cosines of a*x + b*y + c.";
}

function approximate(value: number, arithmetic: Arithmetic): Rational {
  if (!Number.isFinite(value)) arithmetic.fail("this is not a finite real number.");
  arithmetic.inexact = true;
  return Rational.parse(value);
}

/** exp(i angle), with exact zeros, halves and ones at multiples of pi/12. */
function turn(angle: Rational, arithmetic: Arithmetic): ComplexRational {
  if (angle.sign === 0) return ComplexRational.one;
  const special = angle.over(PI).times(Rational.of(12)).denominator === 1n;
  const [re, im] = [Math.cos, Math.sin].map((part) => {
    const value = part(angle.toNumber());
    const halves = Math.round(2 * value);
    if (special && Math.abs(2 * value - halves) < 1e-9) return Rational.of(halves, 2);
    return special ? rounded(approximate(value, arithmetic)) : approximate(value, arithmetic);
  });
  return new ComplexRational(re, im);
}

/** The exponential of a constant plus i k·x, on behalf of the function `name`. */
function exponential(name: string, exponent: Expression, arithmetic: Arithmetic): Expression {
  const wave = [...NO_WAVE];
  let constant = ComplexRational.zero;
  for (const product of exponent.products) {
    const { coefficient, atoms } = product;
    const axis = SPACE_VARIABLES.indexOf(atoms[0]?.name);
    const linear = atoms.length === 1 && axis >= 0 && atoms[0].orders.every((order) => order === 0);
    if (hasWave(product) || atoms.length > 0 && !(linear && coefficient.re.sign === 0)) {
      arithmetic.fail(whyNotPolynomial(name));
    }
    if (linear) wave[axis] = wave[axis].plus(coefficient.im);
    else constant = coefficient;
  }
  const size = constant.re.sign === 0
    ? Rational.one
    : approximate(Math.exp(constant.re.toNumber()), arithmetic);
  return Expression.constant(turn(constant.im, arithmetic).times(new ComplexRational(size)), wave);
}

function sinusoid(name: string, weight: ComplexRational): TextFunction {
  return (angle, arithmetic) => {
    const forward = exponential(name, angle.scaled(ComplexRational.i), arithmetic);
    const backward = exponential(name, angle.scaled(ComplexRational.i.negated()), arithmetic);
    return forward.scaled(weight).plus(backward.scaled(weight.conjugate()));
  };
}

function realPart(value: Expression): Expression {
  return value.plus(value.conjugate()).scaled(ComplexRational.half);
}

function squareRoot({ value }: Expression, arithmetic: Arithmetic): Expression {
  if (!value?.isReal) arithmetic.fail(`${whyNotPolynomial("sqrt")} It takes real constants.`);
  return Expression.constant(new ComplexRational(approximate(Math.sqrt(value.re.toNumber()), arithmetic)));
}

/** The functions of one scalar that text may use. */
export const FUNCTIONS: Readonly<Record<string, TextFunction>> = {
  cos: sinusoid("cos", ComplexRational.half),
  sin: sinusoid("sin", OVER_TWO_I),
  exp: (exponent, arithmetic) => exponential("exp", exponent, arithmetic),
  sqrt: squareRoot,
  conj: (value) => value.conjugate(),
  re: realPart,
  im: (value) => realPart(value.scaled(ComplexRational.i.negated())),
};

/** The functions in whose argument x and y may stand. */
export const WAVES: readonly string[] = ["cos", "sin", "exp"];
/** The functions that say that their argument is complex. */
export const CONJUGATING: readonly string[] = ["conj", "re", "im"];
