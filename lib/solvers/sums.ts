// The values of sums of terms at many points, as tasks in a workspace.
import { isPolynomialFactor } from "../equations/chain_rule.ts";
import type { Factor, System } from "../equations/equation.ts";
import { Evaluation } from "../equations/evaluate.ts";
import { type Jet, type Sum, termKey } from "../equations/terms.ts";
import { planPolynomials } from "../numerics/polynomial_kernel.ts";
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

/** Plans sums. A kernel multiplies and adds, after JavaScript has worked out the functions, roots and reciprocals. */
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

  const values = sums.map(() => workspace.allocate(points));
  const polynomials = sums.map((terms) =>
    terms.map(({ coefficient, factors }) => ({ coefficient, factors: factors.flatMap(listBlocks) }))
  );
  const multiplying = sums.length > 0 ? [planPolynomials(workspace, polynomials, values)] : [];
  return { values, tasks: worked.length > 0 ? [workOutFactors, ...multiplying] : multiplying };
}
