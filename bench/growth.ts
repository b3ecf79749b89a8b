// How time and memory grow with the job. Each case runs in a process of its own, so that its peak memory is its own.
import { resourceUsage } from "node:process";
import { generate, train } from "../lib/mod.ts";
import { secondsFor } from "./timing.ts";

const kdv = { equation: "kdv" };

/** Trains on the full grid. The time leaves out generating the data. */
async function trainOnGrid(points: number): Promise<number> {
  const options = {
    ...kdv,
    samples: 16,
    testSamples: 16,
    protocol: { points },
    recipe: { points, steps: 40 },
    force: true,
  };
  return (await train(options)).seconds;
}

async function trainStandard(samples: number): Promise<number> {
  return (await train({ ...kdv, samples, profile: "standard", recipe: { steps: 1000 }, force: true }))
    .seconds;
}

const CASES: Record<string, () => Promise<number>> = {
  "generate 32 trajectories": () => secondsFor(() => generate({ ...kdv, samples: 32, cache: false })),
  "generate 320 trajectories": () => secondsFor(() => generate({ ...kdv, samples: 320, cache: false })),
  "generate 32 at 4096 points": () =>
    secondsFor(() => generate({ ...kdv, samples: 32, protocol: { points: 4096 }, cache: false })),
  "train 1000 standard steps on 51 trajectories": () => trainStandard(51),
  "train 1000 standard steps on 512 trajectories": () => trainStandard(512),
  "train 40 steps on 256 points": () => trainOnGrid(256),
  "train 40 steps on 4096 points": () => trainOnGrid(4096),
};

export type Growth = Record<string, { seconds: number; peakMegabytes: number }>;

export async function measureGrowth(threads: number): Promise<Growth> {
  const growth: Growth = {};
  for (const name of Object.keys(CASES)) {
    const { success, stdout } = await new Deno.Command(Deno.execPath(), {
      args: ["run", "-A", "--quiet", import.meta.url, name],
      env: { LPSDA_THREADS: String(threads) },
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
  const seconds = await CASES[Deno.args[0]]();
  console.log(JSON.stringify({ seconds, peakMegabytes: await peakKilobytes() / 1024 }));
}
