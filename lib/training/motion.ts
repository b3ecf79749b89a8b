// A group's generator as numbers, if it is affine and does not change with time but for a uniform velocity.
import { fitToLayout } from "../symmetries/fitting.ts";
import type { Layout } from "../grids/trajectory.ts";
import type { PointSymmetry } from "../symmetries/symmetry.ts";
import { arrangeConditions } from "./network.ts";

/** What a group does for each unit of its parameter. Components count in units of their spreads. */
export interface Motion {
  name: string;
  /** The growth of the logarithm of each condition. */
  rates: number[];
  shift: number[];
  velocity: number[];
  matrix: number[];
  offset: number[];
}

const PARTS = ["rates", "shift", "velocity", "matrix", "offset"] as const;
/** The step of the difference quotients, as a share of a group's range, and the digits that they then have. */
const STEP = 1e-4;
const DIGITS = 8;

/** Whether all the values are zero. */
export function isZero(values: readonly number[]): boolean {
  return values.every((value) => value === 0);
}

/** a + b, or zero where they cancel but for rounding. */
function sum(a: number, b: number): number {
  return Math.abs(a + b) <= 1e-6 * Math.abs(a) ? 0 : a + b;
}

/** A group's generator; undefined if it has a carrier, accelerates, or acts on the components differently in time. */
export function affineMotionOf(
  group: PointSymmetry,
  layout: Layout,
  spreads: number[],
  dt: number,
): Motion | undefined {
  const step = STEP * (group.range ?? 1);
  const maps = [group.at(step), group.at(-step)];
  const actions = maps.map((map) => fitToLayout(map, layout));
  if (actions[0].carriers.length > 0) return undefined;
  const slopes = ([ahead, behind]: readonly (readonly number[])[]): number[] =>
    ahead.map((value, i) => Number(((value - behind[i]) / (2 * step)).toPrecision(DIGITS)));
  const [now, next, later] = [0, dt, 2 * dt].map((time) => {
    const frames = actions.map((action) => action.at(time));
    const [shift, matrix, offset] = (["shift", "matrix", "offset"] as const).map((part) =>
      slopes(frames.map((frame) => frame[part]))
    );
    return { shift, matrix, offset };
  });
  const moved = next.shift.map((shift, axis) => sum(shift, -now.shift[axis]));
  const changes = [
    ...moved.map((distance, axis) => sum(later.shift[axis], -now.shift[axis] - 2 * distance)),
    ...now.matrix.map((entry, i) => sum(entry, -next.matrix[i])),
    ...now.offset.map((entry, i) => sum(entry, -next.offset[i])),
  ];
  if (!isZero(changes)) return undefined;
  const axes = [...layout.axes.keys()];
  const stretches = (i: number): number[] => axes.map((axis) => actions[i].space[axis * (axes.length + 1)]);
  return {
    name: group.name,
    rates: slopes(maps.map(({ timeScale }, i) => arrangeConditions(stretches(i), timeScale).map(Math.log))),
    shift: now.shift,
    velocity: moved.map((distance) => distance / dt),
    matrix: now.matrix.map((entry, i) =>
      entry * spreads[i % spreads.length] / spreads[Math.floor(i / spreads.length)]
    ),
    offset: now.offset.map((entry, place) => entry / spreads[place]),
  };
}

/** `first` plus `factor` times `second`. */
export function combined(first: Motion, second: Motion, factor: number): Motion {
  const parts = PARTS.map((
    part,
  ) => [part, first[part].map((value, i) => sum(value, factor * second[part][i]))]);
  return { ...first, ...Object.fromEntries(parts) };
}

function scaled(motion: Motion, divisor: number): Motion {
  return {
    ...motion,
    ...Object.fromEntries(PARTS.map((part) => [part, motion[part].map((value) => value / divisor)])),
  };
}

/** Combinations of some motions, each of which changes one measure, its pivot, at unit rate, and no other's. */
export function reduced(
  motions: readonly Motion[],
  measuresOf: (motion: Motion) => number[],
): { motion: Motion; pivot: number }[] {
  const basis: { motion: Motion; pivot: number }[] = [];
  for (const given of motions) {
    const rest = basis.reduce(
      (rest, { motion, pivot }) => combined(rest, motion, -measuresOf(rest)[pivot]),
      given,
    );
    const pivot = measuresOf(rest).findIndex((rate) => rate !== 0);
    if (pivot < 0) continue;
    const motion = scaled(rest, measuresOf(rest)[pivot]);
    for (const earlier of basis) {
      earlier.motion = combined(earlier.motion, motion, -measuresOf(earlier.motion)[pivot]);
    }
    basis.push({ motion, pivot });
  }
  return basis;
}
