// The warnings that data gets before it is augmented or trained on.
import type { Dataset } from "../datasets/dataset.ts";
import { type Sample, takeSample } from "../datasets/sample.ts";
import type { Equation } from "../equations/equation.ts";
import type { WorkOptions } from "../support/progress.ts";
import { inspectDataset } from "../inspection/inspect.ts";
import { describeJumps, nameTrajectories } from "../inspection/jumps.ts";
import { describeResidual, MAX_RESIDUAL, MAX_WORST_RESIDUAL } from "../inspection/residual.ts";
import { requireUnfolding, wallsHint } from "../inspection/unfolding.ts";
import { diagnose } from "./diagnosis.ts";

/** A warning, if the data does not obey the equation, since the equation's symmetries then do not hold for it. */
export function disobedienceWarning(
  dataset: Dataset,
  equation: Equation,
  sample: Sample = takeSample(dataset),
  work: WorkOptions = {},
): string | undefined {
  const found = inspectDataset(dataset, equation, sample, work);
  const { obeys, residual = 0, worstResidual = 0, disobeying = [], jumps = [] } = found;
  if (obeys !== false) {
    if (found.suggestedWalls) return `Warning: the data is not periodic. ${wallsHint(found.suggestedWalls)}`;
    if (found.doubtful) {
      return `Most of the data obeys ${equation.text}, but ${
        nameTrajectories(found.doubtful, dataset.count)
      } ` +
        `may not (${describeResidual(worstResidual, MAX_RESIDUAL)}).`;
    }
    // A few frames, as for the start of a prediction, are nothing to warn of.
    const isLong = dataset.header(0).frames > 2;
    return isLong
      ? found.unjudged && `Whether the data obeys ${equation.text} was not checked, as ${found.unjudged}.`
      : undefined;
  }
  const warning = (subject: string, evidence: string, advice: string): string =>
    `Warning: ${subject} does not obey ${equation.text} (${evidence}), ` +
    `so that equation's symmetries may not hold for it. ${advice}`;
  const explain = (): string => {
    const { kind, text } = diagnose(sample, equation, found).cause!;
    const advice = kind === "unknown" ? " Check the equation and its parameters." : "";
    return `Cause: ${text}.${advice}`;
  };
  if (residual > MAX_RESIDUAL) {
    return warning("the data", describeResidual(residual, MAX_RESIDUAL, found.method), explain());
  }
  if (disobeying.length === 0) {
    const evidence = `it jumps ${describeJumps(jumps, dataset.count)}`;
    return warning("some of the data", evidence, "Keep only the frames on one side of a jump.");
  }
  const limit = worstResidual > MAX_WORST_RESIDUAL ? MAX_WORST_RESIDUAL : MAX_RESIDUAL;
  const which = nameTrajectories(disobeying, dataset.count);
  return warning(
    "some of the data",
    `${which}: ${describeResidual(worstResidual, limit, found.method)}`,
    explain(),
  );
}

/** What `augment` and `train` ask of a user's data: it refuses data that does not unfold, and returns any warning. */
export function vetData(
  dataset: Dataset,
  equation: Equation | undefined,
  sample: Sample,
  work: WorkOptions,
): string | undefined {
  requireUnfolding(sample.trajectories, equation, { solution: true });
  return equation && disobedienceWarning(dataset, equation, sample, work);
}
