import { spectrumOf } from "../inspection/measures.ts";
import type { System, SystemTerm } from "../equations/equation.ts";
import { type Grid, shapeOf } from "../grids/axis.ts";
import { termDegree, totalOrder } from "../equations/terms.ts";
import { fieldOf, frameOf, type Trajectory } from "../grids/trajectory.ts";
import { spectrumSize } from "../numerics/fft.ts";
import { gridFft, gridSpectrumSize, modeOfRow, rowCount } from "../numerics/grid_fft.ts";
import { joined } from "./line_statistics.ts";

/** What a linear term multiplies each mode by, as interleaved real and imaginary parts. */
function symbolOf({ coefficient, factors: [factor] }: SystemTerm, grid: Grid): Float64Array {
  const shape = shapeOf(grid);
  const columns = spectrumSize(shape.at(-1)!) / 2;
  const order = totalOrder(factor);
  const symbol = new Float64Array(gridSpectrumSize(shape));
  for (let mode = 0; 2 * mode < symbol.length; mode++) {
    const periods = [modeOfRow(Math.floor(mode / columns), rowCount(shape)), mode % columns].slice(
      -grid.length,
    );
    const size = grid.reduce(
      (value, { length }, axis) => value * (2 * Math.PI * periods[axis] / length) ** factor.orders[axis],
      coefficient,
    );
    symbol[2 * mode + order % 2] = order % 4 < 2 ? size : -size;
  }
  return symbol;
}

/** Adds the product of two spectra to a third. */
function addProduct(sum: Float64Array, a: Float64Array, b: Float64Array): void {
  for (let k = 0; k < sum.length; k += 2) {
    sum[k] += a[k] * b[k] - a[k + 1] * b[k + 1];
    sum[k + 1] += a[k] * b[k + 1] + a[k + 1] * b[k];
  }
}

/** One over the symbol of a sum of terms, and zero in the modes that it leaves free. */
function inverseOf(terms: readonly SystemTerm[], grid: Grid): Float64Array {
  const symbol = terms.map((term) => symbolOf(term, grid)).reduce((a, b) =>
    a.map((value, k) => value + b[k])
  );
  return symbol.map((value, k) => value && (k % 2 ? -value : value) / (value ** 2 + symbol[k ^ 1] ** 2));
}

/**
 * A trajectory with a system's auxiliaries as further components. Undefined unless each constraint is linear
 * and gives one auxiliary, as that of a stream function does.
 */
export function withAuxiliaries(system: System, trajectory: Trajectory): Trajectory | undefined {
  const { components, auxiliaries, constraints } = system;
  if (constraints.length === 0) return trajectory;
  const held = trajectory.components;
  const placeOf = ({ factors }: SystemTerm): number => held.indexOf(components[factors[0].field]);
  const solvable = constraints.every(({ left, right }, i) =>
    left.every(({ factors }) => factors[0].field === components.length + i) &&
    right.every((term) => termDegree(term) === 1 && !term.wave && placeOf(term) >= 0)
  );
  if (!solvable) return undefined;

  const grid = trajectory.axes;
  const shape = shapeOf(grid);
  const solvers = constraints.map(({ left, right }) => {
    const inverse = inverseOf(left, grid);
    const symbols = right.map((term) => symbolOf(term, grid));
    return (frame: number): Float64Array => {
      const side = new Float64Array(inverse.length);
      right.forEach((term, i) =>
        addProduct(side, symbols[i], spectrumOf(fieldOf(trajectory, frame, placeOf(term)), shape))
      );
      const spectrum = new Float64Array(inverse.length);
      addProduct(spectrum, inverse, side);
      const field = fieldOf(trajectory, frame, 0).slice();
      gridFft(shape).inverse(spectrum, field);
      return field;
    };
  });
  const frames = Array.from({ length: trajectory.frames }, (_, frame) => [
    frameOf(trajectory, frame),
    ...solvers.map((solve) => solve(frame)),
  ]);
  return { ...trajectory, components: [...held, ...auxiliaries], values: joined(frames.flat()) };
}
