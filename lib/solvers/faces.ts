// What happens at the faces between cells along one axis. Face i lies between cell i and the next.
import { type GridShape, pointCount } from "../numerics/grid_fft.ts";

/** For each cell of a periodic grid, the one before it and the one after it along an axis. */
export interface Neighbours {
  readonly before: Int32Array;
  readonly after: Int32Array;
}

export function listNeighbours(shape: GridShape, axis: number): Neighbours {
  const stride = pointCount(shape.slice(axis + 1));
  const count = shape[axis];
  const [before, after] = [count - 1, 1].map((by) =>
    new Int32Array(pointCount(shape)).map((_, cell) => {
      const place = Math.floor(cell / stride) % count;
      return cell + ((place + by) % count - place) * stride;
    })
  );
  return { before, after };
}

/** How much a stencil is trusted, given how rough it is, and how much the outer stencils' roughness differs. */
function weighStencil(roughness: number, contrast: number): number {
  // Only the ratio counts, so units do not matter. The small terms keep it finite on a constant.
  const ratio = contrast / (roughness + 1e-12 * contrast + 1e-300);
  return 1 + ratio * ratio;
}

/** The value half a cell from c towards d: three parabolas, weighted to make the quartic where all are trusted. */
function blendParabolas(
  a: number,
  b: number,
  c: number,
  d: number,
  e: number,
  far: number,
  middle: number,
  near: number,
): number {
  const sum = far * (3 * a - 10 * b + 15 * c) + 10 * middle * (6 * c + 3 * d - b) +
    5 * near * (3 * c + 6 * d - e);
  return sum / (8 * (far + 10 * middle + 5 * near));
}

/**
 * Fills in a field's values on the `lower` and `upper` side of each face, by WENO-Z (Borges et al., 2008): of
 * order 5 where the field is smooth, and from stencils that do not cross a jump where it is not.
 */
export function interpolateFaces(
  field: Float64Array,
  { before, after }: Neighbours,
  lower: Float64Array,
  upper: Float64Array,
): void {
  for (let cell = 0; cell < before.length; cell++) {
    const a = field[before[before[cell]]], b = field[before[cell]], c = field[cell];
    const d = field[after[cell]], e = field[after[after[cell]]];
    const bendBefore = a - 2 * b + c, bend = b - 2 * c + d, bendAfter = c - 2 * d + e;
    const slopeBefore = a - 4 * b + 3 * c, slope = d - b, slopeAfter = 3 * c - 4 * d + e;
    const roughBefore = 13 / 3 * bendBefore * bendBefore + slopeBefore * slopeBefore;
    const roughAfter = 13 / 3 * bendAfter * bendAfter + slopeAfter * slopeAfter;
    const contrast = Math.abs(roughBefore - roughAfter);
    const first = weighStencil(roughBefore, contrast), last = weighStencil(roughAfter, contrast);
    const middle = weighStencil(13 / 3 * bend * bend + slope * slope, contrast);
    lower[cell] = blendParabolas(a, b, c, d, e, first, middle, last);
    upper[before[cell]] = blendParabolas(e, d, c, b, a, last, middle, first);
  }
}

/** Of two numbers of one sign the smaller, and else 0. */
export function minmod(a: number, b: number): number {
  if (a > 0) return b > 0 ? (a < b ? a : b) : 0;
  return b < 0 ? (a > b ? a : b) : 0;
}

/** A law's density and flux on one side of each face. */
export interface Side {
  readonly density: Float64Array;
  readonly flux: Float64Array;
}

/** Fills `out` with the flux of Harten, Lax and van Leer, given speeds of either sign that enclose all waves. */
export function upwindFlux(
  lower: Side,
  upper: Side,
  slowest: Float64Array,
  fastest: Float64Array,
  out: Float64Array,
): void {
  for (let face = 0; face < out.length; face++) {
    const back = slowest[face], forth = fastest[face];
    const jump = upper.density[face] - lower.density[face];
    out[face] = forth > back
      ? (forth * lower.flux[face] - back * upper.flux[face] + forth * back * jump) / (forth - back)
      : (lower.flux[face] + upper.flux[face]) / 2;
  }
}

/**
 * Takes from `rate` what flows out of each cell. The cells hold values at points, not averages, so each flux
 * loses 1/24 of its second difference, which makes the order 4. That is left out at jumps and at `plain` faces.
 */
export function subtractOutflow(
  flux: Float64Array,
  { before, after }: Neighbours,
  width: number,
  plain: Uint8Array,
  rate: Float64Array,
): void {
  for (let face = 0; face < flux.length; face++) {
    const a = flux[before[before[face]]], b = flux[before[face]], c = flux[face];
    const d = flux[after[face]], e = flux[after[after[face]]];
    const bend = plain[face] ? 0 : minmod(b - 2 * c + d, 2 * minmod(a - 2 * b + c, c - 2 * d + e));
    const outflow = (c - bend / 24) / width;
    rate[face] -= outflow;
    rate[after[face]] += outflow;
  }
}
