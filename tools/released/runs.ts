// The small runs that a release starts and this library finishes.
import type { TrainRequest, Trajectory } from "../../lib/mod.ts";

export const SETTINGS = { recipe: { steps: 48, width: 4, batchSize: 2, validations: 2 }, threads: 1 };
const GENERATED = { samples: 2, testSamples: 2 };

/** An exact solution of u_t + u_x = 0.1 u_xx, so that both libraries are given the very same values. */
function decayingWave(waveNumber: number): Trajectory {
  const points = 32, frames = 30, length = 2 * Math.PI, dt = 0.05;
  const values = new Float64Array(frames * points).map((_, i) => {
    const x = i % points * length / points, t = Math.floor(i / points) * dt;
    return Math.exp(-0.1 * waveNumber ** 2 * t) * Math.sin(waveNumber * (x - t));
  });
  return { values, frames, points, length, dt, origin: 0, startTime: 0 };
}

/** Each run by name, with the first version that could train it. */
export const RUNS: Record<string, { since: string; options: TrainRequest }> = {
  "kdv by default": { since: "0.1", options: { equation: "kdv", ...GENERATED } },
  "burgers, standard": { since: "0.1", options: { equation: "burgers", profile: "standard", ...GENERATED } },
  "own data": {
    since: "0.1",
    options: { equation: "u_t + u_x = 0.1*u_xx", data: [1, 2, 3, 1, 2].map(decayingWave) },
  },
  "equivariant": { since: "0.2", options: { equation: "kdv", equivariant: true, ...GENERATED } },
  "a complex unknown": { since: "0.2", options: { equation: "nls", ...GENERATED } },
  "walls": { since: "0.2", options: { equation: "u_t = 0.1*u_xx", walls: "zero-value", ...GENERATED } },
  "two dimensions": {
    since: "0.2",
    options: { equation: "burgers2d", protocol: { points: 32, frames: 8, duration: 0.2 }, ...GENERATED },
  },
};
