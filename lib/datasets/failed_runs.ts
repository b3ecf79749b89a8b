// A failed solve leaves a run of zeros, which is left out.
import type { Notify } from "../formats/format_options.ts";
import { InputError } from "../support/errors.ts";
import type { WorkOptions } from "../support/progress.ts";
import type { RunReader, StoredWindow } from "./run_reader.ts";

const BATCH_VALUES = 2 ** 22;

export function isAllZero({ values }: StoredWindow): boolean {
  for (let i = 0; i < values.length; i++) if (values[i] !== 0) return false;
  return true;
}

/**
 * The runs that are zero in their last, first and middle frame, which stand for all frames where reading those
 * would take too long. One frame clears a sound run.
 */
export async function findFailedRuns(
  reader: RunReader,
  runs: readonly number[],
  work: WorkOptions,
): Promise<number[]> {
  let suspects = [...runs];
  for (const share of [1, 0, 0.5]) {
    const requests = suspects.map((run) => ({
      run,
      start: Math.floor(share * (reader.countFrames(run) - 1)),
      frames: 1,
    }));
    suspects = [];
    for await (
      const frame of reader.readMany(requests, "looking for failed runs", work, { batchValues: BATCH_VALUES })
    ) {
      if (isAllZero(frame)) suspects.push(frame.run);
    }
  }
  return suspects;
}

/** Says which of `total` runs are left out, and refuses data that has no others. */
export function reportFailedRuns(failed: readonly number[], total: number, notify: Notify): void {
  if (failed.length === total) {
    throw new InputError("All its values are zero, as a failed solve leaves them.");
  }
  if (!failed.length) return;
  const indices = failed.slice(0, 10).join(", ") + (failed.length > 10 ? ", …" : "");
  notify(
    `Left out ${failed.length} of ${total} trajectories that are all zero, as failed solves are: ${indices} (counting from 0).`,
  );
}
