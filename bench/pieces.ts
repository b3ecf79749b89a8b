import type { Engine } from "../lib/engine/engine.ts";
import { augment, generate } from "../lib/mod.ts";
import { Rollout } from "../lib/training/rollout.ts";
import { prepare } from "./subject.ts";
import { millisecondsPerCall } from "./timing.ts";

/** Milliseconds for the parts of a `quick` run on KdV with all symmetries. */
export interface Pieces {
  quickStep: number;
  drawBatch: number;
  /** `drawBatch` over `quickStep`. */
  drawShare: number;
  /** All four symmetries on 140 frames of 256 points. */
  augmentTrajectory: number;
  /** 100 frames of one trajectory, in five bundles. */
  rollout: number;
}

export async function timePieces(engine: Engine): Promise<Pieces> {
  const { network, batches, trainer, advance } = await prepare(engine, { profile: "quick" });
  const quickStep = await millisecondsPerCall(advance, 15) / trainer.stepsAtOnce;
  const drawBatch = await millisecondsPerCall((step) => batches.draw(step, 0), 200);
  const one = await generate({ equation: "kdv", samples: 1 });
  const augmentTrajectory = await millisecondsPerCall((seed) => augment(one, { equation: "kdv", seed }), 100);
  const compiled = await Rollout.compile(engine, network, one, [network.points]);
  const span = { first: 40, frames: 100 };
  const rollout = await millisecondsPerCall(
    () => Array.fromAsync(compiled.run(trainer.weights(), one, span)),
    50,
  );
  await compiled.dispose();
  await trainer.dispose();
  return { quickStep, drawBatch, drawShare: drawBatch / quickStep, augmentTrajectory, rollout };
}
