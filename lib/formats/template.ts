// How a file lays out its data, so that other trajectories can be written in the same way.
import { AXIS_NAMES } from "../grids/axis.ts";
import { labelAxes } from "./axes.ts";
import { countAlong, fitCoordinate, type Oriented } from "./coordinates.ts";
import { groupOf, leafOf } from "./names.ts";
import { squeeze, type StoredArray } from "./stored_array.ts";
import type { StoredRuns } from "./stored_runs.ts";

/** An array of fields or parameters. */
export interface ArrayTemplate {
  readonly name: string;
  /** NumPy's code for its numbers, if that is known. */
  readonly type?: string;
  /** A letter for each of its axes, and 1 for one of length one. */
  readonly axes: string;
  /** How many entries it has along c. A tensor has two axes there. */
  readonly extents: readonly number[];
  /** For each entry along c that was read, the component or given field that it holds, or two if it is complex. */
  readonly entries: readonly (readonly string[])[];
}

/** An array of coordinates, or of the steps between them. */
export interface GridTemplate {
  readonly name: string;
  readonly type?: string;
  readonly letter: "x" | "y" | "z" | "t";
  readonly isStep: boolean;
  /** Whether one serves all runs. */
  readonly shared: boolean;
}

export interface FileTemplate {
  readonly arrays: readonly ArrayTemplate[];
  readonly grids: readonly GridTemplate[];
  /** For each axis of space, whether its first point is stored again at its end. */
  readonly repeats: readonly boolean[];
  /** Whether it has no room for a dx and a dt of each run. */
  readonly hasOneGrid: boolean;
}

/** A component or given field, and what its file calls the array that holds it. */
export interface ChannelName {
  readonly name: string;
  readonly stored: string;
}

/** One entry of one array, and what it was read as. */
interface Entry {
  readonly stored: StoredArray;
  readonly oriented: Oriented;
  readonly channel: number;
  readonly names: readonly string[];
}

/** In the order of --variable, or else in the file's. */
function listEntries(runs: StoredRuns, components: readonly string[]): Entry[] {
  const { parts, given, oriented, variables: { solution }, arrayOrder } = runs;
  const fields = parts.map(({ name, array, channel }) => ({
    stored: solution.arrays.find((stored) => stored.name === array.name)!,
    oriented,
    channel,
    names: components.includes(name) ? [name] : [`${name}_re`, `${name}_im`],
  }));
  const place = ({ stored }: Entry): number => arrayOrder.indexOf(stored.name);
  return [...fields, ...given.map((field) => ({ ...field, names: [field.name] }))]
    .sort((a, b) => place(a) - place(b) || a.channel - b.channel);
}

/** Each of a dataset's `components` and given fields, in the order of --variable, or else in the file's. */
export function listChannelNames(runs: StoredRuns, components: readonly string[]): ChannelName[] {
  return listEntries(runs, components).flatMap(({ stored, names }) =>
    names.map((name) => ({ name, stored: leafOf(stored) }))
  );
}

function describeArray(entries: readonly Entry[], u: StoredArray): ArrayTemplate {
  const [{ stored, oriented }] = entries;
  const { componentOf, type } = stored;
  const letters = oriented.mergedRuns
    ? [...oriented.axes]
    : labelAxes(stored, oriented).map((letter) => letter ?? "1");
  // An attribute of the solution's array cannot become an array inside it.
  const name = groupOf(stored) === `${u.name}/` ? groupOf(u) + leafOf(stored) : stored.name;
  const isWhole = componentOf?.extents.reduce((a, b) => a * b) === entries.length;
  const place = ({ stored, channel }: Entry): number => stored.componentOf?.index ?? channel;
  return {
    name: componentOf?.name ?? name,
    type,
    axes: (componentOf ? letters.toSpliced(componentOf.axis ?? letters.length, 0, "c") : letters).join(""),
    extents: isWhole ? componentOf.extents : [entries.length],
    entries: entries.toSorted((a, b) => place(a) - place(b)).map(({ names }) => names),
  };
}

function describeGrids({ variables, oriented, steady }: StoredRuns): GridTemplate[] {
  const letters = [
    ...AXIS_NAMES.filter((letter) => oriented.axes.includes(letter)),
    ...steady ? [] : ["t" as const],
  ];
  return letters.flatMap((letter) => {
    const [positions, step] = [variables[letter], variables[`d${letter}`]];
    const fit = positions && fitCoordinate(squeeze(positions), letter, oriented);
    // With one run, only an axis of length one shows that each would have its own.
    const hasRunAxis = ({ shape }: StoredArray, rank: number): boolean =>
      shape.length === rank && shape[0] === countAlong(oriented, "n") && oriented.axes[0] === "n" &&
      !positions?.byColumns;
    return [
      ...fit
        ? [{
          name: positions.name,
          type: positions.type,
          letter,
          isStep: false,
          shared: fit.each === undefined && (fit.aligned || !hasRunAxis(positions, 2)),
        }]
        : [],
      ...step
        ? [{ name: step.name, type: step.type, letter, isStep: true, shared: !hasRunAxis(step, 1) }]
        : [],
    ];
  });
}

/** The template of a file from which these `components` were read. */
export function describeFile(
  runs: StoredRuns,
  components: readonly string[],
  repeats: readonly boolean[],
): FileTemplate {
  const byArray = Map.groupBy(
    listEntries(runs, components),
    ({ stored }) => stored.componentOf?.name ?? stored.name,
  );
  const grids = describeGrids(runs);
  const hasOwnSteps = (letter: string): boolean =>
    grids.some((grid) => grid.letter === letter && !grid.shared);
  const letters = [...runs.oriented.axes].filter((letter) => "xyzt".includes(letter));
  return {
    arrays: [...byArray.values()].map((entries) => describeArray(entries, runs.oriented.u)),
    grids,
    repeats,
    hasOneGrid: grids.some(({ shared }) => shared) || !letters.every(hasOwnSteps),
  };
}
