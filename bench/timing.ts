import { cpuUsage } from "node:process";
import { median } from "../lib/numerics/statistics.ts";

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
): Promise<number> {
  const times: number[] = [];
  for (let round = 0; round <= rounds; round++) {
    times.push(
      await secondsFor(async () => {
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
