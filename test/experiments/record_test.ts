import shippedNames from "../../data/record_names.json" with { type: "json" };
import { join } from "node:path";
import { planExperiment } from "../../lib/experiments/plan.ts";
import { provenance } from "../../lib/experiments/provenance.ts";
import { decodeRecord, encodeRecord } from "../../lib/experiments/record.ts";
import { withRecords } from "../../lib/experiments/record_lookup.ts";
import { openStore } from "../../lib/experiments/record_store.ts";
import { experimentResults } from "../../lib/experiments/results.ts";
import { assert, assertEquals, assertLess, assertStringIncludes, assertThrows } from "../assert.ts";
import { madeUpRecord } from "./made_up_runs.ts";

const [entry, other] = planExperiment("equivariance");
const record = madeUpRecord(entry, (frame) => frame / 7000), text = encodeRecord(record);

async function inFolder(use: (folder: string) => Promise<void>): Promise<void> {
  const folder = await Deno.makeTempDir({ prefix: "odd #% name" });
  await use(folder).finally(() => Deno.remove(folder, { recursive: true }));
}

Deno.test("a record is small and survives JSON, blow-ups included", () => {
  assertEquals(decodeRecord(text), record);
  assertEquals(record.validationNmse, 0.2);
  const [long] = planExperiment("long-rollouts");
  const blown = madeUpRecord(long, (frame) => frame < 333 ? Math.PI / frame : Infinity);
  const { score } = decodeRecord(encodeRecord(blown));
  assertEquals([score.nmse, score.blownUp, score.blowUpFrame], [Infinity, 1, 333]);
  assertEquals([score.byFrame.mean[0], score.cumulative.mean.at(-1)], [3.142, Infinity]);
  assertLess(encodeRecord(blown).length, 4000);
});

Deno.test("a record that is cut, edited or of another version is refused", () => {
  for (let end = 0; end < text.length - 2; end += 37) {
    assertThrows(() => decodeRecord(text.slice(0, end)));
  }
  assertThrows(() => decodeRecord("null"), Error, "version");
  assertThrows(() => decodeRecord(text.replace('"version": 3', '"version": 4')), Error, "version");
  assertThrows(() => decodeRecord(text.replace('"nmse":0.0', '"nmse":0.00')), Error, "damaged");
  assertEquals(
    decodeRecord(JSON.stringify(JSON.parse(text), null, 4).replaceAll("\n", "\r\n")),
    record,
  );
});

Deno.test("only a record of the same measurement is used, and a damaged one is named", () =>
  inFolder(async (results) => {
    await Deno.writeTextFile(join(results, entry.file), text);
    await Deno.writeTextFile(join(results, other.file), text.slice(0, 100));
    const notices: string[] = [];
    const runs = await experimentResults("equivariance", {
      results,
      onNotice: (notice) => notices.push(notice),
    });
    assertEquals(runs.map((run) => run.record), [record, undefined]);
    assertEquals(notices.length, 1);
    assertStringIncludes(notices[0], join(results, other.file));
    for (
      const change of [{ recipe: { steps: 7 } }, { seed: 1 }, { profile: "quick" }, {
        testSamples: 3,
      }] as const
    ) {
      assert((await experimentResults("equivariance", { results, ...change })).every((run) => !run.record));
    }
  }));

Deno.test("a package's records are fetched by name, after the user's own", () =>
  inFolder(async (folder) => {
    const shipped = shippedNames.find((file) => file.startsWith(`${entry.name}_standard_`));
    await using server = Deno.serve(
      { hostname: "127.0.0.1", port: 0, onListen() {} },
      ({ url }) =>
        url.endsWith(`/results/${shipped}`) ? new Response(text) : new Response("", { status: 404 }),
    );
    const store = openStore(folder), notices: string[] = [];
    store.sources.push(new URL(`http://127.0.0.1:${server.addr.port}/results/`));
    const found = async () =>
      (await withRecords([entry, other], store, { onNotice: (n) => notices.push(n) })).map((one) =>
        one.record
      );
    assertEquals(await found(), [record, undefined]);
    assertEquals(notices, []);
    await Deno.writeTextFile(join(folder, entry.file), encodeRecord({ ...record, seconds: 1 }));
    assertEquals((await found())[0]?.seconds, 1);
    await server.shutdown();
    assertEquals((await found())[0]?.seconds, 1);
    assertEquals(notices.length, 1);
    assertStringIncludes(notices[0], "cannot be fetched");
  }));

Deno.test("a record counts whatever its name, recipe and versions, but gives way to one of the planned recipe", () =>
  inFolder(async (results) => {
    const { run } = record, notices = [];
    const found = async (options = {}) =>
      (await experimentResults("equivariance", { results, onNotice: (n) => notices.push(n), ...options }))[0]
        .record;
    const earlier = {
      ...record,
      run: { ...run, recipe: { ...run.recipe, width: 7 }, training: 0, data: { ...run.data, generator: 0 } },
    };
    await Deno.writeTextFile(join(results, "a.json"), encodeRecord(earlier));
    assertEquals([await found(), notices.length], [earlier, 1]);
    assertEquals(await found({ compute: "missing", only: { augmentation: ["none"] } }), earlier);
    await Deno.writeTextFile(join(results, "b.json"), text);
    assertEquals([await found(), notices.length], [record, 2]);
    assertEquals(await found({ recipe: { width: 7 } }), earlier);
  }));

Deno.test("a record made with changes to the recipe counts only for those changes", () =>
  inFolder(async (results) => {
    const recipe = { steps: 4, width: 4 }, [changed] = planExperiment("equivariance", { recipe });
    await Deno.writeTextFile(join(results, changed.file), encodeRecord(madeUpRecord(changed, () => 1)));
    const found = async (recipe) => (await experimentResults("equivariance", { results, recipe }))[0].record;
    assertEquals((await found(recipe)).changes, recipe);
    assertEquals([await found({}), await found({ steps: 4 })], [undefined, undefined]);
  }));

const hasGit = await (async () => (await new Deno.Command("git", { args: ["--version"] }).output()).success)()
  .catch(() => false);

Deno.test(
  "changed code makes a commit dirty, and changed records do not",
  { ignore: !hasGit },
  () =>
    inFolder(async (cwd) => {
      const settings = ["user.name=test", "user.email=test@example.invalid", "commit.gpgsign=false"];
      const git = (...words: string[]) =>
        new Deno.Command("git", { args: [...settings.flatMap((one) => ["-c", one]), ...words], cwd })
          .output();
      const files = [join(cwd, "data", "results", "a.json"), join(cwd, "code.ts")];
      await Deno.mkdir(join(cwd, "data", "results"), { recursive: true });
      for (const file of files) await Deno.writeTextFile(file, "1");
      await git("init");
      assertEquals((await provenance(cwd)).commit, null);
      await git("add", ".");
      await git("commit", "-m", "Start");
      const dirty = [];
      for (const file of files) {
        await Deno.writeTextFile(file, "22");
        dirty.push((await provenance(cwd)).dirty);
      }
      assertEquals(dirty, [false, true]);
    }),
);
