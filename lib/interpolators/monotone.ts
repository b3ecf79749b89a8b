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
  // The walk starts one cell before that which lands on point 0, since its outflow is that cell's inflow.
  let source = ((-whole - 1) % length + length) % length;
  let behind = from[source] - from[(source + length - 1) % length];
  let inflow = 0;
  for (let j = -1; j < length; j++) {
    const next = source + 1 === length ? 0 : source + 1;
    const ahead = from[next] - from[source];
    const outflow = part * (from[source] + (1 - part) / 2 * limitSlope(behind, ahead));
    if (j >= 0) to[j] = from[source] + inflow - outflow;
    inflow = outflow;
    behind = ahead;
    source = next;
  }
}
