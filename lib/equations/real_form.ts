import type { Rational } from "../numerics/rational.ts";
import type { Arithmetic } from "./arithmetic.ts";
import type { Factor, Row, System, SystemTerm, Unknown } from "./equation.ts";
import { type Atom, Expression, TIME, type TrigonometricProduct, trigonometricTerms } from "./expression.ts";
import { ComplexRational } from "./complex_rational.ts";
import type { Law, NormalForm } from "./normal_form.ts";
import { fieldNamesOf } from "./system.ts";
import { compareJets } from "./terms.ts";

/** The same with each unknown, and the rate of one of second order, under the name of its real fields. */
function inRealFields(side: Expression, unknowns: readonly Unknown[], arithmetic: Arithmetic): Expression {
  let result = side.mapAtoms((atom) => {
    const { order } = unknowns.find(({ name }) => name === atom.name)!;
    const name = order === 2 && atom.orders[TIME] > 0 ? `${atom.name}_t` : atom.name;
    return { ...atom, name, orders: atom.orders.with(TIME, 0) };
  });
  for (const unknown of unknowns.filter(({ complex }) => complex)) {
    for (const stem of fieldNamesOf({ ...unknown, complex: false })) {
      const parts = Expression.field(`${stem}_re`).plus(
        Expression.field(`${stem}_im`).scaled(ComplexRational.i),
      );
      result = arithmetic.substitute(result, stem, parts);
    }
  }
  return result.mapAtoms((atom) => ({ ...atom, conjugate: false }));
}

function groupIntoFactors(atoms: readonly Atom[], fields: readonly string[], dimensions: number): Factor[] {
  const groups = Map.groupBy(atoms, ({ name, orders }) => `${name}:${orders}`);
  const factors = [...groups.values()].map((group): Factor => ({
    field: fields.indexOf(group[0].name),
    orders: group[0].orders.slice(0, dimensions),
    power: group.length,
  }));
  return factors.sort(compareJets);
}

/** The equations as real fields of first order in time. */
export function toRealSystem({ laws, dimensions }: NormalForm, arithmetic: Arithmetic): System {
  const unknowns = laws.map(({ unknown }) => unknown);
  const fields = unknowns.flatMap(fieldNamesOf);

  function termOf({ atoms, wave, kind }: TrigonometricProduct, value: Rational): SystemTerm {
    const factors = groupIntoFactors(atoms, fields, dimensions);
    const term = { coefficient: value.toNumber(), fraction: value.toString(), factors };
    if (!kind) return term;
    const entries = wave.slice(0, dimensions);
    const vector = entries.map((entry) => entry.toNumber());
    return { ...term, wave: { kind, vector, fractions: entries.map(String) } };
  }

  function rowsBetween(left: Expression, right: Expression, complex: boolean): Row[] {
    const sides = [left, right].map((side) => trigonometricTerms(inRealFields(side, unknowns, arithmetic)));
    return (["re", "im"] as const).slice(0, complex ? 2 : 1).map((part) => {
      const [left, right] = sides.map((terms) =>
        terms.filter(({ coefficient }) => coefficient[part].sign !== 0)
          .map((term) => termOf(term, term.coefficient[part]))
      );
      return { left, right };
    });
  }

  function rowsOf({ unknown: { name, complex, order }, left, right }: Law): Row[] {
    const rows = rowsBetween(left, right, complex);
    if (order < 2) return rows;
    return [
      ...rowsBetween(Expression.field(name), Expression.field(name).derivative(TIME), complex),
      ...rows,
    ];
  }

  const evolving = laws.filter(({ unknown }) => unknown.order > 0);
  const auxiliary = laws.filter(({ unknown }) => unknown.order === 0);
  return {
    dimensions,
    unknowns,
    components: evolving.flatMap(({ unknown }) => fieldNamesOf(unknown)),
    auxiliaries: auxiliary.flatMap(({ unknown }) => fieldNamesOf(unknown)),
    evolution: evolving.flatMap(rowsOf),
    constraints: auxiliary.flatMap(rowsOf),
  };
}
