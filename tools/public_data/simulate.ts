// Tiny solutions that stand in for the public data sets.
import { parseWith } from "../../lib/equations/parse.ts";
import { positionsOf } from "../../lib/grids/axis.ts";
import { fieldOf, type Trajectory } from "../../lib/grids/trajectory.ts";
import { Random } from "../../lib/numerics/random.ts";
import { withReferenceSolver } from "../../lib/solvers/problem.ts";
import { solve } from "../../lib/solvers/solve.ts";
import { type Tensor, tensor } from "../../test/formats/fixtures.ts";

/** A field, as a function of the angles from 0 to 2π that run once round each periodic axis. */
export type Profile = (...angles: number[]) => number;

/** What to solve, on a periodic box of cell centres. */
export interface Flow {
  equation: string;
  shape: number[];
  /** The side of the box. Default 1. */
  length?: number;
  dt: number;
  /** Default 3. */
  runs?: number;
  /** Default 9. */
  frames?: number;
  start(random: Random): Record<string, Profile>;
  /** The run's parameters and static fields. */
  given?(random: Random): Record<string, number | Profile>;
  /** How many points of each axis to keep. An axis that is cut short has open ends. Default: all. */
  kept?: number[];
  /** Further fields, from the values at one point. */
  derived?: Record<string, (values: Record<string, number>) => number>;
}

/** Some runs of a flow. */
export class Simulation {
  readonly runs: Trajectory[];
  /** The points that are kept of each axis. */
  readonly shape: number[];

  constructor(readonly flow: Flow) {
    this.shape = flow.kept ?? flow.shape;
    this.runs = Array.from(
      { length: flow.runs ?? 3 },
      (_, run) => solveRun(flow, new Random("imitation", run)),
    );
  }

  isPeriodic(axis: number): boolean {
    return this.shape[axis] === this.flow.shape[axis];
  }

  classify(name: string): "evolving" | "static" | "parameter" {
    return this.runs[0].given?.find((field) => field.name === name)?.kind ?? "evolving";
  }

  positions(axis: number): Tensor {
    const all = positionsOf(this.runs[0].axes[axis]);
    return tensor([this.shape[axis]], (index) => all[index]);
  }

  times(): Tensor {
    return tensor([this.runs[0].frames], (frame) => frame * this.flow.dt);
  }

  /** Fields in float32, with the axes in an order such as "ntxyc". Along c lie the `names`. Absent axes are at `fixed`, or 0. */
  pack(order: string, names: string | readonly string[], fixed: Record<string, number> = {}): Tensor {
    const list = [names].flat(), [x, y, z] = this.shape;
    const sizes: Record<string, number> = {
      n: this.runs.length,
      t: this.runs[0].frames,
      c: list.length,
      x,
      y,
      z,
    };
    const packed = tensor([...order].map((letter) => sizes[letter]), (...index) => {
      const at = (letter: string): number => index[order.indexOf(letter)] ?? fixed[letter] ?? 0;
      const point = this.flow.shape.reduce((place, points, axis) => place * points + at("xyz"[axis]), 0);
      return this.#value(list[at("c")], this.runs[at("n")], at("t"), point);
    });
    return { ...packed, type: "f4" };
  }

  #value(name: string, run: Trajectory, frame: number, point: number): number {
    if (run.components.includes(name)) return fieldOf(run, frame, run.components.indexOf(name))[point];
    const given = run.givenValues?.find((_, i) => run.given![i].name === name);
    if (given) return given[point % given.length];
    const known = [...run.components, ...(run.given ?? []).map((field) => field.name)];
    return this.flow.derived![name](
      Object.fromEntries(known.map((key) => [key, this.#value(key, run, frame, point)])),
    );
  }
}

function solveRun(flow: Flow, random: Random): Trajectory {
  const { shape, length = 1, dt, frames = 9 } = flow;
  const axes = shape.map((points) => ({ points, length, origin: length / points / 2 }));
  const sample = (profile: Profile): number[] =>
    tensor(shape, (...index) => profile(...index.map((i, axis) => 2 * Math.PI * (i + 0.5) / shape[axis])))
      .values;
  const start = flow.start(random), known = flow.given?.(random) ?? {}, names = Object.keys(known).sort();
  const given = names.map((
    name,
  ) => ({ name, kind: typeof known[name] === "number" ? "parameter" : "static" } as const));
  const givenValues = names.map((name) => known[name])
    .map((value) => Float64Array.from(typeof value === "number" ? [value] : sample(value)));
  const equation = parseWith(flow.equation, {
    parameters: {},
    held: given,
    dimensions: shape.length as 1 | 2 | 3,
  });
  const { components } = equation.system;
  const initial = Float64Array.from(components.flatMap((name) => sample(start[name] ?? (() => 0))));
  const problem = {
    axes,
    components,
    frames,
    dt,
    startTime: 0,
    initial,
    ...names.length && { given, givenValues },
  };
  return solve(equation, problem, withReferenceSolver(equation, { tolerance: 1e-4 }));
}

/** Four waves, each with a wave vector of whole numbers, a size and a phase. */
function drawWaves(random: Random): { vector: number[]; size: number; phase: number }[] {
  return [[1, 0, 1], [0, 1, -1], [1, -1, 0], [2, 1, 0]]
    .map((vector) => ({ vector, size: random.uniform(0.15, 0.35), phase: random.uniform(0, 2 * Math.PI) }));
}

const along = (vector: number[], angles: number[]): number =>
  angles.reduce((sum, angle, i) => sum + vector[i] * angle, 0);

/** A smooth random field that varies by about `size` round `level`. */
export function smoothField(random: Random, size: number, level = 0): Profile {
  const waves = drawWaves(random);
  return (...angles) =>
    waves.reduce(
      (sum, wave) => sum + size * wave.size * Math.sin(along(wave.vector, angles) + wave.phase),
      level,
    );
}

/** A random velocity of about that speed, without divergence: each wave moves at right angles to its vector. */
export function swirl(random: Random, speed: number): { u: Profile; v: Profile } {
  const waves = drawWaves(random);
  const component = (across: (vector: number[]) => number): Profile => (...angles) =>
    waves.reduce(
      (sum, { vector, size, phase }) =>
        sum + speed * size * across(vector) * Math.sin(along(vector, angles) + phase),
      0,
    );
  return { u: component(([, q]) => q), v: component(([p]) => -p) };
}

/** A random field of many waves that favours no direction, as turbulence does. */
export function isotropicField(random: Random, size: number, level = 0): Profile {
  const count = 24;
  const waves = Array.from({ length: count }, () => ({
    vector: [0, 1, 2].map(() => Math.floor(random.uniform(-2, 3))),
    phase: random.uniform(0, 2 * Math.PI),
  }));
  const height = size / Math.sqrt(2 * count);
  return (...angles) =>
    waves.reduce((sum, wave) => sum + height * Math.sin(along(wave.vector, angles) + wave.phase), level);
}
