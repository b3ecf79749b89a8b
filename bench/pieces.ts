// What augmentation and rollouts cost, beside a training step.
import { setImmediate } from "node:timers/promises";
import { fromFlat } from "../lib/api/trajectory.ts";
import { inMemory } from "../lib/datasets/dataset.ts";
import { startEngine } from "../lib/engine/select.ts";
import { augment, generate } from "../lib/mod.ts";
import { median } from "../lib/numerics/statistics.ts";
import type { RunRequest } from "../lib/runs/options.ts";
import { PROFILES } from "../lib/runs/profiles.ts";
import { profileOf } from "../lib/runs/run.ts";
import { LIVE_BATCHES } from "../lib/training/batch_layout.ts";
import { listScoredParts } from "../lib/training/inference.ts";
import { ownShape } from "../lib/training/network.ts";
import { Rollout } from "../lib/training/rollout.ts";
import { SOAP_PERIOD, subjectOf } from "./subject.ts";
import { coreSeconds, millisecondsPerCall, secondsFor } from "./timing.ts";

const DATA = [
  { equation: "kdv", samples: 16 },
  { equation: "burgers", samples: 16 },
  { equation: "nls", samples: 16 },
  { equation: "navier-stokes", samples: 8 },
];
/** So every round pays once for renewing SOAP's bases. */
const STEPS_A_ROUND = SOAP_PERIOD;
const ROUNDS = 3;
const WAIT_ROUNDS = 15;
const COPIES = 10;

/** Core-milliseconds, on one thread, for the parts of a run with the default symmetries. */
export interface Pieces {
  equation: string;
  profile: string;
  /** The network's. */
  shape: readonly number[];
  /** Without its batch. */
  step: number;
  /** Drawing, resampling and augmenting a batch. */
  draw: number;
  /** How much longer a step takes by the clock, as a share, when batches are drawn as `train` draws them. */
  wait?: number;
  /** `augment`, for each of its copies of one whole trajectory. */
  augment: number;
  /** Predicting one trajectory's frames after the history. */
  rollout: number;
}

function coreMilliseconds(call: (index: number) => unknown, calls: number): Promise<number> {
  return millisecondsPerCall(call, calls, ROUNDS, coreSeconds);
}

/** Steps on ready batches take turns with steps during which the next ones are drawn, on the profile's threads. */
async function measureWait(options: RunRequest): Promise<number> {
  const engine = await startEngine({ threads: PROFILES[profileOf(options)].threads });
  const { batches, trainer, advance } = await subjectOf(engine.background ?? engine, options);
  const { stepsAtOnce } = trainer;
  async function timeRound(round: number, draws: boolean): Promise<number> {
    // These batches lie in other memory than the ones that the steps read.
    const first = round * LIVE_BATCHES + stepsAtOnce;
    return await secondsFor(async () => {
      for (let done = 0; done < STEPS_A_ROUND; done += stepsAtOnce) {
        const steps = advance();
        await setImmediate();
        for (let i = 0; draws && i < stepsAtOnce; i++) batches.draw(first + i, 0);
        await steps;
      }
    });
  }
  const ratios: number[] = [];
  for (let round = 0; round <= WAIT_ROUNDS; round++) {
    ratios.push(await timeRound(round, true) / await timeRound(round, false));
  }
  await trainer.dispose();
  // The first round warms up.
  return median(ratios.slice(1)) - 1;
}

async function piecesOf(
  options: RunRequest & { equation: string },
): Promise<Pieces> {
  const { equation } = options;
  const profile = profileOf(options);
  const engine = await startEngine({ threads: 1 });
  const { network, batches, trainer, advance } = await subjectOf(engine, options);
  const calls = Math.ceil(STEPS_A_ROUND / trainer.stepsAtOnce);
  const step = await coreMilliseconds(advance, calls) / trainer.stepsAtOnce;
  const draw = await coreMilliseconds((index) => batches.draw(index, 0), 2 * STEPS_A_ROUND);

  const flat = await generate({ equation, samples: 1 });
  const one = flat.map(fromFlat);
  const augmenting = await coreMilliseconds(() => augment(flat, { equation, copies: COPIES }), 1) /
    COPIES;
  const shape = ownShape(network);
  const dataset = inMemory(one);
  const targets = { dataset, parts: listScoredParts(dataset, network.history) };
  const compiled = await Rollout.compile(engine, network, targets, shape);
  const predict = (): Promise<unknown> => Array.fromAsync(compiled.run(trainer.weights(), targets));
  const rollout = await coreMilliseconds(predict, 2);
  await compiled.dispose();
  await trainer.dispose();
  const wait = await measureWait(options);
  return { equation, profile, shape, step, draw, wait, augment: augmenting, rollout };
}

export async function timePieces(): Promise<Pieces[]> {
  const pieces: Pieces[] = [];
  for (const data of DATA) {
    for (const profile of ["quick", "thorough"] as const) {
      pieces.push(await piecesOf({ ...data, profile }));
    }
  }
  return pieces;
}
