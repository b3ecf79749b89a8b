// The values of sums at a mesh's points, from the series of their fields.
import { listInputJets } from "../equations/chain_rule.ts";
import type { Multipliers } from "../equations/operator.ts";
import { type Jet, jetKey, type Sum, totalOrder } from "../equations/terms.ts";
import { copy } from "../numerics/array_kernels.ts";
import { Multiplier } from "../numerics/multiplier.ts";
import { type Block, concatTasks, type Task } from "../numerics/workspace.ts";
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

/** The multiplier that turns a field's series into that of one of its derivatives. Undefined if it would be 1. */
function planDerivative(jet: Jet, { workspace, multipliers, exact }: Sources): Multiplier | undefined {
  return exact && totalOrder(jet) === 0 ? undefined : new Multiplier(workspace, multipliers(jet.orders));
}

function planSampling(jet: Jet, values: Block, sources: Sources): Task[] {
  return sources.fft.inverse(sources.series[jet.field], values, planDerivative(jet, sources));
}

/** Allocates `points` values for each derivative that some sums read, and plans the sums of those values. */
function planOnJets(
  sums: readonly Sum[],
  sources: Sources,
  points: number,
): Pointwise & Record<"fixed" | "changing", { jet: Jet; block: Block }[]> {
  const { workspace, system, firstFixed } = sources;
  const inputs = listInputJets(system, sums.flat()).map((jet) => ({
    jet,
    block: workspace.allocate(points),
  }));
  const blocks = new Map(inputs.map(({ jet, block }) => [jetKey(jet), block]));
  return {
    ...planSums(sums, { ...sources, points, findJet: (jet) => blocks.get(jetKey(jet))! }),
    fixed: inputs.filter(({ jet }) => jet.field >= firstFixed),
    changing: inputs.filter(({ jet }) => jet.field < firstFixed),
  };
}

/** Plans the values of sums at a mesh's points. */
export function planPointwise(sums: readonly Sum[], sources: Sources): Pointwise {
  if (sums.length === 0) return { values: [], tasks: [] };
  const { values, tasks, fixed, changing } = planOnJets(sums, sources, sources.points);
  sources.workspace.program(fixed.flatMap(({ jet, block }) => planSampling(jet, block, sources)))();
  const sampling = concatTasks(
    changing.length,
    (i) => planSampling(changing[i].jet, changing[i].block, sources),
  );
  return { values, tasks: [...sampling, ...tasks] };
}

/** Plans the series of polynomials on several axes. They are multiplied slab by slab, and no values are kept. */
export function planBySlabs(sums: readonly Sum[], series: readonly Block[], sources: Sources): Task[] {
  if (sums.length === 0) return [];
  const { workspace, points } = sources;
  const { slabs, inverseFirstAxis, inverseSlab, forwardSlab, forwardFirstAxis } = sources.fft.stages!;
  const size = points / slabs;
  const { values, tasks, fixed, changing } = planOnJets(sums, sources, size);
  const wholes = fixed.map(() => workspace.allocate(points));
  workspace.program(fixed.flatMap(({ jet }, i) => planSampling(jet, wholes[i], sources)))();
  return [
    ...concatTasks(changing.length, (i) => {
      const { jet } = changing[i];
      return inverseFirstAxis(sources.series[jet.field], i, planDerivative(jet, sources));
    }),
    ...concatTasks(slabs, (slab) => [
      ...fixed.map(({ block }, i): Task => [copy, block.vectors, block, wholes[i].part(slab, size)]),
      ...concatTasks(changing.length, (i) => inverseSlab(i, slab, changing[i].block)),
      ...tasks,
      ...concatTasks(values.length, (i) => forwardSlab(values[i], slab, i)),
    ]),
    ...concatTasks(series.length, (i) => forwardFirstAxis(i, series[i])),
  ];
}
