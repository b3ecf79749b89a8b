import type { Etdrk4Timing } from "./etdrk4.ts";
import type { Growth } from "./growth.ts";
import type { LargeData } from "./large_data.ts";
import type { PlanCost } from "./other_models/cost.ts";
import type { Pieces } from "./pieces.ts";
import type { RadauTiming } from "./radau.ts";
import type { Rollouts } from "./rollouts.ts";
import type { StepTiming } from "./steps.ts";

/** What a figure depends on, beside the code. */
export interface Machine {
  processor: string;
  threads: number;
  deno: string;
  engine: string;
}

/** What `--json` prints and `--record` saves. A speed-up is null where the peer is not installed. */
export interface Report {
  machine: Machine;
  largeMatrixGflops: number;
  speedup: Record<string, number | null>;
  steps: Record<string, StepTiming>;
  jax: Record<string, Etdrk4Timing>;
  data: Record<string, RadauTiming>;
  pieces?: Pieces[];
  growth?: Growth;
  rollouts?: Rollouts[];
  largeData?: LargeData;
  plans?: PlanCost[];
}

/** An earlier report, with the parts that were measured again replaced. */
export function updated(earlier: Report | undefined, later: Report): Report {
  return {
    ...earlier,
    ...later,
    // The steps are compared with the peak, so it stays as it was measured beside them.
    largeMatrixGflops: (Object.keys(later.steps).length > 0 ? later : earlier ?? later).largeMatrixGflops,
    speedup: { ...earlier?.speedup, ...later.speedup },
    steps: { ...earlier?.steps, ...later.steps },
    jax: { ...earlier?.jax, ...later.jax },
    data: { ...earlier?.data, ...later.data },
  };
}
