import { Rational } from "../numerics/rational.ts";
import { complexNames } from "./complex.ts";
import { type Atom, type TrigonometricProduct, trigonometricTerms, VARIABLES } from "./expression.ts";
import type { ComplexRational } from "./complex_rational.ts";
import { AXIS_NAMES } from "../grids/axis.ts";
import { compareLeft, type NormalForm } from "./normal_form.ts";
import { type Notation, printName, printRaised, printSum } from "./print.ts";

function printDerivative({ name, orders }: Atom, notation: Notation): string {
  const letters = VARIABLES.map((variable, place) => variable.repeat(orders[place])).join("");
  if (letters === "") return printName(name, notation);
  const isBare = notation === "text" || letters === "t";
  return `${printName(name, notation)}_${isBare ? letters : `{${letters}}`}`;
}

/** The factors of a product. Only the unknowns in `paired` are written with bars, as |u|^2. */
function printAtoms(atoms: readonly Atom[], paired: ReadonlySet<string>, notation: Notation): string[] {
  const groups = Map.groupBy(atoms, (atom) => printDerivative(atom, notation));
  const moduli: [string, number][] = [];
  const others: [string, number][] = [];
  for (const [base, group] of groups) {
    const conjugates = group.filter(({ conjugate }) => conjugate).length;
    const plain = group.length - conjugates;
    const pairs = paired.has(group[0].name) ? Math.min(plain, conjugates) : 0;
    moduli.push([`|${base}|`, 2 * pairs]);
    others.push([base, plain - pairs]);
    others.push([notation === "text" ? `conj(${base})` : `\\overline{${base}}`, conjugates - pairs]);
  }
  return [...moduli, ...others].filter(([, power]) => power > 0)
    .map(([base, power]) => printRaised(base, power, notation));
}

function printWave({ kind, wave }: TrigonometricProduct, notation: Notation): string[] {
  if (!kind) return [];
  const parts = wave.map((entry, axis): [Rational, string[]] => [entry, [AXIS_NAMES[axis]]]);
  const angle = printSum(parts.filter(([entry]) => entry.sign !== 0), notation);
  return [`${notation === "text" ? "" : "\\"}${kind}(${angle})`];
}

/** A complex coefficient as a real one and the factors that follow it. */
function splitCoefficient({ re, im }: ComplexRational, notation: Notation): [Rational, string[]] {
  if (im.sign === 0) return [re, []];
  if (re.sign === 0) return [im, ["i"]];
  const sign = Rational.of(re.sign);
  return [sign, [`(${printSum([[re.times(sign), []], [im.times(sign), ["i"]]], notation)})`]];
}

/** The canonical text of equations, or their LaTeX. */
export function printForm({ laws, dimensions }: NormalForm, notation: Notation): string {
  // An unknown that only conj makes complex must keep its conj, or it would be read back as real.
  const paired = complexNames(laws);
  const printSide = (terms: readonly TrigonometricProduct[]): string =>
    printSum(
      terms.map((term) => {
        const [size, unit] = splitCoefficient(term.coefficient, notation);
        return [size, [...unit, ...printWave(term, notation), ...printAtoms(term.atoms, paired, notation)]];
      }),
      notation,
    );
  const lines = laws.map(({ unknown, left, right }) => {
    const leading = left.products.toSorted((a, b) => compareLeft(a, b, unknown.order === 0));
    return `${printSide(leading)} = ${printSide(trigonometricTerms(right))}`;
  });
  if (notation === "latex") return lines.join(",\\quad ");
  const namesY = laws.flatMap(({ left, right }) => [...left.products, ...right.products])
    .some(({ atoms, wave }) => wave[1].sign !== 0 || atoms.some(({ orders }) => orders[1] > 0));
  if (dimensions === 2 && !namesY) lines[0] += ` + 0*${laws[0].unknown.name}_y`;
  return lines.join("; ");
}
