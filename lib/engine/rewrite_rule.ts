// What the rules that rewrite a graph have in common.
import { apply, constant, type GraphNode, type View } from "./graph.ts";

/** Gives a cheaper equivalent of a node, if it knows one. `unshared` says whether a value has no other reader. */
export type Rewrite = (node: GraphNode, unshared: (view: View) => boolean) => View | undefined;

/** A product's sums count as long if each thread adds up this many times as many terms as the result's longer side. */
export const LONG_SUM = 8;

/** Whether a node multiplies matrices. */
export function isProduct(node: GraphNode): boolean {
  return node.op === "MatMul" || node.op === "Gemm";
}

/** Whether a node is Aᵀ B for two matrices, as the gradient of a dense layer's weight is. */
export function sumsOverRows(node: GraphNode): boolean {
  return isProduct(node) && node.shape.length === 2 && Boolean(node.attributes!.transA) &&
    !node.attributes!.transB;
}

/** A value times a number. */
export function times(view: View, factor: number): View {
  return apply("Mul", [view, constant(Float32Array.of(factor), [])], view.shape);
}
