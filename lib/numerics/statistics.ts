import { InputError } from "../support/errors.ts";
import { Random } from "./random.ts";

function requireNumbers(what: string, values: ArrayLike<number>): ArrayLike<number> {
  if (typeof values?.length === "number") return values;
  throw new InputError(`${what} takes a list of numbers.`);
}

/** The curve y = coefficient · x ^ exponent. */
export interface PowerLaw {
  /** y at x = 1. */
  readonly coefficient: number;
  /** The slope on log-log axes. */
  readonly exponent: number;
}

/**
 * The arithmetic mean.
 *
 * ```ts
 * import { mean } from "@lpsda/lpsda/paper";
 * mean([1, 2, 6]); // 3
 * ```
 */
export function mean(values: ArrayLike<number>): number {
  requireNumbers("mean", values);
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum / values.length;
}

/**
 * The middle value, or the mean of the two middle ones.
 *
 * ```ts
 * import { median } from "@lpsda/lpsda/paper";
 * median([1, 2, 6]); // 2
 * ```
 */
export function median(values: ArrayLike<number>): number {
  requireNumbers("median", values);
  const sorted = Float64Array.from(values).sort(), middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

/** The root mean square distance from the mean. */
export function standardDeviation(values: ArrayLike<number>): number {
  const centre = mean(values);
  return Math.sqrt(mean(Float64Array.from(values, (value) => (value - centre) ** 2)));
}

/** Two standard deviations of the mean, over 1,000 resamples with replacement. */
export function bootstrapTwoSigma(values: ArrayLike<number>, seed = 0): number {
  // Rounding would pass for a tiny spread.
  if (values.length === 1 && Number.isFinite(values[0])) return 0;
  const random = new Random(seed, "bootstrap");
  const means = new Float64Array(1000).map(() => {
    let sum = 0;
    for (let i = 0; i < values.length; i++) sum += values[random.integer(values.length)];
    return sum / values.length;
  });
  return 2 * standardDeviation(means);
}

/**
 * The least-squares line through the points on log-log axes.
 *
 * ```ts
 * import { fitPowerLaw } from "@lpsda/lpsda/paper";
 * fitPowerLaw([16, 64, 256], [0.4, 0.2, 0.1]).exponent; // -0.5
 * ```
 */
export function fitPowerLaw(xs: ArrayLike<number>, ys: ArrayLike<number>): PowerLaw {
  const [logXs, logYs] = [xs, ys].map((values) =>
    Array.from(requireNumbers("fitPowerLaw", values), Math.log)
  );
  if (xs.length !== ys.length || ![...logXs, ...logYs].every(Number.isFinite) || new Set(logXs).size < 2) {
    throw new InputError("A power law needs pairs of positive, finite numbers, at two or more different x.");
  }
  const x = mean(logXs), y = mean(logYs);
  const exponent = mean(logXs.map((logX, i) => (logX - x) * (logYs[i] - y))) / standardDeviation(logXs) ** 2;
  return { coefficient: Math.exp(y - exponent * x), exponent };
}

/**
 * How many times more samples the baseline needs to reach the error that the improved fit has at
 * `samples`. NaN when the baseline does not improve with data, for then no amount would do.
 *
 * ```ts
 * import { dataMultiplier } from "@lpsda/lpsda/paper";
 * dataMultiplier({ coefficient: 2, exponent: -0.5 }, { coefficient: 1, exponent: -0.5 }, 64); // 4
 * ```
 */
export function dataMultiplier(baselineFit: PowerLaw, improvedFit: PowerLaw, samples: number): number {
  if (!baselineFit || !improvedFit) throw new InputError("dataMultiplier takes two fits from fitPowerLaw.");
  if (!(baselineFit.exponent < 0)) return NaN;
  const error = improvedFit.coefficient * samples ** improvedFit.exponent;
  return (error / baselineFit.coefficient) ** (1 / baselineFit.exponent) / samples;
}
