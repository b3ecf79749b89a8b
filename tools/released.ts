// `deno run -A tools/released.ts [WORD...]`: runs what was written for the earlier releases against this library.
// It prints a line for each check, or for those whose name holds one of the words. It needs git's history.
import { tmpdir } from "node:os";
import { messageOf } from "../lib/support/errors.ts";
import { commandChecks, jsonChecks } from "./released/commands.ts";
import { programChecks } from "./released/programs.ts";
import { REDUCTIONS } from "./released/reduced.ts";
import { type Check, hasReleases, unpackReleases } from "./released/releases.ts";
import { resumeChecks } from "./released/resume.ts";
import { typeChecks } from "./released/types.ts";

/** Runs a check, prints its line, and says whether it passed. */
async function passes({ name, run }: Check): Promise<boolean> {
  const start = performance.now();
  const took = (): string => `${((performance.now() - start) / 1000).toFixed(1)} s`;
  try {
    const remark = await run();
    console.log(`ok    ${name} (${[remark, took()].filter(Boolean).join("; ")})`);
    return true;
  } catch (error) {
    const cause = error instanceof Error && error.stack || messageOf(error);
    console.log(`FAIL  ${name} (${took()})\n${cause.replace(/^/gm, "      ")}`);
    return false;
  }
}

if (!await hasReleases()) {
  console.log(
    "Skipped: the releases are not in this copy's history. Use a full clone, or `git fetch --unshallow`.",
  );
  Deno.exit(0);
}

const scratch = await Deno.realPath(await Deno.makeTempDir({ prefix: "lpsda-released-" }));
globalThis.addEventListener("unload", () => {
  Deno.chdir(tmpdir());
  Deno.removeSync(scratch, { recursive: true });
});
// Nothing here may read or change the user's own cache and records. Paths are relative to each check's folder.
Deno.env.set("LPSDA_CACHE", `${scratch}/cache`);
for (const name of ["LPSDA_RESULTS", "INIT_CWD"]) Deno.env.delete(name);

const releases = await unpackReleases(scratch);
const checks = [
  ...await typeChecks(releases),
  ...await programChecks(releases),
  ...releases.flatMap(commandChecks),
  ...releases.flatMap(jsonChecks),
  ...releases.flatMap(resumeChecks),
].filter(({ name }) => Deno.args.length === 0 || Deno.args.some((word) => name.includes(word)));
if (checks.length === 0) {
  console.error(
    "No check has such a name. Try types, notebooks, JSDoc, README, docs, commands, json or resume.",
  );
  Deno.exit(2);
}

console.log(`${REDUCTIONS}\n`);
let failed = 0;
for (const check of checks) if (!await passes(check)) failed++;
console.log(`\n${checks.length - failed} of ${checks.length} checks pass.`);
Deno.exit(failed ? 1 : 0);
