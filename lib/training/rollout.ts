import { type Engine, type Program, type Resident, take } from "../engine/engine.ts";
import { shapeOf } from "../grids/axis.ts";
import { frameSize, type Trajectory } from "../grids/trajectory.ts";
import { named } from "../models/model.ts";
import { type GridShape, pointCount } from "../numerics/grid_fft.ts";
import type { WorkOptions } from "../support/progress.ts";
import { betweenWalls } from "./between_walls.ts";
import { forecast } from "./forecast.ts";
import { conditionScales, listConditions, type Network } from "./network.ts";
import { assembleModel } from "./network_model.ts";

/** Which frames a rollout predicts. It reads the network's history just before them. */
export interface Span {
  first: number;
  frames: number;
}

const MOST_BATCH = 16;
/** Large grids go in smaller batches, which bounds the memory that activations take. */
const MOST_BATCH_POINTS = 2 ** 14;

/** Runs a network forward on its own predictions, for trajectories that share one grid size. */
export class Rollout {
  private constructor(
    private readonly program: Program,
    private readonly network: Network,
    private readonly batchSize: number,
  ) {}

  /** Compiles a network, working on a grid of `shape`, for trajectories like these. */
  static async compile(
    engine: Engine,
    network: Network,
    like: readonly Trajectory[],
    shape: GridShape,
  ): Promise<Rollout> {
    const model = assembleModel(network);
    const advance = betweenWalls(forecast(network, model, shape), like[0]);
    const batchSize = Math.min(like.length, MOST_BATCH, Math.ceil(MOST_BATCH_POINTS / pointCount(shape)));
    const program = await engine.compile(
      ([frames, grid, ...weights]) => [advance(named(model, weights), frames, grid)],
      [
        [batchSize, network.history * network.components.length, ...shapeOf(like[0].axes)],
        [batchSize, conditionScales(network).length],
        ...model.parameters.map(({ shape }) => shape),
      ],
    );
    return new Rollout(program, network, batchSize);
  }

  /** Yields each trajectory's index and prediction. After a blow-up the values are not finite. */
  async *run(
    weights: readonly Resident[],
    trajectories: readonly Trajectory[],
    { first, frames }: Span,
    work: WorkOptions = {},
  ): AsyncGenerator<[number, Trajectory]> {
    const { history, bundle } = this.network;
    const size = frameSize(trajectories[0]);
    const conditions = conditionScales(this.network).length;
    const inputs = new Float32Array(this.batchSize * history * size);
    const grid = new Float32Array(this.batchSize * conditions);
    for (let offset = 0; offset < trajectories.length; offset += this.batchSize) {
      const group = trajectories.slice(offset, offset + this.batchSize);
      const timelines = group.map((trajectory, slot) => {
        grid.set(listConditions(trajectory), conditions * slot);
        const timeline = new Float64Array((history + frames + bundle) * size);
        timeline.set(trajectory.values.subarray((first - history) * size, first * size));
        return timeline;
      });
      for (let done = 0; done < frames; done += bundle) {
        work.signal?.throwIfAborted();
        timelines.forEach((timeline, slot) =>
          inputs.set(timeline.subarray(done * size, (done + history) * size), slot * history * size)
        );
        const [predicted] = await take(await this.program.run([inputs, grid, ...weights]));
        timelines.forEach((timeline, slot) =>
          timeline.set(
            predicted.subarray(slot * bundle * size, (slot + 1) * bundle * size),
            (done + history) * size,
          )
        );
      }
      for (const [slot, source] of group.entries()) {
        const values = timelines[slot].subarray(history * size, (history + frames) * size);
        yield [offset + slot, { ...source, values, frames, startTime: source.startTime + first * source.dt }];
      }
      work.onProgress?.({ task: "predicting", done: offset + group.length, total: trajectories.length });
    }
  }

  /** Frees the compiled network. */
  dispose(): Promise<void> {
    return this.program.dispose();
  }
}
