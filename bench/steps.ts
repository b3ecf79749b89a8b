import { type Engine, releaseAll } from "../lib/engine/engine.ts";
import { matrixFlops } from "../lib/engine/graph.ts";
import { tf } from "../lib/engine/tensorflow.ts";
import { trace } from "../lib/engine/tracer.ts";
import type { RunRequest } from "../lib/runs/options.ts";
import { countParameters } from "../lib/models/model.ts";
import { median } from "../lib/numerics/statistics.ts";
import { ownShape } from "../lib/training/network.ts";
import type { Threading } from "./python.ts";
import { subjectOf } from "./subject.ts";
import { millisecondsPerCall, secondsFor, whenIdle } from "./timing.ts";
import { startTorch } from "./torch.ts";

/** All use the paper's optimiser, loss and head, the data's whole grid, and float32. A round is `calls` programs. */
export const STEP_CASES: Record<string, { model: string; options: RunRequest; calls: number }> = {
  fno32: { model: "FNO, width 32", options: { recipe: { width: 32, layers: 4 } }, calls: 6 },
  fno64: { model: "FNO, width 64", options: { recipe: { width: 64, layers: 4 } }, calls: 2 },
  fnoPaper: { model: "the paper's FNO", options: {}, calls: 1 },
  resnetPaper: { model: "the paper's ResNet", options: { model: "resnet" }, calls: 1 },
  fnoPlane: {
    model: "2D FNO",
    options: { equation: "navier-stokes", recipe: { width: 20, modes: 12, layers: 4, batchSize: 8 } },
    calls: 1,
  },
};

/** The time of one whole training step, here and in PyTorch. */
export interface StepTiming {
  model: string;
  /** A complex one counts once. */
  parameters: number;
  milliseconds: number;
  /** In the step's matrix products. */
  gflops: number;
  torch?: { milliseconds: number; version: string; blas: string; threading: Threading };
}

const ROUNDS = 5;

export async function timeStep(engine: Engine, key: string, threads: number): Promise<StepTiming> {
  const { model, options, calls } = STEP_CASES[key];
  let flops = 0;
  const counting: Engine = {
    ...engine,
    async compile(fn, shapes) {
      flops = matrixFlops(await trace(fn, shapes));
      return await engine.compile(fn, shapes);
    },
  };
  const run: RunRequest = { equation: "kdv", samples: 4, profile: "paper", symmetries: "none", ...options };
  const { network, recipe, trainer, advance } = await subjectOf(counting, run);
  const { kind, history, bundle } = network;
  const steps = calls * trainer.stepsAtOnce;
  const peerSteps = Math.ceil(steps / 2);
  const job = { ...recipe, model: kind, history, bundle, shape: ownShape(network) };
  const peer = await startTorch(job, threads, Math.ceil(steps / 5));
  const parameters = countParameters(trainer.model);
  if (peer && peer.parameters !== parameters) {
    throw new Error(`${key}: the peer's model has ${peer.parameters} parameters, and ours ${parameters}.`);
  }

  const ours: number[] = [];
  const theirs: number[] = [];
  for (let round = -1; round < ROUNDS; round++) {
    await whenIdle(threads);
    ours.push(
      await secondsFor(async () => {
        for (let i = 0; i < calls; i++) await advance();
      }) / steps,
    );
    await whenIdle(threads);
    if (peer) theirs.push(await peer.secondsFor(peerSteps) / peerSteps);
  }
  await peer?.close();
  await trainer.dispose();
  const perStep = (times: number[]): number => 1000 * median(times.slice(-ROUNDS));
  return {
    model,
    parameters,
    milliseconds: perStep(ours),
    gflops: flops / trainer.stepsAtOnce / perStep(ours) / 1e6,
    torch: peer &&
      { milliseconds: perStep(theirs), version: peer.version, blas: peer.blas, threading: peer.threading },
  };
}

/** The GFLOP/s that the engine reaches on one large matrix product. */
export async function largeMatrixRate(engine: Engine): Promise<number> {
  const size = 2048;
  const matrix = new Float32Array(size * size).fill(0.5);
  const program = await engine.compile(([a]) => [tf.sum(tf.matMul(a, a), 0)], [[size, size]]);
  const milliseconds = await millisecondsPerCall(async () => releaseAll(await program.run([matrix])), 2);
  await program.dispose();
  return 2 * size ** 3 / milliseconds / 1e6;
}
