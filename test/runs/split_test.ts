import { compareModels, evaluate, InputError, loadModel, train, windowOf } from "../../lib/mod.ts";
import { assert, assertAlmostEquals, assertEquals, assertRejects } from "../assert.ts";
import { SIZES, waves } from "../training/fixtures.ts";

const recipe = { ...SIZES.fno, steps: 4, batchSize: 2, optimizer: "adamw", validations: 1 };
const oneThread = { threads: 1 };
const data = waves(10), others = waves(7, { seed: 1, frames: 24 });

async function trainSmall(options) {
  const notices = [];
  const result = await train({
    data,
    recipe,
    ...oneThread,
    onNotice: (text) => notices.push(text),
    ...options,
  });
  return { ...result, notices: notices.join("\n") };
}
const counts = ({ samples, validationSamples, testSamples }) => [samples, validationSamples, testSamples];
const scoreOn = async (model, runs, options) =>
  (await evaluate(model, runs, { ...oneThread, ...options })).nmse;

Deno.test("counts and shares set the split, and start and horizon the frames", async () => {
  const { run, model, score, validations } = await trainSmall({
    validationSamples: 2,
    testSamples: 0.3,
    start: 3,
    horizon: 5,
  });
  assertEquals(counts(run), [5, 2, 3]);
  const frames = { start: 3, frames: 5 };
  assertEquals(score.nmse, await scoreOn(model, data.slice(7), frames));
  assertAlmostEquals(validations[0].nmse, await scoreOn(model, data.slice(5, 7), frames), 1e-9);
  for (
    const [options, words] of [
      [{ testSamples: 6, validationSamples: 4 }, "leaves none of the 10"],
      [{ testSamples: 0 }, "testSamples"],
      [{ validationSamples: 1.5 }, "validationSamples"],
      [{ start: 12 }, "start"],
      [{ test: others, testSamples: 2 }, "leave testSamples out"],
      [{ test: [windowOf(data[0], 0, 4)] }, "The test data does not fit"],
      [{ data: [others[0]], testSamples: 2 }, "share of its frames"],
    ]
  ) await assertRejects(() => trainSmall(options), InputError, words);
});

Deno.test("a share of a single trajectory is of its frames", async () => {
  const { model, score, limits } = await trainSmall({
    data: [others[0]],
    validationSamples: 0,
    testSamples: 0.25,
    history: 3,
  });
  assertEquals([score.nmse, limits], [await scoreOn(model, [others[0]], { start: 15 }), undefined]);
});

Deno.test("sets that are given apart take nothing from the data, and a finished run takes another test set", async () => {
  const out = await Deno.makeTempDir();
  const validation = waves(2, { seed: 2, points: 32 });
  const { run, model, score, notices } = await trainSmall({ validation, test: others, out });
  assertEquals([counts(run), score.byFrame.mean.length], [[10, 2, 7], 20]);
  assertEquals(score.nmse, await scoreOn(model, others));
  assert(!notices.includes("has seen"), notices);
  const rounded = data.slice(0, 2).map((one) => ({
    ...windowOf(one, 0, 9),
    values: one.values.slice(0, 9 * 16).map(Math.fround),
  }));
  const again = await trainSmall({ validation, test: [others[0], ...rounded], out });
  assertEquals([again.model, again.run.testSamples], [await loadModel(out), 3]);
  assertEquals(again.model.weights, model.weights);
  assert(again.notices.includes("seen 2 of the 3"), again.notices);
  await assertRejects(
    () => trainSmall({ validation: others, test: others, out }),
    InputError,
    "validationData",
  );
  await Deno.remove(out, { recursive: true });
});

Deno.test("two models of different histories are compared on the same frames", async () => {
  const poor = await trainSmall({ history: 2 });
  const good = await trainSmall({ history: 4, recipe: { ...recipe, steps: 120, warmupSteps: 5 } });
  const { better, wins, pValue, scores } = await compareModels(poor.model, good.model, others, {
    ...oneThread,
    start: 1,
  });
  assertEquals([better, wins, pValue], ["second", [0, 7], 2 / 2 ** 7]);
  assertEquals(scores[0].persistence, scores[1].persistence);
  assertEquals(scores[0].nmse, await scoreOn(poor.model, others, { start: 3 }));
  const notices = [];
  const few = await compareModels(good.model, poor.model, data.slice(7), {
    ...oneThread,
    onNotice: (text) => notices.push(text),
  });
  assertEquals([few.better, few.tooFew, few.needed >= 6], [null, true, true]);
  assert(notices[0].includes("1 in its training data and 1 in its validation data"), notices[0]);
});
