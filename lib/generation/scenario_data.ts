import type { Equation } from "../equations/equation.ts";
import { shapeOf } from "../grids/axis.ts";
import { parseEquation } from "../equations/parse.ts";
import type { Layout, Trajectory } from "../grids/trajectory.ts";
import { type GridShape, listRowModes, pointCount } from "../numerics/grid_fft.ts";
import { Random } from "../numerics/random.ts";
import { stepThrough } from "../solvers/fixed_steps.ts";
import { requireChoice, requireInteger, requireKnownKeys } from "../support/checks.ts";
import type { WorkOptions } from "../support/progress.ts";
import type { Split } from "./draw.ts";
import { MOST_VALUES, runJobs } from "./generate.ts";
import type { Job } from "./job.ts";
import { type PlaneWave, sumOfWaves } from "./random_field.ts";
import { type Scenario, SCENARIO_NAMES, SCENARIO_SETS, type ScenarioName, SCENARIOS } from "./scenarios.ts";

/** Which trajectories of a scenario to make, and how. */
export interface ScenarioDataOptions extends WorkOptions {
  /** Default "train". */
  readonly split?: Split;
  /** The number of trajectories. Default: 45 for training, 5 for validation or 30 for the test. */
  readonly samples?: number;
  /** Default 0. */
  readonly seed?: number;
  /** The number of threads, which never changes the data. Default: one a core. */
  readonly workers?: number;
  /** Whether to read and write the cache. Default true. */
  readonly cache?: boolean;
}

const OPTIONS = "split samples seed workers cache onProgress onNotice signal".split(" ");
const HIGHEST_MODE = 5;

/** A scenario by its name. */
export function findScenario(name: ScenarioName): Scenario {
  return SCENARIOS[requireChoice("The scenario", name, SCENARIO_NAMES)];
}

/** The grid and the components of a scenario's frames. */
export function scenarioLayout(equation: Equation, { points, length }: Scenario): Layout {
  const { dimensions, components } = equation.system;
  return ({ axes: Array.from({ length: dimensions }, () => ({ points, length, origin: 0 })), components });
}

/** The frame that a scenario's scheme makes of another. */
export function stepScenario(name: ScenarioName, frame: Float64Array): Float64Array {
  const scenario = findScenario(name);
  const equation = parseEquation(scenario.equation);
  const problem = {
    ...scenarioLayout(equation, scenario),
    initial: frame,
    startTime: 0,
    dt: scenario.dt,
    frames: 2,
  };
  return stepThrough(equation, problem, { ...scenario.scheme, roughStart: undefined }, 1).values;
}

/** Long waves of uniform amplitude and phase, with no mean and a largest size of 1. */
export function drawLongWaves(shape: GridShape, random: Random): Float64Array {
  const waves: PlaneWave[] = [];
  for (const across of listRowModes(shape.map(() => 2 * HIGHEST_MODE + 1))) {
    const constant = across.every((number) => number === 0);
    // The benchmark doubles a coefficient for each axis along which it is constant. Along the last, a wave and its
    // opposite share the doubled one.
    const weight = 2 ** across.filter((number) => number === 0).length;
    for (let along = constant ? 1 : 0; along <= HIGHEST_MODE; along++) {
      const size = weight * random.uniform(-1, 1);
      const phase = random.uniform(0, 2 * Math.PI);
      waves.push({ mode: [...across, along], re: size * Math.cos(phase), im: size * Math.sin(phase) });
    }
  }
  const field = sumOfWaves(waves, 0, shape);
  const peak = field.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return field.map((value) => value / peak);
}

function planJobs(scenario: Scenario, split: Split, seed: number): (index: number) => Job {
  const { dt, warmUp, scheme } = scenario;
  const equation = parseEquation(scenario.equation);
  const layout = scenarioLayout(equation, scenario);
  const shape = shapeOf(layout.axes);
  const { components } = equation.system;
  const kept = SCENARIO_SETS[split].frames;
  return (index) => {
    const random = new Random(seed, "scenario", split, index);
    const initial = new Float64Array(components.length * pointCount(shape));
    components.forEach((_, i) => initial.set(drawLongWaves(shape, random), i * pointCount(shape)));
    const problem = { ...layout, initial, startTime: 0, dt, frames: warmUp + kept };
    return { equation, problem, options: {}, scheme, kept };
  };
}

/** Our own draw of the data of an APEBench scenario, made by the benchmark's scheme and cached. */
export async function scenarioData(
  name: ScenarioName,
  options: ScenarioDataOptions = {},
): Promise<Trajectory[]> {
  requireKnownKeys("scenarioData", options, OPTIONS);
  const split = requireChoice("split", options.split ?? "train", ["train", "valid", "test"]);
  const jobAt = planJobs(findScenario(name), split, requireInteger("seed", options.seed ?? 0, 0));
  const { kept, problem } = jobAt(0);
  const most = Math.floor(MOST_VALUES / (kept * problem.initial.length));
  const samples = requireInteger("samples", options.samples ?? SCENARIO_SETS[split].samples, 1, most);
  return await runJobs(jobAt, { ...options, samples });
}
