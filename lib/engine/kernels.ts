import { type Shape, sizeOf } from "./engine.ts";
import { apply, constant, integers, reshaped, type View } from "./graph.ts";
import { tf } from "./tensorflow.ts";

/** The attributes that the kernels below are given. */
export interface KernelAttributes {
  shape: number[];
  axis: number | number[] | null;
  keepDims: boolean;
  transposeA: boolean;
  transposeB: boolean;
  perm: number[];
  begin: number | number[];
  size: number | number[];
  paddings: [number, number][];
  constantValue: number;
  numOrSizeSplits: number | number[];
  value: number;
}

type Rule = (inputs: Record<string, View>, attributes: KernelAttributes) => View | View[];

function broadcast(a: Shape, b: Shape): Shape {
  return tf.broadcast_util.assertAndGetBroadcastShape([...a], [...b]);
}

function filled(shape: Shape, value: number): View {
  return constant(new Float32Array(sizeOf(shape)).fill(value), shape);
}

function unary(op: string): Rule {
  return ({ x }) => apply(op, [x], x.shape);
}

function binary(op: string): Rule {
  return ({ a, b }) => apply(op, [a, b], broadcast(a.shape, b.shape));
}

function parseAxes(x: View, axis: KernelAttributes["axis"]): number[] {
  return tf.util.parseAxisParam(axis as number[], [...x.shape]);
}

function slice(x: View, begin: number[], size: number[]): View {
  // Axes taken whole are left unnamed, so that an export's batch axis stays free.
  const axes = size.map((_, axis) => axis).filter((axis) => size[axis] !== x.shape[axis]);
  if (axes.length === 0) return x;
  const starts = axes.map((axis) => begin[axis]);
  const ends = axes.map((axis) => begin[axis] + size[axis]);
  return apply("Slice", [x, integers(starts), integers(ends), integers(axes)], size);
}

/** For each TensorFlow.js kernel that can be compiled, the ONNX nodes that do its work. */
export const KERNELS: Record<string, Rule> = {
  Add: binary("Add"),
  Sub: binary("Sub"),
  Multiply: binary("Mul"),
  RealDiv: binary("Div"),
  Maximum: binary("Max"),
  Minimum: binary("Min"),
  Neg: unary("Neg"),
  Exp: unary("Exp"),
  Erf: unary("Erf"),
  Tanh: unary("Tanh"),
  Log: unary("Log"),
  Sin: unary("Sin"),
  Cos: unary("Cos"),
  Atan: unary("Atan"),
  Sqrt: unary("Sqrt"),
  Square: ({ x }) => apply("Mul", [x, x], x.shape),
  Identity: ({ x }) => x,
  // Every traced value is float32 already.
  Cast: ({ x }) => x,
  Fill: (_, { shape, value }) => filled(shape, value),
  OnesLike: ({ x }) => filled(x.shape, 1),
  ZerosLike: ({ x }) => filled(x.shape, 0),
  Reshape: ({ x }, { shape }) => reshaped(x, tf.util.inferFromImplicitShape(shape, sizeOf(x.shape))),
  Transpose: ({ x }, { perm }) => apply("Transpose", [x], perm.map((axis) => x.shape[axis]), { perm }),
  BatchMatMul: ({ a, b }, { transposeA, transposeB }) =>
    apply("MatMul", [a, b], [
      ...broadcast(a.shape.slice(0, -2), b.shape.slice(0, -2)),
      a.shape.at(transposeA ? -1 : -2)!,
      b.shape.at(transposeB ? -2 : -1)!,
    ], { transA: Number(transposeA), transB: Number(transposeB) }),
  Sum: ({ x }, { axis, keepDims }) => {
    const axes = parseAxes(x, axis);
    const shape = x.shape.flatMap((size, i) => !axes.includes(i) ? [size] : keepDims ? [1] : []);
    return axes.length === 0
      ? x
      : apply("ReduceSum", [x, integers(axes)], shape, { keepdims: Number(keepDims) });
  },
  Concat: (inputs, { axis }) => {
    const parts = Object.values(inputs);
    const [along] = parseAxes(parts[0], axis);
    const total = parts.reduce((sum, part) => sum + part.shape[along], 0);
    return apply("Concat", parts, parts[0].shape.with(along, total), { axis: along });
  },
  Slice: ({ x }, { begin, size }) => {
    const [starts, sizes] = tf.slice_util.parseSliceParams(
      { shape: [...x.shape] } as tf.TensorInfo,
      begin,
      size,
    );
    return slice(x, starts, sizes);
  },
  SplitV: ({ x }, { numOrSizeSplits, axis }) => {
    const [along] = parseAxes(x, axis);
    let start = 0;
    return tf.backend_util.prepareSplitSize({ shape: [...x.shape] } as tf.TensorInfo, numOrSizeSplits, along)
      .map(
        (size) =>
          slice(x, x.shape.map(() => 0).with(along, (start += size) - size), x.shape.with(along, size)),
      );
  },
  PadV2: ({ x }, { paddings, constantValue }) =>
    apply(
      "Pad",
      [x, integers([0, 1].flatMap((side) => paddings.map((pair) => pair[side]))), filled([], constantValue)],
      x.shape.map((size, axis) => size + paddings[axis][0] + paddings[axis][1]),
    ),
  GatherV2: ({ x, indices }, { axis }) => {
    const [along] = parseAxes(x, axis);
    return apply("Gather", [x, indices], x.shape.toSpliced(along, 1, ...indices.shape), { axis: along });
  },
};
