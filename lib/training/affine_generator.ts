// A group's generator as numbers, if it is affine and does not change with time but for a uniform velocity.
import { fitToLayout } from "../symmetries/fitting.ts";
import type { Layout } from "../grids/trajectory.ts";
import type { PointSymmetry } from "../symmetries/symmetry.ts";
import { arrangeConditions } from "./network.ts";

/** What a group does for each unit of its parameter. Components count in units of their spreads. */
export interface AffineGenerator {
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
function addOrCancel(a: number, b: number): number {
  return Math.abs(a + b) <= 1e-6 * Math.abs(a) ? 0 : a + b;
}

/** A group's generator; undefined if it has a carrier, accelerates, or acts on the components differently in time. */
export function differentiateGroup(
  group: PointSymmetry,
  layout: Layout,
  spreads: number[],
  dt: number,
): AffineGenerator | undefined {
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
  const moved = next.shift.map((shift, axis) => addOrCancel(shift, -now.shift[axis]));
  const changes = [
    ...moved.map((distance, axis) => addOrCancel(later.shift[axis], -now.shift[axis] - 2 * distance)),
    ...now.matrix.map((entry, i) => addOrCancel(entry, -next.matrix[i])),
    ...now.offset.map((entry, i) => addOrCancel(entry, -next.offset[i])),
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
export function addMultiple(
  first: AffineGenerator,
  second: AffineGenerator,
  factor: number,
): AffineGenerator {
  const parts = PARTS.map((
    part,
  ) => [part, first[part].map((value, i) => addOrCancel(value, factor * second[part][i]))]);
  return { ...first, ...Object.fromEntries(parts) };
}

function divide(generator: AffineGenerator, divisor: number): AffineGenerator {
  return {
    ...generator,
    ...Object.fromEntries(PARTS.map((part) => [part, generator[part].map((value) => value / divisor)])),
  };
}

/**
 * Gauss-Jordan elimination on what `measure` gives of each generator. Each combination that results changes one entry
 * of that, its pivot, at unit rate, and leaves the pivots of the others alone.
 */
export function eliminate(
  generators: readonly AffineGenerator[],
  measure: (generator: AffineGenerator) => number[],
): { generator: AffineGenerator; pivot: number }[] {
  const basis: { generator: AffineGenerator; pivot: number }[] = [];
  for (const given of generators) {
    const rest = basis.reduce(
      (rest, { generator, pivot }) => addMultiple(rest, generator, -measure(rest)[pivot]),
      given,
    );
    const pivot = measure(rest).findIndex((rate) => rate !== 0);
    if (pivot < 0) continue;
    const generator = divide(rest, measure(rest)[pivot]);
    for (const earlier of basis) {
      earlier.generator = addMultiple(earlier.generator, generator, -measure(earlier.generator)[pivot]);
    }
    basis.push({ generator, pivot });
  }
  return basis;
}
