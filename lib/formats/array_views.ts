// A stored array under another shape, or with other values. Nothing is read until the view is.
import { AXIS_NAMES } from "../grids/axis.ts";
import { copyBlock, copyByRows } from "./stacked_array.ts";
import { sizeOf, sliceArray, type StoredArray, stridesOf } from "./stored_array.ts";

/** The array with each value changed as it is read. */
export function mapValues(
  array: StoredArray,
  mapReal: (value: number) => number,
  mapImaginary = mapReal,
): StoredArray {
  return {
    ...array,
    read(start, count) {
      const copy = copyByRows(array.read(start, count), count);
      const { values, imaginary } = copy;
      for (let i = 0; i < values.length; i++) values[i] = mapReal(values[i]);
      return { ...copy, imaginary: imaginary?.map(mapImaginary) };
    },
  };
}

/** The array with an axis and the next as one, in which the next is the faster. */
export function mergeAxes(array: StoredArray, axis: number): StoredArray {
  const inner = array.shape[axis + 1];
  return {
    ...array,
    shape: array.shape.toSpliced(axis, 2, array.shape[axis] * inner),
    labels: undefined,
    read(start, count) {
      const assembly = { values: new Float64Array(sizeOf(count)) };
      const strides = stridesOf(count, false);
      for (let done = 0; done < count[axis];) {
        const at = start[axis] + done;
        const taken = Math.min(count[axis] - done, inner - at % inner);
        const piece = count.toSpliced(axis, 1, 1, taken);
        const block = array.read(start.toSpliced(axis, 1, Math.floor(at / inner), at % inner), piece);
        copyBlock(block, piece, assembly, {
          offset: done * strides[axis],
          strides: strides.toSpliced(axis, 0, 0),
        });
        done += taken;
      }
      return { ...assembly, offset: 0, strides };
    },
  };
}

/** The array repeated to fill `shape`. It has, apart from axes of length one, those that are `varying`. */
export function broadcast(
  array: StoredArray,
  shape: readonly number[],
  varying: readonly boolean[],
): StoredArray | undefined {
  const own = [...array.shape.keys()].filter((axis) => array.shape[axis] > 1);
  const targets = [...shape.keys()].filter((axis) => varying[axis] && shape[axis] > 1);
  if (own.map((axis) => array.shape[axis]).join() !== targets.map((axis) => shape[axis]).join()) {
    return undefined;
  }
  const narrow = (indices: readonly number[], rest: number): number[] =>
    array.shape.map((_, axis) => indices[targets[own.indexOf(axis)]] ?? rest);
  return {
    ...array,
    shape,
    labels: undefined,
    read(start, count) {
      const block = array.read(narrow(start, 0), narrow(count, 1));
      return { ...block, strides: shape.map((_, axis) => block.strides[own[targets.indexOf(axis)]] ?? 0) };
    },
  };
}

/** The array with its axes in another order: axis k of the result is its axis `order[k]`. */
export function transpose(array: StoredArray, order: readonly number[]): StoredArray {
  const reorder = <T>(entries: readonly T[]): T[] => order.map((axis) => entries[axis]);
  const restore = (indices: readonly number[]): number[] =>
    indices.map((_, axis) => indices[order.indexOf(axis)]);
  return {
    ...array,
    shape: reorder(array.shape),
    labels: array.labels && reorder(array.labels),
    read(start, count) {
      const block = array.read(restore(start), restore(count));
      return { ...block, strides: reorder(block.strides) };
    },
  };
}

/** The directions of a vector's components, such as x and y, or of a tensor's, such as xx to yy. */
export function listDirections(rank: number, letters: readonly string[]): readonly string[] {
  return rank === 1 ? letters : letters.flatMap((first) => letters.map((second) => first + second));
}

/**
 * The components of a vector (rank 1) or a tensor (rank 2), named as in velocity_x and D_xy. They are the array's
 * last axes; those of a tensor may be one. `letters` name the directions in the order that it has them.
 */
export function splitComponents(
  array: StoredArray,
  rank: number,
  letters: readonly string[] = AXIS_NAMES.slice(0, array.shape.at(-1)),
): StoredArray[] {
  const directions = listDirections(rank, letters);
  const last = array.shape.length - 1;
  const isFlat = rank === 1 || array.shape[last] === directions.length;
  const flat = isFlat ? array : mergeAxes(array, last - 1);
  if (flat.shape.at(-1) !== directions.length) return [array];
  const extents = array.shape.slice(isFlat ? -1 : -2);
  return directions.map((direction, index) => ({
    ...sliceArray(flat, flat.shape.length - 1, index),
    name: `${array.name}_${direction}`,
    componentOf: { name: array.name, extents, index },
  }));
}
