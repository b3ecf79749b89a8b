import { InputError } from "../support/errors.ts";
import { extentOf, type Oriented } from "./coordinates.ts";
import { componentNamesOf } from "./expected.ts";
import type { Part } from "./parts.ts";
import type { Notify, ReadOptions } from "./read_options.ts";
import { type Block, forEachRow, printable, sizeOf, type Tile, tilesOf } from "./stored_array.ts";

/** Values fetched at a time, which bounds the memory beyond that of the result. */
const TILE_VALUES = 2 ** 20;
/** Imaginary parts below this share of the real ones are what a complex FFT leaves behind. */
const NEGLIGIBLE = 1e-3;

/** The values of some trajectories, each laid out [frame, component, x, y]. */
export interface Fields {
  readonly values: Float64Array[];
  readonly components: string[];
}

/** A part, its place among the components, and its largest real and imaginary values so far. */
interface Slot {
  readonly part: Part;
  readonly place: number;
  real: number;
  imaginary: number;
}

/** Where the values go. */
interface Target {
  readonly values: Float64Array[];
  /** The number in the file of the first trajectory. */
  readonly first: number;
  readonly axes: string;
  /** By letter, within one trajectory. */
  readonly strides: Record<string, number>;
}

/** The real components that a part needs room for. */
export function widthOf({ kind }: Part): number {
  return kind === "real" ? 1 : 2;
}

function notFinite(
  value: number,
  { array }: Part,
  trajectory: number,
  at: number,
  target: Target,
): InputError {
  const { t, c, x } = target.strides;
  const point = target.axes.includes("y") ? `(${Math.floor(at % c / x)}, ${at % x})` : at % c;
  const what = array.marksMissing && Number.isNaN(value) ? "a missing value" : value;
  return new InputError(
    `${printable(array.name)} holds ${what} at trajectory ${trajectory}, frame ${Math.floor(at / t)}, ` +
      `point ${point} (counting from 0). ` +
      `Repair it${target.axes.includes("n") ? ", or leave it out with --skip and --take" : ""}.`,
  );
}

/** Copies what a tile holds of one part and one trajectory. */
function copyTrajectory(block: Block, tile: Tile, slot: Slot, trajectory: number, target: Target): void {
  const { part } = slot;
  const letters = [..."txy"].filter((letter) => target.axes.includes(letter));
  const axes = letters.map((letter) => target.axes.indexOf(letter));
  const skipped = (letter: string, index: number): number => {
    const axis = target.axes.indexOf(letter);
    return axis < 0 ? 0 : (index - tile.start[axis]) * block.strides[axis];
  };
  const source = {
    offset: block.offset + skipped("n", trajectory) + skipped("c", part.channel),
    strides: axes.map((axis) => block.strides[axis]),
  };
  const strides = letters.map((letter) => target.strides[letter]);
  const offset = axes.reduce(
    (sum, axis, k) => sum + tile.start[axis] * strides[k],
    slot.place * target.strides.c,
  );
  const count = axes.map((axis) => tile.count[axis]);

  const { values, imaginary } = block;
  const field = target.values[trajectory - target.first];
  const [length, step] = [count.at(-1)!, source.strides.at(-1)!];
  forEachRow(count, source, { offset, strides }, (from, to) => {
    for (const end = to + length; to < end; to++, from += step) {
      const value = field[to] = values[from];
      if (!Number.isFinite(value)) throw notFinite(value, part, trajectory, to, target);
      if (!imaginary) continue;
      if (!Number.isFinite(imaginary[from])) throw notFinite(imaginary[from], part, trajectory, to, target);
      if (part.kind !== "real") field[to + target.strides.c] = imaginary[from];
      slot.real = Math.max(slot.real, Math.abs(value));
      slot.imaginary = Math.max(slot.imaginary, Math.abs(imaginary[from]));
    }
  });
}

function copyTile(block: Block, tile: Tile, slot: Slot, target: Target): void {
  const rangeOf = (letter: string): [number, number] => {
    const axis = target.axes.indexOf(letter);
    return axis < 0 ? [0, 1] : [tile.start[axis], tile.start[axis] + tile.count[axis]];
  };
  const [firstChannel, endChannel] = rangeOf("c");
  if (slot.part.channel < firstChannel || slot.part.channel >= endChannel) return;
  const [first, end] = rangeOf("n");
  for (let trajectory = first; trajectory < end; trajectory++) {
    copyTrajectory(block, tile, slot, trajectory, target);
  }
}

/** Whether a part that has been read is complex. */
function isComplex({ part, real, imaginary }: Slot, notify: Notify): boolean {
  if (part.kind === "complex" || !part.array.complex) return part.kind === "complex";
  const name = printable(part.array.name);
  const size = imaginary.toPrecision(2);
  if (imaginary <= NEGLIGIBLE * real) {
    notify(`${name} is stored as complex; dropped its imaginary parts, which are at most ${size}.`);
    return false;
  }
  if (part.kind === "either") return true;
  throw new InputError(
    `${name} is complex, with imaginary parts up to ${size}, but a real ${part.name} is expected.`,
  );
}

/** Names the components, and gives up the room of the imaginary parts that are not kept. */
function settled(slots: readonly Slot[], { values, strides }: Target, notify: Notify): Fields {
  const kept = slots.flatMap((slot) =>
    componentNamesOf({ name: slot.part.name, complex: isComplex(slot, notify) })
      .map((name, i) => ({ name, start: (slot.place + i) * strides.c }))
  );
  const size = kept.length * strides.c;
  for (let n = 0; size < strides.t && n < values.length; n++) {
    const wide = values[n];
    values[n] = new Float64Array(wide.length / strides.t * size);
    for (let frame = 0, to = 0; frame < wide.length; frame += strides.t) {
      for (const { start } of kept) {
        values[n].set(wide.subarray(frame + start, frame + start + strides.c), to);
        to += strides.c;
      }
    }
  }
  return { values, components: kept.map(({ name }) => name) };
}

/** Reads `count` trajectories from `first` on, a tile at a time, in the order in which the file has them. */
export async function readFields(
  oriented: Oriented,
  parts: readonly Part[],
  { first, count }: { first: number; count: number },
  options: ReadOptions,
  notify: Notify,
): Promise<Fields> {
  const { u, axes } = oriented;
  const widthBefore = (end: number): number =>
    parts.slice(0, end).reduce((sum, part) => sum + widthOf(part), 0);
  const slots = parts.map((part, i) => ({ part, place: widthBefore(i), real: 0, imaginary: 0 }));
  const fieldSize = extentOf(oriented, "x") * extentOf(oriented, "y");
  const strides = {
    t: widthBefore(parts.length) * fieldSize,
    c: fieldSize,
    x: extentOf(oriented, "y"),
    y: 1,
  };
  const values = Array.from({ length: count }, () => new Float64Array(extentOf(oriented, "t") * strides.t));
  const target = { values, first, axes, strides };

  const whole = {
    start: [...axes].map((letter) => letter === "n" ? first : 0),
    count: [...axes].map((letter, axis) => letter === "n" ? count : u.shape[axis]),
  };
  const byArray = Map.groupBy(slots, ({ part }) => part.array);
  const total = byArray.size * sizeOf(whole.count);
  let done = 0;
  for (const [array, own] of byArray) {
    for (const tile of tilesOf(whole, Boolean(array.byColumns), TILE_VALUES)) {
      options.signal?.throwIfAborted();
      const block = array.read(tile.start, tile.count);
      for (const slot of own) copyTile(block, tile, slot, target);
      done += sizeOf(tile.count);
      if (total <= TILE_VALUES) continue;
      options.onProgress?.({ task: "reading", done: Math.floor(count * done / total), total: count });
      await new Promise((resolve) => setTimeout(resolve));
    }
  }
  return settled(slots, target, notify);
}
