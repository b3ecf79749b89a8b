// A record is found by what it measured, whichever recipe and version made it.
import { agreeOn } from "../runs/stored_run.ts";
import type { RunDescription } from "../runs/run.ts";
import { canonicalJson } from "../support/digest.ts";
import type { WorkOptions } from "../support/progress.ts";
import type { Entry } from "./plan.ts";
import { readRecords, type Store, type StoredRecord } from "./record_store.ts";

/** What a run measures: its cell (the data, the task, the model and the symmetries), its profile and its seed. */
function describeMeasurement(run: RunDescription): string {
  const { equation, data, samples, testSamples, history, bundle, firstTarget, horizon } = run;
  const { model, method, pushforward, full, symmetries, interpolation, profile, seed } = run;
  return canonicalJson({
    data: { equation, ...data, generator: undefined, samples, testSamples },
    frames: { history, bundle, firstTarget, horizon },
    training: { model, method, pushforward, symmetries: full ? "full" : symmetries, interpolation },
    profile,
    seed,
  });
}

/** Whether a record's recipe is as the user changed it. One made with changes counts only when they are asked for. */
function hasChanges({ record }: StoredRecord, { changes, run }: Entry): boolean {
  if (record.changes) return canonicalJson(record.changes) === canonicalJson(changes);
  return agreeOn(changes, record.run.recipe, run.recipe);
}

/** Whether a record has the recipe that a sweep would use. Only its file's name shows that of a provisional one. */
function hasPlannedRecipe({ file, record }: StoredRecord, entry: Entry): boolean {
  return file === entry.file || canonicalJson(record.run.recipe) === canonicalJson(entry.run.recipe);
}

/**
 * Of several records of one measurement, that with the planned recipe. Among equals the user's own folder comes
 * first, and in a folder the file that a sweep writes, and then the first by name.
 */
function chooseRecord(candidates: readonly StoredRecord[], entry: Entry): StoredRecord | undefined {
  const planned = candidates.filter((candidate) => hasPlannedRecipe(candidate, entry));
  const [first] = planned.length > 0 ? planned : candidates;
  return planned.find(({ source, file }) => source === first.source && file === entry.file) ?? first;
}

/** Whether a record bears the name of an entry's run, but is of another definition of its scenario. */
function isOfOtherScenario({ file, record: { run } }: StoredRecord, entry: Entry): boolean {
  const [found, wanted] = [run.data, entry.run.data].map((data) =>
    "scenario" in data && canonicalJson(data.scenario)
  );
  return file.startsWith(`${entry.name}_${entry.run.profile}_`) && found !== wanted;
}

/** The entries, each with its record if it has one. Notices count those of another recipe, or of another problem. */
export async function withRecords(
  entries: readonly Entry[],
  store: Store,
  work: WorkOptions,
): Promise<Entry[]> {
  const stored = await readRecords(store, entries.map(({ name }) => name), work);
  const byMeasurement = Map.groupBy(stored, ({ record }) => describeMeasurement(record.run));
  const chosen = entries.map((entry) => {
    const measured = byMeasurement.get(describeMeasurement(entry.run)) ?? [];
    return chooseRecord(measured.filter((candidate) => hasChanges(candidate, entry)), entry);
  });
  const others = chosen.filter((found, i) => found && !hasPlannedRecipe(found, entries[i])).length;
  if (others > 0) {
    work.onNotice?.(
      `An earlier recipe made ${others} of these records, so they may not compare with the others. ` +
        "To train them with today's, sweep into another folder with results (--results).",
    );
  }
  const unmatched = entries.filter((entry, i) =>
    !chosen[i] && stored.some((one) => isOfOtherScenario(one, entry))
  );
  if (unmatched.length > 0) {
    const scenarios = [...new Set(unmatched.map(({ trial }) => trial.scenario))].join(" and ");
    work.onNotice?.(
      `Some records of ${scenarios} do not count, since their equation or scheme was not APEBench's. ` +
        "A sweep trains those runs again.",
    );
  }
  return entries.map((entry, i) => ({ ...entry, record: chosen[i]?.record }));
}
