import type { Trajectory } from "../grids/trajectory.ts";

/** What changes while a figure plays. */
export interface Film {
  /** The figure's title, without a time. */
  title: string;
  /** For each moment, what the clock says, and one real field of one frame for each panel. */
  moments: { caption: string; fields: Trajectory[] }[];
  /** The seconds that one pass takes. */
  duration: number;
}
