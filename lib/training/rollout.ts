import { type Engine, type Program, type Resident, take } from "../engine/engine.ts";
import type { Trajectory } from "../equations/trajectory.ts";
import { named } from "../models/model.ts";
import type { WorkOptions } from "../support/progress.ts";
import { forecast } from "./forecast.ts";
import { modelOf, type Network } from "./network.ts";

/** Which frames a rollout predicts. It reads the network's history just before them. */
export interface Span {
  first: number;
  frames: number;
}

const MOST_BATCH = 16;

/** Runs a network forward on its own predictions, for trajectories that share one grid size. */
export class Rollout {
  private constructor(
    private readonly program: Program,
    private readonly network: Network,
    private readonly batchSize: number,
  ) {}

  /** Compiles a network, working on `points`, for trajectories like these. */
  static async compile(
    engine: Engine,
    network: Network,
    like: readonly Trajectory[],
    points: number,
  ): Promise<Rollout> {
    const model = modelOf(network), advance = forecast(network, model, points);
    const batchSize = Math.min(like.length, MOST_BATCH);
    const program = await engine.compile(
      ([frames, grid, ...weights]) => [advance(named(model, weights), frames, grid)],
      [
        [batchSize, network.history, like[0].points],
        [batchSize, 2],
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
    const { history, bundle } = this.network, { points } = trajectories[0];
    const inputs = new Float32Array(this.batchSize * history * points),
      grid = new Float32Array(this.batchSize * 2);
    for (let offset = 0; offset < trajectories.length; offset += this.batchSize) {
      const group = trajectories.slice(offset, offset + this.batchSize);
      const timelines = group.map(({ values, length, dt }, slot) => {
        grid.set([length, dt], 2 * slot);
        const timeline = new Float64Array((history + frames + bundle) * points);
        timeline.set(values.subarray((first - history) * points, first * points));
        return timeline;
      });
      for (let done = 0; done < frames; done += bundle) {
        work.signal?.throwIfAborted();
        timelines.forEach((timeline, slot) =>
          inputs.set(timeline.subarray(done * points, (done + history) * points), slot * history * points)
        );
        const [predicted] = await take(await this.program.run([inputs, grid, ...weights]));
        timelines.forEach((timeline, slot) =>
          timeline.set(
            predicted.subarray(slot * bundle * points, (slot + 1) * bundle * points),
            (done + history) * points,
          )
        );
      }
      for (const [slot, source] of group.entries()) {
        const values = timelines[slot].subarray(history * points, (history + frames) * points);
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
