import type { Equation } from "../../equations/equation.ts";
import { coleHopfViscosity } from "../../datasets/to_heat_field.ts";
import {
  checkDestination,
  streamList,
  type TrajectoryStream,
  type WriteOptions,
  writeStream,
} from "../../datasets/write.ts";
import type { FileDataset } from "../../datasets/open.ts";
import type { FileTemplate } from "../../formats/template.ts";
import { MAX_VALUES } from "../../formats/limits.ts";
import { describeFrame, type Trajectory } from "../../grids/trajectory.ts";
import { InputError } from "../../support/errors.ts";
import { requireRoom } from "../../support/files.ts";
import { type Context, type Flags, given, type Values } from "../verb.ts";

export const writingFlags = {
  out: { type: "output", value: "FILE", required: true, help: "the .h5 or .npz file to write" },
  split: {
    type: "text",
    value: "NAME",
    choices: ["train", "valid", "test"],
    default: "train",
    help: "the HDF5 group to write",
  },
} as const satisfies Flags;

/** For a verb that reads no file, where --field would say what that file holds. */
export const fieldFlags = {
  field: {
    type: "text",
    value: "KIND",
    choices: ["u", "phi"],
    help: "phi writes Burgers data as the φ that the LPSDA authors' loader expects",
  },
} as const satisfies Flags;

/** What `save` needs to write the field asked for. Refuses an equation without a φ, so call it before the work. */
export function fieldFrom({ field }: Values<typeof fieldFlags>, equation: Equation): WriteOptions {
  if (field !== "phi") return {};
  coleHopfViscosity(equation);
  return { field, equation };
}

/**
 * Refuses an output path of the wrong kind, and an output whose `heldValues` values would not fit in memory or on its
 * disk. Call it before the work.
 */
export function checkOutput({ out }: { out: string }, heldValues = 0): void {
  // Whether it may be replaced was settled with the flags.
  checkDestination(out, true);
  if (heldValues <= MAX_VALUES) return requireRoom(out, heldValues * Float64Array.BYTES_PER_ELEMENT);
  throw new InputError(
    `${out} needs ${heldValues} values in memory at once, past the limit of ${MAX_VALUES}. ` +
      "Write fewer frames, or fewer trajectories to each file; a folder of files is read as one dataset.",
  );
}

/** The layout that --like-input asks for. Absent if the input has the one that is written anyway. */
export function templateFrom(
  { source }: FileDataset,
  { onNotice }: Context["work"],
): FileTemplate | undefined {
  if (source.viscosity) {
    throw new InputError(
      "The input holds φ, but its copies are u. Leave out --like-input, or give --field u.",
    );
  }
  if (source.template?.hasOneGrid) {
    onNotice("The input has one grid for all its trajectories, so the copies keep it, as with --same-grid.");
  }
  return source.template;
}

/** Writes the output, a stream as it is made, and describes it both ways. */
export async function save(
  { out, split }: Values<typeof writingFlags>,
  data: readonly Trajectory[] | TrajectoryStream,
  context: Context,
  field: WriteOptions = {},
): Promise<{ json: Record<string, unknown>; text: string }> {
  const stream = "trajectories" in data ? data : streamList(data);
  const layout = await writeStream(out, stream, { split, force: context.force, ...field, ...context.work });
  const { axes: [{ points }, y, z] } = layout;
  const components = layout.components.join() === "u" ? undefined : layout.components;
  const count = stream.frames.length;
  const frames = stream.frames.reduce((a, b) => Math.max(a, b));
  const fewest = stream.frames.reduce((a, b) => Math.min(a, b));
  const optional = given({
    fewestFrames: fewest < frames ? fewest : undefined,
    yPoints: y?.points,
    zPoints: z?.points,
    given: layout.given,
    components,
  });
  const seconds = context.seconds();
  return {
    json: { out, trajectories: count, frames, points, ...optional, seconds },
    text: `Wrote ${count} ${count === 1 ? "trajectory" : "trajectories"} of ` +
      `${fewest < frames ? `${fewest} to ` : ""}${frames} frames ` +
      `${y ? "of" : "×"} ${describeFrame(layout)} to ${out} in ${seconds.toFixed(1)} s.`,
  };
}
