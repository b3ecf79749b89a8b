import type { Interpolation } from "../interpolators/interpolator.ts";
import type { ModelName } from "../models/architecture.ts";
import { requireChoice } from "../support/checks.ts";
import type { RunOptions } from "../runs/options.ts";
import type { Method } from "../runs/rules.ts";
import { PUBLISHED_CELLS } from "./published.ts";

/** The experiments: one for each of the notebooks 03 to 08, and their union. */
export type ExperimentName =
  | "sample-complexity"
  | "models"
  | "ablation"
  | "long-rollouts"
  | "equivariance"
  | "interpolation"
  | "all";

/** What sets one run of an experiment apart from the others. */
export interface Trial {
  /** "kdv", "ks" or "burgers". */
  equation: string;
  /** The data: "default", "20s", "text" or "long". */
  protocol: string;
  /** The time that a test rollout spans, as the paper names it. */
  seconds: number;
  /** The kind of network. */
  model: ModelName;
  /** Autoregressive or neural operator. */
  method: Method;
  /** The names of the symmetries that augment each batch. */
  symmetries: readonly string[];
  /** Whether it has none of the paper's symmetries for its equation, some or all. */
  augmentation: "none" | "some" | "all";
  /** Training trajectories. */
  samples: number;
  /** How augmentation shifts a frame. */
  interpolation: Interpolation;
  /** For a long rollout: "1-step", or a sum of TB (temporal bundling), PF (pushforward) and LPSDA. */
  training?: string;
  /** The paper's result, where its sample-complexity tables have one. */
  published?: { nmse: number; twoSigma: number };
}

/** The largest set of symmetries that the paper trains each equation with. */
const FULL_SETS: Record<string, string[]> = {};
for (const { equation, symmetries } of PUBLISHED_CELLS) {
  if (symmetries.length > (FULL_SETS[equation]?.length ?? 0)) FULL_SETS[equation] = symmetries;
}

function trialOf(
  fields: Pick<Trial, "equation" | "seconds" | "symmetries" | "samples"> & Partial<Trial>,
): Trial {
  const count = fields.symmetries.length;
  const augmentation = count === 0 ? "none" : count < FULL_SETS[fields.equation].length ? "some" : "all";
  return {
    protocol: "default",
    model: "fno",
    method: "ar",
    interpolation: "fourier",
    augmentation,
    ...fields,
  };
}

/** The paper's tables tell an equation's protocols apart by their time spans. */
const OTHER_PROTOCOLS: Record<string, string> = { "kdv 20": "20s" };

const CELLS = PUBLISHED_CELLS.map(({ nmse, twoSigma, ...cell }) =>
  trialOf({
    ...cell,
    protocol: OTHER_PROTOCOLS[`${cell.equation} ${cell.seconds}`] ?? "default",
    published: { nmse, twoSigma },
  })
);

function cells(wanted: { [Key in keyof Trial]?: readonly Trial[Key][] }): Trial[] {
  return CELLS.filter((cell) =>
    Object.entries<readonly unknown[]>(wanted).every(([key, list]) => list.includes(cell[key as keyof Trial]))
  );
}

/** Cells with one change, for which the paper has no number. */
function varied(trials: readonly Trial[], change: Partial<Trial>): Trial[] {
  return trials.map(({ published: _, ...trial }) => ({ ...trial, ...change }));
}

const LONG_ROLLOUTS = Object.entries({ kdv: 200, ks: 100 }).flatMap(([equation, seconds]) =>
  ["1-step", "TB", "TB+PF", "TB+PF+LPSDA", "TB+LPSDA"].map((training) => {
    const symmetries = training.includes("LPSDA") ? FULL_SETS[equation] : [];
    return trialOf({ equation, protocol: "long", seconds, symmetries, samples: 512, training });
  })
);

const ENDS = { augmentation: ["none", "all"] } as const;
const KDV = { equation: ["kdv"], protocol: ["default"] } as const;

const EXPERIMENTS: Record<Exclude<ExperimentName, "all">, Trial[]> = {
  "sample-complexity": [
    ...cells({ ...ENDS, protocol: ["default"] }),
    ...cells({ equation: ["burgers"], method: ["no"], augmentation: ["some"] }),
    ...varied(cells({ equation: ["burgers"], method: ["no"], samples: [16, 64, 256] }), { protocol: "text" }),
  ],
  models: [
    ...cells({ ...ENDS, equation: ["kdv"] }),
    ...varied(cells({ protocol: ["20s"], model: ["fno"], method: ["ar"], samples: [64, 512] }), {
      model: "fno2d",
    }),
  ],
  ablation: [...cells({ protocol: ["default"] }), ...cells({ model: ["resnet"] })],
  "long-rollouts": LONG_ROLLOUTS,
  equivariance: cells({ ...KDV, ...ENDS, method: ["ar"], samples: [64] }),
  interpolation: [
    ...cells({ ...KDV, ...ENDS, method: ["no"] }),
    ...varied(cells({ ...KDV, augmentation: ["all"], method: ["no"] }), { interpolation: "linear" }),
  ],
};

/** Every experiment's name. */
export const EXPERIMENT_NAMES = [...Object.keys(EXPERIMENTS), "all"] as readonly ExperimentName[];

/** Small sets first, and then so that each size widens or refines the curves that are there. */
const SIZE_ORDER = [16, 64, 512, 256, 32, 128];

/** So that part of a sweep is of use: none against all symmetries, long rollouts, the ablations, the extras. */
function rankOf({ published, training, augmentation, samples }: Trial): number {
  const stage = training ? 1 : !published ? 3 : augmentation === "some" ? 2 : 0;
  return stage * SIZE_ORDER.length + SIZE_ORDER.indexOf(samples);
}

/** The runs of an experiment, in the order in which a sweep takes them. */
export function trialsOf(name: ExperimentName): Trial[] {
  requireChoice("The experiment", name, EXPERIMENT_NAMES);
  const trials = name === "all" ? [...new Set(Object.values(EXPERIMENTS).flat())] : EXPERIMENTS[name];
  return structuredClone(trials).sort((a, b) => rankOf(a) - rankOf(b));
}

/** What `train` needs to run a trial. */
export function optionsOf(trial: Trial): RunOptions {
  const { equation, protocol, model, method, symmetries, samples, interpolation, training } = trial;
  return {
    ...{ equation, protocol, model, method, samples, interpolation },
    symmetries: symmetries.join(",") || "none",
    ...(training === "1-step" && { history: 1, bundle: 1 }),
    ...(training?.includes("PF") && { pushforward: true }),
  };
}

/** A readable name, unique in the catalogue, that is safe as part of a file name. */
export function nameOf(trial: Trial): string {
  const { equation, protocol, model, method, symmetries, samples, interpolation, training } = trial;
  const arm = training?.toLowerCase().replaceAll("+", "-") ?? (symmetries.join("") || "none");
  return [equation, protocol, model, method, arm, interpolation, samples]
    .filter((part) => part !== "default" && part !== "fourier").join("_");
}
