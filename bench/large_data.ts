// What a dataset far larger than memory costs to inspect and to train on.
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { loadHdf5 } from "../lib/formats/hdf5_library.ts";
import type { Recipe } from "../lib/mod.ts";
import { Random } from "../lib/numerics/random.ts";
import type { Job, Usage } from "./large_data_job.ts";
import { secondsFor } from "./timing.ts";

/** 800 runs of these frames and points take 5.2 GB as float32. */
export const FULL_RUNS = 800;
const FRAMES = 100;
const POINTS = 128;
const DT = 0.02;
/** As many runs as are held in memory. */
const HELD_RUNS = 20;

const VELOCITY = [0.5, 0.3];
const DIFFUSIVITY = 0.01;
const EQUATION = `u_t + ${VELOCITY[0]}*u_x + ${VELOCITY[1]}*u_y = ${DIFFUSIVITY}*Δu`;
const WAVES_IN_A_RUN = 4;
const HIGHEST_MODE = 5;

export interface LargeData {
  runs: number;
  gigabytes: number;
  inspect: Usage & { seconds: number };
  /** Training with one recipe: on all the runs, on a tenth of them, and on a few that are in memory. */
  training: Record<"all" | "tenth" | "inMemory", Usage & { runs: number }>;
}

/** An exact solution on a square of side 2π: a few waves that travel and decay. */
function solveExactly(run: number): Float32Array {
  const random = new Random("large data", run);
  const size = POINTS * POINTS;
  const values = new Float32Array(FRAMES * size);
  for (let wave = 0; wave < WAVES_IN_A_RUN; wave++) {
    const [p, q] = [0, -HIGHEST_MODE].map((least) => Math.round(random.uniform(least, HIGHEST_MODE)));
    const [height, phase] = [random.uniform(0.2, 1), random.uniform(0, 2 * Math.PI)];
    const angles = new Float64Array(size).map((_, i) =>
      2 * Math.PI * (p * Math.floor(i / POINTS) + q * i) / POINTS + phase
    );
    const [sines, cosines] = [angles.map(Math.sin), angles.map(Math.cos)];
    for (let frame = 0; frame < FRAMES; frame++) {
      const left = height * Math.exp(-DIFFUSIVITY * (p * p + q * q) * frame * DT);
      const travelled = (p * VELOCITY[0] + q * VELOCITY[1]) * frame * DT;
      const [a, b] = [left * Math.cos(travelled), left * Math.sin(travelled)];
      for (let i = 0; i < size; i++) values[frame * size + i] += a * sines[i] - b * cosines[i];
    }
  }
  return values;
}

/** A file for each run, with contiguous arrays, as h5py writes them by default. */
async function writeRuns(folder: string, runs: number): Promise<void> {
  const { File } = await loadHdf5();
  const positions = new Float64Array(POINTS).map((_, j) => 2 * Math.PI * j / POINTS);
  const grid = { x: positions, y: positions, t: new Float64Array(FRAMES).map((_, i) => i * DT) };
  for (let run = 0; run < runs; run++) {
    const file = new File(join(folder, `run_${run}.h5`), "w");
    file.create_dataset({ name: "u", data: solveExactly(run), shape: [FRAMES, POINTS, POINTS] });
    for (const [name, data] of Object.entries(grid)) file.create_dataset({ name, data });
    file.close();
  }
}

/** Each job has a process of its own, since peak memory is that of a process. */
async function runJob(job: Job): Promise<Usage & { recipe?: Recipe }> {
  const script = fileURLToPath(new URL("./large_data_job.ts", import.meta.url));
  const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", script, JSON.stringify(job)],
  }).output();
  const [printed, said] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
  if (!success) throw new Error(`${job.verb} failed: ${said}`);
  return JSON.parse(printed.trim().split("\n").at(-1)!);
}

export async function measureLargeData(runs: number, threads: number): Promise<LargeData> {
  const folder = await Deno.makeTempDir({ prefix: "lpsda-large-" });
  try {
    await writeRuns(folder, runs);
    const common = { folder, equation: EQUATION, threads };
    let inspected: Usage | undefined;
    const seconds = await secondsFor(async () =>
      inspected = await runJob({ verb: "inspect", ...common, take: runs })
    );
    let recipe: Recipe | undefined;
    const train = async (take: number): Promise<Usage & { runs: number }> => {
      const { recipe: used, ...usage } = await runJob({ verb: "train", ...common, take, recipe });
      recipe ??= used;
      return { ...usage, runs: take };
    };
    return {
      runs,
      gigabytes: runs * FRAMES * POINTS ** 2 * Float32Array.BYTES_PER_ELEMENT / 1e9,
      inspect: { ...inspected!, seconds },
      training: {
        all: await train(runs),
        tenth: await train(Math.ceil(runs / 10)),
        inMemory: await train(Math.min(runs, HELD_RUNS)),
      },
    };
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}
