// Telling a row or column of coordinates from one of values.

/** How many times further a line of coordinates is from the next line than lines of values are from each other. */
const APART = { ifEven: 2, usually: 5, ifUneven: 20 };
/** So few values may rise or fall by chance. */
const FEW_VALUES = 5;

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
export function isNumbering(values: readonly number[]): boolean {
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

/** Whether the first of some rows holds coordinates. `hasWordInCorner` says that its first cell is no number. */
export function isRowOfCoordinates(
  [top, second, third]: readonly (readonly number[])[],
  hasWordInCorner: boolean,
): boolean {
  if (!second || top.length < 2) return false;
  // A straight profile that falls is a common first frame, so falling coordinates need further evidence.
  if (isRamp(negate(top))) {
    return hasWordInCorner ||
      third !== undefined && standsApart(top, second, third, APART.usually) && !isRamp(negate(second));
  }
  if (!rises(top)) return false;
  if (isRamp(top) && (top.length > 2 || hasWordInCorner) && !isRamp(second)) return true;
  return top.length > FEW_VALUES && !rises(second) && third !== undefined &&
    standsApart(top, second, third, APART.usually);
}

/** Whether the first of three columns holds coordinates. `hasOddHeading` says that its heading is not like the others. */
export function isColumnOfCoordinates(
  [edge, second, third]: readonly (readonly number[])[],
  hasOddHeading: boolean,
): boolean {
  // Values often decay in time, so a falling column too needs more to show that it holds coordinates.
  if (edge.length > 2 && isRamp(negate(edge))) {
    return hasOddHeading ||
      edge.length > FEW_VALUES && standsApart(edge, second, third, APART.usually) && !isRamp(negate(second));
  }
  if (!rises(edge)) return false;
  if (hasOddHeading || edge.length < 3) return hasOddHeading;
  if (!isRamp(edge)) return edge.length > FEW_VALUES && standsApart(edge, second, third, APART.ifUneven);
  return standsApart(edge, second, third, APART.ifEven) || (edge.length > FEW_VALUES && !isRamp(second));
}
