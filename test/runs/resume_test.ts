import { join } from "node:path";
import { InputError, loadModel } from "../../lib/mod.ts";
import { decodeSafetensors, encodeSafetensors } from "../../lib/training/safetensors.ts";
import { assertEquals, assertMatch, assertRejects } from "../assert.ts";
import { resumableRun } from "./resumable_run.ts";

const outcome = ({ model, score, validations, selectedStep }) => ({
  model,
  score,
  validations,
  selectedStep,
});

Deno.test("checkpoints", async (t) => {
  const folder = await Deno.makeTempDir(), whole = join(folder, "whole");
  const unbroken = outcome(await resumableRun({ out: whole }));
  async function assertResumes(out, step) {
    const notices = [];
    assertEquals(outcome(await resumableRun({ out, onNotice: (text) => notices.push(text) })), unbroken);
    assertMatch(notices.join(), new RegExp(`Resuming from step ${step} `));
  }

  await t.step("a run killed with SIGKILL resumes to the same result", async () => {
    const out = join(folder, "killed"), script = new URL("./resumable_run.ts", import.meta.url).href;
    const { success } = await new Deno.Command(Deno.execPath(), {
      args: ["run", "-A", "--no-check", script, out],
    }).output();
    assertEquals(success, false);
    await assertResumes(out, 28);
  });

  await t.step("so does one that is stopped", async () => {
    const out = join(folder, "stopped"), stop = new AbortController();
    const onProgress = ({ done }) => done === 52 && stop.abort(new Error("stopped"));
    await assertRejects(() => resumableRun({ out, signal: stop.signal, onProgress }), Error, "stopped");
    await assertResumes(out, 52);
  });

  await t.step("another run's folder is not replaced unasked", async () => {
    await assertRejects(() => resumableRun({ out: whole, seed: 1 }), InputError, "differs in seed");
    assertEquals(await loadModel(whole), unbroken.model);
  });

  await t.step("a damaged or newer one is named and never used", async () => {
    const path = join(whole, "checkpoint.safetensors"), bytes = await Deno.readFile(path);
    const flipped = (at) => bytes.with(at, bytes[at] ^ 1), file = decodeSafetensors(bytes);
    const newer = encodeSafetensors({ ...file, metadata: { ...file.metadata, version: "4" } });
    for (
      const content of [
        new Uint8Array(),
        bytes.slice(0, 99),
        bytes.slice(0, -4),
        flipped(0),
        flipped(400),
        flipped(bytes.length - 9),
        newer,
      ]
    ) {
      await Deno.writeFile(path, content);
      await assertRejects(() => loadModel(whole), InputError, path);
      await assertRejects(() => resumableRun({ out: whole }), InputError, path);
    }
    assertEquals(outcome(await resumableRun({ out: whole, force: true })), unbroken);
  });

  await Deno.remove(folder, { recursive: true });
});
