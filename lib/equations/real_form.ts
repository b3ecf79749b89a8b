// Equations in their normal form, turned into a System: real fields by number, of first order in time.
import type { GivenField } from "../grids/trajectory.ts";
import type { Rational } from "../numerics/rational.ts";
import { InputError } from "../support/errors.ts";
import type { Arithmetic } from "./arithmetic.ts";
import { ComplexRational } from "./complex_rational.ts";
import type { BalanceTerm, Factor, FunctionField, Row, System, SystemTerm, Unknown } from "./equation.ts";
import {
  type Atom,
  compareNames,
  differentiateCall,
  Expression,
  groupPowers,
  TIME,
  type TrigonometricProduct,
  trigonometricTerms,
} from "./expression.ts";
import { LIMITS } from "./limits.ts";
import type { Law, NormalForm } from "./normal_form.ts";
import { listRealFields } from "./system.ts";
import { compareJets } from "./terms.ts";
import type { TypedEquation } from "./typed_form.ts";

type Part = "re" | "im";

/** The parameters and static fields that equations hold, in alphabetical order. */
export function listGiven({ laws, implicit, stored = [] }: NormalForm): GivenField[] {
  const atoms = [...laws.map(({ right }) => right), ...implicit, ...stored.map(([, value]) => value)].flatMap(
    ({ atoms }) => atoms,
  );
  const given = atoms.flatMap(({ name, role }) =>
    role && role !== "coordinate" ? [{ name, kind: role }] : []
  );
  const distinct = [...new Map(given.map((field) => [field.name, field])).values()];
  if (distinct.length <= LIMITS.given) return distinct.sort((a, b) => compareNames(a.name, b.name));
  throw new InputError(`There are ${distinct.length} given names, past the limit of ${LIMITS.given}.`);
}

/** The same with each unknown, and the rate of one of second order, under the name of its real fields. */
function inRealFields(side: Expression, unknowns: readonly Unknown[], arithmetic: Arithmetic): Expression {
  let result = side.mapAtoms((atom) => {
    const isRate = unknowns.find(({ name }) => name === atom.name)?.order === 2 && atom.orders[TIME] > 0;
    return { ...atom, name: isRate ? `${atom.name}_t` : atom.name, orders: atom.orders.with(TIME, 0) };
  });
  for (const unknown of unknowns.filter(({ complex }) => complex)) {
    for (const stem of listRealFields({ ...unknown, complex: false })) {
      const parts = Expression.field(`${stem}_re`).plus(
        Expression.field(`${stem}_im`).scaled(ComplexRational.i),
      );
      result = arithmetic.substitute(result, stem, parts);
    }
  }
  return result.mapAtoms((atom) => ({ ...atom, conjugate: false }));
}

/** Turns expressions in real fields into terms. Coordinates and functions get their numbers as they are met. */
class Numbering {
  readonly #names: string[];
  readonly #functions: { atom: Atom; argument: SystemTerm[] }[] = [];

  constructor(names: readonly string[], private readonly dimensions: number) {
    this.#names = [...names];
  }

  /** The real or the imaginary part of an expression. */
  terms(expression: Expression, part: Part): SystemTerm[] {
    return trigonometricTerms(expression).filter(({ coefficient }) => coefficient[part].sign !== 0)
      .map((term) => this.#term(term, term.coefficient[part]));
  }

  /** The functions that have been met, and those that their slopes bring with them. */
  listFunctions(): FunctionField[] {
    const fields: FunctionField[] = [];
    // The list grows while it is read.
    for (const { atom: { name, call }, argument } of this.#functions) {
      const slope = call ? this.terms(differentiateCall(call), "re") : [];
      fields.push({ kind: (call?.kind ?? name) as FunctionField["kind"], argument, slope });
    }
    return fields;
  }

  #term({ atoms, wave, kind }: TrigonometricProduct, value: Rational): SystemTerm {
    const factors = groupPowers(atoms).map(([atom, power]): Factor => ({
      field: this.#field(atom),
      orders: atom.orders.slice(0, this.dimensions),
      power: power.toNumber(),
      ...power.denominator !== 1n && { exponent: power.toString() },
    }));
    const term = {
      coefficient: value.toNumber(),
      fraction: value.toString(),
      factors: factors.sort(compareJets),
    };
    if (!kind) return term;
    const entries = wave.slice(0, this.dimensions);
    const vector = entries.map((entry) => entry.toNumber());
    return { ...term, wave: { kind, vector, fractions: entries.map(String) } };
  }

  #field(atom: Atom): number {
    if (this.#names.includes(atom.name)) return this.#names.indexOf(atom.name);
    const argument = atom.call?.argument ?? Expression.zero;
    if (trigonometricTerms(argument).some(({ coefficient }) => !coefficient.isReal)) {
      throw new InputError(
        "A function, root or reciprocal of a complex value is out of scope. Take it of |u|^2, re(u) or im(u).",
      );
    }
    this.#functions.push({ atom, argument: this.terms(argument, "re") });
    return this.#names.push(atom.name) - 1;
  }
}

/** The equations as real fields of first order in time. They keep their `typed` form too, if that is given. */
export function toRealSystem(
  form: NormalForm,
  arithmetic: Arithmetic,
  typed?: readonly TypedEquation[],
): System {
  const { dimensions, stored = [] } = form;
  const storedLaws = stored.map(([name, right]): Law => (
    { unknown: { name, complex: false, order: 0 }, left: Expression.field(name), right }
  ));
  const laws = [...form.laws, ...storedLaws];
  const implicit = form.implicit.length === 0
    ? []
    : [...form.implicit, ...storedLaws.map(({ left, right }) => left.minus(right))];
  const unknowns = laws.map(({ unknown }) => unknown);
  const given = listGiven(form);
  const numbering = new Numbering(
    [...unknowns.flatMap(listRealFields), ...given.map(({ name }) => name)],
    dimensions,
  );
  const realTerms = (side: Expression, part: Part): SystemTerm[] =>
    numbering.terms(inRealFields(side, unknowns, arithmetic), part);
  const parts = (complex: boolean): Part[] => complex ? ["re", "im"] : ["re"];
  const hasComplex = unknowns.some(({ complex }) => complex);

  function rowsBetween(left: Expression, right: Expression, complex: boolean): Row[] {
    return parts(complex).map((part) => ({ left: realTerms(left, part), right: realTerms(right, part) }));
  }

  function toRows({ unknown: { name, complex, order }, left, right }: Law): Row[] {
    const rows = rowsBetween(left, right, complex);
    if (order < 2) return rows;
    return [
      ...rowsBetween(Expression.field(name), Expression.field(name).derivative(TIME), complex),
      ...rows,
    ];
  }

  function toBalances(equation: TypedEquation): BalanceTerm[][] {
    return parts(hasComplex).map((part) =>
      equation.map(({ orders, inner }) => ({
        outer: [orders[TIME], ...orders.slice(0, dimensions)],
        terms: realTerms(inner, part),
      })).filter(({ terms }) => terms.length > 0)
    ).filter((balance) => balance.length > 0);
  }

  const steady = unknowns.every(({ order }) => order === 0);
  const evolving = laws.filter(({ unknown }) => unknown.order > 0);
  const others = laws.filter(({ unknown }) => unknown.order === 0);
  const namesIn = (own: readonly Law[]): string[] => own.flatMap(({ unknown }) => listRealFields(unknown));
  const evolution = evolving.flatMap(toRows);
  const constraints = implicit.length === 0 ? others.flatMap(toRows) : implicit
    .flatMap((constraint) => rowsBetween(Expression.zero, constraint, hasComplex))
    .filter(({ right }) => right.length > 0);
  const balances = typed?.flatMap(toBalances);
  const functions = numbering.listFunctions();
  return {
    dimensions,
    unknowns,
    components: namesIn(steady ? others : evolving),
    auxiliaries: steady ? [] : namesIn(others),
    evolution,
    constraints,
    ...given.length > 0 && { given },
    ...functions.length > 0 && { functions },
    ...balances && { balances },
    ...steady && { steady },
  };
}
