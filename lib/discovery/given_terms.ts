// The terms of a typed equation, in the form that the weak form measures.
import type { Row, System, SystemTerm, Unknown } from "../equations/equation.ts";
import { listRealFields } from "../equations/system.ts";
import { fieldSum, partial, product, sinusoid, type Variable, type WrittenTerm } from "./written_terms.ts";
import { type Candidate, listCandidates, type Setting } from "./library.ts";
import { type Sum, type Term, termKey } from "../equations/terms.ts";

/** A term and the coefficient that it was given on the right side. */
export interface GivenTerm extends Pick<Candidate, "label" | "sums"> {
  readonly coefficient: number;
}

/** The equation of one unknown. */
export interface GivenLaw {
  readonly left: string;
  readonly target: readonly Sum[];
  readonly terms: readonly GivenTerm[];
}

type Labelled = Term & { readonly label: string };

/** Each field of a system by its name. A rate is the time derivative of its unknown. */
function nameFields({ unknowns, dimensions }: System, { variables }: Setting): Map<string, WrittenTerm> {
  return new Map(unknowns.flatMap((unknown) => {
    const { fields } = variables.find(({ label }) => label === unknown.name)!;
    const names = listRealFields(unknown);
    return names.map((name, i): [string, WrittenTerm] => {
      const part = i % fields.length;
      const field = { label: names[part], real: fieldSum(fields[part], dimensions), imaginary: [] };
      return [name, i < fields.length ? field : partial(field, 0)];
    });
  }));
}

/** A term as a monomial. On the left of a row, each factor has one more derivative in time. */
function labelTerm(term: SystemTerm, fields: readonly WrittenTerm[], side: keyof Row): Labelled {
  const factors = term.factors.flatMap(({ field, orders, power }) => {
    const axes = [
      ...orders.flatMap((order, axis) => new Array(order).fill(axis + 1)),
      ...side === "left" ? [0] : [],
    ];
    return new Array(power).fill(axes.length ? partial(fields[field], ...axes) : fields[field]);
  });
  const wave = term.wave && sinusoid(term.wave.kind, term.wave.vector);
  return {
    ...product(...factors).real[0],
    wave: term.wave,
    coefficient: term.coefficient,
    label: product(...factors, ...wave ? [wave] : []).label,
  };
}

/** Collects the monomials of a complex equation's two rows into those of `candidates` that they make up. */
function collectComplexTerms(rows: readonly Labelled[][], candidates: readonly Candidate[]): GivenTerm[] {
  const rest = rows.map((row) => new Map(row.map((monomial) => [termKey(monomial), monomial])));
  const terms: GivenTerm[] = [];
  for (const { label, sums } of candidates) {
    const ratios = sums.flatMap((sum, row) =>
      sum.map((part) => (rest[row].get(termKey(part))?.coefficient ?? NaN) / part.coefficient)
    );
    if (!ratios.every((ratio) => Math.abs(ratio / ratios[0] - 1) < 1e-12)) continue;
    terms.push({ label, sums, coefficient: ratios[0] });
    sums.forEach((sum, row) => sum.forEach((part) => rest[row].delete(termKey(part))));
  }
  const singles = rest.flatMap((monomials, row) =>
    [...monomials.values()].map(({ label, coefficient, factors, wave }) => ({
      label,
      coefficient,
      sums: rows.map((_, other) => other === row ? [{ coefficient: 1, factors, wave }] : []),
    }))
  );
  return [...terms, ...singles];
}

function readLaw(system: System, unknown: Unknown, variable: Variable, setting: Setting): GivenLaw {
  const named = nameFields(system, setting);
  const fields = [...system.components, ...system.auxiliaries].map((name) => named.get(name)!);
  const rows = listRealFields(unknown).slice(-variable.fields.length)
    .map((name) => system.evolution[system.components.indexOf(name)]);
  // The first term on the left sets the scale, and any others move to the right.
  const lefts = rows.map(({ left }) => left.map((term) => labelTerm(term, fields, "left")));
  const rights = rows.map(({ right }, row) => [
    ...right.map((term) => labelTerm(term, fields, "right")),
    ...lefts[row].slice(1).map((monomial) => ({ ...monomial, coefficient: -monomial.coefficient })),
  ]);
  return {
    left: `${unknown.name}_${"t".repeat(unknown.order)}`,
    target: lefts.map(([first]) => [first]),
    terms: collectComplexTerms(
      rights,
      unknown.complex ? listCandidates(variable, unknown.order, setting) : [],
    ),
  };
}

/** The equation of each evolving unknown. The setting's variables must be named as the system's unknowns. */
export function listGivenLaws(system: System, setting: Setting): GivenLaw[] {
  return system.unknowns.filter(({ order }) => order > 0).map((unknown) =>
    readLaw(system, unknown, setting.variables.find(({ label }) => label === unknown.name)!, setting)
  );
}
