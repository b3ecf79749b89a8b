import { Rational } from "../numerics/rational.ts";
import { complexNames } from "./complex.ts";
import {
  type Atom,
  Expression,
  groupPowers,
  powerOf,
  TIME,
  type TrigonometricProduct,
  trigonometricTerms,
  VARIABLES,
} from "./expression.ts";
import type { ComplexRational } from "./complex_rational.ts";
import { AXIS_NAMES } from "../grids/axis.ts";
import { compareLeft, type NormalForm } from "./normal_form.ts";
import { printDeclaration } from "./given.ts";
import { listGiven } from "./real_form.ts";
import { totalOrder } from "./terms.ts";
import { type Divergence, findLoneAtom, type TypedEquation } from "./typed_form.ts";
import { type Notation, printName, printRaised, printSum } from "./print.ts";

type Summand = [Rational, string[]];

function printSubscript(orders: readonly number[], notation: Notation): string {
  const letters = VARIABLES.map((variable, place) => variable.repeat(orders[place])).join("");
  if (letters === "") return "";
  return notation === "text" || letters === "t" ? `_${letters}` : `_{${letters}}`;
}

function printDerivative({ name, orders }: Atom, notation: Notation): string {
  return printName(name, notation) + printSubscript(orders, notation);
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

/** Writes expressions out. Only the unknowns in `paired` are written with bars, as |u|^2. */
class Printer {
  constructor(private readonly paired: ReadonlySet<string>, private readonly notation: Notation) {}

  sum(expression: Expression): string {
    return printSum(this.summands(trigonometricTerms(expression)), this.notation);
  }

  summands(terms: readonly TrigonometricProduct[]): Summand[] {
    return terms.map((term) => {
      const [size, unit] = splitCoefficient(term.coefficient, this.notation);
      return [size, [...unit, ...printWave(term, this.notation), ...this.#factors(term.atoms)]];
    });
  }

  /** Parameters come first, then functions, the exponentials as one. In text, a negative power is a division. */
  #factors(atoms: readonly Atom[]): string[] {
    const isText = this.notation === "text";
    const exponent = atoms.filter(({ call }) => call?.kind === "exp")
      .map((atom) => atom.call!.argument.times(Expression.number(powerOf(atom))))
      .reduce((a, b) => a.plus(b), Expression.zero);
    const raised = groupPowers(atoms.filter(({ call, power }) => call ? call.kind !== "exp" : power));
    const plain = atoms.filter(({ call, power }) => !call && !power);
    const above = [
      ...printAtoms(plain.filter(({ role }) => role), this.paired, this.notation),
      ...exponent.isZero ? [] : [isText ? `exp(${this.sum(exponent)})` : `e^{${this.sum(exponent)}}`],
      ...raised.filter(([, power]) => power.sign > 0).map(([atom, power]) => this.#power(atom, power)),
      ...printAtoms(plain.filter(({ role }) => !role), this.paired, this.notation),
    ];
    const below = raised.filter(([, power]) => power.sign < 0);
    if (!isText || above.length === 0) {
      return [...below.map(([atom, power]) => this.#power(atom, power)), ...above];
    }
    return [[above.join("*"), ...below.map(([atom, power]) => this.#power(atom, power.negated()))].join("/")];
  }

  #power(atom: Atom, power: Rational): string {
    const base = this.#base(atom);
    if (power.denominator === 1n && power.sign > 0) return printRaised(base, power.toNumber(), this.notation);
    const exponent = power.denominator < 10n ? `${power}` : power.toDecimal();
    return this.notation === "text" ? `${base}^(${exponent})` : `${base}^{${exponent}}`;
  }

  #base(atom: Atom): string {
    if (!atom.call) return printAtoms([atom], this.paired, this.notation)[0];
    const { kind } = atom.call;
    const argument = this.sum(atom.call.argument);
    if (kind === "bracket") return `(${argument})`;
    if (this.notation === "text") return `${kind}(${argument})`;
    return kind === "abs" ? `|${argument}|` : `\\${kind === "atan" ? "arctan" : kind}(${argument})`;
  }

  /** A derivative of a sum. Where it is one of lone fields, each takes the derivative itself. */
  divergence({ orders, inner }: Divergence): Summand[] {
    const terms = trigonometricTerms(inner);
    if (totalOrder({ orders }) === 0) return this.summands(terms);
    const lone = terms.map(findLoneAtom);
    if (lone.every((atom) => atom && !atom.call && !atom.conjugate && atom.role !== "coordinate")) {
      return this.summands(terms.map((term, i) => ({
        ...term,
        atoms: term.atoms.map((atom) => atom === lone[i] ? { ...atom, orders } : atom),
      })));
    }
    const { re, im } = terms[0].coefficient;
    const factor = terms.length === 1 && im.sign === 0 ? re : Rational.of(re.sign || im.sign);
    const bracket = this.sum(inner.over(Expression.number(factor)));
    return [[factor, [`(${bracket})${printSubscript(orders, this.notation)}`]]];
  }

  /** The time derivatives on the left, or else all the derivatives. */
  equation(equation: TypedEquation): string {
    const evolves = equation[0].orders[TIME] > 0;
    const hasDerivatives = equation.some((part) => totalOrder(part) > 0);
    const isLeft = (part: Divergence): boolean =>
      evolves ? part.orders[TIME] > 0 : totalOrder(part) > 0 || !hasDerivatives;
    const right = equation.filter((part) => !isLeft(part)).map((part) => ({
      ...part,
      inner: part.inner.negated(),
    }));
    return [equation.filter(isLeft), right]
      .map((side) => printSum(side.flatMap((part) => this.divergence(part)), this.notation)).join(" = ");
  }
}

/** The canonical text of equations, or their LaTeX. They are written as they were `typed`, if that is given. */
export function printForm(form: NormalForm, notation: Notation, typed?: readonly TypedEquation[]): string {
  const { laws, dimensions, implicit, stored = [] } = form;
  // An unknown that only conj makes complex must keep its conj, or it would be read back as real.
  const printer = new Printer(complexNames(laws), notation);
  const lines = typed?.map((equation) => printer.equation(equation)) ??
    laws.map(({ unknown, left, right }) => {
      const leading = left.products.toSorted((a, b) => compareLeft(a, b, unknown.order === 0));
      return `${printSum(printer.summands(leading), notation)} = ${printer.sum(right)}`;
    });
  for (const [name, value] of stored) lines.push(`${printName(name, notation)} = ${printer.sum(value)}`);
  if (notation === "latex") return lines.join(",\\quad ");
  const last = dimensions - 1;
  const namesLastAxis = [...laws.flatMap(({ left, right }) => [left, right]), ...implicit].some((
    { atoms, products },
  ) =>
    products.some(({ wave }) => wave[last].sign !== 0) ||
    atoms.some(({ name, role, orders }) =>
      orders[last] > 0 || role === "coordinate" && name === AXIS_NAMES[last]
    )
  );
  if (last > 0 && !namesLastAxis) lines[0] += ` + 0*${laws[0].unknown.name}_${AXIS_NAMES[last]}`;
  const given = listGiven(form).map((field) => printDeclaration(field, dimensions));
  if (stored.length > 0) lines.push(`stored ${stored.map(([name]) => name).join(", ")}`);
  if (given.length > 0) lines.push(`given ${given.join(", ")}`);
  return lines.join("; ");
}
