import { InputError } from "../support/errors.ts";
import { extentOf, type Oriented } from "./axes.ts";
import type { Notify, ReadOptions } from "./read_options.ts";
import { printable } from "./stored_array.ts";

/** Values fetched at a time, which bounds the memory beyond that of the result. */
const BATCH_VALUES = 2 ** 20;
/** Imaginary parts below this share of the real ones are what a complex FFT leaves behind. */
const NEGLIGIBLE = 1e-3;

/** The values of `count` trajectories from `first` on, each frame by frame. */
export async function readFields(
  oriented: Oriented,
  first: number,
  count: number,
  options: ReadOptions,
  notify: Notify,
): Promise<Float64Array[]> {
  const { u, axes } = oriented, name = printable(u.name);
  const frames = extentOf(oriented, "t"), points = extentOf(oriented, "x");
  const batch = Math.ceil(BATCH_VALUES / (frames * points));
  const fields: Float64Array[] = [];
  let largest = 0, largestImaginary = 0, complex = false;
  while (fields.length < count) {
    options.signal?.throwIfAborted();
    const start = first + fields.length, taken = Math.min(batch, count - fields.length);
    const { values, imaginary, offset, strides } = u.read(
      [...axes].map((letter) => letter === "n" ? start : 0),
      [...axes].map((letter, axis) => letter === "n" ? taken : u.shape[axis]),
    );
    const [perTrajectory, perFrame, perPoint] = [..."ntx"].map((letter) =>
      strides[axes.indexOf(letter)] ?? 0
    );
    complex ||= Boolean(imaginary);
    for (let n = 0; n < taken; n++) {
      const field = new Float64Array(frames * points);
      for (let i = 0; i < frames; i++) {
        for (let j = 0, at = offset + n * perTrajectory + i * perFrame; j < points; j++, at += perPoint) {
          const value = field[i * points + j] = values[at];
          if (!Number.isFinite(value)) {
            throw new InputError(
              `${name} holds ${value} at trajectory ${
                start + n
              }, frame ${i}, point ${j} (counting from 0). ` +
                `Repair it${axes.includes("n") ? ", or leave it out with --skip and --take" : ""}.`,
            );
          }
          if (!imaginary) continue;
          largest = Math.max(largest, Math.abs(value));
          largestImaginary = Math.max(largestImaginary, Math.abs(imaginary[at]));
        }
      }
      fields.push(field);
    }
    if (count <= batch) break;
    options.onProgress?.({ task: "reading", done: fields.length, total: count });
    await new Promise((resolve) => setTimeout(resolve));
  }
  const size = largestImaginary.toPrecision(2);
  if (!(largestImaginary <= NEGLIGIBLE * largest)) {
    throw new InputError(
      `${name} is complex, with imaginary parts up to ${size}. Only real fields are supported.`,
    );
  }
  if (complex) {
    notify(`${name} is stored as complex; dropped its imaginary parts, which are at most ${size}.`);
  }
  return fields;
}
