// The copies that `lpsda augment` writes, judged by central differences that share no code with the library.
import { join } from "node:path";
import { main } from "../../lib/cli/main.ts";
import { fieldOf, fieldSize } from "../../lib/grids/trajectory.ts";
import { openDataset, writeTrajectories } from "../../lib/mod.ts";
import { Random } from "../../lib/numerics/random.ts";
import {
  differentiate,
  evolve,
  listDirections,
  listGivenFields,
  makeCoordinates,
  placeAlong,
  REACH,
  withDerivatives,
} from "../../tools/panel/differences.ts";
import {
  BURGERS_3D,
  CHANNEL,
  circle,
  defineForm,
  drawWaves,
  FLOW,
  MEDIUM,
  VISCOSITY,
} from "../../tools/panel/published_forms.ts";
import { GAS } from "../../tools/panel/shocked_gas.ts";
import { assert, assertAlmostEquals, assertEquals, assertGreater, assertLess } from "../assert.ts";

const TOLERANCE = 1e-3, COPIES = 5;
const TIMES = { frames: 2 * REACH + 1, dt: 0.02, steps: 2 };
const LINE = [circle(48)];

const around = (level, random, axes = LINE) => drawWaves(random, axes, 2).map((value) => level + 0.3 * value);
const scalar = (equation, rate, level) =>
  defineForm(
    equation,
    ({ u, u_x, u_xx }) => ({ u: u.map((_, i) => rate(u[i], u_x[i], u_xx[i])) }),
    (random) => ({ axes: LINE, initial: { u: around(level, random) } }),
  );
const gas = (equation) =>
  defineForm(
    equation,
    ({ p, rho, u, p_x, rho_x, u_x }) => ({
      p: u.map((_, i) => -u[i] * p_x[i] - 1.4 * p[i] * u_x[i]),
      rho: u.map((_, i) => -u[i] * rho_x[i] - rho[i] * u_x[i]),
      u: u.map((_, i) => -u[i] * u_x[i] - p_x[i] / rho[i]),
    }),
    (random) => ({
      axes: LINE,
      initial: { p: around(0.6, random), rho: around(0.6, random), u: around(0, random) },
    }),
  );

const SINE_GORDON = defineForm(
  "u_tt = u_xx - sin(u)",
  ({ u, u_t, u_xx }) => ({ u: u_t, u_t: u.map((_, i) => u_xx[i] - Math.sin(u[i])) }),
  (random) => ({ axes: LINE, initial: { u: around(1, random), u_t: around(0, random) } }),
);

/** Darcy's problem with u = 0 round a square, as the end of a long diffusion. */
const DARCY = {
  equation: "(a*u_x)_x + (a*u_y)_y = -1",
  rates: ({ a, a_x, a_y, u_x, u_y, u_xx, u_yy }) => ({
    u: a.map((_, i) => a[i] * (u_xx[i] + u_yy[i]) + a_x[i] * u_x[i] + a_y[i] * u_y[i] + 1),
  }),
  solve(random) {
    const side = { points: 15, length: 1, origin: 0, bounded: "on-walls" }, axes = [side, side];
    const medium = { given: [{ name: "a", kind: "static" }], givenValues: [around(1, random, axes)] };
    const start = { axes, ...medium, initial: { u: new Float64Array(15 * 15) }, rates: DARCY.rates };
    const relaxed = evolve({ ...start, frames: 2, dt: 0.7, steps: 900 });
    return { ...relaxed, frames: 1, dt: 1, steady: true, values: fieldOf(relaxed, 1, 0) };
  },
};

const rms = (values) => Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length);
const allFrames = (one, name) =>
  Float64Array.from(
    { length: one.frames * fieldSize(one) },
    (_, i) => fieldOf(one, Math.floor(i / fieldSize(one)), one.components.indexOf(name))[i % fieldSize(one)],
  );

/** The points of a frame that lie at least, or else less than, `depth` points from every end. */
function listPoints({ axes }, depth, inside) {
  const bounded = Object.values(listDirections(axes)).filter(({ periodic }) => !periodic);
  const isInside = (i) =>
    bounded.every((one) => placeAlong(one, i) >= depth && placeAlong(one, i) < one.points - depth);
  return Array.from({ length: fieldSize({ axes }) }, (_, i) => i).filter((i) => isInside(i) === inside);
}

function middleFields(one) {
  const own = one.components.map((name, place) => [name, fieldOf(one, one.frames >> 1, place)]);
  const fields = { ...Object.fromEntries(own), ...listGivenFields(one), ...makeCoordinates(one.axes) };
  return withDerivatives(fields, listDirections(one.axes));
}

/** By how much the middle frame misses its equations, relative to its rates of change, or to a steady forcing of 1. */
function measureResidual(one, rates) {
  const size = fieldSize(one), inner = listPoints(one, 1, true);
  const time = { points: one.frames, spacing: one.dt, stride: size, periodic: false };
  return Math.max(
    ...Object.entries(rates(middleFields(one))).map(([name, rate]) => {
      if (one.steady) return rms(inner.map((i) => rate[i]));
      const change = differentiate(allFrames(one, name), time, 1).subarray(REACH * size);
      return rms(inner.map((i) => change[i] - rate[i])) / rms(inner.map((i) => change[i]));
    }),
  );
}

async function augmentThroughFiles(data, equation) {
  const folder = await Deno.makeTempDir(),
    [input, output] = ["in.npz", "out.npz"].map((name) => join(folder, name));
  const { log, error } = console, said = [];
  try {
    await writeTrajectories(input, data);
    console.log = console.error = (text) => said.push(text);
    const code = await main([
      "augment",
      input,
      "--equation",
      equation,
      "--copies",
      `${COPIES}`,
      "--out",
      output,
    ]);
    assertEquals(code, 0, said.join("\n"));
    const copies = await openDataset(output, { equation });
    const read = Array.from({ length: copies.count }, (_, index) => copies.read(index));
    copies.close();
    return read;
  } finally {
    Object.assign(console, { log, error });
    await Deno.remove(folder, { recursive: true });
  }
}

function keepsPositive(...names) {
  return (copies) =>
    names.forEach((name) =>
      assert(copies.every((one) => allFrames(one, name).every((value) => value > 0)), name)
    );
}

function keepsEdges(level) {
  return (copies) => {
    for (const one of copies) {
      const edge = listPoints(one, 1, false);
      assertGreater(edge.length, 0);
      for (let frame = 0; frame < one.frames; frame++) {
        for (const i of edge) assertAlmostEquals(fieldOf(one, frame, 0)[i], level, 1e-6);
      }
    }
  };
}

/** The given field stays positive, and some copy needs its own: with the original's it misses the equation. */
function movesGiven(copies, original, { rates }) {
  assert(copies.every(({ givenValues }) => givenValues[0].every((value) => value > 0)));
  const unmoved = copies.slice(0, COPIES).map((one) =>
    measureResidual({ ...one, givenValues: original.givenValues }, rates)
  );
  assertGreater(Math.max(...unmoved), 10 * TOLERANCE);
}

function staysIncompressible(copies) {
  for (const { u_x, v_y } of copies.map(middleFields)) {
    assertLess(rms(u_x.map((value, i) => value + v_y[i])) / rms(u_x), TOLERANCE);
  }
}

const CASES = [
  [SINE_GORDON],
  [scalar("u_t = 0.1*(exp(u)*u_x)_x", (u, u_x, u_xx) => 0.1 * Math.exp(u) * (u_xx + u_x ** 2), 0)],
  [
    scalar(
      "u_t = 0.1*(u^(-4/3)*u_x)_x",
      (u, u_x, u_xx) => 0.1 * u ** (-4 / 3) * (u_xx - 4 / 3 * u_x ** 2 / u),
      1,
    ),
    keepsPositive("u"),
  ],
  [gas(GAS), keepsPositive("rho", "p")],
  [
    gas("rho_t + (rho*u)_x = 0; (rho*u)_t + (rho*u^2 + p)_x = 0; p_t + u*p_x + 1.4*p*u_x = 0"),
    keepsPositive("rho", "p"),
  ],
  [FLOW, staysIncompressible],
  [CHANNEL, keepsEdges(0.25)],
  [VISCOSITY, movesGiven],
  [MEDIUM, movesGiven],
  [DARCY, movesGiven, keepsEdges(0)],
  [BURGERS_3D],
];

for (const [form, ...checks] of CASES) {
  Deno.test(`the copies of a solution obey ${form.equation}`, async () => {
    // Two runs, since a parameter that is the same in all the data is left as it is.
    const originals = [0, 1].map((index) => form.solve(new Random("copies", index), TIMES));
    for (const one of originals) assertLess(measureResidual(one, form.rates), TOLERANCE / 10);
    const copies = await augmentThroughFiles(originals, form.equation), [original] = originals;
    assertEquals(copies.length, 2 * COPIES);
    for (const copy of copies) {
      assertEquals(copy.components.toSorted(), original.components.toSorted());
      assertLess(measureResidual(copy, form.rates), TOLERANCE);
    }
    // A copy that is only shifted in time would pass all the rest.
    const moved = copies.slice(0, COPIES).map(({ values }) =>
      rms(values.map((value, i) => value - original.values[i]))
    );
    assertGreater(Math.max(...moved) / rms(original.values), 0.01);
    for (const check of checks) check(copies, original, form);
  });
}
