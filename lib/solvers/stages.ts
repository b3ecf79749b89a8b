// The arithmetic between the evaluations of an exponential Runge-Kutta step, as tasks in the ODE's workspace.
import { addComplexProduct } from "../numerics/array_kernels.ts";
import { STAGE_KERNELS, type StageKernels } from "../numerics/stage_kernels.ts";
import type { Block, Task } from "../numerics/workspace.ts";
import type { Ode } from "./ode.ts";
import type { Distinct, SplitOperator } from "./operator.ts";

/** The weights of a method at one size of step. Their diagonals are laid out as the `distinct` linear rates are. */
export interface Weights {
  readonly distinct: Distinct;
  readonly operators: readonly SplitOperator[];
}

function areReal({ distinct, operators }: Weights): boolean {
  return distinct.real && operators.every(({ cross }) => cross.length === 0);
}

/** Weights that give the same text can be loaded into the same stages. */
export function describePattern(weights: Weights): string {
  const places = weights.operators.map(({ cross }) => cross.map(({ row, column }) => [row, column]));
  return JSON.stringify([areReal(weights), places]);
}

/** Holds a method's weights, which are known by their numbers, and plans the tasks that apply them. */
export class Stages {
  readonly #kernels: StageKernels;
  readonly #offsets: Block;
  readonly #diagonals: readonly Block[];
  /** For each weight, the entries by which it couples components. */
  readonly #cross: readonly { row: number; column: number; block: Block }[][];
  #loaded: Weights | undefined;

  /** Makes room for weights with the pattern of `like`. */
  constructor({ workspace, state }: Ode, like: Weights) {
    this.#kernels = STAGE_KERNELS[areReal(like) ? "real" : "complex"];
    this.#offsets = workspace.allocate(Math.ceil(state.vectors / 2));
    this.#diagonals = like.operators.map(() => workspace.allocate(state.length));
    this.#cross = like.operators.map(({ cross }) =>
      cross.map(({ row, column, values }) => ({ row, column, block: workspace.allocate(values.length) }))
    );
  }

  /** Makes the tasks use these weights. */
  load(weights: Weights): void {
    if (weights === this.#loaded) return;
    if (weights.distinct !== this.#loaded?.distinct) {
      new Int32Array(this.#offsets.workspace.buffer, this.#offsets.address).set(weights.distinct.offsets);
    }
    weights.operators.forEach(({ diagonal, cross }, weight) => {
      this.#diagonals[weight].values.set(diagonal);
      cross.forEach(({ values }, entry) => this.#cross[weight][entry].block.values.set(values));
    });
    this.#loaded = weights;
  }

  #addCross(weight: number, input: Block, out: Block): Task[] {
    return this.#cross[weight].map(({ row, column, block }) => {
      const { vectors, length } = block;
      return [addComplexProduct, vectors, out.part(row, length), block, input.part(column, length)];
    });
  }

  /** out = p · x + q · y, where `out` is neither of the others. */
  combine(p: number, x: Block, q: number, y: Block, out: Block): Task[] {
    const gap = this.#diagonals[q].address - this.#diagonals[p].address;
    return [
      [this.#kernels.combine, out.vectors, this.#offsets, this.#diagonals[p], gap, out, x, y],
      ...this.#addCross(p, x, out),
      ...this.#addCross(q, y, out),
    ];
  }

  /** Turns `rate` into its difference from `first`, and sets out = base + weight · rate. */
  correct(base: Block, weight: number, rate: Block, first: Block, out: Block): Task[] {
    return [
      [this.#kernels.correct, out.vectors, this.#offsets, this.#diagonals[weight], out, base, rate, first],
      ...this.#addCross(weight, rate, out),
    ];
  }

  /** Adds `other` to `rate`, and then weight · rate to `out`. */
  addBoth(weight: number, rate: Block, other: Block, out: Block): Task[] {
    return [
      [this.#kernels.addBoth, out.vectors, this.#offsets, this.#diagonals[weight], out, rate, other],
      ...this.#addCross(weight, rate, out),
    ];
  }
}
