import type { Equation } from "../../equations/equation.ts";
import { coleHopfViscosity } from "../../formats/to_heat_field.ts";
import { checkDestination, type WriteOptions, writeTrajectories } from "../../formats/write.ts";
import { describeFrame, type Trajectory } from "../../grids/trajectory.ts";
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

/** Refuses an output of the wrong kind, or one too small for `size` values. Call it before the work. */
export function checkOutput(values: { out: string }, size = 0): void {
  // Whether it may be replaced was settled with the flags.
  checkDestination(values.out, true, size);
}

/** Writes the output, and describes it both ways. */
export async function save(
  { out, split }: Values<typeof writingFlags>,
  trajectories: readonly Trajectory[],
  context: Context,
  field: WriteOptions = {},
): Promise<{ json: Record<string, unknown>; text: string }> {
  await writeTrajectories(out, trajectories, { split, force: context.force, ...field, ...context.work });
  const [first] = trajectories;
  const { frames, axes: [{ points }, y] } = first;
  const components = first.components.join() === "u" ? undefined : first.components;
  const count = trajectories.length;
  const seconds = context.seconds();
  return {
    json: { out, trajectories: count, frames, points, ...given({ yPoints: y?.points, components }), seconds },
    text: `Wrote ${count} ${count === 1 ? "trajectory" : "trajectories"} of ${frames} frames ` +
      `${y ? "of" : "×"} ${describeFrame(first)} to ${out} in ${seconds.toFixed(1)} s.`,
  };
}
