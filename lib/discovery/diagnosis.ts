// Why data does not obey an equation. A cause is named only if the data bears it out.
import type { Sample } from "../datasets/sample.ts";
import type { Equation } from "../equations/equation.ts";
import { AXIS_NAMES, isPeriodic } from "../grids/axis.ts";
import { unfold } from "../grids/unfold.ts";
import type { Inspection } from "../inspection/inspect.ts";
import { spread } from "../inspection/measures.ts";
import { MAX_NOISE } from "../inspection/noise.ts";
import { withOpenAxes } from "../inspection/periodicity.ts";
import { MAX_RESIDUAL } from "../inspection/residual.ts";
import { wallsHint } from "../inspection/unfolding.ts";
import { measureWeakResidual } from "../inspection/weak_residual.ts";
import { type Refit, refit } from "./refit.ts";
import { type FailingCase, listCoefficientRemedies, listGridRemedies, type Remedy } from "./remedies.ts";

/** Why data does not obey an equation. */
export interface Cause {
  /** "ambiguous" means that a dt, a length or a coefficient would each do. */
  readonly kind: "walls" | "dt" | "length" | "coefficients" | "ambiguous" | "noise" | "unknown";
  /** The same in words, with the value that would fit. */
  readonly text: string;
}

/** A cause, and the refitted coefficients if all of the data fails. */
export interface Diagnosis {
  readonly cause?: Cause;
  readonly refit?: Refit;
}

/** A remedy is tested on this many trajectories. */
const TESTED = 3;
/** Remedies are sought for this long. */
const TIME_LIMIT_MS = 20_000;
/** A remedy that leaves this many times the residual of another is only an approximation of that one. */
const RIVAL = 5;

/** Of those that work about as well as the best, the simplest. */
function chooseRemedies(remedies: readonly Remedy[]): Remedy[] {
  const least = Math.min(...remedies.map(({ residual }) => residual));
  const close = remedies.filter(({ residual }) => residual <= Math.max(RIVAL * least, MAX_RESIDUAL / RIVAL));
  const fewest = Math.min(...close.map(({ complexity }) => complexity));
  return close.filter(({ complexity }) => complexity === fewest);
}

function describeRemedies(remedies: readonly Remedy[]): Cause {
  if (remedies.length > 1) {
    const each = remedies.map(({ text }) => text).join("; or ");
    return { kind: "ambiguous", text: `one of these, which the data cannot tell apart: ${each}` };
  }
  const [{ kind, text, residual }] = remedies;
  if (kind === "coefficients") return { kind, text: `the terms fit, but not their coefficients: ${text}` };
  const sign = kind === "dt" ? "one factor" : "powers of one factor";
  const evidence = `residual ${residual.toExponential(1)}`;
  return { kind, text: `the coefficients are off by ${sign}: the data obeys if ${text} (${evidence})` };
}

/** What is left to blame once no remedy works. */
function findOtherCause({ equation, judged }: FailingCase, found: Inspection): Cause {
  const { noise = 0, resolved, shocks, method, axes } = found;
  if (noise > MAX_NOISE) {
    const [share, most] = [noise, MAX_NOISE].map((share) => `${Math.round(100 * share)}%`);
    return {
      kind: "noise",
      text: `noise of about ${share} of the spread, where only up to ${most} is allowed for`,
    };
  }
  const weak = measureWeakResidual(equation, judged);
  if (weak > MAX_RESIDUAL && judged[0].axes.some(isPeriodic) && !axes.some(({ walls }) => walls)) {
    const inside = measureWeakResidual(equation, judged.map((one) => withOpenAxes(one, AXIS_NAMES)));
    if (inside <= MAX_RESIDUAL / RIVAL) {
      return {
        kind: "walls",
        text: "its ends: it obeys away from them, but is not periodic. Give --periodic none",
      };
    }
  }
  const hint = method === "solving" && weak <= MAX_RESIDUAL
    ? ". The error is no more than second-order differences make on this grid, so the scheme may be the cause"
    : resolved || shocks
    ? ""
    : ". The data is under-resolved, which may be the cause";
  return {
    kind: "unknown",
    text: `not known, as no other dt, length or coefficient was found with which it obeys${hint}`,
  };
}

/** Why the trajectories of a sample that disobey do so, and the coefficients that fit them. Empty if none does. */
export function diagnose(
  { trajectories, parts }: Sample,
  equation: Equation,
  found: Inspection,
): Diagnosis {
  const { residual = 0, disobeying = [], openAxes = [], suggestedWalls } = found;
  const allFail = residual > MAX_RESIDUAL;
  if (!allFail && disobeying.length === 0) return {};
  if (suggestedWalls) {
    return { cause: { kind: "walls", text: `walls. ${wallsHint(suggestedWalls).slice(0, -1)}` } };
  }
  const failing = trajectories.filter((_, place) => disobeying.includes(parts[place].index));
  if (failing.length === 0) return { cause: { kind: "unknown", text: "not known" } };
  const stored = spread(failing.length, TESTED).map((place) => failing[place]);
  const judged = stored.map((one) => withOpenAxes(unfold(one), openAxes));
  const refitted = refit(allFail ? trajectories : failing, equation);
  const tried = {
    equation,
    stored: stored[0],
    judged,
    refitted: refitted?.terms,
    deadline: performance.now() + TIME_LIMIT_MS,
  };
  const remedies = chooseRemedies([...listGridRemedies(tried), ...listCoefficientRemedies(tried)]);
  const cause = remedies.length > 0 ? describeRemedies(remedies) : findOtherCause(tried, found);
  return { cause, refit: allFail ? refitted : undefined };
}
