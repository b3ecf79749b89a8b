import type { Dataset } from "../datasets/dataset.ts";
import type { FileDataset } from "../datasets/open.ts";
import { takeSample } from "../datasets/sample.ts";
import { watchSync } from "../display/watch.ts";
import { equationFor } from "../equations/equation_for.ts";
import { vetData } from "../discovery/vetting.ts";
import { exportPlan } from "../plans/export_plan.ts";
import type { AugmentationPlan } from "../plans/plan_file.ts";
import { requireKnownKeys } from "../support/checks.ts";
import type { WorkOptions } from "../support/progress.ts";
import { type Equation, fromPublicEquation } from "./equation.ts";
import { type AnyTrajectory, toDataset } from "./trajectory.ts";

/** What `planAugmentation` takes. */
export interface PlanSettings extends WorkOptions {
  /** The equation that the data obeys. Without it, the plan has the shifts, mirrors and turns that the data shows. */
  equation?: Equation | string;
  /** Which symmetries to consider: "full" (the default), "paper", "none", or names such as "g2,g3". */
  symmetries?: string;
  /** Factors on the ranges that follow from the data, by name, such as `{ g3: 0.5 }`. */
  strengths?: Readonly<Record<string, number>>;
  /** Whether moves may change dx and dt, for a model that reads them. The default is false. */
  freeGrid?: boolean;
}

const OPTIONS = ["equation", "symmetries", "strengths", "freeGrid", "onProgress", "onNotice", "signal"];

/**
 * The moves that some data bears, with their ranges, and the reason for each symmetry that it does not. Save it with
 * `writePlan`, and the Python package applies it inside a PyTorch or JAX loop.
 *
 * ```ts
 * import { generate, planAugmentation } from "@lpsda/lpsda";
 * const data = await generate({ equation: "ks", samples: 2, protocol: { frames: 20 }, cache: false });
 * planAugmentation(data, { equation: "ks" }).kept.map(({ name }) => name); // g1, g2, g3, flip-xu, resample
 * ```
 */
export function planAugmentation(
  data: Dataset | readonly AnyTrajectory[],
  options: PlanSettings = {},
): AugmentationPlan {
  requireKnownKeys("planAugmentation", options, OPTIONS);
  const dataset = toDataset("data", data);
  return watchSync("planAugmentation", options, (watched) => planDataset(dataset, watched));
}

function planDataset(dataset: Dataset, options: PlanSettings): AugmentationPlan {
  const equation = options.equation === undefined
    ? undefined
    : equationFor(fromPublicEquation(options.equation), dataset.header(0));
  const sample = takeSample(dataset);
  const warning = vetData(dataset, equation, sample, options);
  if (warning) options.onNotice?.(warning);
  return exportPlan(dataset, {
    ...options,
    equation,
    channels: (dataset as Partial<FileDataset>).source?.channels,
  }, sample);
}
