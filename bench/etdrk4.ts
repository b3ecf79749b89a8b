// The speed of data generation beside a batched ETDRK4 in NumPy, at equal median error.
import { drawProblem } from "../lib/generation/draw.ts";
import { generate } from "../lib/generation/generate.ts";
import { protocolFor } from "../lib/generation/protocol.ts";
import { parseEquation } from "../lib/equations/parse.ts";
import type { Trajectory } from "../lib/grids/trajectory.ts";
import { median } from "../lib/numerics/statistics.ts";
import type { SolverName } from "../lib/solvers/problem.ts";
import { relativeError } from "../test/close.ts";
import { findPython, runSolver } from "./python.ts";
import { cheapestSetting, type Setting } from "./search.ts";
import { coreSeconds } from "./timing.ts";

/** One of our solvers, and the peer's cheapest setting as the last search found it for that solver's median error. */
interface Match extends Setting {
  solver: SolverName;
  error: number;
}

interface Case {
  equation: string;
  /** The linear part's coefficient for each order of derivative. In a plane, order 2 is the Laplacian. */
  linear: number[];
  samples: number;
  /** How many trajectories the peer solves at once. */
  batch: number;
  referenceTolerance: number;
  fastest: Match;
  /** If it is another. */
  byDefault?: Match;
}

const LINE = { samples: 32, batch: 32, referenceTolerance: 1e-11 };

export const ETDRK4_CASES: Record<string, Case> = {
  kdvNumpy: {
    ...LINE,
    equation: "kdv",
    linear: [0, 0, 0, -1],
    fastest: { solver: "adams", error: 5.35e-7, points: 240, steps: 16 },
    byDefault: { solver: "etdrk4", error: 2.2e-6, points: 216, steps: 12 },
  },
  ksNumpy: {
    ...LINE,
    equation: "ks",
    linear: [0, 0, -1, 0, -1],
    fastest: { solver: "adams", error: 1.38e-7, points: 128, steps: 41 },
    byDefault: { solver: "etdrk4", error: 5.78e-7, points: 120, steps: 27 },
  },
  vorticityNumpy: {
    equation: "navier-stokes",
    linear: [0, 0, 0.004],
    samples: 5,
    batch: 1,
    referenceTolerance: 1e-8,
    fastest: { solver: "etdrk4", error: 2.44e-5, points: 96, steps: 11 },
  },
};

/** The search is repeated once our median error has moved by this share. */
const STALE = 0.02;
const ROUNDS = 3;

/** Core-seconds a trajectory, and the relative errors of the trajectories over all their kept frames. */
interface Outcome {
  seconds: number;
  median: number;
  worst: number;
}

/** One of our solvers beside the peer at the same median error. */
export interface Comparison extends Outcome {
  solver: SolverName;
  peer?: Outcome & Setting & { version: string };
}

/** Of our fastest solver. */
export interface Etdrk4Timing extends Comparison {
  equation: string;
  samples: number;
  referenceTolerance: number;
  byDefault?: Comparison;
}

/** `solved` holds the trajectories one after the other. One that blew up has an infinite error. */
function outcomeOf(seconds: number, solved: Float64Array, reference: readonly Trajectory[]): Outcome {
  const errors = reference
    .map(({ values }, i) =>
      relativeError(solved.subarray(i * values.length, (i + 1) * values.length), values)
    )
    .map((error) => Number.isNaN(error) ? Infinity : error);
  return { seconds: seconds / reference.length, median: median(errors), worst: Math.max(...errors) };
}

async function runOurs(
  { equation }: Case,
  solver: SolverName,
  reference: readonly Trajectory[],
): Promise<Outcome> {
  const options = {
    equation,
    solver,
    samples: reference.length,
    split: "test",
    workers: 1,
    cache: false,
  } as const;
  let data: Trajectory[] = [];
  const seconds = await coreSeconds(async () => data = await generate(options));
  const size = data[0].values.length;
  const solved = new Float64Array(data.length * size);
  data.forEach(({ values }, i) => solved.set(values, i * size));
  return outcomeOf(seconds, solved, reference);
}

/** The problems behind the first test trajectories, as the peer reads them. */
function jobOf(
  { equation: name, linear, samples, batch }: Case,
): Record<string, unknown> & { shape: number[] } {
  const equation = parseEquation(name);
  const protocol = protocolFor(equation);
  const { points, y, frames, solvedFrames } = protocol;
  const problems = Array.from(
    { length: samples },
    (_, index) => drawProblem(equation, protocol, { seed: 0, split: "test", index }),
  );
  return {
    ...{ linear, batch, frames, solvedFrames },
    shape: y ? [points, y.points] : [points],
    initial: problems.map(({ initial }) => [...initial]),
    lengths: problems.map(({ axes }) => axes[0].length),
    dts: problems.map(({ dt }) => dt),
  };
}

function typical(outcomes: Outcome[]): Outcome {
  return { ...outcomes[0], seconds: median(outcomes.map(({ seconds }) => seconds)) };
}

/** Times both sides in turn, the peer at its cheapest setting that reaches our median error. */
async function compare(subject: Case, match: Match, reference: readonly Trajectory[]): Promise<Comparison> {
  const { solver, error, ...known } = match;
  const python = await findPython("scipy");
  const job = jobOf(subject);
  const target = (await runOurs(subject, solver, reference)).median;

  async function runPeer(setting: Setting): Promise<Outcome> {
    const { seconds, values } = await runSolver(python!, "etdrk4_peer.py", { ...job, ...setting });
    return outcomeOf(seconds, values, reference);
  }

  async function search(): Promise<Setting> {
    const found = await cheapestSetting(known, job.shape.length, async (tried) => {
      const { median, worst } = await runPeer(tried);
      const errors = [median, target].map((error) => error.toExponential(1)).join(" against our ");
      const note = Number.isFinite(worst) ? "" : ", but a trajectory blew up";
      console.error(`  ${tried.points} points, ${tried.steps} steps a frame: median error ${errors}${note}`);
      return median <= target && Number.isFinite(worst);
    });
    const entry = JSON.stringify({ solver, error: Number(target.toPrecision(3)), ...found });
    console.error(`  To skip this search, give ${subject.equation} in bench/etdrk4.ts ${entry}`);
    return found;
  }

  const setting = python && Math.abs(target - error) > STALE * error ? await search() : known;
  const ours: Outcome[] = [];
  const theirs: Outcome[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    ours.push(await runOurs(subject, solver, reference));
    if (python) theirs.push(await runPeer(setting));
  }
  return {
    solver,
    ...typical(ours),
    peer: python && { ...typical(theirs), ...setting, version: python.version },
  };
}

/** Compares our fastest solver with the peer, and our default one if that is another. */
export async function timeEtdrk4(key: string): Promise<Etdrk4Timing> {
  const subject = ETDRK4_CASES[key];
  const { equation, samples, referenceTolerance, fastest, byDefault } = subject;
  const reference = await generate({ equation, samples, split: "test", tolerance: referenceTolerance });
  return {
    ...{ equation, samples, referenceTolerance },
    ...await compare(subject, fastest, reference),
    byDefault: byDefault && await compare(subject, byDefault, reference),
  };
}
