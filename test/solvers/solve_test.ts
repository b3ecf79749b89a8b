import { parseEquation } from "../../lib/equations/parse.ts";
import { frameOf, windowOf } from "../../lib/api/trajectory.ts";
import { mean } from "../../lib/numerics/statistics.ts";
import { findFlux } from "../../lib/solvers/flux.ts";
import { solve, solveAgain } from "../../lib/api/solve.ts";
import { SOLVERS } from "../../lib/solvers/problem.ts";
import { termKey } from "../../lib/equations/terms.ts";
import { DivergenceError, InputError } from "../../lib/support/errors.ts";
import { assertAlmostEquals, assertEquals, assertMatch, assertThrows } from "../assert.ts";
import { assertAllClose } from "../close.ts";
import { exactly, sampled, waves } from "./fixtures.ts";

const sech = (x: number) => 1 / Math.cosh(x);

function assertSolves(
  equation: string,
  points: number,
  length: number,
  dt: number,
  u: (x: number, t: number) => number,
) {
  const problem = { initial: sampled(points, length, (x) => u(x, 0)), length, dt, frames: 5 };
  for (const solver of ["etdrk4", "adams", "radau"] as const) {
    assertAllClose(
      solve(equation, problem, { solver }).values,
      exactly(points, problem, u),
      1e-6,
      `${equation}, ${solver}`,
    );
  }
}

Deno.test("a KdV soliton is kept to 1e-6, on even, odd and prime grids", () => {
  for (const points of [256, 255, 251]) {
    assertSolves("kdv", points, 64, 2.5, (x, t) => 3 * sech((x - 26 - t) / 2) ** 2);
  }
});

Deno.test("typed equations keep their exact solutions", () => {
  assertSolves("u_t + 6*u^2*u_x + u_xxx", 384, 50, 0.5, (x, t) => sech(x - 24 - t));
  const kawahara = (x: number, t: number) => 105 / 169 * sech((x - 45 - 36 / 169 * t) / Math.sqrt(52)) ** 4;
  assertSolves("u_t + u*u_x + u_xxx - u_xxxxx", 128, 100, 5, kawahara);
  assertSolves(
    "u_t + 2*u_x = 0.1*u_xx",
    7,
    2 * Math.PI,
    1,
    (x, t) => Math.exp(-0.9 * t) * Math.sin(3 * (x - 2 * t)),
  );
  assertSolves("u_t = u_xx + 1", 8, 2 * Math.PI, 1, (x, t) => t + Math.exp(-t) * Math.sin(x));
  assertSolves(
    "u_t = u_xx + u_x^2",
    64,
    2 * Math.PI,
    0.3,
    (x, t) => Math.log(2 + Math.exp(-t) * Math.sin(x)),
  );
  assertSolves("u_t = u - u^2", 64, 2 * Math.PI, 1, (x, t) => 1 / (1 + (2 + Math.sin(x)) * Math.exp(-t)));
  assertSolves("u_t = u*u_xx + u^2 - 2*u", 16, 2 * Math.PI, 0.5, (x) => 2 + Math.sin(x));
  assertSolves("u_t + (u^2)_x + (u^2)_xxx", 32, 4 * Math.PI, 0.5, (x, t) => 2 + Math.cos((x - 3 * t) / 2));
});

Deno.test("inviscid Burgers follows its characteristics up to the shock, and says where that is", () => {
  assertSolves("u_t + u*u_x", 32, 2 * Math.PI, 0.2, (x, t) => {
    let u = 0;
    for (let i = 0; i < 200; i++) u = Math.sin(x - u * t);
    return u;
  });
  const problem = { initial: sampled(32, 2 * Math.PI, Math.sin), length: 2 * Math.PI, dt: 1, frames: 3 };
  const error = assertThrows(
    () => solve("u_t + u*u_x", problem, { tolerance: 1e-7 }),
    DivergenceError,
    "shock",
  );
  assertMatch(error.message, /t = (0\.9[89]|1\.00)/);
});

Deno.test("KdV conserves mass and energy", () => {
  const trajectory = solve("kdv", waves(256, 100, 60, 0.3));
  const [first, last] = [0, 4].map((frame) => frameOf(trajectory, frame));
  assertAlmostEquals(mean(last), 0.3, 1e-13);
  assertAlmostEquals(mean(last.map((u) => u * u)) / mean(first.map((u) => u * u)), 1, 1e-6);
});

Deno.test("Radau agrees with ETDRK4 to 1e-6, on stiff quasilinear equations too", () => {
  const cases = {
    "kdv": waves(128, 64, 30),
    "ks": waves(127, 40, 30),
    "u_t = (u^3 - u - u_xx)_xx": waves(64, 30, 10),
    "u_t = (u*u_x)_x": waves(64, 6, 1, 1, 0.7),
    "u_t + (u^3*u_xxx)_x": waves(64, 6, 0.2, 1, 0.3),
  };
  for (const [equation, problem] of Object.entries(cases)) {
    assertAllClose(
      solve(equation, problem, { solver: "radau" }).values,
      solve(equation, problem).values,
      1e-6,
      equation,
    );
  }
});

Deno.test("the solution depends on neither the output grid nor the frames asked for", () => {
  const coarse = solve("kdv", { ...waves(8, 64, 30), dt: 30, frames: 2 }),
    fine = solve("kdv", waves(4096, 64, 30));
  assertAllClose(frameOf(coarse, 1), frameOf(fine, 4).filter((_, j) => j % 512 === 0), 1e-6);
});

Deno.test("a lone short wave still makes its harmonics", () => {
  const wave = (count: number) => ({
    initial: sampled(64, 2 * Math.PI, (x) => Math.sin(count * x)),
    dt: 5,
    frames: 2,
  });
  const many = solve("kdv", { ...wave(16), length: 160 }), one = solve("kdv", { ...wave(1), length: 10 });
  assertAllClose(frameOf(many, 1).subarray(0, 4), frameOf(one, 1).filter((_, j) => j % 16 === 0), 1e-6);
});

Deno.test("solveAgain keeps the grid and the times, and leaves its input alone", () => {
  const window = windowOf(solve("ks", { ...waves(100, 30, 8), origin: -15, startTime: 2 }), 1, 4);
  const before = window.values.slice(), again = solveAgain("ks", window);
  assertEquals({ ...again, values: before }, window);
  assertEquals([again.origin, again.startTime], [-15, 4]);
  assertAllClose(again.values, before, 1e-7);
});

Deno.test("constant states stay constant under every solver", () => {
  for (const solver of SOLVERS) {
    for (const level of [0, 2]) {
      const { values } = solve("burgers", { initial: Array(9).fill(level), length: 1, dt: 1, frames: 3 }, {
        solver,
      });
      assertAllClose(values, Array(27).fill(level), 1e-12, solver);
    }
  }
});

Deno.test("fluxes are found by parts", () => {
  const flux = (text: string) =>
    findFlux(parseEquation(text).system.evolution[0].right)?.map((term) =>
      `${term.coefficient} ${termKey(term)}`
    ).sort();
  assertEquals(flux("u_t = u*u_xxx"), ["-0.5 0:1^2", "1 0:0^1 0:2^1"]);
  assertEquals(flux("u_t = (u^3)_xx"), ["3 0:0^2 0:1^1"]);
  assertEquals(flux("u_t = u*u_xx"), undefined);
});

Deno.test("a solve that cannot go on says where and what to try", () => {
  const blowUp = () =>
    solve("u_t = u_xx + u^2", { initial: [1, 1, 1, 1], length: 1, dt: 2, frames: 2, startTime: 5 });
  assertMatch(assertThrows(blowUp, DivergenceError, "blows up").message, /t = 6\b.*Try/);
  assertThrows(() => solve("u_t = u_xx + 9*u", waves(8, 6, 1000)), DivergenceError, "Try");
  assertThrows(() => solve("u_t = (u*u_x)_x", waves(32, 6, 1)), DivergenceError, "positive offset");
  assertThrows(() => solve("kdv", waves(32, 64, 100), { maxWork: 1e5 }), DivergenceError, "looser tolerance");
  assertThrows(() => solve("kdv", waves(32, 64, 1, 0, 1e200)), DivergenceError, "Try");
  assertThrows(
    () => solve("burgers", waves(32, 6, 4), { solver: "finite-volume" }),
    DivergenceError,
    "more cells",
  );
});

Deno.test("impossible settings are refused by name", () => {
  const good = waves(16, 10, 1);
  const problems = { length: -1, dt: 0, frames: 1.5, initial: [0, NaN], origin: Infinity };
  for (const [name, value] of Object.entries(problems)) {
    assertThrows(() => solve("kdv", { ...good, [name]: value }), InputError, name);
  }
  for (
    const [name, value] of Object.entries({ solver: "euler", tolerance: 1e-20, cells: 64, tolerence: 1 })
  ) {
    assertThrows(() => solve("kdv", good, { [name]: value }), InputError, name);
  }
  assertThrows(() => solve("kdv", { ...waves(4096, 1, 1), frames: 1e6 }), InputError, "limit");
  assertThrows(() => solve("kdv", good, { solver: "cole-hopf" }), InputError, "etdrk4");
  assertThrows(
    () => solve("u_t = u_xx - u^3", good, { solver: "finite-volume" }),
    InputError,
    "conservation",
  );
});
