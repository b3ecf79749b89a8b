// Runs seen through the repairs of their grids. Nothing is copied: each window is repaired as it is read.
import { applyAlong, type Stencil } from "../numerics/stencils.ts";
import { Memo } from "../support/memo.ts";
import { type Coordinate, countAlong, fitCoordinate, type Oriented } from "./coordinates.ts";
import { planRepair, type Repair } from "./even_coordinates.ts";
import type { Notify } from "./format_options.ts";
import type { Part } from "./parts.ts";
import { copyBlock, copyByRows } from "./stacked_array.ts";
import {
  type Block,
  printable,
  readLine,
  sizeOf,
  squeeze,
  type StoredArray,
  stridesOf,
  type Tile,
} from "./stored_array.ts";
import type { Variables } from "./variables.ts";

/** The repairs that are remembered for each axis, where every run has its own coordinates. */
const KEPT_REPAIRS = 2 ** 16;
/** Where in a frame the solution is followed through time, as shares of each axis. */
const PROBES = [0.13, 0.31, 0.47, 0.62, 0.83];

/** The repair of one axis of one run, if it needs one. */
export type RepairAt = (letter: Coordinate, run: number) => Repair | undefined;

/** What repairs are decided from. */
interface Evidence {
  readonly variables: Variables;
  readonly oriented: Oriented;
  readonly parts: readonly Part[];
  /** Whether earlier runs of the file had grids of their own, so that the same notices would come again. */
  readonly followsOthers: boolean;
}

function readTimeLines({ oriented: { u, axes }, parts }: Evidence, run: number): Float64Array[] {
  return PROBES.map((share, probe) => {
    const { array, channel } = parts[probe % parts.length];
    const at = [...axes].map((letter, axis) =>
      ({ n: run, c: channel })[letter] ?? Math.floor(share * u.shape[axis])
    );
    const line = readLine(array, axes.indexOf("t"), at);
    // Components may have any offsets.
    return line.map((value) => value - line[0]);
  });
}

function findRepairsAlong(
  letter: Coordinate,
  evidence: Evidence,
  notify: Notify,
): (run: number) => Repair | undefined {
  const { variables, oriented } = evidence;
  const array = variables[letter] && squeeze(variables[letter]);
  const fit = array && oriented.axes.includes(letter) && fitCoordinate(array, letter, oriented);
  if (!array || !fit) return () => undefined;
  const isShared = fit.each === undefined;
  const plan = (run: number): Repair | undefined => {
    const at = array.shape.map((_, axis) => axis === fit.each ? run : 0);
    const values = readLine(array, fit.along, at).subarray(0, countAlong(oriented, letter));
    const repair = planRepair({
      letter,
      values,
      type: array.type,
      readLines: () => readTimeLines(evidence, run),
    });
    for (const { general, exact = general } of repair?.notices ?? []) {
      // A notice without numbers is passed on once, however many runs cause it.
      notify(`${printable(array.name)} ${isShared && !evidence.followsOthers ? exact : general}`);
    }
    return repair;
  };
  const known = new Memo<number, Repair | undefined>(KEPT_REPAIRS);
  return (run) => known.get(isShared ? 0 : run, () => plan(isShared ? 0 : run));
}

/** Each repair is worked out, and reported, when it is first asked for. */
export function findRepairs(evidence: Evidence, notify: Notify): RepairAt {
  const byLetter = new Memo<Coordinate, (run: number) => Repair | undefined>();
  return (letter, run) => byLetter.get(letter, () => findRepairsAlong(letter, evidence, notify))(run);
}

type Reader = (tile: Tile) => Block;

/** Reads the first `kept` entries of an axis backwards. */
function reversing(read: Reader, axis: number, kept: number): Reader {
  return ({ start, count }) => {
    const block = read({ start: start.with(axis, kept - start[axis] - count[axis]), count });
    const stride = block.strides[axis];
    return {
      ...block,
      offset: block.offset + (count[axis] - 1) * stride,
      strides: block.strides.with(axis, -stride),
    };
  };
}

function interpolating(read: Reader, axis: number, all: readonly Stencil[]): Reader {
  return ({ start, count }) => {
    const wanted = all.slice(start[axis], start[axis] + count[axis]);
    const [first, last] = [wanted[0].start, wanted.at(-1)!];
    const needed = count.with(axis, last.start + last.weights.length - first);
    const { values, imaginary } = copyByRows(read({ start: start.with(axis, first), count: needed }), needed);
    const stencils = wanted.map(({ start, weights }) => ({ start: start - first, weights }));
    return {
      values: applyAlong(values, needed, axis, stencils),
      imaginary: imaginary && applyAlong(imaginary, needed, axis, stencils),
      offset: 0,
      strides: stridesOf(count, false),
    };
  };
}

/** An array that has the solution's `axes`, or some of them, with each run repaired along those among `letters`. */
export function repairArray(
  array: StoredArray,
  axes: string,
  letters: string,
  repairAt: RepairAt,
): StoredArray {
  const runAxis = axes.indexOf("n");
  const readStored: Reader = ({ start, count }) => array.read(start, count);
  const findReader = (run: number): Reader =>
    [...axes].reduce((read, letter, axis) => {
      const repair = letters.includes(letter) ? repairAt(letter as Coordinate, run) : undefined;
      const ordered = repair?.reversed ? reversing(read, axis, repair.kept) : read;
      return repair?.stencils ? interpolating(ordered, axis, repair.stencils) : ordered;
    }, readStored);
  return {
    ...array,
    read(start, count) {
      const firstRun = start[runAxis] ?? 0;
      const readers = Array.from({ length: count[runAxis] ?? 1 }, (_, k) => findReader(firstRun + k));
      if (readers.length === 1 || readers.every((read) => read === readStored)) {
        return readers[0]({ start, count });
      }
      const assembly = { values: new Float64Array(sizeOf(count)) };
      const strides = stridesOf(count, false);
      readers.forEach((read, k) => {
        const tile = { start: start.with(runAxis, firstRun + k), count: count.with(runAxis, 1) };
        copyBlock(read(tile), tile.count, assembly, { offset: k * strides[runAxis], strides });
      });
      return { ...assembly, offset: 0, strides };
    },
  };
}
