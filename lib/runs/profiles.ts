import { InputError } from "../support/errors.ts";

/** How much work a run gets: seconds, mostly a minute on one core, several minutes, or the paper's own schedule. */
export type Profile = "quick" | "standard" | "thorough" | "paper";

/** A setting for data on a line, and for data on a plane, whose frames cost far more. */
export type ByDimension<T> = readonly [line: T, plane: T];

/** The one of those settings that is for data with so many axes. */
export function pickByDimension<T>(settings: ByDimension<T>, dimensions: number): T {
  if (dimensions <= settings.length) return settings[dimensions - 1];
  throw new InputError(`Networks train on one or two axes of space, but this data has ${dimensions}.`);
}

interface ProfileSettings {
  /** How many generated trajectories validate and test a run. */
  heldOut: ByDimension<{ validation: number; test: number }>;
  /** The engine's threads, unless a run names its own. */
  threads?: number;
}

const PLANE_HELD_OUT = { validation: 16, test: 32 };

/** What each profile sets beside its recipe. */
export const PROFILES: Record<Profile, ProfileSettings> = {
  quick: { heldOut: [{ validation: 32, test: 128 }, { validation: 8, test: 16 }] },
  // One thread, as in the records. Threads change the order of sums, and training amplifies the rounding.
  standard: { heldOut: [{ validation: 64, test: 512 }, PLANE_HELD_OUT], threads: 1 },
  thorough: { heldOut: [{ validation: 128, test: 512 }, PLANE_HELD_OUT], threads: 1 },
  paper: { heldOut: [{ validation: 512, test: 512 }, PLANE_HELD_OUT] },
};
