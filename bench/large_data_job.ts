// One measurement of large_data.ts. It takes a job as JSON, and prints what that used as its last line.
import process from "node:process";
import { main } from "../lib/cli/main.ts";
import { openDataset, type Progress, type Recipe, train } from "../lib/mod.ts";
import { median } from "../lib/numerics/statistics.ts";

/** Enough for the pace to settle. Memory peaks in the first steps and in the test. */
const STEPS = 200;

export interface Job {
  verb: "inspect" | "train";
  folder: string;
  equation: string;
  /** How many runs to read. */
  take: number;
  threads: number;
  /** That of an earlier job, so that steps can be compared. */
  recipe?: Recipe;
}

export interface Usage {
  peakMegabytes: number;
  /** The median, which leaves out compiling and validating. */
  millisecondsAStep?: number;
  /** Whether the data was small enough to be held in memory. */
  held?: boolean;
}

async function inspect({ folder, equation }: Job): Promise<object> {
  if (await main(["inspect", folder, "--equation", equation]) !== 0) Deno.exit(1);
  return {};
}

async function timeTraining({ folder, equation, take, threads, recipe }: Job): Promise<object> {
  using data = await openDataset(folder, { equation, take });
  const marks: { done: number; time: number }[] = [];
  const onProgress = ({ task, done }: Progress): void => {
    if (task === "training" && done !== marks.at(-1)?.done) marks.push({ done, time: performance.now() });
  };
  const result = await train({
    data,
    equation,
    threads,
    profile: "quick",
    recipe: recipe ?? { steps: STEPS },
    onProgress,
  });
  const paces = marks.slice(1).map(({ done, time }, i) => (time - marks[i].time) / (done - marks[i].done));
  return { millisecondsAStep: median(paces), held: Boolean(data.trajectories), recipe: result.run.recipe };
}

if (import.meta.main) {
  const job: Job = JSON.parse(Deno.args[0]);
  const measured = await (job.verb === "inspect" ? inspect(job) : timeTraining(job));
  console.log(JSON.stringify({ ...measured, peakMegabytes: process.resourceUsage().maxRSS * 1024 / 1e6 }));
}
