// The transform of a real field on any grid, as tasks in a workspace. Spectra are laid out as in grid_fft.ts.
import { Memo } from "../support/memo.ts";
import { clear, copy, copyRows } from "./array_kernels.ts";
import { asLine, holdRoots, type Line, planComplexFft } from "./complex_fft.ts";
import { spreadRoot } from "./complex_lanes.ts";
import { foldToComplex, foldToReal, pairLines, separateLines } from "./fft_kernels.ts";
import type { Multiplier } from "./multiplier.ts";
import { product } from "./vectors.ts";
import { VECTOR } from "./wasm.ts";
import { type Block, type Call, concatTasks, type Task, type Workspace } from "./workspace.ts";

/** The tasks of a transform. Neither changes its input. */
export interface BlockFft {
  forward(field: Block, spectrum: Block): Task[];
  /** Of the spectrum times a multiplier, if there is one. */
  inverse(spectrum: Block, field: Block, multiplier?: Multiplier): Task[];
  /** With several axes, the two stages of the transform, to be run separately. */
  readonly stages?: StagedFft;
}

/**
 * A transform in two stages: one along the first axis, and one within each slab across that axis. A slab is one or two
 * lines of a plane, or one plane of a box. Fields can then be multiplied slab by slab, while they are in the fastest
 * cache. Between the stages the data lies in numbered buffers. Once `inverseSlab` has read a slab from a buffer,
 * `forwardSlab` may overwrite it.
 */
export interface StagedFft {
  readonly slabs: number;
  /** The inverse is this, and then `inverseSlab` for every slab. */
  inverseFirstAxis(spectrum: Block, buffer: number, multiplier?: Multiplier): Task[];
  inverseSlab(buffer: number, slab: number, values: Block): Task[];
  /** The forward transform is this for every slab, and then `forwardFirstAxis`. */
  forwardSlab(values: Block, slab: number, buffer: number): Task[];
  forwardFirstAxis(buffer: number, spectrum: Block): Task[];
}

/** What is transformed. */
export interface FftLayout {
  /** The points along each axis. */
  readonly shape: readonly number[];
  /** How many of the lowest modes are kept along each axis. The rest cost nothing. */
  readonly kept: readonly number[];
  /**
   * Whether the points may lie in any order, as when they are only multiplied, which allows a faster transform.
   * The spectra given to `inverse` must then have no Nyquist mode.
   */
  readonly anyOrder?: boolean;
}

/** The transforms of a slab of `thickness` slices across the first axis. `spectrumAt` finds each slice's spectrum. */
interface SlabFft {
  readonly thickness: number;
  forward(values: Block, spectrumAt: (slice: number) => Block): Task[];
  inverse(spectrumAt: (slice: number) => Block, values: Block): Task[];
}

/** Copies the first `count` modes of a line's spectrum, which may be multiplied on the way. */
function loadModes(spectrum: Block, count: number, to: Block, multiplier?: Multiplier): Call {
  return multiplier?.set(to, spectrum) ?? [copy, count, to, spectrum];
}

/** The even and odd samples are the two parts of a complex line of half the size. */
function planEvenLine(workspace: Workspace, points: number, columns: number, scale: number): BlockFft {
  const half = points / 2;
  const pairs = Math.floor(half / 2) + 1;
  const transform = planComplexFft(workspace, half);
  const [packed, padded] = [0, 1].map(() => workspace.allocate(points + 2));
  const [forwardRoots, inverseRoots] = [[1, scale / 2], [-1, 1]].map(([sign, size]) => {
    const root = (k: number): number[] => spreadRoot(sign * (k / points + 0.25), size);
    const roots = holdRoots(workspace, `fold ${points} ${sign * size}`, pairs, root);
    // Exactly a quarter turn, so that the mean stays real.
    roots.values.fill(0, 0, 2);
    return roots;
  });
  const end = packed.at(half);
  return {
    forward: (field, spectrum) => [
      ...transform(asLine(field), asLine(packed)),
      [foldToReal, packed, end, Math.min(pairs, columns), packed, end, VECTOR, forwardRoots],
      [copy, columns, spectrum, packed],
    ],
    // Packed in reverse order, so that the forward transform inverts.
    inverse: (spectrum, field, multiplier) => [
      loadModes(spectrum, columns, padded, multiplier),
      [foldToComplex, padded, padded.at(half), pairs, end, packed, -VECTOR, inverseRoots],
      ...transform(asLine(packed), asLine(field)),
    ],
  };
}

/** An odd line has no halves, so it is transformed as a complex one. */
function planOddLine(workspace: Workspace, points: number, columns: number, scale: number): BlockFft {
  const transform = planComplexFft(workspace, points);
  const [samples, modes, result] = [0, 1, 2].map(() => workspace.allocate(2 * points));
  function setRealParts(from: Float64Array, to: Float64Array): void {
    for (let j = 0; j < points; j++) to[2 * j] = scale * from[j];
  }
  // The modes from 0 up make a line of which the field is twice the real part, less the mean. It comes reversed.
  function takeRealParts(from: Float64Array, mean: number, to: Float64Array): void {
    for (let j = 0; j < points; j++) to[j === 0 ? 0 : points - j] = 2 * from[2 * j] - mean;
  }
  return {
    forward: (field, spectrum) => [
      () => setRealParts(field.values, samples.values),
      ...transform(asLine(samples), asLine(result)),
      [copy, columns, spectrum, result],
      () => spectrum.values[1] = 0,
    ],
    inverse: (spectrum, field, multiplier) => [
      loadModes(spectrum, columns, modes, multiplier),
      ...transform(asLine(modes), asLine(result)),
      () => takeRealParts(result.values, modes.values[0], field.values),
    ],
  };
}

/** Two neighbouring lines of a plane, with their points interleaved, are the two parts of one complex line. */
function planLinePair(workspace: Workspace, points: number, columns: number, scale: number): SlabFft {
  const transform = planComplexFft(workspace, points);
  const [line, padded] = [0, 1].map(() => workspace.allocate(2 * points + 2));
  const factor = workspace.hold([scale / 2]);
  return {
    thickness: 2,
    forward: (values, spectrumAt) => [
      ...transform(asLine(values), asLine(line)),
      [separateLines, spectrumAt(0), spectrumAt(1), columns, line, line.at(points), factor],
    ],
    inverse: (spectrumAt, values) => [
      [pairLines, spectrumAt(0), spectrumAt(1), columns, padded, padded.at(points)],
      ...transform(asLine(padded), asLine(values)),
    ],
  };
}

function planSlab(workspace: Workspace, layout: FftLayout, scale: number): SlabFft {
  const { shape: [count, ...shape], kept: [, ...kept], anyOrder } = layout;
  if (anyOrder && shape.length === 1 && count % 2 === 0) {
    return planLinePair(workspace, shape[0], kept[0], scale);
  }
  const fft = planAxes(workspace, { shape, kept, anyOrder }, scale);
  return {
    thickness: 1,
    forward: (values, spectrumAt) => fft.forward(values, spectrumAt(0)),
    inverse: (spectrumAt, values) => fft.inverse(spectrumAt(0), values),
  };
}

function planStagedFft(workspace: Workspace, layout: FftLayout, scale: number): StagedFft {
  const { shape: [points], kept: [rows, ...sliceKept] } = layout;
  const slab = planSlab(workspace, layout, scale);
  const along = planComplexFft(workspace, points);
  const columns = product(sliceKept);
  // An odd pitch spreads a column over the whole cache.
  const pitch = columns | 1;
  const skip = (pitch - columns) * VECTOR;
  // A forward FFT also serves as the inverse, but returns the slices in reverse order. So in both directions slice x is
  // kept in row points − x. Slice 0 is in row 0 after the inverse, and in an extra last row before the forward FFT.
  const buffers = new Memo<number, Block>();
  const bufferRow = (buffer: number, row: number): Block =>
    buffers.get(buffer, () => workspace.allocate(2 * (points + 1) * pitch)).part(row, 2 * pitch);
  const column = (start: Block, k: number, direction = 1): Line => [start.at(k), direction * pitch * VECTOR];
  const positive = Math.floor(rows / 2) + 1;
  /** The modes from 0 up, and the negative ones: their first row in a spectrum and in a whole line, and their count. */
  const signs = [[0, 0, positive], [positive, points - rows + positive, rows - positive]]
    .filter(([, , count]) => count > 0);
  return {
    slabs: points / slab.thickness,
    inverseFirstAxis(spectrum, buffer, multiplier) {
      const start = bufferRow(buffer, 0);
      const loads = signs.map(([first, row, count]): Call => {
        const load: Call = [
          copyRows,
          columns,
          bufferRow(buffer, row),
          spectrum.at(first * columns),
          count,
          skip,
          0,
        ];
        return multiplier?.apply(load, first * columns) ?? load;
      });
      return [
        ...loads,
        [clear, (points - rows) * pitch, bufferRow(buffer, positive)],
        ...concatTasks(columns, (k) => along(column(start, k), column(start, k))),
      ];
    },
    inverseSlab: (buffer, index, values) =>
      slab.inverse((slice) => bufferRow(buffer, (points - index * slab.thickness - slice) % points), values),
    forwardSlab: (values, index, buffer) =>
      slab.forward(values, (slice) => bufferRow(buffer, points - index * slab.thickness - slice)),
    forwardFirstAxis(buffer, spectrum) {
      const [start, end] = [bufferRow(buffer, 0), bufferRow(buffer, points)];
      return [
        ...concatTasks(columns, (k) => along(column(end, k, -1), column(start, k))),
        ...signs.map((
          [first, row, count],
        ): Call => [copyRows, columns, spectrum.at(first * columns), bufferRow(buffer, row), count, 0, skip]),
      ];
    },
  };
}

/** Transforms each slice across the first axis, and then each of the slices' modes along it. */
function planAxes(workspace: Workspace, layout: FftLayout, scale: number): BlockFft {
  const { shape, kept } = layout;
  if (shape.length === 1) {
    return (shape[0] % 2 === 0 ? planEvenLine : planOddLine)(workspace, shape[0], kept[0], scale);
  }
  const stages = planStagedFft(workspace, layout, scale);
  const size = product(shape) / stages.slabs;
  return {
    stages,
    forward: (field, spectrum) => [
      ...concatTasks(stages.slabs, (slab) => stages.forwardSlab(field.part(slab, size), slab, 0)),
      ...stages.forwardFirstAxis(0, spectrum),
    ],
    inverse: (spectrum, field, multiplier) => [
      ...stages.inverseFirstAxis(spectrum, 0, multiplier),
      ...concatTasks(stages.slabs, (slab) => stages.inverseSlab(0, slab, field.part(slab, size))),
    ],
  };
}

/** Plans the transform between a grid's points and its lowest modes. */
export function planBlockFft(workspace: Workspace, layout: FftLayout): BlockFft {
  return planAxes(workspace, layout, 1 / product(layout.shape));
}
