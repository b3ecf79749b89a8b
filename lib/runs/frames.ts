import { SCENARIO_SETS } from "../generation/scenarios.ts";
import { requireInteger } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import type { RunRequest } from "./options.ts";
import type { HeldOut } from "./split.ts";

/** Which frames a model reads, predicts and is scored on. */
export interface FramePlan {
  /** Frames that the model reads. */
  history: number;
  /** Frames that it predicts at once. */
  bundle: number;
  /** The first predicted frame of a validation or test trajectory. */
  firstTarget: number;
  /** Frames predicted from there on. */
  horizon: number;
}

// The paper's protocol: frames 20 to 39 go in, and the rest are predicted.
const USUAL_WINDOW = 20, USUAL_FIRST_TARGET = 40, USUAL_HORIZON = 100;
// A frame in two or three dimensions is dear, and such data is stored with far more happening between frames.
const PLANE_WINDOW = { history: 2, bundle: 1 };
const SCENARIO_PLAN = { history: 1, bundle: 1, firstTarget: 1, horizon: SCENARIO_SETS.test.frames - 1 };

/** Fills in the defaults for trajectories of `frames` frames, and refuses windows that do not fit them. A single trajectory has `heldFrames`. */
export function planFrames(
  options: RunRequest,
  frames: number,
  heldFrames: HeldOut | undefined,
  dimensions: number,
): FramePlan {
  if (options.scenario !== undefined) return SCENARIO_PLAN;
  const { valid = 0, test = 0 } = heldFrames ?? {};
  const held = Math.max(valid, test), trainable = frames - valid - test, splitByTime = held > 0;
  if (frames < (heldFrames ? 5 : 2)) {
    throw new InputError(
      `${frames} frames are too few to train on. Give at least 2, or 5 if there is one trajectory.`,
    );
  }
  const usual = dimensions === 1 ? { history: USUAL_WINDOW, bundle: USUAL_WINDOW } : PLANE_WINDOW;
  const fitted = (window: number): number => Math.max(1, Math.min(window, Math.floor(trainable / 4)));
  const history = requireInteger("history", options.history ?? fitted(usual.history), 1);
  if (history >= trainable) {
    throw new InputError(
      `history is ${history}, but a training trajectory has only ${trainable} frames. Lower history.`,
    );
  }
  if (splitByTime && options.start !== undefined) {
    throw new InputError(
      "One trajectory is split by time, which sets where its forecasts start. Leave start out.",
    );
  }
  const earliest = history + requireInteger("start", options.start ?? 0, 0, frames - history - 1);
  const leadsIn = options.start === undefined && frames >= USUAL_FIRST_TARGET + USUAL_HORIZON;
  const lead = Math.max(earliest, leadsIn ? USUAL_FIRST_TARGET : 0);
  const horizon = requireInteger(
    "horizon",
    options.horizon ?? (held || frames - lead),
    1,
    held || frames - earliest,
  );

  const atOnce = options.method === "no";
  if (atOnce && options.pushforward) {
    throw new InputError('pushforward needs the autoregressive method, "ar".');
  }
  if (atOnce && (options.bundle ?? horizon) !== horizon) {
    throw new InputError(
      `The method "no" predicts all ${horizon} frames at once. Set horizon in place of bundle.`,
    );
  }
  const bundle = requireInteger("bundle", atOnce ? horizon : options.bundle ?? fitted(usual.bundle), 1);
  const span = history + bundle * (options.pushforward ? 2 : 1);
  if (span > trainable) {
    const name = atOnce ? "horizon" : "bundle";
    throw new InputError(
      `history ${history} and ${name} ${bundle}${
        options.pushforward ? ", twice for pushforward," : ""
      } make a window ` +
        `of ${span} frames, but a training trajectory has ${trainable}. Lower history or ${name}.`,
    );
  }
  return { history, bundle, horizon, firstTarget: splitByTime ? history : Math.min(lead, frames - horizon) };
}
