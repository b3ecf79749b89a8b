// The ways in which a group's parameter is drawn.
import { findQuantum, stepsAround } from "./periods.ts";
import type { Carrier, PointSymmetry } from "./symmetry.ts";

/** The members of a symmetry that say which parameters it takes. */
export type Draw = Pick<PointSymmetry, "sample" | "range" | "quantum" | "obstacle">;

/** A derived boost moves the spectrum by at most this many quanta. */
const MOST_QUANTA = 2;

/** From plus or minus a bound in the equation's own units. */
export function drawWithin(range: number): Draw {
  return { range, sample: (random) => random.uniform(-range, range) };
}

/** Any shift along a direction. */
export function drawAlong(direction: readonly number[]): Draw {
  return { sample: (random, trajectory) => random.uniform(0, stepsAround(direction, trajectory)) };
}

/** Whole multiples of the least parameter that makes the carriers of parameter 1 periodic; within `bounds`, if given. */
export function drawQuanta(carriers: readonly Carrier[], bounds?: readonly [number, number]): Draw {
  return {
    quantum: (trajectory) => findQuantum(carriers, trajectory) ?? 0,
    obstacle: (trajectory) =>
      findQuantum(carriers, trajectory) ? undefined : "no small speed makes its phase periodic",
    sample(random, trajectory) {
      const quantum = findQuantum(carriers, trajectory);
      if (!quantum) return 0;
      const least = bounds ? Math.ceil(bounds[0] / quantum) : -MOST_QUANTA;
      const most = bounds ? Math.floor(bounds[1] / quantum) : MOST_QUANTA;
      return most < least ? 0 : quantum * (least + random.integer(most - least + 1));
    },
  };
}
