// Reasons to doubt an equation that fits, and the symmetries that hold in spite of them.
import type { Equation } from "../equations/equation.ts";
import { InputError } from "../support/errors.ts";
import type { Symmetry } from "../symmetries/symmetry.ts";
import type { Data } from "./data.ts";
import { isCarriedAlong, type Law, ROUGH_MISFIT } from "./laws.ts";
import { type Candidate, countDerivatives, type Setting } from "./library.ts";
import type { DiscoveredTerm } from "./result.ts";
import { classifyShift, sharedSymmetries } from "./shared_symmetries.ts";
import type { Sample } from "./survey.ts";
import { tryParsing } from "./written_fit.ts";

export interface Doubt {
  readonly text: string;
  /** The symmetries that hold whichever way it is settled. "shared" are those of every known rival. */
  readonly keeps: "shared" | "shifts" | "time shift" | "nothing";
  /** True if any very noisy data would raise it, so that it counts only against an equation that is in doubt anyway. */
  readonly onlyBesideOthers?: true;
  /** A term that the equation may lack. With it, the equation is one more rival. */
  readonly rival?: Omit<DiscoveredTerm, "uncertainty">;
}

/** Trajectories whose sizes and wave numbers agree within this factor may be one shape in several places. */
const ALIKE = 1.1;

/** A travelling wave shows that its shifts in space and time are solutions, whatever the noise. */
const TRAVELLING: Doubt = {
  text: "The data is one shape that travels, so any equation with that travelling wave would fit it too.",
  keeps: "shifts",
};

/** The doubts without those that do not count here. */
export function selectDoubts(doubts: readonly Doubt[]): readonly Doubt[] {
  const own = doubts.filter(({ onlyBesideOthers }) => !onlyBesideOthers);
  return own.length > 0 && !own.includes(TRAVELLING) ? doubts : own;
}

function holdsOneShape({ weak: { samples } }: Data, { variable: { fields: [field] } }: Law): boolean {
  const agree = (measure: (sample: Sample) => number): boolean =>
    Math.max(...samples.map(measure)) <= ALIKE * Math.min(...samples.map(measure));
  return agree(({ spreads }) => spreads[field]) &&
    agree(({ waveNumbers, steps }) => waveNumbers[1] / steps[1]);
}

/** Whether some terms carry an unknown along, and at most let it grow or turn its phase on the way. */
function onlyTravels({ variable }: Law, terms: readonly Candidate[]): boolean {
  const counts = terms.map(countDerivatives);
  const isOwn = (field: number): boolean => variable.fields.includes(field);
  return counts.some(({ inSpace }) => inSpace === 1) &&
    counts.every(({ fields, inSpace }) => inSpace <= 1 && fields.length <= 1 && fields.every(isOwn));
}

/**
 * Doubts that come from data with too little variety, such as one travelling wave. `termSets` has, for each law,
 * its own terms and then those of each rival.
 */
export function doubtPoorData(data: Data, laws: readonly Law[], termSets: readonly Candidate[][][]): Doubt[] {
  const travels = (law: Law, i: number): boolean =>
    law.order === 1
      ? termSets[i].some((terms) => onlyTravels(law, terms))
      : isCarriedAlong(data, law.variable);
  if (laws.some((law, i) => holdsOneShape(data, law) && travels(law, i))) return [TRAVELLING];
  const counts = termSets.flat(2).map(countDerivatives);
  const isForced = termSets.flat(2).some(({ sums }) => sums.flat().some(({ wave }) => wave));
  if (isForced || counts.some(({ inSpace }) => inSpace > 0)) return [];
  if (counts.every(({ fields }) => fields.length <= 1) && laws.every((law) => holdsOneShape(data, law))) {
    const text =
      "The data is one shape that grows, decays or oscillates in place, as a mode of any equation does.";
    return [{ text, keeps: "time shift" }];
  }
  if (laws.every(({ residual }) => residual < ROUGH_MISFIT)) return [];
  return [{ text: "No derivative in space was found, but noise may hide one.", keeps: "shifts" }];
}

/** The symmetries of an equation that all its rivals have, and that no doubt takes away. */
export function listSafeSymmetries(
  { text, equation }: { readonly text: string; readonly equation: Equation },
  alternatives: readonly Equation[],
  doubts: readonly Doubt[],
  setting: Setting,
): Symmetry[] {
  const larger = doubts.flatMap(({ rival }) => {
    if (!rival) return [];
    const added = ` + (${rival.coefficient.toPrecision(3)})*${rival.term}`;
    const rows = text.split("; ").map((row) => row.split(/[ (]/)[0] === rival.left ? row + added : row);
    return tryParsing(rows.join("; "), setting);
  });
  const rivals = larger.filter((rival): rival is Equation => !(rival instanceof InputError));
  // Nothing can be derived for a rival that is past the parser's limits.
  const limits = [...doubts.map(({ keeps }) => keeps), ...rivals.length < larger.length ? ["shifts"] : []];
  if (limits.includes("nothing")) return [];
  return sharedSymmetries(equation, [...alternatives, ...rivals]).filter((symmetry) => {
    if (limits.includes("time shift")) return classifyShift(symmetry) === "time";
    return !limits.includes("shifts") || classifyShift(symmetry) !== undefined;
  });
}
