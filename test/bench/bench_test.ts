import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { PAGES, pageWith, readRecord, writeRecord } from "../../bench/record.ts";
import { type Report, updated } from "../../bench/report.ts";
import { unbeaten } from "../../bench/rollouts_figure.ts";
import { cheapestSetting, type Setting } from "../../bench/search.ts";
import { listTimedPeers } from "../../bench/steps.ts";
import { sectionsOf } from "../../bench/tables.ts";
import { assert, assertEquals, assertRejects, assertStringIncludes } from "../assert.ts";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

Deno.test("the search finds the cheapest setting from above and from below", async () => {
  const passes = ({ points, steps }: Setting) => Promise.resolve(points >= 150 && steps >= 12);
  for (const start of [{ points: 384, steps: 30 }, { points: 128, steps: 8 }]) {
    for (const dimensions of [1, 2]) {
      assertEquals(await cheapestSetting(start, dimensions, passes), { points: 150, steps: 12 });
    }
  }
  const never = () => Promise.resolve(false);
  await assertRejects(() => cheapestSetting({ points: 64, steps: 1 }, 1, never), Error, "misses our error");
});

Deno.test("the search tries a coarser grid at a step that a finer one could not bear", async () => {
  const passes = ({ points, steps }: Setting) => Promise.resolve(points >= 120 && steps >= points / 10);
  assertEquals(await cheapestSetting({ points: 200, steps: 22 }, 2, passes), { points: 120, steps: 12 });
});

function reportOf(key: string, milliseconds: number): Report {
  const [torch, jax] = [30, 12].map((milliseconds) => ({ milliseconds, version: "1" }));
  return {
    machine: { processor: "P", threads: 2, deno: "2", engine: "onnx" },
    largeMatrixGflops: 100,
    speedup: { [key]: 12 / milliseconds },
    steps: { [key]: { model: "FNO", parameters: 7, milliseconds, gflops: 25, target: 2, torch, jax } },
    jax: {},
    data: {},
  };
}

Deno.test("recording one part keeps the others", async () => {
  const root = await Deno.makeTempDir();
  try {
    for (const folder of ["docs", "data"]) await Deno.mkdir(join(root, folder));
    for (const name of PAGES) await Deno.copyFile(join(ROOT, name), join(root, name));
    for (const report of [reportOf("a", 1), reportOf("b", 4), reportOf("a", 24)]) {
      await writeRecord(root, updated(await readRecord(root), report));
    }
    const [page, readme] = await Promise.all(PAGES.map((name) => Deno.readTextFile(join(root, name))));
    assertStringIncludes(
      page,
      "| `a` | FNO | AdamW | 24 | 30 | 12 | 0.5× | 2×, missed |\n| `b` | FNO | AdamW | 4 | 30 | 12 | 3× | 2×, met |",
    );
    assertStringIncludes(readme, "trains 0.5 to 3 times as fast as the faster of PyTorch and JAX.");
  } finally {
    await Deno.remove(root, { recursive: true });
  }
});

Deno.test("the fastest peer comes first, and a target is not judged without every peer", () => {
  const report = reportOf("a", 1);
  assertEquals(listTimedPeers(report.steps.a).map(({ name }) => name), ["jax", "torch"]);
  delete report.steps.a.jax;
  const { steps, headline } = sectionsOf(report);
  assertStringIncludes(steps, "2×, not judged");
  assertStringIncludes(headline, "as fast as PyTorch.");
});

Deno.test("the pages state the recorded speeds", async () => {
  for (const name of PAGES) {
    const expected = await pageWith(ROOT, name, await readRecord(ROOT));
    assert(expected === await Deno.readTextFile(join(ROOT, name)), `${name} differs from data/bench.json.`);
  }
});

Deno.test("a setting is drawn only if no faster one is as accurate", () => {
  const outcomes = [[4, 0.1], [1, 0.5], [2, 0.5], [3, 0.01], [9, 0.001]].map(([milliseconds, nmse]) => ({
    milliseconds,
    nmse,
  }));
  assertEquals(unbeaten(outcomes).map(({ milliseconds }) => milliseconds), [1, 3, 9]);
});
