import { drawProblem } from "../../lib/generation/draw.ts";
import { generate } from "../../lib/generation/generate.ts";
import { inspect } from "../../lib/api/inspect.ts";
import { computeSpectrum, frameDistance, measureSpreads, modePowers } from "../../lib/inspection/measures.ts";
import { type ProtocolChoice, protocolFor } from "../../lib/generation/protocol.ts";
import { protocolLayout } from "../../lib/generation/protocol_layout.ts";
import { parseEquation } from "../../lib/equations/parse.ts";
import { fieldOf, frameOf, selectComponents } from "../../lib/grids/trajectory.ts";
import { resampleFields } from "../../lib/interpolators/resample.ts";
import { mean, standardDeviation } from "../../lib/numerics/statistics.ts";
import { InputError } from "../../lib/support/errors.ts";
import { assertAlmostEquals, assertEquals, assertGreater, assertRejects, assertThrows } from "../assert.ts";
import { assertAllClose } from "../close.ts";

const once = { samples: 1, workers: 1, cache: false };

function drawn(equation: string, choice?: ProtocolChoice): Float64Array {
  const key = { seed: 0, split: "train", index: 0 } as const;
  return drawProblem(parseEquation(equation), protocolFor(equation, choice), key).initial;
}

Deno.test("turbulence starts with zero mean, unit spread and a Gaussian spectrum of width 3", () => {
  const field = drawn("navier-stokes");
  assertAlmostEquals(mean(field), 0, 1e-12);
  assertAlmostEquals(standardDeviation(field), 1, 1e-12);
  const powers = modePowers(computeSpectrum(field, [64, 64]));
  for (const [kx, ky] of [[3, 4], [-3, 4], [5, 0], [-5, 0], [0, 7]]) {
    assertAlmostEquals(
      powers[(kx + 64) % 64 * 33 + ky] / powers[1],
      Math.exp((1 - kx ** 2 - ky ** 2) / 9),
      1e-9,
    );
  }
});

Deno.test("a draw does not depend on the points, on odd and rectangular grids too", () => {
  const initial = { terms: 10, waveNumbers: [1, 2, 3], amplitude: 1, offset: 0.5, limit: 1 };
  const on = (points: number, rows: number) =>
    drawn("burgers2d", { points, length: 2, y: { points: rows, length: 3 }, initial });
  assertAllClose(resampleFields(on(9, 15), [9, 15], [16, 20]), on(16, 20), 1e-12);
});

Deno.test("the second axis keeps its proportions unless it is changed", () => {
  const yOf = (choice: ProtocolChoice) => protocolFor("burgers2d", choice).y;
  assertEquals(yOf({ points: 48, length: 2 }), { points: 48, length: 2 });
  assertEquals(yOf({ length: 2, y: { length: 3 } }), { points: 96, length: 3 });
  for (const name of ["nls", "klein-gordon", "gray-scott", "kolmogorov"]) {
    const protocol = protocolFor(name);
    assertEquals(protocolFor(name, JSON.parse(JSON.stringify(protocol))), protocol);
  }
});

Deno.test("initial fields of one's own reach the workers, by name, on a rectangle", async () => {
  const equation = parseEquation("u_t = u_yy; v_t = 2*v_xx");
  const y = { points: 15, length: 3 };
  const protocol = { points: 16, length: 2, y, frames: 2, duration: 0.1, initial: { width: 1 } };
  const [, trajectory] = await generate({
    ...once,
    equation,
    protocol,
    samples: 2,
    workers: 2,
    initial: (x, length, _, y, yLength) => ({
      v: x.map((x) => Math.sin(2 * Math.PI * x / length)),
      u: y.map((y) => Math.cos(2 * Math.PI * y / yLength)),
    }),
  });
  const { values: _, frames, dt, startTime, ...layout } = trajectory;
  assertEquals([layout, frames, dt, startTime], [
    protocolLayout(equation, protocolFor(equation, protocol)),
    2,
    0.1,
    0,
  ]);
  [(2 * Math.PI / 3) ** 2, 2 * Math.PI ** 2].forEach((rate, component) => {
    const expected = fieldOf(trajectory, 0, component).map((value) => value * Math.exp(-0.1 * rate));
    assertAllClose(fieldOf(trajectory, 1, component), expected, 1e-9);
  });
  await assertRejects(
    () => generate({ ...once, equation, protocol, initial: (x) => x }),
    InputError,
    "{ u, v }",
  );
});

Deno.test("the cache tells apart systems that start alike, but not their names", async () => {
  const root = await Deno.makeTempDir();
  const script = `import { generate } from "${import.meta.resolve("../../lib/generation/generate.ts")}";
    const protocol = { points: 32, frames: 2, length: 8, duration: 1 };
    for (const equation of ["u_tt = u_xx - u", "u_tt = u_xx - 2*u", "w_tt = w_xx - 2*w", "u_tt = u_xx - tanh(u)", "u_tt = u_xx - atan(u)"]) await generate({ equation, protocol, samples: 1 });`;
  try {
    await new Deno.Command(Deno.execPath(), { args: ["eval", script], env: { LPSDA_CACHE: root } }).output();
    assertEquals([...Deno.readDirSync(`${root}/${[...Deno.readDirSync(root)][0].name}`)].length, 4);
  } finally {
    await Deno.remove(root, { recursive: true });
  }
});

Deno.test("named and typed systems give resolved solutions that change", async () => {
  const equations = [
    "nls",
    "klein-gordon",
    "bbm",
    "burgers2d",
    "u_tt = u_xx + u - u^3",
    "u_t = u + (1 + 2*i)*u_xx - (1 - 1.2*i)*|u|^2*u",
    "h_t + (h*u)_x = 0; u_t + u*u_x + 9.81*h_x = 0",
    "h_t + (h^3*h_xxx)_x = 0",
    "u_t + u*u_x = 0.1*u_xx + sin(2*x)",
    "u_t = u_xx + u - u^2 - (u*c_x)_x; c_xx = -u",
    "u_t = u_xx + u_yy + u - u^2",
  ];
  for (const equation of equations) {
    const [trajectory] = await generate({ ...once, equation });
    const { periodic, resolved, obeys } = inspect([trajectory], equation);
    assertEquals([periodic, resolved, obeys], [true, true, true], equation);
    const [early, last] = [trajectory.frames >> 3, trajectory.frames - 1].map((i) => frameOf(trajectory, i));
    assertGreater(frameDistance(measureSpreads(trajectory), early, last), 0.1, equation);
  }
});

Deno.test("a reaction that blows up is stopped before the largest start can", () => {
  // Its uniform solutions are 1 / (1 / h − t).
  const { duration, durationJitter, initial } = protocolFor("h_t = h_xx + h^2");
  assertAlmostEquals(duration * (1 + durationJitter) * (initial.offset + initial.limit!), 0.7, 0.25);
});

Deno.test("nonlinear waves are judged from u alone", async () => {
  const equation = "u_tt = u_xx + u - u^3";
  const data = (await generate({ ...once, equation })).map((whole) => selectComponents(whole, "u"));
  assertEquals([inspect(data, equation).obeys, inspect(data, "u_tt = u_xx + u - 1.1*u^3").obeys], [
    true,
    false,
  ]);
});

Deno.test("the Brusselator starts at its steady state, in any units", () => {
  // With u in thousandths, x in hundreds and t in tenths.
  const plain = protocolFor("u_t = u_xx + 2 - 5.5*u + u^2*v; v_t = 8*v_xx + 4.5*u - u^2*v");
  const scaled = protocolFor(
    "u_t = 1e-5*u_xx + 200 - 0.55*u + 1e-4*u^2*v; v_t = 8e-5*v_xx + 4.5e-4*u - 1e-7*u^2*v",
  );
  const offsets = [plain, scaled].map((
    { initial },
  ) => [initial.components!.u.offset, initial.components!.v.offset]);
  assertEquals(offsets, [[2, 2.25], [2000, 2.25]]);
  assertAlmostEquals(plain.length / scaled.length, 100, 5);
  assertAlmostEquals(scaled.duration / plain.duration, 10, 2);
});

Deno.test("a forcing fixes the period, and a named equation keeps its domain with other parameters", () => {
  const { length, lengthJitter } = protocolFor("u_t = u_xx + sin(2*x) + cos(3*x)");
  assertAlmostEquals(Math.sin(length / 2), 0, 1e-12);
  assertEquals(lengthJitter, 0);
  assertEquals(protocolFor("navier-stokes; nu=0.02"), protocolFor("navier-stokes"));
});

Deno.test("impossible protocols of systems are refused by name", () => {
  const choices: [string, unknown, string][] = [
    ["nls", { y: { points: 8 } }, "two dimensions"],
    ["nls", { initial: { waveNumbers: [1] } }, "no effect"],
    ["nls", { initial: { components: { u: { scale: 2 } } } }, "u_re, u_im"],
    ["kolmogorov", { length: 5 }, "multiple of"],
    ["kolmogorov", { lengthJitter: 0.1 }, "lengthJitter"],
    ["navier-stokes", { y: { points: 12 } }, "initial.width"],
    ["navier-stokes", { y: { length: -1 } }, "y.length"],
    ["navier-stokes", { points: 1000 }, "limit"],
  ];
  for (const [equation, choice, name] of choices) {
    assertThrows(() => protocolFor(equation, choice as ProtocolChoice), InputError, name);
  }
});
