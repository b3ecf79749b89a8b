import { requireUnfolding } from "../inspection/unfolding.ts";
import type { Equation } from "../equations/equation.ts";
import { whyUnsolvable } from "../equations/solvable.ts";
import { spacingOf } from "../grids/axis.ts";
import type { Trajectory } from "../grids/trajectory.ts";
import { transposeFields } from "../interpolators/resample.ts";
import { InputError } from "../support/errors.ts";
import { unfold } from "../grids/unfold.ts";
import { writeOutFit, type WrittenFit } from "./written_fit.ts";
import { explainFailure, findFlaw, JUMPY, measureNoiseShare, SWAPPED } from "./causes.ts";
import {
  type Data,
  inEquationOrder,
  isLargeEnough,
  LEAST_FRAMES,
  LEAST_POINTS,
  prepareData,
  requireTrajectories,
} from "./data.ts";
import { changesAlong, fitLaw, type Law, ROUGH_MISFIT } from "./laws.ts";
import { COMMON } from "./library.ts";
import { writeNotes } from "./notes.ts";
import type { Discovery } from "./result.ts";
import { sharedSymmetries } from "./shared_symmetries.ts";
import { fitWithTies } from "./ties.ts";
import { MOST_MISS, verify } from "./verify.ts";

type Solvable = WrittenFit & { readonly equation: Equation };

/** Data that was made forward in time obeys no ill-posed equation, so such a fit is a wrong one. */
function isSolvable(fit: WrittenFit): fit is Solvable {
  return !(fit.equation instanceof InputError) && !whyUnsolvable(fit.equation);
}

function explainUnusable(fit: WrittenFit | undefined): string {
  if (fit?.equation instanceof InputError) {
    return `What fits best, ${fit.text}, cannot be typed. If a component's name is the reason, rename it ` +
      `(--components). ${fit.equation.message}`;
  }
  return "What fits best is ill-posed. The frames may be in reverse order, or noise may hide a term that damps " +
    "short waves.";
}

function nothing(cause: string, residual = 1, noise = 0): Discovery {
  return {
    equation: null,
    residual,
    terms: [],
    ties: [],
    alternatives: [],
    symmetries: [],
    noise,
    cause,
    notes: [],
  };
}

/** The chosen terms of every law, then the same with one law's terms replaced by each of its rivals. */
function writeOutFits({ weak, setting }: Data, laws: readonly Law[]): WrittenFit[] {
  const chosen = laws.map(({ terms }) => terms);
  const rivals = laws.flatMap((law, i) => law.rivals().map((terms) => chosen.with(i, terms)));
  return [chosen, ...rivals].flatMap((terms) => {
    const fit = fitWithTies(weak, laws, terms);
    return fit ? [writeOutFit(fit, laws, setting)] : [];
  });
}

/** Whether one field on a line obeys an equation once its time and space are exchanged. */
function fitsSwapped(trajectory: Trajectory): boolean {
  const { frames, dt, axes: [x] } = trajectory;
  const { points, origin } = x;
  if (trajectory.values.length !== frames * points) return false;
  const values = transposeFields(trajectory.values, frames, points);
  const swapped = {
    ...trajectory,
    values,
    frames: points,
    dt: spacingOf(x),
    axes: [{ points: frames, length: frames * dt, origin }],
  };
  if (!isLargeEnough(swapped)) return false;
  const data = prepareData([swapped]);
  const [variable] = data.setting.variables;
  if (!changesAlong(data, 0, variable.fields)) return false;
  const law = fitLaw(data, variable);
  return law.fits && law.misfit <= ROUGH_MISFIT && law.terms.every(({ cost }) => cost === COMMON);
}

/** Finds a sparse equation that trajectories obey, or says why none fits. */
export function discover(trajectories: readonly Trajectory[]): Discovery {
  requireTrajectories(trajectories);
  requireUnfolding(trajectories);
  const usable = trajectories.map(unfold).filter(isLargeEnough).map(inEquationOrder);
  if (usable.length === 0) {
    return nothing(
      `The data is too small: it needs ${LEAST_FRAMES} frames, and ${LEAST_POINTS} points an axis.`,
    );
  }
  const data = prepareData(usable);
  const noise = measureNoiseShare(data);
  const failure = (cause: string, residual: number): Discovery =>
    nothing(findFlaw(data) ?? cause, residual, noise);
  const { samples } = data.weak;
  if (samples.filter(({ jumpy }) => jumpy).length > samples.length / 2) return nothing(JUMPY, 1, noise);
  const laws: Law[] = [];
  for (const variable of data.setting.variables.filter(({ fields }) => changesAlong(data, 0, fields))) {
    const law = fitLaw(data, variable);
    if (!law.fits) {
      const swapped = !findFlaw(data) && fitsSwapped(usable[0]);
      return failure(swapped ? SWAPPED : explainFailure(data, law), law.closest().residual);
    }
    laws.push(law);
  }
  if (laws.length === 0) return nothing("The data does not change in time.", 1, noise);

  const residual = Math.max(...laws.map((law) => law.residual));
  const fits = writeOutFits(data, laws);
  const [best, ...others] = fits.filter(isSolvable);
  if (!best) return failure(explainUnusable(fits[0]), residual);
  const verification = verify(best.equation, data);
  // Without its truncation terms, the equation is known to miss what the scheme did.
  const mostMiss = laws.some(({ leftOut }) => leftOut.length > 0) ? 3 * MOST_MISS : MOST_MISS;
  if ((verification.miss ?? 0) > mostMiss) {
    const cause =
      `What fits the earlier frames fails on the last: ${verification.text}. A term may be missing ` +
      "or hidden by noise, the grid too coarse, or the equation may change in time.";
    return failure(cause, residual);
  }
  const symmetries = sharedSymmetries(best.equation, others.map(({ equation }) => equation));
  return {
    equation: best.text,
    residual,
    terms: best.terms,
    ties: best.ties,
    alternatives: others.map(({ text }) => text),
    symmetries: symmetries.map(({ name, label }) => ({ name, label })),
    noise,
    verification,
    notes: writeNotes(data, laws, trajectories.length),
  };
}
