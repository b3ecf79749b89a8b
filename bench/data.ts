// The speed of data generation beside SciPy's, and its accuracy.
import { cpuUsage } from "node:process";
import { fileURLToPath } from "node:url";
import { drawProblem } from "../lib/datasets/draw.ts";
import { generate } from "../lib/datasets/generate.ts";
import { type ProtocolChoice, protocolFor } from "../lib/datasets/protocol.ts";
import { parseEquation } from "../lib/equations/parse.ts";
import { frameOf } from "../lib/equations/trajectory.ts";
import { mean, median } from "../lib/numerics/statistics.ts";
import { solve } from "../lib/solvers/solve.ts";
import { relativeError } from "../test/close.ts";

const ONE_THREAD = { OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1", MKL_NUM_THREADS: "1" };
/** How often each of our solves is repeated, since one is too short to time well. */
const REPEATS = 5;
const CONVERGED_TOLERANCE = 1e-11;

/** Core-seconds a trajectory. */
export interface DataTiming {
  /** Ours, on the trajectories that SciPy also solves. */
  seconds: number;
  /** Ours, through `generate`, over many more trajectories. */
  generateSeconds: number;
  /** Null without SciPy, as are the rest. */
  peerSeconds: number | null;
  /** `peerSeconds` over `seconds`. */
  speedup: number | null;
  peerVersion: string | null;
  /** The largest relative difference between SciPy's last frame and ours: both must solve one problem. */
  peerDifference: number | null;
}

/** A Python that has SciPy, if there is one. `LPSDA_PYTHON` names the one to use. */
export async function findScipy(): Promise<string | undefined> {
  const chosen = Deno.env.get("LPSDA_PYTHON");
  for (const python of chosen ? [chosen] : ["python3", "/usr/bin/python3", "python"]) {
    try {
      if ((await new Deno.Command(python, { args: ["-c", "import scipy"] }).output()).success) return python;
    } catch (error) {
      if (!(error instanceof Deno.errors.NotFound)) throw error;
    }
  }
  return undefined;
}

async function runPeer(
  python: string,
  problem: object,
): Promise<{ seconds: number; last: number[]; version: string }> {
  const args = [fileURLToPath(new URL("./scipy_peer.py", import.meta.url))];
  const child = new Deno.Command(python, { args, env: ONE_THREAD, stdin: "piped", stdout: "piped" }).spawn();
  await new Blob([JSON.stringify(problem)]).stream().pipeTo(child.stdin);
  const { success, stdout } = await child.output();
  if (!success) throw new Error("The SciPy peer failed; its message is above.");
  return JSON.parse(new TextDecoder().decode(stdout));
}

/** The processor time of all of this process's threads, the compiler's and the collector's included. */
async function coreSeconds(work: () => unknown): Promise<number> {
  const before = cpuUsage();
  await work();
  const { user, system } = cpuUsage(before);
  return (user + system) / 1e6;
}

/** Times the first `rounds` training trajectories, ours and SciPy's in turn, and ours alone on `samples`. */
export async function timeData(
  source: string,
  { rounds = 3, samples = 64, protocol: choice }: {
    rounds?: number;
    samples?: number;
    protocol?: ProtocolChoice;
  } = {},
): Promise<DataTiming> {
  const equation = parseEquation(source),
    protocol = protocolFor(equation, choice),
    python = await findScipy();
  const options = { equation, protocol, workers: 1, cache: false };
  await generate({ ...options, samples: 4 });
  const generateSeconds = await coreSeconds(() => generate({ ...options, samples })) / samples;
  const ours: number[] = [], theirs: number[] = [], differences: number[] = [];
  let peerVersion: string | null = null;
  for (let index = 0; index < rounds; index++) {
    const problem = drawProblem(equation, protocol, { seed: 0, split: "train", index });
    const run = () => solve(equation, problem, { tolerance: protocol.tolerance });
    for (let repeat = 0; repeat < REPEATS; repeat++) ours.push(await coreSeconds(run));
    if (!python) continue;
    const peer = await runPeer(python, { ...problem, initial: [...problem.initial], terms: equation.terms });
    theirs.push(peer.seconds);
    differences.push(relativeError(peer.last, frameOf(run(), problem.frames - 1)));
    peerVersion = peer.version;
  }
  const seconds = mean(ours), peerSeconds = python ? mean(theirs) : null;
  const speedup = peerSeconds && peerSeconds / seconds,
    peerDifference = python ? Math.max(...differences) : null;
  return { seconds, generateSeconds, peerSeconds, speedup, peerVersion, peerDifference };
}

/** Relative errors over all the kept frames of a trajectory. */
export interface DataAccuracy {
  samples: number;
  median: number;
  worst: number;
  /** On the worst trajectory, how far Radau IIA is from the converged solve: evidence that it has converged. */
  referenceError: number;
}

/** The error of generated test trajectories against solves at a far tighter tolerance. */
export async function dataAccuracy(
  source: string,
  { samples = 128, protocol: choice }: { samples?: number; protocol?: ProtocolChoice } = {},
): Promise<DataAccuracy> {
  const equation = parseEquation(source), protocol = protocolFor(equation, choice);
  const options = { equation, protocol, samples, split: "test", cache: false } as const;
  const data = await generate(options),
    converged = await generate({ ...options, tolerance: CONVERGED_TOLERANCE });
  const errors = data.map(({ values }, i) => relativeError(values, converged[i].values));
  const worst = Math.max(...errors), index = errors.indexOf(worst), { values } = converged[index];
  const problem = drawProblem(equation, protocol, { seed: 0, split: "test", index });
  const other = solve(equation, problem, { solver: "radau", tolerance: CONVERGED_TOLERANCE });
  const referenceError = relativeError(other.values.subarray(-values.length), values);
  return { samples, median: median(errors), worst, referenceError };
}
