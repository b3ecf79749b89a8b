import type { WorkOptions } from "../support/progress.ts";

/** Says which arrays of a file are what, and gives the grid where the file does not. */
export interface FormatOptions extends WorkOptions {
  /** The name of the array that holds the solution, or several with commas, such as "Vx,Vy". */
  variable?: string;
  /** What to call the components, in the order in which the file has them or `variable` lists them. */
  components?: readonly string[];
  /** The HDF5 group to read, such as "valid". */
  group?: string;
  /** The name of the array that holds the positions. */
  xVariable?: string;
  /** The name of the array that holds the positions in y. */
  yVariable?: string;
  /** The name of the array that holds the positions in z. */
  zVariable?: string;
  /** The name of the array that holds the times. */
  tVariable?: string;
  /**
   * The order of u's axes, such as "xt" or "ntxyzc", where n counts trajectories and c components. "nn" is two axes
   * of trajectories. Without t and a `dt`, the data is steady.
   */
  axes?: string;
  /** The period in x, or the distance between its ends. */
  length?: number;
  /** The same in y. */
  yLength?: number;
  /** The same in z. */
  zLength?: number;
  /** The time between frames. */
  dt?: number;
  /** The position of the first point. */
  origin?: number;
  /** The position of the first point in y. */
  yOrigin?: number;
  /** The position of the first point in z. */
  zOrigin?: number;
  /** The time of the first frame. */
  startTime?: number;
  /** Static fields and parameters to read, beside those that the equation names. */
  given?: readonly string[];
  /** In place of an equation: what to look for. The file's own dimension prevails. */
  expected?: {
    components?: readonly string[];
    dimensions?: number;
    given?: readonly string[];
    steady?: boolean;
    /** For each axis, whether to read it as periodic, unless the option `periodic` says otherwise. */
    periodic?: readonly boolean[];
  };
  /** The decimal mark of a text file. */
  decimal?: "point" | "comma";
  /** Whether a text file's first row of numbers holds positions ("x"), and its first column times ("t"). */
  labels?: "none" | "x" | "t" | "both";
}

/** What the options say of one axis of space. */
export function optionsForAxis(
  options: FormatOptions,
  axis: number,
): { variable?: string; length?: number; origin?: number } {
  return {
    variable: [options.xVariable, options.yVariable, options.zVariable][axis],
    length: [options.length, options.yLength, options.zLength][axis],
    origin: [options.origin, options.yOrigin, options.zOrigin][axis],
  };
}

/** Tells the user what was detected. */
export type Notify = (message: string) => void;
