// The layouts of well-known data sets, and this library's own.
import { InputError } from "../support/errors.ts";
import type { Expectation } from "./expected.ts";
import { AUTHORS_FIELD, FORMAT_KEY, FORMAT_VERSION, groupOf, leafOf } from "./names.ts";
import type { FormatOptions, Notify } from "./format_options.ts";
import { findSolution } from "./solution.ts";
import {
  brief,
  type Container,
  printable,
  readLine,
  sizeOf,
  sliceArray,
  type StoredArray,
} from "./stored_array.ts";
import { stack } from "./stacked_array.ts";
import { beside, findGridArrays, readScalar, type Variables } from "./variables.ts";

/** What a layout is recognised from. */
interface Evidence {
  readonly container: Container;
  readonly variables: Variables;
  /** The first array of the solution. */
  readonly u: StoredArray;
  readonly options: FormatOptions;
  readonly notify: Notify;
}

/** What the layout settles, if the file has it. */
type Recogniser = (evidence: Evidence) => Partial<Variables> | undefined;

function ownLayout({ container, u }: Evidence): Partial<Variables> {
  const [x, y, t] = [..."xyt"].map((letter) =>
    container.arrays.find(({ name }) => name === groupOf(u) + letter)
  );
  return { layout: "own", axes: y ? "ntxy" : "ntx", x, y, t, z: undefined };
}

const authors: Recogniser = ({ container, variables, u, notify }) => {
  if (!AUTHORS_FIELD.test(leafOf(u))) return undefined;
  const v = beside(container, variables.solution, /^v$/);
  const viscosities = v && readLine(v, 0).filter(Boolean).sort();
  if (viscosities?.length) {
    const [least, most] = [viscosities[0], viscosities.at(-1)!].map(brief);
    notify(
      least === most
        ? `The file gives the viscosity v = ${least}.`
        : `The viscosity v differs between trajectories, from ${least} to ${most}, so no one equation fits them all.`,
    );
  }
  return { layout: "LPSDA", axes: "ntx" };
};

const pdeBench: Recogniser = ({ container, variables, u, notify }) => {
  const { x, y } = variables;
  if (leafOf(u) !== "tensor" && x?.name !== "x-coordinate") return undefined;
  const nu = readScalar(container, "Nu");
  if (nu !== undefined && readScalar(container, "rho") === undefined) {
    notify(
      `In PDEBench's Burgers files the viscosity is Nu/π, here ${brief(nu)}/π = ${brief(nu / Math.PI)}. ` +
        "Those with x from -1 to 1 have 2*u*u_x for u*u_x.",
    );
  }
  if (leafOf(u) !== "tensor" || container.format !== "HDF5") {
    return x?.name === "x-coordinate" ? { layout: "PDEBench" } : undefined;
  }
  return { layout: "PDEBench", axes: y ? "ntxy" : "ntx" };
};

/** An input and an output of one shape, as the two frames of each trajectory. */
function paired(input: StoredArray, { variables, u, options, notify }: Evidence): Partial<Variables> {
  const lines = u.shape.length === 2 && !options.axes;
  if (input.shape.join() !== u.shape.join() || variables.t || !(lines || options.axes === "nxy")) return {};
  notify(
    `Took ${printable(input.name)} and ${printable(u.name)} as the first and last frame of each trajectory.`,
  );
  return { solution: { arrays: [stack(u.name, 2, (i) => i ? u : input)] }, axes: lines ? "tnx" : "tnxy" };
}

const fno: Recogniser = (evidence) => {
  const { container, variables, u } = evidence;
  const input = beside(container, variables.solution, /^a$/);
  if (!input || leafOf(u) !== "u" || variables.solution.arrays.length > 1) return undefined;
  if (u.shape.length === 4 && input.shape.join() === u.shape.slice(0, 3).join()) {
    return { layout: "FNO", axes: "nxyt" };
  }
  const pair = paired(input, evidence);
  return pair.axes ? { layout: "FNO", ...pair } : undefined;
};

/** Machine learning's x and y, which are input and output. Positions would never turn back. */
const inputAndOutput: Recogniser = (evidence) => {
  const { variables: { x }, u, options } = evidence;
  if (leafOf(u) !== "y" || !x || x.shape.length < 2 || x.shape[0] !== u.shape[0] || options.xVariable) {
    return undefined;
  }
  const line = readLine(x, x.shape.findLastIndex((extent) => extent > 1));
  if (line.every((value, i) => i === 0 || value >= line[i - 1])) return undefined;
  return { layout: "neuraloperator", x: undefined, ...paired(x, evidence) };
};

/** The Well keeps scalar fields in t0_fields, and vector fields, with their components last, in t1_fields. */
function withWellFields(container: Container): Container {
  if (!container.arrays.some(({ name }) => name === "dimensions/time")) return container;
  const arrays = container.arrays.flatMap((array) => {
    if (groupOf(array) !== "t1_fields/" || array.shape.at(-1)! > 3) return [array];
    const directions = [..."xyz"].slice(0, array.shape.at(-1));
    return directions.map((letter, i) => ({
      ...sliceArray(array, array.shape.length - 1, i),
      name: `${array.name}_${letter}`,
    }));
  });
  const all = arrays.filter((array) => /^t[01]_fields\/$/.test(groupOf(array)));
  if (!all.length) return container;
  // The smaller ones are constant in time, or from one trajectory to the next.
  const largest = Math.max(...all.map(({ shape }) => sizeOf(shape)));
  const fields = all.filter(({ shape }) => sizeOf(shape) === largest);
  const planar = arrays.some(({ name }) => /^dimensions\/[yz]$/.test(name));
  const format = `${container.format}, The Well's layout`;
  return { ...container, format, arrays, fields, axes: planar ? "ntxy" : "ntx" };
}

/** The arrays of a file by their part, and its format and layout in words. */
export function identify(
  opened: Container,
  expectation: Expectation,
  options: FormatOptions,
  notify: Notify,
): { variables: Variables; format: string } {
  const version = readScalar(opened, FORMAT_KEY);
  const own = version !== undefined;
  if (own && !(Number.isInteger(version) && version >= 1 && version <= FORMAT_VERSION)) {
    throw new InputError(
      `Its format version is ${version}, but this lpsda reads up to version ${FORMAT_VERSION}. Update lpsda.`,
    );
  }
  const container = withWellFields({
    ...opened,
    arrays: opened.arrays.filter(({ shape }) => sizeOf(shape) > 0),
  });
  const solution = findSolution(container, own, expectation, options, notify);
  const variables = findGridArrays(container, solution, options);
  const evidence = { container, variables, u: solution.arrays[0], options, notify };
  if (own) {
    return {
      variables: { ...variables, ...ownLayout(evidence) },
      format: `${container.format}, written by lpsda`,
    };
  }
  for (const recognise of container.axes ? [] : [authors, pdeBench, fno, inputAndOutput]) {
    const found = recognise(evidence);
    if (found) {
      return { variables: { ...variables, ...found }, format: `${container.format}, ${found.layout} layout` };
    }
  }
  return { variables, format: container.format };
}
