import type { Equation, System } from "../equations/equation.ts";
import { whyUnsolvable } from "../equations/solvable.ts";
import { shapeOf } from "../grids/axis.ts";
import { isLinear, isPolynomial, rightTerms } from "../equations/system.ts";
import { termDegree } from "../equations/terms.ts";
import { fieldOf, fieldSize, frameSize, type Trajectory } from "../grids/trajectory.ts";
import { resampleFields } from "../interpolators/resample.ts";
import { partOf } from "../numerics/grid_series.ts";
import { DivergenceError, InputError } from "../support/errors.ts";
import { WeakMemo } from "../support/memo.ts";
import { copyOfWindow, requireWeight, sharesGrid } from "./mixing.ts";
import { Propagator } from "./propagator.ts";
import type { MixingSymmetry } from "./symmetry.ts";

/** Where each of a trajectory's components stands among the system's: by name, or else by place. */
function matchComponents({ components, dimensions }: System, trajectory: Trajectory): number[] {
  const own = trajectory.components;
  if (trajectory.axes.length === dimensions) {
    if (own.every((name) => components.includes(name))) return own.map((name) => components.indexOf(name));
    if (own.length === components.length) return [...own.keys()];
  }
  throw new InputError(
    `superposition mixes ${dimensions}D solutions of ${components.join(", ")}. Give it such data.`,
  );
}

/** A trajectory's first frame on the points of `like`, with zero for the components that it lacks. */
function lentFrame(system: System, lender: Trajectory, like: Trajectory): Float64Array {
  const size = fieldSize(like);
  const frame = new Float64Array(system.components.length * size);
  matchComponents(system, lender).forEach((place, own) => {
    frame.set(
      resampleFields(fieldOf(lender, 0, own), shapeOf(lender.axes), shapeOf(like.axes)),
      place * size,
    );
  });
  return frame;
}

/** Frames of all of a system's components, with only those of `like`. */
function componentsLike(system: System, values: Float64Array, like: Trajectory): Float64Array {
  const places = matchComponents(system, like);
  const count = system.components.length;
  if (places.length === count && places.every((place, own) => place === own)) return values;
  const size = fieldSize(like);
  const chosen = new Float64Array(values.length / count * places.length);
  for (let field = 0; field < chosen.length / size; field++) {
    const frame = Math.floor(field / places.length);
    chosen.set(partOf(values, frame * count + places[field % places.length], size), field * size);
  }
  return chosen;
}

/**
 * (1 − weight)·first + weight·second, if the equation is linear; the weights add up to one, so a forcing does no
 * harm. A partner on another grid lends its first frame, which is laid on the first's grid and evolved exactly.
 * Where coefficients vary in space that would take a solve for each mixture, so such a partner is passed over.
 * So it is beyond polynomial systems, and for an equation that cannot be solved, where evolving it would only amplify its rounding errors.
 */
export function findSuperposition(equation: Equation): MixingSymmetry | undefined {
  const { system } = equation;
  // Two runs with different given fields solve different equations.
  if (!isLinear(system) || system.given) return undefined;
  const terms = rightTerms(system);
  const forced = terms.some((term) => termDegree(term) === 0);
  const placed = terms.some(({ wave }) => wave) || !!system.functions;
  const timed = system.functions?.some(({ kind }) => kind === "t");
  const varying = !isPolynomial(system) || terms.some((term) => term.wave && termDegree(term) === 1);
  const aligned = (first: Trajectory, second: Trajectory): boolean =>
    (!timed || Math.abs(first.startTime - second.startTime) <= 1e-9 * first.dt) &&
    first.axes.every(({ origin, length }, axis) =>
      Math.abs(origin - second.axes[axis].origin) <= 1e-9 * length
    );
  // Training mixes the same trajectories again and again.
  const propagators = new WeakMemo<Trajectory, Propagator>();

  function evolved(first: Trajectory, second: Trajectory, start: number, frames: number): Float64Array {
    const propagator = propagators.get(first, () => new Propagator(system, first));
    let initial = lentFrame(system, second, first);
    // The difference of two solutions feels no forcing.
    if (forced) initial = lentFrame(system, first, first).map((own, i) => initial[i] - own);
    const values = componentsLike(system, propagator.evolve(initial, start, frames), first);
    if (!Number.isFinite(values.at(-1))) {
      throw new DivergenceError(
        "The second solution of a superposition overflows. Take a shorter time span.",
      );
    }
    const own = first.values.subarray(start * frameSize(first));
    return forced ? values.map((value, i) => value + own[i]) : values;
  }

  return {
    kind: "mixing",
    name: "superposition",
    label: "weighted mean of two solutions",
    sample: (random) => random.uniform(),
    mix(first, second, weight, window, buffer) {
      requireWeight("superposition", weight);
      const mixed = copyOfWindow(first, window, buffer);
      const start = window?.start ?? 0;
      const shared = sharesGrid(first, second) && (!placed || aligned(first, second));
      if (!shared && (varying || whyUnsolvable(equation))) return mixed;
      const other = shared
        ? second.values.subarray(start * frameSize(first))
        : evolved(first, second, start, mixed.frames);
      const { values } = mixed;
      for (let i = 0; i < values.length; i++) values[i] = (1 - weight) * values[i] + weight * other[i];
      return mixed;
    },
  };
}
