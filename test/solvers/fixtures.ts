import { type Axis, type Grid, positionsOf } from "../../lib/grids/axis.ts";
import { selectComponents } from "../../lib/api/trajectory.ts";
import { type Problem, solve } from "../../lib/api/solve.ts";
import type { SolveOptions } from "../../lib/solvers/problem.ts";
import { assertAllClose } from "../close.ts";

/** A function's values on a periodic grid from 0 to `length`. */
export function sampled(points: number, length: number, u: (x: number) => number): Float64Array {
  return new Float64Array(points).map((_, j) => u(j * length / points));
}

/** Two smooth waves without any symmetry, around `offset`. */
export function waves(points: number, length: number, duration: number, offset = 0, size = 1): Problem {
  const u = (x: number) => offset + size * (0.6 * Math.sin(x) + 0.4 * Math.cos(2 * x + 1));
  return { initial: sampled(points, 2 * Math.PI, u), length, dt: duration / 4, frames: 5 };
}

/** A function's values at all of a problem's points and times. */
export function exactly(
  points: number,
  { length, dt, frames }: Omit<Problem, "initial">,
  u: (x: number, t: number) => number,
): Float64Array {
  return new Float64Array(frames * points).map((_, i) =>
    u(i % points * length / points, Math.floor(i / points) * dt)
  );
}

/** A solution's components at a time and a place. */
export type Truth = (t: number, x: number, y: number) => number[];

export function line(points: number, length = 2 * Math.PI, origin = 0): Axis {
  return { points, length, origin };
}

export function totalOf(values: Float64Array): number {
  return values.reduce((sum, value) => sum + value, 0);
}

/** Each component's values on a grid. */
export function fieldsAt([x, y]: Grid, t: number, truth: Truth): number[][] {
  const ys = y ? [...positionsOf(y)] : [0];
  const values = [...positionsOf(x)].flatMap((x) => ys.map((y) => truth(t, x, y)));
  return values[0].map((_, component) => values.map((own) => own[component]));
}

/** Five frames, from a solution's start. */
export function problemOf(grid: Grid, dt: number, truth: Truth): Problem {
  const [{ length, origin }, y] = grid;
  return { initial: fieldsAt(grid, 0, truth).flat(), length, origin, y, dt, frames: 5 };
}

/** Checks each component of a solve against the truth, relative to that component's own size. */
export function assertFollows(
  equation: string,
  grid: Grid,
  dt: number,
  truth: Truth,
  options: SolveOptions = {},
  error = 1e-6,
) {
  const solved = solve(equation, problemOf(grid, dt, truth), options);
  const frames = [0, 1, 2, 3, 4].map((frame) => fieldsAt(grid, frame * dt, truth));
  (solved.components ?? ["u"]).forEach((name, component) => {
    const expected = frames.flatMap((fields) => fields[component]);
    const size = Math.max(...expected.map(Math.abs)) || 1;
    const actual = selectComponents(solved, name).values.map((value) => value / size);
    assertAllClose(actual, expected.map((value) => value / size), error, `${name} of ${equation}`);
  });
}
