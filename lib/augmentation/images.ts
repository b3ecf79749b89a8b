// Where a plan has only mirrors and turns, a run has a fixed number of images. Its copies then go through all of
// them before any comes up again.
import type { Header } from "../grids/trajectory.ts";
import { Random } from "../numerics/random.ts";
import { type GridFit, makeMove } from "../symmetries/move.ts";
import type { PointMap, Symmetry } from "../symmetries/symmetry.ts";
import { sampleMap } from "./sample_map.ts";

/** Past this many images, repeats are too rare to matter. */
const MOST_IMAGES = 512;
/** The search ends after this many draws for each image that it has, in which an image is all but sure to come up. */
const DRAWS_PER_IMAGE = 24;

/** Shifts are told apart to one part in this many of the period. */
const PARTS_OF_PERIOD = 1e6;

/** A shift as a whole number, which is the same for shifts that differ by whole periods or by rounding. */
function roundWithinPeriod(distance: number, period: number): number {
  const parts = Math.round(PARTS_OF_PERIOD * distance / period) % PARTS_OF_PERIOD;
  return (parts + PARTS_OF_PERIOD) % PARTS_OF_PERIOD;
}

/** Whether some symmetries can only change a run in finitely many ways. A shift in time changes no value. */
export function hasFiniteImages(symmetries: readonly Symmetry[]): boolean {
  return symmetries.every((symmetry) =>
    symmetry.kind === "discrete" || symmetry.kind === "continuous" && symmetry.shiftsTime
  );
}

/** One map for each different image of a run, the run itself among them; nothing if there are very many. */
export function listImages(
  symmetries: readonly Symmetry[],
  header: Header,
  fit: GridFit,
): PointMap[] | undefined {
  const discrete = symmetries.filter(({ kind }) => kind === "discrete");
  const random = new Random("images");
  const frame = { ...header, frames: 1 };
  const images = new Map<string, PointMap>();
  for (let draws = 0; draws < DRAWS_PER_IMAGE * (images.size + 1); draws++) {
    const map = sampleMap(discrete, random, header);
    const { axes, time, frames: [{ shift, ...values }], given } = makeMove(map, frame, fit);
    const turns = shift.map((distance, axis) => roundWithinPeriod(distance, header.axes[axis].length));
    images.set(JSON.stringify([axes, time.scale, turns, values, given]), map);
    if (images.size > MOST_IMAGES) return undefined;
  }
  return [...images.values()];
}
