// What in the data itself can keep an equation from being found, and how to say so.
import { mean, median } from "../numerics/statistics.ts";
import type { Data } from "./data.ts";
import type { Law } from "./laws.ts";
import type { Sample } from "./survey.ts";

/** In radians a frame or a point, the typical wave number past which the fastest waves are lost between samples. */
const COARSE_WAVE_NUMBER = 0.7;
/** Detail at the scale of the spacing, as a share of the spread, past which quadrature fails. */
const ROUGH_DETAIL = 0.003;
/** The same, along every axis, past which there is little but noise. */
const WHITE_DETAIL = 0.85;
/** Under more noise than this, even the search for terms fails. */
const HEAVY_NOISE = 0.4;
/** The share that is reported where there is nothing but noise. */
const ALL_NOISE = 10;
/** Lighter noise is blamed only if the residual is under so many times it, and all but this share of that is noise. */
const BLAMED = { residualOverNoise: 30, misfitShare: 0.25 };

export const JUMPY_CAUSE =
  "The frames are too far apart or out of order: the data jumps from one to the next. Save them more often.";

const RANDOM_FORCING_CAUSE =
  "The data is rough in time, as a random walk is. Random forcing would do that, and no equation " +
  "without a random term holds then. So would noise that is smooth in space, or waves too fast for the frames.";

export const SWAPPED_CAUSE =
  "Nothing fits as the data was read, but something does with time and space swapped. Check the axes (--axes).";

export function percent(share: number): string {
  return `${Number((100 * share).toPrecision(2))}%`;
}

/** The noise as a share of the spread without it, for the noisiest field. */
export function measureNoiseShare({ weak }: Data): number {
  const divideBySignal = (noise: number, spread: number): number =>
    noise && noise / Math.sqrt(Math.max(spread ** 2 - noise ** 2, (noise / ALL_NOISE) ** 2));
  return median(
    weak.samples.map(({ noise, spreads }) =>
      Math.max(...noise.map((own, i) => divideBySignal(own, spreads[i])))
    ),
  );
}

/** The axis along which the data is sampled too coarsely, if there is one: 0 for time. */
export function findCoarseAxis({ weak, setting }: Data): number | undefined {
  const typical = (measure: (sample: Sample) => number): number => median(weak.samples.map(measure));
  const roughness = [0, ...setting.axes].map((axis) => typical((sample) => sample.roughness[axis]));
  const roughest = roughness.indexOf(Math.max(...roughness));
  const coarse = roughness[roughest] > Math.max(ROUGH_DETAIL, 1.5 * Math.min(...roughness)) ||
    typical(({ waveNumbers }) => waveNumbers[roughest]) > COARSE_WAVE_NUMBER;
  return coarse ? roughest : undefined;
}

/** Whether most trajectories move as if they were forced at random. */
export function looksRandomlyForced({ weak: { samples } }: Data): boolean {
  return samples.filter((sample) => sample.wanders && sample.roughness[0] > ROUGH_DETAIL / 10).length >
    samples.length / 2;
}

/** What would keep any equation from being found in the data, if there is such a thing. */
export function findFlaw(data: Data): string | undefined {
  if (median(data.weak.samples.map(({ roughness }) => mean(roughness))) > WHITE_DETAIL) {
    return "The data looks like noise: neighbouring values are all but unrelated along every axis.";
  }
  if (looksRandomlyForced(data)) return RANDOM_FORCING_CAUSE;
  const axis = findCoarseAxis(data);
  if (axis === undefined) return undefined;
  return axis === 0
    ? "The frames may be too far apart, or out of order. Save them more often."
    : "The grid may be too coarse for the data, as at a shock. Save more points, or leave the sharp part out.";
}

/** Says so if noise is the likely reason why no terms were found. */
export function blameNoise(data: Data, law: Law): string | undefined {
  const noise = measureNoiseShare(data);
  const { residual, misfit } = law.closest();
  if (
    noise <= HEAVY_NOISE &&
    (residual >= BLAMED.residualOverNoise * noise || misfit >= BLAMED.misfitShare * residual)
  ) return undefined;
  return `The noise, about ${percent(noise)} of the data's spread, hides the equation. More data would help.`;
}

export const UNKNOWN_CAUSE =
  "The cause is not known. It may be a term outside the library, such as sin(u), a " +
  "varying coefficient or a pressure, or a field that the data lacks, random forcing, or noise that is not white.";
