// The equations that several public sets share, and flows that obey them.
import { type Flow, smoothField, swirl } from "./simulate.ts";

export const GAS = "rho_t + ∇·(rho*u) = 0; u_t + (u·∇)u + ∇p/rho = 0; p_t + u·∇p + gamma*p*∇·u = 0";
export const NAVIER_STOKES = "u_t + (u·∇)u + ∇p = nu*Δu; ∇·u = 0";

/** The grid of a flow in one, two or three dimensions. */
export function box(dimensions: number): number[] {
  return Array(dimensions).fill([96, 32, 16][dimensions - 1]);
}

/** Three quarters of each axis of a box, but for those that stay periodic. */
export function cut(dimensions: number, periodic = ""): number[] {
  return box(dimensions).map((points, axis) => periodic.includes("xyz"[axis]) ? points : 0.75 * points);
}

/** One smooth unknown. */
export function scalar(equation: string, dimensions: number, dt: number, size = 1, level = 0): Flow {
  return {
    equation,
    shape: box(dimensions),
    dt,
    start: (random) => ({ u: smoothField(random, size, level) }),
  };
}

/** A gas whose speeds are near that of sound. On a line and in a plane it runs long enough to form shocks. */
export function gas(equation: string, dimensions: number): Flow {
  return {
    equation,
    shape: box(dimensions),
    dt: dimensions === 3 ? 0.005 : 0.02,
    frames: dimensions === 3 ? 9 : 21,
    start: (random) => ({
      rho: smoothField(random, 0.4, 1),
      p: smoothField(random, 0.4, 1),
      ...Object.fromEntries(
        ["u", "v", "w"].map((name) => [name, smoothField(random, dimensions === 3 ? 0.3 : 0.8)]),
      ),
    }),
  };
}

/** An incompressible flow in a plane, with a tracer s if its equation has one. */
export function incompressible(equation: string): Flow {
  return {
    equation,
    shape: box(2),
    dt: 0.01,
    start: (random) => ({ ...swirl(random, 1), s: smoothField(random, 0.5, 1) }),
  };
}
