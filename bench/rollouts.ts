// Is the network worth it? The error and the time of a rollout, by a trained FNO and by the solver made cheap.
import { join } from "node:path";
import { inMemory } from "../lib/datasets/dataset.ts";
import { releaseAll } from "../lib/engine/engine.ts";
import { startEngine } from "../lib/engine/select.ts";
import { parseEquation } from "../lib/equations/parse.ts";
import { frameOf, type FrameRange, type Trajectory, windowOf } from "../lib/grids/trajectory.ts";
import { generate } from "../lib/generation/generate.ts";
import { resample } from "../lib/interpolators/resample.ts";
import type { RunDescription, SolverName } from "../lib/mod.ts";
import { train } from "../lib/runs/train.ts";
import { solveAgain } from "../lib/solvers/solve.ts";
import { nmseByFrame } from "../lib/training/metrics.ts";
import { shapeOf } from "../lib/grids/axis.ts";
import { mean } from "../lib/numerics/statistics.ts";
import { stepThrough } from "../lib/solvers/fixed_steps.ts";
import { DivergenceError } from "../lib/support/errors.ts";
import { cacheFolder } from "../lib/support/files.ts";
import { checkpointPath, readCheckpoint } from "../lib/training/checkpoint.ts";
import { ownShape, type TrainedModel } from "../lib/training/network.ts";
import { assembleModel } from "../lib/training/network_model.ts";
import { Rollout, type Targets } from "../lib/training/rollout.ts";
import { coreSeconds } from "./timing.ts";

interface Case {
  title: string;
  samples: number;
  testSamples: number;
  solvers: SolverName[];
  tolerances: number[];
  /** The points along an axis, and the steps a frame, that the fixed scheme tries. */
  grids: number[];
  steps: number[];
}

const LINE: Omit<Case, "title" | "grids"> = {
  solvers: ["etdrk4", "adams"],
  samples: 512,
  testSamples: 64,
  tolerances: [1e-1, 1e-2, 1e-3, 1e-4],
  steps: [1, 2, 4, 8, 16],
};

const CASES: Record<string, Case> = {
  "kdv": { ...LINE, title: "KdV", grids: [96, 128, 192] },
  "ks": { ...LINE, title: "KS", grids: [64, 96] },
  "navier-stokes": {
    title: "Navier-Stokes",
    samples: 64,
    testSamples: 16,
    solvers: ["etdrk4"],
    tolerances: [1e-1, 3e-2, 1e-2],
    grids: [32, 40, 48],
    steps: [4, 8, 12],
  },
};

/** One way to predict. Core-milliseconds a trajectory, and the mean NMSE. */
export interface Outcome {
  milliseconds: number;
  nmse: number;
}

/** Every way to predict the same frames of an equation's first test trajectories. */
export interface Rollouts {
  title: string;
  samples: number;
  trainingSteps: number;
  testSamples: number;
  frames: number;
  network: (Outcome & { batch: number })[];
  adaptive: (Outcome & { solver: SolverName; tolerance: number })[];
  fixed: (Outcome & { points: number; steps: number })[];
}

type Predictor = (trajectories: readonly Trajectory[]) => Trajectory[] | Promise<Trajectory[]>;

const BATCHES = [1, 16];
/** So many of the test trajectories are timed. The fastest round counts, which leaves compiling out. */
const TIMED = 16;
const ROUNDS = 3;

/** The `standard` model. It is trained once, and kept in the cache folder. */
async function trained(
  equation: string,
  samples: number,
): Promise<{ model: TrainedModel; run: RunDescription }> {
  const out = join(cacheFolder(), "bench", equation);
  const stored = await readCheckpoint(checkpointPath(out));
  const run = stored?.run as RunDescription;
  if (stored && stored.journal.step === run.recipe.steps) return { model: stored.model, run };
  return await train({ equation, samples, profile: "standard", out });
}

async function outcomeOf(
  predict: Predictor,
  test: readonly Trajectory[],
  span: FrameRange,
): Promise<Outcome | undefined> {
  let predictions: Trajectory[] = [];
  try {
    const others = test.length > TIMED ? await predict(test.slice(TIMED)) : [];
    let seconds = Infinity;
    for (let round = 0; round < ROUNDS; round++) {
      seconds = Math.min(
        seconds,
        await coreSeconds(async () => predictions = await predict(test.slice(0, TIMED))),
      );
    }
    predictions.push(...others);
    const errors = test.map((truth, i) =>
      mean(nmseByFrame(predictions[i], windowOf(truth, span.start, span.frames)))
    );
    const nmse = mean(errors);
    return Number.isFinite(nmse) ? { milliseconds: 1000 * seconds / TIMED, nmse } : undefined;
  } catch (error) {
    if (error instanceof DivergenceError) return undefined;
    throw error;
  }
}

async function byNetwork(
  { network, weights }: TrainedModel,
  test: readonly Trajectory[],
  span: FrameRange,
  batch: number,
): Promise<Outcome | undefined> {
  const engine = await startEngine({ threads: 1 });
  const targetsIn = (trajectories: readonly Trajectory[]): Targets => ({
    dataset: inMemory(trajectories),
    parts: trajectories.map((_, index) => ({ index, ...span })),
  });
  const rollout = await Rollout.compile(engine, network, targetsIn(test.slice(0, batch)), ownShape(network));
  const residents = await Promise.all(
    assembleModel(network).parameters.map(({ name, shape }) => engine.upload(weights[name], shape)),
  );
  const predict: Predictor = (trajectories) =>
    Array.fromAsync(rollout.run(residents, targetsIn(trajectories)), ([, prediction]) => prediction);
  const outcome = await outcomeOf(predict, test, span);
  releaseAll(residents);
  await rollout.dispose();
  return outcome;
}

/** A solver starts from the last frame that the network reads. `advance` gets that and the frames to replace. */
function bySolver(advance: (window: Trajectory) => Trajectory, { start, frames }: FrameRange): Predictor {
  return (trajectories) =>
    trajectories.map((truth) => windowOf(advance(windowOf(truth, start - 1, frames + 1)), 1, frames));
}

/** Fixed steps on a coarser grid. The result is back on the data's grid, as the network's is. */
function fixedScheme(name: string, points: number, steps: number): (window: Trajectory) => Trajectory {
  const equation = parseEquation(name);
  return (window) => {
    const start = resample(windowOf(window, 0, 1), points);
    const problem = { ...start, initial: frameOf(start, 0), frames: window.frames };
    return resample(stepThrough(equation, problem, { steps }), shapeOf(window.axes));
  };
}

/** Each setting with its outcome, unless one of its rollouts blew up. */
async function outcomesOf<T>(
  settings: readonly T[],
  measure: (setting: T) => Promise<Outcome | undefined>,
): Promise<(Outcome & T)[]> {
  const outcomes: (Outcome & T)[] = [];
  for (const setting of settings) {
    const outcome = await measure(setting);
    if (outcome) outcomes.push({ ...setting, ...outcome });
  }
  return outcomes;
}

async function rolloutsOf(equation: string, subject: Case): Promise<Rollouts> {
  const { title, samples, testSamples } = subject;
  const { model, run } = await trained(equation, samples);
  const test = await generate({ equation, split: "test", samples: testSamples });
  const span = { start: run.firstTarget, frames: run.horizon };
  const solved = (advance: (window: Trajectory) => Trajectory): Promise<Outcome | undefined> =>
    outcomeOf(bySolver(advance, span), test, span);
  const network = await outcomesOf(
    BATCHES.map((batch) => ({ batch })),
    ({ batch }) => byNetwork(model, test, span, batch),
  );
  const adaptive = await outcomesOf(
    subject.solvers.flatMap((solver) => subject.tolerances.map((tolerance) => ({ solver, tolerance })))
      .reverse(),
    (options) => solved((window) => solveAgain(parseEquation(equation), window, options)),
  );
  const fixed = await outcomesOf(
    subject.grids.flatMap((points) => subject.steps.map((steps) => ({ points, steps }))).reverse(),
    ({ points, steps }) => solved(fixedScheme(equation, points, steps)),
  );
  return {
    title,
    samples,
    trainingSteps: run.recipe.steps,
    testSamples,
    frames: span.frames,
    network,
    adaptive,
    fixed,
  };
}

export async function timeRollouts(): Promise<Rollouts[]> {
  const all: Rollouts[] = [];
  for (const [equation, subject] of Object.entries(CASES)) all.push(await rolloutsOf(equation, subject));
  return all;
}
