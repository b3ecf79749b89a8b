import { join } from "node:path";
import { toFlat } from "../../lib/api/trajectory.ts";
import { inMemory } from "../../lib/datasets/dataset.ts";
import { planAugmentation, writePlan } from "../../lib/mod.ts";
import { exportPlan } from "../../lib/plans/export_plan.ts";
import { assert, assertAlmostEquals, assertEquals } from "../assert.ts";
import { inUnits, smoothSolutions } from "../fields.ts";
import { openCase } from "./cases.ts";

const names = (entries) => entries.map(({ name }) => name);
const reasonFor = (plan, name) => plan.leftOut.find((entry) => entry.name === name)?.reason ?? "";

async function planOf(name, changes = {}) {
  const { runs, request } = await openCase(name);
  return exportPlan(inMemory(runs), { ...request, ...changes });
}

Deno.test("a plan's generators are the textbook ones, and it survives its file", async () => {
  const plan = await planOf("kdv_free");
  const generatorOf = (name) => plan.kept.find((entry) => entry.name === name).generator;
  // On (t, x, u, 1): the boost t ∂x + ∂u, and the scaling 3t ∂t + x ∂x − 2u ∂u.
  assertEquals(generatorOf("g3"), [[0, 0, 0, 0], [1, 0, 0, 0], [0, 0, 0, 1], [0, 0, 0, 0]]);
  assertEquals(generatorOf("g4"), [[3, 0, 0, 0], [0, 1, 0, 0], [0, 0, -2, 0], [0, 0, 0, 0]]);
  const path = join(await Deno.makeTempDir(), "plan.json");
  await writePlan(path, plan);
  assertEquals(JSON.parse(await Deno.readTextFile(path)), JSON.parse(JSON.stringify(plan)));
});

Deno.test("by default no move changes dx, and scalings are combined to keep it", async () => {
  assertEquals(reasonFor(await planOf("kdv_free", { freeGrid: false }), "g4"), "it changes dx");
  // On (t, x, u, nu, 1) this is (t, u, nu) to (t / λ, λu, λnu).
  const plan = await planOf("viscosity");
  const scalings = plan.kept.filter(({ generator }) => generator?.some((row, i) => row[i] !== 0));
  assertEquals(scalings.length, 1);
  const rates = scalings[0].generator.map((row, i) => row[i] / scalings[0].generator[2][2]);
  [-1, 0, 1, 1, 0].forEach((rate, i) => assertAlmostEquals(rates[i], rate, 1e-9));
  assert(scalings[0].needsResampling && plan.resamples);
});

Deno.test("each symmetry that is left out comes once, with its cause", async () => {
  const [forced, walls, gas] = [await planOf("forced"), await planOf("walls"), await planOf("gas")];
  assert(reasonFor(forced, "turn-left").includes("force"));
  assert(reasonFor(walls, "g2").includes("walls"));
  assert(reasonFor(gas, "resample").includes("shocks"));
  assert(gas.leftOut.some(({ name, reason }) => name.startsWith("flip-") && reason.includes("shocks")));
  for (const { kept, leftOut } of [forced, walls, gas]) {
    assertEquals(new Set(names([...kept, ...leftOut])).size, kept.length + leftOut.length);
  }
});

Deno.test("without an equation, a mirror gets the sign that the data shows", async () => {
  const mirrorOf = (equation, settings) => {
    const { kept } = planAugmentation(smoothSolutions(equation, 6, { frames: 8, dt: 0.01, ...settings }));
    return kept.filter(({ elements }) => elements).map(({ elements }) =>
      elements[1].matrix.map((row, i) => row[i]).slice(1, -1)
    );
  };
  assertEquals(mirrorOf("u_t + u*u_x = 0.1*u_xx"), [[-1, -1]]);
  assertEquals(mirrorOf("u_t + u_x^2 = 0.1*u_xx"), [[-1, 1]]);
  assertEquals(mirrorOf("u_t + u_x = 0.1*u_xx"), []);
  const { runs } = await openCase("flow");
  const { kept } = planAugmentation(runs.map(toFlat));
  assertEquals(names(kept), ["g1", "g2", "g5", "flip-x", "flip-y", "to-y-x"]);
  assertEquals(kept.at(-1).elements[1].matrix[3], [0, 0, 0, 0, 1, 0]);
});

Deno.test("ranges follow the data's units, and a boost waits for steps that differ", () => {
  const data = smoothSolutions("ks", 2, { frames: 12, dt: 0.01 });
  const boostOf = (runs, equation) =>
    planAugmentation(runs, { equation }).kept.find(({ name }) => name === "g3");
  const scaled = data.map((run) => inUnits(run, { x: 1e4, t: 1e9, u: 1e4 }));
  const levelOf = ({ range, generator }) => Math.abs(range[1] * generator[2][3]);
  const huge = boostOf(scaled, "u_t + 1e-9*u*u_x + 1e-1*u_xx + 1e7*u_xxxx = 0");
  assertAlmostEquals(levelOf(huge) / levelOf(boostOf(data, "ks")), 1e4, 1e-2);
  assertEquals(huge.needsSteps, undefined);
  assert(boostOf([...data, ...smoothSolutions("ks", 1, { frames: 12, dt: 0.012 })], "ks").needsSteps);
});
