// The data on which other people's models are trained with and without a plan. Each run follows from its set and
// its number alone.
import { join } from "node:path";
import { readTrajectories } from "../../lib/datasets/open.ts";
import { parseEquation } from "../../lib/equations/parse.ts";
import { generate } from "../../lib/generation/generate.ts";
import type { Trajectory } from "../../lib/grids/trajectory.ts";
import { resample } from "../../lib/interpolators/resample.ts";
import { gridFft, gridSpectrumSize } from "../../lib/numerics/grid_fft.ts";
import { Random } from "../../lib/numerics/random.ts";
import { solve } from "../../lib/solvers/solve.ts";
import { VISCOSITY } from "../../tools/panel/published_forms.ts";
import { GAS, solveShockedGas } from "../../tools/panel/shocked_gas.ts";

export type SetName = "train" | "valid" | "test";

/** One row of the table. */
export interface Task {
  readonly equation: string;
  /** The training runs of a seed. The last column has four times as many. */
  readonly runs: number;
  /** The validation runs, and as many again for the test. */
  readonly heldOut: number;
  /** For flips by hand: the components that form a vector, by axis. The Well negates those, and no others. */
  readonly vector: readonly string[];
  /** The optimiser's steps for each model, which are the same in every column. */
  readonly steps: Readonly<Record<string, number>>;
  make(set: SetName, count: number): Promise<Trajectory[]>;
}

function oneByOne(solveOne: (random: Random) => Trajectory): Task["make"] {
  return (set, count) =>
    Promise.resolve(
      Array.from({ length: count }, (_, run) => solveOne(new Random("other models", set, run))),
    );
}

const FORCED_FLOW =
  "w_t + psi_y*w_x - psi_x*w_y = 0.001*Δw + 0.1*(sin(2*pi*(x + y)) + cos(2*pi*(x + y))); Δpsi = -w";
const DARCY = "(a*u_x)_x + (a*u_y)_y = -1";

/** The flow of Li et al. (2021): a Gaussian random start on the unit square, solved on 64² and kept on 32². */
function solveForcedFlow(random: Random): Trajectory {
  const points = 64;
  const shape = [points, points];
  const initial = new Float64Array(points ** 2).map(() => random.normal());
  const spectrum = new Float64Array(gridSpectrumSize(shape));
  gridFft(shape).forward(initial, spectrum);
  const columns = spectrum.length / points / 2;
  const coloured = spectrum.map((value, at) => {
    const row = Math.floor(at / 2 / columns);
    const squared = Math.min(row, points - row) ** 2 + ((at >> 1) % columns) ** 2;
    // White noise has the variance 1 / points² in each mode.
    return squared === 0
      ? 0
      : value * points * Math.SQRT2 * 7 ** 1.5 * (4 * Math.PI ** 2 * squared + 49) ** -1.25;
  });
  gridFft(shape).inverse(coloured, initial);
  const axes = shape.map(() => ({ points, length: 1, origin: 0 }));
  const problem = { axes, components: ["w"], initial, frames: 21, dt: 1, startTime: 0 };
  return resample(solve(parseEquation(FORCED_FLOW), problem, { solver: "etdrk4", tolerance: 1e-4 }), [
    32,
    32,
  ]);
}

function readDarcy(set: SetName, take: number): Promise<Trajectory[]> {
  const folder = Deno.env.get("LPSDA_SAMPLE_FILES");
  if (!folder) throw new Error("Set LPSDA_SAMPLE_FILES to the folder that holds neuralop_darcy_train_16.pt.");
  const skip = { train: 0, valid: 600, test: 800 }[set];
  const equation = parseEquation(`${DARCY}; given a(x,y)`);
  return readTrajectories(join(folder, "neuralop_darcy_train_16.pt"), { equation, length: 1, skip, take });
}

const EVEN_GRID = { lengthJitter: 0, durationJitter: 0 };

export const TASKS: Record<string, Task> = {
  "gas with shocks, 1D": {
    ...{ equation: GAS, runs: 16, heldOut: 32, vector: ["u"], steps: { fno: 1500, unet: 1500 } },
    make: oneByOne((random) => solveShockedGas(random, 128, 21, 0.2)),
  },
  "gas, 2D": {
    ...{ equation: "gas", runs: 8, heldOut: 16, vector: ["u", "v"], steps: { fno: 1000 } },
    make: (split, samples) =>
      generate({
        ...{ equation: parseEquation("gas", {}, { dimensions: 2 }), split, samples, workers: 1 },
        protocol: { ...EVEN_GRID, points: 32, y: { points: 32 }, frames: 21, solvedFrames: 21 },
      }),
  },
  "KS": {
    ...{ equation: "ks", runs: 16, heldOut: 32, vector: ["u"], steps: { fno: 1500 } },
    make: (split, samples) =>
      generate({
        ...{ equation: parseEquation("ks"), solver: "etdrk4", split, samples, workers: 1 },
        protocol: { ...EVEN_GRID, points: 128, frames: 21, solvedFrames: 101, duration: 100 },
      }),
  },
  "Burgers, a viscosity for each run": {
    ...{ equation: VISCOSITY.equation, runs: 16, heldOut: 32, vector: ["u"], steps: { fno: 1500 } },
    make: oneByOne((random) => VISCOSITY.solve(random, { frames: 21, dt: 0.1, steps: 8 })),
  },
  "forced flow": {
    ...{ equation: FORCED_FLOW, runs: 16, heldOut: 16, vector: [], steps: { fno: 1000 } },
    make: oneByOne(solveForcedFlow),
  },
  "Darcy": {
    ...{ equation: DARCY, runs: 32, heldOut: 200, vector: [], steps: { fno: 1000, unet: 1000 } },
    make: readDarcy,
  },
};
