import { toPublicEquation } from "../lib/api/equation.ts";
import { solve } from "../lib/api/solve.ts";
import { parseEquation } from "../lib/equations/parse.ts";
import { Random } from "../lib/numerics/random.ts";

/** Small, smooth solutions of any equation, from a few long waves in each component. */
export function smoothSolutions(source, count, settings = {}) {
  const { shape = [32], lengths = [2 * Math.PI, 2 * Math.PI], amplitude = 0.3, level = 0 } = settings;
  const { frames = 4, dt = 0.02, origin = 0, startTime = 0, tolerance = 1e-8, seed = 0 } = settings;
  const equation = parseEquation(source, {}, { dimensions: shape.length }), columns = shape[1] ?? 1;
  return Array.from({ length: count }, (_, index) => {
    const random = new Random("smooth", seed, index);
    const initial = equation.system.components.flatMap(() => {
      const waves = [[1, 0], [2, -1], [1, 2], [3, 1], ...shape.length > 1 ? [[0, 1]] : []]
        .map(([p, q]) => ({
          p,
          q,
          size: amplitude * random.uniform(0.3, 1) / Math.hypot(p, q),
          phase: random.uniform(0, 7),
        }));
      return Array.from(
        { length: shape[0] * columns },
        (_, i) =>
          waves.reduce((u, { p, q, size, phase }) =>
            u +
            size *
              Math.sin(
                2 * Math.PI * (p * Math.floor(i / columns) / shape[0] + q * (i % columns) / columns) + phase,
              ), level),
      );
    });
    const y = shape.length > 1 ? { y: { points: columns, length: lengths[1], origin } } : {};
    return solve(toPublicEquation(equation), {
      initial,
      length: lengths[0],
      origin,
      ...y,
      dt,
      frames,
      startTime,
    }, {
      tolerance,
    });
  });
}

/** The same trajectory with x, t and u multiplied by factors. */
export function inUnits(trajectory, { x, t, u }) {
  const { length, origin, dt, startTime, values } = trajectory;
  return {
    ...trajectory,
    length: x * length,
    origin: x * origin,
    dt: t * dt,
    startTime: t * startTime,
    values: values.map((value) => u * value),
  };
}
