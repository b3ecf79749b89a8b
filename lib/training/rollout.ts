import type { Dataset, Part } from "../datasets/dataset.ts";
import { type Engine, type Program, type Resident, take } from "../engine/engine.ts";
import { shapeOf } from "../grids/axis.ts";
import { fieldSize, frameSize, type Trajectory } from "../grids/trajectory.ts";
import { named } from "../models/model.ts";
import { type GridShape, pointCount } from "../numerics/grid_fft.ts";
import type { WorkOptions } from "../support/progress.ts";
import { forecast, workingGrid } from "./forecast.ts";
import { stackGiven } from "./given_inputs.ts";
import { conditionScales, countInputs, listConditions, type Network, separateOffsets } from "./network.ts";

/** The frames to predict, which may pass their trajectory's end. The network reads its history just before them. */
export interface Targets {
  dataset: Dataset;
  parts: readonly Part[];
}

/** A part, its prediction, and the last frame that the network read before it. */
export type Predicted = [part: Part, prediction: Trajectory, lastRead: Float64Array];

const MOST_BATCH = 16;
/** Large grids go in smaller batches, which bounds the memory that activations take. */
const MOST_BATCH_POINTS = 2 ** 14;
/** So do long rollouts, which bounds the memory that their predictions take: 128 MiB. */
const MOST_BATCH_VALUES = 2 ** 24;

/** The frames of the longest of some parts. */
export function mostFrames(parts: readonly Part[]): number {
  return parts.reduce((most, { frames }) => Math.max(most, frames), 0);
}

/** Adds a constant to each component of some frames of `size` values, in place. */
function addToComponents(frames: Float64Array, size: number, constants: readonly number[]): void {
  const points = size / constants.length;
  for (let field = 0; field < frames.length / points; field++) {
    const constant = constants[field % constants.length];
    for (let i = field * points; i < (field + 1) * points; i++) frames[i] += constant;
  }
}

/** Runs a network forward on its own predictions, for a batch of trajectories at a time. */
export class Rollout {
  private constructor(
    private readonly program: Program,
    private readonly network: Network,
    private readonly batchSize: number,
  ) {}

  /** Compiles a network for targets like these. `points` chooses the grid that it works on. */
  static async compile(
    engine: Engine,
    network: Network,
    { dataset, parts }: Targets,
    points?: number | GridShape,
  ): Promise<Rollout> {
    const layout = dataset.header(0);
    const model = forecast(separateOffsets(network).centred, layout, points);
    const batchSize = Math.min(
      parts.length,
      MOST_BATCH,
      Math.ceil(MOST_BATCH_POINTS / pointCount(workingGrid(network, layout, points))),
      Math.ceil(MOST_BATCH_VALUES / (mostFrames(parts) * frameSize(layout))),
    );
    const program = await engine.compile(
      ([frames, conditions, ...weights]) => [model.apply(named(model, weights), frames, conditions)],
      [
        [batchSize, countInputs(network), ...shapeOf(layout.axes)],
        [batchSize, conditionScales(network).length],
        ...model.parameters.map(({ shape }) => shape),
      ],
    );
    return new Rollout(program, network, batchSize);
  }

  /** Yields each part with its prediction, in order. After a blow-up the values are not finite. */
  async *run(
    weights: readonly Resident[],
    { dataset, parts }: Targets,
    work: WorkOptions = {},
  ): AsyncGenerator<Predicted> {
    for (let done = 0; done < parts.length; done += this.batchSize) {
      const batch = parts.slice(done, done + this.batchSize);
      const predictions = await this.predictBatch(weights, { dataset, parts: batch }, work.signal);
      while (predictions.length > 0) yield predictions.shift()!;
      work.onProgress?.({ task: "predicting", done: done + batch.length, total: parts.length });
    }
  }

  /** Frees the compiled network. */
  dispose(): Promise<void> {
    return this.program.dispose();
  }

  private async predictBatch(
    weights: readonly Resident[],
    { dataset, parts }: Targets,
    signal?: AbortSignal,
  ): Promise<Predicted[]> {
    const { history, bundle } = this.network;
    const sources = parts.map(({ index, start }) =>
      dataset.read(index, { start: start - history, frames: history })
    );
    const size = frameSize(sources[0]);
    const slotSize = countInputs(this.network) * fieldSize(sources[0]);
    const inputs = new Float32Array(this.batchSize * slotSize);
    const conditions = new Float32Array(this.batchSize * conditionScales(this.network).length);
    conditions.set(sources.flatMap(listConditions));
    const { offsets } = separateOffsets(this.network);
    // Each holds the history, and then the predictions, whose last bundle may overshoot.
    const timelines = parts.map(({ frames }) => new Float64Array((history + frames + bundle) * size));
    timelines.forEach((timeline, slot) => {
      timeline.set(sources[slot].values);
      addToComponents(timeline.subarray(0, history * size), size, offsets.map((offset) => -offset));
    });
    for (let done = 0; done < mostFrames(parts); done += bundle) {
      signal?.throwIfAborted();
      const unfinished = [...parts.keys()].filter((slot) => done < parts[slot].frames);
      for (const slot of unfinished) {
        inputs.set(timelines[slot].subarray(done * size, (done + history) * size), slot * slotSize);
        inputs.set(stackGiven(this.network, sources[slot], done), slot * slotSize + history * size);
      }
      const [predicted] = await take(await this.program.run([inputs, conditions, ...weights]));
      for (const slot of unfinished) {
        const own = predicted.subarray(slot * bundle * size, (slot + 1) * bundle * size);
        timelines[slot].set(own, (done + history) * size);
      }
    }
    return parts.map(({ index, start, frames }, slot) => {
      const { startTime, dt } = dataset.header(index);
      const values = timelines[slot].subarray(history * size, (history + frames) * size);
      addToComponents(values, size, offsets);
      const prediction = { ...sources[slot], values, frames, startTime: startTime + start * dt };
      return [parts[slot], prediction, sources[slot].values.subarray((history - 1) * size)];
    });
  }
}
