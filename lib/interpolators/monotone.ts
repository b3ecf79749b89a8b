// Shifts for data with shocks, where a Fourier series would ring. Each value is taken as a cell's mean, and the
// cell is given a limited slope, as finite volumes do. The shift then conserves the total and makes no new extremum.

/** The monotonised central limiter: the central slope, but zero at an extremum and never past a neighbour. */
function limitSlope(behind: number, ahead: number): number {
  if (behind * ahead <= 0) return 0;
  return Math.sign(ahead) * Math.min(2 * Math.abs(behind), 2 * Math.abs(ahead), Math.abs(behind + ahead) / 2);
}

/** Writes a periodic line, shifted to the right by `cells`, to `to`. */
export function shiftMonotonically(from: Float64Array, cells: number, to: Float64Array): void {
  const { length } = from;
  const whole = Math.floor(cells);
  const part = cells - whole;
  const at = (j: number): number => from[(j % length + length) % length];
  /** What the shift by `part` carries out of a cell, through its right edge. */
  const outflow = (j: number): number =>
    part * (at(j) + (1 - part) / 2 * limitSlope(at(j) - at(j - 1), at(j + 1) - at(j)));
  let inflow = outflow(-whole - 1);
  for (let j = 0; j < length; j++) {
    const leaving = outflow(j - whole);
    to[j] = at(j - whole) + inflow - leaving;
    inflow = leaving;
  }
}
