import { Rational } from "../numerics/rational.ts";
import type { Monomial, Polynomial } from "../numerics/rational_polynomial.ts";
import { splitPi } from "./constants.ts";
import { U } from "./jet.ts";

/** Text that parses back, or LaTeX. */
export type Notation = "text" | "latex";

/** The terms in printing order: by highest derivative, then by its power. */
export function sortedMonomials(polynomial: Polynomial): Monomial[] {
  return polynomial.monomials.sort(({ powers: a }, { powers: b }) => {
    if (a.length !== b.length) return a.length - b.length;
    const last = a.findLastIndex((power, index) => power !== b[index]);
    return a[last] - b[last];
  });
}

function printPower(variable: number, power: number, notation: Notation): string {
  const xs = "x".repeat(Math.max(0, variable - U));
  const name = variable <= U ? "txu"[variable] : notation === "text" ? `u_${xs}` : `u_{${xs}}`;
  return power === 1 ? name : notation === "text" ? `${name}^${power}` : `${name}^{${power}}`;
}

/** A base to a power, which is left out if it is 1. */
export function printRaised(base: string, power: number, notation: Notation): string {
  if (power === 1) return base;
  return notation === "text" ? `${base}^${power}` : `${base}^{${power}}`;
}

/** A positive number: a decimal where it has one, else a fraction, and with any power of pi taken out. */
export function printNumber(value: Rational, notation: Notation): string {
  const { factor, power } = splitPi(value);
  const [top, bottom] = factor.toDecimal().split("/");
  const above = top === "1" && power > 0 ? [] : [top];
  const below = bottom ? [bottom] : [];
  const pi = printRaised(notation === "text" ? "pi" : "\\pi", Math.abs(power), notation);
  if (power !== 0) (power > 0 ? above : below).push(pi);
  const [numerator, denominator] = [above, below].map((parts) => parts.join(notation === "text" ? "*" : ""));
  if (below.length === 0) return numerator;
  if (notation === "latex") return `\\tfrac{${numerator}}{${denominator}}`;
  return below.length === 1 ? `${numerator}/${denominator}` : `${numerator}/(${denominator})`;
}

/** A sum of products, each a coefficient and its factors, with signs and ones tidied. */
export function printSum(products: readonly (readonly [Rational, string[]])[], notation: Notation): string {
  return products.map(([coefficient, factors], index) => {
    const size = coefficient.absolute();
    const shown = size.equals(Rational.one) && factors.length > 0 ? [] : [printNumber(size, notation)];
    const sign = coefficient.sign < 0 ? (index ? " - " : "-") : index ? " + " : "";
    return sign + [...shown, ...factors].join(notation === "text" ? "*" : "\\,");
  }).join("") || "0";
}

/** The factors of a monomial, such as ["u^2", "u_x"]. */
export function printFactors(powers: readonly number[], notation: Notation): string[] {
  return powers.flatMap((power, variable) => power ? [printPower(variable, power, notation)] : []);
}

/** A polynomial in t, x, u and the derivatives of u. */
export function printPolynomial(polynomial: Polynomial, notation: Notation = "text"): string {
  return printSum(
    sortedMonomials(polynomial).map((term) => [term.coefficient, printFactors(term.powers, notation)]),
    notation,
  );
}
