// What the linear, constant part of a system does to the wave exp(i k·x).
import { invertMatrix, multiplyMatrices } from "../numerics/small_matrix.ts";
import { turned } from "./characteristic.ts";
import type { Row, System } from "./equation.ts";
import { termDegree, totalOrder } from "./system.ts";

/** A square complex matrix, row by row. */
export interface ComplexMatrix {
  readonly rows: number;
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** A system at one wave vector. */
export interface LinearSymbol {
  /** From the components' Fourier coefficients to their time derivatives. */
  readonly linear: ComplexMatrix;
}

/** The linear terms with constant coefficients on one side of all the rows, as a matrix on all the fields. */
function matrixOf(rows: readonly Row[], side: keyof Row, k: readonly number[]): Float64Array {
  const matrix = new Float64Array(2 * rows.length ** 2);
  rows.forEach((sides, row) => {
    for (const term of sides[side].filter((term) => !term.wave && termDegree(term) === 1)) {
      const [{ field, orders }] = term.factors;
      const size = orders.reduce((product, order, axis) => product * k[axis] ** order, term.coefficient);
      const { re, im } = turned(size, totalOrder({ orders }));
      matrix[2 * (row * rows.length + field)] += re;
      matrix[2 * (row * rows.length + field) + 1] += im;
    }
  });
  return matrix;
}

/** The linear part of a system at the wave vector `k`, with constraints and the operator on u_t resolved. */
export function symbolAt({ evolution, constraints }: System, k: readonly number[]): LinearSymbol {
  const rows = [...evolution, ...constraints];
  const size = rows.length;
  const count = evolution.length;
  const [inverse, solved, resolved] = Array.from({ length: 3 }, () => new Float64Array(2 * size ** 2));
  invertMatrix(size, matrixOf(rows, "left", k), inverse);
  multiplyMatrices(size, inverse, matrixOf(rows, "right", k), solved);
  // All the fields from the components: each is itself, and the constraints give the auxiliaries.
  const fields = solved.slice().fill(0, 0, 2 * size * count);
  for (let field = 0; field < count; field++) fields[2 * field * (size + 1)] = 1;
  multiplyMatrices(size, solved, fields, resolved);
  const [re, im] = [0, 1].map((part) =>
    new Float64Array(count ** 2).map((_, at) =>
      resolved[2 * (Math.floor(at / count) * size + at % count) + part]
    )
  );
  return { linear: { rows: count, re, im } };
}
