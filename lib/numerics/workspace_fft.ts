// Real transforms as tasks in a workspace, for even sizes with no prime factor above 5.
import { clear, copy } from "./array_kernels.ts";
import { spreadRoot } from "./complex_lanes.ts";
import { foldHalves, pairLines, PASSES, separateLines } from "./fft_kernels.ts";
import type { GridShape } from "./grid_fft.ts";
import { VECTOR } from "./wasm.ts";
import type { Block, Call, Task, Workspace } from "./workspace.ts";

/** The tasks of a transform, with spectra as in grid_fft.ts. Those given to `inverse` have no Nyquist mode. */
export interface BlockFft {
  forward(field: Block, spectrum: Block): Task[];
  inverse(spectrum: Block, field: Block): Task[];
}

/** Complex numbers: the address of the first, and the bytes from each to the next. */
type Line = readonly [address: number, stride: number];

const RADICES = [...PASSES.keys()];
const MOST_TABLES = 256;
const tables = new Map<string, Float64Array>();

/** A table of roots. They are kept, since a short solve would spend a tenth of its time on them. */
function tableOf(key: string, make: () => number[]): Float64Array {
  if (!tables.has(key)) {
    if (tables.size >= MOST_TABLES) tables.clear();
    tables.set(key, Float64Array.from(make()));
  }
  return tables.get(key)!;
}

function lineOf({ address }: Block): Line {
  return [address, VECTOR];
}

/** Whether a size has no prime factor above 5. */
function isSmooth(size: number): boolean {
  for (const prime of [2, 3, 5]) while (size % prime === 0) size /= prime;
  return size === 1;
}

/** The fewest radices that multiply to `size`, and of those the most even, the smallest first. */
function radicesOf(size: number, largest = Infinity): number[] | undefined {
  if (size === 1) return [];
  let best: number[] | undefined;
  for (const radix of RADICES) {
    if (radix > largest) break;
    const rest = size % radix === 0 ? radicesOf(size / radix, radix) : undefined;
    if (rest && (!best || rest.length + 1 < best.length)) best = [...rest, radix];
  }
  return best;
}

/** The fewest points, from `least` on, that these transforms take. */
export function fastSize(least: number): number {
  let size = Math.max(4, least + least % 2);
  while (!isSmooth(size)) size += 2;
  return size;
}

/** Plans the forward transform of one complex line into another. */
function planComplex(workspace: Workspace, size: number): (from: Line, to: Line) => Call[] {
  const spare = [0, 1].map(() => lineOf(workspace.allocate(2 * size)));
  let groups = size;
  const passes = radicesOf(size)!.map((radix) => {
    const done = size / groups;
    groups /= radix;
    const roots = tableOf(`pass ${size} ${done}`, () => {
      const spread: number[] = [];
      for (let group = 0; group < groups; group++) {
        for (let k = 1; k < radix; k++) spread.push(...spreadRoot(group * k * done / size));
      }
      return spread;
    });
    const { first, middle, last } = PASSES.get(radix)!;
    const early = done === 1 ? first : middle;
    const kernel = groups === 1 ? last : early;
    return { kernel, groups, done, roots: workspace.hold(roots) };
  });
  return (from, to) =>
    passes.map(({ kernel, groups, done, roots }, i) => {
      const input = i === 0 ? from : spare[(i + 1) % 2];
      const output = groups === 1 ? to : spare[i % 2];
      return [kernel, input[0], input[1], output[0], output[1], groups, done, roots];
    });
}

/** The even and odd samples are the two parts of a complex line of half the size. */
function planLine(workspace: Workspace, points: number, columns: number): BlockFft {
  const half = points / 2;
  const pairs = Math.floor(half / 2) + 1;
  const transform = planComplex(workspace, half);
  const [packed, padded] = [0, 1].map(() => workspace.allocate(points + 2));

  function rootsOf(scale: number, sign: number): number[] {
    const roots = [scale, scale];
    for (let k = 0; k < pairs; k++) roots.push(...spreadRoot(sign * (k / points + 0.25), scale));
    // Exactly a quarter turn, so that the mean stays real.
    return roots.fill(0, 2, 4);
  }

  const forwardRoots = workspace.hold(tableOf(`forward ${points}`, () => rootsOf(0.5 / points, 1)));
  const inverseRoots = workspace.hold(tableOf(`inverse ${points}`, () => rootsOf(1, -1)));
  const end = packed.at(half);
  return {
    forward: (field, spectrum) => [
      ...transform(lineOf(field), lineOf(packed)),
      [copy, 1, end, packed],
      [foldHalves, packed, end, pairs, packed, end, VECTOR, forwardRoots],
      [copy, columns, spectrum, packed],
    ],
    // Packed in reverse order, so that the forward transform inverts.
    inverse: (spectrum, field) => [
      [copy, columns, padded, spectrum],
      [foldHalves, padded, padded.at(half), pairs, end, packed, -VECTOR, inverseRoots],
      ...transform(lineOf(packed), lineOf(field)),
    ],
  };
}

/** Two neighbouring lines along y are the two parts of a complex one. The columns left out cost nothing. */
function planPlane(
  workspace: Workspace,
  [across, along]: GridShape,
  rows: number,
  columns: number,
): BlockFft {
  const alongX = planComplex(workspace, across);
  const alongY = planComplex(workspace, along);
  // An odd pitch spreads a column over the whole cache.
  const pitch = columns | 1;
  const mixed = workspace.allocate(2 * across * pitch);
  const whole = workspace.allocate(2 * across * columns);
  const [line, paddedLine] = [0, 1].map(() => workspace.allocate(2 * along + 2));
  const scale = workspace.hold([0.5 / (across * along)]);
  const positive = (Math.floor(rows / 2) + 1) * columns;
  const negative = rows * columns - positive;
  const firstNegative = across * columns - negative;
  const rowAt = (x: number): number => mixed.at((x + across) % across * pitch);
  const mixedColumn = (k: number): Line => [mixed.at(k), pitch * VECTOR];
  const columnOf = (block: Block, k: number): Line => [block.at(k), columns * VECTOR];
  const pairAt = (field: Block, x: number): Line => [field.at(x / 2 * along), VECTOR];
  return {
    forward(field, spectrum) {
      const calls: Call[] = [];
      for (let x = 0; x < across; x += 2) {
        calls.push(...alongY(pairAt(field, x), lineOf(line)));
        calls.push([separateLines, rowAt(x), rowAt(x + 1), columns, line, line.at(along), scale]);
      }
      for (let k = 0; k < columns; k++) calls.push(...alongX(mixedColumn(k), columnOf(whole, k)));
      calls.push([copy, positive, spectrum, whole]);
      calls.push([copy, negative, spectrum.at(positive), whole.at(firstNegative)]);
      return calls;
    },
    // The forward transform along x gives the line at −x.
    inverse(spectrum, field) {
      const calls: Call[] = [[copy, positive, whole, spectrum]];
      calls.push([clear, firstNegative - positive, whole.at(positive)]);
      calls.push([copy, negative, whole.at(firstNegative), spectrum.at(positive)]);
      for (let k = 0; k < columns; k++) calls.push(...alongX(columnOf(whole, k), mixedColumn(k)));
      for (let x = 0; x < across; x += 2) {
        calls.push([pairLines, rowAt(-x), rowAt(-x - 1), columns, paddedLine, paddedLine.at(along)]);
        calls.push(...alongY(lineOf(paddedLine), pairAt(field, x)));
      }
      return calls;
    },
  };
}

/** The transform between a grid's points, on a plane in an order of its own, and `rows` rows of `columns` modes. */
export function planBlockFft(
  workspace: Workspace,
  shape: GridShape,
  rows: number,
  columns: number,
): BlockFft {
  if (shape.length === 1) return planLine(workspace, shape[0], columns);
  return planPlane(workspace, shape, rows, columns);
}
