// The layouts of well-known data sets, and this library's own.
import { InputError } from "../support/errors.ts";
import type { Expectation } from "./expected.ts";
import {
  AUTHORS_FIELD,
  FORMAT_KEY,
  FORMAT_VERSION,
  GIVEN_PREFIX,
  groupOf,
  leafOf,
  RESERVED,
  STEADY_KEY,
  VOLUME_KEY,
} from "./names.ts";
import type { FormatOptions, Notify } from "./format_options.ts";
import { findSolution } from "./solution.ts";
import {
  type Container,
  describe,
  printable,
  readLine,
  roundOff,
  sizeOf,
  squeeze,
  type StoredArray,
} from "./stored_array.ts";
import { withConventions } from "./conventions.ts";
import { withDeclaredFields } from "./declared_fields.ts";
import { withPyPdeLayout } from "./py_pde.ts";
import { withWellLayout } from "./well.ts";
import { stack } from "./stacked_array.ts";
import { findBesideSolution, findGridArrays, readScalar, type Variables } from "./variables.ts";

/** What a layout is recognised from. */
interface Evidence {
  readonly container: Container;
  readonly variables: Variables;
  /** The first array of the solution. */
  readonly u: StoredArray;
  /** Whether the data is expected to have no time, if that is known. */
  readonly steady?: boolean;
  readonly options: FormatOptions;
  readonly notify: Notify;
}

/** What the layout settles, if the file has it. */
type Recogniser = (evidence: Evidence) => Partial<Variables> | undefined;

/** A file of this library's, with its fields and given fields declared as its marks say. */
function withOwnFields(container: Container): Container {
  const reserved = readScalar(container, VOLUME_KEY) ? [...RESERVED, "z", "dz"] : RESERVED;
  const place = (array: StoredArray): number | undefined =>
    readScalar(container, GIVEN_PREFIX + leafOf(array));
  const arrays = container.arrays.filter((array) => !reserved.includes(leafOf(array)));
  return {
    ...container,
    fields: arrays.filter((array) => place(array) === undefined && array.shape.length > 1),
    given: arrays.filter((array) => place(array) !== undefined).sort((a, b) => place(a)! - place(b)!),
  };
}

/** A file of another program's, with all that it says of itself. */
function withForeignFields(container: Container, options: FormatOptions, notify: Notify): Container {
  const described = withConventions(withPyPdeLayout(container, notify), options);
  return withWellLayout(withDeclaredFields(described, options), notify);
}

function ownLayout({ container, u }: Evidence): Partial<Variables> {
  const [x, y, z, t] = [..."xyzt"].map((letter) =>
    container.arrays.find(({ name }) => name === groupOf(u) + letter)
  );
  const space = readScalar(container, VOLUME_KEY) ? "xyz" : y ? "xy" : "x";
  const steady = Boolean(readScalar(container, STEADY_KEY));
  return {
    layout: "own",
    axes: (steady ? "n" : "nt") + space,
    x,
    y,
    z: space === "xyz" ? z : undefined,
    t,
    steady,
  };
}

/** The files of the paper's authors, whose array is named for its shape, as in pde_250-256. */
const lpsdaAuthors: Recogniser = ({ container, variables, u, notify }) => {
  if (!AUTHORS_FIELD.test(leafOf(u))) return undefined;
  const v = findBesideSolution(container, variables.solution, /^v$/);
  const viscosities = v && readLine(v, 0).filter(Boolean).sort();
  if (viscosities?.length) {
    const [least, most] = [viscosities[0], viscosities.at(-1)!].map(roundOff);
    notify(
      least === most
        ? `The file gives the viscosity v = ${least}.`
        : `The viscosity v differs between trajectories, from ${least} to ${most}, so no one equation fits them all.`,
    );
  }
  return { layout: "LPSDA", axes: "ntx" };
};

const pdeBench: Recogniser = ({ container, variables, u, notify }) => {
  const { x, y, z } = variables;
  if (leafOf(u) !== "tensor" && x?.name !== "x-coordinate") return undefined;
  const nu = readScalar(container, "Nu");
  if (nu !== undefined && readScalar(container, "rho") === undefined) {
    notify(
      `In PDEBench's Burgers files the viscosity is Nu/π, here ${roundOff(nu)}/π = ${
        roundOff(nu / Math.PI)
      }. ` +
        "Those with x from -1 to 1 have 2*u*u_x for u*u_x.",
    );
  }
  const space = z ? "xyz" : y ? "xy" : "x";
  if (leafOf(u) !== "tensor" || container.format !== "HDF5") {
    return x?.name === "x-coordinate" ? { layout: "PDEBench" } : undefined;
  }
  // Its generators leave an axis for the devices that they ran on.
  const byDevice = !y && u.shape.length === 4 && u.shape[2] > 1 && u.shape[3] === x?.shape.at(-1) &&
    variables.t;
  return { layout: "PDEBench", axes: byDevice ? "nntx" : `nt${space}` };
};

/** PDEBench's diffusion-reaction generator, the only one with two channels in numbered groups, has y before x. */
const diffusionReaction: Recogniser = ({ variables: { x, y }, u, options, notify }) => {
  const [, , rows, columns, channels] = u.shape;
  if (u.name !== "data" || !u.groups || u.shape.length !== 5 || channels !== 2 || options.axes) {
    return undefined;
  }
  if (x?.name !== "grid/x" || x.shape.at(-1) !== columns || y?.shape.at(-1) !== rows) return undefined;
  notify(
    `Took ${
      describe(u)
    } as trajectory × time × y × x × component, as PDEBench stores it. --axes overrides this.`,
  );
  return { layout: "PDEBench", axes: "ntyxc" };
};

/** An input and an output of one shape, as the two frames of each trajectory. */
function pairAsFrames(input: StoredArray, { variables, u, options, notify }: Evidence): Partial<Variables> {
  const lines = u.shape.length === 2 && !options.axes;
  if (input.shape.join() !== u.shape.join() || variables.t || !(lines || options.axes === "nxy")) return {};
  notify(
    `Took ${printable(input.name)} and ${printable(u.name)} as the first and last frame of each trajectory.`,
  );
  return { solution: { arrays: [stack(u.name, 2, (i) => i ? u : input)] }, axes: lines ? "tnx" : "tnxy" };
}

/** The files of the Fourier neural operator's paper: an initial field `a` beside the solution `u`. */
const fno: Recogniser = (evidence) => {
  const { container, variables, u } = evidence;
  const input = findBesideSolution(container, variables.solution, /^a$/);
  if (!input || evidence.steady || leafOf(u) !== "u" || variables.solution.arrays.length > 1) {
    return undefined;
  }
  if (u.shape.length === 4 && input.shape.join() === u.shape.slice(0, 3).join()) {
    return { layout: "FNO", axes: "nxyt" };
  }
  const pair = pairAsFrames(input, evidence);
  return pair.axes ? { layout: "FNO", ...pair } : undefined;
};

function asksForTime({ axes, dt }: FormatOptions): boolean {
  return axes !== undefined && (axes.includes("t") || dt !== undefined);
}

/** Darcy flow: FNO's `coeff` beside `sol`, and PDEBench's `nu` beside a `tensor` of one frame. */
const darcy: Recogniser = ({ container, variables, u, options, steady }) => {
  const isFno = leafOf(u) === "sol";
  const array = findBesideSolution(container, variables.solution, isFno ? /^coeff$/ : /^nu$/);
  if (!array || (!isFno && leafOf(u) !== "tensor") || steady === false || asksForTime(options)) {
    return undefined;
  }
  if (array.shape.length !== 3 || squeeze(array).shape.join() !== squeeze(u).shape.join()) return undefined;
  const input = { array, name: leafOf(array) };
  return isFno
    ? { layout: "FNO", axes: "nxy", steady: true, input }
    : { layout: "PDEBench", axes: "ntxy", steady: true, input };
};

/** Machine learning's x and y, which are input and output. Positions would never turn back. */
const inputAndOutput: Recogniser = (evidence) => {
  const { variables: { x }, u, options, steady } = evidence;
  if (leafOf(u) !== "y" || !x || x.shape.length < 2 || x.shape[0] !== u.shape[0] || options.xVariable) {
    return undefined;
  }
  const line = readLine(x, x.shape.findLastIndex((extent) => extent > 1));
  // No flow starts from a field of two values, but a medium is often one.
  const isMedium = new Set(line).size <= 2 && x.shape.join() === u.shape.join() &&
    squeeze(u).shape.length === 3;
  if (isMedium && steady === false && !options.axes) {
    throw new InputError(
      `${describe(x)} and ${
        describe(u)
      } look like a medium and its steady solution, but the equation has a time. ` +
        "If they are frames, give --axes.",
    );
  }
  if (steady ?? (isMedium && !asksForTime(options))) {
    const axes = squeeze(u).shape.length === 3 ? "nxy" : undefined;
    return { layout: "neuraloperator", x: undefined, axes, steady: true, input: { array: x, name: "a" } };
  }
  if (!isMedium && line.every((value, i) => i === 0 || value >= line[i - 1])) return undefined;
  return { layout: "neuraloperator", x: undefined, ...pairAsFrames(x, evidence) };
};

/** The first that fits is taken, so a special case comes before the layout that it is a case of. */
const KNOWN_LAYOUTS = [lpsdaAuthors, darcy, pdeBench, diffusionReaction, fno, inputAndOutput];

/** Finds which arrays of a file are the solution and which its grid, and names its format and layout. */
export function identifyArrays(
  opened: Container,
  expectation: Expectation,
  options: FormatOptions,
  notify: Notify,
): { container: Container; variables: Variables; format: string } {
  const version = readScalar(opened, FORMAT_KEY);
  const own = version !== undefined;
  if (own && !(Number.isInteger(version) && version >= 1 && version <= FORMAT_VERSION)) {
    throw new InputError(
      `Its format version is ${version}, but this lpsda reads up to version ${FORMAT_VERSION}. Update lpsda.`,
    );
  }
  const filled = { ...opened, arrays: opened.arrays.filter(({ shape }) => sizeOf(shape) > 0) };
  const container = own ? withOwnFields(filled) : withForeignFields(filled, options, notify);
  const solution = findSolution(container, own, expectation, options, notify);
  const variables = findGridArrays(container, solution, options, notify);
  const evidence = {
    container,
    variables,
    u: solution.arrays[0],
    steady: expectation.steady,
    options,
    notify,
  };
  if (own) {
    return {
      container,
      variables: { ...variables, ...ownLayout(evidence) },
      format: `${container.format}, written by lpsda`,
    };
  }
  // A format that fixes the order of the axes leaves nothing to recognise.
  for (const recognise of container.axes ? [] : KNOWN_LAYOUTS) {
    const found = recognise(evidence);
    if (found) {
      return {
        container,
        variables: { ...variables, ...found },
        format: `${container.format}, ${found.layout} layout`,
      };
    }
  }
  return { container, variables, format: container.format };
}
