// Opening, running, scoring and exporting a trained model.
import type { Dataset } from "../datasets/dataset.ts";
import { watch } from "../display/watch.ts";
import { InputError } from "../support/errors.ts";
import type { WorkOptions } from "../support/progress.ts";
import * as checkpoint from "../training/checkpoint.ts";
import { compareScores, evaluateOnSameFrames, type ModelComparison } from "../training/comparison.ts";
import * as equivariance from "../training/equivariance.ts";
import type { Evaluation } from "../training/evaluation.ts";
import * as onnx from "../training/export.ts";
import { findOverlap, warnOfOverlap } from "../training/fingerprints.ts";
import * as inference from "../training/inference.ts";
import * as metrics from "../training/metrics.ts";
import { fromPublicModel, toPublicModel, type TrainedModel } from "./network.ts";
import { fromPublicMap, SCALAR_LINE } from "./point_map.ts";
import type { PointMap } from "./symmetry_types.ts";
import {
  type AnyTrajectory,
  fromFlat,
  fromFlatList,
  showingAsList,
  toDataset,
  toFlat,
  toFlatList,
  type Trajectory,
  withOwnMembers,
} from "./trajectory.ts";
import { showingAsScore } from "./views.ts";

/**
 * Opens the model that `train` saved: give its `out` folder, or the checkpoint file itself.
 *
 * ```ts ignore
 * const model = await loadModel("out/kdv");
 * ```
 */
export function loadModel(
  path: string,
  options: Pick<WorkOptions, "onNotice"> = {},
): Promise<TrainedModel> {
  return watch("loadModel", options, async (watched) => {
    if (typeof path !== "string") throw new InputError("loadModel takes the folder that train had as `out`.");
    return toPublicModel(await checkpoint.loadModel(path, watched));
  });
}

/**
 * Reads a model's history from each trajectory, and returns only the frames that it predicts after them.
 * A model that was trained between walls puts the trajectories between the same. They may differ in length.
 *
 * ```ts ignore
 * const [rollout] = await predict(await loadModel("out/kdv"), trajectories, { start: 20, frames: 100 });
 * ```
 */
export function predict(
  model: TrainedModel,
  trajectories: Dataset | readonly AnyTrajectory[],
  options: inference.PredictOptions = {},
): Promise<Trajectory[]> {
  return watch("predict", options, async (watched) => {
    const data = toDataset("The trajectories", trajectories);
    const rollouts = await inference.predict(fromPublicModel(model), data, watched);
    if ("read" in trajectories) return toFlatList(rollouts);
    return showingAsList(rollouts.map((rollout, index) => withOwnMembers(trajectories[index], rollout)));
  });
}

/** Gives a notice if some of the test data was used to train the model or to select its weights. */
function noteOverlap(model: TrainedModel, data: Dataset, { onNotice }: WorkOptions, name?: string): void {
  const warning = onNotice && warnOfOverlap(findOverlap(model, data), data.count, name);
  if (warning) onNotice(warning);
}

/**
 * Scores a model's rollouts against the trajectories' own later frames. Blow-ups are counted, not thrown.
 * Each is scored to its own end, or for `frames` if it has more. A dataset is read a few trajectories at a time.
 *
 * ```ts ignore
 * const { nmse, vrmse, persistence } = await evaluate(model, trajectories, { start: 20 });
 * ```
 */
export function evaluate(
  model: TrainedModel,
  trajectories: Dataset | readonly AnyTrajectory[],
  options: inference.PredictOptions = {},
): Promise<Evaluation> {
  return watch("evaluate", options, async (watched) => {
    const data = toDataset("The trajectories", trajectories);
    const score = await inference.evaluate(fromPublicModel(model), data, watched);
    noteOverlap(model, data, watched);
    return showingAsScore(score);
  });
}

/**
 * Scores two models on the same frames, and says whether one is better by a paired test over the trajectories.
 * `start` is the first frame that the model with the longer history reads.
 *
 * ```ts ignore
 * const { better, pValue, needed } = await compareModels(baseline, augmented, trajectories);
 * ```
 */
export function compareModels(
  first: TrainedModel,
  second: TrainedModel,
  trajectories: Dataset | readonly AnyTrajectory[],
  options: inference.PredictOptions = {},
): Promise<ModelComparison> {
  return watch("compareModels", options, async (watched) => {
    const data = toDataset("The trajectories", trajectories);
    const scores = await evaluateOnSameFrames(
      [first, second].map((model) => ({ model: fromPublicModel(model), data })),
      watched,
    );
    noteOverlap(first, data, watched, "The first model");
    noteOverlap(second, data, watched, "The second model");
    return compareScores(scores.map(showingAsScore));
  });
}

/**
 * The bytes of a standard-operator ONNX file with a free batch size. Its inputs are `u` [batch, history, points],
 * `dx` [batch] and `dt` [batch], in the data's units; its output is `prediction` [batch, bundle, points].
 * Several components add an axis before x, and further dimensions add the axes y and z, and `dy` and `dz`.
 * Each parameter and static field that the model reads is one more input, of its own name.
 * `points` is that of the training data unless given. Between walls, these are the points between them.
 *
 * ```ts ignore
 * await Deno.writeFile("kdv.onnx", await exportModel(await loadModel("out/kdv")));
 * ```
 */
export function exportModel(
  model: TrainedModel,
  options: { points?: number | readonly number[] } = {},
): Promise<Uint8Array> {
  return watch("exportModel", {}, () => onnx.exportModel(fromPublicModel(model), options));
}

/**
 * The NMSE of each frame: squared error over the squared norm of `truth`. From a blow-up on it is Infinity.
 * With several components it is the mean of their NMSEs, so that their units do not matter. The two parts of a
 * complex one count as one.
 *
 * ```ts
 * import { solve } from "@lpsda/lpsda";
 * import { nmseByFrame } from "@lpsda/lpsda/paper";
 * const problem = { initial: [0, 1, 0, -1], length: 6, dt: 0.1, frames: 3 };
 * nmseByFrame(solve("u_t = 2 u_xx", problem), solve("u_t = u_xx", problem)); // grows from 0
 * ```
 */
export function nmseByFrame(prediction: AnyTrajectory, truth: AnyTrajectory): number[] {
  return metrics.nmseByFrame(fromFlat(prediction), fromFlat(truth));
}

/**
 * Measures how a solver, neural or classical, responds to a transformation of its input.
 *
 * ```ts
 * import { solve, solveAgain, symmetriesOf } from "@lpsda/lpsda";
 * import { measureEquivariance } from "@lpsda/lpsda/paper";
 * const u = solve("kdv", { initial: [0, 0.1, 0, -0.1, 0], length: 60, dt: 0.1, frames: 3 });
 * const [boost] = symmetriesOf("kdv", "g3");
 * if (boost.kind === "continuous") {
 *   await measureEquivariance((all) => all.map((one) => solveAgain("kdv", one)), [u], boost.at(0.2));
 * }
 * ```
 */
export function measureEquivariance(
  solver: (trajectories: readonly Trajectory[]) => Trajectory[] | Promise<Trajectory[]>,
  trajectories: readonly AnyTrajectory[],
  map: PointMap,
): Promise<equivariance.Equivariance> {
  return watch("measureEquivariance", {}, () => {
    const own = fromFlatList(trajectories);
    return equivariance.measureEquivariance(
      async (all) => (await solver(all.map(toFlat))).map(fromFlat),
      own,
      fromPublicMap(map, own?.[0] ?? SCALAR_LINE),
    );
  });
}
