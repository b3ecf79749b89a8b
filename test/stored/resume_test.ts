import { fileURLToPath } from "node:url";
import { join } from "node:path";
import { experimentResults, InputError, train } from "../../lib/mod.ts";
import { assert, assertAlmostEquals, assertEquals, assertRejects } from "../assert.ts";
import { readCheckpoint } from "../../lib/training/checkpoint.ts";
import { SIZES, waves } from "../training/fixtures.ts";

/** The steps that are left draw other windows than their release would have, as another seed does. */
const OTHER_BATCHES = 0.03;

const stored = (name) => fileURLToPath(new URL(`v1/unfinished/${name}`, import.meta.url));

Deno.test("version 1: a run that was stopped under the old default goes on from its checkpoint", async () => {
  const out = await Deno.makeTempDir(), notices = [];
  await Deno.copyFile(stored("checkpoint.safetensors"), join(out, "checkpoint.safetensors"));
  const recipe = { ...SIZES.fno, steps: 24, batchSize: 2, warmupSteps: 0, validations: 2 };
  const options = { equation: "u_t + u_x = (0.157/pi)*u_xx", data: waves(5), recipe, threads: 1, out };
  await assertRejects(() => train({ ...options, symmetries: "full" }), InputError, "another run");
  const { score, run, validations } = await train({ ...options, onNotice: (text) => notices.push(text) });
  assertEquals(
    validations[0],
    (await readCheckpoint(stored("checkpoint.safetensors"))).journal.validations[0],
  );
  assert(notices.some((text) => text.startsWith("Resuming from step 12")), notices.join("\n"));
  assertEquals([run.full, run.strengths], [undefined, undefined]);
  assertAlmostEquals(
    score.nmse / JSON.parse(await Deno.readTextFile(stored("unbroken.json"))).nmse,
    1,
    OTHER_BATCHES,
  );
  // Finished now, it is only scored again, under that name too.
  assertEquals((await train({ ...options, symmetries: "all" })).score, score);
  await Deno.remove(out, { recursive: true });
});

Deno.test("version 1: a folder keeps the recipe that its command had then", async () => {
  const out = await Deno.makeTempDir(), notices = [];
  await Deno.copyFile(stored("../standard/checkpoint.safetensors"), join(out, "checkpoint.safetensors"));
  const recipe = { width: 4, hidden: 4, layers: 1, modes: 4, batchSize: 2 };
  const options = { equation: "burgers", profile: "standard", symmetries: "g1", samples: 2, recipe, out };
  await assertRejects(() => train({ ...options, testSamples: 2, seed: 1 }), InputError, "another run");
  const { score, run } = await train({ ...options, testSamples: 2, onNotice: (text) => notices.push(text) });
  const then = JSON.parse(await Deno.readTextFile(stored("../standard/result.json")));
  assertEquals(run, then.run);
  assertAlmostEquals(score.nmse / then.nmse, 1, 1e-3);
  assert(notices.some((text) => text.includes("earlier recipe")), notices.join("\n"));
  await Deno.remove(out, { recursive: true });
});

Deno.test("version 2: a typed equation's folder goes on with its own protocol and recipe", async () => {
  const out = await Deno.makeTempDir(), notices = [];
  const folder = new URL("v2/unfinished/", import.meta.url);
  await Deno.copyFile(new URL("checkpoint.safetensors", folder), join(out, "checkpoint.safetensors"));
  const unbroken = JSON.parse(await Deno.readTextFile(new URL("unbroken.json", folder)));
  const options = { ...unbroken.options, threads: 1, out };
  for (
    const [change, key] of [
      [{ recipe: { steps: 25 } }, "recipe"],
      [{ recipe: { optimizer: "soap" } }, "recipe"],
      [{ protocol: { points: 65 } }, "data"],
      [{ walls: undefined }, "walls"],
      [{ equation: "u_t = u_xx + u - u^3" }, "equation"],
      [{ symmetries: "none" }, "symmetries"],
      [{ strengths: { g1: 0 } }, "strengths"],
      [{ samples: 3 }, "samples"],
      [{ testSamples: 3 }, "testSamples"],
      [{ history: 3 }, "history"],
      [{ pushforward: true }, "pushforward"],
    ]
  ) {
    const { message } = await assertRejects(
      () => train({ ...options, ...change }),
      InputError,
      "another run",
    );
    assert(message.includes(key), message);
  }
  const { score, run } = await train({ ...options, onNotice: (text) => notices.push(text) });
  assertEquals(run, unbroken.run);
  assertAlmostEquals(score.nmse / unbroken.nmse, 1, OTHER_BATCHES);
  for (const words of ["optimizer adamw", "another protocol", "Resuming from step 12"]) {
    assert(notices.some((text) => text.includes(words)), notices.join("\n"));
  }
  await Deno.remove(out, { recursive: true });
});

Deno.test("version 1: a record of an earlier recipe is still shown, with a notice", async () => {
  const notices = [];
  const runs = await experimentResults("ablation", {
    results: stored("../records"),
    only: { equation: ["burgers"], samples: [16] },
    onNotice: (text) => notices.push(text),
  });
  const found = runs.filter(({ record }) => record);
  assertEquals(found.map(({ method, symmetries, record }) => [method, symmetries, record.run.recipe.steps]), [
    ["ar", [], 800],
  ]);
  assertEquals(notices.length, 1);
  assert(notices[0].startsWith("An earlier recipe made 1 of"), notices[0]);
});

Deno.test("version 1: data that differs by a solver's rounding is the run's own, and other data is not", async () => {
  const out = await Deno.makeTempDir();
  await Deno.copyFile(stored("checkpoint.safetensors"), join(out, "checkpoint.safetensors"));
  const recipe = { ...SIZES.fno, steps: 24, batchSize: 2, warmupSteps: 0, validations: 2 };
  const options = { equation: "u_t + u_x = (0.157/pi)*u_xx", recipe, threads: 1, out };
  const times = (factor) => waves(5).map((one) => ({ ...one, values: one.values.map((u) => factor * u) }));
  await assertRejects(() => train({ ...options, data: times(1.001) }), InputError, "another run");
  const notices = [];
  await train({ ...options, data: times(1 + 1e-10), onNotice: (text) => notices.push(text) });
  assert(notices.some((text) => text.startsWith("Resuming from step 12")), notices.join("\n"));
  await Deno.remove(out, { recursive: true });
});
