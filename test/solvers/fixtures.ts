import type { Problem } from "../../lib/solvers/solve.ts";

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
