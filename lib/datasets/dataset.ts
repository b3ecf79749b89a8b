// Trajectories that are read a window at a time, so that they need not fit in memory.
import {
  type FrameRange,
  type Header,
  type Trajectory,
  windowHeader,
  windowOf,
} from "../grids/trajectory.ts";

/** Trajectories with the same fields and numbers of points. Their frames, lengths and time steps may differ. */
export interface Dataset {
  /** How many trajectories it has. */
  readonly count: number;
  /** The grid and times of one trajectory. It reads no values. */
  header(index: number): Header;
  /** Some frames of one trajectory, or else all of them. Their values may be put in `buffer`, if that is large enough. */
  read(index: number, range?: FrameRange, buffer?: Float64Array): Trajectory;
  /** All the trajectories, if they are in memory anyway. */
  readonly trajectories?: readonly Trajectory[];
  /** Closes its files. */
  close(): void;
}

/** Some of the frames of one of a dataset's trajectories. */
export interface Part extends FrameRange {
  /** Which trajectory. */
  readonly index: number;
}

/** A dataset of trajectories that are in memory. */
export function inMemory(trajectories: readonly Trajectory[]): Dataset {
  return {
    count: trajectories.length,
    header: (index) => trajectories[index],
    read: (index, range) =>
      range ? windowOf(trajectories[index], range.start, range.frames) : trajectories[index],
    trajectories,
    close: () => {},
  };
}

/** The header of each trajectory. */
export function listHeaders(dataset: Dataset): Header[] {
  return Array.from({ length: dataset.count }, (_, index) => dataset.header(index));
}

/** Each trajectory from its first frame to its last. */
export function listParts(dataset: Dataset): Part[] {
  return listHeaders(dataset).map(({ frames }, index) => ({ index, start: 0, frames }));
}

/** The dataset whose trajectories are some parts of another's. The other stays in charge of its files. */
export function selectParts(dataset: Dataset, parts: readonly Part[]): Dataset {
  if (dataset.trajectories) return inMemory(parts.map((part) => dataset.read(part.index, part)));
  const header = (index: number): Header => windowHeader(dataset.header(parts[index].index), parts[index]);
  return {
    count: parts.length,
    header,
    read(index, range = { start: 0, frames: parts[index].frames }, buffer) {
      const { frames } = windowHeader(header(index), range);
      return dataset.read(parts[index].index, { start: parts[index].start + range.start, frames }, buffer);
    },
    close: () => {},
  };
}

/** A change that treats each frame by itself, and so can be made to any window. */
export interface FrameChange {
  header(header: Header): Header;
  window(window: Trajectory): Trajectory;
}

/** A dataset whose windows are changed as they are read. */
export function changeWindows(dataset: Dataset, change: FrameChange): Dataset {
  if (dataset.trajectories) return inMemory(dataset.trajectories.map((one) => change.window(one)));
  return {
    count: dataset.count,
    header: (index) => change.header(dataset.header(index)),
    read: (index, range, buffer) => change.window(dataset.read(index, range, buffer)),
    close: () => dataset.close(),
  };
}
