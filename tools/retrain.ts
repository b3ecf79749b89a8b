// Trains twelve cheap records again, and fails if a score has moved by more than the luck of training explains:
//   deno run -A tools/retrain.ts [PATTERN]
// It takes about six minutes of one core, and writes no record. PATTERN picks some of them by name.
import { formatNumber } from "../lib/display/format.ts";
import { type Entry, planExperiment } from "../lib/experiments/plan.ts";
import { withRecords } from "../lib/experiments/record_lookup.ts";
import { openStore } from "../lib/experiments/record_store.ts";
import { nameTrial } from "../lib/experiments/trial.ts";
import { train } from "../lib/runs/train.ts";

/** Each record, and if its own cell has only one seed, the nearest that has three. Long rollouts are too dear. */
const RECORDS: [name: string, nearest?: string][] = [
  ["kdv_fno_ar_none_16"],
  ["kdv_fno_ar_full_16"],
  ["kdv_fno_ar_g1g2g3g4_64"],
  ["kdv_fno_no_g1g2g3g4_linear_16", "kdv_fno_ar_g1g2g3g4_16"],
  ["kdv_20s_resnet_ar_g1g2g3g4_64", "kdv_fno_ar_g1g2g3g4_64"],
  ["ks_fno_ar_full_16"],
  ["ks_fno_no_g1g2_16", "ks_fno_ar_g1g2g3_16"],
  ["burgers_fno_ar_g1galpha_16"],
  ["burgers_fno_ar_full_16_seed0"],
  ["navier-stokes_fno_ar_full_8_seed0"],
  ["nls_fno_ar_full_16_seed0", "navier-stokes_fno_ar_full_8_seed0"],
  ["ks-1d_apebench_fno_ar_full_45", "ks_fno_ar_full_64"],
];

const entries = await withRecords(planExperiment("all"), openStore(), { onNotice: console.error });

function findEntry(name: string): Required<Entry> {
  const entry = entries.find((entry) => entry.name === name);
  if (!entry?.record) throw new Error(`There is no record of ${name}.`);
  return { ...entry, record: entry.record };
}

/** The recorded errors of all the seeds of a run's cell. */
function listSeedErrors({ trial, run }: Entry): number[] {
  const cell = nameTrial({ ...trial, seed: undefined });
  const errors = entries
    .filter((other) =>
      nameTrial({ ...other.trial, seed: undefined }) === cell && other.run.profile === run.profile
    )
    .flatMap(({ record }) => record?.score.nmse ?? []);
  if (errors.length < 2) throw new Error(`${cell} has no spread over seeds.`);
  return errors;
}

const chosen = RECORDS.filter(([name]) => new RegExp(Deno.args[0] ?? "").test(name))
  .map(([name, nearest = name]) => ({
    ...findEntry(name),
    nearest,
    errors: listSeedErrors(findEntry(nearest)),
  }));
if (chosen.length === 0) {
  throw new Error(`None of these matches: ${RECORDS.map(([name]) => name).join(", ")}.`);
}

for (const { name, options, record, nearest, errors } of chosen) {
  const { score } = await train({ ...options, threads: record.threads, force: true });
  const [least, most] = [Math.min(...errors), Math.max(...errors)];
  // Errors of different cells differ in size, so the spread is a factor: the worst seed's error over the best's.
  const ratio = score.nmse / record.score.nmse;
  const isWithin = Math.max(ratio, 1 / ratio) <= most / least;
  if (!isWithin) Deno.exitCode = 1;
  console.log(
    `${name}: ${formatNumber(score.nmse)}, recorded ${formatNumber(record.score.nmse)}, a ratio of ${
      ratio.toFixed(2)
    }. ` +
      `${isWithin ? "Within" : "OUTSIDE"} the factor ${(most / least).toFixed(2)} between the seeds` +
      `${nearest === name ? "" : ` of ${nearest}`} (${formatNumber(least)} to ${formatNumber(most)}).`,
  );
}
