import { requireUnfolding } from "../inspection/unfolding.ts";
import { spacingOf } from "../grids/axis.ts";
import type { Trajectory } from "../grids/trajectory.ts";
import { transposeFields } from "../interpolators/resample.ts";
import { unfold } from "../grids/unfold.ts";
import { findFlaw, JUMPY_CAUSE, measureNoiseShare, SWAPPED_CAUSE } from "./causes.ts";
import {
  centreData,
  type Data,
  isLargeEnough,
  LEAST_FRAMES,
  LEAST_POINTS,
  prepareData,
  requireTrajectories,
} from "./data.ts";
import { listSafeSymmetries } from "./doubts.ts";
import { type Failure, findEquation, type Finding } from "./finding.ts";
import { COMMON, countDerivatives } from "./library.ts";
import { chooseNewNames, inOrderOfSmoothness, renameComponents } from "./names.ts";
import { writeNotes } from "./notes.ts";
import { restoreOffsets } from "./written_fit.ts";
import type { Discovery } from "./result.ts";

function reportNoEquation(cause: string, residual = 1, noise = 0): Discovery {
  return {
    equation: null,
    residual,
    terms: [],
    ties: [],
    alternatives: [],
    doubts: [],
    symmetries: [],
    noise,
    cause,
    notes: [],
  };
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
  const found = findEquation(prepareData([swapped]));
  return "best" in found && found.doubts.length === 0 &&
    found.best.byLaw.flat().every(({ cost }) => cost === COMMON);
}

/** The terms of the highest degree, which no offset changes. */
function listLeadingTerms({ best }: Finding): string {
  return best.byLaw.map((terms) => {
    const degrees = terms.map((term) => countDerivatives(term).fields.length);
    return terms.filter((_, i) => degrees[i] === Math.max(...degrees)).map(({ label }) => label).sort()
      .join();
  }).join(";");
}

function showsOffset({ best, data }: Finding): boolean {
  return best.byLaw.flat().some(({ label }) => restoreOffsets(label, data.setting) !== label);
}

/**
 * Finds the equation of data that may lie on a large offset. There u·u_xx can imitate u_xx, so the fit to the data
 * less its mean is preferred. The fit to the data as it is wins if it is the same law multiplied out, or a
 * different one without doubts, as where a law divides by a density.
 */
function findWithAndWithoutOffset(data: Data): Finding | Failure {
  const centred = centreData(data);
  if (!centred) return findEquation(data);
  const moved = findEquation(centred);
  if ("best" in moved && moved.doubts.length === 0 && !showsOffset(moved)) return moved;
  const own = findEquation(data);
  if (!("best" in own)) return moved;
  if (!("best" in moved)) return own;
  const areAlike = listLeadingTerms(own) === listLeadingTerms(moved);
  if (moved.doubts.length > 0) return own.doubts.length === 0 && !areAlike ? own : moved;
  // The same law multiplied out, which is how people write it. Its rivals come from the offset alone.
  const isMultipliedOut = areAlike && own.best.terms.length >= moved.best.terms.length;
  return isMultipliedOut ? { ...own, alternatives: [], doubts: [] } : moved;
}

/** Finds a sparse equation that trajectories obey, or says why none fits. */
export function discover(trajectories: readonly Trajectory[]): Discovery {
  requireTrajectories(trajectories);
  requireUnfolding(trajectories);
  const names = chooseNewNames(trajectories[0].components);
  const usable = trajectories.map((one) => unfold(renameComponents(one, names))).filter(isLargeEnough);
  if (usable.length === 0) {
    return reportNoEquation(
      `The data is too small: it needs ${LEAST_FRAMES} frames, and ${LEAST_POINTS} points an axis.`,
    );
  }
  const data = prepareData(inOrderOfSmoothness(usable));
  const noise = measureNoiseShare(data);
  const { samples } = data.weak;
  if (samples.filter(({ jumpy }) => jumpy).length > samples.length / 2) {
    return reportNoEquation(JUMPY_CAUSE, 1, noise);
  }

  const found = findWithAndWithoutOffset(data);
  if (!("best" in found)) {
    const flaw = findFlaw(data);
    const cause = flaw ?? (found.fitsNothing && fitsSwapped(usable[0]) ? SWAPPED_CAUSE : found.cause);
    return reportNoEquation([found.test, cause].filter(Boolean).join(" "), found.residual, noise);
  }
  const { best, alternatives, doubts, residual, verification } = found;
  const rivals = alternatives.map(({ equation }) => equation);
  const symmetries = listSafeSymmetries(best, rivals, doubts, found.data.setting);
  return {
    equation: best.text,
    residual,
    terms: best.terms,
    ties: best.ties,
    alternatives: alternatives.map(({ text }) => text),
    doubts: doubts.map(({ text }) => text),
    symmetries: symmetries.map(({ name, label }) => ({ name, label })),
    noise,
    verification,
    notes: [...doubts.map(({ text }) => text), ...writeNotes(found, trajectories.length, names)],
  };
}
