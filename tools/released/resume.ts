// Runs that a release starts and stops, and that this library finishes.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { train } from "../../lib/mod.ts";
import { assert, assertEquals, assertLess } from "../../test/assert.ts";
import { type Check, type Release, runDeno, workFolder } from "./releases.ts";
import { RUNS, SETTINGS } from "./runs.ts";

/** The batches that remain may differ from the release's, which moves the error a little. */
const MOST_ERROR_RATIO = 1.5;

async function stopAndResume(release: Release, name: string): Promise<string> {
  const entry = pathToFileURL(join(release.folder, "lib/mod.ts")).href, out = workFolder(release);
  const script = import.meta.resolve("./stop_early.ts");
  const config = ["--config", join(release.folder, "deno.json")];
  const unbroken = Number(await runDeno(["run", "-A", ...config, script, entry, name, out], out));

  const notices: string[] = [];
  const resumed = await train({
    ...RUNS[name].options,
    ...SETTINGS,
    out,
    onNotice: (text) => notices.push(text),
  });
  const step = notices.join("\n").match(/Resuming from step (\d+)/)?.[1];
  assert(Number(step) > 0, `It did not resume. Its notices: ${notices.join(" ")}`);
  assertEquals(resumed.validations.at(-1)!.step, SETTINGS.recipe.steps);
  const ratio = resumed.score.nmse / unbroken;
  assertLess(
    Math.max(ratio, 1 / ratio),
    MOST_ERROR_RATIO,
    "the error against an unbroken run of the release",
  );
  return `from step ${step}, to ${ratio.toPrecision(4)} times the unbroken run's NMSE`;
}

export function resumeChecks(release: Release): Check[] {
  return Object.keys(RUNS).filter((name) => RUNS[name].since <= release.version)
    .map((name) => ({ name: `${release.version} resume: ${name}`, run: () => stopAndResume(release, name) }));
}
