import { isOnCurve, type Trial } from "./trial.ts";

// In the order in which tables and figures list them.
const EQUATIONS: Record<string, string> = {
  kdv: "KdV",
  ks: "KS",
  burgers: "Burgers",
  "navier-stokes": "Navier–Stokes",
  nls: "NLS",
  "forced-flow": "Forced flow, ν = 1e-4",
  "forced-flow-viscous": "Forced flow, ν = 1e-3",
  "dispersion-1d": "1D dispersion",
  "burgers-1d": "1D Burgers",
  "kdv-1d": "1D KdV",
  "ks-1d": "1D KS",
  "diffusion-2d": "2D diffusion",
  "burgers-2d": "2D Burgers",
  "ks-2d": "2D KS on 32²",
  "kolmogorov-2d": "2D Kolmogorov",
};
const MODELS = { fno: "FNO", resnet: "ResNet", fno2d: "space-time FNO" };
const PROTOCOLS = ["default", "20s", "text", "long"];

export function equationLabel({ equation }: Trial): string {
  return EQUATIONS[equation] ?? equation;
}

export function dataLabel(trial: Trial): string {
  if (trial.scenario) return `APEBench ${equationLabel(trial)}`;
  return `${equationLabel(trial)} ${trial.protocol === "text" ? "(text)" : `${trial.seconds} s`}`;
}

export function modelLabel({ model }: Trial): string {
  return MODELS[model];
}

/** A block is the runs that differ only in augmentation, samples and seed: one panel of a figure. */
export function blockLabel(trial: Trial): string {
  return [dataLabel(trial), modelLabel(trial), trial.method.toUpperCase(), trial.profile].filter(Boolean)
    .join(", ");
}

export function symmetriesLabel({ symmetries }: Trial): string {
  return symmetries.join(" ") || "none";
}

/** An arm is the runs of a block that differ only in samples: one line of a panel. */
export function armLabel(trial: Trial): string {
  return trial.training ?? symmetriesLabel(trial) + (trial.interpolation === "linear" ? ", linear" : "");
}

function rankForTables(trial: Trial): number[] {
  return [
    Object.keys(EQUATIONS).indexOf(trial.equation),
    PROTOCOLS.indexOf(trial.protocol),
    Object.keys(MODELS).indexOf(trial.model),
    Number(trial.method === "no"),
    Number(trial.profile !== undefined),
    Number(trial.augmentation === "full"),
    trial.symmetries.length,
  ];
}

/** Block by block, from the fewest symmetries to the most, and then by samples. */
export function inTableOrder<T extends Trial>(trials: readonly T[]): T[] {
  return trials.toSorted((a, b) => {
    const others = rankForTables(b), step = rankForTables(a).map((rank, i) => rank - others[i]).find(Boolean);
    return step ?? (a.training ? 0 : armLabel(a).localeCompare(armLabel(b), "en") || a.samples - b.samples);
  });
}

/** The arms of each block, in table order. Trials that are on no curve are left out. */
export function armsByBlock<T extends Trial>(trials: readonly T[]): [block: string, arms: T[][]][] {
  return [...Map.groupBy(inTableOrder(trials.filter(isOnCurve)), blockLabel)]
    .map(([block, members]) => [block, [...Map.groupBy(members, armLabel).values()]]);
}

/** The distinct numbers of training trajectories, ascending. */
export function listSizes(runs: readonly Pick<Trial, "samples">[]): number[] {
  return [...new Set(runs.map(({ samples }) => samples))].sort((a, b) => a - b);
}
