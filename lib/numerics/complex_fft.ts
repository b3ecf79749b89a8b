// The transform Σ_j z_j e^{-2πijk/size} of one complex line in a workspace, for any size, in O(size log size).
import { Memo } from "../support/memo.ts";
import { copyStrided, setComplexProduct } from "./array_kernels.ts";
import { spreadRoot } from "./complex_lanes.ts";
import { PASSES } from "./fft_kernels.ts";
import { VECTOR } from "./wasm.ts";
import type { Block, Call, Workspace } from "./workspace.ts";

/** Complex numbers: the address of the first, and the bytes from each to the next. */
export type Line = readonly [address: number, stride: number];

/** The calls that transform one line into another, which may be in the same place. */
export type ComplexFft = (from: Line, to: Line) => Call[];

const RADICES = [...PASSES.keys()];
/** Tables of roots are kept, since a short solve would spend a tenth of its time on them. Long ones are not. */
const LONGEST_KEPT_TABLE = 2 ** 14;
const tables = new Memo<string, Float64Array>(256);
const radices = new Memo<number, number[]>(256);

/** A block of `count` roots, as `spreadRoot` gives them. `key` tells this table from all others. */
export function holdRoots(
  workspace: Workspace,
  key: string,
  count: number,
  root: (i: number) => number[],
): Block {
  function tabulate(): Float64Array {
    const table = new Float64Array(4 * count);
    for (let i = 0; i < count; i++) table.set(root(i), 4 * i);
    return table;
  }
  return workspace.hold(count > LONGEST_KEPT_TABLE ? tabulate() : tables.get(key, tabulate));
}

/** A block's numbers, one after the other. */
export function asLine({ address }: Block): Line {
  return [address, VECTOR];
}

/** Whether a size has no prime factor above 5. */
function isSmooth(size: number): boolean {
  for (const prime of [2, 3, 5]) while (size % prime === 0) size /= prime;
  return size === 1;
}

/** The fewest points, from `least` on, whose transform is fast: even, and with no prime factor above 5. */
export function fastSize(least: number): number {
  let size = Math.max(4, least + least % 2);
  while (!isSmooth(size)) size += 2;
  return size;
}

/** The fewest radices that multiply to `size`, and of those the most even, the smallest first. */
function chooseRadices(size: number, largest = Infinity): number[] | undefined {
  if (size === 1) return [];
  let best: number[] | undefined;
  for (const radix of RADICES) {
    if (radix > largest) break;
    const rest = size % radix === 0 ? chooseRadices(size / radix, radix) : undefined;
    if (rest && (!best || rest.length + 1 < best.length)) best = [...rest, radix];
  }
  return best;
}

/** One of Stockham's passes for each radix. They go to and fro between two spare lines, and reorder nothing. */
function planPasses(workspace: Workspace, size: number): ComplexFft {
  const spare = [0, 1].map(() => asLine(workspace.allocate(2 * size)));
  let groups = size;
  const passes = radices.get(size, () => chooseRadices(size)!).map((radix) => {
    const done = size / groups;
    groups /= radix;
    const root = (i: number): number[] =>
      spreadRoot(Math.floor(i / (radix - 1)) * (i % (radix - 1) + 1) * done / size);
    const roots = holdRoots(workspace, `pass ${size} ${done}`, groups * (radix - 1), root);
    const { first, middle, last } = PASSES.get(radix)!;
    const early = done === 1 ? first : middle;
    return { kernel: groups === 1 ? last : early, groups, done, roots };
  });
  return (from, to) =>
    passes.map(({ kernel, groups, done, roots }, i) => {
      const input = i === 0 ? from : spare[(i + 1) % 2];
      const output = groups === 1 ? to : spare[i % 2];
      return [kernel, input[0], input[1], output[0], output[1], groups, done, roots];
    });
}

/** Bluestein's identity jk = (j² + k² − (k − j)²)/2 turns the transform into a convolution of a fast size. */
function planBluestein(workspace: Workspace, size: number): ComplexFft {
  const padded = fastSize(2 * size - 1);
  const transform = planPasses(workspace, padded);
  const chirp = workspace.allocate(2 * size);
  const [signal, spectrum, kernel, convolved] = [0, 1, 2, 3].map(() => workspace.allocate(2 * padded));
  for (let j = 0; j < size; j++) {
    const angle = Math.PI * (j * j % (2 * size)) / size;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    chirp.values.set([cos, -sin], 2 * j);
    // A second forward transform inverts, but backwards. With the kernel moved on by one, it ends on result 0.
    for (const at of [1 + j, 1 + padded - j]) {
      convolved.values.set([cos / padded, sin / padded], 2 * (at % padded));
    }
  }
  workspace.program(transform(asLine(convolved), asLine(kernel)))();
  return (from, to) => [
    [copyStrided, size, ...asLine(signal), ...from],
    [setComplexProduct, size, signal, signal, chirp],
    ...transform(asLine(signal), asLine(spectrum)),
    [setComplexProduct, padded, spectrum, spectrum, kernel],
    ...transform(asLine(spectrum), [convolved.at(padded - 1), -VECTOR]),
    [setComplexProduct, size, convolved, convolved, chirp],
    [copyStrided, size, ...to, ...asLine(convolved)],
  ];
}

/** Plans the transform of a complex line of any size. */
export function planComplexFft(workspace: Workspace, size: number): ComplexFft {
  if (size === 1) return (from, to) => [[copyStrided, 1, ...to, ...from]];
  return isSmooth(size) ? planPasses(workspace, size) : planBluestein(workspace, size);
}
