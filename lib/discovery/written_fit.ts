// A joint fit as text and as an equation.
import type { Equation } from "../equations/equation.ts";
import { equationFor } from "../equations/equation_for.ts";
import { InputError } from "../support/errors.ts";
import type { Law } from "./laws.ts";
import type { Setting } from "./library.ts";
import { solverOf } from "../numerics/matrix.ts";
import type { DiscoveredTerm } from "./result.ts";
import type { JointFit, Member } from "./ties.ts";

/** One equation that the data may obey. */
export interface WrittenFit {
  readonly text: string;
  readonly terms: readonly DiscoveredTerm[];
  readonly ties: readonly string[];
  /** The parsed text, or why the parser refuses it. */
  readonly equation: Equation | InputError;
}

/** Rounding may move a coefficient by this many of the errors that it would have if the others were known. */
const MOST_ROUNDING = 5;

/** A value to the decimal place of its uncertainty's first digit. */
function rounded(value: number, uncertainty: number): number {
  const digits = Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(uncertainty)) + 1;
  return value && Number(value.toPrecision(Math.max(1, Math.min(15, digits))));
}

function rightSideText(terms: readonly DiscoveredTerm[]): string {
  const parts = terms.map(({ term, coefficient }) => {
    const factors = [`${Math.abs(coefficient)}`, term].filter((factor) => factor !== "1");
    return `${coefficient < 0 ? "-" : "+"} ${factors.join("*") || "1"}`;
  });
  return parts.join(" ").replace(/^\+ /, "").replace(/^- /, "-") || "0";
}

function describeTies({ groups }: JointFit, laws: readonly Law[]): string[] {
  const describe = ({ law, term }: Member): string =>
    (term.tied ?? [term.label]).join(", ") + (laws.length > 1 ? ` in ${law.left}` : "");
  const halves = laws.filter(({ target }) => target.length === 2)
    .map(({ variable }) => `the real and imaginary halves of ${variable.label}`);
  const shared = groups.filter((group) => group.length > 1 || group[0].term.tied);
  return [...shared.map((group) => group.map(describe).join(" and ")), ...halves];
}

/** Text shows that it is in a plane by naming y, and that an unknown is complex by an i or a conjugate. */
function completed(text: string, { variables, axes }: Setting): string {
  const planar = axes.length === 1 || /_[xt]*y|\by\)/.test(text)
    ? text
    : `${text} + 0*${variables[0].label}_y`;
  return /\bi\b/.test(text) ? planar : planar.replace(/\|(.+?)\|\^2/g, "($1*conj($1))");
}

function parsed(text: string, { layout }: Setting): Equation | InputError {
  try {
    return equationFor(text, layout);
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** Writes a fit out. Each group is rounded once, so tied coefficients stay equal. Unknowns with no law are constant. */
export function writeOutFit(fit: JointFit, laws: readonly Law[], setting: Setting): WrittenFit {
  const { coefficients, covariance } = fit.estimate;
  const solve = solverOf(covariance);
  const reported = ({ law, term, sign }: Member, group: number): DiscoveredTerm => {
    const error = Math.sqrt(covariance[group][group]);
    // Large terms that nearly cancel need more digits than either one's own error suggests.
    const precision = solve?.(coefficients.map((_, other) => Number(other === group)))[group] ?? 0;
    const value = rounded(coefficients[group], Math.min(error, MOST_ROUNDING / Math.sqrt(precision)));
    // Rounding moves the value, and the uncertainty is that of the value as printed.
    const uncertainty = Number(Math.hypot(error, value - coefficients[group]).toPrecision(2));
    return { left: law.left, term: term.label, coefficient: sign * value, uncertainty };
  };
  const byMember = fit.groups.flatMap((members, group) => members.map((member) => ({ member, group })))
    .sort((a, b) => a.member.place - b.member.place)
    .map(({ member, group }) => reported(member, group));
  const lefts = setting.variables.map((variable) =>
    laws.find((law) => law.variable === variable)?.left ??
      `${variable.label}_${variable.hasRate ? "tt" : "t"}`
  );
  const rows = lefts.map((left) => byMember.filter((term) => term.left === left));
  const text = completed(rows.map((terms, i) => `${lefts[i]} = ${rightSideText(terms)}`).join("; "), setting);
  return { text, terms: rows.flat(), ties: describeTies(fit, laws), equation: parsed(text, setting) };
}
