import { cellRows, rolloutGrids, summaryText, tallyRows } from "../../reports/rows.ts";
import { APEBENCH_NOTE, apebenchRows } from "../../reports/apebench.ts";
import {
  seededRows,
  seedRows,
  SEEDS_NOTE,
  STRENGTH_NOTE,
  strengthRows,
} from "../../reports/full_strength.ts";
import { table } from "../../display/table.ts";
import { inTableOrder } from "../../experiments/blocks.ts";
import { EXPERIMENT_NAMES } from "../../experiments/catalogue.ts";
import { longRollouts } from "../../experiments/long_rollouts.ts";
import { experimentResults, isRecorded, type RecordedRun, tally } from "../../experiments/results.ts";
import { FLOW_NOTE, flowRows } from "../../reports/forced_flow.ts";
import { InputError } from "../../support/errors.ts";
import { experimentFlags, planFrom } from "../flags/experiment.ts";
import { defineVerb } from "../verb.ts";

function runAsJson(run: RecordedRun): object {
  const { equation, seconds, model, method, symmetries, samples, protocol, interpolation, published } = run;
  const { score: { nmse, twoSigma, median, blownUp }, seed, engine, commit } = run.record;
  return {
    ...{ equation, seconds, model, method, symmetries, samples, nmse, twoSigma, seed },
    ...{ protocol, interpolation, median, blownUp, published, engine, commit },
    ...{ scenario: run.scenario, benchmark: run.record.benchmark, charted: run.charted },
    relativeL2: run.record.score.relativeL2,
    profile: run.record.run.profile,
    trainingSeconds: run.record.seconds,
  };
}

export default defineVerb({
  description:
    "With --json it prints an array of the paper's cells that have a record. A blow-up is null there.\n" +
    "To train cells again with their tuned recipes, give the same filters to lpsda sweep, with --results DIR.",
  examples: ["results", "results ablation --equation ks", "results --long-rollouts --json"],
  flags: {
    name: {
      type: "text",
      positional: true,
      choices: EXPERIMENT_NAMES,
      default: "all",
      help: "the experiment",
    },
    longRollouts: { type: "switch", help: "only the long rollouts; with --json, their cells" },
    extras: {
      type: "switch",
      help: "only the runs that the paper has no number for; with --json, their cells",
    },
    ...experimentFlags,
  },
  async run(values, context) {
    if (values.longRollouts && values.extras) {
      throw new InputError("Give --long-rollouts or --extras, not both.");
    }
    const long = values.longRollouts || values.name === "long-rollouts";
    const runs = (await experimentResults(values.name, {
      ...planFrom(values),
      results: values.results,
      ...context.work,
    }))
      .filter(({ training, published }) => long ? training : !values.extras || !(training || published));
    const extras = values.extras || !runs.some(({ published }) => published);
    const cells = extras ? runs.filter(isRecorded) : tally(runs).cells;
    const tables = [
      { title: "Test NMSE ± two bootstrap standard deviations", rows: cellRows(runs) },
      ...rolloutGrids(runs).map(([equation, rows]) => ({
        title:
          `${equation}, long rollouts: NMSE summed over frames, over the time so far (the paper's in brackets)`,
        rows,
      })),
      { title: SEEDS_NOTE, rows: seedRows(runs) },
      { title: STRENGTH_NOTE, rows: strengthRows(runs) },
      {
        title: "Test NMSE with the profile quick: the median over seeds, and their range",
        rows: seededRows(runs, "quick"),
      },
      { title: FLOW_NOTE, rows: flowRows(runs) },
      { title: APEBENCH_NOTE, rows: apebenchRows(runs) },
      { title: "The paper's cells", rows: tallyRows(runs) },
    ].filter(({ rows }) => rows.length > 0).map(({ title, rows }) => table(rows, { title }));
    return {
      json: long ? longRollouts(runs) : inTableOrder(cells).map(runAsJson),
      text: [...tables, summaryText(runs)].join("\n\n"),
    };
  },
});
