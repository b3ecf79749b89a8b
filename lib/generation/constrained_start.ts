// A start must obey any constraint that holds no auxiliary, as a velocity obeys u_x + v_y = 0.
import type { System } from "../equations/equation.ts";
import { isConstantLinear } from "../equations/system.ts";
import { type Sum, totalOrder } from "../equations/terms.ts";
import { type Grid, shapeOf } from "../grids/axis.ts";
import { computeSpectrum } from "../inspection/measures.ts";
import { gridFft, listRowModes } from "../numerics/grid_fft.ts";

/** What a linear sum does to each of `count` fields at one wave vector, as real and imaginary parts. */
function findFactors(constraint: Sum, vector: readonly number[], count: number): number[][] {
  const factors = Array.from({ length: count }, () => [0, 0]);
  for (const { coefficient, factors: [jet] } of constraint) {
    const size = jet.orders.reduce((product, order, axis) => product * vector[axis] ** order, coefficient);
    // Each derivative brings a factor i.
    const turns = totalOrder(jet);
    factors[jet.field][turns % 2] += turns % 4 < 2 ? size : -size;
  }
  return factors;
}

/** Takes out of each mode the part that breaks a constraint, which leaves the nearest fields that obey it. */
function project(constraint: Sum, spectra: readonly Float64Array[], grid: Grid): void {
  const rows = listRowModes(shapeOf(grid));
  const columns = spectra[0].length / 2 / rows.length;
  for (let at = 0; at < spectra[0].length; at += 2) {
    const modes = [...rows[Math.floor(at / 2 / columns)], at / 2 % columns];
    const vector = modes.map((mode, axis) => 2 * Math.PI * mode / grid[axis].length);
    const factors = findFactors(constraint, vector, spectra.length);
    let [re, im, norm] = [0, 0, 0];
    factors.forEach(([a, b], field) => {
      re += a * spectra[field][at] - b * spectra[field][at + 1];
      im += a * spectra[field][at + 1] + b * spectra[field][at];
      norm += a * a + b * b;
    });
    if (norm === 0) continue;
    factors.forEach(([a, b], field) => {
      spectra[field][at] -= (a * re + b * im) / norm;
      spectra[field][at + 1] -= (a * im - b * re) / norm;
    });
  }
}

/** A field for each component on a periodic grid, changed as little as it takes to obey the linear constraints on them. */
export function obeyConstraints(system: System, fields: Float64Array[], grid: Grid): Float64Array[] {
  const constraints = system.constraints.filter(({ left, right }) =>
    left.length === 0 &&
    right.every((term) => isConstantLinear(system, term) && term.factors[0].field < fields.length)
  );
  if (constraints.length === 0) return fields;
  const shape = shapeOf(grid);
  const spectra = fields.map((field) => computeSpectrum(field, shape));
  for (const { right } of constraints) project(right, spectra, grid);
  return spectra.map((spectrum) => {
    const field = new Float64Array(fields[0].length);
    gridFft(shape).inverse(spectrum, field);
    return field;
  });
}
