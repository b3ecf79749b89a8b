// Removes reshapes. One copies nothing, but takes as long to start as any other node, and a small network has hundreds.
// So a node reads its operands in the shapes that they were computed in, wherever the result is the same.
import { type Shape, sizeOf } from "./engine.ts";
import { apply, type GraphNode, reshaped, sameShape, type View } from "./graph.ts";

const ELEMENTWISE = ["Add", "Sub", "Mul", "Div", "Max", "Min", "Exp", "Erf", "Sqrt"];

function withoutLeadingOnes(shape: Shape): Shape {
  return shape[0] === 1 ? withoutLeadingOnes(shape.slice(1)) : shape;
}

/** A value in the shape that it was made in, if broadcasting makes that the same as `shape`; else in `shape`. */
function readAs({ node }: View, shape: Shape): View {
  const isSame = sameShape(withoutLeadingOnes(node.shape), withoutLeadingOnes(shape));
  return { node, shape: isSame && node.shape.length <= shape.length ? node.shape : shape };
}

function keepElementwiseShape({ op, inputs, shape }: GraphNode): View | undefined {
  const arrays = inputs.filter((view) => view.shape.length > 0);
  if (arrays.length === 0 || arrays.some((view) => sizeOf(view.shape) !== sizeOf(shape))) return;
  const made = arrays.map(({ node }) => node.shape);
  const alike = made.filter((one) => sameShape(withoutLeadingOnes(one), withoutLeadingOnes(made[0])));
  const longest = alike.reduce((best, one) => one.length > best.length ? one : best);
  // ONNX Runtime broadcasts a scalar one row at a time, which is slow if each row has a single value.
  const kept = longest.at(-1) === 1 ? [sizeOf(shape)] : longest;
  return apply(op, inputs.map((view) => arrays.includes(view) ? readAs(view, kept) : view), kept);
}

function keepProductShape({ op, inputs: [a, b], shape, attributes }: GraphNode): View | undefined {
  // A stack of one is a matrix.
  const [left, right] = [a, b].map((view) =>
    view.shape.length === 3 && view.shape[0] === 1 ? reshaped(view, view.shape.slice(1)) : view
  );
  if (left.shape.length > 2 || right.shape.length > 2) return apply(op, [left, right], shape, attributes);
  // A stack times one matrix is run as a single product.
  const made = a.node.shape;
  const keepsRows = !attributes!.transA && made.length > 2 && made.at(-1) === a.shape.at(-1);
  if (keepsRows) return apply(op, [reshaped(a, made), right], made.with(-1, shape.at(-1)!), attributes);
  return apply(op, [left, right], shape.slice(-2), attributes);
}

/** Rewrites an elementwise operation or a product so that its operands need no reshape. */
export function keepShapes(node: GraphNode): View | undefined {
  if (ELEMENTWISE.includes(node.op)) return keepElementwiseShape(node);
  if (node.op === "MatMul" && node.shape.length <= 3) return keepProductShape(node);
}
