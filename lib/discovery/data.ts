import { compareNames } from "../equations/expression.ts";
import { type Trajectory, windowOf } from "../grids/trajectory.ts";
import { requirePositive } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import { pointCount } from "../numerics/grid_fft.ts";
import { copyBlock, listExtents } from "./blocks.ts";
import { mean } from "../numerics/statistics.ts";
import { addGivenFields } from "./given_fields.ts";
import { inEquationOrder } from "./names.ts";
import { findUnknowns, roundToDigitOf, type Variable } from "./written_terms.ts";
import type { Setting } from "./library.ts";
import { chooseTrajectories, periodicAxes, type Sample, surveySample } from "./survey.ts";
import { FRAMES_OF_SHORTEST_WINDOW } from "./windows.ts";
import { WeakForm } from "./weak_form.ts";

/** Trajectories, made ready for fitting. */
export interface Data {
  readonly setting: Setting;
  readonly weak: WeakForm;
  /** The last frames of the trajectories that are periodic, and so can be solved again. No fit sees them. */
  readonly heldOut: readonly Trajectory[];
  /** The last frames of every trajectory that can spare any, ready for the weak form. */
  readonly heldOutSamples: readonly Sample[];
}

export const LEAST_FRAMES = 10;
export const LEAST_POINTS = 16;
const MOST_UNKNOWNS = 4;
/** With fewer frames, the fit needs them all. */
const LEAST_FRAMES_TO_HOLD_OUT = 18;
/** An equation of second order in time takes so many frames to test. */
const LEAST_HELD_OUT = 3;
/** On an offset of more spreads than this, the powers of a field are all but the same function. */
const LARGE_OFFSET = 10;
/** A divisor stays this far above zero, in units of its noise and of its spread, or its reciprocal is all peaks. */
const CLEAR_OF_ZERO = { noise: 5, spread: 0.05 };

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
  const describeKind = (one: Trajectory): string => `${one.components.join(", ")} in ${one.axes.length}D`;
  for (const one of trajectories) {
    if (describeKind(one) !== describeKind(trajectories[0])) {
      throw new InputError(
        `The trajectories hold ${describeKind(trajectories[0])} and ${
          describeKind(one)
        }. Give those of one equation only.`,
      );
    }
    const size = one.components.length * pointCount(listExtents(one));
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

/** Whether a trajectory has room for a window. */
export function isLargeEnough(trajectory: Trajectory): boolean {
  return listExtents(trajectory).every((count, axis) => count >= (axis === 0 ? LEAST_FRAMES : LEAST_POINTS));
}

/** How many of a trajectory's last frames no fit may see. */
function countHeldOut({ frames }: Trajectory): number {
  return frames < LEAST_FRAMES_TO_HOLD_OUT ? 0 : Math.max(LEAST_HELD_OUT, Math.floor(frames / 8));
}

/** The frames that were held out, taken to be like those that were `fitted`. */
function sampleLastFrames(trajectory: Trajectory, places: readonly number[], fitted: Sample): Sample {
  // Where fewer were held out than a window needs, it takes in the last that were fitted.
  const count = Math.max(FRAMES_OF_SHORTEST_WINDOW, Math.min(countHeldOut(trajectory), fitted.shape[0]));
  const ranges = fitted.ranges.with(0, { start: trajectory.frames - count, stride: 1, count });
  return { ...fitted, ...copyBlock(trajectory, places, ranges), ranges };
}

/** The offset of a real unknown, if it is large beside the spread, to the place of the spread's first digit. */
function findLargeOffset(samples: readonly Sample[], { fields }: Variable): number | undefined {
  if (fields.length > 1) return undefined;
  const means = samples.map((sample) => mean(sample.fields[fields[0]]));
  const centre = mean(means);
  const spread = Math.sqrt(
    mean(samples.map(({ spreads }, i) => spreads[fields[0]] ** 2 + (means[i] - centre) ** 2)),
  );
  return spread > 0 && Math.abs(centre) > LARGE_OFFSET * spread ? roundToDigitOf(centre, spread) : undefined;
}

function isPositive(samples: readonly Sample[], { fields: [field, ...more] }: Variable): boolean {
  return more.length === 0 &&
    samples.every(({ fields, noise, spreads }) => {
      const least = Math.max(CLEAR_OF_ZERO.noise * noise[field], CLEAR_OF_ZERO.spread * spreads[field]);
      return fields[field].every((value) => value > least);
    });
}

/** Prepares trajectories that are large enough. The last eighth of each is held out. */
export function prepareData(trajectories: readonly Trajectory[]): Data {
  const chosen = chooseTrajectories(trajectories);
  const grid = chosen[0].axes;
  const unknowns = findUnknowns(chosen[0].components, grid.length);
  const variables = unknowns.variables.toSorted((a, b) => compareNames(a.label, b.label));
  const wraps = chosen.map((one) => periodicAxes(one, unknowns.places));
  const surveyed = chosen.map((one, i) =>
    surveySample(windowOf(one, 0, one.frames - countHeldOut(one)), unknowns.places, wraps[i])
  );
  const { samples, statics, parameters } = addGivenFields(surveyed, chosen);
  const lastFrames = chosen.map((one, i) => sampleLastFrames(one, unknowns.places, surveyed[i]));
  const periods = grid.map(({ length }, axis) =>
    chosen.every((one) => one.axes[axis].length === length) && wraps.some((own) => own[axis])
      ? length
      : undefined
  );
  return {
    setting: {
      layout: inEquationOrder(windowOf(chosen[0], 0, 1)),
      variables,
      positives: variables.filter((variable) => isPositive(samples, variable)),
      statics,
      parameters,
      axes: grid.map((_, axis) => axis + 1),
      periods,
    },
    weak: new WeakForm(samples),
    heldOut: chosen.flatMap((one, i) => {
      const held = countHeldOut(one);
      return held && wraps[i].every(Boolean) ? inEquationOrder(windowOf(one, one.frames - held, held)) : [];
    }),
    heldOutSamples: addGivenFields(lastFrames, chosen).samples.filter((_, i) => countHeldOut(chosen[i]) > 0),
  };
}

/** The same data about the means of the unknowns that have a large offset, if any has. */
export function centreData(data: Data): Data | undefined {
  const { setting, weak } = data;
  const variables = setting.variables.map((one) => ({ ...one, offset: findLargeOffset(weak.samples, one) }));
  const moved = variables.filter(({ offset }) => offset !== undefined);
  if (moved.length === 0) return undefined;
  const centre = (sample: Sample): Sample => ({
    ...sample,
    fields: sample.fields.map((values, field) => {
      const offset = moved.find(({ fields }) => fields[0] === field)?.offset;
      return offset === undefined ? values : values.map((value) => value - offset);
    }),
  });
  const samples = weak.samples.map(centre);
  const positives = variables.filter((variable) => isPositive(samples, variable));
  return {
    ...data,
    setting: { ...setting, variables, positives },
    weak: new WeakForm(samples),
    heldOutSamples: data.heldOutSamples.map(centre),
  };
}
