// A failed solve leaves a run of zeros, which is left out.
import type { Notify } from "../formats/format_options.ts";
import { InputError } from "../support/errors.ts";
import type { StoredWindow } from "./run_reader.ts";

export function isAllZero({ values }: StoredWindow): boolean {
  for (let i = 0; i < values.length; i++) if (values[i] !== 0) return false;
  return true;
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
