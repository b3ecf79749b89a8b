import * as fc from "npm:fast-check@5.0.1";
import { discover, InputError, parseEquation, Random, selectComponents, windowOf } from "../../lib/mod.ts";
import { frameOf } from "../../lib/api/trajectory.ts";
import { transposeFields } from "../../lib/interpolators/resample.ts";
import {
  assert,
  assertEquals,
  assertGreater,
  assertLess,
  assertMatch,
  assertStringIncludes,
  assertThrows,
} from "../assert.ts";
import { assertFound, noisy, sampled, solved } from "./fixtures.ts";

const burgers = solved("u_t + u*u_x = 0.3*u_xx");
const BURGERS = { "u*u_x": -1, u_xx: 0.3 };
const ks = solved("ks", { length: 32, points: 192, dt: 0.2, frames: 160 });
const labels = ({ symmetries }) => symmetries.map(({ label }) => label);

Deno.test("an exact solution of Burgers' equation gives that equation, its boost, and a solve that agrees", () => {
  // The Cole-Hopf transform of a sum of decaying modes, so no solver of ours is involved.
  const mode = (k, t) => Math.exp(-0.3 * k * k * t);
  const exact = sampled((x, t) =>
    0.6 * (mode(1, t) * Math.sin(x) - 1.2 * mode(3, t) * Math.cos(3 * x)) /
    (2 + mode(1, t) * Math.cos(x) + 0.4 * mode(3, t) * Math.sin(3 * x)), { points: 96, dt: 0.02 });
  const found = discover([exact]);
  assertFound(found, 1e-4, BURGERS);
  assert(labels(found).includes("Galilean boost"));
  assertEquals([found.verification.method, found.alternatives], ["solve", []]);
  assertLess(found.verification.miss, 1e-3);
});

for (
  const [text, options, ...expected] of [
    ["u_t = 0.3*u_xx + 0.5*u_x^2", {}, { u_xx: 0.3, "u_x^2": 0.5 }],
    ["u_t = 0.2*u_xx + u - u^3 + 0.1", {}, { u_xx: 0.2, u: 1, "u^3": -1, 1: 0.1 }],
    ["u_t = (u^3 - u - u_xx)_xx", { length: 40, dt: 0.5, size: 0.2 }, {
      "(u^3)_xx": 1,
      u_xx: -1,
      u_xxxx: -1,
    }],
    ["bbm", { length: 30, size: 0.3 }, { u_xxt: 1, u_x: -1, "u*u_x": -1 }],
    ["nls", { size: 0.2, dt: 0.04 }, { "i*u_xx": 0.5, "i*|u|^2*u": 1 }],
    ["u_tt = u_xx - 2*u", {}, { u_xx: 1, u: -2 }],
    ["u_t = 0.2*u_xx + 0.5*sin(2*x)", { length: 2 * Math.PI, dt: 0.02 }, { u_xx: 0.2, "sin(2*x)": 0.5 }],
    ["a_t = 0.2*a_xx - b*a_x; b_t = 2*a - b", {}, { a_xx: 0.2, "b*a_x": -1 }, { a: 2, b: -1 }],
  ]
) {
  Deno.test(`clean data gives ${text}, as text that parses`, () => {
    const trajectory = solved(text, options);
    const found = discover([trajectory]);
    assertFound(found, 1e-3, ...expected);
    assertEquals(parseEquation(found.equation).system?.components, parseEquation(text).system?.components);
  });
}

Deno.test("second order in time, with damping, is found from u alone", () => {
  const wave = selectComponents(solved("u_tt = u_xx - 0.2*u_t - u^3", { size: 0.3 }), "u");
  assertFound(discover([noisy(wave, 0.01)]), 0.03, { u_xx: 1, u_t: -0.2, "u^3": -1 });
});

Deno.test("KS is found within 5% under noise of 20%, which is measured", () => {
  const found = discover([noisy(ks, 0.2)]);
  assertFound(found, 0.05, { "u*u_x": -1, u_xx: -1, u_xxxx: -1 });
  assertLess(Math.abs(found.noise - 0.2), 0.02);
});

Deno.test("noise does not bias powers or squared slopes", () => {
  // Uncorrected, the first would gain 3σ²u, and the second a constant.
  const cubic = solved("u_t = 0.5*u_xx + u - u^3", { points: 256, frames: 128, dt: 0.02, size: 0.7 });
  assertFound(discover([noisy(cubic, 0.3)]), 0.08, { u_xx: 0.5, u: 1, "u^3": -1 });
  const growth = solved("u_t = 0.3*u_xx + 0.5*u_x^2", { points: 192, frames: 96 });
  assertFound(discover([noisy(growth, 0.2)]), 0.05, { u_xx: 0.3, "u_x^2": 0.5 });
});

Deno.test("uncertainties are the size of the errors, and set the printed digits", () => {
  const scores = Array.from({ length: 12 }, (_, seed) => discover([noisy(burgers, 0.05, seed)])).flatMap(
    (found) => {
      assertFound(found, 0.05, BURGERS);
      return found.terms.map(({ term, coefficient, uncertainty }) => {
        assertGreater(10 ** -(String(coefficient).split(".")[1]?.length ?? 0), uncertainty / 12);
        return (coefficient - BURGERS[term]) / uncertainty;
      });
    },
  );
  const size = Math.hypot(...scores) / Math.sqrt(scores.length);
  assert(size > 0.6 && size < 1.4, `errors are ${size} uncertainties`);
});

Deno.test("units change only the coefficients", () => {
  const data = noisy(burgers, 0.05);
  const plain = discover([data]);
  const [x, t, u] = [1e-4, 1e3, 1e6];
  const other = discover([{
    ...data,
    length: x * data.length,
    dt: t * data.dt,
    values: data.values.map((v) => u * v),
  }]);
  const [diffusion, advection] = plain.terms.map(({ coefficient }) => coefficient);
  assertFound(other, 1e-9, { u_xx: diffusion * x * x / t, "u*u_x": advection * x / t / u });
  assertLess(Math.abs(other.residual / plain.residual - 1), 1e-6);
});

Deno.test("a noisy window that is not periodic is fitted, and says how it was checked", () => {
  const points = 80;
  const values = new Float64Array(points * ks.frames).map((_, i) =>
    frameOf(ks, Math.floor(i / points))[20 + i % points]
  );
  const found = discover([noisy({ ...ks, values, points, length: ks.length * points / ks.points }, 0.02)]);
  assertFound(found, 0.03, { "u*u_x": -1, u_xx: -1, u_xxxx: -1 });
  assertEquals(found.verification.method, "weak");
  assertStringIncludes(found.verification.text, "not periodic");
});

Deno.test("on a plane, equal coefficients are tied exactly, which keeps the boosts", () => {
  const flow = solved("burgers2d; nu = 0.5", { points: 40, rows: 32, frames: 24, size: 0.25 });
  const found = discover([noisy(flow, 0.02)]);
  assertFound(found, 0.02, { "(u_xx + u_yy)": 0.5, "u*u_x": -1, "v*u_y": -1 }, {
    "(v_xx + v_yy)": 0.5,
    "u*v_x": -1,
    "v*v_y": -1,
  });
  assertEquals(new Set(found.terms.map(({ coefficient }) => coefficient)).size, 2);
  assertEquals(found.ties.length, 2);
  assertEquals(labels(found).filter((label) => label.includes("boost")).length, 2);
});

Deno.test("unequal directions stay apart, whichever axis comes first", () => {
  const plane = solved("u_t = 0.3*u_xx + 0.1*u_yy + 0.2*u_xy - u_y", { points: 32, rows: 27, frames: 20 });
  const { points, length, y } = plane;
  const values = transposeFields(plane.values, points, y.points);
  const swapped = { ...plane, ...y, values, y: { points, length, origin: 0 } };
  assertFound(discover([plane]), 1e-3, { u_xx: 0.3, u_yy: 0.1, u_xy: 0.2, u_y: -1 });
  assertFound(discover([swapped]), 1e-3, { u_yy: 0.3, u_xx: 0.1, u_xy: 0.2, u_x: -1 });
});

Deno.test("the truncation error of a scheme is left out, and named", () => {
  // Central differences in x, exact in time.
  const spacing = 2 * Math.PI / 64;
  const wave = (k, x, t) => Math.sin(k * (x - t * Math.sin(k * spacing) / (k * spacing)) + k * k);
  const found = discover([sampled((x, t) => [1, 2, 3, 4].reduce((sum, k) => sum + wave(k, x, t) / k, 0))]);
  assertFound(found, 0.02, { u_x: -1 });
  assertMatch(found.notes.join(), /truncation error.*u_xx[xt]/);
});

Deno.test("one soliton or one mode fits several equations, and keeps only their shared symmetries", () => {
  const soliton = sampled((x, t) => 3 / Math.cosh((x - 25 - t) / 2) ** 2, {
    length: 60,
    points: 192,
    dt: 0.1,
  });
  for (const found of [discover([soliton]), discover([noisy(soliton, 0.02)])]) {
    assertFound(found, 0.01, { u_x: -1 });
    assert(found.alternatives.some((text) => /u_xxx\b.*u\*u_x/.test(text)), found.alternatives.join());
    assertEquals(labels(found), ["time shift", "space shift"]);
  }
  const mode = discover([sampled((x, t) => Math.exp(-0.4 * t) * Math.sin(2 * x))]);
  assertEquals([mode.equation, mode.alternatives[0]], ["u_t = -0.4*u", "u_t = 0.1*u_xx"]);
});

Deno.test("a standing wave is of second order, though many terms of first order mimic it", () => {
  const wave = sampled((x, t) => Math.sin(0.15 * Math.PI * x) * Math.cos(t), {
    length: 40,
    points: 200,
    dt: 0.1,
    frames: 100,
  });
  assertFound(discover([wave]), 1e-4, { u: -1 });
  assertFound(discover([solved("u_t = sin(x) - u", { length: 2 * Math.PI })]), 1e-3, { u: -1, "sin(x)": 1 });
});

Deno.test("one travelling shape, and powers that may be a series, come with a caution", () => {
  const pulse = sampled((x, t) => Math.exp(-((x - 10 - 1.5 * t) ** 2) / 4), {
    length: 40,
    points: 128,
    dt: 0.1,
  });
  for (const found of [discover([pulse]), discover([noisy(pulse, 0.05)])]) {
    assertStringIncludes(found.notes.join(), "one shape that travels");
    assertEquals(labels(found), ["time shift", "space shift"]);
  }
  const series = solved("u_t = 0.2*u_xx + u + 0.5*u^2 - u^3");
  assertStringIncludes(discover([series]).notes.join(), "powers of u");
  assertEquals(discover([burgers]).notes, []);
});

Deno.test("an offset adds only a drift, whose speed survives rounding", () => {
  const found = discover([noisy({ ...burgers, values: burgers.values.map((u) => u + 273.15) }, 0.02)]);
  assertFound(found, 0.02, { ...BURGERS, u_x: 273.15 });
  const { u_x: drift, "u*u_x": advection } = Object.fromEntries(
    found.terms.map((one) => [one.term, one.coefficient]),
  );
  assertLess(Math.abs(drift + 273.15 * advection), 0.01);
});

Deno.test("values that were rounded do not fail the check", () => {
  const pulse = solved("u_t + u*u_x = 0.3*u_xx", { points: 256, dt: 0.15 });
  assertFound(
    discover([{ ...pulse, values: pulse.values.map((u) => Math.round(50 * u) / 50) }]),
    0.02,
    BURGERS,
  );
});

Deno.test("pure noise and shuffled frames give no equation", async () => {
  const property = fc.property(fc.nat(), fc.integer({ min: 12, max: 70 }), (seed, frames) => {
    const random = new Random(seed);
    const noise = sampled(() => random.normal(), { frames, points: 16 + seed % 50 });
    const order = Array.from({ length: ks.frames }, (_, frame) => [random.uniform(), frame]).sort((
      [a],
      [b],
    ) => a - b);
    const values = Float64Array.from(order.slice(0, frames).flatMap(([, frame]) => [...frameOf(ks, frame)]));
    for (const [data, cause] of [[noise, "noise"], [{ ...ks, values, frames }, "out of order"]]) {
      const found = discover([data]);
      assertEquals([found.equation, found.terms, found.symmetries], [null, [], []]);
      assertStringIncludes(found.cause, cause);
    }
  });
  await fc.assert(property, { seed: 14, numRuns: 8 });
});

Deno.test("other data with no equation gets its cause", () => {
  const backward = burgers.values.toReversed();
  for (
    const [data, cause] of [
      [
        solved("u_t = 0.2*u_xx - (1 + 0.5*sin(x))*u_x", { length: 2 * Math.PI, dt: 0.03 }),
        "outside the library",
      ],
      [{ ...burgers, values: backward }, "reverse order"],
      [{ ...ks, values: transposeFields(ks.values, 160, 192), frames: 192, points: 160 }, "swapped"],
      [sampled(Math.sin), "does not change"],
      [windowOf(burgers, 0, 5), "too small"],
    ]
  ) {
    const found = discover([data]);
    assertEquals(found.equation, null);
    assertStringIncludes(found.cause, cause);
  }
});

Deno.test("an equation that the held-out frames contradict is no finding", () => {
  const values = burgers.values.slice();
  values.set(burgers.values.subarray(0, 8 * burgers.points).toReversed(), 56 * burgers.points);
  const found = discover([{ ...burgers, values }]);
  assertEquals(found.equation, null);
  assertStringIncludes(found.cause, "fails on the last");
  // Between ends nothing can be solved again, and the weak form tests those frames.
  const bounded = discover([{ ...burgers, values, bounded: "cell-centres" }]);
  assertMatch(bounded.cause, /fails on the last: in its weak form/);
});

Deno.test("bad input is refused by name", () => {
  assertThrows(() => discover(burgers), InputError, "a list");
  assertThrows(() => discover([{ ...burgers, values: burgers.values.with(3, NaN) }]), InputError, "NaN");
  assertThrows(() => discover([{ ...burgers, frames: 70 }]), InputError, "its shape needs");
  assertThrows(() => discover([burgers, { ...burgers, components: ["h"] }]), InputError, "one equation only");
});

Deno.test("the names of the components, and their order, change nothing but the names", () => {
  const pair = solved("u_t = 0.3*u_xx + u*v; v_t = 0.2*v_xx - u^2");
  const named = (...components) => discover([{ ...pair, components }]);
  assertFound(named("u", "h"), 1e-4, { h_xx: 0.2, "u^2": -1 }, { u_xx: 0.3, "h*u": 1 });
  assertFound(named("wind speed", "x"), 1e-4, { u1_xx: 0.2, "windSpeed^2": -1 }, {
    windSpeed_xx: 0.3,
    "u1*windSpeed": 1,
  });
  // Under noise too, where each field gets draws of its own.
  const rough = noisy(pair, 0.02);
  const summary = (data) =>
    discover([data]).terms.map(({ coefficient, uncertainty }) => `${coefficient} ± ${uncertainty}`).sort();
  assertEquals(summary({ ...selectComponents(rough, "v", "u"), components: ["a", "b"] }), summary(rough));
});

Deno.test("a bounded axis has its own spacing, and steady or 3D data is refused by name", () => {
  const heat = sampled(
    (x, t) => Math.exp(-0.3 * t) * Math.sin(x + 1) + Math.exp(-1.2 * t) * Math.cos(2 * x),
    { length: 4 },
  );
  // With both ends among its 64 points, the axis is 63 cells long.
  const bounded = { ...heat, length: 4 * 63 / 64, bounded: "on-walls" };
  assertFound(discover([bounded]), 1e-4, { u_xx: 0.3 });
  assertThrows(() => discover([{ ...windowOf(heat, 0, 1), steady: true }]), InputError, "steady");
  const side = { points: 4, length: 1, origin: 0 };
  assertThrows(() => discover([{ ...heat, ...side, y: side, z: side }]), InputError, "z axis");
});
