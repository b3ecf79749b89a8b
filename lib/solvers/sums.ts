// The values of sums of terms at many points, as tasks in a workspace.
import { isPolynomialFactor } from "../equations/chain_rule.ts";
import type { Factor, System } from "../equations/equation.ts";
import { Evaluation } from "../equations/evaluate.ts";
import { type Jet, type Sum, type Term, termKey } from "../equations/terms.ts";
import { addRealProduct, setRealProduct } from "../numerics/array_kernels.ts";
import type { Block, Task, Workspace } from "../numerics/workspace.ts";
import { Memo } from "../support/memo.ts";

/** The points at which sums are evaluated. */
export interface SumInputs {
  readonly workspace: Workspace;
  /** Says which fields are functions. It has no given fields, and no explicit time. */
  readonly system: System;
  readonly points: number;
  /** Where the values of a jet lie whenever the tasks run. */
  findJet(jet: Jet): Block;
  /** The position of each point along an axis. Only asked for by functions of position. */
  findPositions(axis: number): ArrayLike<number>;
}

/** The values of some sums at the points, and the tasks that bring them up to date. */
export interface Pointwise {
  readonly values: readonly Block[];
  readonly tasks: readonly Task[];
}

/** Plans sums. Kernels multiply and add, after JavaScript has worked out the functions, roots and reciprocals. */
export function planSums(sums: readonly Sum[], inputs: SumInputs): Pointwise {
  const { workspace, system, points, findJet } = inputs;
  const worked: { factor: Factor; block: Block }[] = [];
  const blocks = new Memo<string, Block>();

  function listBlocks(factor: Factor): Block[] {
    if (isPolynomialFactor(system, factor)) return Array(factor.power).fill(findJet(factor));
    return [blocks.get(termKey({ factors: [factor] }), () => {
      const block = workspace.allocate(points);
      worked.push({ factor, block });
      return block;
    })];
  }

  function workOutFactors(): void {
    const evaluation = new Evaluation(system, {
      count: points,
      jet: (jet) => findJet(jet).values,
      position: inputs.findPositions,
      time: () => NaN,
    });
    for (const { factor, block } of worked) {
      block.values.set(evaluation.sum([{ coefficient: 1, factors: [factor] }]));
    }
  }

  const degrees = sums.flat().map(({ factors }) => factors.flatMap(listBlocks).length);
  const scratch = workspace.allocate(degrees.some((degree) => degree > 2) ? points : 0);
  const ones = workspace.allocate(degrees.some((degree) => degree < 2) ? points : 1);
  ones.values.fill(1);

  /** Multiplies from left to right, and puts the last product straight into the sum. */
  function multiplyOut(term: Term, sum: Block, isFirst: boolean): Task[] {
    const [first = ones, second = ones, ...others] = term.factors.flatMap(listBlocks);
    const coefficient = workspace.hold([term.coefficient]);
    return [second, ...others].map((factor, i) => {
      const isLast = i === others.length;
      const kernel = isLast && !isFirst ? addRealProduct : setRealProduct;
      const earlier = i === 0 ? [coefficient, first] : [ones, scratch];
      return [kernel, sum.vectors, isLast ? sum : scratch, ...earlier, factor];
    });
  }

  const values = sums.map(() => workspace.allocate(points));
  const multiplying = sums.flatMap((terms, row) =>
    terms.flatMap((term, i) => multiplyOut(term, values[row], i === 0))
  );
  return { values, tasks: worked.length > 0 ? [workOutFactors, ...multiplying] : multiplying };
}
