import { realFft } from "../numerics/fft.ts";
import { multiply } from "../numerics/series.ts";
import type { Monomial } from "./polynomial.ts";

/** A grid on which to multiply, and how derivatives are taken on it. */
export interface Grid {
  readonly points: number;
  /** How many modes of the solution are kept. */
  readonly modes: number;
  readonly length: number;
  /** The multipliers that turn the solution's series into that of a derivative, where they are not exact. */
  readonly stencil?: (order: number) => Float64Array;
}

/** Plans the values of a polynomial on a grid, given a series. The array returned is reused. */
export function planPointwise(
  terms: readonly Monomial[],
  grid: Grid,
  factorsOf: (order: number) => Float64Array,
): (series: Float64Array) => Float64Array {
  const { points } = grid, fft = realFft(points);
  const ordersOf = ({ powers }: Monomial) =>
    powers.flatMap((power, order) => Array<number>(power).fill(order));
  const orders = [...new Set(terms.flatMap(ordersOf))];
  const fields = orders.map(() => new Float64Array(points));
  const factors = orders.map((order) => order === 0 && !grid.stencil ? undefined : factorsOf(order));
  const ones = new Float64Array(points).fill(1);
  const products = terms.map((term) => {
    const [first = ones, second = ones, ...others] = ordersOf(term).map((order) =>
      fields[orders.indexOf(order)]
    );
    return { coefficient: term.coefficient, first, second, others };
  });
  const sum = new Float64Array(points), scratch = new Float64Array(points);
  const derivative = new Float64Array(2 * grid.modes);
  return (series) => {
    for (let i = 0; i < fields.length; i++) {
      const factor = factors[i];
      fft.inverse(factor ? multiply(series, factor, derivative) : series, fields[i]);
    }
    for (let i = 0; i < products.length; i++) {
      const { coefficient, first, second, others } = products[i], product = i === 0 ? sum : scratch;
      for (let j = 0; j < points; j++) product[j] = coefficient * first[j] * second[j];
      for (const other of others) for (let j = 0; j < points; j++) product[j] *= other[j];
      if (i > 0) { for (let j = 0; j < points; j++) sum[j] += product[j]; }
    }
    return sum;
  };
}
