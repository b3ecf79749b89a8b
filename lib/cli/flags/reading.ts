import { type FileDataset, openDataset } from "../../datasets/open.ts";
import type { ReadOptions } from "../../datasets/read_options.ts";
import { type Flags, given, type Values } from "../verb.ts";
import type { Dimensions } from "../../formats/expected.ts";
import { isAuto } from "./auto_equation.ts";
import { openForDiscovery } from "./discovery_data.ts";
import { equationForReading, type EquationValues, givenFrom } from "./equation.ts";
import { wallFlags } from "./walls.ts";

const section = "Reading a file (needed only where it is ambiguous or lacks its grid)";

export const readingFlags = {
  variable: {
    type: "text",
    value: "NAME",
    section,
    help: "the array that holds the solution, or several: Vx,Vy",
  },
  components: {
    type: "text",
    value: "NAMES",
    section,
    help: "what to call the components, in the file's order: u,v",
  },
  group: { type: "text", value: "NAME", section, help: "the HDF5 group to read, such as valid" },
  xVariable: { type: "text", value: "NAME", section, help: "the array that holds the positions" },
  yVariable: { type: "text", value: "NAME", section, help: "the array that holds the positions in y" },
  zVariable: { type: "text", value: "NAME", section, help: "the array that holds the positions in z" },
  tVariable: { type: "text", value: "NAME", section, help: "the array that holds the times" },
  axes: {
    type: "text",
    value: "ORDER",
    section,
    help:
      "the order of the axes: xt, ntxyzc, nntx, nxy, ... (n counts trajectories, c components; no t is steady)",
  },
  length: { type: "number", section, help: "the period in x, or the distance between its ends" },
  yLength: { type: "number", section, help: "the period in y" },
  zLength: { type: "number", section, help: "the period in z" },
  dt: { type: "number", section, help: "the time between frames" },
  origin: { type: "number", section, help: "the position of the first point" },
  yOrigin: { type: "number", section, help: "the position of the first point in y" },
  zOrigin: { type: "number", section, help: "the position of the first point in z" },
  startTime: { type: "number", section, help: "the time of the first frame" },
  endPoint: {
    type: "text",
    value: "KIND",
    section,
    choices: ["repeated", "distinct"],
    help: "whether the last point is the first again",
  },
  yEndPoint: {
    type: "text",
    value: "KIND",
    section,
    choices: ["repeated", "distinct"],
    help: "the same for y, where that differs",
  },
  zEndPoint: {
    type: "text",
    value: "KIND",
    section,
    choices: ["repeated", "distinct"],
    help: "the same for z",
  },
  periodic: {
    type: "text",
    value: "AXES",
    section,
    help: "the periodic axes, such as x,z, or none; the others are bounded",
  },
  field: {
    type: "text",
    value: "KIND",
    section,
    choices: ["u", "phi"],
    help: "whether the values are u, or the φ of Cole-Hopf",
  },
  viscosity: { type: "number", section, help: "the ν that turns φ into u" },
  decimal: {
    type: "text",
    value: "MARK",
    section,
    choices: ["point", "comma"],
    help: "the decimal mark of a text file",
  },
  labels: {
    type: "text",
    value: "KIND",
    section,
    choices: ["none", "x", "t", "both"],
    help: "whether a text file's first row is x and its first column t",
  },
  skip: { type: "integer", section, help: "pass over the first N trajectories" },
  take: { type: "integer", least: 1, section, help: "read only N trajectories" },
  ...wallFlags,
} as const satisfies Flags;

/**
 * All the options for a verb's files. `more` has the equation, the context's `work` and any defaults for flags. The
 * equation is parsed from the flags again once the file shows its dimensions.
 */
export function readOptionsFrom(
  values: Values<typeof readingFlags> & Partial<EquationValues>,
  more: ReadOptions = {},
): ReadOptions {
  const keys = Object.keys(readingFlags) as (keyof typeof readingFlags)[];
  const components = values.components?.split(",").map((name) => name.trim());
  const equation = more.equation && values.equation !== undefined
    ? (dimensions?: Dimensions) => equationForReading({ parameter: [], ...values }, dimensions)!
    : undefined;
  const declared = givenFrom(values);
  const flagged = Object.fromEntries(keys.map((key) => [key, values[key]]));
  return {
    ...more,
    ...given({
      ...flagged,
      components,
      equation,
      given: !more.equation && declared.length ? declared : undefined,
    }),
  };
}

/** Opens the files that a verb was given. */
export function openDatasetFrom(
  paths: readonly string[],
  values: Values<typeof readingFlags> & Partial<EquationValues>,
  more: ReadOptions,
): Promise<FileDataset> {
  return (isAuto(values) ? openForDiscovery : openDataset)(paths, readOptionsFrom(values, more));
}
