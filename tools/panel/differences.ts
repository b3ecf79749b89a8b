// Central differences and the Runge-Kutta method. They share nothing with the library's solvers and residuals, and so
// make data that is not its own, and can judge its copies.
import { AXIS_NAMES, type Grid, positionsOf, spacingOf } from "../../lib/grids/axis.ts";
import { fieldSize, type Layout, type Trajectory } from "../../lib/grids/trajectory.ts";

/** Values at each point of a grid, by name. */
export type Fields = Record<string, Float64Array>;

/** The rate of change of each field that evolves, from the fields, their derivatives, such as `u_xx`, and `x`, `y`, `z`. */
export type Rates = (fields: Fields) => Fields;

/** The weights of the first and of the second derivative, from the middle outwards, with 1 to 4 points on each side. */
const WEIGHTS = [
  [[0, 1 / 2], [0, 2 / 3, -1 / 12], [0, 3 / 4, -3 / 20, 1 / 60], [0, 4 / 5, -1 / 5, 4 / 105, -1 / 280]],
  [
    [-2, 1],
    [-5 / 2, 4 / 3, -1 / 12],
    [-49 / 18, 3 / 2, -3 / 20, 1 / 90],
    [-205 / 72, 8 / 5, -1 / 5, 8 / 315, -1 / 560],
  ],
];
/** The points on each side of the widest stencil, which has order 8. */
export const REACH = 4;

/** A direction in an array: how many points it has, how far apart they lie, and how far apart they are stored. */
export interface Direction {
  points: number;
  spacing: number;
  stride: number;
  periodic: boolean;
}

/** The first or second derivative. Towards the end of a bounded direction the stencil narrows, and at the end it is 0. */
export function differentiate(values: Float64Array, direction: Direction, order: number): Float64Array {
  const { points, spacing, stride, periodic } = direction;
  const result = new Float64Array(values.length);
  const sign = order === 1 ? -1 : 1;
  for (let j = 0; j < points; j++) {
    const reach = periodic ? REACH : Math.min(REACH, j, points - 1 - j);
    WEIGHTS[order - 1][reach - 1]?.forEach((weight, k) => {
      const factor = (k === 0 ? weight / 2 : weight) / spacing ** order;
      const ahead = ((j + k) % points - j) * stride;
      const behind = ((j - k + points) % points - j) * stride;
      for (let start = j * stride; start < values.length; start += points * stride) {
        for (let i = start; i < start + stride; i++) {
          result[i] += factor * (values[i + ahead] + sign * values[i + behind]);
        }
      }
    });
  }
  return result;
}

/** The direction of each axis, by its name. */
export function listDirections(axes: Grid): Record<string, Direction> {
  return Object.fromEntries(axes.map((axis, i) => [AXIS_NAMES[i], {
    points: axis.points,
    spacing: spacingOf(axis),
    stride: fieldSize({ axes: axes.slice(i + 1) }),
    periodic: !axis.bounded,
  }]));
}

/** The place of an array's entry along a direction. */
export function placeAlong({ points, stride }: Direction, index: number): number {
  return Math.floor(index / stride) % points;
}

/** The fields `x`, `y` and `z` of a grid. */
export function makeCoordinates(axes: Grid): Fields {
  return Object.fromEntries(
    Object.entries(listDirections(axes)).map(([name, direction], i) => {
      const positions = positionsOf(axes[i]);
      return [
        name,
        new Float64Array(fieldSize({ axes })).map((_, index) => positions[placeAlong(direction, index)]),
      ];
    }),
  );
}

/** The same fields, with any first or second derivative along one direction worked out when it is asked for by name. */
export function withDerivatives(fields: Fields, directions: Record<string, Direction>): Fields {
  return new Proxy({ ...fields }, {
    get(known, name: string) {
      const cut = name.lastIndexOf("_");
      return known[name] ??= differentiate(
        known[name.slice(0, cut)],
        directions[name[cut + 1]],
        name.length - cut - 1,
      );
    },
  });
}

/** A trajectory's static fields and parameters, each with a value at every point. */
export function listGivenFields(
  { axes, given = [], givenValues }: Layout & Pick<Trajectory, "givenValues">,
): Fields {
  return Object.fromEntries(given.map(({ name, kind }, i) => [
    name,
    kind === "static" ? givenValues![i] : new Float64Array(fieldSize({ axes })).fill(givenValues![i][0]),
  ]));
}

/** What to solve. The ends of a bounded axis keep their initial values. */
export interface Evolution extends Pick<Trajectory, "axes" | "given" | "givenValues" | "frames" | "dt"> {
  initial: Fields;
  rates: Rates;
  /** Steps from one frame to the next. */
  steps: number;
  /** Fields such as the pressure, which follow from the others at each instant, and are stored after them. */
  constrained?: (fields: Fields) => Fields;
}

/** Solves by the classical Runge-Kutta method. */
export function evolve({ initial, rates, steps, constrained, ...header }: Evolution): Trajectory {
  const { axes, frames, dt } = header;
  const directions = listDirections(axes);
  const fixed = { ...makeCoordinates(axes), ...listGivenFields({ ...header, components: [] }) };
  const isFree = fixed.x.map((_, i) =>
    Number(
      Object.values(directions).every((one) => one.periodic || placeAlong(one, i) % (one.points - 1) > 0),
    )
  );
  const complete = (state: Fields): Fields => ({
    ...state,
    ...constrained?.(withDerivatives(state, directions)),
  });
  const ratesAt = (state: Fields): Fields =>
    rates(withDerivatives({ ...fixed, ...complete(state) }, directions));
  const advance = (state: Fields, rate: Fields, time: number): Fields =>
    Object.fromEntries(
      Object.entries(state).map(([name, field]) => {
        const change = rate[name];
        return [name, field.map((value, i) => value + time * isFree[i] * change[i])];
      }),
    );

  function step(state: Fields, h: number): Fields {
    const first = ratesAt(state);
    const second = ratesAt(advance(state, first, h / 2));
    const third = ratesAt(advance(state, second, h / 2));
    const fourth = ratesAt(advance(state, third, h));
    return advance(
      advance(advance(advance(state, first, h / 6), second, h / 3), third, h / 3),
      fourth,
      h / 6,
    );
  }

  const components = Object.keys(complete(initial));
  const size = fieldSize({ axes });
  const values = new Float64Array(frames * components.length * size);
  let state = initial;
  for (let frame = 0; frame < frames; frame++) {
    for (let i = 0; frame > 0 && i < steps; i++) state = step(state, dt / steps);
    Object.values(complete(state)).forEach((field, i) =>
      values.set(field, (frame * components.length + i) * size)
    );
  }
  return { ...header, components, startTime: 0, values };
}
