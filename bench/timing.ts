import { cpus } from "node:os";
import { cpuUsage } from "node:process";
import { setTimeout as pause } from "node:timers/promises";
import { median } from "../lib/numerics/statistics.ts";

/** Long enough for threads to stop spinning, and for the system's counters to tick. */
const WATCH_MILLISECONDS = 150;
const MOST_WATCHES = 400;
const IDLE_ENOUGH = 0.8;

/** How many cores are idle, over a moment. */
async function idleCores(): Promise<number> {
  const before = cpus();
  await pause(WATCH_MILLISECONDS);
  const shares = cpus().map(({ times }, core) => {
    const [total, earlier] = [times, before[core].times].map((all) =>
      Object.values(all).reduce((a, b) => a + b)
    );
    return (times.idle - before[core].times.idle) / (total - earlier);
  });
  return shares.reduce((a, b) => a + b);
}

/** Waits for so many cores to fall idle. Threads that share a core with other work can be ten times slower. */
export async function whenIdle(cores: number): Promise<void> {
  for (let watch = 0; watch < MOST_WATCHES; watch++) {
    if (await idleCores() >= IDLE_ENOUGH * Math.min(cores, cpus().length)) return;
  }
  throw new Error("The machine has been busy for a minute. Stop its other work, and run this part again.");
}

/** The seconds that some work takes. */
export async function secondsFor(work: () => unknown): Promise<number> {
  const began = performance.now();
  await work();
  return (performance.now() - began) / 1000;
}

/** The median milliseconds a call, over rounds of `calls` calls, after one round to warm up. */
export async function millisecondsPerCall(
  call: (index: number) => unknown,
  calls: number,
  rounds = 7,
  clock: typeof secondsFor = secondsFor,
): Promise<number> {
  const times: number[] = [];
  for (let round = 0; round <= rounds; round++) {
    times.push(
      await clock(async () => {
        for (let i = 0; i < calls; i++) await call(round * calls + i);
      }),
    );
  }
  return 1000 * median(times.slice(1)) / calls;
}

/** The processor time of all of this process's threads, the compiler's and the collector's included. */
export async function coreSeconds(work: () => unknown): Promise<number> {
  const before = cpuUsage();
  await work();
  const { user, system } = cpuUsage(before);
  return (user + system) / 1e6;
}
