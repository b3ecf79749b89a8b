// What tells one user's data, or symmetry, from another's when a run resumes.
import { type Dataset, listHeaders } from "../datasets/dataset.ts";
import type { Header, Trajectory } from "../grids/trajectory.ts";
import { spread } from "../inspection/measures.ts";
import { Random } from "../numerics/random.ts";
import { digestAll } from "../support/digest.ts";
import { makeMove } from "../symmetries/move.ts";
import type { Symmetry } from "../symmetries/symmetry.ts";

/** Of data that is read on demand, the last frames of this many trajectories enter the checksum. */
const CHECKED_TRAJECTORIES = 16;
/** How often each of a user's own symmetries is drawn, and the digits of the result that count. */
const CHECKED_DRAWS = 8;
const CHECKED_DIGITS = 6;

/** Stored runs hold checksums of this very text, so it must not change. */
function spellGrid({ axes: [x, ...others], dt, startTime, components }: Header): string {
  const otherAxes = others.flatMap(({ points, length, origin }) => [points, length, origin]);
  const names = components.join() === "u" ? [] : components;
  return `${[x.length, x.origin, dt, startTime, ...otherAxes, ...names]}`;
}

function listValues({ values, givenValues = [] }: Trajectory): Float64Array[] {
  return [values, ...givenValues];
}

/** The checksum of every value of a dataset, which is read a trajectory at a time. */
export function checksumWhole(data: Dataset): string {
  return digestAll(
    listHeaders(data).values().flatMap((
      header,
      index,
    ) => [spellGrid(header), ...listValues(data.read(index))]),
  );
}

/** The checksum of data in memory; or of the grids and a few frames of data that would take long to read. */
export function checksumData(data: Dataset): string {
  if (data.trajectories) return checksumWhole(data);
  const headers = listHeaders(data);
  const frames = spread(data.count, CHECKED_TRAJECTORIES).flatMap((index) =>
    listValues(data.read(index, { start: headers[index].frames - 1, frames: 1 }))
  );
  return digestAll([...headers.map((header) => `${header.frames} ${spellGrid(header)}`), ...frames]);
}

/** The checksum of what some symmetries do to a trajectory. Their names alone would not show a changed definition. */
export function checksumSymmetries(
  symmetries: readonly Symmetry[],
  trajectories: readonly Trajectory[],
): string {
  const random = new Random("checksum");
  const [first, second = first] = trajectories;
  const effects = symmetries.flatMap((symmetry) =>
    Array.from(
      { length: CHECKED_DRAWS },
      () =>
        symmetry.kind === "mixing"
          ? [...symmetry.mix(first, second, symmetry.sample(random), { start: 0, frames: 1 }).values]
          : makeMove(symmetry.at(symmetry.sample(random, first)), first),
    )
  );
  return digestAll([
    JSON.stringify(
      effects,
      (_, value) => typeof value === "number" ? value.toPrecision(CHECKED_DIGITS) : value,
    ),
  ]);
}
