import { InputError, loadModel, predict, resample, selectComponents, train } from "../../lib/mod.ts";
import { assert, assertAlmostEquals, assertEquals, assertLess, assertRejects } from "../assert.ts";
import { assertAllClose } from "../close.ts";
import { inUnits, smoothSolutions } from "../fields.ts";
import { EQUATION, SIZES, waves } from "../training/fixtures.ts";
import { runExport } from "./exported.ts";

const DRIFT = "u_t + u_x = 0.5*v_y; v_t + v_x = 0.5*u_y";
const drifting = smoothSolutions(DRIFT, 10, { shape: [12, 10], frames: 8, dt: 0.3, tolerance: 1e-4 });

function trainSmall({ model = "fno", recipe = {}, ...options }) {
  const small = {
    ...SIZES[model],
    steps: 160,
    batchSize: 4,
    learningRate: 0.02,
    warmupSteps: 10,
    validations: 1,
  };
  return train({ model, recipe: { ...small, ...recipe }, engine: "onnx", threads: 1, ...options });
}

for (const model of ["fno", "resnet"]) {
  Deno.test(`${model}: learns a system on a rectangle, and its checkpoint and export predict alike`, async () => {
    const out = await Deno.makeTempDir();
    const result = await trainSmall({
      model,
      equation: DRIFT,
      data: drifting,
      out,
      pushforward: true,
      recipe: { points: 10 },
    });
    // Repeating the last frame scores over 1.
    assertLess(result.score.nmse, 0.1);
    assertEquals(await loadModel(out), result.model);
    await Deno.remove(out, { recursive: true });
    const sources = drifting.slice(0, 3), prediction = await runExport(result.model, sources);
    assertEquals(prediction.dims, [3, 1, 2, 12, 10]);
    const predicted = await predict(result.model, sources, { frames: 1, threads: 1 });
    assertAllClose(prediction.data, predicted.flatMap(({ values }) => [...values]), 1e-4);
    const [finer] = await predict(result.model, [resample(sources[0], [20, 15])], { frames: 1, threads: 1 });
    assertAllClose(resample(finer, [12, 10]).values, predicted[0].values, 1e-3);
    await assertRejects(() => predict(result.model, waves(1)), InputError, "u, v in two dimensions");
  });
}

Deno.test("components are scaled one by one, but for those that a symmetry mixes", async () => {
  const spreadsOf = async (equation, data, model = "fno") =>
    (await trainSmall({ model, equation, data, recipe: { steps: 1 } })).model.network.scales.components.map((
      { spread },
    ) => spread);
  const [re, im] = await spreadsOf("nls", smoothSolutions("nls", 3, { frames: 16 }), "fno2d");
  assertEquals(re, im);
  const [u, rate] = await spreadsOf("klein-gordon", smoothSolutions("klein-gordon", 3, { dt: 0.4 }));
  assertLess(1.5 * u, rate);
});

Deno.test("a second-order equation trains on u alone, and data on no equation", async () => {
  const data = smoothSolutions("klein-gordon", 5, { frames: 16, dt: 0.1 }).map((one) =>
    selectComponents(one, "u")
  );
  assertLess(
    (await trainSmall({ equation: "klein-gordon", data, recipe: { steps: 400 } })).score.median,
    0.2,
  );
  const notices = [],
    plain = await trainSmall({
      data: waves(5),
      recipe: { steps: 4 },
      onNotice: (text) => notices.push(text),
    });
  assert(plain.run.symmetries.length === 0 && notices.some((text) => text.includes("--symmetries shifts")));
  const shifted = await trainSmall({ data: drifting, symmetries: "shifts", recipe: { steps: 4 } });
  assertEquals(shifted.run.symmetries, ["g1", "g2", "g5"]);
  await assertRejects(() => trainSmall({ data, symmetries: "g3" }), InputError, "Without an equation");
});

Deno.test("a model sees where the forcing is", async () => {
  const equation = "u_t = 0.1*u_xx - u + sin(x)";
  const data = smoothSolutions(equation, 10, { shape: [16], frames: 6, dt: 0.5, origin: 1, amplitude: 1 });
  assertLess(
    (await trainSmall({ equation, data, history: 1, bundle: 1, recipe: { steps: 300 } })).score.nmse,
    0.01,
  );
});

Deno.test("a change of units changes no score", async () => {
  const data = waves(5), units = { x: 1e-3, t: 1e4, u: 1e6 }, recipe = { steps: 40 };
  const own = await trainSmall({ equation: EQUATION, data, recipe });
  const other = await trainSmall({
    equation: "u_t + 1e-7*u_x = 5e-12*u_xx",
    data: data.map((one) => inUnits(one, units)),
    recipe,
  });
  assertAlmostEquals(other.score.nmse / own.score.nmse, 1, 0.01);
});
