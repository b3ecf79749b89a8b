import { AXIS_NAMES } from "../grids/axis.ts";
import { Rational } from "../numerics/rational.ts";
import type { Arithmetic } from "./arithmetic.ts";
import { PI, rounded } from "./constants.ts";
import { LIMITS } from "./limits.ts";
import type { FunctionKind } from "./equation.ts";
import { FUNCTION_VALUES } from "./evaluate.ts";
import { callAtom, Expression, hasWave, NO_WAVE, type Product } from "./expression.ts";
import { ComplexRational } from "./complex_rational.ts";

type TextFunction = (argument: Expression, arithmetic: Arithmetic) => Expression;

const OVER_TWO_I = ComplexRational.half.times(ComplexRational.i).negated();

export function whyUnknownFunction(name: string): string {
  return `the function ${name} is out of scope. There are powers, sqrt, abs, exp, log, sin, cos, tan, atan, sinh, ` +
    "cosh, tanh and sech, each with its argument in brackets.";
}

/** exp(i angle), with exact zeros, halves and ones at multiples of pi/12. */
function turn(angle: Rational, arithmetic: Arithmetic): ComplexRational {
  if (angle.sign === 0) return ComplexRational.one;
  const special = angle.over(PI).times(Rational.of(12)).denominator === 1n;
  const [re, im] = [Math.cos, Math.sin].map((part) => {
    const value = part(angle.toNumber());
    const halves = Math.round(2 * value);
    if (special && Math.abs(2 * value - halves) < 1e-9) return Rational.of(halves, 2);
    return special ? rounded(arithmetic.approximate(value)) : arithmetic.approximate(value);
  });
  return new ComplexRational(re, im);
}

/** The axis of which a product is a multiple, or −1. */
function findAxis(product: Product): number {
  const [atom, ...others] = product.atoms;
  const isCoordinate = atom?.role === "coordinate" && !atom.power && others.length === 0 && !hasWave(product);
  return isCoordinate ? AXIS_NAMES.findIndex((name) => name === atom.name) : -1;
}

/** A function as an atom, or as a number if its argument is one. */
function applied(kind: FunctionKind, argument: Expression, arithmetic: Arithmetic): Expression {
  const { value } = argument;
  if (!value) return Expression.atom(callAtom(kind, argument));
  return Expression.number(
    arithmetic.approximate(value.isReal ? FUNCTION_VALUES[kind](value.re.toNumber()) : NaN),
  );
}

/** An odd or even function. Its argument gets a fixed sign, so that sin(-u) and sin(u) share their atom. */
function symmetric(kind: FunctionKind, parity: "odd" | "even"): TextFunction {
  return (argument, arithmetic) => {
    if (argument.value || argument.leadingCoefficient.re.sign >= 0) {
      return applied(kind, argument, arithmetic);
    }
    const mirrored = applied(kind, argument.negated(), arithmetic);
    return parity === "odd" ? mirrored.negated() : mirrored;
  };
}

const sine = symmetric("sin", "odd");
const cosine = symmetric("cos", "even");

/** The exponential of one product with a real coefficient c, as the power c of an atom. exp(c log a) is a^c. */
function realExponential(product: Product, arithmetic: Arithmetic): Expression {
  const { coefficient: { re: power }, atoms: [first, ...others] } = product;
  if (!first) return applied("exp", Expression.number(power), arithmetic);
  const isLogarithm = first.call?.kind === "log" && !first.power && others.length === 0;
  if (isLogarithm && power.absolute().toNumber() <= LIMITS.degree) {
    return arithmetic.power(first.call!.argument, power);
  }
  const argument = Expression.of([{ ...product, coefficient: ComplexRational.one }]);
  return Expression.atom({ ...callAtom("exp", argument), power });
}

/** The exponential of a sum, as the product of those of its terms. Those of i k·x make up a wave. */
function exponential(exponent: Expression, arithmetic: Arithmetic): Expression {
  const wave = [...NO_WAVE];
  const factors: Expression[] = [];
  const angle: Product[] = [];
  let phase = Rational.zero;
  for (const product of exponent.products.filter((product) => !hasWave(product))) {
    const { re, im } = product.coefficient;
    if (re.sign !== 0) factors.push(realExponential(product, arithmetic));
    if (findAxis(product) >= 0) wave[findAxis(product)] = im;
    else if (product.atoms.length === 0) phase = im;
    else angle.push({ ...product, coefficient: new ComplexRational(im) });
  }
  const waves = exponent.filter(hasWave);
  if (!waves.isZero) factors.push(applied("exp", waves, arithmetic));
  const turning = Expression.of(angle);
  if (!turning.isZero) {
    factors.push(cosine(turning, arithmetic).plus(sine(turning, arithmetic).scaled(ComplexRational.i)));
  }
  return factors.reduce((a, b) => arithmetic.times(a, b), Expression.constant(turn(phase, arithmetic), wave));
}

/** forward·exp(rate·a) + backward·exp(−rate·a), which circular and hyperbolic sines and cosines are. */
function pairOfExponentials(
  rate: ComplexRational,
  forward: ComplexRational,
  backward: ComplexRational,
): TextFunction {
  return (argument, arithmetic) =>
    exponential(argument.scaled(rate), arithmetic).scaled(forward)
      .plus(exponential(argument.scaled(rate.negated()), arithmetic).scaled(backward));
}

/** A sine or cosine: a wave if its angle is k·x + c, and otherwise the function `general`. */
function sinusoid(general: TextFunction, weight: ComplexRational): TextFunction {
  const asWave = pairOfExponentials(ComplexRational.i, weight, weight.conjugate());
  return (angle, arithmetic) => {
    const isWave = angle.products.every((product) =>
      findAxis(product) >= 0 || product.atoms.length === 0 && !hasWave(product)
    );
    return (isWave ? asWave : general)(angle, arithmetic);
  };
}

const { one, half } = ComplexRational;
const hyperbolicCosine = pairOfExponentials(one, half, half);

function realPart(value: Expression): Expression {
  return value.plus(value.conjugate()).scaled(ComplexRational.half);
}

/** The functions of one scalar that text may use. */
export const FUNCTIONS: Readonly<Record<string, TextFunction>> = {
  cos: sinusoid(cosine, half),
  sin: sinusoid(sine, OVER_TWO_I),
  tan: symmetric("tan", "odd"),
  atan: symmetric("atan", "odd"),
  tanh: symmetric("tanh", "odd"),
  cosh: hyperbolicCosine,
  sinh: pairOfExponentials(one, half, half.negated()),
  sech: (argument, arithmetic) => arithmetic.over(Expression.one, hyperbolicCosine(argument, arithmetic)),
  exp: exponential,
  log: (argument, arithmetic) => applied("log", argument, arithmetic),
  sqrt: (argument, arithmetic) => arithmetic.power(argument, half.re),
  abs: symmetric("abs", "even"),
  conj: (value) => value.conjugate(),
  re: realPart,
  im: (value) => realPart(value.scaled(ComplexRational.i.negated())),
};

/** The functions whose argument needs no brackets, as in cos 4y. */
export const WAVES: readonly string[] = ["cos", "sin", "exp"];
/** The functions that say that their argument is complex. */
export const CONJUGATING: readonly string[] = ["conj", "re", "im"];
