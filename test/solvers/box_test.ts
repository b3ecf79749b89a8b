// The solvers on three axes. Systems are put together by hand, from those of a plane.
import { parseEquation } from "../../lib/equations/parse.ts";
import { frameOf } from "../../lib/grids/trajectory.ts";
import { integrate } from "../../lib/solvers/integrate.ts";
import { solve, solveAgain } from "../../lib/solvers/solve.ts";
import { InputError } from "../../lib/support/errors.ts";
import { assertEquals, assertThrows } from "../assert.ts";
import { assertAllClose } from "../close.ts";
import { onGrid } from "../numerics/fixtures.ts";
import { line } from "./fixtures.ts";

const { cos, exp, log, sin } = Math;

/** The equation of a plane, in a box where nothing depends on the axis `added`. */
function inBox(text, added) {
  const equation = parseEquation(text, {}, { dimensions: 2 });
  const system = JSON.parse(
    JSON.stringify(equation.system),
    (key, value) => key === "orders" || key === "vector" ? value.toSpliced(added, 0, 0) : value,
  );
  return { ...equation, system: { ...system, dimensions: 3 } };
}

/** u_t = first + second, where the y of `second` is the box's z. */
function sumInBox(first, second) {
  const [equation, other] = [inBox(`u_t = ${first}`, 2), inBox(`u_t = ${second}`, 1)];
  equation.system.evolution[0].right.push(...other.system.evolution[0].right);
  return equation;
}

function pose(shape, start, dt, components = ["u"]) {
  const axes = shape.map((points) => line(points));
  return { axes, components, initial: onGrid(shape, start), dt, frames: 2, startTime: 0 };
}

Deno.test("in a box, the logarithm of a solution of the heat equation solves u_t = Δu + |∇u|²", () => {
  const equation = sumInBox("Δu + u_x^2 + u_y^2", "u_yy + u_y^2"), shape = [12, 13, 14];
  const truth = (t) => ([x, y, z]) => log(1 + 0.1 * exp(-3 * t) * cos(x - y + z) + 0.1 * exp(-t) * sin(z));
  const problem = pose(shape, truth(0), 0.2), expected = onGrid(shape, truth(0.2));
  for (const solver of ["etdrk4", "adams", "radau"]) {
    assertAllClose(
      frameOf(integrate(equation, problem, { solver, tolerance: 1e-7 }), 1),
      expected,
      1e-5,
      solver,
    );
  }
});

Deno.test("in a box, an oblique wave of Burgers' equation follows the exact solution on a line", () => {
  // Along s = x + y − z, this is u_t + 2 u u_s = 3 u_ss, which u = −3 (log φ)_s solves.
  const equation = sumInBox("Δu - u*u_x - 2*u*u_y", "u_yy - u*u_y"), shape = [12, 12, 12];
  const truth = (t) => ([x, y, z]) => 3 * sin(x + y - z) / (10 * exp(3 * t) + cos(x + y - z));
  const solved = integrate(equation, pose(shape, truth(0), 0.1), { tolerance: 1e-7 });
  assertAllClose(frameOf(solved, 1), onGrid(shape, truth(0.1)), 1e-5);
});

Deno.test("a forced flow with a constraint is that of the plane, whichever way it lies in the box", () => {
  const start = ([x, y]) => sin(x + 1) * cos(y) + 0.5 * cos(2 * x - y), options = { tolerance: 1e-7 };
  const plane = solve(parseEquation("kolmogorov"), pose([6, 9], start, 0.1, ["w"]), options);
  for (const added of [0, 1, 2]) {
    const shape = [6, 9].toSpliced(added, 0, 2);
    const problem = pose(shape, (at) => start(at.toSpliced(added, 1)), 0.1, ["w"]);
    const expected = onGrid(shape, (at) => {
      const [i, j] = at.map((x, axis) => Math.round(x * shape[axis] / (2 * Math.PI))).toSpliced(added, 1);
      return frameOf(plane, 1)[9 * i + j];
    });
    assertAllClose(frameOf(integrate(inBox("kolmogorov", added), problem, options), 1), expected, 1e-6);
  }
});

Deno.test("a box that is too large, or that the equation lacks, is refused", () => {
  const equation = inBox("u_t = Δu", 2), zero = () => 0;
  const large = { ...pose([2, 2, 2], zero, 1), axes: [line(65), line(64), line(64)] };
  assertThrows(() => integrate(equation, large, {}), InputError, "64 × 64 × 64");
  assertThrows(
    () => solve(parseEquation("u_t = u_xx + u_yy"), pose([2, 2, 2], zero, 1)),
    InputError,
    "2 × 2 × 2",
  );
});

Deno.test("given fields come along with a solve", () => {
  const given = [{ name: "k", kind: "parameter" }], givenValues = [Float64Array.of(3)];
  const heat = parseEquation("u_t = u_xx");
  const again = solveAgain(heat, solve(heat, { ...pose([4], ([x]) => sin(x), 1), given, givenValues }));
  assertEquals([again.given, again.givenValues], [given, givenValues]);
});
