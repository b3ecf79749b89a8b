// The flows of flow.ts, written out.
import { T, U, X } from "../equations/jet.ts";
import { type Notation, printFactors, printSum } from "../equations/print.ts";
import { Rational } from "../numerics/rational.ts";
import type { Polynomial } from "../numerics/rational_polynomial.ts";
import type { VectorField } from "./vector_field.ts";

type Product = readonly [Rational, string[]];

/** Where the group of a basis field sends (x, t, u), such as "(x + ε*t, t, u + ε)". */
export function printFlow(field: VectorField, notation: Notation): string {
  const epsilon = notation === "text" ? "ε" : "\\varepsilon", timeRate = field[T].coefficient(1);
  const exponential = (sum: readonly Product[]): string =>
    notation === "text" ? `exp(${printSum(sum, notation)})` : `e^{${printSum(sum, notation)}}`;
  const growth = (rate: Rational): string[] => rate.sign === 0 ? [] : [exponential([[rate, [epsilon]]])];
  // What the terms p(t)·u^uPower of `part` add up to along the flow, beside growth at `rate`.
  const forced = (part: Polynomial, rate: Rational, uPower = 0): Product[] =>
    part.monomials.flatMap(({ coefficient, powers: [t = 0, x = 0, u = 0] }): Product[] => {
      if (x > 0 || u !== uPower) return [];
      const own = timeRate.times(Rational.of(t)), gap = own.minus(rate), times = printFactors([t], notation);
      if (gap.sign === 0) return [[coefficient, [epsilon, ...growth(rate), ...times]]];
      const [high, low] = (gap.sign > 0 ? [own, rate] : [rate, own]).map((r) => growth(r)[0] ?? "1");
      return [[coefficient.over(gap.absolute()), [`(${high} - ${low})`, ...times]]];
    });
  const image = (direction: number): Product[] => {
    const rate = field[direction].derivative(direction).coefficient();
    return [[Rational.one, [...growth(rate), "txu"[direction]]], ...forced(field[direction], rate)];
  };
  const time = timeRate.sign === 0 ? image(T) : image(T).slice(0, 1);
  let value = image(U);
  const gain = field[U].derivative(U), top = gain.degree(T);
  if (top > 0) {
    const rest = field[U].coefficient(top).over(gain.coefficient(top));
    const about = rest.sign === 0 ? "u" : `(${printSum([[Rational.one, ["u"]], [rest, []]], notation)})`;
    value = [[Rational.one, [exponential(forced(field[U], Rational.zero, 1)), about]]];
    if (rest.sign !== 0) value.push([rest.negated(), []]);
  }
  return `(${[image(X), time, value].map((sum) => printSum(sum, notation)).join(", ")})`;
}
