// From prepared data to an equation that has passed every test, or to the test that it failed.
import type { Equation } from "../equations/equation.ts";
import { whyBackwardDiffusion } from "../equations/beyond_solver.ts";
import { whyUnsolvable } from "../equations/solvable.ts";
import { isPolynomial } from "../equations/system.ts";
import { InputError } from "../support/errors.ts";
import { auditLaw, explainMisfit, type Refusal } from "./audit.ts";
import type { Data } from "./data.ts";
import { type Doubt, doubtPoorData, selectDoubts } from "./doubts.ts";
import { changesAlong, fitLaw, type Law } from "./laws.ts";
import type { Candidate } from "./library.ts";
import type { Verification } from "./result.ts";
import { fitWithTies, type JointFit } from "./ties.ts";
import { MOST_MISS, verify } from "./verify.ts";
import { writeOutFit, type WrittenFit } from "./written_fit.ts";

/** Some terms for each law, fitted together and written out. */
type Proposal = WrittenFit & { readonly fit: JointFit; readonly byLaw: readonly (readonly Candidate[])[] };
/** One that can be typed, is well-posed, and has no term within its uncertainty of zero. */
type SoundProposal = Proposal & { readonly equation: Equation };

/** An equation that passed. */
export interface Finding {
  readonly data: Data;
  readonly laws: readonly Law[];
  readonly best: SoundProposal;
  readonly alternatives: readonly SoundProposal[];
  readonly doubts: readonly Doubt[];
  readonly verification: Verification;
  readonly residual: number;
}

export interface Failure extends Refusal {
  readonly residual: number;
  /** Whether no few terms came close. */
  readonly fitsNothing?: boolean;
}

/** How many times more an equation may miss the last frames, if terms of a scheme's error were left out of it. */
const TRUNCATION_ALLOWANCE = 3;

const UNDECIDED: Doubt = {
  text: "Other equations fit as well, within the noise. More varied starts, or less noise, would decide.",
  keeps: "shared",
};

/** Data that was made forward in time obeys no ill-posed equation, so such a fit is a wrong one. */
function isWellPosed(equation: Equation): boolean {
  return !(isPolynomial(equation.system) ? whyUnsolvable(equation) : whyBackwardDiffusion(equation.system));
}

function hasUncertainTerm({ terms }: Proposal): boolean {
  return terms.some(({ coefficient, uncertainty }) => Math.abs(coefficient) <= uncertainty);
}

function isSound(proposal: Proposal): proposal is SoundProposal {
  return !(proposal.equation instanceof InputError) && !hasUncertainTerm(proposal) &&
    isWellPosed(proposal.equation);
}

function explainUnsound(proposal: Proposal | undefined): Refusal {
  if (!proposal || hasUncertainTerm(proposal)) {
    return { test: "What fits best has a term that is within its own uncertainty of zero." };
  }
  if (proposal.equation instanceof InputError) {
    return { test: `What fits best, ${proposal.text}, cannot be typed. ${proposal.equation.message}` };
  }
  return {
    test: "What fits best is ill-posed.",
    cause: "The frames may be in reverse order, or noise may hide a term that damps short waves.",
  };
}

/** The chosen terms of every law, then the same with one law's terms replaced by each of its rivals. */
function writeOutProposals({ weak, setting }: Data, laws: readonly Law[]): Proposal[] {
  const chosen = laws.map(({ terms }) => terms);
  const rivals = laws.flatMap((law, i) => law.rivals().map((terms) => chosen.with(i, terms)));
  return [chosen, ...rivals].flatMap((byLaw) => {
    const fit = fitWithTies(weak, laws, byLaw);
    return fit ? [{ ...writeOutFit(fit, laws, setting), byLaw, fit }] : [];
  });
}

/** Fits a law to each unknown that changes, and tests the equation that they make. */
export function findEquation(data: Data): Finding | Failure {
  const laws: Law[] = [];
  for (const variable of data.setting.variables.filter(({ fields }) => changesAlong(data, 0, fields))) {
    const law = fitLaw(data, variable);
    if (!law.fits) {
      return { ...explainMisfit(data, law), residual: law.closest().residual, fitsNothing: true };
    }
    laws.push(law);
  }
  if (laws.length === 0) return { test: "The data does not change in time.", residual: 1 };

  const residual = Math.max(...laws.map((law) => law.residual));
  const proposals = writeOutProposals(data, laws);
  const sound = proposals.filter(isSound);
  const [best, ...alternatives] = sound;
  if (!best) return { ...explainUnsound(proposals[0]), residual };
  const doubts = [
    ...doubtPoorData(data, laws, laws.map((_, i) => sound.map(({ byLaw }) => [...byLaw[i]]))),
    ...alternatives.length > 0 ? [UNDECIDED] : [],
  ];
  for (const [i, law] of laws.entries()) {
    const audit = auditLaw(data, law, best.byLaw[i]);
    if (!Array.isArray(audit)) return { ...audit, residual };
    doubts.push(...audit);
  }
  // Rivals that all leave more than noise are only several ways of coming close.
  const misfit = doubts.find(({ keeps, onlyBesideOthers }) => keeps === "nothing" && !onlyBesideOthers);
  if (alternatives.length > 0 && misfit) {
    return { test: `Several equations come equally close, and none holds. ${misfit.text}`, residual };
  }
  const verification = verify(best.equation, best.fit, data);
  const mostMiss = laws.some(({ leftOut }) => leftOut.length > 0)
    ? TRUNCATION_ALLOWANCE * MOST_MISS
    : MOST_MISS;
  if ((verification.miss ?? 0) > mostMiss) {
    return {
      test: `What fits the earlier frames fails on the last: ${verification.text}.`,
      cause:
        "A term may be missing or hidden by noise, the grid too coarse, or the equation may change in time.",
      residual,
    };
  }
  return { data, laws, best, alternatives, doubts: selectDoubts(doubts), verification, residual };
}
