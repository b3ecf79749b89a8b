import { requireChoice } from "../support/checks.ts";
import { APEBENCH_TRIALS } from "./apebench.ts";
import { FLOWS } from "./forced_flow.ts";
import { PUBLISHED_CELLS } from "./published.ts";
import type { Trial } from "./trial.ts";

/** The experiments: one for each of the notebooks 03 to 08, two on symmetries at full strength, more seeds, APEBench, and their union. */
export type ExperimentName =
  | "sample-complexity"
  | "models"
  | "ablation"
  | "long-rollouts"
  | "equivariance"
  | "interpolation"
  | "full-strength"
  | "beyond"
  | "seeds"
  | "apebench"
  | "all";

/** Every experiment: those of `ExperimentName`, and the forced flow of the FNO paper. */
export type ExperimentChoice = ExperimentName | "forced-flow";

/** The largest set of symmetries that the paper trains each equation with. */
const PAPER_SETS: Record<string, string[]> = {};
for (const { equation, symmetries } of PUBLISHED_CELLS) {
  if (symmetries.length > (PAPER_SETS[equation]?.length ?? 0)) PAPER_SETS[equation] = symmetries;
}

type Essentials = Pick<Trial, "equation" | "seconds" | "symmetries" | "samples">;

function classifyAugmentation({ equation, symmetries }: Essentials): Trial["augmentation"] {
  if (symmetries.length === 0) return "none";
  if (symmetries.includes("full")) return "full";
  return symmetries.length < PAPER_SETS[equation].length ? "some" : "all";
}

function makeTrial(fields: Essentials & Partial<Trial>): Trial {
  return {
    protocol: "default",
    model: "fno",
    method: "ar",
    interpolation: "fourier",
    augmentation: classifyAugmentation(fields),
    ...fields,
  };
}

/** The paper's tables tell an equation's protocols apart by their time spans. */
const OTHER_PROTOCOLS: Record<string, string> = { "kdv 20": "20s" };

const CELLS = PUBLISHED_CELLS.map(({ nmse, twoSigma, ...cell }) =>
  makeTrial({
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

const NONE: string[] = [];
const FULL = ["full"];

const LONG_ROLLOUTS = Object.entries({ kdv: 200, ks: 100 }).flatMap(([equation, seconds]) =>
  ["1-step", "TB", "TB+PF", "TB+PF+LPSDA", "TB+LPSDA", "TB+full"].map((training) => {
    const augmented = training.includes("LPSDA") ? PAPER_SETS[equation] : NONE;
    const symmetries = training.includes("full") ? FULL : augmented;
    return makeTrial({ equation, protocol: "long", seconds, symmetries, samples: 512, training });
  })
);

/** The time that a test rollout spans under each equation's default protocol. */
const SECONDS: Record<string, number> = { kdv: 40, ks: 20, burgers: 10, "navier-stokes": 14.5, nls: 10 };
const PAPER_EQUATIONS = ["kdv", "ks", "burgers"];

/** Every combination, seed by seed, so that a sweep which is cut short has one of each. */
function seeded(
  profile: Trial["profile"],
  equations: string[],
  sizes: number[],
  selections: string[][],
  seeds: number[] = [0],
): Trial[] {
  const settings = sizes.flatMap((samples) =>
    equations.flatMap((equation) =>
      selections.map((symmetries) => makeTrial({ equation, seconds: SECONDS[equation], symmetries, samples }))
    )
  );
  return seeds.flatMap((seed) => settings.map((trial) => ({ ...trial, profile, seed })));
}

const ENDS = { augmentation: ["none", "all"] } as const;
const KDV = { equation: ["kdv"], protocol: ["default"] } as const;

const FNO_AR = { protocol: ["default"], model: ["fno"], method: ["ar"] } as const;
const FULL_SERIES = varied(cells({ ...FNO_AR, augmentation: ["none"] }), {
  symmetries: FULL,
  augmentation: "full",
});
const RESEEDED = [...cells({ ...FNO_AR, ...ENDS }), ...FULL_SERIES]
  .filter(({ samples }) => [16, 64, 512].includes(samples));

const EXPERIMENTS: Record<Exclude<ExperimentChoice, "all">, Trial[]> = {
  "sample-complexity": [
    ...cells({ ...ENDS, protocol: ["default"] }),
    ...cells({ equation: ["burgers"], method: ["no"], augmentation: ["some"] }),
    ...varied(cells({ equation: ["burgers"], method: ["no"], samples: [16, 64, 256] }), { protocol: "text" }),
    ...FULL_SERIES,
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
  "full-strength": [
    ...seeded("thorough", PAPER_EQUATIONS, [16], [FULL], [0, 1, 2]),
    ...seeded("thorough", ["burgers"], [16], [NONE]),
    // The baselines against which the worth of "full" is read.
    ...seeded("thorough", ["kdv", "ks"], [16, 160, 512], [NONE], [0, 1, 2]),
  ],
  beyond: [
    ...seeded("quick", ["navier-stokes"], [8], [NONE, FULL], [0, 1, 2]),
    ...seeded("quick", ["navier-stokes"], [16, 32, 64], [NONE, FULL]),
    ...seeded("quick", ["nls"], [16, 64, 256], [NONE, FULL]),
  ],
  seeds: [...RESEEDED, ...varied(RESEEDED, { seed: 1 }), ...varied(RESEEDED, { seed: 2 })],
  apebench: APEBENCH_TRIALS,
  "forced-flow": Object.entries(FLOWS).flatMap(([equation, { predicted: seconds, sizes }]) =>
    sizes.flatMap((samples) =>
      [FULL, NONE].map((symmetries) =>
        makeTrial({ equation, seconds, symmetries, samples, profile: "thorough" })
      )
    )
  ),
};

/** Every experiment's name. */
export const EXPERIMENT_NAMES = [...Object.keys(EXPERIMENTS), "all"] as readonly ExperimentChoice[];

/** Small sets first, and then so that each size widens or refines the curves that are there. */
const SIZE_ORDER = [16, 64, 512, 256, 32, 128];

/** So that part of a sweep is of use: none against all symmetries, long rollouts, the ablations, the extras. */
function chooseStage({ published, training, augmentation, seed }: Trial): number {
  if (seed) return 3 + seed;
  if (training) return 1;
  if (!published) return 3;
  return augmentation === "some" ? 2 : 0;
}

/** Trials with a profile of their own come last, as they are listed. */
function rankForSweep(trial: Trial): number {
  if (trial.profile) return Number.MAX_SAFE_INTEGER;
  return chooseStage(trial) * SIZE_ORDER.length + SIZE_ORDER.indexOf(trial.samples);
}

/** The runs of an experiment, in the order in which a sweep takes them. */
export function listTrials(name: ExperimentChoice): Trial[] {
  requireChoice("The experiment", name, EXPERIMENT_NAMES);
  const trials = name === "all" ? [...new Set(Object.values(EXPERIMENTS).flat())] : EXPERIMENTS[name];
  return structuredClone(trials).sort((a, b) => rankForSweep(a) - rankForSweep(b));
}
