import { solve } from "../../lib/api/solve.ts";
import { parseEquation } from "../../lib/equations/parse.ts";
import { Random } from "../../lib/numerics/random.ts";
import { standardDeviation } from "../../lib/numerics/statistics.ts";
import { assert, assertEquals, assertLess } from "../assert.ts";

/** A solution from a seeded sum of waves. With `rows`, it is on a plane. */
export function solved(
  text,
  { length = 20, points = 96, rows = 0, dt = 0.08, frames = 64, size = 0.5 } = {},
) {
  const equation = parseEquation(text, {}, rows ? { dimensions: 2 } : {});
  const random = new Random(1, "start");
  const columns = rows || 1;
  const modes = rows
    ? [[1, 0], [0, 1], [1, 1], [1, -1], [2, 1], [1, -2], [2, 0], [0, 2]]
    : [[1, 0], [2, 0], [3, 0], [4, 0]];
  const initial = equation.system.components.flatMap(() => {
    const phases = modes.map(() => random.uniform(0, 2 * Math.PI));
    return Array.from({ length: points * columns }, (_, i) => {
      const [x, y] = [Math.floor(i / columns) / points, i % columns / columns];
      return modes.reduce(
        (sum, [k, l], m) => sum + size * Math.sin(2 * Math.PI * (k * x + l * y) + phases[m]),
        0,
      );
    });
  });
  const y = rows ? { points: rows, length: length * rows / points } : undefined;
  return solve(equation, { initial, length, y, dt, frames }, { tolerance: 1e-7 });
}

/** A trajectory on a line from a formula. */
export function sampled(u, { length = 2 * Math.PI, points = 64, dt = 0.05, frames = 48 } = {}) {
  const values = new Float64Array(points * frames)
    .map((_, i) => u(i % points * length / points, Math.floor(i / points) * dt));
  return { values, frames, points, length, origin: 0, dt, startTime: 0 };
}

export function noisy(trajectory, share, seed = 0) {
  const random = new Random(seed, "test noise");
  const size = share * standardDeviation(trajectory.values);
  return { ...trajectory, values: trajectory.values.map((value) => value + size * random.normal()) };
}

/** Exactly the expected terms, in the order of the equations, with coefficients within a relative tolerance. */
export function assertFound(found, tolerance, ...expected) {
  assert(found.equation !== null, found.cause);
  const rows = [...Map.groupBy(found.terms, ({ left }) => left).values()];
  assertEquals(
    rows.map((terms) => terms.map(({ term }) => term).sort()),
    expected.map((row) => Object.keys(row).sort()),
  );
  rows.forEach((terms, i) =>
    terms.forEach(({ term, coefficient }) =>
      assertLess(Math.abs(coefficient / expected[i][term] - 1), tolerance, `for ${term} in ${found.equation}`)
    )
  );
}
