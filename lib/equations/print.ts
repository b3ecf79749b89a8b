import { Rational } from "../numerics/rational.ts";
import { splitPi } from "./constants.ts";
import { isGreekName } from "./source.ts";

/** Text that parses back, or LaTeX. */
export type Notation = "text" | "latex";

/** A name, such as psi or u_t_re. In LaTeX it is a Greek letter where it spells one, and takes a subscript. */
export function printName(name: string, notation: Notation): string {
  if (notation === "text") return name;
  const upright = (word: string): string => /^(?:.|\d+)$/u.test(word) ? word : `\\mathrm{${word}}`;
  const [stem, ...indices] = name.replace(/^([^\d_]+)(?=\d)/, "$1_").split("_");
  const letter = isGreekName(stem) && stem !== "omicron" ? `{\\${stem}}` : upright(stem);
  return indices.length === 0 ? letter : `{${letter}_{${indices.map(upright).join(",")}}}`;
}

/** A base to a power, which is left out if it is 1. */
export function printRaised(base: string, power: number, notation: Notation): string {
  if (power === 1) return base;
  return notation === "text" ? `${base}^${power}` : `${base}^{${power}}`;
}

/** A positive number: a decimal where it has one, else a fraction, and with any power of pi taken out. */
function printNumber(value: Rational, notation: Notation): string {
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
