import { parseEquation } from "../../lib/equations/parse.ts";
import { frameOf } from "../../lib/api/trajectory.ts";
import { stepThrough } from "../../lib/solvers/fixed_steps.ts";
import { fromFlatProblem, solve } from "../../lib/api/solve.ts";
import { DivergenceError, InputError } from "../../lib/support/errors.ts";
import { assert, assertAlmostEquals, assertEquals, assertThrows } from "../assert.ts";

const TURN = 2 * Math.PI;
const line = (points, at) => Float64Array.from({ length: points }, (_, j) => at(TURN * j / points));
const plane = (points, at) =>
  Float64Array.from(
    { length: points ** 2 },
    (_, i) => at(TURN * Math.floor(i / points) / points, TURN * (i % points) / points),
  );
const gap = (a, b) => a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);
const step = (equation, problem, scheme, kept) =>
  stepThrough(equation, fromFlatProblem(equation, problem), scheme, kept);
const last = (text, problem, scheme) => step(parseEquation(text), problem, scheme, 1).values;
const SQUARE = { length: TURN, y: { points: 32, length: TURN } };

Deno.test("linear equations are stepped exactly, however long the step", () => {
  const problem = { length: TURN, dt: 0.7, frames: 4 };
  const wave = last("u_t = u_xxx", { ...problem, initial: line(16, (x) => Math.sin(7 * x)) }, { steps: 1 });
  assert(gap(wave, line(16, (x) => Math.sin(7 * x - 343 * 2.1))) < 1e-11);
  const initial = plane(32, (x, y) => Math.cos(2 * x - 3 * y));
  const heat = last("u_t = 0.1*u_xx + 0.1*u_xy + 0.2*u_yy", { ...problem, ...SQUARE, initial }, { steps: 1 });
  assert(gap(heat, initial.map((u) => u * Math.exp(-(0.4 - 0.6 + 1.8) * 2.1))) < 1e-14);
});

Deno.test("without a linear part, a step is Heun's", () => {
  const problem = { initial: line(8, () => 0.5), length: 1, dt: 0.3, frames: 2 };
  const euler = 0.5 + 0.3 * 0.25;
  assertAlmostEquals(last("u_t = u^2", problem, { steps: 1 })[0], 0.5 + 0.15 * (0.25 + euler ** 2), 1e-15);
});

Deno.test("the error falls at second order, towards Cole-Hopf's solution and the adaptive solver's", () => {
  const swirl = plane(32, (x, y) => Math.sin(x) + Math.cos(x + 2 * y));
  const cases = {
    "u_t + u*u_x = 0.3*u_xx": { initial: line(96, Math.sin), length: TURN },
    "u_t = -2*u*u_x - 0.2*u_xxx - 0.02*u_xxxx": { initial: line(96, Math.sin), length: TURN },
    kolmogorov: { initial: swirl, ...SQUARE, dt: 0.15 },
  };
  for (const [text, start] of Object.entries(cases)) {
    const problem = { dt: 0.5, frames: 2, ...start };
    const truth = frameOf(solve(text, problem), 1);
    const [coarse, fine] = [8, 16].map((steps) => gap(last(text, problem, { steps }), truth));
    assertAlmostEquals(Math.log2(coarse / fine), 2, 0.15, text);
  }
});

Deno.test("real weights drop the imaginary parts of φ1 and φ2, and nothing else", () => {
  // The wave e^(ix) turns by z = −iθ in a step. The force is the same at both stages, so only φ1 weighs it.
  const theta = 0.9;
  const problem = { initial: line(16, Math.cos), length: TURN, dt: theta, frames: 2 };
  const forced = (realWeights) => last("u_t = u_xxx + cos(x)", problem, { steps: 1, realWeights });
  const turned = (x) => Math.cos(x - theta) + Math.sin(theta) * Math.cos(x);
  assert(gap(forced(true), line(16, turned)) < 1e-14);
  assert(gap(forced(false), line(16, (x) => turned(x) + (1 - Math.cos(theta)) * Math.sin(x))) < 1e-14);

  // The square of a faint wave feeds mode 2, for which z = −8iθ. It turns by −2θ between the stages, so φ2 counts.
  const faint = 1e-5;
  const squared = { ...problem, initial: line(16, (x) => faint * Math.cos(x)) };
  const angle = 8 * theta;
  const [phi1, phi2] = [Math.sin(angle) / angle, (1 - Math.cos(angle)) / angle ** 2];
  const fed = (x) => 1 + (phi1 - phi2) * Math.cos(2 * x) + phi2 * Math.cos(2 * x - 2 * theta);
  const expected = line(16, (x) => faint * Math.cos(x - theta) + theta * faint ** 2 / 2 * fed(x));
  assert(
    gap(last("u_t = u_xxx + u^2", squared, { steps: 1, realWeights: true }), expected) < 1e-4 * faint ** 2,
  );
});

Deno.test("products take the modes up to ⅔ · N/2 − 1, and their results are not cut", () => {
  const after = (mode) => {
    const initial = line(160, (x) => Math.sin(mode * x));
    return gap(last("u_t = u*u_x", { initial, length: 160, dt: 0.01, frames: 2 }, { steps: 1 }), initial);
  };
  assert(after(53) < 1e-13);
  assert(after(52) > 1e-3);
  for (const along of [(x, _) => x, (_, y) => y]) {
    const moved = [9, 10].map((mode) => {
      const initial = plane(32, (x, y) => Math.sin(mode * along(x, y)));
      const problem = { initial, ...SQUARE, dt: 0.01, frames: 2 };
      return gap(last("u_t = u_x^2 + u_y^2", problem, { steps: 1 }), initial) > 1e-12;
    });
    assertEquals(moved, [true, false]);
  }
});

Deno.test("keeping the mean changes nothing else of KS", () => {
  const text = "u_t = -3*u_x^2 - 0.6*u_xx - 1.875*u_xxxx";
  const problem = { initial: line(64, (x) => Math.sin(3 * x)), length: 64, dt: 1, frames: 10 };
  const drifting = last(text, problem, { steps: 1 });
  const drift = drifting.reduce((a, b) => a + b) / 64;
  assert(drift < -0.1);
  assert(gap(last(text, problem, { steps: 1, keepsMean: true }), drifting.map((u) => u - drift)) < 1e-12);
});

Deno.test("a rough start keeps the time, and drops only the modes that its grid lacks", () => {
  const initial = line(32, (x) => Math.sin(x) + Math.sin(12 * x));
  const scheme = { steps: 1, roughStart: { frames: 3, points: 8, steps: 2 } };
  const kept = step(
    parseEquation("u_t = u_x"),
    { initial, length: TURN, dt: 0.2, frames: 7 },
    scheme,
    2,
  );
  assertEquals([kept.frames, kept.startTime], [2, 1]);
  assert(gap(frameOf(kept, 0), line(32, (x) => Math.sin(x + 1))) < 1e-14);
});

Deno.test("a blow-up and coupled linear terms are refused", () => {
  const problem = { initial: line(8, () => 2), length: 1, dt: 1, frames: 20 };
  assertThrows(() => last("u_t = u^2", problem, { steps: 1 }), DivergenceError, "blew up");
  assertThrows(() => last("u_t = v_x; v_t = u_x", problem, { steps: 1 }), InputError, "couple");
});

Deno.test("an ill-posed equation is refused by every way of solving", () => {
  const problem = { initial: line(8, Math.sin), length: TURN, dt: 0.1, frames: 2 };
  assertThrows(() => last("u_t = -u_xx", problem, { steps: 1 }), InputError, "ill-posed");
  assertThrows(() => solve("u_t = -u_xx", problem), InputError, "ill-posed");
  assertThrows(() => solve("u_t = -u_xx", { ...problem, walls: "zero-slope" }), InputError, "ill-posed");
});
