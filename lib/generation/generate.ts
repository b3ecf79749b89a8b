import type { Equation } from "../equations/equation.ts";
import { parseEquation } from "../equations/parse.ts";
import { frameSize, type Trajectory } from "../grids/trajectory.ts";
import { settleOptions, type SolveOptions, type SolverChoice } from "../solvers/problem.ts";
import { requireChoice, requireInteger, requireKnownKeys } from "../support/checks.ts";
import { DivergenceError, InputError } from "../support/errors.ts";
import type { WorkOptions } from "../support/progress.ts";
import type { WallOptions } from "../grids/wall_choice.ts";
import { TrajectoryCache } from "./cache.ts";
import { drawProblem, type InitialFields, type Split } from "./draw.ts";
import { type Job, resultLayout } from "./job.ts";
import { inlineRunner, type Runner, threadCount, workerRunner } from "./pool.ts";
import type { Protocol, ProtocolChoice } from "./protocol.ts";
import { settleGeneration } from "./walled_protocol.ts";

export { GENERATOR_VERSION } from "./cache.ts";
export type { InitialCondition, InitialFields, Split } from "./draw.ts";

/** All of `GenerateOptions` but the equation. */
export interface GenerateSettings extends SolveOptions, WallOptions, WorkOptions {
  /** The number of trajectories. A smaller set is the start of a larger one. */
  readonly samples: number;
  /** Seeds the random initial conditions. Default 0. */
  readonly seed?: number;
  /** Which of three independent sets to draw from. Default "train". */
  readonly split?: Split;
  /** A protocol's name, or changes to one. Default "default". */
  readonly protocol?: ProtocolChoice;
  /** Initial conditions of your own, in place of the protocol's. */
  readonly initial?: InitialFields;
  /** The relative error allowed in a step. Default: the protocol's. */
  readonly tolerance?: number;
  /** The number of threads, which never changes the data. Default: one a core. */
  readonly workers?: number;
  /** Whether to read and write the cache. Default true. */
  readonly cache?: boolean;
}

/** What to generate, and how. */
export interface GenerateOptions extends Omit<GenerateSettings, "solver"> {
  readonly solver?: SolverChoice;
  /** A name, such as "kdv" or "navier-stokes", or a typed equation. */
  readonly equation: Equation | string;
  /** The protocol that a run has stored, in place of `protocol`. Between walls, it is that of the unfolded data. */
  readonly settled?: Protocol;
}

const OPTIONS =
  ("equation samples seed split protocol settled initial walls wallPoints solver tolerance cells maxWork workers cache " +
    "onProgress onNotice signal").split(" ");
const SPLIT_LABELS = { train: "training data", valid: "validation data", test: "test data" };
/** The most values in a data set, which is held in memory: 8 GiB of them. */
export const MOST_VALUES = 2 ** 30;

/** Checks the options, and returns the job behind each index. */
function planJobs(options: GenerateOptions): (index: number) => Job {
  requireKnownKeys("generate", options, OPTIONS);
  const { samples, seed = 0, split = "train", initial } = options;
  const equation = parseEquation(options.equation);
  const { protocol, layout } = settleGeneration(equation, options);
  const size = protocol.frames * frameSize(layout);
  requireInteger("samples", samples, 1, Math.min(1e6, Math.floor(MOST_VALUES / size)));
  requireInteger("seed", seed, 0);
  requireChoice("split", split, ["train", "valid", "test"]);
  if (initial !== undefined && typeof initial !== "function") {
    throw new InputError("initial must be a function (x, length, random) that returns u at the points x.");
  }
  const settled = settleOptions(equation, { ...options, tolerance: options.tolerance ?? protocol.tolerance });
  return (index) => ({
    equation,
    problem: drawProblem(equation, protocol, { seed, split, index }, initial, layout),
    options: settled,
    kept: protocol.frames,
  });
}

function toTrajectory(job: Job, values: Float64Array): Trajectory {
  const { kept, problem: { dt, frames } } = job;
  return { values, frames: kept, ...resultLayout(job), dt, startTime: (frames - kept) * dt };
}

/** Solves an equation from seeded random initial conditions, on all cores, and caches the result. */
export async function generate(options: GenerateOptions): Promise<Trajectory[]> {
  return await runJobs(planJobs(options), options);
}

/** The trajectories of the first `samples` jobs, from the cache where it has them. */
export async function runJobs(
  jobAt: (index: number) => Job,
  options: Pick<GenerateOptions, "samples" | "split" | "workers" | "cache" | keyof WorkOptions>,
): Promise<Trajectory[]> {
  const { samples, split = "train", onProgress } = options;
  const threads = Math.min(threadCount(options.workers), samples);
  const cache = options.cache === false ? undefined : new TrajectoryCache(options.onNotice);
  const failure = new AbortController();
  const signal = options.signal ? AbortSignal.any([options.signal, failure.signal]) : failure.signal;
  const runners = Array.from(
    { length: threads },
    () => threads === 1 ? inlineRunner(signal) : workerRunner(),
  );
  const closeAll = () => runners.forEach((runner) => runner.close(signal.reason));
  const trajectories = new Array<Trajectory>(samples);
  let next = 0;
  let done = 0;
  let cached = 0;
  const report = (): void =>
    onProgress?.({ task: "solving", part: SPLIT_LABELS[split], done, cached, total: samples });

  async function work(runner: Runner): Promise<void> {
    // An entry is written while the next trajectory is solved.
    let writing: Promise<void> | undefined;
    try {
      while (next < samples && !signal.aborted) {
        const index = next++;
        const job = jobAt(index);
        let values = await cache?.read(job);
        signal.throwIfAborted();
        if (!values) {
          values = await runner.run(job).catch((error) => {
            if (!(error instanceof DivergenceError)) throw error;
            throw new DivergenceError(`Trajectory ${index} of ${job.equation.name}: ${error.message}`);
          });
          await writing;
          writing = cache?.write(job, values);
        } else cached++;
        trajectories[index] = toTrajectory(job, values);
        done++;
        report();
      }
    } catch (error) {
      failure.abort(error);
    }
    await writing;
  }

  signal.addEventListener("abort", closeAll);
  try {
    report();
    await Promise.all(runners.map(work));
  } finally {
    signal.removeEventListener("abort", closeAll);
    closeAll();
  }
  signal.throwIfAborted();
  return trajectories;
}
