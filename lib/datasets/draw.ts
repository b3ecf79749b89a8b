import type { Equation } from "../equations/equation.ts";
import { Random } from "../numerics/random.ts";
import { differentiate, sampleSeries } from "../numerics/series.ts";
import { burgersFormOf } from "../solvers/cole_hopf.ts";
import { type Problem, requireProblem } from "../solvers/problem.ts";
import { InputError } from "../support/errors.ts";
import type { Protocol, SineSeries } from "./protocol_types.ts";

/** The parts of a data set. No two share a random stream. */
export type Split = "train" | "valid" | "test";

/** Gives u at the grid points `x` of a period `length`. Drawing from `random` keeps the data reproducible. */
export type InitialCondition = (x: Float64Array, length: number, random: Random) => ArrayLike<number>;

/** A problem whose initial values can be hashed and sent to a worker. */
export type DrawnProblem = Problem & { readonly initial: Float64Array };

function drawSeries(equation: Equation, settings: SineSeries, length: number, random: Random): Float64Array {
  const { terms, waveNumbers, amplitude, offset, limit, logHeatRange } = settings;
  const highest = waveNumbers.reduce((a, b) => Math.max(a, b));
  let series: Float64Array = new Float64Array(2 * highest + 2), scale = 1;
  for (let term = 0; term < terms; term++) {
    const size = random.uniform(-amplitude, amplitude),
      wave = waveNumbers[random.integer(waveNumbers.length)];
    const phase = random.uniform(0, 2 * Math.PI);
    series[2 * wave] += size * Math.sin(phase) / 2;
    series[2 * wave + 1] -= size * Math.cos(phase) / 2;
  }
  if (limit !== undefined || logHeatRange !== undefined) {
    // Extremes are read off a grid of their own, so that the draw does not depend on the protocol's points.
    const values = sampleSeries(
      series,
      new Float64Array(Math.max(256, 2 ** Math.ceil(Math.log2(32 * highest)))),
    );
    const low = values.reduce((a, b) => Math.min(a, b)), high = values.reduce((a, b) => Math.max(a, b));
    if (logHeatRange === undefined) scale = Math.min(1, limit! / Math.max(high, -low));
    else {
      const { viscosity, steepening } = burgersFormOf(equation.terms)!;
      series = differentiate(series, 1, length);
      scale = -2 * viscosity / steepening * logHeatRange / (high - low);
    }
  }
  return series.map((value, i) => i === 0 ? offset : scale * value);
}

/** The problem behind one trajectory. It depends on the seed, the split and the index, and on no other draw. */
export function drawProblem(
  equation: Equation,
  protocol: Protocol,
  key: { seed: number; split: Split; index: number },
  custom?: InitialCondition,
): DrawnProblem {
  const { points, solvedFrames: frames } = protocol, random = new Random(key.seed, key.split, key.index);
  const length = protocol.length * (1 + protocol.lengthJitter * random.uniform(-1, 1));
  const dt = protocol.duration * (1 + protocol.durationJitter * random.uniform(-1, 1)) / (frames - 1);
  const initial = custom
    ? custom(new Float64Array(points).map((_, j) => j * length / points), length, random)
    : sampleSeries(drawSeries(equation, protocol.initial, length, random), new Float64Array(points));
  if (initial?.length !== points) {
    throw new InputError(
      `initial must return an array with one value for each of the ${points} points in x.`,
    );
  }
  requireProblem({ initial, length, dt, frames: protocol.frames });
  return { initial: Float64Array.from(initial), length, dt, frames };
}
