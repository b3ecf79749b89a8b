// The panel of tasks on which the default symmetries are set beside none:
//   deno run -A tools/panel/main.ts --run [PATTERN]   trains what data/panel lacks, of the tasks that match
//   deno run -A tools/panel/main.ts [--check]         writes the table of docs/will-it-help.md, or fails if it is stale
// With --folder=DIR the runs are kept there, and their table is only printed.
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { provenance } from "../../lib/experiments/provenance.ts";
import { median, train } from "../../lib/mod.ts";
import { writeAtomically } from "../../lib/support/files.ts";
import { fillSections, markdownTable } from "../sections.ts";
import { TASKS } from "./tasks.ts";

/** One run. An error of null is a blow-up. */
interface PanelRun {
  seed: number;
  symmetries: string;
  nmse: number | null;
  /** The symmetries that were weakened or left out, with their strengths. */
  weakened: Record<string, number>;
  commit: string | null;
}

const SEEDS = [0, 1, 2];
const ARMS = ["none", "full"];

const inProject = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const scratch = Deno.args.find((word) => word.startsWith("--folder="))?.slice("--folder=".length);
const fileOf = (task: string): string =>
  join(scratch ?? inProject("data/panel"), `${task.toLowerCase().replace(/\W+/g, "-")}.json`);

async function runsOf(task: string): Promise<PanelRun[]> {
  try {
    return JSON.parse(await Deno.readTextFile(fileOf(task)));
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return [];
    throw error;
  }
}

async function record(task: string): Promise<void> {
  const runs = await runsOf(task);
  const { commit } = await provenance();
  for (const seed of SEEDS) {
    const missing = ARMS.filter((arm) => !runs.some((run) => run.seed === seed && run.symmetries === arm));
    if (missing.length === 0) continue;
    const options = await TASKS[task](seed);
    for (const symmetries of missing) {
      const { score, augmentation = [] } = await train({ ...options, symmetries, seed, threads: 1 });
      const weakened = augmentation.filter(({ note, strength }) => note && strength < 1);
      const strengths = Object.fromEntries(weakened.map(({ name, strength }) => [name, strength]));
      runs.push({ seed, symmetries, nmse: score.nmse, weakened: strengths, commit });
      await writeAtomically(
        fileOf(task),
        `[\n${runs.map((run) => `  ${JSON.stringify(run)}`).join(",\n")}\n]\n`,
      );
      console.log(`${task}, seed ${seed}, ${symmetries}: ${score.nmse.toPrecision(3)}`);
    }
  }
}

async function tableOfRuns(): Promise<string> {
  const rows = [];
  for (const task of Object.keys(TASKS)) {
    const runs = await runsOf(task);
    if (runs.length < SEEDS.length * ARMS.length) continue;
    const errorOf = (arm: string, seed: number): number =>
      runs.find((run) => run.seed === seed && run.symmetries === arm)!.nmse ?? Infinity;
    const [none, full] = ARMS.map((arm) => SEEDS.map((seed) => errorOf(arm, seed)));
    const ratios = full.map((error, i) => error / none[i]);
    rows.push({
      task,
      none: median(none),
      full: median(full),
      "full / none": median(ratios),
      "worst seed": Math.max(...ratios),
      "weakened or left out": [...new Set(runs.flatMap(({ weakened }) => Object.keys(weakened)))].join(", "),
    });
  }
  return markdownTable(rows);
}

const [flag, pattern = ""] = Deno.args.filter((word) => !word.startsWith("--folder="));
if (flag === "--run") {
  for (const task of Object.keys(TASKS).filter((name) => new RegExp(pattern).test(name))) await record(task);
}
if (scratch) console.log(await tableOfRuns());
else if (flag !== "--run") {
  const path = inProject("docs/will-it-help.md");
  const page = await Deno.readTextFile(path);
  const filled = fillSections(page, { table: await tableOfRuns() }, "panel");
  if (filled !== page && flag === "--check") {
    console.error("docs/will-it-help.md is stale. Run: deno run -A tools/panel/main.ts");
    Deno.exitCode = 1;
  } else if (filled !== page) await writeAtomically(path, filled);
}
