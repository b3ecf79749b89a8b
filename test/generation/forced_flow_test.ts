import { parseEquation } from "../../lib/equations/parse.ts";
import { drawProblem } from "../../lib/generation/draw.ts";
import { generate } from "../../lib/generation/generate.ts";
import { protocolFor } from "../../lib/generation/protocol.ts";
import { computeSpectrum, modePowers } from "../../lib/inspection/measures.ts";
import { mean } from "../../lib/numerics/statistics.ts";
import { InputError } from "../../lib/support/errors.ts";
import { assertAlmostEquals, assertEquals, assertThrows } from "../assert.ts";
import { assertAllClose } from "../close.ts";

const equation = parseEquation("forced-flow");

Deno.test("the forced flow starts with the covariance of Li et al.", () => {
  const protocol = protocolFor(equation);
  const spectra = Array.from({ length: 100 }, (_, index) => {
    const { initial } = drawProblem(equation, protocol, { seed: 0, split: "train", index });
    return modePowers(computeSpectrum(initial, [64, 64]));
  });
  // Their start is the real part of the sum of σ ξ exp(2πi k·x), so each mode has a mean square of σ².
  const expected = (kx, ky) => 2 * 7 ** 3 * (4 * Math.PI ** 2 * (kx ** 2 + ky ** 2) + 49) ** -2.5;
  for (const modes of [[[0, 1], [1, 1], [-1, 1], [0, 2]], [[3, 4], [-3, 4], [9, 12], [-20, 5]]]) {
    const ratios = modes.flatMap(([kx, ky]) =>
      spectra.map((powers) => powers[(kx + 64) % 64 * 33 + ky] / expected(kx, ky))
    );
    // Each is exponentially distributed, so the mean of 400 has a deviation of 0.05.
    assertAlmostEquals(mean(ratios), 1, 0.15);
    assertAlmostEquals(mean(ratios.map((ratio) => Number(ratio > 1))), Math.exp(-1), 0.08);
  }
});

Deno.test("from rest the forced flow is the force's own wave, at the times 1, 2, …", async () => {
  const initial = (x) => new Float64Array(x.length);
  const [flow] = await generate({
    equation: "forced-flow-viscous",
    samples: 1,
    initial,
    workers: 1,
    cache: false,
  });
  assertEquals([flow.startTime, flow.dt, flow.frames], [1, 1, 50]);
  const decay = 1e-3 * 8 * Math.PI ** 2;
  const exact = new Float64Array(64 * 64).map((_, i) => {
    const phase = 2 * Math.PI * (Math.floor(i / 64) + i % 64) / 64;
    return 0.1 * (Math.sin(phase) + Math.cos(phase)) * -Math.expm1(-5 * decay) / decay;
  });
  assertAllClose(flow.values.subarray(4 * 64 * 64, 5 * 64 * 64), exact, 1e-5);
});

Deno.test("a setting that a power law would ignore, or a grid that cannot hold it, is refused", () => {
  assertThrows(() => protocolFor(equation, { initial: { width: 3 } }), InputError, "no effect");
  assertThrows(() => protocolFor(equation, { points: 32 }), InputError, "initial.powerLaw.highest");
});
