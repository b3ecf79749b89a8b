// Rewrites for several threads. Most operations give each thread a block of rows. What one thread does alone, or
// shares out by columns, makes the threads fetch values from each other's caches, which can cost more than the work.
import { sizeOf } from "./engine.ts";
import { apply, constant, reshaped, type View } from "./graph.ts";
import { isProduct, LONG_SUM, type Rewrite, sumsOverRows, times } from "./rewrite_rule.ts";

/** A result with fewer values is hardly worth sharing among threads. */
const LARGE_RESULT = 2 ** 17;

function ones(rows: number, columns: number): View {
  return constant(new Float32Array(rows * columns).fill(1), [rows, columns]);
}

/**
 * The gradient of a weight or a bias is a long sum with a small result. By default each thread would compute a part of
 * the result, and so read all of an operand. Here each thread sums its own rows, and the partial sums are then added.
 */
function sumByThread(threads: number): Rewrite {
  return (node) => {
    const { op, inputs: [a, b, ...addend], shape, attributes } = node;
    const isRowTimesMatrix = isProduct(node) && shape.length === 2 && shape[0] === 1 && !attributes!.transB;
    if (!sumsOverRows(node) && !isRowTimesMatrix) return;
    const size = sizeOf(shape);
    const rows = b.shape[0] / threads;
    if (!Number.isInteger(rows) || rows < LONG_SUM * Math.max(...shape)) return;
    if (addend.some((view) => sizeOf(view.shape) !== size)) return;
    const { beta, ...ofProduct } = attributes!;
    const stacks = [
      reshaped(a, attributes!.transA ? [threads, rows, shape[0]] : [threads, 1, rows]),
      reshaped(b, [threads, rows, shape[1]]),
    ];
    const parts = reshaped(apply("MatMul", stacks, [threads, ...shape], ofProduct), [threads, size]);
    const inputs = [ones(1, threads), parts, ...addend.map((view) => reshaped(view, [1, size]))];
    return apply(op, inputs, [1, size], { transA: 0, transB: 0, ...beta !== undefined && { beta } });
  };
}

/** Gemm computes A·B + C, and copies C into the result on one thread. A separate addition uses all the threads. */
const addAfterProduct: Rewrite = ({ op, inputs: [a, b, addend], shape, attributes }) => {
  if (op !== "Gemm" || attributes!.beta !== undefined || sizeOf(shape) < LARGE_RESULT) return;
  if (sizeOf(addend.shape) !== sizeOf(shape)) return;
  return apply("Add", [apply("MatMul", [a, b], shape, attributes), reshaped(addend, shape)], shape);
};

/**
 * Gemm also copies a bias into every row on one thread. Where a layer has many more outputs than inputs, it is cheaper
 * to append a column of ones to the input, and the bias as a row to the weights: x·W + b = [x 1]·[W; b].
 */
const biasAsRow: Rewrite = ({ op, inputs: [x, weights, bias], shape, attributes }) => {
  if (op !== "Gemm" || bias.shape.length !== 1 || sizeOf(shape) < LARGE_RESULT) return;
  const { transA, transB, alpha = 1, beta = 1 } = attributes as Record<string, number>;
  const [rows, columns] = shape;
  const terms = x.shape[1];
  if (transA || transB || columns < 2 * terms) return;
  const stacked = [times(weights, alpha), times(reshaped(bias, [1, columns]), beta)];
  const operands = [
    apply("Concat", [x, ones(rows, 1)], [rows, terms + 1], { axis: 1 }),
    apply("Concat", stacked, [terms + 1, columns], { axis: 0 }),
  ];
  return apply("MatMul", operands, shape, { transA, transB });
};

/** The rewrites for so many threads, each to be made once. */
export function listThreadRewrites(threads: number): Rewrite[] {
  return threads > 1 ? [sumByThread(threads), addAfterProduct, biasAsRow] : [];
}
