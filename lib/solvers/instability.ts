import { exactMultipliers, findCoupledBlocks, mapBlock, type Operator } from "../equations/operator.ts";
import { LinearSymbol } from "../equations/symbol.ts";
import type { Axis } from "../grids/axis.ts";
import { matrixNorm, multiplyMatrices } from "../numerics/complex_matrix.ts";
import { planPhiMatrices } from "../numerics/phi.ts";
import { toWaveVectors } from "./mesh.ts";
import type { SplitSystem } from "./split_system.ts";

/** Each squaring doubles the power of the exponential, and halves the error of the growth rate. */
const SQUARINGS = 40;
/** Growth this much slower than a matrix's fastest change cannot be told from rounding. */
const UNCERTAINTY = 1e-7;

/** The largest real part of an eigenvalue, from how fast the powers of the exponential grow. */
function estimateGrowth(size: number, matrix: Float64Array): number {
  if (size === 1) return matrix[0];
  const square = matrix.slice();
  multiplyMatrices(size, matrix, matrix, square);
  const pace = Math.sqrt(matrixNorm(square));
  if (pace === 0) return 0;
  const power = planPhiMatrices(size)(matrix, 1 / pace).whole.slice(0, matrix.length);
  let growth = 0;
  for (let squaring = 1; squaring <= SQUARINGS; squaring++) {
    multiplyMatrices(size, power, power, square);
    const norm = matrixNorm(square);
    growth += Math.log(norm) / 2 ** squaring;
    for (let i = 0; i < power.length; i++) power[i] = square[i] / norm;
  }
  return Math.abs(growth) > UNCERTAINTY ? growth * pace : 0;
}

function growthRates(operator: Operator, count: number): number[] {
  const rates = Array<number>(count).fill(0);
  for (const block of findCoupledBlocks(operator)) {
    mapBlock(operator, block, 0, (matrix, _, mode) => {
      rates[mode] = Math.max(rates[mode], estimateGrowth(block.length, matrix));
    });
  }
  return rates;
}

/** The axes and the diagonals between them, in modes along each axis. Of two opposite ones, only one is listed. */
function listDirections(axes: readonly Axis[]): number[][] {
  const shortest = Math.min(...axes.map(({ length }) => length));
  const allSigns = axes.reduce(
    (outer: number[][]) => outer.flatMap((signs) => [0, 1, -1].map((sign) => [...signs, sign])),
    [[]],
  );
  return allSigns.filter((signs) => signs.find((sign) => sign !== 0) === 1).map((signs) => {
    const isDiagonal = signs.filter((sign) => sign !== 0).length > 1;
    // A longer axis needs a higher mode for the same wave number.
    return isDiagonal ? signs.map((sign, axis) => sign * axes[axis].length / shortest) : signs;
  });
}

/**
 * Roughly the highest mode along each axis, up to `most`, that grows and outgrows the mean by the linear terms,
 * and the fastest such growth. The axes and the diagonals are searched.
 */
export function findUnstableModes(
  system: SplitSystem,
  axes: readonly Axis[],
  most: number,
): { modes: number[]; growth: number } {
  const directions = listDirections(axes);
  const tried = [axes.map(() => 0)];
  for (let mode = Math.floor(most); mode > 0; mode = Math.floor(0.9 * mode)) {
    const candidates = directions.map((direction) => direction.map((part) => Math.round(part * mode)));
    tried.push(...candidates.filter((candidate) => candidate.every((own) => Math.abs(own) <= most)));
  }
  const { rates } = new LinearSymbol(system, exactMultipliers(toWaveVectors(axes, tried))).linear();
  const growths = growthRates(rates, tried.length);
  // The parts of a complex field can all grow at the mean's rate, which rounding must not turn into more.
  const floor = growths[0] * (system.components > 1 ? 1.01 : 1);
  const unstable = tried.filter((_, i) => growths[i] > floor);
  return {
    modes: axes.map((_, axis) => Math.max(0, ...unstable.map((mode) => Math.abs(mode[axis])))),
    growth: Math.max(0, ...growths.filter((growth) => growth > floor)),
  };
}
