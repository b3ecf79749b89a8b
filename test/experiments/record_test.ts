import { join } from "node:path";
import { planExperiment } from "../../lib/experiments/plan.ts";
import { provenance } from "../../lib/experiments/provenance.ts";
import { decodeRecord, encodeRecord } from "../../lib/experiments/record.ts";
import { openStore, readRecord } from "../../lib/experiments/record_store.ts";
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
  assertEquals(decodeRecord(text, entry.run), record);
  assertEquals(record.validationNmse, 0.2);
  const [long] = planExperiment("long-rollouts");
  const blown = madeUpRecord(long, (frame) => frame < 333 ? Math.PI / frame : Infinity);
  const { score } = decodeRecord(encodeRecord(blown), long.run);
  assertEquals([score.nmse, score.blownUp, score.blowUpFrame], [Infinity, 1, 333]);
  assertEquals([score.byFrame.mean[0], score.cumulative.mean.at(-1)], [3.142, Infinity]);
  assertLess(encodeRecord(blown).length, 4000);
});

Deno.test("a record that is cut, edited or of another run or version is refused", () => {
  for (let end = 0; end < text.length - 2; end += 37) {
    assertThrows(() => decodeRecord(text.slice(0, end), entry.run));
  }
  assertThrows(() => decodeRecord("null", entry.run), Error, "version");
  assertThrows(() => decodeRecord(text.replace('"version": 2', '"version": 3'), entry.run), Error, "version");
  assertThrows(() => decodeRecord(text.replace('"nmse":0.0', '"nmse":0.00'), entry.run), Error, "damaged");
  assertThrows(() => decodeRecord(text, other.run), Error, "another run");
  assertEquals(
    decodeRecord(JSON.stringify(JSON.parse(text), null, 4).replaceAll("\n", "\r\n"), entry.run),
    record,
  );
});

Deno.test("only a record of the very same description is used, and a damaged one is named", () =>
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
    for (const change of [{ recipe: { steps: 7 } }, { seed: 1 }, { profile: "quick" }] as const) {
      assert((await experimentResults("equivariance", { results, ...change })).every((run) => !run.record));
    }
  }));

Deno.test("a package's records are fetched by name, after the user's own", () =>
  inFolder(async (folder) => {
    await using server = Deno.serve(
      { hostname: "127.0.0.1", port: 0, onListen() {} },
      ({ url }) =>
        url.endsWith(`/results/${entry.file}`) ? new Response(text) : new Response("", { status: 404 }),
    );
    const store = openStore(folder), notices: string[] = [];
    store.sources.push(new URL(`http://127.0.0.1:${server.addr.port}/results/`));
    assertEquals(await readRecord(store, entry.file, entry.run), record);
    assertEquals(
      await readRecord(store, other.file, other.run, { onNotice: (n) => notices.push(n) }),
      undefined,
    );
    assertEquals(notices, []);
    await Deno.writeTextFile(join(folder, entry.file), encodeRecord({ ...record, seconds: 1 }));
    assertEquals((await readRecord(store, entry.file, entry.run))?.seconds, 1);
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
