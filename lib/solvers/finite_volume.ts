// Finite volumes: a cell's average changes by the difference of the fluxes through its two faces, and u and
// its derivatives at a face come from the polynomial that has the averages of the cells around it.
//
// On a periodic grid such a stencil is a convolution, so it is applied as Fourier multipliers. That gives
// the same numbers as applying it cell by cell, and lets an exponential step absorb the stiff terms.
import type { System } from "../equations/equation.ts";
import { isPlain, isPolynomial } from "../equations/system.ts";
import type { Axis } from "../grids/axis.ts";
import { derivativeFactors, multiply } from "../numerics/series.ts";
import { findFlux } from "./flux.ts";
import type { Mesh } from "./mesh.ts";

/** The order of convergence in the cell width. */
export const FINITE_VOLUME_ORDER = 6;

/** Weights on the nodes −reach..reach for a derivative at 0, from the Lagrange polynomials. */
function centredWeights(order: number, reach: number): number[] {
  const nodes = Array.from({ length: 2 * reach + 1 }, (_, i) => i - reach);
  let factorial = 1;
  for (let n = 2; n <= order; n++) factorial *= n;
  return nodes.map((node) => {
    let polynomial = [factorial];
    for (const other of nodes.filter((other) => other !== node)) {
      polynomial = [...polynomial, 0].map((value, i) =>
        ((polynomial[i - 1] ?? 0) - other * value) / (node - other)
      );
    }
    return polynomial[order];
  });
}

/** A mesh of `cells` finite volumes, whose faces are the mesh's points. */
export function finiteVolumeMesh(cells: number, { length, origin }: Axis): Mesh {
  const modes = Math.ceil(cells / 2), width = length / cells;
  // Running sums of the averages give the integral of u at the faces exactly: the stencil acts on that.
  function stencil(order: number): Float64Array {
    const reach = Math.floor(order / 2) + FINITE_VOLUME_ORDER / 2, weights = centredWeights(order + 1, reach);
    const factors = new Float64Array(2 * modes), odd = order % 2 === 0;
    for (let k = 1; k < modes; k++) {
      const angle = 2 * Math.PI * k / cells;
      // For long waves the weighted sum cancels to rounding error, and the stencil is exact to within it.
      const exact = (-1) ** Math.floor((order + 1) / 2) * angle ** (order + 1);
      const sum = angle ** (order + 1 + FINITE_VOLUME_ORDER) < 1e-14 ? exact : weights.reduce(
        (sum, weight, i) => sum + weight * (odd ? Math.sin : Math.cos)(angle * (i - reach)),
        0,
      );
      factors[2 * k + Number(odd)] = sum / width ** (order + 1);
    }
    multiply(factors, derivativeFactors(-1, modes, length), factors);
    factors[0] = Number(order === 0);
    return factors;
  }
  return { axes: [{ points: cells, modes, length, origin }], stencil };
}

/** What these centred stencils need a system to be, if it is not. */
export function findUnmetNeed(system: System): string | undefined {
  const { dimensions, evolution, constraints } = system;
  if (!isPolynomial(system)) {
    return "conservation laws of first order, free of constraints, static fields, t and x";
  }
  if (dimensions > 1) return "conservation laws of first order, or one on a line";
  if (evolution.some(({ right }) => right.some(({ wave }) => wave))) {
    return "an equation free of sines and cosines";
  }
  if (constraints.length > 0) return "an equation free of constraints";
  const conserves = evolution.every(({ left, right }, row) => isPlain(left, row) && findFlux(right));
  return conserves ? undefined : "a conservation law u_t = F_x";
}
