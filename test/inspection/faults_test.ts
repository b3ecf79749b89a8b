import { inspect } from "../../lib/api/inspect.ts";
import { disobedience } from "./disobedience.ts";
import { firstFrameWarning } from "../../lib/inspection/jumps.ts";
import { measureNoise } from "../../lib/inspection/noise.ts";
import { periodicityWarning } from "../../lib/inspection/periodicity.ts";
import { parseEquation } from "../../lib/equations/parse.ts";
import { frameOf, selectComponents, type Trajectory } from "../../lib/grids/trajectory.ts";
import { Random } from "../../lib/numerics/random.ts";
import { standardDeviation } from "../../lib/numerics/statistics.ts";
import { solve } from "../../lib/api/solve.ts";
import { fromFlat } from "../../lib/api/trajectory.ts";
import { InputError } from "../../lib/support/errors.ts";
import { assertAlmostEquals, assertEquals, assertStringIncludes, assertThrows } from "../assert.ts";

const { sin, cos, exp, PI } = Math;
type Field = (x: number, t: number, y: number) => number;

function sampled(fields: Record<string, Field>, { frames = 30, dt = 0.1, points = 32, rows = 1 } = {}) {
  const values: number[] = [];
  for (let frame = 0; frame < frames; frame++) {
    for (const field of Object.values(fields)) {
      for (let i = 0; i < points * rows; i++) {
        values.push(field(2 * PI * Math.floor(i / rows) / points, frame * dt, 2 * PI * (i % rows) / rows));
      }
    }
  }
  const axes = (rows > 1 ? [points, rows] : [points]).map((points) => ({
    points,
    length: 2 * PI,
    origin: 0,
  }));
  const grid = { frames, axes, dt, startTime: 0 };
  return { ...grid, components: Object.keys(fields), values: Float64Array.from(values) };
}

function noisy(trajectory: Trajectory, share: number): Trajectory {
  const random = new Random(1);
  const size = share * standardDeviation(trajectory.values);
  return { ...trajectory, values: trajectory.values.map((value) => value + size * random.normal()) };
}

const HEAT = "u_t = 0.1*u_xx";
const heat = (nu: number, phase = 0): Field => (x, t) =>
  sin(x + phase) * exp(-nu * t) + 0.5 * cos(3 * x) * exp(-9 * nu * t);

Deno.test("one wrong trajectory among many is named, even if it is only a little wrong", () => {
  for (const nu of [0.5, 0.11]) {
    const data = Array.from({ length: 40 }, (_, n) => sampled({ u: heat(n === 3 ? nu : 0.1, n) }));
    const { obeys, disobeying, checked } = inspect(data, HEAT);
    assertEquals([obeys, disobeying, checked], [false, [3], 40]);
    assertStringIncludes(disobedience(data, HEAT)!, "trajectory 3");
    assertEquals(inspect(data.toSpliced(3, 1), HEAT).obeys, true);
  }
});

Deno.test("a frame that was never filled is a jump, wherever it is", () => {
  for (const [blank, frame] of [[0, 0], [12, 11], [29, 28]]) {
    const data = [sampled({ u: heat(0.1) }), sampled({ u: heat(0.1) })];
    frameOf(data[1], blank).fill(0);
    assertEquals(inspect(data).jumps, [{ frame, trajectories: [1] }]);
    assertStringIncludes(disobedience(data, HEAT)!, `after frame ${frame} in trajectory 1`);
    assertEquals(firstFrameWarning(data, parseEquation(HEAT)) !== undefined, blank === 0);
  }
});

Deno.test("a fast start that the equation explains is no jump", () => {
  const data = [sampled({ u: (x, t) => sin(x) * exp(-0.1 * t) + sin(11 * x) * exp(-12.1 * t) }, { dt: 0.3 })];
  const { jumps, obeys } = inspect(data, HEAT);
  assertEquals([jumps, obeys], [undefined, true]);
});

Deno.test("noise is measured in any units, and excuses the right equation but no wrong one", () => {
  for (const [share, scale] of [[0.0015, 1], [0.01, 1e-7], [1e-4, 1e5]]) {
    const data = [noisy(sampled({ u: (x, t) => scale * heat(0.1)(x, t, 0) }, { points: 45 }), share)];
    const { noise, resolved, obeys } = inspect(data, HEAT);
    assertAlmostEquals(noise! / share, 1, 0.2);
    assertEquals([resolved, obeys], [true, true]);
    for (const wrong of ["u_t = 0.12*u_xx", "kdv"]) assertEquals(inspect(data, wrong).obeys, false, wrong);
  }
});

Deno.test("clean data has no noise, even if it is under-resolved, and pure noise obeys nothing", () => {
  const front = sampled({ u: (x, t) => Math.tanh(30 * sin(x - 1.7 * t)) }, { points: 64 });
  assertEquals([measureNoise([sampled({ u: heat(0.1) })]), measureNoise([front])], [0, 0]);
  const { resolved, obeys } = inspect([noisy(sampled({ u: heat(0.1) }), 5)], HEAT);
  assertEquals([resolved, obeys], [false, false]);
});

Deno.test("data whose frame 0 alone is not periodic is periodic and resolved", () => {
  const data = [sampled({ u: (x, t) => heat(0.1)(t === 0 ? x * 32 / 31 : x, t, 0) }, { frames: 12 })];
  const { periodic, startsOpen, resolved } = inspect(data);
  assertEquals([periodic, startsOpen, resolved, periodicityWarning(data)], [true, true, true, undefined]);
});

Deno.test("periodicity is judged by axis and in every component", () => {
  const plane = { frames: 3, points: 20, rows: 27 };
  const u: Field = (x, _, y) => sin(x + y);
  assertEquals(periodicityWarning([sampled({ u }, plane)]), undefined);
  assertStringIncludes(periodicityWarning([sampled({ u, v: (x, _, y) => y * cos(x) }, plane)])!, "in y,");
  assertStringIncludes(periodicityWarning([sampled({ u: (x, _, y) => x * cos(y) }, plane)])!, "in x,");
});

Deno.test("a plane takes its dimension from the data, with or without noise", () => {
  const u: Field = (x, t, y) => sin(x + 2 * y) * exp(-0.5 * t);
  const data = sampled({ u }, { frames: 12, points: 16, rows: 25 });
  for (const share of [0, 0.01]) {
    const { noise, obeys } = inspect([noisy(data, share)], "u_t = 0.1*Δu");
    assertAlmostEquals(noise!, share, 0.002);
    assertEquals([obeys, inspect([noisy(data, share)], "u_t = 0.11*Δu").obeys], [true, false]);
  }
});

Deno.test("a small component counts as much as a large one", () => {
  const data = sampled({ u: heat(0.1), v: (x, t) => 1e-6 * heat(0.2)(x, t, 0) });
  assertEquals(inspect([data], `${HEAT}; v_t = 0.2*v_xx`).obeys, true);
  assertEquals(inspect([data], `${HEAT}; v_t = 0.3*v_xx`).obeys, false);
  assertThrows(() => inspect([selectComponents(data, "u")], `${HEAT}; v_t = v_xx`), InputError, "u, v");
});

Deno.test("waves are judged from u alone, however coarse or fine their frames", () => {
  const u: Field = (x, t) =>
    [1, 2, 3, 5].reduce((sum, k) => sum + sin(k * x + (-1) ** k * Math.sqrt(0.5 * k * k + 5) * t + k) / k, 0);
  for (const [dt, share] of [[0.002, 0], [0.1, 0], [1, 0], [0.05, 0.002]]) {
    const data = [noisy(sampled({ u }, { frames: 80, dt }), share)];
    assertEquals(inspect(data, "klein-gordon").obeys, true, `dt ${dt}`);
    assertEquals(inspect(data, "u_tt = 0.5*u_xx - 5.5*u").obeys, false, `dt ${dt}`);
  }
  assertEquals(inspect([sampled({ u }, { frames: 2 })], "klein-gordon").obeys, undefined);
});

Deno.test("a shock that stands at the ends is periodic if the equation predicts it", () => {
  const equation = "u_t + u*u_x = 0.02*u_xx";
  const initial = Array.from({ length: 96 }, (_, j) => -sin(2 * PI * j / 96));
  const shock = fromFlat(solve(equation, { initial, length: 2 * PI, dt: 0.02, frames: 100 }));
  const reversed = { ...shock, values: shock.values.map((value) => -value) };
  assertEquals([inspect([shock], equation).periodic, inspect([reversed], equation).periodic], [true, false]);
});

Deno.test("faint, fast waves that the equation predicts are not noise", () => {
  const random = new Random(2), phases = Array.from({ length: 63 }, () => random.uniform(0, 2 * PI));
  const part = (wave) => (x, t) =>
    phases.reduce(
      (sum, phase, i) => sum + (i === 32 ? 1 : 1e-5) * wave((i - 31) * x - (i - 31) ** 2 * t + phase),
      0,
    );
  const exact = sampled({ u_re: part(cos), u_im: part(sin) }, { points: 64, frames: 60, dt: 0.37 });
  const equation = "i*u_t + u_xx = 0";
  assertEquals(inspect([exact]).noise > 0, true);
  const { noise, obeys } = inspect([exact], equation);
  assertEquals([noise, obeys], [0, true]);
  assertAlmostEquals(inspect([noisy(exact, 5e-4)], equation).noise, 5e-4, 1.5e-4);
});
