import type { Inspection } from "../inspection/inspect.ts";
import { describeResidual, MAX_RESIDUAL } from "../inspection/residual.ts";
import { MAX_TAIL } from "../inspection/resolution.ts";
import { describeJumps, nameTrajectories } from "../inspection/jumps.ts";
import { MAX_NOISE } from "../inspection/noise.ts";
import { wallsHint } from "../inspection/unfolding.ts";
import type { Diagnosis } from "../discovery/diagnosis.ts";
import type { Equation } from "../equations/equation.ts";
import { AXIS_NAMES } from "../grids/axis.ts";
import { listHeaders } from "../datasets/dataset.ts";
import type { FileDataset } from "../datasets/open.ts";
import { describeSample, type Sample } from "../datasets/sample.ts";
import type { Header } from "../grids/trajectory.ts";
import { roundOff } from "../formats/stored_array.ts";
import { choiceText } from "../grids/wall_choice.ts";
import { locateFirstWall, wallsOf } from "../grids/unfold.ts";

/** A label, and what to say of it, if anything. */
type Row = [label: string, text: string | undefined];

function shapeRows(dataset: FileDataset, found: Inspection): Row[] {
  const { format, files, viscosity, stored } = dataset.source;
  const { trajectories, frames, frameRange, dt, startTime, components, steady } = found;
  const headers = listHeaders(dataset);
  const varies = (measure: (header: Header) => number): string =>
    headers.some((other) => measure(other) !== measure(headers[0])) ? " (of the first; others differ)" : "";
  const counts = frameRange ? `${frameRange.least} to ${frameRange.most}; the first has ${frames}` : frames;
  const times = `t from ${roundOff(startTime)} to ${roundOff(startTime + (frames - 1) * dt)}`;
  const axes = found.axes.map(({ points, length, origin }, axis): Row => [
    found.axes.length > 1 ? `points in ${AXIS_NAMES[axis]}` : "points",
    `${points}, length ${roundOff(length)}, ${AXIS_NAMES[axis]} from ${roundOff(origin)}` +
    varies(({ axes }) => axes[axis].length),
  ]);
  return [
    ["format", files > 1 ? `${format}, in ${files} files` : format],
    ["contents", viscosity ? `Burgers data with ν = ${roundOff(viscosity)}, stored as φ` : undefined],
    ["trajectories", trajectories === stored ? `${trajectories}` : `${trajectories} read, of ${stored}`],
    [
      "frames",
      steady
        ? "none: the data is steady"
        : `${counts}, dt ${roundOff(dt)}, ${times}${varies(({ dt }) => dt)}`,
    ],
    ...axes,
    ...wallRows(found),
    ["components", components.join() === "u" ? undefined : components.join(", ")],
    [
      "given",
      found.given?.map(({ name, kind }) =>
        `${name} (${kind === "static" ? "a static field" : "a number for each"})`
      ).join(", "),
    ],
  ];
}

function wallRows(found: Inspection): Row[] {
  return found.axes.flatMap((axis, i): Row[] => {
    if (!axis.walls) return [];
    const first = locateFirstWall(axis, axis.walls);
    const points = axis.walls.placement === "on-walls" ? "points on them" : "points at cell centres";
    const places = `${AXIS_NAMES[i]} = ${roundOff(first)} and ${roundOff(first + axis.length)}`;
    return [[
      found.axes.length > 1 ? `walls in ${AXIS_NAMES[i]}` : "walls",
      `${choiceText([axis.walls.kinds])} at ${places}, with ${points}`,
    ]];
  });
}

function periodicity(found: Inspection): string {
  const { openAxes, periodicAxes = [], startsOpen, axes } = found;
  if (!openAxes && !startsOpen && wallsOf(found)) return "yes, once unfolded at the walls";
  if (!openAxes) return startsOpen ? "yes, but for frame 0, whose ends do not join smoothly" : "yes";
  if (axes.length === 1) return "no: the ends of the frames do not join smoothly";
  const verdict = periodicAxes.length > 0 ? `in ${periodicAxes.join(" and ")} only` : "no";
  return `${verdict}: the ends of the frames do not join smoothly in ${openAxes.join(" or ")}`;
}

function isExcused({ noise = 0 }: Inspection): boolean {
  return noise > 0 && noise <= MAX_NOISE;
}

function qualityRows(found: Inspection): Row[] {
  const { resolved, spectralTail, noise, jumps, trajectories } = found;
  const share = `${spectralTail.toExponential(1)} of the amplitude${
    isExcused(found) ? " beyond the noise" : ""
  }`;
  const tail = `the highest wave numbers hold ${share} (up to ${MAX_TAIL} passes)`;
  return [
    ["periodic", periodicity(found)],
    ["resolved", resolved ? `yes: ${tail}` : `no, under-resolved: ${tail}`],
    ["shocks", found.shocks && "yes: steps within a few cells"],
    ["noise", noise ? `about ${Number((100 * noise).toPrecision(2))}% of the spread` : undefined],
    ["jumps", jumps && describeJumps(jumps, trajectories)],
  ];
}

function verdict(found: Inspection): string {
  const { residual, worstResidual = 0, disobeying = [], obeys, trajectories } = found;
  if (residual === undefined) return `unknown, as ${found.unjudged}`;
  if (residual === Infinity) return `no: ${describeResidual(residual, MAX_RESIDUAL, found.method)}`;
  const excused = isExcused(found);
  const worst = worstResidual > residual ? `, worst trajectory ${worstResidual.toExponential(1)}` : "";
  const figures =
    `${found.method === "weak form" ? "weak-form " : ""}residual ${residual.toExponential(1)}${
      excused ? " beyond the noise" : ""
    } ` +
    `(up to ${MAX_RESIDUAL} passes)${worst}`;
  if (obeys) {
    const where = found.openAxes ? ", inside the boundaries, whose conditions are not tested" : "";
    const but = found.doubtful
      ? `. Far over the limit, perhaps for poor resolution: ${
        nameTrajectories(found.doubtful, trajectories)
      } (counted from 0)`
      : "";
    return `yes${excused ? ", within the noise" : ""}: ${figures}${where}${but}`;
  }
  if (residual > MAX_RESIDUAL && disobeying.length === found.checked) return `no: ${figures}`;
  if (disobeying.length === 0) return `no, not across the jumps; elsewhere ${figures}`;
  return `no, not ${nameTrajectories(disobeying, trajectories)} (counted from 0): ${figures}`;
}

/** What `inspect` found in a file, as labelled lines. */
export function inspectionRows(
  dataset: FileDataset,
  sample: Sample,
  found: Inspection,
  equation?: Equation,
  { cause, refit }: Diagnosis = {},
): [string, string][] {
  const { checked, trajectories } = found;
  const count = checked === trajectories ? `all ${checked}` : `${checked} of ${trajectories}`;
  const rows: Row[] = [
    ...shapeRows(dataset, found),
    ["sample", sample.whole ? undefined : `what follows is judged on ${describeSample(sample, dataset)}`],
    ["values", `${found.minimum.toPrecision(4)} to ${found.maximum.toPrecision(4)}`],
    ...qualityRows(found),
    ["equation", equation?.text],
    ["obeys it", equation && verdict(found)],
    ["cause", cause?.kind === "walls" && found.suggestedWalls ? "walls" : cause?.text],
    // Fitted coefficients with which the data still disobeys would mislead.
    ["coefficients", cause?.kind === "unknown" && refit?.terms.length ? undefined : refit?.text],
    ["hint", found.suggestedWalls && wallsHint(found.suggestedWalls)],
    ["checked", checked && trajectories > 1 ? `${count} trajectories` : undefined],
  ];
  return rows.filter((row): row is [string, string] => row[1] !== undefined);
}
