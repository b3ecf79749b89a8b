// The time of a training step, beside PyTorch and JAX.
import { type Engine, releaseAll } from "../lib/engine/engine.ts";
import { startEngine } from "../lib/engine/select.ts";
import { matrixFlops } from "../lib/engine/graph.ts";
import { tf } from "../lib/engine/tensorflow.ts";
import { trace } from "../lib/engine/tracer.ts";
import { countParameters } from "../lib/models/model.ts";
import { median } from "../lib/numerics/statistics.ts";
import type { RunRequest } from "../lib/runs/options.ts";
import { PROFILES } from "../lib/runs/profiles.ts";
import { ownShape } from "../lib/training/network.ts";
import type { Recipe } from "../lib/training/recipe.ts";
import { writeStepJob } from "./step_job.ts";
import { type PeerPackage, startStepPeer, STEP_PEERS, type StepPeer, type Trial } from "./step_peer.ts";
import { SOAP_PERIOD, type Subject, subjectOf } from "./subject.ts";
import { millisecondsPerCall, secondsFor, whenIdle } from "./timing.ts";

interface StepCase {
  model: string;
  /** Unless they name a profile, the paper's: AdamW, NMSE and the data's whole grid. */
  options: RunRequest;
  /** The speed-up over the fastest peer that we aim for. */
  target?: number;
}

const PLANE = { equation: "navier-stokes" };
const VOLUME = { equation: "u_t = 0.1 * (u_xx + u_yy + u_zz) - u * u_x", samples: 2 };

export const STEP_CASES: Record<string, StepCase> = {
  fno32: { model: "FNO, width 32", options: { recipe: { width: 32, layers: 4 } }, target: 2 },
  fno64: { model: "FNO, width 64", options: { recipe: { width: 64, layers: 4 } }, target: 2 },
  fnoPaper: { model: "the paper's FNO", options: {}, target: 1.8 },
  // Its target is to keep the speed-up that it had over a plainly written PyTorch 2.10.
  resnetPaper: { model: "the paper's ResNet", options: { model: "resnet" }, target: 3.1 },
  fnoPlane: {
    model: "2D FNO",
    options: { ...PLANE, recipe: { width: 20, modes: 12, layers: 4, batchSize: 8 } },
    target: 3.5,
  },
  fnoVolume: {
    model: "3D FNO",
    options: { ...VOLUME, recipe: { width: 16, modes: 6, layers: 4, batchSize: 2 } },
  },
  standardLine: { model: "`standard` FNO", options: { profile: "standard", recipe: { points: 128 } } },
  standardPlane: {
    model: "`standard` 2D FNO",
    options: { ...PLANE, profile: "standard", recipe: { points: 32 } },
  },
  standardVolume: {
    model: "`standard` 3D FNO",
    options: { ...VOLUME, profile: "standard", recipe: { points: 16 } },
  },
};

/** A peer's step in its fastest variant. */
export interface PeerTiming {
  milliseconds: number;
  version: string;
  blas?: string;
  threading?: { threads: number; blasThreads: number };
  /** Every variant that was tried, the winner first. */
  trials?: Trial[];
}

/** The time of one whole training step, here and in each peer that is installed. */
export interface StepTiming extends Partial<Record<PeerPackage, PeerTiming>> {
  model: string;
  /** A complex one counts once. */
  parameters: number;
  milliseconds: number;
  /** In the step's matrix products. */
  gflops: number;
  /** Of the step that is compared. Without it, AdamW. */
  optimizer?: Recipe["optimizer"];
  target?: number;
  /** Our step with the other optimiser. */
  otherOptimizerMilliseconds?: number;
  /** The batch's size, and then the grid's. */
  batchShape?: number[];
}

/** Takes at least so many steps, and returns the seconds that each took. */
type Contestant = (steps: number) => Promise<number>;

const ROUNDS = 5;
const ROUND_SECONDS = 0.25;

function ourContestant({ trainer: { stepsAtOnce }, advance }: Subject): Contestant {
  return async (steps) => {
    const calls = Math.ceil(steps / stepsAtOnce);
    const seconds = await secondsFor(async () => {
      for (let i = 0; i < calls; i++) await advance();
    });
    return seconds / (calls * stepsAtOnce);
  };
}

/** The median milliseconds of each contestant's step, over rounds in which they take turns. */
async function timeInTurn(
  entries: { contestant: Contestant; optimizer: Recipe["optimizer"] }[],
  threads: number,
): Promise<number[]> {
  const counts: number[] = [];
  for (const { contestant, optimizer } of entries) {
    // A round of SOAP is whole periods, so that it pays its share of renewing the bases.
    const period = optimizer === "soap" ? SOAP_PERIOD : 1;
    await contestant(period);
    counts.push(period * Math.ceil(ROUND_SECONDS / await contestant(1) / period));
  }
  const times: number[][] = entries.map(() => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [i, { contestant }] of entries.entries()) {
      await whenIdle(threads);
      times[i].push(await contestant(counts[i]));
    }
  }
  return times.map((seconds) => 1000 * median(seconds));
}

function describePeer({ version, blas, trials }: StepPeer, milliseconds: number): PeerTiming {
  const [{ threads }] = trials;
  return { milliseconds, version, blas, threading: { threads, blasThreads: threads }, trials };
}

/** The peers that ran, the fastest first. */
export function listTimedPeers(timing: StepTiming): (PeerTiming & { name: PeerPackage })[] {
  return (Object.keys(STEP_PEERS) as PeerPackage[])
    .flatMap((name) => timing[name] ? { ...timing[name], name } : [])
    .sort((a, b) => a.milliseconds - b.milliseconds);
}

/** Our step runs on `allThreads`, unless its profile trains on threads of its own. The peers choose theirs. */
export async function timeStep(allThreads: Engine, key: string, threads: number): Promise<StepTiming> {
  const { model, options, target } = STEP_CASES[key];
  const ownThreads = options.profile && PROFILES[options.profile].threads;
  const engine = ownThreads ? await startEngine({ threads: ownThreads }) : allThreads;
  let flops: number | undefined;
  const counting: Engine = {
    ...engine,
    async compile(fn, shapes) {
      // The first program is the steps. Later ones renew SOAP's bases.
      flops ??= matrixFlops(await trace(fn, shapes));
      return await engine.compile(fn, shapes);
    },
  };
  const run: RunRequest = { equation: "kdv", samples: 4, profile: "paper", symmetries: "none", ...options };
  await using resources = new AsyncDisposableStack();
  const subject = await subjectOf(counting, run);
  const { network, recipe: { optimizer, batchSize }, trainer } = subject;
  resources.defer(() => trainer.dispose());
  const otherOptimizer = optimizer === "soap" ? "adamw" : "soap";
  const other = await subjectOf(engine, { ...run, recipe: { ...run.recipe, optimizer: otherOptimizer } });
  resources.defer(() => other.trainer.dispose());

  const file = resources.adopt(await Deno.makeTempFile(), (path) => Deno.remove(path));
  const job = await writeStepJob(engine, subject, file);
  const peers: StepPeer[] = [];
  for (const name of Object.keys(STEP_PEERS) as PeerPackage[]) {
    const peer = await startStepPeer(name, network.kind, job, threads);
    if (peer) peers.push(resources.adopt(peer, () => peer.close()));
  }

  const [milliseconds, otherOptimizerMilliseconds, ...theirs] = await timeInTurn([
    { contestant: ourContestant(subject), optimizer },
    { contestant: ourContestant(other), optimizer: otherOptimizer },
    ...peers.map((peer) => ({
      contestant: async (steps: number) => await peer.secondsFor(steps) / steps,
      optimizer,
    })),
  ], threads);
  return {
    model,
    parameters: countParameters(trainer.model),
    batchShape: [batchSize, ...ownShape(network)],
    optimizer,
    target,
    milliseconds,
    otherOptimizerMilliseconds,
    gflops: flops! / trainer.stepsAtOnce / milliseconds / 1e6,
    ...Object.fromEntries(peers.map((peer, i) => [peer.name, describePeer(peer, theirs[i])])),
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
