// The speed of our default solver beside a compiled, batched ETDRK4 in JAX, at equal median error.
import { drawProblem } from "../lib/generation/draw.ts";
import { generate } from "../lib/generation/generate.ts";
import { protocolFor } from "../lib/generation/protocol.ts";
import { parseEquation } from "../lib/equations/parse.ts";
import type { Trajectory } from "../lib/grids/trajectory.ts";
import { median } from "../lib/numerics/statistics.ts";
import { relativeError } from "../test/close.ts";
import { findPython, runSolver } from "./python.ts";
import { cheapestSetting, type Setting } from "./search.ts";
import { coreSeconds } from "./timing.ts";

/** The peer's grid and steps, and how many trajectories it solves at once. */
interface PeerSetting extends Setting {
  batch: number;
}

interface Case {
  equation: string;
  /** The linear part's coefficient for each order of derivative. In a plane, order 2 is the Laplacian. */
  linear: number[];
  samples: number;
  referenceTolerance: number;
  /** The peer's best setting, as the last search found it when our median error was `error`. */
  searched: PeerSetting & { error: number };
}

const LINE = { samples: 32, referenceTolerance: 1e-11 };

export const ETDRK4_CASES: Record<string, Case> = {
  kdvJax: {
    ...LINE,
    equation: "kdv",
    linear: [0, 0, 0, -1],
    searched: { error: 5.33e-7, points: 240, steps: 16, batch: 32 },
  },
  ksJax: {
    ...LINE,
    equation: "ks",
    linear: [0, 0, -1, 0, -1],
    searched: { error: 1.13e-7, points: 128, steps: 43, batch: 32 },
  },
  vorticityJax: {
    equation: "navier-stokes",
    linear: [0, 0, 0.004],
    samples: 5,
    referenceTolerance: 1e-8,
    searched: { error: 2.41e-5, points: 96, steps: 11, batch: 1 },
  },
};

/** The search is repeated once our median error has moved by this share. */
const STALE = 0.02;
const ROUNDS = 5;
/** Compiling is not timed on either side, and V8 goes on with it in the background for several runs. */
const WARM_UPS = 8;
/** We aim to be this many times as fast as the peer, with a worst error no larger. */
const TARGET = 1.5;

/** Core-seconds a trajectory, and the relative errors of the trajectories over all their kept frames. */
interface Outcome {
  seconds: number;
  median: number;
  worst: number;
}

/** Our default solver beside the peer at the same median error. */
export interface Etdrk4Timing extends Outcome {
  equation: string;
  samples: number;
  referenceTolerance: number;
  target: number;
  peer?: Outcome & PeerSetting & { name: string; version: string };
}

/** `solved` holds the trajectories one after the other. One that blew up has an infinite error. */
function measureErrors(seconds: number, solved: Float64Array, reference: readonly Trajectory[]): Outcome {
  const errors = reference
    .map(({ values }, i) =>
      relativeError(solved.subarray(i * values.length, (i + 1) * values.length), values)
    )
    .map((error) => Number.isNaN(error) ? Infinity : error);
  return { seconds: seconds / reference.length, median: median(errors), worst: Math.max(...errors) };
}

async function runOurs({ equation, samples }: Case, reference: readonly Trajectory[]): Promise<Outcome> {
  const options = { equation, samples, split: "test", workers: 1, cache: false } as const;
  let data: Trajectory[] = [];
  const seconds = await coreSeconds(async () => data = await generate(options));
  const size = data[0].values.length;
  const solved = new Float64Array(data.length * size);
  data.forEach(({ values }, i) => solved.set(values, i * size));
  return measureErrors(seconds, solved, reference);
}

/** The problems behind the first test trajectories, as the peer reads them. */
function describeJob(
  { equation: name, linear, samples }: Case,
): Record<string, unknown> & { shape: number[] } {
  const equation = parseEquation(name);
  const protocol = protocolFor(equation);
  const { points, y, frames, solvedFrames } = protocol;
  const problems = Array.from(
    { length: samples },
    (_, index) => drawProblem(equation, protocol, { seed: 0, split: "test", index }),
  );
  return {
    ...{ linear, frames, solvedFrames },
    shape: y ? [points, y.points] : [points],
    initial: problems.map(({ initial }) => [...initial]),
    lengths: problems.map(({ axes }) => axes[0].length),
    dts: problems.map(({ dt }) => dt),
  };
}

function typical(outcomes: Outcome[]): Outcome {
  return { ...outcomes[0], seconds: median(outcomes.map(({ seconds }) => seconds)) };
}

/** Finds the peer's cheapest grid and step that reach our median error, and then its fastest batch. */
async function searchPeer(
  { equation, samples, searched }: Case,
  axes: number,
  ourError: number,
  runPeer: (setting: PeerSetting) => Promise<Outcome>,
): Promise<PeerSetting> {
  const { points, steps } = await cheapestSetting(searched, axes, async (tried) => {
    const { median, worst } = await runPeer({ ...tried, batch: searched.batch });
    const errors = [median, ourError].map((error) => error.toExponential(1)).join(" against our ");
    const note = Number.isFinite(worst) ? "" : ", but a trajectory blew up";
    console.error(`  ${tried.points} points, ${tried.steps} steps a frame: median error ${errors}${note}`);
    return median <= ourError && Number.isFinite(worst);
  });
  let best = { batch: samples, seconds: Infinity };
  for (let batch = samples; batch >= 1; batch--) {
    if (samples % batch !== 0) continue;
    const { seconds } = await runPeer({ points, steps, batch });
    console.error(`  batches of ${batch}: ${seconds.toPrecision(2)} core-seconds a trajectory`);
    if (seconds < best.seconds) best = { batch, seconds };
  }
  const found = { points, steps, batch: best.batch };
  const entry = JSON.stringify({ error: Number(ourError.toPrecision(3)), ...found });
  console.error(`  To skip this search, give ${equation} in bench/etdrk4.ts ${entry}`);
  return found;
}

/** Times both sides in turn, the peer at its best setting that reaches our median error. */
export async function timeEtdrk4(key: string): Promise<Etdrk4Timing> {
  const subject = ETDRK4_CASES[key];
  const { equation, samples, referenceTolerance, searched: { error, ...known } } = subject;
  const tightly = { solver: "etdrk4", tolerance: referenceTolerance } as const;
  const reference = await generate({ equation, samples, split: "test", ...tightly });
  const python = await findPython("jax");
  const job = describeJob(subject);

  async function runPeer(setting: PeerSetting): Promise<Outcome> {
    const { seconds, values } = await runSolver(python!, "etdrk4_peer.py", { ...job, ...setting });
    return measureErrors(seconds, values, reference);
  }

  const ourError = (await runOurs(subject, reference)).median;
  const isStale = python && Math.abs(ourError - error) > STALE * error;
  const setting = isStale ? await searchPeer(subject, job.shape.length, ourError, runPeer) : known;
  for (let run = 1; run < WARM_UPS; run++) await runOurs(subject, reference);
  const ours: Outcome[] = [];
  const theirs: Outcome[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    ours.push(await runOurs(subject, reference));
    if (python) theirs.push(await runPeer(setting));
  }
  return {
    ...{ equation, samples, referenceTolerance, target: TARGET },
    ...typical(ours),
    peer: python && { name: "JAX", version: python.version, ...typical(theirs), ...setting },
  };
}
