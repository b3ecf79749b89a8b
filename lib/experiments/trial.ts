import type { ScenarioName } from "../generation/scenarios.ts";
import type { Interpolation } from "../interpolators/interpolator.ts";
import type { ModelName } from "../models/architecture.ts";
import type { Method, RunRequest } from "../runs/options.ts";
import type { Profile } from "../runs/profiles.ts";
import { chooseReferenceSolver } from "../solvers/problem.ts";
import { FLOW_TASK, FLOWS } from "./forced_flow.ts";

/** What sets one run of an experiment apart from the others. */
export interface Trial {
  /** A name, such as "kdv". */
  equation: string;
  /** The data: "default", "20s", "text", "long" or "apebench". */
  protocol: string;
  /** Its scenario, if it is of APEBench. `equation` is then that name too. */
  scenario?: ScenarioName;
  /** The time that a test rollout spans, as the paper names it. */
  seconds: number;
  /** The kind of network. */
  model: ModelName;
  /** Autoregressive or neural operator. */
  method: Method;
  /** The names of the symmetries that augment each batch, or the one word "full". */
  symmetries: readonly string[];
  /** Whether it has none of the paper's symmetries for its equation, some or all; or the selection "full". */
  augmentation: "none" | "some" | "all" | "full";
  /** Training trajectories. */
  samples: number;
  /** How augmentation shifts a frame. */
  interpolation: Interpolation;
  /** For a long rollout: "1-step", or a sum of TB (temporal bundling), PF (pushforward), and LPSDA or full. */
  training?: string;
  /** Its own profile, if it does not take the plan's. */
  profile?: Profile;
  /** Its own seed, if it does not take the plan's. */
  seed?: number;
  /** The paper's result, where its sample-complexity tables have one. A mean over frames, on Burgers too. */
  published?: { nmse: number; twoSigma: number };
  /** For a scenario: the scores of APEBench's networks by name, read off its chart to about ±0.005. */
  charted?: Readonly<Record<string, number>>;
}

/** Whether a trial is a point on a curve of error against data. Long rollouts and benchmarks have tables of their own. */
export function isOnCurve({ training, scenario, equation }: Trial): boolean {
  return !training && !scenario && !(equation in FLOWS);
}

/** What `train` needs to run a trial. It names the solver that made the records' data, which is not the default. */
export function requestTrial(trial: Trial): RunRequest {
  const { equation, protocol, model, method, symmetries, samples, interpolation, training } = trial;
  return {
    ...trial.scenario
      ? { scenario: trial.scenario }
      : { equation, protocol, solver: chooseReferenceSolver(equation) },
    ...{ model, method, samples, interpolation },
    symmetries: symmetries.join(",") || "none",
    ...(equation in FLOWS && FLOW_TASK),
    ...(training === "1-step" && { history: 1, bundle: 1 }),
    ...(training?.includes("PF") && { pushforward: true }),
  };
}

/** A readable name, unique in the catalogue, that is safe as part of a file name. */
export function nameTrial(trial: Trial): string {
  const { equation, protocol, model, method, symmetries, samples, interpolation, training } = trial;
  const arm = training?.toLowerCase().replaceAll("+", "-") ?? (symmetries.join("") || "none");
  const ownSeed = trial.seed === undefined ? [] : [`${trial.profile ? "seed" : "repeat"}${trial.seed}`];
  return [equation, protocol, model, method, arm, interpolation, samples, ...ownSeed]
    .filter((part) => part !== "default" && part !== "fourier").join("_");
}
