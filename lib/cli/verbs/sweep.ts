import { join, resolve } from "node:path";
import { formatDuration, formatNumber } from "../../display/format.ts";
import { engineName } from "../../engine/names.ts";
import { EXPERIMENT_NAMES } from "../../experiments/catalogue.ts";
import { type Entry, planExperiment, selectShard } from "../../experiments/plan.ts";
import { withRecords } from "../../experiments/record_lookup.ts";
import { openStore, requireWritable } from "../../experiments/record_store.ts";
import { jobScript, submit } from "../../experiments/slurm.ts";
import { sweep } from "../../experiments/sweep.ts";
import { denoArguments } from "../../experiments/sweep_process.ts";
import { InputError } from "../../support/errors.ts";
import { cacheFolder } from "../../support/files.ts";
import { engineFlags } from "../flags/engine.ts";
import { experimentFlags, planFrom } from "../flags/experiment.ts";
import { defineVerb, type Flags, spellFlag, type Values } from "../verb.ts";

const flags = {
  name: {
    type: "text",
    positional: true,
    required: true,
    choices: EXPERIMENT_NAMES,
    help: "the experiment",
  },
  shard: { type: "text", value: "I/N", help: "only part I of N, counted from 1" },
  jobs: { type: "integer", least: 1, help: "runs at a time; default one a core, or no limit with --slurm" },
  engine: engineFlags.engine,
  dryRun: { type: "switch", help: "list the runs, or with --slurm print the script, and start nothing" },
  slurm: { type: "switch", help: "submit a Slurm job array, one task a run" },
  sbatch: {
    type: "list",
    value: "OPTION",
    help: "passed on to sbatch, as in --sbatch=--time=30; may be repeated",
  },
  ...experimentFlags,
} as const satisfies Flags;

function chosenShard(entries: Entry[], text: string | undefined): Entry[] {
  if (text === undefined) return entries;
  const match = /^(\d+)\/(\d+)$/.exec(text);
  if (!match) throw new InputError(`--shard must be I/N, such as 1/4, but is ${JSON.stringify(text)}.`);
  return selectShard(entries, Number(match[1]), Number(match[2]));
}

/** Each task runs this verb again, on a shard that is one run. */
function scriptFor(values: Values<typeof flags>, missing: Entry[], shards: number, folder: string): string {
  const settings = { ...values, results: folder, engine: engineName(values.engine), jobs: 1 };
  const words = ([...Object.keys(experimentFlags), "engine", "jobs"] as (keyof typeof settings)[])
    .flatMap((key) => settings[key] === undefined ? [] : `${spellFlag(key)}=${settings[key]}`);
  const lpsda = [Deno.execPath(), ...denoArguments(new URL("../main.ts", import.meta.url))];
  return jobScript({
    name: values.name,
    command: [...lpsda, "sweep", values.name, ...words],
    shards,
    tasks: missing.map(({ position }) => position),
    atOnce: values.jobs,
    environment: { LPSDA_CACHE: resolve(cacheFolder()) },
  });
}

function summarizeRun({ name, trial: { published }, record: { score, seconds } }: Required<Entry>): string {
  const { nmse, vrmse, persistence } = score;
  const skill = persistence
    ? `; VRMSE ${formatNumber(vrmse!)}, persistence ${formatNumber(persistence.vrmse)}`
    : "";
  return `${name}: NMSE ${formatNumber(nmse)}${published ? ` (published ${published.nmse})` : ""} ` +
    `in ${formatDuration(seconds)}${skill}`;
}

export default defineVerb({
  description:
    "Each run has one thread and a process of its own, and its record is written as soon as it ends.\n" +
    "After a stop or a kill, the same command goes on where the sweep was.",
  examples: [
    "sweep all --dry-run",
    "sweep ablation --equation ks --samples 16,64 --results my-results",
    "sweep all --profile paper --slurm --sbatch=--time=2-0 --sbatch=--mem=4G",
  ],
  flags,
  async run(values, context) {
    if (values.sbatch.length > 0 && !values.slurm) throw new InputError("--sbatch needs --slurm.");
    const store = openStore(values.results), { folder } = store;
    const planned = planExperiment(values.name, planFrom(values));
    const entries = await withRecords(chosenShard(planned, values.shard), store, context.work);
    const missing = entries.filter(({ record }) => !record), names = missing.map(({ name }) => name);
    const json = { runs: entries.length, reused: entries.length - missing.length, folder };
    const status = `${json.reused} of ${json.runs} runs had a record.`;

    if (values.slurm && missing.length > 0) {
      const script = scriptFor(values, missing, planned.length, folder), logs = join(folder, "slurm");
      if (values.dryRun) return { json: { ...json, missing: names, script }, text: script.trimEnd() };
      requireWritable(folder);
      const job = await submit(script, logs, values.sbatch);
      return {
        json: { ...json, submitted: names, job, logs },
        text: `${status} Submitted ${missing.length} as the job array ${job}, which logs to ${logs}.`,
      };
    }
    if (values.dryRun) {
      const lines = missing.map(({ name, run }) => `${name} (${run.recipe.steps} steps)`);
      const text = [...lines, `${status} A sweep would write ${missing.length} to ${folder}.`].join("\n");
      return { json: { ...json, missing: names }, text };
    }
    const { jobs, engine } = values, { work } = context;
    await sweep(missing, store, {
      jobs,
      engine,
      ...work,
      onRecord: (entry) => work.onNotice(summarizeRun(entry)),
    });
    const seconds = context.seconds();
    return {
      json: { ...json, trained: names, seconds },
      text: missing.length === 0
        ? `${status} There is nothing to run.`
        : `${status} Wrote ${missing.length} to ${folder} in ${formatDuration(seconds)}.`,
    };
  },
});
