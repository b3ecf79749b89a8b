// The tasks on which the default symmetries must do no harm. All train an FNO with the quick profile.
import { generate, Random, type RunRequest, type Trajectory } from "../../lib/mod.ts";
import type { Trajectory as GeneralTrajectory } from "../../lib/grids/trajectory.ts";
import { standardDeviation } from "../../lib/numerics/statistics.ts";
import { chooseReferenceSolver } from "../../lib/solvers/problem.ts";
import { etdrk2, marched, upwind } from "./coarse_schemes.ts";
import { BURGERS_3D, CHANNEL, FLOW, type Form, MEDIUM, VISCOSITY } from "./published_forms.ts";
import { GAS, solveShockedGas } from "./shocked_gas.ts";

/** The options of a task's run, for a seed. */
export type Task = (seed: number) => Promise<RunRequest<readonly (Trajectory | GeneralTrajectory)[]>>;

const SAMPLES = 16;
const PLANE_SAMPLES = 8;
/** Data of one's own holds this many trajectories, so that 32 validate and 32 test. */
const FILE_SIZE = 320;
const COARSE_KDV = "u_t = -2*u*u_x - 3.5*u_xxx - 1.125*u_xxxx";

function generated(equation: string, samples = SAMPLES): Task {
  return () => Promise.resolve({ equation, samples, solver: chooseReferenceSolver(equation) });
}

function altered(
  source: string,
  equation: string,
  alter: (one: Trajectory, random: Random) => Trajectory,
): Task {
  return async (seed) => {
    const from = { equation: source, solver: chooseReferenceSolver(source) };
    const held = await generate({ ...from, samples: FILE_SIZE - SAMPLES, split: "test" });
    const all = [...await generate({ ...from, samples: SAMPLES, seed }), ...held];
    return {
      equation,
      samples: SAMPLES,
      data: all.map((one, index) => alter(one, new Random(seed, "panel", index))),
    };
  };
}

function inUnits(x: number, t: number, u: number): (one: Trajectory) => Trajectory {
  return (one) => ({
    ...one,
    length: x * one.length,
    dt: t * one.dt,
    startTime: t * one.startTime,
    values: one.values.map((value) => u * value),
  });
}

function withNoise(share: number): (one: Trajectory, random: Random) => Trajectory {
  return (one, random) => {
    const level = share * standardDeviation(one.values);
    return { ...one, values: one.values.map((value) => value + level * random.normal()) };
  };
}

/**
 * Data from a scheme of the panel's own, with `held` trajectories each to validate and to test. Those are a tenth of
 * the data, so the places after the first `samples`, which no run reads, are filled with repeats.
 */
function solvedBy(
  equation: string,
  solve: (random: Random) => GeneralTrajectory,
  samples: number,
  held: number,
): Task {
  return (seed) => {
    const own = Array.from({ length: samples }, (_, index) => solve(new Random(seed, "train", index)));
    const training = Array.from({ length: 8 * held }, (_, index) => own[index % samples]);
    const heldOut = Array.from({ length: 2 * held }, (_, index) => solve(new Random("held out", index)));
    return Promise.resolve({ equation, samples, data: [...training, ...heldOut] });
  };
}

function inForm(
  { equation, solve }: Form,
  times: Parameters<Form["solve"]>[1],
  samples: number,
  held: number,
): Task {
  return solvedBy(equation, (random) => solve(random, times), samples, held);
}

const NAMED_LINES = ["kdv", "ks", "burgers", "nls", "klein-gordon", "bbm"];
const NAMED_PLANES = ["navier-stokes", "burgers2d", "gray-scott", "kolmogorov"];

/** Every task, by what it is called in the table. */
export const TASKS: Record<string, Task> = {
  ...Object.fromEntries(NAMED_LINES.map((name) => [name, generated(name)])),
  "typed: Fisher": generated("u_t = u_xx + u - u^2"),
  "typed: Kawahara": generated("u_t + u*u_x + u_xxx - u_xxxxx = 0"),
  "typed: advection and diffusion": generated("u_t + u_x = 0.05*u_xx"),
  "KdV in tiny units": altered("kdv", "u_t + 1e6*u*u_x + 1e-12*u_xxx = 0", inUnits(1e-6, 1e-6, 1e-6)),
  "KS in huge units": altered("ks", "u_t + 1e-9*u*u_x + 1e-1*u_xx + 1e7*u_xxxx = 0", inUnits(1e4, 1e9, 1e4)),
  "KdV with 2% noise": altered("kdv", "kdv", withNoise(0.02)),
  "KdV by one ETDRK2 step a frame": (seed) =>
    Promise.resolve({
      equation: COARSE_KDV,
      data: marched(etdrk2(COARSE_KDV), 160, 51, FILE_SIZE, seed),
      ...{ samples: 50, history: 1, bundle: 1 },
    }),
  "Burgers by first-order upwinding": (seed) =>
    Promise.resolve({
      equation: "u_t + 0.4*u*u_x = 0.1*u_xx",
      data: marched(upwind(0.4, 0.1), 128, 80, FILE_SIZE, seed),
      samples: SAMPLES,
    }),
  ...Object.fromEntries(NAMED_PLANES.map((name) => [name, generated(name, PLANE_SAMPLES)])),
  "gas with shocks": solvedBy(GAS, (random) => solveShockedGas(random, 128, 41, 0.1), SAMPLES, 32),
  "a viscosity for each run": inForm(VISCOSITY, { frames: 41, dt: 0.1, steps: 8 }, SAMPLES, 32),
  "velocity and pressure": inForm(FLOW, { frames: 16, dt: 0.3, steps: 3 }, PLANE_SAMPLES, 16),
  "a medium": inForm(MEDIUM, { frames: 16, dt: 0.3, steps: 4 }, PLANE_SAMPLES, 16),
  "a channel": inForm(CHANNEL, { frames: 16, dt: 0.25, steps: 4 }, PLANE_SAMPLES, 16),
  "Burgers in 3D": inForm(BURGERS_3D, { frames: 10, dt: 0.25, steps: 2 }, 4, 8),
};
