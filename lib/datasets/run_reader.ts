// The runs of all a dataset's files under one numbering, read as they are stored.
import {
  countComponents,
  finishReading,
  type Magnitudes,
  readFields,
  readGiven,
  type Selection,
} from "../formats/fields.ts";
import { sizeOf } from "../formats/stored_array.ts";
import type { StoredRuns } from "../formats/stored_runs.ts";
import type { FrameRange } from "../grids/trajectory.ts";
import { pauser } from "../support/pause.ts";
import type { WorkOptions } from "../support/progress.ts";

/** Some frames of a run. */
export interface Request extends FrameRange {
  readonly run: number;
}

/** Some frames of a run as they are stored: with any repeated end point, and with room for imaginary parts. */
export interface StoredWindow extends Request {
  values: Float64Array;
}

/** The settings for reading many windows. */
interface Batching extends Pick<Selection, "keepsNaN"> {
  readonly magnitudes?: readonly Magnitudes[];
  readonly batchValues?: number;
}

export class RunReader {
  /** How many runs there are in all. */
  readonly count: number;
  /** The values in a stored frame. */
  readonly frameSize: number;
  /** The number of the first run of each of `stored`. */
  readonly #firsts: number[] = [];
  /** By run, its frames, where those after them are blank. */
  readonly #shortened = new Map<number, number>();

  constructor(readonly stored: readonly StoredRuns[]) {
    this.count = 0;
    for (const { count } of stored) {
      this.#firsts.push(this.count);
      this.count += count;
    }
    this.frameSize = countComponents(stored[0].parts) * sizeOf(stored[0].shape);
  }

  /** The runs that one is stored with, and its place among them. */
  locate(run: number): { runs: StoredRuns; index: number } {
    let [low, high] = [0, this.stored.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (this.#firsts[middle] <= run) low = middle;
      else high = middle - 1;
    }
    return { runs: this.stored[low], index: run - this.#firsts[low] };
  }

  countFrames(run: number): number {
    const { runs, index } = this.locate(run);
    return this.#shortened.get(run) ?? runs.countFrames(index);
  }

  /** From here on, a run has only its first `frames` frames. */
  shorten(run: number, frames: number): void {
    this.#shortened.set(run, frames);
  }

  read({ run, start, frames }: Request, buffer?: Float64Array, keepsNaN = false): Float64Array {
    const { runs, index } = this.locate(run);
    const selection = { first: index, count: 1, start, frames, buffer, keepsNaN };
    return finishReading(readFields(runs, selection, run - index))[0];
  }

  readGiven(run: number): Float64Array[] {
    const { runs, index } = this.locate(run);
    return readGiven(runs, index, run - index);
  }

  /**
   * Reads many windows, with progress under the name `task`. Those that lie side by side in a file are read
   * together, up to `batchValues` values, since some files have the runs along their fastest axis.
   */
  async *readMany(
    requests: readonly Request[],
    task: string,
    work: WorkOptions,
    { magnitudes, batchValues = Infinity, keepsNaN }: Batching,
  ): AsyncGenerator<StoredWindow> {
    const pause = pauser(work);
    for (let done = 0; done < requests.length;) {
      const { run, start, frames } = requests[done];
      const { runs, index } = this.locate(run);
      const most = Math.min(runs.count - index, batchValues / (frames * this.frameSize));
      const follows = (next: Request | undefined, by: number): boolean =>
        next?.run === run + by && next.start === start && next.frames === frames;
      let count = 1;
      while (count < most && follows(requests[done + count], count)) count++;

      const selection: Selection = { first: index, count, start, frames, keepsNaN };
      const reading = readFields(runs, selection, run - index, magnitudes);
      let step = reading.next();
      for (; !step.done; step = reading.next()) {
        await pause({ task, done: done + Math.floor(count * step.value), total: requests.length });
      }
      for (const values of step.value) yield { ...requests[done++], values };
    }
  }
}
