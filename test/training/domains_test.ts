import { onBackend, tf } from "../../lib/engine/tensorflow.ts";
import { evaluate, InputError, loadModel, predict, train, windowOf } from "../../lib/mod.ts";
import { advanceInputs } from "../../lib/training/given_inputs.ts";
import { resampleLines } from "../../lib/training/regrid.ts";
import { runExport } from "../runs/exported.ts";
import { assert, assertEquals, assertGreater, assertLess, assertMatch, assertRejects } from "../assert.ts";
import { assertAllClose } from "../close.ts";
import { media, seasons, slabs, tabulate, viscosities } from "./domains.ts";

const oneThread = { threads: 1 };

async function trainSmall(data, { recipe, ...options } = {}) {
  const out = await Deno.makeTempDir();
  const sizes = options.model === "resnet" ? { kernels: [3] } : { layers: 1, modes: 3 };
  const small = {
    width: 8,
    hidden: 16,
    steps: 240,
    batchSize: 4,
    warmupSteps: 10,
    validations: 1,
    learningRate: 0.02,
  };
  try {
    const result = await train({
      data,
      history: 1,
      bundle: 1,
      recipe: { ...small, ...sizes, ...recipe },
      out,
      ...oneThread,
      ...options,
    });
    const { model } = result;
    assertEquals(await loadModel(out), model);
    const predicted = await predict(model, data.slice(0, 2), { frames: 1, ...oneThread });
    assertAllClose(
      (await runExport(model, data.slice(0, 2))).data,
      predicted.flatMap(({ values }) => [...values]),
      1e-5,
    );
    return result;
  } finally {
    await Deno.remove(out, { recursive: true });
  }
}

/** Each run with the given values of the next. */
const swapGiven = (runs) => runs.map((run, i) => ({ ...run, givenValues: runs.at(i - 1).givenValues }));

Deno.test("a model reads each run's parameter", async () => {
  const data = viscosities(40), test = data.slice(-4);
  const { model, score } = await trainSmall(data, { pushforward: true });
  assertLess(score.nmse, 0.02);
  assertGreater((await evaluate(model, swapGiven(test), oneThread)).nmse, 20 * score.nmse);

  const notices = [];
  await predict(model, [{ ...test[0], givenValues: [Float64Array.of(1e4)] }], {
    frames: 1,
    onNotice: (text) => notices.push(text),
  });
  assertMatch(notices.join(), /nu = 1.00e\+4, far from/);
  const without = { ...test[0], given: undefined, givenValues: undefined };
  await assertRejects(() => predict(model, [without]), InputError, "the parameter nu");
});

Deno.test("a model reads the time if the equation has it", async () => {
  const data = seasons(20);
  const options = { equation: "c_t = 2*cos(4*t)*c", symmetries: "none", pushforward: true };
  const { model, score } = await trainSmall(data, { ...options, recipe: { layers: 2, steps: 400 } });
  assertLess(score.nmse, 0.01);
  const late = data.slice(-2).map((run) => ({ ...run, startTime: 0.5 }));
  assertGreater((await evaluate(model, late, oneThread)).nmse, 20 * score.nmse);
});

Deno.test("the pushforward trick keeps what is given, and moves the time on by a bundle", async () => {
  const network = { history: 3, bundle: 2, components: ["u"], given: [{ name: "nu" }, { name: "t" }] };
  const next = await onBackend("cpu", () =>
    tf.tidy(() => {
      const [inputs, predicted] = [[1, 2, 3, 7, 10], [4, 5]].map((values) => tf.tensor([[values]]));
      return advanceInputs(inputs, predicted, tf.tensor([[64, 0.25]]), network).dataSync();
    }));
  assertEquals([...next], [3, 4, 5, 7, 10.5]);
});

Deno.test("the units of a parameter change no score", async () => {
  const data = viscosities(10), recipe = { steps: 8, optimizer: "adamw" };
  const tiny = data.map((run) => ({ ...run, givenValues: [run.givenValues[0].map((nu) => nu * 2 ** -40)] }));
  const [own, other] = [await trainSmall(data, { recipe }), await trainSmall(tiny, { recipe })];
  assertAllClose([other.score.nmse], [own.score.nmse], 1e-4);
});

Deno.test("a model reads a static field, on a coarser grid with walls and a bounded axis", async () => {
  const data = media(40), test = data.slice(-4);
  const { model, score } = await trainSmall(data, { model: "resnet", recipe: { points: 10 } });
  assertEquals([model.network.y, model.network.bounded], [{ points: 8, dataPoints: 9 }, [null, "on-walls"]]);
  assertLess(score.nmse, 0.005);
  assertGreater((await evaluate(model, swapGiven(test), oneThread)).nmse, 20 * score.nmse);
});

Deno.test("a model learns in three dimensions, and gives data its own ends", async () => {
  const data = slabs(20);
  const { model, score } = await trainSmall(data, { recipe: { modes: 2 } });
  assertLess(score.nmse, 0.01);
  const [run] = data;
  const unmarked = { ...run, axes: run.axes.map(({ bounded: _, ...axis }) => axis) };
  assertEquals(await predict(model, [unmarked], oneThread), await predict(model, [run], oneThread));
});

Deno.test("nothing reaches a ResNet's one end from the other", async () => {
  const axes = [{ points: 37, length: 1, origin: 0, bounded: "on-walls" }];
  const data = [1, 2, 3].map((k) => {
    const values = Float64Array.from([0, 1].flatMap((t) => tabulate(axes, (x) => Math.exp(k * x - t))));
    return { axes, components: ["u"], frames: 2, dt: 1, startTime: 0, values };
  });
  const { model } = await trainSmall(data, { model: "resnet", recipe: { steps: 4, kernels: [5, 7] } });
  const start = windowOf(data[0], 0, 1);
  const [plain, poked] = await predict(
    model,
    [start, { ...start, values: start.values.with(0, 9) }],
    oneThread,
  );
  assertGreater(Math.abs(plain.values[5] - poked.values[5]), 1e-4);
  assertAllClose(poked.values.slice(6), plain.values.slice(6), 1e-5);
});

Deno.test("a bounded axis is resampled exactly for a cubic", () => {
  const cubic = (x) => 1 + x * (2 - x * (3 - 5 * x));
  for (const bounded of ["on-walls", "cell-centres"]) {
    const on = (points) =>
      tabulate([{ points, length: 1, origin: bounded === "on-walls" ? 0 : 0.5 / points, bounded }], cubic);
    for (const [from, to] of [[17, 9], [9, 17], [12, 7], [7, 12]]) {
      assertAllClose(
        resampleLines({ axes: [{ bounded }] }, 0, Float64Array.from(on(from)), from, to),
        on(to),
        1e-12,
      );
    }
  }
});

Deno.test("shocks are resampled without overshoot, and a round trip does not smear them", () => {
  for (const bounded of [undefined, "on-walls", "cell-centres"]) {
    for (const [fine, coarse] of [[32, 16], [33, 17], [30, 19], [20, 19]]) {
      const network = { axes: [{ bounded }], shocks: true };
      const step = new Float64Array(fine).map((_, j) => j < 0.4 * fine ? 1 : 0.1);
      const cut = resampleLines(network, 0, step, fine, coarse);
      const back = resampleLines(network, 0, cut, coarse, fine);
      assert([...cut, ...back].every((value) => value > 0.1 - 1e-12 && value < 1 + 1e-12));
      assertLess(back.filter((value, j) => Math.abs(value - step[j]) > 1e-12).length, 3);
      assertAllClose(resampleLines(network, 0, back, fine, coarse), cut, 1e-12);
    }
  }
});

Deno.test("steady data is refused plainly, and so is an equivariant model with a parameter", async () => {
  const steady = viscosities(3).map((run) => ({
    ...run,
    frames: 1,
    values: run.values.slice(0, 16),
    steady: true,
  }));
  await assertRejects(() => train({ data: steady }), InputError, "for evolution in time");
  const options = { equation: "c_t = 0.1*c_xx", equivariant: true, symmetries: "none" };
  await assertRejects(() => trainSmall(viscosities(3), options), InputError, "equivariant takes no");
});
