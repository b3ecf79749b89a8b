// How data shows itself as the last value of a notebook cell: a sentence and a picture.
import type { Dataset } from "../datasets/dataset.ts";
import type { Header } from "../grids/trajectory.ts";
import { DISPLAY } from "./displayable.ts";
import { type Figure, heatMaps } from "./figure.ts";
import { formatNumber } from "./format.ts";
import type { MediaBundle } from "./kernel.ts";
import { prose } from "./prose.ts";
import { snapshots } from "./snapshots.ts";

const MOST_DRAWN = 3;
/** Of a longer trajectory only the first frames are read, since it may not fit in memory. */
const MOST_VALUES = 2 ** 22;

/** The fields, grid and times of a trajectory, in words. */
export function describeHeader({ axes, components, given = [], steady, frames, dt }: Header): string {
  const fields = components.join(", ") +
    (given.length ? ` (given ${given.map(({ name }) => name).join(", ")})` : "");
  const points = axes.map(({ points }) => points).join(" × ");
  const lengths = axes.map(({ length }) => formatNumber(length)).join(" × ");
  const domain = axes.every(({ walls, bounded }) => !walls && !bounded) ? "periodic domain" : "domain";
  const times = steady
    ? "steady"
    : `${frames} ${frames === 1 ? "frame" : `frames, ${formatNumber(dt)} apart`}`;
  return `${fields} on ${points} points of a ${domain} of size ${lengths}; ${times}`;
}

export function describeDataset(data: Dataset): string {
  const first = describeHeader(data.header(0));
  return data.count === 1 ? `One trajectory: ${first}.` : `${data.count} trajectories. The first: ${first}.`;
}

function drawFirstFew(data: Dataset): Figure {
  const panels = Array.from({ length: Math.min(data.count, MOST_DRAWN) }, (_, index) => {
    const { axes, components, frames } = data.header(index);
    const size = axes.reduce((product, { points }) => product * points, components.length);
    const range = { start: 0, frames: Math.min(frames, Math.ceil(MOST_VALUES / size)) };
    return { trajectory: data.read(index, range), title: data.count > 1 ? `Trajectory ${index}` : undefined };
  });
  const title = data.count > MOST_DRAWN ? `The first ${MOST_DRAWN} of ${data.count}` : "The data";
  const { axes, steady } = data.header(0);
  return axes.length === 1 || steady ? heatMaps({ title, panels }) : snapshots({ title, rows: panels });
}

/** Displays a dataset's summary at once, and returns a picture of it for the kernel to display below. */
export async function displayDataset(data: Dataset): Promise<MediaBundle> {
  await Deno.jupyter.display(prose`${describeDataset(data)}`);
  return await Reflect.get(drawFirstFew(data), DISPLAY)();
}
