import { type Shape, sizeOf } from "./engine.ts";

/** One ONNX operator, or an "Input" or "Constant" leaf, with a single result. */
export interface GraphNode {
  op: string;
  inputs: View[];
  shape: Shape;
  /** Whole numbers, except `alpha` and `beta`. */
  attributes?: Record<string, number | readonly number[]>;
  /** A constant's values. Int32 values are indices, axes or sizes. */
  data?: Float32Array | Int32Array;
}

/** A node's result read under some shape. Reshaping is thus free, and never hides a node from a rewrite. */
export interface View {
  node: GraphNode;
  shape: Shape;
}

/** A traced function. */
export interface Graph {
  inputs: GraphNode[];
  outputs: View[];
}

/** A new node, read under its own shape. */
export function apply(op: string, inputs: View[], shape: Shape, attributes?: GraphNode["attributes"]): View {
  return { node: { op, inputs, shape, attributes }, shape };
}

/** A new constant. */
export function constant(data: Float32Array | Int32Array, shape: Shape): View {
  return { node: { op: "Constant", inputs: [], shape, data }, shape };
}

/** A constant list of whole numbers. */
export function integers(values: readonly number[]): View {
  return constant(Int32Array.from(values), [values.length]);
}

/** The same values under another shape. */
export function reshaped(view: View, shape: Shape): View {
  return { node: view.node, shape };
}

/** Whether two shapes are equal. */
export function sameShape(a: Shape, b: Shape): boolean {
  return a.length === b.length && a.every((axis, i) => axis === b[i]);
}

/** The nodes that the outputs need, each after its inputs. */
export function liveNodes(graph: Graph): GraphNode[] {
  const done = new Set<GraphNode>();
  const stack = graph.outputs.map((view) => view.node).reverse();
  while (stack.length > 0) {
    const node = stack[stack.length - 1];
    const waiting = node.inputs.find((view) => !done.has(view.node));
    if (waiting) stack.push(waiting.node);
    else done.add(stack.pop()!);
  }
  return [...done];
}

/** The floating-point operations in the graph's matrix products. */
export function matrixFlops(graph: Graph): number {
  return liveNodes(graph).filter((node) => node.op === "MatMul" || node.op === "Gemm").reduce(
    (sum, node) => sum + 2 * sizeOf(node.shape) * node.inputs[0].shape.at(node.attributes?.transA ? -2 : -1)!,
    0,
  );
}
