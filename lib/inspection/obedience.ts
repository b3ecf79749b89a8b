import type { Dataset } from "../datasets/dataset.ts";
import type { Sample } from "../datasets/sample.ts";
import type { Equation } from "../equations/equation.ts";
import { frameSize, type Trajectory } from "../grids/trajectory.ts";
import { median } from "../numerics/statistics.ts";
import type { WorkOptions } from "../support/progress.ts";
import { isSolvedAgain, MAX_RESIDUAL, MAX_WORST_RESIDUAL, measureResidual } from "./residual.ts";
import { EXAMINED, spread } from "./measures.ts";
import { measureWorstTail } from "./resolution.ts";
import { formsShocks } from "./shocks.ts";
import { CAPTURING_ERROR, findTestableLaws } from "./weak_residual.ts";

/** How well trajectories obey an equation. */
export interface Obedience {
  residual: number;
  worstResidual: number;
  checked: number;
  disobeying: number[];
  doubtful?: number[];
  method: "solving" | "weak form";
}

/** After the first few trajectories, the others are checked for this long. */
const TIME_LIMIT_MS = 5000;
/** A trajectory is unlike the rest if its residual is this many times theirs, and its own spectral tail. */
const OUTLYING = 30;
/** A trajectory that does not fail is still reported as doubtful, if its residual is this many times the limit. */
const FAR_OVER = 4;

/** The typical residual comes from trajectories whose frames hold about this many values together, and from at least 3. */
const TYPICAL_VALUES = 2 ** 14;
/** Frames of more values than this are slow to solve, and so get 3 stretches in place of 5. */
const LARGE_FRAME = 2 ** 11;

/** Why a trajectory has no residual. */
function whyUnjudged(equation: Equation, trajectory: Trajectory): string {
  if (isSolvedAgain(equation, trajectory)) return "there are too few frames";
  if (findTestableLaws(equation, trajectory)) return "the frames are too few, too far apart or too noisy";
  const lacking = equation.system.auxiliaries.filter((name) => !trajectory.components.includes(name));
  return `the data lacks ${lacking.join(" and ")}, which cannot be solved for on this domain`;
}

/**
 * Tests stretches of a few of the sample's trajectories. If those obey, it tests one stretch of as many more of the
 * dataset's as time allows. Both must be unfolded.
 */
export function judgeObedience(
  equation: Equation,
  dataset: Pick<Dataset, "count" | "header" | "read">,
  { trajectories, parts }: Sample,
  noisy: boolean,
  { onProgress, signal }: WorkOptions,
): Obedience | { unjudged: string } {
  const size = frameSize(trajectories[0]);
  const stretches = size > LARGE_FRAME ? 3 : 5;
  const few = spread(trajectories.length, Math.max(3, Math.min(EXAMINED, Math.floor(TYPICAL_VALUES / size))));
  const residuals = new Map<number, number>();
  const sampled = new Map(parts.map(({ index }, place) => [index, trajectories[place]]));
  /** Of a trajectory outside the sample, as long a stretch as those in it, from its middle. */
  function read(index: number): Trajectory {
    const available = dataset.header(index).frames;
    const frames = Math.min(available, parts[0].frames);
    const start = Math.floor((available - frames) / 2);
    return sampled.get(index) ?? dataset.read(index, { start, frames });
  }
  /** The first few and the time for the rest each count as half of the work. */
  function report(share: number): void {
    signal?.throwIfAborted();
    onProgress?.({ task: "checking the equation", done: Math.floor(100 * share), total: 100 });
  }

  for (const [done, place] of few.entries()) {
    report(done / few.length / 2);
    const residual = measureResidual(equation, trajectories[place], stretches, noisy);
    if (!Number.isNaN(residual)) residuals.set(parts[place].index, residual);
    // Each solve that diverges is slow, and two such trajectories say enough.
    if ([...residuals.values()].filter((residual) => residual === Infinity).length > 1) break;
  }
  const typical = median([...residuals.values()]);
  // Where some obey and some do not, it matters which.
  const someObey = Math.min(...residuals.values()) <= MAX_RESIDUAL;
  const started = performance.now();
  for (let index = 0; someObey && index < dataset.count; index++) {
    const timeUsed = (performance.now() - started) / TIME_LIMIT_MS;
    if (timeUsed >= 1) break;
    report((1 + Math.max(timeUsed, index / dataset.count)) / 2);
    if (residuals.has(index)) continue;
    const trajectory = read(index);
    const glance = measureResidual(equation, trajectory, 1, noisy);
    if (Number.isNaN(glance)) continue;
    residuals.set(
      index,
      glance > MAX_RESIDUAL ? measureResidual(equation, trajectory, stretches, noisy) : glance,
    );
  }
  report(1);
  if (residuals.size === 0) return { unjudged: whyUnjudged(equation, trajectories[0]) };

  function disobeys([index, residual]: [number, number]): boolean {
    if (residual <= MAX_RESIDUAL) return false;
    if (residual > MAX_WORST_RESIDUAL || typical > MAX_RESIDUAL) return true;
    // Its shocks may be too weak to be seen, though the scheme that captures them shows.
    if (residual <= CAPTURING_ERROR && formsShocks(equation)) return false;
    return residual > OUTLYING * Math.max(typical, measureWorstTail(read(index)));
  }
  const isFarOver = ([, residual]: [number, number]): boolean => residual > FAR_OVER * MAX_RESIDUAL;
  const listIndices = (test: (entry: [number, number]) => boolean): number[] =>
    [...residuals].filter(test).map(([index]) => index).sort((a, b) => a - b);
  const disobeying = listIndices(disobeys);
  const doubtful = listIndices(isFarOver).filter((index) => !disobeying.includes(index));
  return {
    residual: typical,
    worstResidual: [...residuals.values()].reduce((a, b) => Math.max(a, b)),
    checked: residuals.size,
    method: few.every((place) => isSolvedAgain(equation, trajectories[place])) ? "solving" : "weak form",
    disobeying,
    ...doubtful.length > 0 && { doubtful },
  };
}
