import { requireInteger, requireKnownKeys } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import { type Figure, heatMaps } from "./figure.ts";
import { checkFields, COLOR_KEYS, MOST_COLUMNS } from "./figure_checks.ts";
import type { SnapshotsOptions } from "./figure_options.ts";
import { formatTime, selectMoments } from "./moments.ts";
import { slicePanel } from "./slice.ts";

const MOST_ROWS = 6;
const USUAL_COLUMNS = 4;

function firstToLast(count: number): number[] {
  const length = Math.min(count, USUAL_COLUMNS);
  return Array.from({ length }, (_, i) => Math.round(i * (count - 1) / Math.max(1, length - 1)));
}

/** 2D fields, or slices of 3D ones, as heat maps: a row for each trajectory and a column for each time. */
export function snapshots(options: SnapshotsOptions): Figure {
  requireKnownKeys("snapshots", options, ["title", "rows", "times", "frames", "shared", ...COLOR_KEYS]);
  const { rows, times, frames, ...rest } = options;
  if (typeof options.title !== "string") throw new InputError("snapshots needs a title.");
  if (!Array.isArray(options.rows)) throw new InputError("snapshots needs an array of rows.");
  requireInteger("The number of rows", rows.length, 1, MOST_ROWS);
  checkFields("Row", rows, options);
  const line = rows.findIndex(({ trajectory }) => trajectory.axes.length === 1);
  if (line >= 0) {
    throw new InputError(`Row ${line + 1} is a field on a line. Draw it with heatMaps or animation.`);
  }
  const planes = rows.map((row) => slicePanel(row, options));
  const trajectories = planes.map(({ trajectory }) => trajectory);
  const moments = selectMoments(trajectories, { times, frames }, { most: MOST_COLUMNS, pick: firstToLast });
  const panels = planes.flatMap((row, index) =>
    moments.map((fields) => ({
      ...row,
      trajectory: fields[index],
      title: fields[index].steady ? undefined : `t = ${formatTime(fields[index])}`,
    }))
  );
  return heatMaps({
    ...rest,
    panels,
    columns: moments.length,
    rowTitles: planes.map(({ title = "" }) => title),
  });
}
