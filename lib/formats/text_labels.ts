// Telling a row or column of coordinates from one of values.

function rises(values: readonly number[]): boolean {
  return values.every((value, i) => i === 0 || value > values[i - 1]);
}

/** Whether the values rise in equal steps, give or take their rounding. */
function isRamp(values: readonly number[]): boolean {
  const step = (values.at(-1)! - values[0]) / (values.length - 1);
  return step > 0 && values.every((value, i) => Math.abs(value - values[0] - i * step) < 0.05 * step);
}

function negate(values: readonly number[]): number[] {
  return values.map((value) => -value);
}

/** Whether the values number rows or columns. */
export function counts(values: readonly number[]): boolean {
  return values.every((value, i) => value === values[0] + i) && (values[0] === 0 || values[0] === 1);
}

/** Whether `edge` is much further from its neighbour than that is from the next one in. */
function standsApart(
  edge: readonly number[],
  second: readonly number[],
  third: readonly number[],
  factor: number,
): boolean {
  const distance = (a: readonly number[], b: readonly number[]): number =>
    a.reduce((sum, value, i) => sum + Math.abs(value - b[i]), 0);
  return distance(edge, second) > factor * distance(second, third);
}

/** Whether the first of some rows holds coordinates. `cornered` says that its first cell is no number. */
export function headsRows([top, second, third]: readonly (readonly number[])[], cornered: boolean): boolean {
  if (!second || top.length < 2) return false;
  // A straight profile that falls is a common first frame, so falling coordinates need more to show for it.
  if (isRamp(negate(top))) {
    return cornered || third !== undefined && standsApart(top, second, third, 5) && !isRamp(negate(second));
  }
  if (!rises(top)) return false;
  if (isRamp(top) && (top.length > 2 || cornered) && !isRamp(second)) return true;
  return top.length > 5 && !rises(second) && third !== undefined && standsApart(top, second, third, 5);
}

/** Whether the first of three columns holds coordinates. `unlike` says that its heading is not like the others. */
export function headsColumns(
  [edge, second, third]: readonly (readonly number[])[],
  unlike: boolean,
): boolean {
  // Values often decay, so the same holds here.
  if (edge.length > 2 && isRamp(negate(edge))) {
    return unlike || edge.length > 5 && standsApart(edge, second, third, 5) && !isRamp(negate(second));
  }
  if (!rises(edge)) return false;
  if (unlike || edge.length < 3) return unlike;
  if (!isRamp(edge)) return edge.length > 5 && standsApart(edge, second, third, 20);
  return standsApart(edge, second, third, 2) || (edge.length > 5 && !isRamp(second));
}
