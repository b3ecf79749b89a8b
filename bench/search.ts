// Finds the cheapest grid and step at which a fixed-step solver is accurate enough.

/** The points along each axis, and the steps between two frames. */
export interface Setting {
  points: number;
  steps: number;
}

/** Sizes whose FFT is fast: even, and with no prime factor above 5. */
const GRIDS = Array.from({ length: 512 }, (_, i) => 2 * (i + 1)).filter((size) => 30 ** 10 % size === 0);
/** A rival is tried at this share of the best setting's cost. */
const SAVING = 0.95;
/** How many grids on each side of the best are tried. */
const REACH = 2;
const MOST_REFINEMENTS = 4;

/** For each grid nearby, its own first, the most steps that cost less than a setting does. */
function rivalsOf({ points, steps }: Setting, dimensions: number): Setting[] {
  const place = GRIDS.indexOf(points);
  return GRIDS.slice(Math.max(0, place - REACH), place + REACH + 1)
    .map((rival) => ({ points: rival, steps: Math.floor(SAVING * steps * (points / rival) ** dimensions) }))
    .filter((rival) => rival.steps > 0)
    .sort((a, b) => Math.abs(a.points - points) - Math.abs(b.points - points));
}

/** A setting that passes, while none that is 5% cheaper on a grid nearby does. Cost is points in all times steps. */
export async function cheapestSetting(
  start: Setting,
  dimensions: number,
  passes: (setting: Setting) => Promise<boolean>,
): Promise<Setting> {
  let best = start;
  for (let refinements = 0; !await passes(best); refinements++) {
    if (refinements === MOST_REFINEMENTS) {
      throw new Error(
        `The peer misses our error even at ${best.points} points and ${best.steps} steps a frame.`,
      );
    }
    best = { points: GRIDS.find((size) => size > best.points)!, steps: Math.ceil(1.4 * best.steps) };
  }
  const failures: Setting[] = [];
  let rivals = rivalsOf(best, dimensions);
  while (rivals.length > 0) {
    const rival = rivals.shift()!;
    // Fewer steps cannot do better. Fewer points can, since a coarser grid is stable at a longer step.
    if (failures.some(({ points, steps }) => rival.points === points && rival.steps <= steps)) continue;
    if (!await passes(rival)) {
      failures.push(rival);
      continue;
    }
    best = rival;
    rivals = rivalsOf(best, dimensions);
  }
  return best;
}
