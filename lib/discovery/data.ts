import { compareNames } from "../equations/expression.ts";
import { fieldNamesOf } from "../equations/system.ts";
import { selectComponents, type Trajectory, windowOf } from "../grids/trajectory.ts";
import { requirePositive } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import { pointCount } from "../numerics/grid_fft.ts";
import { extentOf } from "./blocks.ts";
import { findUnknowns } from "./written_terms.ts";
import type { Setting } from "./library.ts";
import { chooseTrajectories, periodicAxes, surveySample } from "./survey.ts";
import { WeakForm } from "./weak_form.ts";

/** Trajectories, made ready for fitting. */
export interface Data {
  readonly setting: Setting;
  readonly weak: WeakForm;
  /** The last frames of the trajectories that can be solved again. No fit sees them. */
  readonly heldOut: readonly Trajectory[];
  /** Whether any trajectory is periodic along every axis. */
  readonly periodic: boolean;
}

export const LEAST_FRAMES = 10;
export const LEAST_POINTS = 16;
const MOST_UNKNOWNS = 4;
/** With fewer frames, the fit needs them all. */
const LEAST_FRAMES_TO_HOLD_OUT = 24;

/** Refuses anything but finite trajectories of the same components and axes. */
export function requireTrajectories(trajectories: readonly Trajectory[]): void {
  if (
    !Array.isArray(trajectories) || !trajectories.length || trajectories.some((one) => !one?.values?.subarray)
  ) {
    throw new InputError("discover takes a list of at least one trajectory.");
  }
  if (trajectories[0].steady) {
    throw new InputError(
      "discover finds evolution equations, but this data is steady. Give it frames in time.",
    );
  }
  const kindOf = (one: Trajectory): string => `${one.components.join(", ")} in ${one.axes.length}D`;
  for (const one of trajectories) {
    if (kindOf(one) !== kindOf(trajectories[0])) {
      throw new InputError(
        `The trajectories hold ${kindOf(trajectories[0])} and ${
          kindOf(one)
        }. Give those of one equation only.`,
      );
    }
    const size = one.components.length * pointCount(extentOf(one));
    if (one.values.length !== size) {
      throw new InputError(`A trajectory has ${one.values.length} values, where its shape needs ${size}.`);
    }
    requirePositive("dt", one.dt);
    for (const { length } of one.axes) requirePositive("length", length);
    if (!one.values.every(Number.isFinite)) throw new InputError("The trajectories hold NaN or infinity.");
  }
  if (trajectories[0].axes.length > 2) {
    throw new InputError(
      "discover takes data on a line or a plane, but this has a z axis. Take a slice of it.",
    );
  }
  const { length } = findUnknowns(trajectories[0].components, 1).variables;
  if (length > MOST_UNKNOWNS) {
    throw new InputError(
      `The data has ${length} unknowns, past the limit of ${MOST_UNKNOWNS}. Select fewer.`,
    );
  }
}

/** A trajectory with its components in the order of an equation's, whose unknowns are alphabetical. */
export function inEquationOrder(trajectory: Trajectory): Trajectory {
  const { components } = trajectory;
  const unknowns = findUnknowns(components, 1).variables.toSorted((a, b) => compareNames(a.label, b.label));
  const ordered = unknowns.flatMap(({ label, fields, hasRate }) =>
    fieldNamesOf({ name: label, complex: fields.length === 2, order: hasRate ? 2 : 1 })
  );
  const isReordering = ordered.join() !== components.join() &&
    ordered.toSorted().join() === components.toSorted().join();
  return isReordering ? selectComponents(trajectory, ...ordered) : trajectory;
}

/** Whether a trajectory has room for a window. */
export function isLargeEnough(trajectory: Trajectory): boolean {
  return extentOf(trajectory).every((count, axis) => count >= (axis === 0 ? LEAST_FRAMES : LEAST_POINTS));
}

/** Prepares trajectories that are large enough. The last eighth of those that can be solved again is held out. */
export function prepareData(trajectories: readonly Trajectory[]): Data {
  const chosen = chooseTrajectories(trajectories);
  const grid = chosen[0].axes;
  const { variables, places } = findUnknowns(chosen[0].components, grid.length);
  const wraps = chosen.map((one) => periodicAxes(one, places));
  const held = chosen.map(({ frames }, i) =>
    wraps[i].every(Boolean) && frames >= LEAST_FRAMES_TO_HOLD_OUT ? Math.floor(frames / 8) : 0
  );
  const samples = chosen.map((one, i) =>
    surveySample(windowOf(one, 0, one.frames - held[i]), places, wraps[i])
  );
  const periods = grid.map(({ length }, axis) =>
    chosen.every((one) => one.axes[axis].length === length) && wraps.some((own) => own[axis])
      ? length
      : undefined
  );
  return {
    setting: { layout: chosen[0], variables, axes: grid.map((_, axis) => axis + 1), periods },
    weak: new WeakForm(samples),
    heldOut: chosen.flatMap((one, i) => held[i] ? [windowOf(one, one.frames - held[i], held[i])] : []),
    periodic: wraps.some((own) => own.every(Boolean)),
  };
}
