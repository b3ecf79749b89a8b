import { T, U, X } from "../equations/jet.ts";
import type { Polynomial } from "../numerics/rational_polynomial.ts";
import type { PointMap } from "./symmetry.ts";
import type { VectorField } from "./vector_field.ts";

/** The coefficients of t^0, t^1, ... in front of x^`x` u^`u`. */
function seriesOf(part: Polynomial, x: number, u: number): number[] {
  const series = Array.from({ length: part.degree(T) + 1 }, (_, t) => part.coefficient(t, x, u).toNumber());
  while (series.at(-1) === 0) series.pop();
  return series;
}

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

/**
 * The exact flow of a basis field that keeps the grid. It is either ∂t, or
 * b t ∂t + (c x + p(t)) ∂x + (q(t) u + r(t)) ∂u: no other field of an echelon basis contains ∂t.
 */
export function flowOf(field: VectorField): (epsilon: number) => PointMap {
  const [timeSpeed = 0, timeRate = 0] = seriesOf(field[T], 0, 0), [spaceRate = 0] = seriesOf(field[X], 1, 0);
  const drift = seriesOf(field[X], 0, 0),
    growth = seriesOf(field[U], 0, 1),
    source = seriesOf(field[U], 0, 0);
  // q depends on t only for a linear equation with a term in u, where η = q(t) (u − its constant solution).
  const varies = growth.length > 1, rest = varies ? -(source[growth.length - 1] ?? 0) / growth.at(-1)! : 0;
  return (epsilon) => {
    const shifts = forced(drift, spaceRate, timeRate, epsilon),
      exponents = forced(growth, 0, timeRate, epsilon);
    const offsets = forced(source, growth[0] ?? 0, timeRate, epsilon), gain = Math.exp(exponents[0] ?? 0);
    return {
      spaceScale: Math.exp(spaceRate * epsilon),
      timeScale: Math.exp(timeRate * epsilon),
      timeShift: timeSpeed * epsilon + 0,
      shift: (time) => horner(shifts, time),
      gain: (time) => varies ? Math.exp(horner(exponents, time)) : gain,
      offset: (time) => varies ? -rest * Math.expm1(horner(exponents, time)) : horner(offsets, time),
    };
  };
}
