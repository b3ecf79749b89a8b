// The exact flows of generators that keep the grid.
import type { Polynomial } from "../numerics/rational_polynomial.ts";
import { listFieldNames } from "../equations/system.ts";
import { type Graph, TIME } from "./graph.ts";
import { buildMatrix, exponential } from "../numerics/matrix.ts";
import {
  augmented,
  axisPowers,
  type Block,
  commutes,
  findCarriers,
  isSteady,
  listTimeCoefficients,
  type Motion,
} from "./motion.ts";
import type { FrameMap, PointMap } from "./symmetry.ts";

/** For a parameter and then a time, the rows [matrix | offset] of a block. */
type BlockFlow = (epsilon: number) => (time: number) => readonly number[];

function horner(series: readonly number[], time: number): number {
  let sum = 0;
  for (let n = series.length - 1; n >= 0; n--) sum = sum * time + series[n];
  return sum;
}

/** The solution at ε of y' = rate·y + p(t e^{timeRate·ε}) with y(0) = 0, as a series in t. */
function forced(series: readonly number[], rate: number, timeRate: number, epsilon: number): number[] {
  return series.map((coefficient, n) => {
    const gap = n * timeRate - rate;
    return coefficient * Math.exp(rate * epsilon) * (gap === 0 ? epsilon : Math.expm1(gap * epsilon) / gap);
  });
}

/** One component alone, which changes by q(t) u + r(t). Where q depends on t, that is q(t) (u − rest). */
function singleFlow({ gains, sources }: Block, timeRate: number): BlockFlow {
  const growth = listTimeCoefficients(gains[0]);
  const source = listTimeCoefficients(sources[0]);
  if (growth.length > 1) {
    const rest = -(source[growth.length - 1] ?? 0) / growth.at(-1)!;
    return (epsilon) => {
      const exponents = forced(growth, 0, timeRate, epsilon);
      return (time) => [Math.exp(horner(exponents, time)), -rest * Math.expm1(horner(exponents, time))];
    };
  }
  return (epsilon) => {
    const gain = Math.exp(forced(growth, 0, timeRate, epsilon)[0] ?? 0);
    const offsets = forced(source, growth[0] ?? 0, timeRate, epsilon);
    return (time) => [gain, horner(offsets, time)];
  };
}

function degreeInTime(parts: readonly Polynomial[]): number {
  return Math.max(...parts.map((part) => part.degree(TIME)));
}

/** Constant gains. The source of each power of t joins them as one more component, which grows as that power does. */
function steadyFlow(block: Block, timeRate: number): BlockFlow {
  const size = block.members.length;
  const gains = augmented(block, []);
  const generators = Array.from({ length: degreeInTime(block.sources) + 1 }, (_, n) => {
    const source = [...block.sources.map((part) => part.coefficient(n).toNumber()), n * timeRate];
    return buildMatrix(
      size + 1,
      (row, column) => column === size ? source[row] : gains[row * (size + 1) + column],
    );
  });
  return (epsilon) => {
    const flows = generators.map((generator) => exponential(generator.map((entry) => epsilon * entry)));
    const series = flows[0].map((entry, at) =>
      at % (size + 1) === size ? flows.map((flow) => flow[at]) : [entry]
    );
    return (time) => series.map((entry) => horner(entry, time));
  };
}

/** Gains that vary, but commute along the flow: the exponential of their integral along the path of the point x = 0. */
function varyingFlow(block: Block, { space }: Motion, timeRate: number): BlockFlow {
  const length = degreeInTime([...block.gains, ...block.sources]) + 1;
  const inTime = Array.from({ length }, (_, n) => augmented(block, [n]));
  const inSpace = space.map((_, axis) => augmented(block, axisPowers(axis)));
  const drifts = space.map(listTimeCoefficients);
  return (epsilon) => {
    const integrals = inTime[0].map((_, at) =>
      forced(inTime.map((matrix) => matrix[at]), 0, timeRate, epsilon)
    );
    return (time) => {
      const paths = drifts.map((drift) => horner(drift, time) * epsilon ** 2 / 2);
      return exponential(
        integrals.map((integral, at) =>
          paths.reduce((sum, path, axis) => sum + path * inSpace[axis][at], horner(integral, time))
        ),
      );
    };
  };
}

function blockFlow(block: Block, motion: Motion, timeRate: number): BlockFlow {
  if (block.members.length === 1 && (isSteady(block) || commutes(block))) return singleFlow(block, timeRate);
  return isSteady(block) ? steadyFlow(block, timeRate) : varyingFlow(block, motion, timeRate);
}

/** Gains and sources that are any functions of t. Since t stands still along the flow, they are constant there. */
function frozenFlow({ symbols }: Graph, { members: { length }, gains, sources }: Block): BlockFlow {
  return (epsilon) => (time) =>
    exponential(buildMatrix(length + 1, (row, column) => {
      if (row === length) return 0;
      return epsilon *
        symbols.evaluate(column === length ? sources[row] : gains[row * length + column], [time]);
    }));
}

/** The matrix and offset of the fields at `places`, from the rows of each block. */
function assembled(
  blocks: readonly Block[],
  rows: readonly (readonly number[])[],
  places: readonly number[],
): Omit<FrameMap, "shift"> {
  const count = places.length;
  const matrix = new Array<number>(count * count).fill(0);
  const offset = new Array<number>(count).fill(0);
  blocks.forEach(({ members }, block) => {
    const own = members.map((member) => places.indexOf(member));
    let at = 0;
    for (const row of own) {
      for (const column of own) matrix[row * count + column] = rows[block][at++];
      offset[row] = rows[block][at++];
    }
  });
  return { matrix, offset };
}

/** What a map says of its fields, which are those of the system at `places`. */
export function nameFields(
  { system }: Graph,
  places: readonly number[],
): Pick<PointMap, "components" | "evolving"> {
  const { components } = system;
  if (places.length === components.length) return { components };
  const names = listFieldNames(system);
  return { components: places.map((place) => names[place]), evolving: components.length };
}

/** The flow of a motion without an obstacle. */
export function integrateFlow(graph: Graph, motion: Motion): (epsilon: number) => PointMap {
  const places = motion.blocks.flatMap(({ members }) => members).sort((a, b) => a - b);
  const names = nameFields(graph, places);
  const [timeSpeed = 0, timeRate = 0] = listTimeCoefficients(motion.time);
  const rates = motion.space.map((part, axis) => part.coefficient(...axisPowers(axis)).toNumber());
  const drifts = motion.space.map(listTimeCoefficients);
  const flows = motion.blocks.map((block) =>
    motion.polynomial ? blockFlow(block, motion, timeRate) : frozenFlow(graph, block)
  );
  const carriers = findCarriers(motion)!;
  const changes = motion.blocks.flatMap(({ gains, sources }) => [...gains, ...sources]);
  const varies = !motion.polynomial || degreeInTime([...motion.space, ...changes]) > 0;
  return (epsilon) => {
    const clock = {
      timeScale: Math.exp(timeRate * epsilon),
      timeShift: forced([timeSpeed], timeRate, 0, epsilon)[0] + 0,
    };
    const scales = rates.map((rate) => Math.exp(rate * epsilon));
    const shifts = drifts.map((drift, axis) => forced(drift, rates[axis], timeRate, epsilon));
    const blocks = flows.map((flow) => flow(epsilon));
    const frameAt = (time: number): FrameMap => {
      const { matrix, offset } = assembled(
        motion.blocks,
        blocks.map((block) => block(time)),
        places,
      );
      const shift = motion.polynomial
        ? shifts.map((series) => horner(series, time))
        : motion.space.map((part) => epsilon * graph.symbols.evaluate(part, [time]));
      return { shift, matrix, offset };
    };
    const always = varies ? undefined : frameAt(0);
    return {
      ...clock,
      space: buildMatrix(scales.length, (row, column) => row === column ? scales[row] : 0),
      carriers: carriers.map(({ real, imaginary, waveVector }) => ({
        real: places.indexOf(real),
        imaginary: places.indexOf(imaginary),
        waveVector: waveVector.map((k) => epsilon * k),
      })),
      ...names,
      at: (time) => always ?? frameAt(time),
    };
  };
}
