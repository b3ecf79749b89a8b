// The values of sums at a mesh's points, from the series of their fields.
import { listInputJets } from "../equations/chain_rule.ts";
import type { Multipliers } from "../equations/operator.ts";
import { type Jet, jetKey, type Sum, totalOrder } from "../equations/terms.ts";
import { Multiplier } from "../numerics/multiplier.ts";
import type { Block, Task } from "../numerics/workspace.ts";
import type { BlockFft } from "../numerics/workspace_fft.ts";
import { planSums, type Pointwise, type SumInputs } from "./sums.ts";

/** Where sums get their values from. */
export interface Sources extends Omit<SumInputs, "findJet"> {
  /** The series of each field, which is read anew at every evaluation. */
  readonly series: readonly Block[];
  /** The fields from this one on never change. */
  readonly firstFixed: number;
  readonly fft: BlockFft;
  readonly multipliers: Multipliers;
  /** Whether the values at the points are exactly those of the series. */
  readonly exact: boolean;
}

/** Plans the values of sums at a mesh's points. */
export function planPointwise(sums: readonly Sum[], sources: Sources): Pointwise {
  const { workspace, system, series, firstFixed, points, fft, multipliers, exact } = sources;
  if (sums.length === 0) return { values: [], tasks: [] };
  const jets = listInputJets(system, sums.flat());
  const sampled = new Map(jets.map((jet) => [jetKey(jet), workspace.allocate(points)]));
  const findJet = (jet: Jet): Block => sampled.get(jetKey(jet))!;

  function sample(jet: Jet): Task[] {
    const isPlain = exact && totalOrder(jet) === 0;
    const derivative = isPlain ? undefined : new Multiplier(workspace, multipliers(jet.orders));
    return fft.inverse(series[jet.field], findJet(jet), derivative);
  }

  workspace.program(jets.filter(({ field }) => field >= firstFixed).flatMap(sample))();
  const sampling = jets.filter(({ field }) => field < firstFixed).flatMap(sample);
  const { values, tasks } = planSums(sums, { ...sources, findJet });
  return { values, tasks: [...sampling, ...tasks] };
}
