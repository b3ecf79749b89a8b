import { toDataset } from "../../lib/api/trajectory.ts";
import { positionsOf } from "../../lib/grids/axis.ts";
import { inspectDataset } from "../../lib/inspection/inspect.ts";
import { Random } from "../../lib/numerics/random.ts";
import { assertEquals, assertStringIncludes } from "../assert.ts";
import { gas } from "./gas.ts";

/** The verdict alone, without the search for its cause. */
const inspect = (data, equation) => inspectDataset(toDataset("The data", data), equation);
const { sin, cos, exp, PI } = Math;
const periodic = (points) => ({ points, length: 2 * PI, origin: 0 });
const bounded = (points, length = 1, origin = 0) => ({ points, length, origin, bounded: "on-walls" });

/** Exact fields, each a function of t and the position. */
function sampled(axes, fields, { frames = 20, dt = 0.05, given = {}, noise = 0 } = {}) {
  const points = axes.reduce(
    (outer, axis) => outer.flatMap((at) => [...positionsOf(axis)].map((x) => [...at, x])),
    [[]],
  );
  const random = new Random(1);
  const values = Array.from(
    { length: frames },
    (_, frame) =>
      Object.values(fields).flatMap((field) =>
        points.map((at) => field(frame * dt, ...at) + noise * random.normal())
      ),
  );
  const kindOf = (value) => typeof value === "number" ? "parameter" : "static";
  return {
    ...{
      axes,
      components: Object.keys(fields),
      frames,
      dt,
      startTime: 0,
      values: Float64Array.from(values.flat()),
    },
    ...frames === 1 && { steady: true },
    ...Object.keys(given).length > 0 && {
      given: Object.entries(given).map(([name, value]) => ({ name, kind: kindOf(value) })),
      givenValues: Object.values(given).map((value) =>
        Float64Array.from(typeof value === "number" ? [value] : points.map((at) => value(...at)))
      ),
    },
  };
}

function assertTells(data, right: string, wrong: string) {
  const verdicts = [right, wrong].map((equation) => inspect(data, equation));
  assertEquals(
    verdicts.map(({ obeys }) => obeys),
    [true, false],
    `${right}: ${verdicts.map(({ residual }) => residual)}`,
  );
  return verdicts[0];
}

Deno.test("a front between held values obeys its equation, with noise, an offset, or an axis that claims a period", () => {
  const front = (t, x) => 0.5 - 0.5 * Math.tanh(2.5 * (x - 0.5 * t));
  const [right, wrong] = [0.1, 0.12].map((nu) => `u_t + u*u_x = ${nu}*u_xx`);
  const axis = bounded(65, 6, -2);
  const { method, periodicAxes, resolved, shocks } = assertTells(
    [sampled([axis], { u: front })],
    right,
    wrong,
  );
  assertEquals([method, periodicAxes, resolved, shocks], ["weak form", [], true, undefined]);
  assertTells([sampled([axis], { u: front }, { noise: 0.003, frames: 40 })], right, "u_t + u*u_x = 0.2*u_xx");
  assertTells([sampled([{ points: 64, length: 6, origin: -2 }], { u: front })], right, wrong);
  const kelvin = sampled([axis], { T: (t, x) => Math.fround(293 + exp(-t) * sin(x)) });
  assertTells([kelvin], "T_t = T_xx", "T_t = 1.1*T_xx");
});

Deno.test("a channel is periodic along it, and its coefficient may hold y", () => {
  const data = [
    sampled([periodic(24), bounded(25, 2)], { u: (t, x, y) => sin(x - y * (2 - y) * t) * (1 + y) }),
  ];
  assertEquals(assertTells(data, "u_t + y*(2 - y)*u_x = 0", "u_t + y*u_x = 0").periodicAxes, ["x"]);
});

Deno.test("velocity is judged with its pressure, and without it", () => {
  const flow = (nu) =>
    `u_t + u*u_x + v*u_y + p_x = ${nu}*Δu; v_t + u*v_x + v*v_y + p_y = ${nu}*Δv; u_x + v_y = 0`;
  const u = (t, x, y) => sin(x) * cos(y) * exp(-0.2 * t), v = (t, x, y) => -u(t, y, x);
  const p = (t, x, y) => (cos(2 * x) + cos(2 * y)) / 4 * exp(-0.4 * t);
  for (const axes of [[periodic(16), periodic(16)], [bounded(17, 2, 0.3), bounded(17, 2, 0.5)]]) {
    const made = (fields) => [sampled(axes, fields, { frames: 9 })];
    assertTells(made({ u, v, p }), flow(0.1), flow(0.15));
    assertTells(made({ u, v }), flow(0.1), flow(0.15));
    assertEquals(inspect(made({ u, v, p: (...at) => -p(...at) }), flow(0.1)).obeys, false);
  }
});

Deno.test("a stream function that cannot be solved for leaves obedience open, and says why", () => {
  const data = [sampled([bounded(12), bounded(12)], { w: (t, x, y) => x * exp(y - t) })];
  const { obeys, unjudged } = inspect(data, "navier-stokes");
  assertEquals(obeys, undefined);
  assertStringIncludes(unjudged, "lacks psi");
});

Deno.test("each trajectory is judged by its own parameter, and steady data by its static field", () => {
  const run = (nu, stated = nu) =>
    sampled([bounded(33, 2)], { u: (t, x) => exp(-nu * t) * sin(x) }, { given: { nu: stated } });
  assertEquals(inspect([run(0.1), run(0.5), run(0.2, 0.3), run(1)], "u_t = nu*u_xx").disobeying, [2]);
  const given = { a: (x, y) => exp(x + y) };
  const darcy = [
    sampled([bounded(17), bounded(21)], { u: (_, x, y) => (x + y + 1) * exp(-x - y) / 2 }, {
      frames: 1,
      given,
    }),
  ];
  assertEquals(assertTells(darcy, "(a*u_x)_x + (a*u_y)_y = -1", "(a*u_x)_x + (a*u_y)_y = -1.1").steady, true);
});

Deno.test("a medium may jump anywhere between two points", () => {
  // The flux a u_x is 0.5 − x, so u is a parabola in each layer.
  const edge = 12.5 / 32, area = (x) => x / 2 - x * x / 2;
  const u = (_, x) => area(Math.min(x, edge)) + (x > edge ? (area(x) - area(edge)) / 4 : 0);
  const layers = [sampled([bounded(33)], { u }, { frames: 1, given: { a: (x) => x < edge ? 1 : 4 } })];
  assertTells(layers, "(a*u_x)_x = -1", "(a*u_x)_x = -1.5");
});

Deno.test("functions of the unknown, a missing rate and a third axis are judged", () => {
  const kink = (t, x) => 4 * Math.atan(exp((x - 0.6 * t) / 0.8));
  assertTells(
    [sampled([bounded(65, 12, -6)], { u: kink })],
    "u_tt = u_xx - sin(u)",
    "u_tt = u_xx - 1.1*sin(u)",
  );
  const u = (t, x, y, z) => exp(-0.3 * t) * sin(x + y) * cos(z);
  const box = [sampled([periodic(12), periodic(14), bounded(13, 2)], { u }, { frames: 6 })];
  const { periodicAxes, axes: [, , z] } = assertTells(
    box,
    "u_t = 0.1*Δu",
    "u_t = 0.1*(u_xx + u_yy) + 0.15*u_zz",
  );
  assertEquals([periodicAxes, z.points], [["x", "y"], 13]);
});

Deno.test("gas with shocks obeys also where its pressure is stored beside an equation of state", () => {
  const primitive = gas((x) => x > 0.25 && x < 0.75 ? [1, 0, 1] : [0.125, 0, 0.1], { steps: 6 });
  const values = Array.from({ length: primitive.frames }, (_, frame) => {
    const [p, rho, u] = [0, 1, 2].map((
      i,
    ) => [...primitive.values.slice((3 * frame + i) * 128, (3 * frame + i + 1) * 128)]);
    return [p.map((p, j) => p / 0.4 + rho[j] * u[j] ** 2 / 2), u.map((u, j) => rho[j] * u), rho, p];
  }).flat(2);
  const data = [{ ...primitive, components: ["E", "m", "rho", "p"], values: Float64Array.from(values) }];
  const euler = (gamma) =>
    `rho_t + m_x = 0; m_t + (m^2/rho + p)_x = 0; E_t + ((E + p)*m/rho)_x = 0; p = (${gamma} - 1)*(E - m^2/(2*rho))`;
  assertEquals(assertTells(data, euler(1.4), euler(2)).method, "weak form");
});

Deno.test("gas with shocks obeys its equation in either form, from a scheme of first or second order", () => {
  const mass = "rho_t + (rho*u)_x = 0";
  const primitive = (gamma) => `${mass}; u_t + u*u_x + p_x/rho = 0; p_t + u*p_x + ${gamma}*p*u_x = 0`;
  const conservative = (gamma) =>
    `${mass}; (rho*u)_t + (rho*u^2 + p)_x = 0; (p/(${gamma} - 1) + rho*u^2/2)_t + (u*(${gamma}*p/(${gamma} - 1) + rho*u^2/2))_x = 0`;
  const waves = (x) => [1 + 0.3 * sin(2 * PI * x), 0.5 * sin(2 * PI * x + 1), 1 + 0.3 * sin(4 * PI * x + 2)];
  const tube = (x) => x > 0.25 && x < 0.75 ? [1, 0, 1] : [0.125, 0, 0.1];
  for (const [start, sloped] of [[waves, true], [tube, true], [tube, false]]) {
    const data = [gas(start, { sloped, steps: 6 })];
    for (const form of [primitive, conservative]) {
      assertEquals(assertTells(data, form(1.4), form(2)).shocks, true);
    }
  }
});
