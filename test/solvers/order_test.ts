import { parseEquation } from "../../lib/equations/parse.ts";
import { shapeOf } from "../../lib/grids/axis.ts";
import { interpolateFields } from "../../lib/numerics/grid_series.ts";
import { seriesDistance, toSeries, withModes } from "../../lib/numerics/series.ts";
import { fitPowerLaw } from "../../lib/numerics/statistics.ts";
import { etdrk4 } from "../../lib/solvers/etdrk4.ts";
import { FINITE_VOLUME_ORDER } from "../../lib/solvers/finite_volume.ts";
import { radau } from "../../lib/solvers/radau.ts";
import { solve } from "../../lib/api/solve.ts";
import { Ode } from "../../lib/solvers/ode.ts";
import { splitSystem } from "../../lib/solvers/split_system.ts";
import { assertAlmostEquals, assertGreater, assertLess } from "../assert.ts";
import { relativeError } from "../close.ts";
import { fieldsAt, line, waves } from "./fixtures.ts";

for (const [name, method, order] of [["ETDRK4", etdrk4, 4], ["Radau IIA", radau, 5]] as const) {
  Deno.test(`${name} converges with order ${order}`, () => {
    for (const equation of ["kdv", "ks"]) {
      const system = new Ode(splitSystem(parseEquation(equation).system), {
        axes: [{ points: 48, modes: 16, length: 40, origin: 0 }],
      });
      const after = (steps: number) => {
        const series = withModes(toSeries(waves(32, 40, 1).initial as Float64Array), 16);
        const step = method.plan(system, 6 / steps, 1e-14);
        for (let i = 0; i < steps; i++) step(series);
        return series;
      };
      const counts = [48, 96, 192], exact = after(1536);
      const { exponent } = fitPowerLaw(counts, counts.map((steps) => seriesDistance(after(steps), exact)));
      assertAlmostEquals(-exponent, order, 0.3, equation);
      assertAlmostEquals(method.order, order);
    }
  });
}

Deno.test("both methods keep their orders for coupled systems and on a plane", () => {
  const cases = [["nls", 1], ["u_tt = u_xx - u^3", 1], ["navier-stokes", 2], [
    "u_tt = Δu - u^2*u_y",
    2,
  ]] as const;
  for (const [equation, dimensions] of cases) {
    const system = parseEquation(equation, {}, { dimensions }).system;
    const grid = [line(5, 12), line(5, 10)].slice(0, dimensions);
    const ode = new Ode(splitSystem(system), {
      axes: grid.map((axis) => ({ ...axis, points: 12, modes: 3 })),
    });
    const size = ode.diagonal.length / system.components.length;
    const start = new Float64Array(ode.diagonal.length);
    system.components.forEach((_, i) => {
      const [field] = fieldsAt(grid, i, (t, x, y) => [Math.sin(x / 2 + t) + Math.cos(0.6 * y - x) / 2]);
      start.set(interpolateFields(Float64Array.from(field), shapeOf(grid)), i * size);
    });
    for (const method of [etdrk4, radau]) {
      const after = (steps: number) => {
        const series = start.slice();
        const step = method.plan(ode, 2 / steps, 1e-14);
        for (let i = 0; i < steps; i++) step(series);
        return series;
      };
      const counts = [12, 24, 48];
      const exact = after(192);
      const { exponent } = fitPowerLaw(counts, counts.map((steps) => relativeError(after(steps), exact)));
      assertAlmostEquals(-exponent, method.order, 0.3, equation);
    }
  }
});

Deno.test("finite volumes converge to the pseudospectral solution with their order", () => {
  for (const equation of ["kdv", "ks", "u_t + u*u_x = 0.5*u_xx"]) {
    const problem = waves(32, 30, 4), exact = solve(equation, problem, { tolerance: 1e-13 }).values;
    const counts = [64, 97, 128];
    const errors = counts.map((cells) =>
      relativeError(
        solve(equation, problem, { solver: "finite-volume", cells, tolerance: 1e-13 }).values,
        exact,
      )
    );
    assertAlmostEquals(-fitPowerLaw(counts, errors).exponent, FINITE_VOLUME_ORDER, 0.4, equation);
    assertLess(errors[2], 1e-5);
  }
});

Deno.test("the error follows the tolerance", () => {
  const problem = waves(64, 64, 30), exact = solve("kdv", problem, { tolerance: 1e-12 }).values;
  for (const solver of ["etdrk4", "adams", "radau"] as const) {
    const errors = [1e-5, 1e-7, 1e-9].map((tolerance) => {
      const error = relativeError(solve("kdv", problem, { solver, tolerance }).values, exact);
      assertLess(error, 300 * tolerance, solver);
      return error;
    });
    assertGreater(errors[0], 300 * errors[2], solver);
  }
});
