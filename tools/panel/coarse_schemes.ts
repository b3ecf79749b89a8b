// Data as a hurried solver makes it. Each scheme takes one frame to the next, on a grid with dx = dt = 1.
import { parseEquation } from "../../lib/equations/parse.ts";
import { Random, type Trajectory } from "../../lib/mod.ts";
import { stepThrough } from "../../lib/solvers/fixed_steps.ts";

type Scheme = (frame: Float64Array) => Float64Array;

/** One step of Cox and Matthews' ETDRK2. */
export function etdrk2(text: string): Scheme {
  const equation = parseEquation(text);
  return (initial) => {
    const axes = [{ points: initial.length, length: initial.length, origin: 0 }];
    const problem = { initial, axes, components: ["u"], dt: 1, frames: 2, startTime: 0 };
    return stepThrough(equation, problem, { steps: 1 }, 1).values;
  };
}

/** One step of first-order upwinding and Euler's method for u_t + steepening·u·u_x = viscosity·u_xx. */
export function upwind(steepening: number, viscosity: number): Scheme {
  return (frame) =>
    frame.map((u, j) => {
      const [left, right] = [frame.at(j - 1)!, frame[(j + 1) % frame.length]];
      return u - steepening * u * (u > 0 ? u - left : right - u) + viscosity * (left - 2 * u + right);
    });
}

/** A scheme's trajectories, each from five random waves of at most 1 together. */
export function marched(
  scheme: Scheme,
  points: number,
  frames: number,
  count: number,
  seed: number,
): Trajectory[] {
  return Array.from({ length: count }, (_, index) => {
    const random = new Random(seed, "coarse", index);
    const waves = [1, 2, 3, 4, 5].map((mode) => ({
      mode,
      size: random.uniform(-1, 1),
      phase: random.uniform(0, 2 * Math.PI),
    }));
    const sum = new Float64Array(points).map((_, j) =>
      waves.reduce(
        (u, { mode, size, phase }) => u + size * Math.sin(2 * Math.PI * mode * j / points + phase),
        0,
      )
    );
    const peak = Math.max(...sum.map(Math.abs));
    const values = new Float64Array(frames * points);
    let frame: Float64Array = sum.map((u) => u / peak);
    for (let i = 0; i < frames; i++, frame = scheme(frame)) values.set(frame, i * points);
    return { values, frames, points, length: points, origin: 0, dt: 1, startTime: 0 };
  });
}
