// In a notebook, data and models show a summary where their numbers would fill pages.
import type { Dataset } from "../datasets/dataset.ts";
import { DISPLAY } from "../display/displayable.ts";
import { formatNumber } from "../display/format.ts";
import { describeDataset, displayDataset } from "../display/trajectory_view.ts";
import { inNotebook } from "../support/in_notebook.ts";
import { wrapLines } from "../support/wrap.ts";
import type { Evaluation } from "../training/evaluation.ts";

const INSPECT = Symbol.for("Deno.customInspect");

/**
 * Makes a notebook show a value as a summary and a picture of the dataset that `read` turns it into.
 * The methods are enumerable and read `this`, so that
 * a copy such as `{ ...trajectory, startTime: 0 }` shows its own values.
 */
export function showingAsData<Value extends object>(value: Value, read: (value: Value) => Dataset): Value {
  if (!inNotebook()) return value;
  return Object.assign(value, {
    [INSPECT](this: Value): string {
      return describeDataset(read(this));
    },
    [DISPLAY](this: Value): Promise<object> {
      return displayDataset(read(this));
    },
  });
}

/** Makes a value print as a sentence, followed by the names of its members. */
export function showingAsText<Value extends object>(value: Value, describe: () => string): Value {
  if (!inNotebook()) return value;
  return Object.defineProperty(value, INSPECT, {
    value: () => wrapLines(`${describe()}\n{ ${Object.keys(value).join(", ")} }`),
  });
}

/** Makes a score print as its main errors. */
export function showingAsScore(score: Evaluation): Evaluation {
  const [nmse, vrmse, repeating] = [score.nmse, score.vrmse, score.persistence.vrmse].map(formatNumber);
  return showingAsText(score, () => `NMSE ${nmse}, VRMSE ${vrmse} (repeating the last frame: ${repeating})`);
}
