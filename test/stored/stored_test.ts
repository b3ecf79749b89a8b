// Files as released versions wrote them. They are never made again: a new format version adds a folder.
import { fromFlat } from "../../lib/api/trajectory.ts";
import { inMemory } from "../../lib/datasets/dataset.ts";
import { findStoredOverlap } from "../../lib/runs/stored_data.ts";
import { fileURLToPath } from "node:url";
import { decodeRecord, encodeRecord } from "../../lib/experiments/record.ts";
import { evaluate, loadModel, mean, readTrajectories } from "../../lib/mod.ts";
import { readCheckpoint } from "../../lib/training/checkpoint.ts";
import { assert, assertAlmostEquals, assertEquals } from "../assert.ts";
import { assertAllClose } from "../close.ts";
import { waves } from "../training/fixtures.ts";

const stored = (name) => fileURLToPath(new URL(`v1/${name}`, import.meta.url));

for (const name of ["waves.h5", "waves.npz"]) {
  Deno.test(`version 1: ${name} opens whole`, async () => {
    const found = await readTrajectories(stored(name)), exact = waves(2, { frames: 8, seed: 1 });
    const grids = (list) => list.map(({ values: _, ...grid }) => grid);
    assertEquals(grids(found), grids(exact));
    exact.forEach(({ values }, i) => assertAllClose(found[i].values, values, 1e-14));
  });
}

const CHECKPOINTS = [
  ...["v1/fno", "v1/resnet", "v1/fno2d"],
  ...["v2/plane", "v2/forced", "v2/walls"],
  ...["v3/viscosity", "v3/medium", "v3/volume", "v3/shocks", "v3/scores"],
];

for (const name of CHECKPOINTS) {
  Deno.test(`${name}: the checkpoint opens whole, and scores as it did`, async () => {
    const folder = fileURLToPath(new URL(name, import.meta.url));
    const { nmse, run, validations } = JSON.parse(await Deno.readTextFile(`${folder}/result.json`));
    const checkpoint = await readCheckpoint(`${folder}/checkpoint.safetensors`);
    assertEquals([checkpoint.run, checkpoint.journal.validations], [run, validations]);
    for (const name of Object.keys(checkpoint.model.weights)) assert(`weights/${name}` in checkpoint.state);
    const test = name.startsWith("v1") ? waves(20).slice(-2) : await readTrajectories(`${folder}/test.npz`);
    const score = await evaluate(await loadModel(folder), test, { threads: 1 });
    assertAlmostEquals(score.nmse / nmse, 1, 1e-3);
  });
}

Deno.test("version 1: a record opens whole", async () => {
  const text = await Deno.readTextFile(stored("record.json")), fields = JSON.parse(text);
  assertEquals(JSON.parse(encodeRecord(decodeRecord(text))), fields);
});

Deno.test("version 2: a record opens whole", async () => {
  const text = await Deno.readTextFile(new URL("v2/record.json", import.meta.url));
  const fields = JSON.parse(text);
  const record = decodeRecord(text);
  assertEquals(JSON.parse(encodeRecord(record)), fields);
  assertEquals(record.score.byTrajectory.length, record.run.testSamples);
  assertAlmostEquals(mean(record.score.byTrajectory) / record.score.nmse, 1, 5e-4);
  assertEquals(record.augmentation.map(({ name }) => name), [...record.run.symmetries, "resample"]);
});

Deno.test("version 3: a record opens whole, with the changes to its recipe", async () => {
  const text = await Deno.readTextFile(new URL("v3/record.json", import.meta.url));
  const record = decodeRecord(text);
  assertEquals(JSON.parse(encodeRecord(record)), JSON.parse(text));
  assertEquals([record.version, record.changes], [3, { steps: 4, width: 4 }]);
});

Deno.test("version 3: a checkpoint knows its training data, and a result and a record keep every score", async () => {
  const folder = fileURLToPath(new URL("v3/scores", import.meta.url));
  const result = JSON.parse(await Deno.readTextFile(`${folder}/result.json`));
  const notices = [];
  const model = await loadModel(folder);
  const score = await evaluate(model, await readTrajectories(`${folder}/test.npz`), { threads: 1 });
  for (const key of ["vrmse", "relativeL2"]) {
    assertAlmostEquals(score[key] / result[key], 1, 1e-3);
    assertAlmostEquals(score.persistence[key] / result.persistence[key], 1, 1e-9);
  }
  await evaluate(model, waves(4), { threads: 1, onNotice: (text) => notices.push(text) });
  assert(notices[0].includes("3 in its training data and 1 in its validation data"), notices[0]);
  const text = await Deno.readTextFile(`${folder}/record.json`);
  assertEquals(JSON.parse(encodeRecord(decodeRecord(text))), JSON.parse(text));
  assert(decodeRecord(text).score.persistence.vrmse > 0);
});

Deno.test("version 1: a checkpoint knows the whole of its data again", async () => {
  const checkpoint = await readCheckpoint(stored("fno/checkpoint.safetensors"));
  const overlap = (runs) => findStoredOverlap(checkpoint, inMemory(runs.map(fromFlat)));
  assertEquals(overlap(waves(20)), { training: [...Array(16).keys()], validation: [16, 17] });
  assertEquals(overlap(waves(20, { seed: 1 })), { training: [], validation: [] });
});
