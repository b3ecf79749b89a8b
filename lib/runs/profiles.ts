import { countDefaultThreads } from "../engine/select.ts";

/** How much work a run gets: seconds, mostly a minute on one core, several minutes, or the paper's own schedule. */
export type Profile = "quick" | "standard" | "thorough" | "paper";

/** A setting for each number of axes, since a frame costs far more with each. */
export type ByDimension<T> = readonly [line: T, plane: T, volume: T];

interface ProfileSettings {
  /** How many generated trajectories validate and test a run. */
  heldOut: ByDimension<{ validation: number; test: number }>;
  /** The engine's threads, unless a run names its own. */
  readonly threads?: number;
}

const PLANE_HELD_OUT = { validation: 16, test: 32 };
const VOLUME_HELD_OUT = { validation: 8, test: 16 };

/** What each profile sets beside its recipe. */
export const PROFILES: Record<Profile, ProfileSettings> = {
  quick: {
    heldOut: [{ validation: 32, test: 128 }, { validation: 8, test: 16 }, { validation: 4, test: 8 }],
    // Its networks are small, so one core does more good drawing the next batches than sharing the step.
    get threads(): number {
      return countDefaultThreads(1);
    },
  },
  // One thread, as in the records. Threads change the order of sums, and training amplifies the rounding.
  standard: { heldOut: [{ validation: 64, test: 512 }, PLANE_HELD_OUT, VOLUME_HELD_OUT], threads: 1 },
  thorough: { heldOut: [{ validation: 128, test: 512 }, PLANE_HELD_OUT, VOLUME_HELD_OUT], threads: 1 },
  paper: { heldOut: [{ validation: 512, test: 512 }, PLANE_HELD_OUT, VOLUME_HELD_OUT] },
};
