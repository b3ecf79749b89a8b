import type { Multipliers } from "../equations/operator.ts";
import {
  distinctJets,
  type Jet,
  jetKey,
  spelledOut,
  type Sum,
  type Term,
  totalOrder,
} from "../equations/terms.ts";
import { addRealProduct, setComplexProduct, setRealProduct } from "../numerics/array_kernels.ts";
import type { Block, Task, Workspace } from "../numerics/workspace.ts";
import type { BlockFft } from "../numerics/workspace_fft.ts";

/** Where polynomials get their values from. */
export interface Sources {
  readonly workspace: Workspace;
  /** The series of each field, which is read anew at every evaluation. */
  readonly series: readonly Block[];
  /** The fields from this one on never change. */
  readonly firstFixed: number;
  readonly points: number;
  readonly fft: BlockFft;
  readonly multipliers: Multipliers;
  /** Whether the values at the points are exactly those of the series. */
  readonly exact: boolean;
}

/** The values of some polynomials at a mesh's points, and the tasks that bring them up to date. */
export interface Pointwise {
  readonly values: readonly Block[];
  readonly tasks: readonly Task[];
}

/** Plans the values of polynomials at a mesh's points. */
export function planPointwise(polynomials: readonly Sum[], sources: Sources): Pointwise {
  const { workspace, series, firstFixed, points, fft, multipliers, exact } = sources;
  if (polynomials.length === 0) return { values: [], tasks: [] };
  const jets = distinctJets(polynomials.flat());
  const sampled = new Map(jets.map((jet) => [jetKey(jet), workspace.allocate(points)]));
  const derivative = workspace.allocate(series[0].length);
  const degrees = polynomials.flat().map((term) => spelledOut(term).length);
  const scratch = workspace.allocate(degrees.some((degree) => degree > 2) ? points : 0);
  const ones = workspace.allocate(degrees.some((degree) => degree < 2) ? points : 1);
  ones.values.fill(1);

  function sample(jet: Jet): Task[] {
    const values = sampled.get(jetKey(jet))!;
    if (exact && totalOrder(jet) === 0) return fft.inverse(series[jet.field], values);
    const factors = workspace.hold(multipliers(jet.orders));
    return [
      [setComplexProduct, derivative.vectors, derivative, series[jet.field], factors],
      ...fft.inverse(derivative, values),
    ];
  }

  /** Multiplies from left to right, and puts the last product straight into the sum. */
  function multiplyOut(term: Term, sum: Block, isFirst: boolean): Task[] {
    const [first = ones, second = ones, ...others] = spelledOut(term).map((jet) => sampled.get(jetKey(jet))!);
    const coefficient = workspace.hold([term.coefficient]);
    return [second, ...others].map((factor, i) => {
      const isLast = i === others.length;
      const kernel = isLast && !isFirst ? addRealProduct : setRealProduct;
      const earlier = i === 0 ? [coefficient, first] : [ones, scratch];
      return [kernel, sum.vectors, isLast ? sum : scratch, ...earlier, factor];
    });
  }

  workspace.program(jets.filter(({ field }) => field >= firstFixed).flatMap(sample))();
  const values = polynomials.map(() => workspace.allocate(points));
  const sampling = jets.filter(({ field }) => field < firstFixed).flatMap(sample);
  const multiplying = polynomials.flatMap((terms, row) =>
    terms.flatMap((term, i) => multiplyOut(term, values[row], i === 0))
  );
  return { values, tasks: [...sampling, ...multiplying] };
}
