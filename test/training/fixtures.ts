import { fromFlat, type Trajectory } from "../../lib/api/trajectory.ts";
import { Sampler } from "../../lib/augmentation/sampler.ts";
import { inMemory } from "../../lib/datasets/dataset.ts";
import { Random } from "../../lib/numerics/random.ts";
import { Batches } from "../../lib/training/batches.ts";
import type { Network } from "../../lib/training/network.ts";
import { measureConditionScale, measureScales } from "../../lib/training/scales.ts";
import type { Recipe } from "../../lib/training/recipe.ts";
import { Trainer } from "../../lib/training/trainer.ts";

export const EQUATION = "u_t + u_x = 0.05 u_xx";

/** Exact solutions of EQUATION: damped travelling waves. */
export function waves(count: number, { points = 16, frames = 16, seed = 0 } = {}): Trajectory[] {
  return Array.from({ length: count }, (_, index) => {
    const random = new Random("waves", seed, index), dt = 0.2;
    const terms = [1, 2].map((k) => ({ k, size: random.uniform(0.5, 1), phase: random.uniform(0, 7) }));
    const values = new Float64Array(frames * points).map((_, i) => {
      const x = 2 * Math.PI * (i % points) / points, t = dt * Math.floor(i / points);
      return terms.reduce(
        (u, { k, size, phase }) => u + size * Math.exp(-0.05 * k * k * t) * Math.sin(k * (x - t) + phase),
        0,
      );
    });
    return { values, frames, points, length: 2 * Math.PI, origin: 0, dt, startTime: 0 };
  });
}

export const SIZES = {
  fno: { width: 8, hidden: 8, layers: 2, modes: 4 },
  resnet: { width: 8, hidden: 8, kernels: [3, 5] },
  fno2d: { width: 8, hidden: 8, layers: 2, modes: 4, timeModes: 2 },
};

export const RECIPE: Recipe = {
  ...SIZES.fno,
  steps: 100,
  batchSize: 2,
  optimizer: "adamw",
  learningRate: 0.01,
  schedule: "quarters",
  warmupSteps: 0,
  weightDecay: 0.1,
  inputNoise: 0,
  emphasis: 0,
  loss: "root-nmse",
  validations: 1,
};

/** A small network for some data. `points` is its grid, if that is not the data's. */
export function networkFor(trajectories, { points, ...changes } = {}): Network {
  const data = trajectories.map(fromFlat), kind = changes.kind ?? "fno";
  return {
    kind,
    sizes: SIZES[kind],
    history: 3,
    bundle: 4,
    axes: data[0].axes.map((axis, i) => ({
      points: [points].flat()[i] ?? axis.points,
      dataPoints: axis.points,
      length: measureConditionScale(data.map(({ axes }) => axes[i].length)),
    })),
    components: data[0].components,
    scales: measureScales(data),
    ...changes,
  };
}

export function batchesFor(trajectories, network, changes = {}): Batches {
  const { symmetries = [], resampler, interpolation = "fourier", firstTarget = network.history } = changes;
  const starts = { first: firstTarget - network.history, step: network.bundle };
  const dataset = changes.dataset ?? inMemory(trajectories.map(fromFlat));
  const sampler = new Sampler(dataset, { symmetries, resampler }, { seed: 0, interpolation, starts });
  return new Batches(sampler, network, { batchSize: 2, inputNoise: 0, emphasis: 0, ...changes });
}

/** The losses and final weights of a plain step, a pushforward step and, after any refresh of bases, one more. */
export async function threeSteps(engine, changes, recipe = {}) {
  const data = waves(2), network = networkFor(data, changes), batches = batchesFor(data, network);
  const trainer = new Trainer(engine, network, { ...RECIPE, ...recipe });
  await trainer.initialize(0);
  const lesson = (step, unroll) => ({ unroll, batch: batches.draw(step, unroll ? network.bundle : 0) });
  const losses = await trainer.steps(0, [lesson(0, false), lesson(1, true)]);
  losses.push(...await trainer.steps(2, [lesson(2, false)]));
  const weights = (await Promise.all(trainer.weights().map((resident) => resident.read()))).flatMap((
    values,
  ) => [...values]);
  await trainer.dispose();
  return { losses, weights };
}
