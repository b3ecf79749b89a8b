import { compiledEngine } from "../../lib/engine/compiled.ts";
import { SessionThread } from "../../lib/engine/session_thread.ts";
import { fit } from "../../lib/training/loop.ts";
import { Trainer } from "../../lib/training/trainer.ts";
import { assertEquals, assertRejects } from "../assert.ts";
import { batchesFor, networkFor, RECIPE, waves } from "./fixtures.ts";

const data = waves(6);
const foreground = compiledEngine("onnx", "cpu", 1);
const thread = new SessionThread();
const withWorker = {
  ...foreground,
  background: compiledEngine("onnx", "cpu", 1, (plan) => thread.open(plan)),
};

function jobFor(engine, network, changes = {}) {
  return {
    engine,
    network,
    recipe: { ...RECIPE, steps: 40 },
    batches: batchesFor(data, network),
    pushforward: false,
    seed: 0,
    validation: { first: 3, horizon: 4 },
    save: () => Promise.resolve(),
    ...changes,
  };
}

Deno.test("drawing batches while a worker takes steps gives the weights of doing one after the other", async () => {
  // Large enough for the most steps at once, and so the most batches alive.
  const network = networkFor(data, { sizes: { width: 236, hidden: 4, layers: 1, modes: 8 } });
  const { recipe, batches } = jobFor(foreground, network);
  const trainer = new Trainer(foreground, network, recipe);
  assertEquals(trainer.stepsAtOnce, 10);
  await trainer.initialize(0);
  for (let first = 0; first < recipe.steps; first += 10) {
    const inputs = Array.from(
      { length: 10 },
      (_, i) => ({ batch: batches.draw(first + i, 0), unroll: false }),
    );
    await trainer.steps(first, inputs);
  }
  const { model } = await fit(jobFor(withWorker, network), {});
  assertEquals(model.weights["output.weight"], (await trainer.save())["weights/output.weight"].values);
  await trainer.dispose();
});

Deno.test("a batch that cannot be drawn ahead is reported after the steps before it are saved", async () => {
  const network = networkFor(data);
  const good = batchesFor(data, network);
  const draw = (step, gap) => {
    if (step === 9) throw new Error("unreadable");
    return good.draw(step, gap);
  };
  const saved = [];
  const save = ({ journal }) => Promise.resolve(void saved.push(journal.step));
  await assertRejects(
    () => fit(jobFor(withWorker, network, { batches: { draw }, save }), {}),
    Error,
    "unreadable",
  );
  assertEquals(saved.at(-1), 8);
});
