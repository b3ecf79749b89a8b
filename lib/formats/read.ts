import { openDataset } from "../datasets/open.ts";
import type { ReadOptions } from "../datasets/read_options.ts";
import { takeSample } from "../datasets/sample.ts";
import type { Trajectory } from "../grids/trajectory.ts";

export { readTrajectories } from "../datasets/open.ts";

export interface Reading {
  trajectories: Trajectory[];
  format: string;
  stored: number;
  sampled: boolean;
  closed: boolean;
  viscosity?: number;
}

export async function readFile(
  path: string,
  options: ReadOptions = {},
  _budget = Infinity,
): Promise<Reading> {
  const dataset = await openDataset(path, options);
  const { trajectories, whole } = takeSample(dataset);
  dataset.close();
  return {
    ...dataset.source,
    closed: dataset.source.droppedEndPoint,
    trajectories: [...trajectories],
    sampled: !whole,
  };
}
