// Making data, with the released flat trajectories as the result.
import { AT_ONCE, watch } from "../display/watch.ts";
import * as general from "../generation/generate.ts";
import * as protocols from "../generation/protocol.ts";
import * as scenarios from "../generation/scenario_data.ts";
import type { ScenarioName } from "../generation/scenarios.ts";
import { type Equation, fromPublicEquation } from "./equation.ts";
import { toFlatList, type Trajectory } from "./trajectory.ts";

/** What to generate, and how. */
export interface GenerateOptions extends general.GenerateSettings {
  /** A name, such as "kdv" or "navier-stokes", or a typed equation. */
  readonly equation: Equation | string;
}

/**
 * Solves an equation from seeded random initial conditions, on all cores, and caches the result.
 *
 * ```ts
 * import { generate } from "@lpsda/lpsda";
 * const [trajectory] = await generate({ equation: "kdv", samples: 1, protocol: "20s", cache: false });
 * trajectory.frames; // 140
 * ```
 */
export function generate(options: GenerateOptions): Promise<Trajectory[]> {
  return watch("generate", options, async (watched) => {
    const equation = fromPublicEquation(watched.equation);
    return toFlatList(await general.generate({ ...watched, equation }));
  }, AT_ONCE);
}

/**
 * An equation's data protocol: by name ("default"; for the paper's equations also "text", for KdV and KS
 * "long", for KdV "20s" and "40s"), or as changes to a named one. An equation that has no name gets a default
 * derived from the scales of its terms.
 *
 * ```ts
 * import { protocolFor } from "@lpsda/lpsda";
 * protocolFor("kdv", "20s").duration; // 50
 * protocolFor("u_t = u_xx + u - u^2", { points: 64, initial: { waveNumbers: [1, 2] } });
 * ```
 */
export function protocolFor(
  equation: Equation | string,
  choice: protocols.ProtocolChoice = "default",
): protocols.Protocol {
  return protocols.protocolFor(fromPublicEquation(equation), choice);
}

/**
 * Our own draw of the data of an APEBench scenario, made by the benchmark's scheme and cached. A set on 160² points
 * takes up to 1.3 GB.
 *
 * ```ts
 * import { scenarioData } from "@lpsda/lpsda/paper";
 * const [trajectory] = await scenarioData("kdv-1d", { split: "test", samples: 1, cache: false });
 * trajectory.frames; // 101
 * ```
 */
export function scenarioData(
  name: ScenarioName,
  options: scenarios.ScenarioDataOptions = {},
): Promise<Trajectory[]> {
  return watch(
    "scenarioData",
    options,
    async (watched) => toFlatList(await scenarios.scenarioData(name, watched)),
    AT_ONCE,
  );
}
