import { sizeOf } from "./engine.ts";
import { apply, constant, type Graph, type GraphNode, liveNodes, reshaped, type View } from "./graph.ts";
import { keepShapes } from "./shape_rewrites.ts";
import { isProduct, LONG_SUM, type Rewrite, sumsOverRows, times } from "./rewrite_rule.ts";
import { listThreadRewrites } from "./thread_rewrites.ts";

/** Constants up to this length are compared by their values. */
const SHORT_CONSTANT = 16;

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

function scaleProduct(product: GraphNode, factor: number): View {
  const names = product.op === "Gemm" ? ["alpha", "beta"] : ["alpha"];
  return apply(product.op, product.inputs, product.shape, scaled(product, factor, names));
}

/** A product scales its result at no cost. */
const factorIntoProduct: Rewrite = (node, unshared) => {
  if (node.op !== "Mul") return;
  for (const [{ node: product, shape }, other] of bothOrders(node)) {
    const factor = asScalar(other);
    if (factor === undefined || !isProduct(product) || !unshared({ node: product, shape })) continue;
    return scaleProduct(product, factor);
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

/** The transpose of each matrix of a stack. */
function transposed(view: View): View {
  const [rows, columns] = view.shape.slice(-2);
  const shape = [...view.shape.slice(0, -2), columns, rows];
  if (rows === 1 || columns === 1) return reshaped(view, shape);
  const perm = [...shape.keys()].with(-2, shape.length - 1).with(-1, shape.length - 2);
  return apply("Transpose", [view], shape, { perm });
}

/**
 * A matrix product is slow at transposing its first operand. So the operand is transposed beforehand where that is
 * cheap: for a column it is free, and for a constant, or a matrix that a whole stack shares, it is done only once.
 */
const transposeBeforehand: Rewrite = (node) => {
  if (!isProduct(node) || !node.attributes!.transA) return;
  const [first, ...others] = node.inputs;
  const isShared = first.shape.length === 3 && first.shape[0] === 1;
  if (first.shape.at(-1) !== 1 && !first.node.data && !isShared) return;
  return apply(node.op, [transposed(first), ...others], node.shape, { ...node.attributes, transA: 0 });
};

/** Aᵀ B transposes A as it goes. If B is much the narrower, (Bᵀ A)ᵀ transposes less. */
const transposeNarrowerOperand: Rewrite = (node) => {
  if (!sumsOverRows(node)) return;
  const { inputs: [a, b, addend], shape: [wide, narrow], attributes } = node;
  if (wide < 2 * narrow || a.shape[0] < LONG_SUM * wide || addend?.shape.length === 1) return;
  const inputs = addend ? [b, a, transposed(addend)] : [b, a];
  return transposed(apply(node.op, inputs, [narrow, wide], attributes));
};

/** A product with a single row or column has a fast routine, but only without a factor. So that vector is scaled. */
const scaleVectorFirst: Rewrite = (node) => {
  if (!isProduct(node) || node.shape.length !== 2 || !node.shape.includes(1)) return;
  const { alpha, ...attributes } = node.attributes!;
  if (alpha === undefined) return;
  const vector = node.shape.indexOf(1);
  const inputs = node.inputs.with(vector, times(node.inputs[vector], alpha as number));
  return apply(node.op, inputs, node.shape, attributes);
};

/**
 * Gemm computes α·A·B + β·C, and takes an extra pass over the result to apply β. So C is scaled beforehand where that
 * is cheaper: if C comes from a product, which scales at no cost, or if it is a bias, which is smaller than the result.
 */
const scaleAddendFirst: Rewrite = (node, unshared) => {
  const { beta, ...attributes } = node.attributes ?? {};
  if (typeof beta !== "number") return;
  const addend = node.inputs[2];
  const isProductOfItsOwn = isProduct(addend.node) && unshared(addend);
  if (!isProductOfItsOwn && sizeOf(addend.shape) === sizeOf(node.shape)) return;
  const scaledAddend = isProductOfItsOwn ? scaleProduct(addend.node, beta) : times(addend, beta);
  return apply(node.op, node.inputs.with(2, reshaped(scaledAddend, addend.shape)), node.shape, attributes);
};

const REWRITES: Rewrite[] = [
  sumAsProduct,
  dropSpreading,
  sumIntoProduct,
  factorFromOperand,
  factorIntoProduct,
];

/** These run last, one after the other, because they break up patterns that the rewrites above look for. */
const FINAL_REWRITES: Rewrite[] = [
  scaleAddendFirst,
  transposeNarrowerOperand,
  transposeBeforehand,
  scaleVectorFirst,
];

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

/** Merges nodes with the same operation and inputs. The training steps in one program then share their constants. */
function mergeDuplicates(): Rewrite {
  const numbers = new Map<object, number>();
  const identify = (object: object): number =>
    numbers.get(object) ?? numbers.set(object, numbers.size).size - 1;
  const originals = new Map<string, GraphNode>();
  return (node) => {
    const { op, shape, attributes, inputs, data } = node;
    if (op === "Input") return;
    // Long constants are tables that were made once, so the same values are the same array.
    const values = data &&
      (data.length <= SHORT_CONSTANT ? `${data.constructor.name} ${data}` : identify(data));
    const operands = inputs.map((view) => [identify(view.node), view.shape]);
    const key = JSON.stringify([op, shape, attributes, operands, values]);
    const original = originals.get(key);
    if (original) return { node: original, shape };
    originals.set(key, node);
  };
}

/** Rewrites a graph in place so that it makes fewer passes over memory, on so many threads. */
export function fuse(graph: Graph, threads = 1): void {
  while (REWRITES.map((rewrite) => rewriteOnce(graph, rewrite)).includes(true));
  for (const rewrite of FINAL_REWRITES) while (rewriteOnce(graph, rewrite));
  for (const rewrite of [...listThreadRewrites(threads), keepShapes, mergeDuplicates()]) {
    rewriteOnce(graph, rewrite);
  }
}
