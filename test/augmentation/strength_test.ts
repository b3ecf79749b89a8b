import { fromFlat, toFlat } from "../../lib/api/trajectory.ts";
import { measureDataScales } from "../../lib/augmentation/data_scales.ts";
import { estimateIntervalErrors } from "../../lib/augmentation/time_error.ts";
import { parseEquation } from "../../lib/equations/parse.ts";
import { stepScenario } from "../../lib/generation/scenario_data.ts";
import { hasShocks } from "../../lib/inspection/shocks.ts";
import { median, scenarioData } from "../../lib/paper.ts";
import * as betweenFrames from "../../lib/interpolators/between_frames.ts";
import { augment, frameOf, InputError, Random, resample, solveAgain } from "../../lib/mod.ts";
import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertGreater,
  assertLess,
  assertThrows,
} from "../assert.ts";
import { assertAllClose, relativeError } from "../close.ts";
import { inUnits, smoothSolutions } from "../fields.ts";

const resampleInTime = (flat, ...rest) => toFlat(betweenFrames.resampleInTime(fromFlat(flat), ...rest));

const KDV = { shape: [64], lengths: [30], amplitude: 0.6, frames: 30, dt: 0.4 };
const kdv = smoothSolutions("kdv", 2, KDV);

function planned(data, options) {
  const notices = [];
  let uses;
  const copies = augment(data, {
    onPlan: (all) => uses = all,
    onNotice: (text) => notices.push(text),
    ...options,
  });
  const strengths = Object.fromEntries(uses.map(({ name, strength }) => [name, strength]));
  return {
    copies,
    notices: notices.join("\n"),
    strengths,
    use: (name) => uses.find((use) => use.name === name),
  };
}

/** Every n-th frame. */
const thinned = (trajectory, stride) =>
  resampleInTime(trajectory, { start: 0, stride }, Math.ceil(trajectory.frames / stride));

Deno.test("interpolation in time is exact for polynomials of degree 7, up to the ends", () => {
  const curve = (t) => (t - 2) ** 7 - 3 * t;
  const values = new Float64Array(12).map((_, frame) => curve(frame));
  const line = { values, frames: 12, points: 1, length: 1, origin: 0, dt: 1, startTime: 0 };
  const found = resampleInTime(line, { start: 0.2, stride: 1.2 }, 10);
  assertAllClose(found.values, found.values.map((_, i) => curve(0.2 + 1.2 * i)), 1e-12);
});

Deno.test("the measured error of interpolation is near the true one, at the ends too", () => {
  const coarse = thinned(kdv[0], 2),
    errors = estimateIntervalErrors(fromFlat(coarse), measureDataScales([fromFlat(coarse)]).components);
  const halfway = resampleInTime(coarse, { start: 0.5, stride: 1 }, coarse.frames - 1);
  errors.forEach((error, i) => {
    const ratio = error / relativeError(frameOf(halfway, i), frameOf(kdv[0], 2 * i + 1));
    assert(ratio > 0.5 && ratio < 6, `interval ${i}: ${ratio}`);
  });
});

Deno.test("resampled windows are solutions, with the data's dt, other lengths, and starts between frames", () => {
  const { copies, strengths, notices } = planned(kdv, { equation: "kdv", copies: 8, frames: 10 });
  assertEquals([strengths, notices], [{ g1: 1, g2: 1, g3: 1, g4: 1, "flip-xt": 1, resample: 1 }, ""]);
  for (const copy of copies) {
    assertEquals(copy.frames, 10);
    assertAlmostEquals(copy.dt, KDV.dt, 1e-12);
    assertAllClose(solveAgain("kdv", copy).values, copy.values, 1e-3);
  }
  const lengths = copies.map(({ length }) => length);
  assertGreater(Math.max(...lengths) / Math.min(...lengths), 1.2);
  assertEquals(augment(kdv, { equation: "kdv" })[0].frames, KDV.frames);
});

Deno.test("frames that are too far apart are taken at whole strides, with a notice", () => {
  const data = smoothSolutions("kdv", 1, { ...KDV, frames: 16, dt: 6 });
  const { copies, notices } = planned(data, { equation: "kdv", copies: 12, frames: 3 });
  assert(notices.includes("whole strides"), notices);
  for (const copy of copies) {
    assertAlmostEquals(copy.dt, 6, 1e-12);
    assertAllClose(solveAgain("kdv", copy).values, copy.values, 1e-4);
  }
  // Every second frame, shrunk until it has the same dt.
  assertEquals(new Set(copies.map(({ length }) => (length / 30).toFixed(3))), new Set(["1.000", "0.794"]));
});

Deno.test("no range has units", () => {
  for (const symmetries of ["full", "all"]) {
    const own = augment(kdv, { equation: "kdv", symmetries, copies: 3, frames: 10 });
    for (const units of [{ x: 10, t: 1000, u: 0.01 }, { x: 1e-6, t: 1e9, u: 1e12 }]) {
      const { x, t, u } = units, equation = `u_t + ${x / t / u}*u*u_x + ${x ** 3 / t}*u_xxx = 0`;
      const other = augment(kdv.map((one) => inUnits(one, units)), {
        equation,
        symmetries,
        copies: 3,
        frames: 10,
      });
      other.forEach((copy, i) => {
        const expected = inUnits(own[i], units);
        assertAllClose(copy.values, expected.values, 1e-8);
        assertAlmostEquals(copy.length / expected.length * copy.dt / expected.dt, 1, 1e-9);
      });
    }
  }
});

Deno.test("values far from zero are scaled and negated about their level", () => {
  const warm = smoothSolutions("u_t = u_xx", 2, { level: 300 });
  const { copies, strengths } = planned(warm, { equation: "u_t = u_xx", copies: 20 });
  assertEquals([strengths["flip-u"], strengths["flip-x"]], [1, 1]);
  for (const { values } of copies) assertLess(Math.abs(values[0] - 300), 2);
});

Deno.test("a resampled scaling reaches less far the more trajectories there are", () => {
  const ranges = (count) => {
    const { use } = planned(Array.from({ length: count }, (_, i) => kdv[i % 2]), {
      equation: "kdv",
      frames: 10,
    });
    return { boost: use("g3").range[1], scaling: use("g4").range[0] };
  };
  const [few, usual, many, most] = [2, 16, 128, 1024].map(ranges);
  assertAllClose([usual, many, most].map(({ scaling }) => scaling / few.scaling), [1, 0.25, 0.2], 1e-6);
  assertAlmostEquals(most.boost / few.boost, 1, 0.01);
});

Deno.test("strengths scale a range or switch a symmetry off, and bad ones are refused", () => {
  const usual = planned(kdv, { equation: "kdv" }).use("g3").range[1];
  assertAlmostEquals(usual / measureDataScales(kdv.map(fromFlat)).components[0].spread, 0.4, 1e-6);
  assertAlmostEquals(
    planned(kdv, { equation: "kdv", strengths: { g3: 0.5 } }).use("g3").range[1],
    usual / 2,
    1e-12,
  );
  assertEquals(augment(kdv, { equation: "kdv", symmetries: "g3,g4", strengths: { g3: 0, g4: 0 } }), kdv);
  assertThrows(() => augment(kdv, { equation: "kdv", strengths: { g9: 1 } }), InputError, "In use: g1");
  assertThrows(() => augment(kdv, { equation: "kdv", strengths: { g3: -1 } }), InputError, "from 0 to");
});

Deno.test("data that obeys its equation only roughly keeps the rigid symmetries, and those asked for", () => {
  const of = (dispersion, options = {}) =>
    planned(kdv, { equation: `u_t + u*u_x + ${dispersion}*u_xxx = 0`, ...options });
  const slightly = of(1.005), rough = of(1.1);
  assert(
    slightly.strengths.g3 > 0 && slightly.strengths.g3 < 1 && slightly.notices.includes("weakened"),
    slightly.notices,
  );
  assertEquals(rough.strengths, { g1: 1, g2: 1, g3: 0, g4: 0, "flip-xt": 0 });
  assert(rough.notices.includes("left out"), rough.notices);
  assertEquals(of(1.1, { symmetries: "full,g3" }).strengths.g3, 1);
});

Deno.test("data far from its equation keeps a mirror only if it has that mirror itself", () => {
  const mirrorOn = (truth, equation, name, settings) => {
    const data = smoothSolutions(truth, 4, { frames: 12, dt: 0.05, ...settings });
    const { strengths, notices } = planned(data, { equation });
    assert(notices.includes("does not obey"), notices);
    return strengths[name];
  };
  const burgers = "u_t + u*u_x = 0.1*u_xx";
  assertEquals(mirrorOn("u_t + u*u_x = 0.4*u_xx", burgers, "flip-xu"), 1);
  assertEquals(mirrorOn("u_t + u*u_x + 0.1*u_x = 0.4*u_xx", burgers, "flip-xu"), 0);
  assertEquals(mirrorOn("u_t + u*u_x = 0.4*u_xx + 0.3*u^2", burgers, "flip-xu"), 0);
  const heat = "u_t = 0.1*u_xx + 0.1*u_yy";
  const plane = { shape: [16, 16] };
  assertEquals(mirrorOn("u_t = 0.3*u_xx + 0.3*u_yy", heat, "turn-left", plane), 1);
  assertEquals(mirrorOn("u_t = 0.3*u_xx + 0.1*u_yy", heat, "turn-left", plane), 0);
});

Deno.test("a linear equation is stretched only if its data has several lengths, or on request", () => {
  const equation = "u_t = 0.1*u_xx";
  const [short, long] = [6, 7].map((length) =>
    smoothSolutions(equation, 2, { frames: 12, lengths: [length] })
  );
  const scaling = (data, options) => planned(data, { equation, frames: 4, ...options }).strengths.g4;
  assertEquals([scaling(short), scaling([...short, ...long]), scaling(short, { symmetries: "full,g4" })], [
    0,
    1,
    1,
  ]);
});

Deno.test("noise alone weakens nothing", () => {
  const random = new Random("noise");
  const noisy = kdv.map((one) => ({ ...one, values: one.values.map((u) => u + 0.003 * random.normal()) }));
  assertEquals(planned(noisy, { equation: "kdv", frames: 10 }).notices, "");
});

Deno.test("an unresolved shock stops only a rule that was asked for, and is shifted by whole cells", () => {
  const equation = "u_t + u*u_x = 0.02*u_xx";
  const shocks = smoothSolutions(equation, 2, { shape: [24], amplitude: 1, dt: 1 });
  const { copies, strengths } = planned(shocks, { equation, strengths: { g4: 0, "flip-xu": 0 } });
  assertEquals([strengths.galpha, strengths.g3], [0, 0]);
  assertAllClose(copies[0].values.toSorted(), shocks[0].values.toSorted(), 1e-9);
  assertThrows(() => augment(shocks, { equation, symmetries: "galpha" }), InputError, "galpha");
});

Deno.test("data that is not periodic is never wrapped round its ends", () => {
  const crop = kdv.map((one) => {
    const fine = resample(one, 128);
    return { ...fine, points: 80, length: 30 * 80 / 128, values: fine.values.filter((_, i) => i % 128 < 80) };
  });
  for (const copy of augment([crop[0]], { equation: "kdv", copies: 8 })) {
    const gain = copy.values[0] / crop[0].values[0];
    assertAllClose(copy.values, crop[0].values.map((u) => gain * u), 1e-9);
  }
});

Deno.test("on a rectangle the default leaves out what needs a square, and every copy is a solution", () => {
  const data = smoothSolutions("burgers2d", 1, { shape: [24, 32], lengths: [5, 7], frames: 3 });
  const { copies, notices } = planned(data, { equation: "burgers2d", copies: 4 });
  assert(notices.includes("square"), notices);
  for (const copy of copies) assertAllClose(solveAgain("burgers2d", copy).values, copy.values, 1e-5);
});

Deno.test("windows of a coarse scheme with steep viscous fronts are steps of that scheme", async () => {
  const data = await scenarioData("burgers-1d", { cache: false, workers: 1 });
  const equation = "u_t = -1.5*u*u_x + 0.75*u_xx";
  // The fronts are as sharp as shocks, but do not ring. The residual is 0.015, just past what passes for a solution.
  assert(hasShocks(data.map(fromFlat), parseEquation(equation)));
  const { copies, notices, strengths } = planned(data, { equation, frames: 2 });
  assert(!notices.includes("shocks"), notices);
  assertEquals(strengths, { g1: 1, g2: 1, g3: 0, g4: 0, galpha: 0, "flip-xu": 1, resample: 1 });
  const errors = copies.map((copy) =>
    relativeError(stepScenario("burgers-1d", frameOf(copy, 0)), frameOf(copy, 1))
  );
  assertLess(median(errors), 2e-5);
});
