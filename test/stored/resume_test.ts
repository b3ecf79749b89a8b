import { fileURLToPath } from "node:url";
import { join } from "node:path";
import { InputError, train } from "../../lib/mod.ts";
import { assert, assertAlmostEquals, assertEquals, assertRejects } from "../assert.ts";
import { SIZES, waves } from "../training/fixtures.ts";

const stored = (name) => fileURLToPath(new URL(`v1/unfinished/${name}`, import.meta.url));

Deno.test("version 1: a run that was stopped under the old default ends as it would have", async () => {
  const out = await Deno.makeTempDir(), notices = [];
  await Deno.copyFile(stored("checkpoint.safetensors"), join(out, "checkpoint.safetensors"));
  const recipe = { ...SIZES.fno, steps: 24, batchSize: 2, warmupSteps: 0, validations: 2 };
  const options = { equation: "u_t + u_x = (0.157/pi)*u_xx", data: waves(5), recipe, threads: 1, out };
  await assertRejects(() => train({ ...options, symmetries: "full" }), InputError, "another run");
  const { score, run } = await train({ ...options, onNotice: (text) => notices.push(text) });
  assert(notices.some((text) => text.startsWith("Resuming from step 12")), notices.join("\n"));
  assertEquals([run.full, run.strengths], [undefined, undefined]);
  assertAlmostEquals(score.nmse / JSON.parse(await Deno.readTextFile(stored("unbroken.json"))).nmse, 1, 1e-3);
  // Finished now, it is only scored again, under that name too.
  assertEquals((await train({ ...options, symmetries: "all" })).score, score);
  await Deno.remove(out, { recursive: true });
});
