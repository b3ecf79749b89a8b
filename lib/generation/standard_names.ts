// An equation with its unknowns renamed by the roles that they play. Protocols are found for this form, so that
// neither the names of unknowns nor their alphabetical order has any say in the data.
import type { Equation, System, SystemTerm, Unknown } from "../equations/equation.ts";
import { parseEquation } from "../equations/parse.ts";
import { listRealFields } from "../equations/system.ts";

/** An equation under standard names. */
export interface StandardForm {
  readonly equation: Equation;
  /** What each of its components was called. */
  readonly originalNames: readonly string[];
}

/** In alphabetical order, without the letters that mean something else in an equation. */
const STANDARD_NAMES = [..."abcfghjkmnpqrsuvw"];
/** A name in canonical text: not the letters of a derivative, and not the "e" of 1e-7. */
const NAME = /(?<![\p{L}\p{N}_])\p{L}[\p{L}\p{N}]*/gu;

/** An unknown's own rows as text that names no field, with what `measure` keeps of each coefficient. */
function describeRole(system: System, unknown: Unknown, measure: (coefficient: number) => number): string {
  const fields = [...system.components, ...system.auxiliaries];
  const rows = [...system.evolution, ...system.constraints];
  const own = listRealFields(unknown).map((name) => fields.indexOf(name));
  function describeTerm({ coefficient, factors, wave }: SystemTerm): string {
    const parts = factors.map(({ field, orders, power }) => [own.indexOf(field), orders, power].join());
    return JSON.stringify([parts.sort(), wave?.kind, measure(coefficient)]);
  }
  return own.flatMap((field) => [rows[field]?.left ?? [], rows[field]?.right ?? []])
    .map((terms) => terms.map(describeTerm).sort().join()).join(";");
}

/** The unknowns by the terms of their rows, whatever the units, and only then by the sizes of those terms. */
function sortByRole(system: System): Unknown[] {
  const roles = new Map(system.unknowns.map((unknown) => [
    unknown,
    `${describeRole(system, unknown, Math.sign)} ${describeRole(system, unknown, Math.abs)}`,
  ]));
  return system.unknowns.toSorted((a, b) =>
    Number(roles.get(a)! > roles.get(b)!) - Number(roles.get(a)! < roles.get(b)!)
  );
}

/** The same equation under standard names. Equations that differ only in their names give the same text. */
export function withStandardNames({ text, system }: Equation): StandardForm {
  const sorted = sortByRole(system);
  const free = STANDARD_NAMES.filter((letter) => !system.given?.some(({ name }) => name === letter));
  const standard = new Map(sorted.map(({ name }, place) => [name, free[place]]));
  const renamed = text.replace(NAME, (name) => standard.get(name) ?? name);
  return {
    equation: parseEquation(renamed, {}, { dimensions: system.dimensions }),
    originalNames: sorted.filter(({ order }) => order > 0).flatMap(listRealFields),
  };
}
