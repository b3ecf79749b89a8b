// A joint fit as text and as an equation.
import type { Equation } from "../equations/equation.ts";
import { equationFor } from "../equations/equation_for.ts";
import { InputError } from "../support/errors.ts";
import type { Law } from "./laws.ts";
import type { Setting } from "./library.ts";
import { planCholeskySolve } from "../numerics/matrix.ts";
import type { DiscoveredTerm } from "./result.ts";
import type { JointFit, Member, TiedFit } from "./ties.ts";
import { roundToDigitOf } from "./written_terms.ts";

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

function rightSideText(terms: readonly DiscoveredTerm[]): string {
  const parts = terms.map(({ term, coefficient }) => {
    const factors = [`${Math.abs(coefficient)}`, term].filter((factor) => factor !== "1");
    return `${coefficient < 0 ? "-" : "+"} ${factors.join("*").replace("*1/", "/") || "1"}`;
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

/** Text shows that an unknown is complex by an i or a conjugate. */
function showComplex(text: string): string {
  return /\bi\b/.test(text) ? text : text.replace(/\|(.+?)\|\^2/g, "($1*conj($1))");
}

/** Text shows that it is in a plane by naming y. Where no term does, the first left side takes its arguments. */
function showPlane(text: string, { axes }: Setting): string {
  return axes.length === 1 || /_[xt]*y|\by\)/.test(text) ? text : text.replace(" =", "(x,y) =");
}

/** A term in the data's own values: where an offset was subtracted from u, each bare u is (u - offset). */
export function restoreOffsets(label: string, { variables }: Setting): string {
  return label.replace(/[\p{L}\d_]+/gu, (word) => {
    const offset = variables.find((variable) => variable.label === word)?.offset;
    if (offset === undefined) return word;
    return `(${word} ${offset < 0 ? "+" : "-"} ${Math.abs(offset)})`;
  });
}

/** The equation of some text, or why the parser refuses it. */
export function tryParsing(text: string, { layout }: Setting): Equation | InputError {
  try {
    return equationFor(text, layout);
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** Writes a fit out. Each group is rounded once, so tied coefficients stay equal. Unknowns with no law are constant. */
export function writeOutFit(fit: TiedFit, laws: readonly Law[], setting: Setting): WrittenFit {
  const { coefficients, covariance } = fit.estimate;
  const solve = planCholeskySolve(covariance);
  const reported = ({ law, term, sign }: Member, group: number): DiscoveredTerm => {
    const error = Math.sqrt(covariance[group][group]);
    // Large terms that nearly cancel need more digits than either one's own error suggests.
    const precision = solve?.(coefficients.map((_, other) => Number(other === group)))[group] ?? 0;
    const value = roundToDigitOf(coefficients[group], Math.min(error, MOST_ROUNDING / Math.sqrt(precision)));
    // A tie is an assumption, so it lends no term the precision of another.
    const own = fit.untied.groups.findIndex(([member]) => member.law === law && member.term === term);
    const ownError = Math.sqrt(fit.untied.estimate.covariance[own][own]);
    // Rounding moves the value, and the uncertainty is that of the value as printed.
    const uncertainty = Number(Math.hypot(ownError, value - coefficients[group]).toPrecision(2));
    return {
      left: law.left,
      term: restoreOffsets(term.label, setting),
      coefficient: sign * value,
      uncertainty,
    };
  };
  const byMember = fit.groups.flatMap((members, group) => members.map((member) => ({ member, group })))
    .sort((a, b) => a.member.place - b.member.place)
    .map(({ member, group }) => reported(member, group));
  const lefts = setting.variables.map((variable) =>
    laws.find((law) => law.variable === variable)?.left ??
      `${variable.label}_${variable.hasRate ? "tt" : "t"}`
  );
  const rows = lefts.map((left) => byMember.filter((term) => term.left === left));
  const text = showPlane(
    showComplex(rows.map((terms, i) => `${lefts[i]} = ${rightSideText(terms)}`).join("; ")),
    setting,
  );
  return { text, terms: rows.flat(), ties: describeTies(fit, laws), equation: tryParsing(text, setting) };
}
