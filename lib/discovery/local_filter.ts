// Derivatives inside products, such as in u_x², cannot be moved onto a test function. They are taken from a
// polynomial fitted round each point (Savitzky and Golay), over as many points as the noise allows.
import { dot } from "../numerics/vectors.ts";
import { filtered, type Lines, meanSquare } from "./line_statistics.ts";
import { combine, gramMatrix, planCholeskySolve } from "../numerics/matrix.ts";
import { fallingFactorial, type Stencil } from "../numerics/stencils.ts";

const DEGREE = 10;
const WIDTHS = [11, 15, 21, 29, 41];

/** The weights on `width` points that give a derivative of their fitted polynomial, by the point it is taken at. */
function fitWeights(width: number, degree: number, order: number): Float64Array[] {
  const radius = (width - 1) / 2;
  const positions = new Float64Array(width).map((_, j) => j / radius - 1);
  const powers = Array.from({ length: degree + 1 }, (_, power) => positions.map((s) => s ** power));
  const solve = planCholeskySolve(gramMatrix(powers))!;
  return Array.from(positions, (s) => {
    const derivatives = powers.map((_, power) =>
      power < order ? 0 : fallingFactorial(power, order) * s ** (power - order) / radius ** order
    );
    return combine(powers, solve(derivatives));
  });
}

/** The widest fit that removes no more from the lines than their noise accounts for. */
export function chooseFilterWidth(lines: Lines, noise: number): number {
  let chosen = Math.min(WIDTHS[0], lines[0].length - 1 + lines[0].length % 2);
  for (const width of WIDTHS.slice(1).filter((width) => 2 * width <= lines[0].length)) {
    const middle = (width - 1) / 2;
    // A fit's slope is less accurate than its value, so the value of a lower degree stands in for it.
    const removed = fitWeights(width, DEGREE - 4, 0)[middle];
    removed[middle] -= 1;
    if (meanSquare(filtered(lines, removed)) >= 1.05 * noise ** 2 * dot(removed, removed)) break;
    chosen = width;
  }
  return chosen;
}

/** The stencils of a derivative at each point of an axis. They lean inward at ends that do not join. */
export function derivativeStencils(
  axis: { points: number; step: number; periodic: boolean },
  width: number,
  order: number,
): Stencil[] {
  const { points, step, periodic } = axis;
  if (order === 0) {
    return Array.from({ length: points }, (_, start) => ({ start, weights: Float64Array.of(1) }));
  }
  const fits = fitWeights(width, Math.min(DEGREE, width - 1), order)
    .map((weights) => weights.map((weight) => weight / step ** order));
  return Array.from({ length: points }, (_, point) => {
    const centred = point - (width - 1) / 2;
    const start = periodic ? centred : Math.max(0, Math.min(points - width, centred));
    return { start, weights: fits[point - start] };
  });
}
