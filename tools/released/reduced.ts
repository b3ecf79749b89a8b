// The library as the releases' programs get it here: the same, but it trains and generates less.
import * as library from "../../lib/mod.ts";

export * from "../../lib/mod.ts";

export const STEPS = 2;
export const SAMPLES = 3;
export const WIDTH = 4;

export const REDUCTIONS: string = `Training takes ${STEPS} steps at width ${WIDTH}. At most ${SAMPLES} ` +
  "trajectories are generated for a split,\nunless a program gives its own protocol or a command writes them.";

export function train(options: library.TrainRequest): Promise<library.TrainResult> {
  const recipe = { ...options.recipe, steps: STEPS, width: WIDTH };
  // Given data has its own size, and so has a scenario's.
  if (options.data || options.scenario) return library.train({ ...options, recipe });
  return library.train({ ...options, recipe, samples: SAMPLES, testSamples: SAMPLES });
}

export function generate(options: library.GenerateOptions): Promise<library.Trajectory[]> {
  // A program with a protocol of its own goes on to shape or split the data by its count.
  if (typeof options.protocol === "object") return library.generate(options);
  return library.generate({ ...options, samples: Math.min(options.samples, SAMPLES) });
}

/** Stands in for a notebook's display, so that figures are drawn and tables laid out. */
export async function show(...values: unknown[]): Promise<void> {
  for (const value of values) await Object(value)[Symbol.for("Jupyter.display")]?.();
}

/** A progress bar that keeps quiet. */
export function progressBar(label?: string): ReturnType<typeof library.progressBar> {
  return { ...library.progressBar(label), onProgress() {}, onNotice() {} };
}
