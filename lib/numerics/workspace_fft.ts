// The transform of a real field on any grid, as tasks in a workspace. Spectra are laid out as in grid_fft.ts.
import { clear, copy } from "./array_kernels.ts";
import { asLine, holdRoots, type Line, planComplexFft } from "./complex_fft.ts";
import { spreadRoot } from "./complex_lanes.ts";
import { foldToComplex, foldToReal, pairLines, separateLines } from "./fft_kernels.ts";
import type { Multiplier } from "./multiplier.ts";
import { product } from "./vectors.ts";
import { VECTOR } from "./wasm.ts";
import type { Block, Call, Task, Workspace } from "./workspace.ts";

/** The tasks of a transform. Neither changes its input. */
export interface BlockFft {
  forward(field: Block, spectrum: Block): Task[];
  /** Of the spectrum times a multiplier, if there is one. */
  inverse(spectrum: Block, field: Block, multiplier?: Multiplier): Task[];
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

/** The transforms of all the slices across a field's first axis. `spectrumAt` says where each one's spectrum lies. */
type SliceFfts = Record<keyof BlockFft, (field: Block, spectrumAt: (x: number) => Block) => Task[]>;

/** Copies `count` of a spectrum's modes, from the `first` on, to an address. They may be multiplied on the way. */
function loadModes(spectrum: Block, first: number, count: number, to: number, multiplier?: Multiplier): Call {
  return multiplier && count > 0
    ? multiplier.set(to, spectrum, first, count)
    : [copy, count, to, spectrum.at(first)];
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
      loadModes(spectrum, 0, columns, padded.address, multiplier),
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
      loadModes(spectrum, 0, columns, modes.address, multiplier),
      ...transform(asLine(modes), asLine(result)),
      () => takeRealParts(result.values, modes.values[0], field.values),
    ],
  };
}

/** Two neighbouring lines of a plane, with their points interleaved, are the two parts of one complex line. */
function planLinePairs(
  workspace: Workspace,
  { shape: [lines, points], kept: [, columns] }: FftLayout,
  scale: number,
): SliceFfts {
  const transform = planComplexFft(workspace, points);
  const [line, padded] = [0, 1].map(() => workspace.allocate(2 * points + 2));
  const factor = workspace.hold([scale / 2]);
  const firstOfPairs = Array.from({ length: lines / 2 }, (_, pair) => 2 * pair);
  const pairAt = (field: Block, x: number): Line => [field.at(x / 2 * points), VECTOR];
  return {
    forward: (field, spectrumAt) =>
      firstOfPairs.flatMap((x): Task[] => [
        ...transform(pairAt(field, x), asLine(line)),
        [separateLines, spectrumAt(x), spectrumAt(x + 1), columns, line, line.at(points), factor],
      ]),
    inverse: (field, spectrumAt) =>
      firstOfPairs.flatMap((x): Task[] => [
        [pairLines, spectrumAt(x), spectrumAt(x + 1), columns, padded, padded.at(points)],
        ...transform(asLine(padded), pairAt(field, x)),
      ]),
  };
}

function planSlices(workspace: Workspace, layout: FftLayout, scale: number): SliceFfts {
  const { shape: [count, ...shape], kept: [, ...kept], anyOrder } = layout;
  if (anyOrder && shape.length === 1 && count % 2 === 0) return planLinePairs(workspace, layout, scale);
  const fft = planAxes(workspace, { shape, kept, anyOrder }, scale);
  const places = Array.from({ length: count }, (_, x) => x);
  const size = product(shape);
  return {
    forward: (field, spectrumAt) => places.flatMap((x) => fft.forward(field.part(x, size), spectrumAt(x))),
    inverse: (field, spectrumAt) => places.flatMap((x) => fft.inverse(spectrumAt(x), field.part(x, size))),
  };
}

/** Transforms each slice across the first axis, and then each of the slices' modes along it. */
function planAxes(workspace: Workspace, layout: FftLayout, scale: number): BlockFft {
  const { shape: [points], kept: [rows, ...sliceKept] } = layout;
  if (sliceKept.length === 0) {
    return (points % 2 === 0 ? planEvenLine : planOddLine)(workspace, points, rows, scale);
  }
  const slices = planSlices(workspace, layout, scale);
  const along = planComplexFft(workspace, points);
  const columns = product(sliceKept);
  // An odd pitch spreads a column over the whole cache.
  const pitch = columns | 1;
  const sliceSpectra = workspace.allocate(2 * points * pitch);
  const whole = workspace.allocate(2 * points * columns);
  const positive = (Math.floor(rows / 2) + 1) * columns;
  const negative = rows * columns - positive;
  const firstNegative = points * columns - negative;
  const sliceSpectrum = (x: number): Block => sliceSpectra.part(x % points, 2 * pitch);
  const slicesColumn = (k: number): Line => [sliceSpectra.at(k), pitch * VECTOR];
  const wholeColumn = (k: number): Line => [whole.at(k), columns * VECTOR];
  const places = Array.from({ length: columns }, (_, k) => k);
  return {
    forward: (field, spectrum) => [
      ...slices.forward(field, sliceSpectrum),
      ...places.flatMap((k) => along(slicesColumn(k), wholeColumn(k))),
      [copy, positive, spectrum, whole],
      [copy, negative, spectrum.at(positive), whole.at(firstNegative)],
    ],
    inverse: (spectrum, field, multiplier) => [
      loadModes(spectrum, 0, positive, whole.address, multiplier),
      [clear, firstNegative - positive, whole.at(positive)],
      loadModes(spectrum, positive, negative, whole.at(firstNegative), multiplier),
      ...places.flatMap((k) => along(wholeColumn(k), slicesColumn(k))),
      // The forward transform along the axis has given the slice at −x.
      ...slices.inverse(field, (x) => sliceSpectrum(points - x)),
    ],
  };
}

/** Plans the transform between a grid's points and its lowest modes. */
export function planBlockFft(workspace: Workspace, layout: FftLayout): BlockFft {
  return planAxes(workspace, layout, 1 / product(layout.shape));
}
