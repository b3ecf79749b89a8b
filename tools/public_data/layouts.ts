// Writers of the layouts in which the public data sets are stored.
import { join } from "node:path";
import { hdf5, madeHdf5, mat, npy, type Tensor, tensor } from "../../test/formats/fixtures.ts";
import type { Simulation } from "./simulate.ts";

/** Writes a simulation into a folder, and returns the file or folder to give to lpsda. */
export type Layout = (simulation: Simulation, folder: string) => Promise<string>;

/** For each name in the file, the simulation's field, or the fields of a vector. */
type Stored = Record<string, string | string[]>;

const axisLetters = ({ shape }: Simulation): string => "xyz".slice(0, shape.length);

function oneFile(name: string, encode: (simulation: Simulation) => Uint8Array | Promise<Uint8Array>): Layout {
  return async (simulation, folder) => {
    await Deno.writeFile(join(folder, name), await encode(simulation));
    return name;
  };
}

function packAll(simulation: Simulation, stored: Stored, order: string, prefix = ""): Record<string, Tensor> {
  return Object.fromEntries(
    Object.entries(stored).map(([key, names]) => [prefix + key, simulation.pack(order, names)]),
  );
}

function coordinates(simulation: Simulation, nameFor: (letter: string) => string): Record<string, Tensor> {
  const space = [...axisLetters(simulation)].map((
    letter,
    axis,
  ) => [nameFor(letter), simulation.positions(axis)]);
  return Object.fromEntries([...space, [nameFor("t"), simulation.times()]]);
}

/** How a file of The Well departs from a uniform Cartesian grid. */
interface WellGrid {
  gridType?: string;
  chebyshevY?: boolean;
}

/** The Well: groups of fields by rank, with attributes that say what each varies with. */
export function theWell(stored: Stored, { gridType = "cartesian", chebyshevY }: WellGrid = {}): Layout {
  return oneFile("data.hdf5", (simulation) =>
    madeHdf5((file) => {
      const letters = axisLetters(simulation);
      const add = (path: string, { shape, values }: Tensor, varying: Record<string, boolean>): void => {
        const array = file.create_dataset({ name: path, data: Float32Array.from(values), shape });
        for (const [key, flag] of Object.entries(varying)) {
          array.create_attribute(key, Number(flag), null, "<b");
        }
      };
      file.create_attribute("grid_type", gridType);
      file.create_attribute("n_spatial_dims", letters.length);
      file.create_group("dimensions").create_attribute("spatial_dims", [...letters]);
      const grid = coordinates(simulation, (letter) => letter === "t" ? "time" : letter);
      if (chebyshevY) {
        grid.y = tensor(grid.y.shape, (j) => (1 - Math.cos(Math.PI * (j + 0.5) / grid.y.shape[0])) / 2);
      }
      for (const [name, values] of Object.entries(grid)) {
        add(`dimensions/${name}`, values, { sample_varying: false });
      }
      const conditions = file.create_group("boundary_conditions");
      [...letters].forEach((letter, axis) => {
        const type = simulation.isPeriodic(axis) ? "PERIODIC" : "OPEN";
        const condition = conditions.create_group(`${letter}_${type.toLowerCase()}`);
        condition.create_attribute("bc_type", type);
        condition.create_attribute("associated_dims", [letter]);
      });
      const groups = Map.groupBy(Object.entries(stored), ([, names]) =>
        Array.isArray(names)
          ? "t1_fields"
          : simulation.classify(names) === "parameter"
          ? "scalars"
          : "t0_fields");
      for (const [group, members] of groups) {
        file.create_group(group).create_attribute(
          "field_names",
          members.map(([key]) =>
            key
          ),
        );
        for (const [key, names] of members) {
          const kind = simulation.classify([names].flat()[0]);
          const order = { parameter: "n", static: `n${letters}`, evolving: `nt${letters}` }[kind];
          const values = simulation.pack(Array.isArray(names) ? `${order}c` : order, names);
          add(`${group}/${key}`, values, { sample_varying: true, time_varying: kind === "evolving" });
        }
      }
    }));
}

/** PDEBench's merged files: an array [n, t, space] for each field, and parameters as attributes. */
export function pdeBench(stored: Stored, attributes: Record<string, number> = {}): Layout {
  return oneFile("data.hdf5", (simulation) =>
    hdf5({
      ...packAll(simulation, stored, `nt${axisLetters(simulation)}`),
      ...coordinates(simulation, (letter) => `${letter}-coordinate`),
      ...attributes,
    }));
}

/** PDEBench's other files: a numbered group for each run, with its `data` and `grid`. */
export function pdeBenchGroups(order: string, names: string[]): Layout {
  return oneFile("data.h5", (simulation) =>
    hdf5(Object.assign(
      {},
      ...simulation.runs.map((_, n) => ({
        [`000${n}/data`]: simulation.pack(order, names, { n }),
        ...coordinates(simulation, (letter) => `000${n}/grid/${letter}`),
      })),
    )));
}

/** PDEArena: a group for the split, in which each run has its own coordinates, steps and parameters. */
export function pdeArena(stored: Stored, parameters: Stored = {}): Layout {
  return oneFile("data.h5", (simulation) => {
    const grid = Object.entries(coordinates(simulation, (letter) => letter)).flatMap((
      [letter, { values }],
    ) => [
      [`train/${letter}`, tensor([simulation.runs.length, values.length], (_, j) => values[j])],
      [`train/d${letter}`, tensor([simulation.runs.length], () => values[1] - values[0])],
    ]);
    return hdf5({
      ...packAll(simulation, stored, `nt${axisLetters(simulation)}`, "train/"),
      ...packAll(simulation, parameters, "n", "train/"),
      ...Object.fromEntries(grid),
    });
  });
}

/** Arrays without a grid, each as [order of its axes, its fields], in HDF5, which NetCDF-4 is too. */
export function bareArrays(file: string, arrays: Record<string, [string, string | string[]]>): Layout {
  return oneFile(
    file,
    (simulation) =>
      hdf5(
        Object.fromEntries(
          Object.entries(arrays).map(([key, [order, names]]) => [key, simulation.pack(order, names)]),
        ),
      ),
  );
}

/** The FNO paper's MATLAB files: the start `a`, the later frames `u` with time last, and their times `t`. */
export function fnoMatlab(name: string): Layout {
  return oneFile("data.mat", (simulation) => {
    const { values } = simulation.times();
    return mat({
      a: simulation.pack("nxy", name),
      u: simulation.pack("nxyt", name),
      t: tensor([1, values.length], (_, i) => values[i]),
    });
  });
}

/** One NumPy array [n, t, c, space], as APEBench's scenarios return their data. */
export function oneArray(names: string[]): Layout {
  return oneFile("data.npy", (simulation) => npy(simulation.pack(`ntc${axisLetters(simulation)}`, names)));
}
