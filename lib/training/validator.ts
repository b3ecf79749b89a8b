import type { Dataset, Part } from "../datasets/dataset.ts";
import type { Engine, Resident } from "../engine/engine.ts";
import { frameOf, frameSize } from "../grids/trajectory.ts";
import { spread } from "../inspection/measures.ts";
import { mean } from "../numerics/statistics.ts";
import type { WorkOptions } from "../support/progress.ts";
import { listScoredParts } from "./inference.ts";
import { computeCentredNmse, computeNmse, sumSquares } from "./metrics.ts";
import { type Network, ownShape } from "./network.ts";
import { mostFrames, Rollout, type Targets } from "./rollout.ts";

/** The data by which weights are selected. */
export interface ValidationData {
  /** Without trajectories, the last weights are selected. */
  dataset?: Dataset;
  /** The first frame to predict. */
  first: number;
  /** The most frames to predict. */
  horizon: number;
}

/** Far into a long rollout every model has lost the trajectory, and the score no longer tells them apart. */
const MOST_FRAMES = 100;
/** Every validation reads its data again, so data in files is held to this many values, but to no fewer runs. */
const MOST_VALUES = 2 ** 24;
const LEAST_RUNS = 8;

/** The frames to validate on. Data in memory gives all its runs; data in files gives a bounded number, evenly spread. */
export function chooseValidated(
  network: Network,
  { dataset, first, horizon }: Required<ValidationData>,
): Part[] {
  const parts = listScoredParts(dataset, first, Math.min(horizon, Math.max(network.bundle, MOST_FRAMES)));
  if (dataset.trajectories) return parts;
  const affordable = Math.floor(MOST_VALUES / (mostFrames(parts) * frameSize(dataset.header(0))));
  return spread(parts.length, Math.max(LEAST_RUNS, affordable)).map((place) => parts[place]);
}

/** Scores weights while they are trained, always on the same frames. */
export class Validator {
  private readonly targets?: Targets;
  private rollout?: Rollout;

  constructor(
    private readonly engine: Engine,
    private readonly network: Network,
    { dataset, first, horizon }: ValidationData,
    private readonly work: WorkOptions,
  ) {
    if (!dataset?.count) return;
    const parts = chooseValidated(network, { dataset, first, horizon });
    if (parts.length < dataset.count) {
      work.onNotice?.(
        `Validating on ${parts.length} of the ${dataset.count} validation trajectories, evenly spread.`,
      );
    }
    this.targets = { dataset, parts };
  }

  /** The mean errors. They are Infinity if a rollout blew up, or if there is no data. */
  async score(weights: readonly Resident[]): Promise<{ nmse: number; centredNmse: number }> {
    const { engine, network, targets } = this;
    if (!targets) return { nmse: Infinity, centredNmse: Infinity };
    this.rollout ??= await Rollout.compile(engine, network, targets, ownShape(network));
    const plain: number[] = [];
    const centred: number[] = [];
    for await (const [part, prediction] of this.rollout.run(weights, targets, { signal: this.work.signal })) {
      const sums = sumSquares((frame) => frameOf(prediction, frame), targets.dataset.read(part.index, part));
      plain.push(mean(computeNmse(sums)));
      centred.push(computeCentredNmse(sums, network.scales.components));
    }
    return { nmse: mean(plain), centredNmse: mean(centred) };
  }

  /** Frees the compiled network. */
  async dispose(): Promise<void> {
    await this.rollout?.dispose();
  }
}
