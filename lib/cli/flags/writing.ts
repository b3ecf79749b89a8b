import { checkDestination, writeTrajectories } from "../../formats/write.ts";
import { describeFrame, type Trajectory } from "../../equations/trajectory.ts";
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
): Promise<{ json: Record<string, unknown>; text: string }> {
  await writeTrajectories(out, trajectories, { split, force: context.force, ...context.work });
  const [first] = trajectories;
  const { frames, points, y, components } = first;
  const count = trajectories.length;
  const seconds = context.seconds();
  return {
    json: { out, trajectories: count, frames, points, ...given({ yPoints: y?.points, components }), seconds },
    text: `Wrote ${count} ${count === 1 ? "trajectory" : "trajectories"} of ${frames} frames ` +
      `${y ? "of" : "×"} ${describeFrame(first)} to ${out} in ${seconds.toFixed(1)} s.`,
  };
}
