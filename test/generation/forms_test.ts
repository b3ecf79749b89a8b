import { parseEquation } from "../../lib/equations/parse.ts";
import { drawProblem } from "../../lib/generation/draw.ts";
import { generate } from "../../lib/generation/generate.ts";
import { protocolFor } from "../../lib/generation/protocol.ts";
import { fieldOf, frameOf, selectComponents } from "../../lib/grids/trajectory.ts";
import { inspect } from "../../lib/api/inspect.ts";
import { frameDistance, measureSpreads } from "../../lib/inspection/measures.ts";
import { mean } from "../../lib/numerics/statistics.ts";
import { InputError } from "../../lib/support/errors.ts";
import { assertAlmostEquals, assertEquals, assertGreater, assertLess, assertRejects } from "../assert.ts";
import { assertAllClose } from "../close.ts";

const once = { samples: 1, workers: 1, cache: false };

function least({ values }): number {
  return values.reduce((a, b) => Math.min(a, b));
}

Deno.test("equations with functions get resolved data that changes, positive where it must be", async () => {
  const positive = ["u_t = (u^(-4/3)*u_x)_x", "u_t = u_xx - u*log(u)"];
  for (const equation of [...positive, "sine-gordon", "u_t + u*u_x = 0.1*u_xx + sin(x - t)"]) {
    const [data] = await generate({ ...once, equation });
    const { resolved, obeys } = inspect([data], equation);
    assertEquals([resolved, obeys, least(data) > 0], [true, true, positive.includes(equation)], equation);
    assertGreater(frameDistance(measureSpreads(data), frameOf(data, 0), frameOf(data, 139)), 0.5, equation);
  }
});

Deno.test("the scale inside a function sets the amplitude", () => {
  const [plain, scaled] = ["u_t = (exp(u)*u_x)_x", "T_t = (exp(T/1000)*T_x)_x"].map((text) =>
    protocolFor(text)
  );
  assertAlmostEquals(scaled.initial.amplitude / plain.initial.amplitude, 1000, 1);
});

Deno.test("gas forms shocks, stays positive and keeps its mass, in either set of unknowns", async () => {
  const conserved =
    "rho_t + m_x = 0; m_t + (m^2/rho + p)_x = 0; E_t + (m*(E + p)/rho)_x = 0; p = 0.4*(E - m^2/rho/2)";
  for (const equation of ["gas", conserved]) {
    const [data] = await generate({ ...once, equation, protocol: { points: 128, frames: 40 } });
    const density = selectComponents(data, "rho");
    assertGreater(least(density), 0);
    assertAlmostEquals(mean(frameOf(density, 39)), mean(frameOf(density, 0)), 1e-10);
    const { shocks, obeys } = inspect([data], equation);
    assertEquals([shocks, obeys], [true, true], equation);
  }
});

Deno.test("a flow comes with its pressure, and a field that no pressure projects starts without divergence", async () => {
  const initial = { terms: 6, waveNumbers: [1], amplitude: 0.3, offset: 0 };
  const sizes = {
    points: 32,
    length: 2,
    y: { points: 48, length: 3 },
    frames: 2,
    solvedFrames: 2,
    duration: 0.01,
  };
  const protocol = { ...protocolFor("burgers2d"), ...sizes, initial };
  const [flow] = await generate({
    ...once,
    equation: "u_t + u*u_x + v*u_y + p_x = 0.1*Δu; v_t + u*v_x + v*v_y + p_y = 0.1*Δv; u_x + v_y = 0",
    protocol,
  });
  assertEquals([flow.components, flow.values.length], [["u", "v", "p"], 2 * 3 * 32 * 48]);

  const equation = parseEquation("a_t = Δa; b_t = Δb; a_x + b_y = 0");
  const { initial: values, ...header } = drawProblem(equation, protocol, {
    seed: 0,
    split: "train",
    index: 0,
  });
  const [a, b] = [0, 1].map((component) => fieldOf({ ...header, values }, 0, component));
  const at = (field, i, j) => field[(i + 32) % 32 * 48 + (j + 48) % 48];
  const slopes = (sign) =>
    Math.hypot(...a.map((_, n) => {
      const [i, j] = [Math.floor(n / 48), n % 48];
      return at(a, i + 1, j) - at(a, i - 1, j) + sign * (at(b, i, j + 1) - at(b, i, j - 1));
    }));
  assertLess(slopes(1), 0.01 * slopes(-1));
});

Deno.test("three axes may each have their own points and length", async () => {
  const [box] = await generate({
    ...once,
    equation: "u_t = u_xx + u_yy + 2*u_zz",
    protocol: { points: 8, length: 2, z: { points: 10, length: 3 }, frames: 2, duration: 0.1 },
    initial: (_x, _length, _random, _y, _yLength, z, zLength) =>
      z.map((z) => Math.cos(2 * Math.PI * z / zLength)),
  });
  assertEquals(box.axes.map(({ points, length }) => [points, length]), [[8, 2], [8, 2], [10, 3]]);
  assertAllClose(
    frameOf(box, 1),
    frameOf(box, 0).map((u) => u * Math.exp(-0.2 * (2 * Math.PI / 3) ** 2)),
    1e-9,
  );
});

Deno.test("a name without a value is refused", async () => {
  await assertRejects(
    () => generate({ ...once, equation: "u_t = nu*u_xx; given nu" }),
    InputError,
    "nu has no value",
  );
});
