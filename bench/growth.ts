// How time and memory grow with the job. Each case runs in a process of its own, so that its peak memory is its own.
import { resourceUsage } from "node:process";
import { generate, type GenerateOptions } from "../lib/generation/generate.ts";
import type { TrainRequest } from "../lib/runs/options.ts";
import { inMemory } from "../lib/datasets/dataset.ts";
import { sourceOf } from "../lib/runs/run_source.ts";
import { describeRun, profileOf } from "../lib/runs/run.ts";
import { openSets } from "../lib/runs/run_data.ts";
import { train } from "../lib/runs/train.ts";
import { coreSeconds } from "./timing.ts";

interface Job {
  /** Fills the cache, from another process. */
  prepare?(): Promise<void>;
  /** Does the work on one thread, and returns its core-seconds. */
  time(): Promise<number>;
}

const kdv = { equation: "kdv" };
const flow = { equation: "navier-stokes" };

function generating(options: GenerateOptions): Job {
  return { time: () => coreSeconds(() => generate({ ...options, workers: 1, cache: false })) };
}

function timeTraining(options: TrainRequest): Promise<number> {
  return coreSeconds(() => train({ ...options, threads: 1, force: true }));
}

function training(options: TrainRequest & { equation: string }): Job {
  return {
    async prepare(): Promise<void> {
      const load = openSets(describeRun(options), sourceOf(options, profileOf(options)), options);
      for (const split of ["train", "valid", "test"] as const) await load(split);
    },
    time: () => timeTraining(options),
  };
}

function trainOnGrid(points: number): Job {
  return training({
    ...kdv,
    samples: 16,
    testSamples: 16,
    protocol: { points },
    recipe: { points, steps: 40 },
  });
}

function trainStandard(samples: number): Job {
  return training({ ...kdv, samples, profile: "standard", recipe: { steps: 1000 } });
}

/** Trains on 64 trajectories of 50 frames, with 16 more held out. A linear equation makes them cheap to solve. */
function trainOnPlane(dataPoints: number, points: number): Job {
  const equation = "u_t + u_x = 0.01*u_xx + 0.01*u_yy";
  const initial = { terms: 10, waveNumbers: [1, 2, 3], amplitude: 0.5, offset: 0 };
  const protocol = { points: dataPoints, frames: 50, solvedFrames: 50, initial };
  return {
    async time(): Promise<number> {
      const data = await generate({ equation, protocol, samples: 80, workers: 1, cache: false });
      return await timeTraining({
        equation,
        data: inMemory(data),
        recipe: { points, steps: 40, validations: 1 },
      });
    },
  };
}

const CASES: Record<string, Job> = {
  "generate 32 of KdV": generating({ ...kdv, samples: 32 }),
  "generate 320 of KdV": generating({ ...kdv, samples: 320 }),
  "generate 32 of KdV on 4,096 points": generating({ ...kdv, samples: 32, protocol: { points: 4096 } }),
  "generate 2 of Navier-Stokes": generating({ ...flow, samples: 2 }),
  "generate 20 of Navier-Stokes": generating({ ...flow, samples: 20 }),
  "generate 2 of Navier-Stokes on 256²": generating({ ...flow, samples: 2, protocol: { points: 256 } }),
  "1,000 `standard` steps on 51 of KdV": trainStandard(51),
  "1,000 `standard` steps on 512 of KdV": trainStandard(512),
  "40 steps on KdV, network on 256 points": trainOnGrid(256),
  "40 steps on KdV, network on 4,096 points": trainOnGrid(4096),
  "40 steps on 64 of 32² × 50 frames": trainOnPlane(32, 32),
  "40 steps on 64 of 128² × 50 frames, network on 32²": trainOnPlane(128, 32),
  "40 steps on 64 of 128² × 50 frames, network on 128²": trainOnPlane(128, 128),
};

export type Growth = Record<string, { seconds: number; peakMegabytes: number }>;

export async function measureGrowth(): Promise<Growth> {
  const growth: Growth = {};
  for (const [name, job] of Object.entries(CASES)) {
    await job.prepare?.();
    const { success, stdout } = await new Deno.Command(Deno.execPath(), {
      args: ["run", "-A", "--quiet", import.meta.url, name],
      stderr: "inherit",
    }).output();
    if (!success) throw new Error(`The case "${name}" failed; its message is above.`);
    growth[name] = JSON.parse(new TextDecoder().decode(stdout));
  }
  return growth;
}

/** On Linux, `maxRSS` starts from the peak of the process that started this one. */
async function peakKilobytes(): Promise<number> {
  if (Deno.build.os !== "linux") return resourceUsage().maxRSS;
  return Number((await Deno.readTextFile("/proc/self/status")).match(/VmHWM:\s*(\d+)/)![1]);
}

if (import.meta.main) {
  const seconds = await CASES[Deno.args[0]].time();
  console.log(JSON.stringify({ seconds, peakMegabytes: await peakKilobytes() / 1024 }));
}
