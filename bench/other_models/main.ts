// Trains plain PyTorch models with no augmentation, with flips and rolls by hand, with a plan, and with more data.
//   deno run -A bench/other_models/main.ts --run [PATTERN]   trains what data/other_models lacks
//   deno run -A bench/other_models/main.ts [--check]         writes the table of docs/plans.md, or fails if it is stale
// LPSDA_PYTHON names a Python with torch and array-api-compat, and LPSDA_SAMPLE_FILES the folder of the Darcy file.
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { inMemory } from "../../lib/datasets/dataset.ts";
import { equationFor } from "../../lib/equations/equation_for.ts";
import { provenance } from "../../lib/experiments/provenance.ts";
import { shapeOf } from "../../lib/grids/axis.ts";
import { fieldSize, frameOf, type Trajectory } from "../../lib/grids/trajectory.ts";
import { exportPlan } from "../../lib/plans/export_plan.ts";
import { writeAtomically } from "../../lib/support/files.ts";
import { fillSections } from "../../tools/sections.ts";
import { findPython, type Python, runJson } from "../python.ts";
import { describeResults, type ModelRun, readRuns, recordPath } from "./results.ts";
import { type Task, TASKS } from "./tasks.ts";

const SEEDS = [0, 1, 2];
const MORE_DATA = 4;

/** Runs as float32 [n, t, c, *space], with each static field and parameter as one more channel. */
function encodeRuns(runs: readonly Trajectory[]): Uint8Array {
  const values = runs.flatMap((run) => {
    const given = (run.givenValues ?? []).flatMap((own) =>
      Array.from({ length: fieldSize(run) }, (_, at) => own[at % own.length])
    );
    return Array.from({ length: run.frames }, (_, frame) => [...frameOf(run, frame), ...given]).flat();
  });
  return new Uint8Array(Float32Array.from(values).buffer);
}

/** What a careful person might try by hand. The first seed tries each, and validation data chooses for the others. */
function listHandMoves({ axes }: Trajectory): string[] {
  return axes[0].bounded ? ["flips swaps", "swaps"] : ["flips swaps rolls", "flips swaps", "rolls"];
}

async function record(name: string, task: Task, python: Python, folder: string): Promise<void> {
  const pool = await task.make("train", MORE_DATA * task.runs);
  await Deno.writeFile(join(folder, "train"), encodeRuns(pool));
  for (const set of ["valid", "test"] as const) {
    await Deno.writeFile(join(folder, set), encodeRuns(await task.make(set, task.heldOut)));
  }
  const [first] = pool;
  const { components, given = [], frames, axes } = first;
  const shape = [frames, components.length + given.length, ...shapeOf(axes)];
  const vector = task.vector.map((component) => components.indexOf(component));
  const { commit } = await provenance();
  const runs = await readRuns(name);

  async function train(
    model: string,
    seed: number,
    column: ModelRun["column"],
    hand?: string,
  ): Promise<void> {
    if (
      runs.some((run) =>
        run.model === model && run.seed === seed && run.column === column && run.hand === hand
      )
    ) return;
    // Each seed has training runs of its own, and its plan sees only those.
    const chosen = [...pool.keys()].filter((run) =>
      column === "more" || Math.floor(run / task.runs) === seed
    );
    const plan = column === "plan"
      ? exportPlan(inMemory(chosen.map((run) => pool[run])), { equation: equationFor(task.equation, first) })
      : undefined;
    const job = {
      folder,
      shape,
      vector,
      solved: components.length,
      model,
      seed,
      steps: task.steps[model],
      runs: chosen,
    };
    const { valid, test } = await runJson<ModelRun>(python, "other_models/train.py", {
      ...job,
      plan: plan ?? null,
      hand: hand ?? null,
    }, 1);
    runs.push({
      model,
      seed,
      column,
      hand,
      runs: chosen.length,
      valid,
      test,
      kept: plan?.kept.map(({ name }) => name),
      commit,
      torch: python.version,
    });
    await writeAtomically(
      recordPath(name),
      `[\n${runs.map((run) => `  ${JSON.stringify(run)}`).join(",\n")}\n]\n`,
    );
    console.log(
      `${name}, ${model}, seed ${seed}, ${hand ?? column}: ${valid.toPrecision(3)} on validation data`,
    );
  }

  for (const model of Object.keys(task.steps)) {
    for (const hand of listHandMoves(first)) await train(model, SEEDS[0], "hand", hand);
    const [best] = runs.filter((run) => run.model === model && run.seed === SEEDS[0] && run.hand).sort((
      a,
      b,
    ) => a.valid - b.valid);
    for (const seed of SEEDS) {
      for (const column of ["none", "plan", "more"] as const) await train(model, seed, column);
      await train(model, seed, "hand", best.hand);
    }
  }
}

const [flag, pattern = ""] = Deno.args;
if (flag === "--run") {
  const python = await findPython("torch");
  if (!python) throw new Error("No Python with PyTorch was found. Set LPSDA_PYTHON.");
  const folder = await Deno.makeTempDir();
  for (const [name, task] of Object.entries(TASKS)) {
    if (name.match(pattern)) await record(name, task, python, folder);
  }
  await Deno.remove(folder, { recursive: true });
} else {
  const path = fileURLToPath(new URL("../../docs/plans.md", import.meta.url));
  const page = await Deno.readTextFile(path);
  const filled = fillSections(page, { table: await describeResults(Object.keys(TASKS)) }, "models");
  if (filled !== page && flag === "--check") {
    console.error("docs/plans.md is stale. Run: deno run -A bench/other_models/main.ts");
    Deno.exitCode = 1;
  } else if (filled !== page) await writeAtomically(path, filled);
}
