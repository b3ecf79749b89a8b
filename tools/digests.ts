// Tells whether a change to the code changed any numbers. It makes some data, augments it and trains for a few
// steps, and compares each result with data/digests.json. Use --write after a change that is meant.
import { augment, generate, train, type TrainRequest, type Trajectory } from "../lib/mod.ts";
import { digest } from "../lib/support/digest.ts";
import { writeAtomically } from "../lib/support/files.ts";

/** The exact bits of some numbers, and a sum of them that tells a change of rounding from a real one. */
interface Pin {
  readonly digest: string;
  readonly sum: number;
}

const PATH = new URL("../data/digests.json", import.meta.url).pathname;
/** Weights are float32, so sums that agree this well differ only by rounding. */
const ROUNDING = 1e-4;

const SOURCES: Record<string, Pick<TrainRequest, "walls" | "protocol"> & { equation: string }> = {
  kdv: { equation: "kdv" },
  burgers: { equation: "burgers" },
  typed: { equation: "u_t + u*u_x + u_xxx = 0.02*u_xx" },
  nls: { equation: "nls" },
  "klein-gordon": { equation: "klein-gordon" },
  walls: { equation: "u_t = u_xx + u - u^3", walls: "zero-slope" },
  "navier-stokes": { equation: "navier-stokes", protocol: { frames: 12 } },
};

function pin(arrays: readonly (Float64Array | Float32Array)[]): Pin {
  let sum = 0;
  // Uneven weights, so that a shift or a mirror shows.
  for (const values of arrays) values.forEach((value, i) => sum += Math.abs(value) * (1 + Math.sin(i)));
  return { digest: digest(...arrays).slice(0, 16), sum };
}

async function pinBatches(equation: string, data: Trajectory[], symmetries: string): Promise<Pin> {
  const recipe = { steps: 3, validations: 3, warmupSteps: 0, width: 8, layers: 1, inputNoise: 0.01 };
  const { validations } = await train({ equation, data, symmetries, recipe, threads: 1, horizon: 2 });
  return pin([Float64Array.from(validations, ({ loss }) => loss)]);
}

async function pinAll(): Promise<Record<string, Pin>> {
  const pins: Record<string, Pin> = {};
  for (const [name, source] of Object.entries(SOURCES)) {
    const { equation } = source;
    const data = await generate({ ...source, samples: 4, cache: false, workers: 1 });
    pins[`${name}: data`] = pin(data.map(({ values }) => values));
    pins[`${name}: copies`] = pin(augment(data, { equation, frames: 4 }).map(({ values }) => values));
    for (const symmetries of ["none", "all", "full"]) {
      pins[`${name}: losses with ${symmetries}`] = await pinBatches(equation, data, symmetries);
    }
  }
  return pins;
}

const pins = await pinAll();
if (Deno.args.includes("--write")) {
  await writeAtomically(PATH, JSON.stringify(pins, null, 2) + "\n");
} else {
  const stored: Record<string, Pin> = JSON.parse(await Deno.readTextFile(PATH));
  const differing = Object.keys(pins).filter((name) => pins[name].digest !== stored[name]?.digest);
  for (const name of differing) {
    const gap = Math.abs(pins[name].sum / stored[name]?.sum - 1);
    console.log(`${name}: ${gap <= ROUNDING ? "rounding" : "CHANGED"} (${gap.toExponential(1)})`);
    if (!(gap <= ROUNDING)) Deno.exitCode = 1;
  }
  console.log(`${Object.keys(pins).length - differing.length} of ${Object.keys(pins).length} are the same.`);
}
