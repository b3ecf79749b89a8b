// The training steps of a report, as rows of tables.
import type { TableRow } from "../lib/display/table.ts";
import { percent, times } from "./figures.ts";
import type { Report } from "./report.ts";
import { STEP_PEERS, type Trial } from "./step_peer.ts";
import { listTimedPeers, STEP_CASES, type StepTiming } from "./steps.ts";

const OPTIMIZERS = { adamw: "AdamW", soap: "SOAP" };

/** In the order of the cases, whichever was recorded first. */
function listInOrder(steps: Report["steps"]): [string, StepTiming][] {
  const keys = Object.keys(STEP_CASES);
  return Object.entries(steps).sort(([a], [b]) => keys.indexOf(a) - keys.indexOf(b));
}

/** A target is a speed-up over the fastest peer, so it is judged only where all the peers ran. */
function judgeTarget(timing: StepTiming, speedup: number | null): string | undefined {
  if (timing.target === undefined) return undefined;
  const isJudged = speedup !== null && listTimedPeers(timing).length === Object.keys(STEP_PEERS).length;
  return `${times(timing.target)}, ${isJudged ? speedup >= timing.target ? "met" : "missed" : "not judged"}`;
}

function describeVariant({ variant: { method, layout, compiled }, threads }: Trial): string {
  return [method, layout, ...compiled ? ["compiled"] : [], ...threads === 1 ? ["1 thread"] : []].join(", ");
}

/** Our step beside the peers'. */
export function stepRows({ steps, speedup }: Report): TableRow[] {
  return listInOrder(steps).map(([key, timing]) => ({
    key: `\`${key}\``,
    model: timing.model,
    optimiser: OPTIMIZERS[timing.optimizer ?? "adamw"],
    ms: timing.milliseconds,
    "PyTorch ms": timing.torch?.milliseconds,
    "JAX ms": timing.jax?.milliseconds,
    "speed-up": times(speedup[key]),
    target: judgeTarget(timing, speedup[key]),
  }));
}

/** Each step's size, its time with either optimiser, and the peers' fastest variants. */
export function stepDetailRows({ steps, largeMatrixGflops }: Report): TableRow[] {
  return listInOrder(steps).map(([key, timing]) => {
    const both = [timing.milliseconds, timing.otherOptimizerMilliseconds];
    const [adamw, soap] = timing.optimizer === "soap" ? both.toReversed() : both;
    const [torch, jax] = [timing.torch, timing.jax].map((peer) =>
      peer?.trials && describeVariant(peer.trials[0])
    );
    return {
      key: `\`${key}\``,
      parameters: timing.parameters,
      "batch × grid": timing.batchShape?.join(" × "),
      "AdamW ms": adamw,
      "SOAP ms": soap,
      "of peak": percent(timing.gflops / largeMatrixGflops),
      "PyTorch's best": torch,
      "JAX's best": jax,
    };
  });
}
