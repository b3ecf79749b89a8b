import { sizeOf } from "./engine.ts";
import {
  apply,
  constant,
  type Graph,
  type GraphNode,
  liveNodes,
  reshaped,
  sameShape,
  type View,
} from "./graph.ts";

/** Gives a cheaper equivalent of a node, if it knows one. `unshared` says whether a value has no other reader. */
type Rewrite = (node: GraphNode, unshared: (view: View) => boolean) => View | undefined;

function isProduct(node: GraphNode): boolean {
  return node.op === "MatMul" || node.op === "Gemm";
}

/** Whether a node is Aᵀ B for two matrices, as the gradient of a dense layer's weight is. */
function sumsOverRows(node: GraphNode): boolean {
  return isProduct(node) && node.shape.length === 2 && Boolean(node.attributes!.transA) &&
    !node.attributes!.transB;
}

function asScalar(view: View): number | undefined {
  return view.node.data?.length === 1 ? view.node.data[0] : undefined;
}

function bothOrders(node: GraphNode): View[][] {
  return [node.inputs, node.inputs.toReversed()];
}

/** A sum over leading axes is a product with a row of ones, which runs many times faster. */
const sumAsProduct: Rewrite = (node) => {
  if (node.op !== "ReduceSum" || !node.inputs[1].node.data!.every((axis, i) => axis === i)) return;
  const columns = sizeOf(node.shape), rows = sizeOf(node.inputs[0].shape) / columns;
  if (columns === 1) return;
  const ones = constant(new Float32Array(rows).fill(1), [1, rows]);
  return apply("MatMul", [ones, reshaped(node.inputs[0], [rows, columns])], [1, columns], {
    transA: 0,
    transB: 0,
  });
};

/** Gemm adds a matrix, or a bias row, as it multiplies. */
const sumIntoProduct: Rewrite = (node, unshared) => {
  if (node.op !== "Add") return;
  for (const [product, other] of bothOrders(node)) {
    const { op, shape, inputs, attributes } = product.node;
    if (op !== "MatMul" || shape.length !== 2 || !unshared(product) || sizeOf(shape) !== sizeOf(node.shape)) {
      continue;
    }
    const isRow = other.shape.length === 1 && other.shape[0] === shape[1] &&
      product.shape.at(-1) === shape[1];
    if (!isRow && sizeOf(other.shape) !== sizeOf(shape)) continue;
    return apply("Gemm", [...inputs, isRow ? other : reshaped(other, shape)], shape, attributes);
  }
};

function scaled(node: GraphNode, factor: number, names: string[]): GraphNode["attributes"] {
  const entries = names.map((name) => [name, (node.attributes?.[name] as number ?? 1) * factor]);
  return { ...node.attributes, ...Object.fromEntries(entries) };
}

/** A product scales its result at no cost. */
const factorIntoProduct: Rewrite = (node, unshared) => {
  if (node.op !== "Mul") return;
  for (const [{ node: product, shape }, other] of bothOrders(node)) {
    const factor = asScalar(other);
    if (factor === undefined || !isProduct(product) || !unshared({ node: product, shape })) continue;
    const names = product.op === "Gemm" ? ["alpha", "beta"] : ["alpha"];
    return apply(product.op, product.inputs, product.shape, scaled(product, factor, names));
  }
};

/** A product also scales its operands at no cost. The scaled copy goes once no reader is left. */
const factorFromOperand: Rewrite = (node) => {
  if (!isProduct(node)) return;
  for (const [position, operand] of node.inputs.entries()) {
    if (operand.node.op !== "Mul") continue;
    for (const [value, other] of bothOrders(operand.node)) {
      const factor = asScalar(other);
      if (factor === undefined) continue;
      const inputs = node.inputs.with(position, reshaped(value, operand.shape));
      return apply(node.op, inputs, node.shape, scaled(node, factor, [position === 2 ? "beta" : "alpha"]));
    }
  }
};

/** The gradient of a sum is spread by multiplying with ones; a later product can broadcast instead. */
const dropSpreading: Rewrite = (node) => {
  if (node.op !== "Mul") return;
  for (const [spread, other] of bothOrders(node)) {
    if (spread.node.op !== "Mul" || sizeOf(other.shape) !== sizeOf(node.shape)) continue;
    if (sizeOf(spread.shape) !== sizeOf(node.shape)) continue;
    const [small, ones] = spread.node.inputs;
    if (ones.node.data?.every((value) => value === 1)) {
      return apply("Mul", [small, reshaped(other, spread.node.shape)], spread.node.shape);
    }
  }
};

/** A stack of products would transpose an operand that they share once for each of them. */
const transposeSharedOperand: Rewrite = (node) => {
  if (node.op !== "MatMul" || !node.attributes!.transA || node.shape.length !== 3) return;
  const [shared, stack] = node.inputs;
  const [count, rows, columns] = shared.shape;
  if (count !== 1 || node.shape[0] === 1) return;
  const transposed = apply("Transpose", [shared], [1, columns, rows], { perm: [0, 2, 1] });
  return apply("MatMul", [transposed, stack], node.shape, { ...node.attributes, transA: 0 });
};

/** A scaled Aᵀ b, for one column b, is faster as bᵀ A: that transposes the column and not the matrix. */
const columnAsRow: Rewrite = (node) => {
  const { op, inputs: [matrix, column, ...addend], shape, attributes } = node;
  if (!sumsOverRows(node) || shape[0] === 1 || shape[1] !== 1 || attributes!.alpha === undefined) return;
  if (addend.some((view) => sizeOf(view.shape) !== shape[0])) return;
  const row = [1, shape[0]];
  return apply(op, [column, matrix, ...addend.map((view) => reshaped(view, row))], row, attributes);
};

/** A sum is long if each thread's part has this many terms for each row or column of the result. */
const LONG_SUM = 8;

/**
 * A weight's gradient Aᵀ B is a long sum with a small result. Threads would share out the result, and each read
 * all of an operand; here each sums its own rows.
 */
function sumByThread(threads: number): Rewrite {
  return (node) => {
    if (!sumsOverRows(node)) return;
    const { op, inputs: [a, b, ...addend], shape, attributes } = node;
    const size = sizeOf(shape);
    const rows = a.shape[0] / threads;
    if (!Number.isInteger(rows) || rows < LONG_SUM * Math.max(...shape)) return;
    if (addend.some((view) => sizeOf(view.shape) !== size)) return;
    const { beta, ...ofProduct } = attributes!;
    const stacks = [a, b].map((view) => reshaped(view, [threads, rows, view.shape[1]]));
    const parts = reshaped(apply("MatMul", stacks, [threads, ...shape], ofProduct), [threads, size]);
    const ones = constant(new Float32Array(threads).fill(1), [1, threads]);
    const inputs = [ones, parts, ...addend.map((view) => reshaped(view, [1, size]))];
    return apply(op, inputs, [1, size], { transA: 0, transB: 0, ...beta !== undefined && { beta } });
  };
}

const ELEMENTWISE = ["Add", "Sub", "Mul", "Div", "Max", "Min", "Exp", "Erf", "Sqrt"];

/** Elementwise work takes the shape that its operand was made in, since a reshape costs as much as a small node. */
const keepShape: Rewrite = (node) => {
  if (!ELEMENTWISE.includes(node.op)) return;
  const arrays = node.inputs.filter(({ shape }) => shape.length > 0);
  if (arrays.length === 0 || arrays.some(({ shape }) => sizeOf(shape) !== sizeOf(node.shape))) return;
  const { shape } = arrays[0].node;
  if (sameShape(shape, node.shape)) return;
  return apply(
    node.op,
    node.inputs.map((view) => arrays.includes(view) ? reshaped(view, shape) : view),
    shape,
  );
};

const REWRITES: Rewrite[] = [
  sumAsProduct,
  dropSpreading,
  sumIntoProduct,
  factorFromOperand,
  factorIntoProduct,
];

/** These run once, last, so that they hide nothing from the others. None changes a rounding. */
const FINISHES: Rewrite[] = [transposeSharedOperand, columnAsRow, keepShape];

function rewriteOnce(graph: Graph, rewrite: Rewrite): boolean {
  const nodes = liveNodes(graph);
  const readers = new Map<GraphNode, number>();
  for (const { node } of [...nodes.flatMap((node) => node.inputs), ...graph.outputs]) {
    readers.set(node, (readers.get(node) ?? 0) + 1);
  }
  const replacements = new Map<GraphNode, GraphNode>();
  const follow = (view: View): View => ({
    node: replacements.get(view.node) ?? view.node,
    shape: view.shape,
  });
  for (const node of nodes) {
    node.inputs = node.inputs.map(follow);
    const replacement = rewrite(node, (view) => readers.get(view.node) === 1);
    if (replacement) replacements.set(node, replacement.node);
  }
  graph.outputs = graph.outputs.map(follow);
  return replacements.size > 0;
}

/** Rewrites a graph in place so that it makes fewer passes over memory, on so many threads. */
export function fuse(graph: Graph, threads = 1): void {
  while (REWRITES.map((rewrite) => rewriteOnce(graph, rewrite)).includes(true));
  for (const rewrite of FINISHES) rewriteOnce(graph, rewrite);
  if (threads > 1) rewriteOnce(graph, sumByThread(threads));
}
