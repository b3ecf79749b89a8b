// Symmetries as matrices on (t, space, fields, 1). Nearly all that keep a grid are affine there, so a program that
// can multiply matrices and take their exponential can draw from them, and needs to know no Lie theory.
import type { Header } from "../grids/trajectory.ts";
import { buildMatrix, exponential, inverse, largestEntry, product } from "../numerics/matrix.ts";
import { withPhases } from "../symmetries/carriers.ts";
import type { PointMap, PointSymmetry } from "../symmetries/symmetry.ts";
import type { GraphMatrix, PlanElement } from "./plan_file.ts";

/** What matrices are read for: a grid whose components are the plan's channels, and the usual size of each variable. */
export interface PlanVariables {
  readonly header: Header;
  /** For t, each axis and each channel. Errors are judged against these, so that units do not matter. */
  readonly sizes: readonly number[];
  /** Fits a map to the channels. */
  fit(map: PointMap): PointMap;
}

/** How closely a matrix must give a map, at a time and a parameter that it was not read at. */
const AGREEMENT = 1e-7;
/** A generator is read from parameters this share of its range away from zero. */
const SMALL_STEP = 1e-3;
/** The significant digits that an entry keeps. The rest are rounding errors of the differences. */
const DIGITS = 10;
/** A matrix is checked at this multiple of the time that it was read at. Simple fractions could match a period. */
const LATER = 3.618;

/** A map's matrix, by rows in one list, with what depends on time taken from the times 0 and `time`. */
function readMatrix(map: PointMap, { header }: PlanVariables, time: number): number[] {
  const dimensions = header.axes.length;
  const channels = header.components.length;
  const [start, end] = [0, time].map(map.at);
  const side = 2 + dimensions + channels;
  const firstChannel = 1 + dimensions;
  return buildMatrix(side, (row, column) => {
    const isConstant = column === side - 1;
    if (row === 0) return column === 0 ? map.timeScale : 0;
    if (row === side - 1) return Number(isConstant);
    const [part, place] = row < firstChannel
      ? ["shift", row - 1] as const
      : ["offset", row - firstChannel] as const;
    if (isConstant) return start[part][place];
    if (column === 0) return (end[part][place] - start[part][place]) / time;
    if (row < firstChannel) return column < firstChannel ? map.space[place * dimensions + column - 1] : 0;
    return column < firstChannel ? 0 : start.matrix[place * channels + column - firstChannel];
  });
}

/** A matrix on variables that are measured in their usual sizes, or with `power` −1, back again. */
function rescale(matrix: readonly number[], { sizes }: PlanVariables, power = 1): number[] {
  const all = [...sizes, 1];
  return buildMatrix(
    all.length,
    (row, column) => matrix[row * all.length + column] * (all[column] / all[row]) ** power,
  );
}

function agree(a: readonly number[], b: readonly number[], graph: PlanVariables): boolean {
  const gap = rescale(a.map((entry, at) => entry - b[at]), graph);
  return largestEntry(gap) <= AGREEMENT * Math.max(1, largestEntry(rescale(a, graph)));
}

function toRows(matrix: readonly number[], graph: PlanVariables): GraphMatrix {
  const side = graph.sizes.length + 1;
  const scaled = rescale(matrix, graph);
  const noise = largestEntry(scaled) * 10 ** -DIGITS;
  const rounded = matrix.map((entry, at) =>
    Math.abs(scaled[at]) < noise ? 0 : Number(entry.toPrecision(DIGITS))
  );
  return Array.from({ length: side }, (_, row) => rounded.slice(row * side, (row + 1) * side));
}

/** The matrix of a map that is affine in time too, if it is. */
function readAffine(map: PointMap, graph: PlanVariables): number[] | undefined {
  const [time] = graph.sizes;
  const matrix = readMatrix(map, graph, time);
  const later = readMatrix(
    { ...map, at: (t) => ({ ...map.at(t), matrix: map.at(LATER * time).matrix }) },
    graph,
    LATER * time,
  );
  return agree(matrix, later, graph) ? matrix : undefined;
}

/** The generator of a group, if its exponential gives the group at both ends of a range. */
export function readGenerator(
  group: PointSymmetry,
  range: readonly number[],
  graph: PlanVariables,
): GraphMatrix | undefined {
  const reach = largestEntry(range) || 1;
  const at = (epsilon: number): number[] => readMatrix(graph.fit(group.at(epsilon)), graph, graph.sizes[0]);
  // Central differences of fourth order.
  const step = SMALL_STEP * reach;
  const [far, near, nearBack, farBack] = [2, 1, -1, -2].map((steps) => at(steps * step));
  const generator = near.map((_, i) => (8 * (near[i] - nearBack[i]) - (far[i] - farBack[i])) / (12 * step));
  const holds = range.every((epsilon) => {
    const own = readAffine(graph.fit(group.at(epsilon)), graph);
    const flow = rescale(exponential(rescale(generator, graph).map((entry) => epsilon * entry)), graph, -1);
    return own && agree(own, flow, graph);
  });
  return holds ? toRows(generator, graph) : undefined;
}

/** One element of a symmetry, if it can be written as a matrix and phases that turn evenly in time. */
export function readElement(
  symmetry: PointSymmetry,
  parameter: number,
  graph: PlanVariables,
): PlanElement | undefined {
  const map = graph.fit(symmetry.at(parameter));
  const count = graph.header.components.length;
  const undo = inverse(map.at(0).matrix);
  const phases = map.carriers.map(({ real, imaginary, waveVector }) => {
    // The phase is read after a time so short that it cannot have gone round, and then more exactly after a longer.
    const frequency = [1e-6, 1e-3, 1].reduce((guess, share) => {
      const time = share * graph.sizes[0];
      const turn = product(undo, map.at(time).matrix);
      const beyond = Math.atan2(turn[imaginary * count + real], turn[real * count + real]) - guess * time;
      return guess + Math.atan2(Math.sin(beyond), Math.cos(beyond)) / time;
    }, 0);
    return { channels: [real, imaginary], waveVector, frequency };
  });
  const backwards = phases.map(({ channels: [real, imaginary], frequency }) => ({
    real,
    imaginary,
    waveVector: [-frequency],
  }));
  const withoutPhases = (time: number): ReturnType<PointMap["at"]> => {
    const frame = map.at(time);
    return { ...frame, matrix: withPhases(frame.matrix, backwards, [time]) };
  };
  const matrix = readAffine({ ...map, at: withoutPhases }, graph);
  return matrix && { parameter, matrix: toRows(matrix, graph), ...phases.length > 0 && { phases } };
}
