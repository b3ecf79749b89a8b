import { drawProblem } from "../../lib/generation/draw.ts";
import { generate } from "../../lib/api/generate.ts";
import { type ProtocolChoice, protocolFor } from "../../lib/generation/protocol.ts";
import { parseEquation } from "../../lib/equations/parse.ts";
import { frameOf } from "../../lib/api/trajectory.ts";
import { differentiate, sampleSeries, seriesNorm, toSeries } from "../../lib/numerics/series.ts";
import { InputError } from "../../lib/support/errors.ts";
import { assertAlmostEquals, assertEquals, assertGreater, assertLess, assertThrows } from "../assert.ts";
import { assertAllClose, relativeError } from "../close.ts";

Deno.test("a protocol is JSON that names itself, also for a built-in equation that was typed out", () => {
  assertEquals(protocolFor("u_t + u*u_x + u_xxx = 0"), protocolFor("kdv", "40s"));
  for (
    const [equation, name] of [["ks", "long"], ["burgers", "text"], ["burgers", "default"], [
      "u_t = u_xx",
      "default",
    ]]
  ) {
    const protocol = protocolFor(equation, name);
    assertEquals(protocolFor(equation, JSON.parse(JSON.stringify(protocol))), protocol);
  }
});

Deno.test("400 frames of the long protocols span 200 s of KdV and 100 s of KS", () => {
  for (const [equation, span] of [["kdv", 200], ["ks", 100]] as const) {
    const { duration, solvedFrames, frames } = protocolFor(equation, "long");
    assertEquals([frames, 400 * duration / (solvedFrames - 1)], [440, span]);
  }
});

Deno.test("Burgers' default log φ spans a range of 20", () => {
  const key = { seed: 0, split: "train", index: 0 } as const;
  const { initial, axes: [{ length }] } = drawProblem(parseEquation("burgers"), protocolFor("burgers"), key);
  const potential = sampleSeries(differentiate(toSeries(initial), -1, length), new Float64Array(256));
  assertAlmostEquals((Math.max(...potential) - Math.min(...potential)) / 0.02, 20, 1e-9);
});

Deno.test("derived protocols give resolved, bounded trajectories that change", async () => {
  const equations = [
    "u_t + u^2*u_x + u_xxx",
    "u_t + u^4*u_x + u_xxx",
    "u_t + u*u_x + u_xxx - u_xxxxx",
    "u_t + 6uu_x + u_xxx",
    "u_t + u*u_x + 0.1*u_xx + 0.01*u_xxxx",
    "u_t = u_xx + u - u^2",
    "u_t = u_xx + u^3",
    "u_t = 1e-4*u_xx + 5*u - 5*u^3",
    "u_t = (u^3 - u - u_xx)_xx",
    "u_t = (u*u_x)_x",
    "u_t + (u^3*u_xxx)_x",
    "u_t + u*u_x = 0.1*u_xx",
    "u_t + u*u_x",
    "u_t = u_xx",
    "u_t + 3*u_x",
  ];
  for (const equation of equations) {
    const [trajectory] = await generate({ equation, samples: 1, cache: false });
    const last = frameOf(trajectory, 139), series = toSeries(last);
    assertLess(seriesNorm(series, 100), 1e-3 * seriesNorm(series), equation);
    assertLess(Math.max(...last.map(Math.abs)), 8, equation);
    assertGreater(relativeError(last, frameOf(trajectory, 20)), 0.03, equation);
  }
});

Deno.test("derived protocols follow a change of units", async () => {
  const [[plain], [scaled]] = await Promise.all(
    ["u_t = u_xx + u - u^3", "u_t = 0.04*u_xx + 4*u - 4*u^3"].map((equation) =>
      generate({ equation, samples: 1, cache: false })
    ),
  );
  assertAlmostEquals(plain.length / scaled.length, 10, 0.05);
  assertAllClose(scaled.values, plain.values, 0.01);
});

Deno.test("impossible protocols are refused by name", () => {
  const choices: [unknown, string][] = [
    ["20s", "default, text, long"],
    [{ length: -1 }, "length"],
    [{ lenght: 1 }, "lenght"],
    [{ points: 4 }, "wave number 2"],
    [{ frames: 50, solvedFrames: 40 }, "solvedFrames"],
    [{ durationJitter: 1 }, "durationJitter"],
    [{ initial: { waveNumbers: [] } }, "waveNumbers"],
    [{ initial: { logHeatRange: 5 } }, "Burgers"],
    [{ initial: () => 0 }, "option initial"],
    [null, "protocol"],
  ];
  for (const [choice, name] of choices) {
    assertThrows(() => protocolFor("ks", choice as ProtocolChoice), InputError, name);
  }
});

Deno.test("a derived spectrum yields to sines and to few points, and a complete protocol stays as it is", () => {
  const fisher = "u_t = u_xx + u - u^2";
  const { waveNumbers, width } =
    protocolFor(fisher, { points: 64, initial: { waveNumbers: [1, 2] } }).initial;
  assertEquals([waveNumbers, width], [[1, 2], undefined]);
  assertEquals(protocolFor(fisher, { points: 8 }).initial.width, 1);
  assertEquals(protocolFor(fisher, protocolFor("kdv")), protocolFor("kdv"));
});

Deno.test("damped waves travel before they die, in any units", async () => {
  const equations = ["u_t + u_x = 0.05*u_xx", "u_t + 1e-7*u_x = 5e-12*u_xx"];
  const [plain, scaled] = await Promise.all(
    equations.map(async (equation) => (await generate({ equation, samples: 1, cache: false }))[0]),
  );
  assertAllClose(scaled.values, plain.values, 0.05);
  assertGreater(139 * plain.dt, plain.length);
  assertGreater(Math.hypot(...frameOf(plain, 139)), 0.2 * Math.hypot(...frameOf(plain, 0)));
});
