import { spread } from "../inspection/measures.ts";
import { isPeriodic, spacingOf } from "../grids/axis.ts";
import type { Trajectory } from "../grids/trajectory.ts";
import { pointCount } from "../numerics/grid_fft.ts";
import { mean, standardDeviation } from "../numerics/statistics.ts";
import { type Block, copyBlock, listExtents, type Range, sampleLines } from "./blocks.ts";
import {
  isJagged,
  isRandomWalk,
  type Lines,
  measureNoise,
  measureWaveNumber,
  varies,
  wrapsAround,
} from "./line_statistics.ts";
import { chooseFilterWidth } from "./local_filter.ts";
import { concatenate } from "../numerics/vectors.ts";

/** The part of one trajectory that is fitted, and what it is like. */
export interface Sample extends Block {
  /** Where in its trajectory it lies. */
  readonly ranges: readonly Range[];
  /** For each axis, whether windows may wrap round it. */
  readonly periodic: readonly boolean[];
  /** For each axis, the typical wave number in radians a point. */
  readonly waveNumbers: readonly number[];
  /** The trajectory's own spacing along each axis of space, before any thinning. */
  readonly spacings: readonly number[];
  /** For each axis, the points under a filtered derivative. */
  readonly filterWidths: readonly number[];
  /** For each field, the standard deviation of its white noise. */
  readonly noise: readonly number[];
  /** For each field, its standard deviation with the noise. */
  readonly spreads: readonly number[];
  /** For each field and axis, whether it changes along that axis by more than rounding. */
  readonly varies: readonly (readonly boolean[])[];
  /** Whether it jumps from frame to frame, so that no integral in time means anything. */
  readonly jumpy: boolean;
  /** For each axis, the detail at the scale of its spacing, as a share of the spread. Noise is part of it. */
  readonly roughness: readonly number[];
  /** Whether it moves in time as a random walk does: continuously, but with no slope. */
  readonly wanders: boolean;
  /** The trajectory's value of each parameter. Terms number them after the fields. */
  readonly parameters: readonly number[];
}

/** The values that are fitted, over all fields and trajectories, by the dimensions of space. */
const BUDGET = [0, 3e5, 12e5];
const MOST_TRAJECTORIES = 32;
/** The values that statistics along an axis are taken from. */
const SURVEYED = 16_384;
/** An axis is thinned no further than to this many radians a point. */
const COARSEST = 0.15;

/** As many trajectories as the budget holds, spread evenly over the list. */
export function chooseTrajectories(trajectories: readonly Trajectory[]): Trajectory[] {
  const [first] = trajectories;
  const fitting = Math.floor(BUDGET[listExtents(first).length - 1] / first.values.length);
  const count = Math.max(1, Math.min(MOST_TRAJECTORIES, fitting));
  return spread(trajectories.length, count).map((index) => trajectories[index]);
}

/** Ranges that hold at most `most` points: finely sampled axes are thinned, and then the longest are cut. */
function rangesWithin(extent: readonly number[], waveNumbers: readonly number[], most: number): Range[] {
  let strides = extent.map(() => 1);
  let counts = [...extent];
  while (pointCount(counts) > most) {
    const fine = counts.map((count, axis) => count >= 96 && 2 * strides[axis] * waveNumbers[axis] < COARSEST);
    const longest = Math.max(...counts);
    if (fine.includes(true)) {
      strides = strides.map((stride, axis) => fine[axis] ? 2 * stride : stride);
      counts = counts.map((count, axis) => fine[axis] ? Math.ceil(count / 2) : count);
    } else counts = counts.map((count) => Math.min(count, Math.floor(0.9 * longest)));
  }
  return counts.map((count, axis) => {
    const spare = extent[axis] - 1 - (count - 1) * strides[axis];
    return { start: axis === 0 ? 0 : Math.floor(spare / 2), stride: strides[axis], count };
  });
}

function thinned(lines: Lines, { start, stride, count }: Range): Lines {
  return lines.map((line) => new Float64Array(count).map((_, j) => line[start + j * stride]));
}

/** For each component at `places`, lines along each axis. */
function surveyLines(trajectory: Trajectory, places: readonly number[], values: number): Lines[][] {
  return places.map((place) =>
    listExtents(trajectory).map((points, axis) =>
      sampleLines(trajectory, place, axis, Math.ceil(values / points))
    )
  );
}

/** For each axis of space, whether a trajectory is periodic along it. */
export function periodicAxes(trajectory: Trajectory, places: readonly number[]): boolean[] {
  const lines = surveyLines(trajectory, places, SURVEYED);
  return trajectory.axes.map((axis, i) => isPeriodic(axis) && lines.every((own) => wrapsAround(own[1 + i])));
}

/** Measures the components at `places` of a trajectory, and copies as much of them as the budget allows. */
export function surveySample(trajectory: Trajectory, places: readonly number[], wraps: boolean[]): Sample {
  const extent = listExtents(trajectory);
  const lines = surveyLines(trajectory, places, SURVEYED);
  const details = lines.map((own) => own.map(measureNoise));
  const noise = details.map((own) => Math.min(...own));
  const spreads = lines.map((own) => standardDeviation(concatenate(own.flat())));
  const waveNumbers = extent.map((_, axis) =>
    mean(lines.map((own, i) => measureWaveNumber(own[axis], spreads[i] ** 2 - noise[i] ** 2, noise[i])))
  );
  const ranges = rangesWithin(extent, waveNumbers, 1.5 * BUDGET[extent.length - 1] / places.length);
  const filterWidth = (range: Range, axis: number): number =>
    Math.min(...lines.map((own, i) => chooseFilterWidth(thinned(own[axis], range), noise[i])));
  return {
    ...copyBlock(trajectory, places, ranges),
    ranges,
    periodic: ranges.map(({ stride, count }, axis) =>
      axis > 0 && wraps[axis - 1] && stride * count === extent[axis]
    ),
    waveNumbers: waveNumbers.map((waveNumber, axis) => waveNumber * ranges[axis].stride),
    spacings: trajectory.axes.map(spacingOf),
    filterWidths: ranges.map(filterWidth),
    noise,
    spreads,
    varies: lines.map((own) => own.map(varies)),
    jumpy: lines.some(([inTime], i) => isJagged(inTime, noise[i])),
    wanders: lines.some(([inTime], i) => isRandomWalk(inTime, noise[i])),
    parameters: [],
    roughness: extent.map((_, axis) => Math.max(...details.map((own, i) => own[axis] / spreads[i] || 0))),
  };
}
