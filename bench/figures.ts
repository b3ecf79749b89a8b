// How the tables write their figures.

/** Two digits: timings do not repeat to more. */
export function rounded(value: number): string {
  return String(Number(value.toPrecision(2)));
}

export function times(ratio: number | null): string | undefined {
  return ratio === null ? undefined : `${rounded(ratio)}×`;
}

export function percent(share: number): string {
  return `${Math.round(100 * share)}%`;
}
