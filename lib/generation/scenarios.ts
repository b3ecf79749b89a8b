// Eight scenarios of APEBench (Koehler, Niedermayr, Westermann and Thuerey, NeurIPS 2024), as of exponax 0.1.0.
import type { Scheme } from "../solvers/fixed_steps.ts";

/** A scenario of APEBench. */
export type ScenarioName =
  | "dispersion-1d"
  | "burgers-1d"
  | "kdv-1d"
  | "ks-1d"
  | "diffusion-2d"
  | "burgers-2d"
  | "ks-2d"
  | "kolmogorov-2d";

/** How a scenario's trajectories are made. Plain JSON data. */
export interface Scenario {
  /** The equation's text or name. */
  readonly equation: string;
  /** Grid points along each axis. */
  readonly points: number;
  /** The period of each axis. */
  readonly length: number;
  /** The time between frames. */
  readonly dt: number;
  /** Frames that are dropped before the first. */
  readonly warmUp: number;
  /** How frames are stepped. */
  readonly scheme: Scheme;
}

/** The trajectories of each set, and their frames. Validation takes the last of the benchmark's 50 for training. */
export const SCENARIO_SETS = {
  train: { samples: 45, frames: 51 },
  valid: { samples: 5, frames: 51 },
  test: { samples: 30, frames: 101 },
} as const;

const USUAL = { points: 160, length: 160, dt: 1, warmUp: 0, scheme: { steps: 1 } };
const CHAOTIC = { ...USUAL, warmUp: 500, scheme: { steps: 1, keepsMean: true } };

/** Every scenario. */
export const SCENARIOS: Readonly<Record<ScenarioName, Scenario>> = {
  "dispersion-1d": { ...USUAL, equation: "u_t = u_xxx" },
  "burgers-1d": { ...USUAL, equation: "u_t = -1.5*u*u_x + 0.75*u_xx" },
  // The benchmark's scheme drops the imaginary parts of its weights (see `realWeights`). That matters only here, where
  // there is both dispersion and a nonlinear term.
  "kdv-1d": {
    ...USUAL,
    equation: "u_t = -2*u*u_x - 3.5*u_xxx - 1.125*u_xxxx",
    scheme: { steps: 1, realWeights: true },
  },
  "ks-1d": { ...CHAOTIC, equation: "u_t = -3*u_x^2 - 0.6*u_xx - 1.875*u_xxxx" },
  "diffusion-2d": { ...USUAL, equation: "u_t = 0.001*u_xx + 0.001*u_xy + 0.002*u_yy", length: 1, dt: 0.1 },
  "burgers-2d": {
    ...USUAL,
    equation: "u_t = -0.375*((u^2)_x + (u*v)_y) + 0.375*Δu; v_t = -0.375*((u*v)_x + (v^2)_y) + 0.375*Δv",
  },
  // We assume that this 32² grid has the same coefficients as the benchmark's 160² grid.
  "ks-2d": {
    ...CHAOTIC,
    equation: "u_t = -1.5*(u_x^2 + u_y^2) - 0.3*Δu - 0.9375*(u_xxxx + u_yyyy)",
    points: 32,
    length: 32,
  },
  // The equation "kolmogorov" mirrored in x, and with twice its drag: the benchmark counts 0.1 once for each axis.
  "kolmogorov-2d": {
    ...CHAOTIC,
    equation: "w_t - psi_y*w_x + psi_x*w_y = 0.01*Δw - 0.2*w - 4*cos(4*y); Δpsi = -w",
    length: 2 * Math.PI,
    dt: 0.1,
    // Unlike the benchmark, we warm up on a coarser grid. On the whole grid, the warm-up would take seven times as
    // long as the frames that are kept.
    scheme: { steps: 20, roughStart: { frames: 490, points: 64, steps: 8 } },
  },
};

/** Every scenario's name. */
export const SCENARIO_NAMES = Object.keys(SCENARIOS) as readonly ScenarioName[];
