import { measureTraits } from "../../lib/runs/data_traits.ts";
import { describeRun } from "../../lib/runs/run.ts";
import { assertAlmostEquals, assertEquals } from "../assert.ts";

/** One wave of so many periods, which turns by `angle` from frame to frame. */
function wave({ mode, angle, size = 1, level = 0, length = 1, dt = 1, name = "u" }) {
  const points = 256, frames = 12;
  const values = new Float64Array(frames * points).map((_, i) =>
    level + size * Math.sin(2 * Math.PI * mode * (i % points) / points - angle * Math.floor(i / points))
  );
  return { values, frames, dt, startTime: 0, axes: [{ points, length, origin: 0 }], components: [name] };
}

const recipeFor = (traits, options = {}) =>
  describeRun({ equation: "kdv", samples: 16, ...options }, undefined, traits).recipe;

Deno.test("traits are a wave's grid and change, whatever its units, level and name", () => {
  for (const [mode, points] of [[15, 32], [16, 64], [47, 96], [120, 256]]) {
    const traits = measureTraits([wave({ mode, angle: 0.2 })]);
    assertEquals(traits.points, points);
    assertAlmostEquals(traits.change, 2 * Math.sin(0.1), 0.005);
    const units = { size: 1e-7, level: 3e-5, length: 1e5, dt: 1e-9, name: "psi" };
    assertEquals(measureTraits([wave({ mode, angle: 0.2, ...units })]), traits);
  }
  assertEquals(measureTraits([wave({ mode: 1, angle: 0, size: 0, level: 2 })]).change, 0);
});

Deno.test("the default recipe depends on the data, and not on the equation", () => {
  const traits = { points: 96, change: 0.05 };
  for (const profile of ["quick", "standard", "thorough"]) {
    for (const equation of ["ks", "burgers", "v_t + v*v_x + v_xxx = 0"]) {
      assertEquals(recipeFor(traits, { equation, profile }), recipeFor(traits, { profile }), equation);
    }
  }
});

Deno.test("more trajectories get more steps, and more fields a wider network, within limits", () => {
  const traits = { points: 128, change: 0.1 };
  const steps = [4, 16, 64, 4096].map((samples) => recipeFor(traits, { samples }).steps);
  assertEquals(steps, [2000, 2000, 4000, 6000]);
  const usual = recipeFor(traits);
  for (const equation of ["nls", "klein-gordon", "gas"]) {
    assertEquals(recipeFor(traits, { equation }), { ...usual, width: 48 }, equation);
  }
});

Deno.test("a fine grid gets fewer steps, and slow data less noise and a predicted change", () => {
  const usual = recipeFor({ points: 128, change: 0.1 });
  assertEquals(recipeFor({ points: 256, change: 0.1 }), { ...usual, points: 256, steps: usual.steps / 2 });
  assertEquals(recipeFor({ points: 128, change: 0.01 }), { ...usual, inputNoise: 0.002, increment: true });
  assertEquals(recipeFor({ points: 128, change: 0.1 }, { history: 1 }).inputNoise, 0);
});

Deno.test("the grid leaves room for the modes that are asked for", () => {
  assertEquals(recipeFor({ points: 32, change: 0.1 }).points, 64);
  assertEquals(recipeFor({ points: 32, change: 0.1 }, { recipe: { modes: 65 } }).points, 128);
});

Deno.test("shocks keep their own grid, or else every so many of its points", () => {
  const smooth = wave({ mode: 1, angle: 0.2 });
  const traits = measureTraits([{ ...smooth, values: smooth.values.map(Math.sign) }]);
  assertEquals([traits.shocks, traits.points], [true, 256]);
  assertEquals(recipeFor({ ...traits, points: 1200 }, { protocol: { points: 1200 } }).points, 400);
});
