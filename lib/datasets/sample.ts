// The part of a dataset from which its statistics are taken.
import { frameSize, type Trajectory } from "../grids/trajectory.ts";
import type { Dataset, Part } from "./dataset.ts";

/** The values that a sample may hold: 128 MiB as float64. */
const SAMPLE_VALUES = 2 ** 24;
/** Trajectories differ more from each other than frames do, so a sample cuts frames before it has fewer than this. */
const LEAST_TRAJECTORIES = 8;
/** Enough frames in a row to measure rates of change and the error of interpolating in time. */
const LEAST_FRAMES = 12;

/** What statistics are measured on. */
export interface Sample {
  readonly trajectories: readonly Trajectory[];
  /** Where in the dataset each of them comes from. */
  readonly parts: readonly Part[];
  /** Whether it is all of the dataset. */
  readonly whole: boolean;
}

/**
 * Evenly spread trajectories, as many as the budget allows. Where they must be cut, each gives a stretch of frames
 * from another time, so that early and late frames both count.
 */
export function chooseParts(
  total: number,
  countFrames: (index: number) => number,
  frameValues: number,
): Part[] {
  const budget = Math.max(1, Math.floor(SAMPLE_VALUES / frameValues));
  const wanted = Math.max(LEAST_TRAJECTORIES, Math.floor(budget / countFrames(0)));
  const count = Math.max(
    1,
    Math.min(total, wanted, Math.floor(budget / Math.min(LEAST_FRAMES, countFrames(0)))),
  );
  return Array.from({ length: count }, (_, place) => {
    const index = Math.floor((place + 0.5) * total / count);
    const available = countFrames(index);
    const frames = Math.min(available, Math.max(LEAST_FRAMES, Math.floor(budget / count)));
    return { index, start: Math.round((available - frames) * place / Math.max(1, count - 1)), frames };
  });
}

/** All of a dataset that is in memory, and a part of bounded size of any other. */
export function takeSample(dataset: Dataset): Sample {
  const { trajectories } = dataset;
  const parts = trajectories?.map(({ frames }, index) => ({ index, start: 0, frames })) ??
    chooseParts(dataset.count, (index) => dataset.header(index).frames, frameSize(dataset.header(0)));
  return {
    trajectories: trajectories ?? parts.map((part) => dataset.read(part.index, part)),
    parts,
    whole: parts.length === dataset.count &&
      parts.every(({ index, frames }) => frames === dataset.header(index).frames),
  };
}

/** Such as "8 of 800 trajectories, 100 frames of each". */
export function describeSample({ parts }: Sample, dataset: Dataset): string {
  const frames = Math.max(...parts.map((part) => part.frames));
  return `${parts.length} of ${dataset.count} trajectories, up to ${frames} frames of each`;
}

/** The notice for work that rests on a sample. */
export function describeSampling(sample: Sample, dataset: Dataset): string {
  return `The data is read on demand, and its statistics come from a sample: ${
    describeSample(sample, dataset)
  }.`;
}
