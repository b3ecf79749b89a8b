import { PUBLISHED_ROLLOUTS } from "./published.ts";
import { type ExperimentRun, isRecorded, type RecordedRun, requireRuns } from "./results.ts";

/** A cumulative error with its error bar. Both are Infinity once a rollout has blown up. */
export interface CumulativeError {
  /** The NMSE of every frame so far, summed, over the time so far. */
  cumulativeError: number;
  /** Two bootstrap standard deviations of it. */
  twoSigma: number;
}

/** A long rollout's error at one of the ten times of the paper's tables. */
export interface RolloutCell extends CumulativeError {
  /** "kdv" or "ks". */
  equation: string;
  /** Such as "TB+PF". */
  training: string;
  /** The time since the rollout began. */
  seconds: number;
  /** The mean NMSE of the frames so far: the cumulative error times the nominal time step. */
  meanNmse: number;
  /** The paper's number, where it has one. */
  published?: CumulativeError;
}

const TABLE_TIMES = 10;

/** The recorded curve as the paper's tables have it, against nominal time. */
export function cumulativeCurve(
  { seconds, record: { run, score } }: RecordedRun,
): Omit<RolloutCell, "equation" | "training">[] {
  const dt = seconds / run.horizon, { mean, twoSigma } = score.cumulative;
  return score.frames.map((frame, i) => ({
    seconds: frame * dt,
    cumulativeError: mean[i] / dt,
    twoSigma: twoSigma[i] / dt,
    meanNmse: mean[i],
  }));
}

export function publishedCurve(
  { equation, training }: ExperimentRun,
): (CumulativeError & { seconds: number })[] {
  return PUBLISHED_ROLLOUTS.filter((cell) => cell.equation === equation && cell.training === training)
    .map(({ seconds, cumulativeError, twoSigma }) => ({
      seconds,
      cumulativeError: cumulativeError ?? Infinity,
      twoSigma: twoSigma ?? Infinity,
    }));
}

/**
 * The recorded long rollouts beside the paper's. It does not define its cumulative error exactly. Here it is the
 * sum of NMSE over the frames so far, divided by the time so far: the mean NMSE times 2 on KdV and times 4 on KS.
 *
 * ```ts
 * import { experimentResults, longRollouts } from "@lpsda/lpsda/paper";
 * longRollouts(await experimentResults("long-rollouts")).filter(({ seconds }) => seconds === 100);
 * ```
 */
export function longRollouts(runs: readonly ExperimentRun[]): RolloutCell[] {
  requireRuns(runs);
  return runs.filter(isRecorded).flatMap((run) => {
    const { equation, training } = run, theirs = publishedCurve(run);
    if (!training) return [];
    return cumulativeCurve(run).filter(({ seconds }) => seconds % (run.seconds / TABLE_TIMES) === 0).map(
      (point) => {
        const match = theirs.find(({ seconds }) => seconds === point.seconds);
        const published = match && { cumulativeError: match.cumulativeError, twoSigma: match.twoSigma };
        return { equation, training, ...point, published };
      },
    );
  });
}

/** Of the paper's finite long-rollout values that have a record: how many there are, and how many are met. */
export function rolloutTally(runs: readonly ExperimentRun[]): { values: number; met: number } {
  const finite = longRollouts(runs).filter(({ published }) => Number.isFinite(published?.cumulativeError));
  const met = finite.filter(({ cumulativeError, published }) =>
    cumulativeError <= published!.cumulativeError
  );
  return { values: finite.length, met: met.length };
}
