import { describeSampling, takeSample } from "../../datasets/sample.ts";
import { alignColumns } from "../../display/format.ts";
import { vetData } from "../../discovery/vetting.ts";
import { exportPlan } from "../../plans/export_plan.ts";
import { type AugmentationPlan, type KeptSymmetry, writePlan } from "../../plans/plan_file.ts";
import { augmentationFlags, strengthsFrom } from "../flags/augmentation.ts";
import {
  autoEquationFlags,
  equationBeforeReading,
  resolveEquation,
  unsharedStrengths,
} from "../flags/auto_equation.ts";
import { openDatasetFrom, readingFlags } from "../flags/reading.ts";
import { defineVerb } from "../verb.ts";

function describeKept(
  { label, effect, range, elements, share, note, needsSteps, needsResampling }: KeptSymmetry,
): string {
  const reach = effect ??
    (range && elements &&
      `${elements.length} speeds from ${range.map((end) => +end.toPrecision(3)).join(" to ")}`);
  const remarks = [
    share < 1 && `in ${+(100 * share).toPrecision(2)}% of the windows`,
    needsSteps && "only when given each sample's steps",
    needsResampling && "only when given more frames than are asked for",
    note,
  ].filter(Boolean);
  return `${label}${reach ? `: ${reach}` : ""}${remarks.length > 0 ? ` (${remarks.join("; ")})` : ""}`;
}

function describePlan(
  { channels, axes, dt, freeGrid, kept, leftOut }: AugmentationPlan,
  out?: string,
): string {
  const fields = channels.map(({ name, stored, kind }) =>
    `${name}${stored === name ? "" : ` (${stored})`}${kind === "evolving" ? "" : ` [${kind}]`}`
  );
  const grid = axes.map(({ name, points, periodic }) =>
    `${name}: ${points} points, ${periodic ? "periodic" : "bounded"}`
  );
  const table = (title: string, rows: string[][]): string[] =>
    rows.length > 0 ? [title, alignColumns(rows)] : [];
  return [
    `Channels, in order: ${fields.join(", ")}`,
    `Axes: ${grid.join("; ")}${dt === null ? "; no time" : ""}`,
    freeGrid
      ? "Moves may change dx and dt, which are returned beside each window."
      : "Every move keeps the grid.",
    ...table("Kept:", kept.map((symmetry) => [symmetry.name, describeKept(symmetry)])),
    ...table("Left out:", leftOut.map(({ name, label, reason }) => [name, `${label}: ${reason}`])),
    out ? `Wrote the plan to ${out}.` : "The plan was not kept: give --out plan.json to save it.",
  ].join("\n");
}

export default defineVerb({
  description:
    "The Python package draws from the plan, inside your own PyTorch or JAX loop. Without --equation " +
    "the plan has the shifts, mirrors and turns that the data shows by itself.",
  examples: [
    "plan ks.h5 --equation ks --out plan.json",
    'plan darcy.npz --equation "(a*u_x)_x + (a*u_y)_y = -1" --given a --out plan.json',
  ],
  flags: {
    file: { type: "inputs", positional: true, required: true, help: "the training data: files, or a folder" },
    ...autoEquationFlags,
    out: { type: "output", value: "FILE", help: "the .json file to write" },
    freeGrid: { type: "switch", help: "let moves change dx and dt, for a model that reads them" },
    symmetries: augmentationFlags.symmetries,
    strength: augmentationFlags.strength,
    ...readingFlags,
  },
  async run(values, context) {
    const { symmetries, freeGrid, out } = values;
    const { work, blocking } = context;
    const given = strengthsFrom(values);
    using data = await openDatasetFrom(values.file, values, {
      equation: equationBeforeReading(values),
      ...work,
    });
    const sample = takeSample(data);
    if (!sample.whole) work.onNotice(describeSampling(sample, data));
    const resolved = resolveEquation(values, sample.trajectories, context);
    const { equation, discovery } = resolved;
    const strengths = { ...unsharedStrengths(resolved, symmetries, context), ...given };
    const warning = blocking(() => vetData(data, equation, sample, work));
    if (warning) work.onNotice(warning);
    const request = { equation, symmetries, strengths, freeGrid, channels: data.source.channels };
    const plan = blocking(() => exportPlan(data, request, sample));
    if (out) await writePlan(out, plan);
    return { json: { ...plan, out, warning, discovery }, text: describePlan(plan, out) };
  },
});
