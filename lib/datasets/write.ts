// Writes trajectories one by one, so that they need not be in memory together.
import { existsSync } from "node:fs";
import { extname } from "node:path";
import type { Equation } from "../equations/equation.ts";
import { type ColumnWriter, type Contents, countBytes, planContents } from "../formats/columns.ts";
import { MAX_TRAJECTORIES } from "../formats/limits.ts";
import { PHI_KEY } from "../formats/names.ts";
import { planLikeTemplate } from "../formats/like_template.ts";
import type { FileTemplate } from "../formats/template.ts";
import { startHdf5 } from "../formats/write_hdf5.ts";
import { startNpz } from "../formats/write_npz.ts";
import { AXIS_NAMES } from "../grids/axis.ts";
import {
  describeFrame,
  fieldSize,
  frameSize,
  type Header,
  type Layout,
  sameFrameShape,
  type Trajectory,
} from "../grids/trajectory.ts";
import { requireChoice, requireInteger, requireKnownKeys, requirePositive } from "../support/checks.ts";
import { canonicalJson } from "../support/digest.ts";
import { InputError } from "../support/errors.ts";
import { replaceAtomically, requireRoom, requireWritablePath, writingTo } from "../support/files.ts";
import { pauser } from "../support/pause.ts";
import type { WorkOptions } from "../support/progress.ts";
import { requireNames } from "./read_options.ts";
import { coleHopfViscosity, toHeatFields } from "./to_heat_field.ts";
import { markWalls } from "./wall_marks.ts";

/** How to write trajectories. */
export interface WriteOptions extends WorkOptions {
  /** The HDF5 group that holds them: "train" unless given. */
  split?: "train" | "valid" | "test";
  /** Whether to replace a file that exists. */
  force?: boolean;
  /** "phi" writes Burgers data as the φ of the Cole-Hopf transformation, which the LPSDA authors' loader expects. */
  field?: "u" | "phi";
  /** The Burgers equation that the data obeys, which gives φ its ν. */
  equation?: Equation | string;
}

/** Trajectories that are made as they are needed. All have the components and numbers of points of the first. */
export interface TrajectoryStream {
  /** How many frames each of them will have. */
  readonly frames: readonly number[];
  readonly trajectories: Iterable<Trajectory> | AsyncIterable<Trajectory>;
  /** The file to lay them out like, in place of this library's own layout. */
  readonly like?: FileTemplate;
}

const KEYS: (keyof WriteOptions)[] = [
  "split",
  "force",
  "field",
  "equation",
  "onNotice",
  "onProgress",
  "signal",
];

/** Refuses a path that would not be written to. Call it before the work that makes the data. */
export function checkDestination(path: string, force: boolean): void {
  const extension = extname(path).toLowerCase();
  if (![".h5", ".hdf5", ".npz"].includes(extension)) throw new InputError(`${path} must end in .h5 or .npz.`);
  if (!force && existsSync(path)) {
    throw new InputError(`${path} exists already. Choose another name, or replace it with --force.`);
  }
}

function checkGiven(trajectory: Trajectory, n: number, first: Header): void {
  const { given = [], givenValues = [], steady, frames } = trajectory;
  if (
    canonicalJson(given) !== canonicalJson(first.given ?? []) || steady !== first.steady ||
    (steady && frames > 1)
  ) {
    throw new InputError(
      `Trajectory ${n} must have the static fields and parameters of the first, and one frame if either is steady.`,
    );
  }
  given.forEach(({ name, kind }, i) => {
    const size = kind === "static" ? fieldSize(trajectory) : 1;
    if (givenValues[i]?.length === size && givenValues[i].every(Number.isFinite)) return;
    throw new InputError(
      `Trajectory ${n} must have ${size} finite ${size === 1 ? "value" : "values"} of ${name}.`,
    );
  });
}

function checkTrajectory(trajectory: Trajectory, n: number, frames: number, first: Header): void {
  const { values, axes, dt, startTime } = trajectory;
  if (
    trajectory.frames !== frames || !sameFrameShape(trajectory, first) ||
    values.length !== frames * frameSize(first)
  ) {
    throw new InputError(
      `Trajectory ${n} does not have ${frames} frames of ${describeFrame(first)}. ` +
        "All in one file must have the same points and components.",
    );
  }
  if (canonicalJson(markWalls(trajectory)) !== canonicalJson(markWalls(first))) {
    throw new InputError(
      `Trajectory ${n} has other walls or boundaries than the first. Use one kind of data at a time.`,
    );
  }
  axes.forEach(({ length }, axis) =>
    requirePositive(`The length${axis ? ` in ${AXIS_NAMES[axis]}` : ""} of trajectory ${n}`, length)
  );
  requirePositive(`The dt of trajectory ${n}`, dt);
  checkGiven(trajectory, n, first);
  let finite = [startTime, ...axes.map(({ origin }) => origin)].every(Number.isFinite);
  for (let i = 0; finite && i < values.length; i++) finite = Number.isFinite(values[i]);
  if (!finite) throw new InputError(`Trajectory ${n} holds NaN or infinity, which is not data.`);
}

/** The trajectories of a stream, after refusing each that is not as announced. */
async function* checkEach({ frames, trajectories }: TrajectoryStream): AsyncGenerator<Trajectory> {
  let first: Header | undefined;
  let count = 0;
  for await (const trajectory of trajectories) {
    if (count === frames.length) throw new Error(`A stream of ${count} trajectories has more.`);
    first ??= trajectory;
    requireNames("The components", [
      ...trajectory.components,
      ...trajectory.given?.map(({ name }) => name) ?? [],
    ]);
    requireInteger("The number of axes", trajectory.axes.length, 1, AXIS_NAMES.length);
    checkTrajectory(trajectory, count, frames[count++], first);
    // Plain JavaScript may bring other arrays, whose bytes are not those of float64.
    const widen = (values: Float64Array): Float64Array =>
      values instanceof Float64Array ? values : Float64Array.from(values);
    yield {
      ...trajectory,
      values: widen(trajectory.values),
      givenValues: trajectory.givenValues?.map(widen),
    };
  }
  if (count < frames.length) {
    throw new Error(`A stream of ${frames.length} trajectories ended after ${count}.`);
  }
}

/** Writes a stream atomically to `.h5` or `.npz`, holding one trajectory at a time. Returns their layout. */
export async function writeStream(
  path: string,
  stream: TrajectoryStream,
  options: WriteOptions = {},
): Promise<Layout> {
  requireKnownKeys("writeTrajectories", options, KEYS);
  const split = requireChoice("split", options.split ?? "train", ["train", "valid", "test"]);
  const field = requireChoice("field", options.field ?? "u", ["u", "phi"]);
  const total = requireInteger(
    "The number of trajectories in one file",
    stream.frames.length,
    1,
    MAX_TRAJECTORIES,
  );
  requireWritablePath(path);
  checkDestination(path, options.force ?? false);
  const viscosity = field === "phi" ? coleHopfViscosity(options.equation) : undefined;
  const checked = checkEach(stream);
  const trajectories = viscosity ? toHeatFields(checked, viscosity, options.onNotice) : checked;
  const pause = pauser(options);

  const plan = (first: Header): Contents =>
    stream.like
      ? planLikeTemplate(stream.like, first, stream.frames, options.onNotice ?? (() => {}))
      : planContents(first, stream.frames, { ...viscosity && { [PHI_KEY]: viscosity }, ...markWalls(first) });
  const start = (temporaryPath: string, contents: Contents): ColumnWriter | Promise<ColumnWriter> => {
    const isNpz = extname(path).toLowerCase() === ".npz";
    return isNpz ? startNpz(temporaryPath, contents) : startHdf5(temporaryPath, contents, split);
  };
  let contents: Contents | undefined;
  await replaceAtomically(path, async (temporaryPath) => {
    let writer: ColumnWriter | undefined;
    let done = 0;
    try {
      for await (const trajectory of trajectories) {
        contents ??= plan(trajectory);
        if (!writer) requireRoom(path, countBytes(contents));
        writer ??= await writingTo(path, () => start(temporaryPath, contents!));
        for (const [i, column] of [...contents.fields, ...contents.grids].entries()) {
          await writingTo(path, () => writer!.write(i, done, column.valuesIn(trajectory)));
        }
        await pause({ task: "writing", done: ++done, total });
      }
      await writingTo(path, () => writer!.finish());
    } finally {
      await writingTo(path, () => writer?.close());
    }
    // Another process may have made the file meanwhile.
    checkDestination(path, options.force ?? false);
  });
  return contents!.layout;
}

/** Trajectories that are in memory already, as a stream. */
export function streamList(trajectories: readonly Trajectory[]): TrajectoryStream {
  if (!Array.isArray(trajectories) || !trajectories.length) {
    throw new InputError("Give a list of at least one trajectory to write.");
  }
  return { frames: trajectories.map(({ frames }) => frames), trajectories };
}

/** Writes a list of trajectories atomically to `.h5` or `.npz`. */
export async function writeTrajectories(
  path: string,
  trajectories: readonly Trajectory[],
  options: WriteOptions = {},
): Promise<void> {
  await writeStream(path, streamList(trajectories), options);
}
