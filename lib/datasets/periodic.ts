// Data between walls is unfolded once, here. Augmentation and training then see only periodic data.
import type { Layout } from "../grids/trajectory.ts";
import { unfold, unfoldedGrid } from "../grids/unfold.ts";
import { changeWindows, type Dataset } from "./dataset.ts";
import { type Sample, takeSample } from "./sample.ts";

/** A dataset that is ready to be drawn from. */
export interface PeriodicData {
  /** The layout as it was given, to which results are folded back. */
  readonly layout: Layout;
  /** The unfolded trajectories. */
  readonly dataset: Dataset;
  /** The part of them on which statistics are measured. */
  readonly sample: Sample;
}

/** Unfolds a dataset and its sample. */
export function makePeriodic(given: Dataset, sample: Sample = takeSample(given)): PeriodicData {
  const dataset = changeWindows(given, {
    header: (header) => ({ ...header, axes: unfoldedGrid(header.axes) }),
    window: unfold,
  });
  const trajectories = dataset.trajectories ?? sample.trajectories.map(unfold);
  return { layout: given.header(0), dataset, sample: { ...sample, trajectories } };
}
