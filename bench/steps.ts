import { setTimeout as pause } from "node:timers/promises";
import { type Engine, releaseAll } from "../lib/engine/engine.ts";
import { matrixFlops } from "../lib/engine/graph.ts";
import { tf } from "../lib/engine/tensorflow.ts";
import { trace } from "../lib/engine/tracer.ts";
import type { RunOptions } from "../lib/mod.ts";
import { countParameters } from "../lib/models/model.ts";
import { median } from "../lib/numerics/statistics.ts";
import { prepare } from "./subject.ts";
import { millisecondsPerCall, secondsFor } from "./timing.ts";
import { startTorch } from "./torch.ts";

/** All use the paper's optimiser, loss and head, a batch of 16, all 256 points, and float32. */
export const STEP_CASES: Record<string, { options: Partial<RunOptions>; calls: number }> = {
  fno32: { options: { recipe: { width: 32, layers: 4 } }, calls: 8 },
  fno64: { options: { recipe: { width: 64, layers: 4 } }, calls: 2 },
  fnoPaper: { options: {}, calls: 1 },
  resnetPaper: { options: { model: "resnet" }, calls: 1 },
};

/** The time of one whole training step, here and in PyTorch. */
export interface StepTiming {
  milliseconds: number;
  /** In the step's matrix products. */
  gflops: number;
  torch?: { milliseconds: number; version: string; threading: object };
}

const ROUNDS = 7;
/** Long enough for the idle side's threads to stop spinning. */
const SETTLE_MILLISECONDS = 150;

export async function timeStep(engine: Engine, key: string, threads: number): Promise<StepTiming> {
  const { options, calls } = STEP_CASES[key];
  let flops = 0;
  const counting: Engine = {
    ...engine,
    async compile(fn, shapes) {
      flops = matrixFlops(await trace(fn, shapes));
      return await engine.compile(fn, shapes);
    },
  };
  const { network, recipe, trainer, advance } = await prepare(counting, { profile: "paper", ...options });
  const steps = calls * trainer.stepsAtOnce;
  const peer = await startTorch(
    { ...recipe, model: network.kind, frames: network.history },
    threads,
    Math.ceil(steps / 3),
  );
  if (peer && peer.parameters !== countParameters(trainer.model)) {
    throw new Error(`${key}: the peer's model has another size.`);
  }

  const ours: number[] = [], theirs: number[] = [];
  for (let round = -2; round < ROUNDS; round++) {
    await pause(SETTLE_MILLISECONDS);
    ours.push(
      await secondsFor(async () => {
        for (let i = 0; i < calls; i++) await advance();
      }),
    );
    await pause(SETTLE_MILLISECONDS);
    if (peer) theirs.push(await peer.secondsFor(steps));
  }
  peer?.close();
  await trainer.dispose();
  const perStep = (times: number[]): number => 1000 * median(times.slice(-ROUNDS)) / steps;
  return {
    milliseconds: perStep(ours),
    gflops: flops / trainer.stepsAtOnce / perStep(ours) / 1e6,
    torch: peer && { milliseconds: perStep(theirs), version: peer.version, threading: peer.threading },
  };
}

/** The GFLOP/s that the engine reaches on one large matrix product. */
export async function largeMatrixRate(engine: Engine): Promise<number> {
  const size = 2048, matrix = new Float32Array(size * size).fill(0.5);
  const program = await engine.compile(([a]) => [tf.sum(tf.matMul(a, a), 0)], [[size, size]]);
  const milliseconds = await millisecondsPerCall(async () => releaseAll(await program.run([matrix])), 2);
  await program.dispose();
  return 2 * size ** 3 / milliseconds / 1e6;
}
