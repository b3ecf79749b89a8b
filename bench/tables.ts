// A report as Markdown.
import type { TableRow } from "../lib/display/table.ts";
import { markdownTable } from "../tools/sections.ts";
import type { Comparison } from "./etdrk4.ts";
import type { Report } from "./report.ts";
import { unbeaten } from "./rollouts_figure.ts";

/** Two digits: timings do not repeat to more. */
function rounded(value: number): string {
  return String(Number(value.toPrecision(2)));
}

function times(ratio: number | null): string | undefined {
  return ratio === null ? undefined : `${rounded(ratio)}×`;
}

function percent(share: number): string {
  return `${Math.round(100 * share)}%`;
}

function errorsOf({ median, worst }: { median: number; worst: number }): string {
  return `${median.toExponential(1)}, ${worst.toExponential(1)}`;
}

function tableOf(rows: TableRow[]): string {
  return rows.length === 0 ? "" : markdownTable(rows);
}

function machineText({ machine, largeMatrixGflops, steps, numpy, data }: Report): string {
  const peers = new Set([
    ...Object.values(steps).flatMap(({ torch }) => torch ? `PyTorch ${torch.version} (${torch.blas})` : []),
    ...Object.values({ ...numpy, ...data }).flatMap(({ peer }) => peer ? `SciPy ${peer.version}` : []),
  ]);
  return `${machine.processor}, ${machine.threads} threads, Deno ${machine.deno}, engine \`${machine.engine}\`, ` +
    `whose peak on one large matrix product is ${Math.round(largeMatrixGflops)} GFLOP/s. ` +
    `Peers: ${[...peers].join(", ") || "none"}.`;
}

function stepRows({ steps, speedup, largeMatrixGflops }: Report): TableRow[] {
  return Object.entries(steps).map(([key, { model, parameters, milliseconds, gflops, torch }]) => ({
    key: `\`${key}\``,
    model,
    parameters,
    ms: milliseconds,
    "PyTorch ms": torch?.milliseconds,
    "speed-up": times(speedup[key]),
    "of peak": percent(gflops / largeMatrixGflops),
  }));
}

function comparisonRow(key: string, { peer, ...ours }: Comparison, isDefault: boolean): TableRow {
  return {
    key: `\`${key}\``,
    solver: `\`${ours.solver}\`${isDefault ? " (default)" : ""}`,
    "core-seconds": ours.seconds,
    "NumPy's": peer?.seconds,
    "speed-up": peer && times(peer.seconds / ours.seconds),
    "median, worst error": errorsOf(ours),
    "NumPy's errors": peer && errorsOf(peer),
    "its points an axis, steps a frame": peer && `${peer.points}, ${peer.steps}`,
  };
}

function numpyRows({ numpy }: Report): TableRow[] {
  return Object.entries(numpy).flatMap(([key, { byDefault, ...fastest }]) => [
    comparisonRow(key, fastest, !byDefault),
    ...byDefault ? [comparisonRow(key, byDefault, true)] : [],
  ]);
}

function radauRows({ data, speedup }: Report): TableRow[] {
  return Object.entries(data).map(([key, { samples, seconds, peer }]) => ({
    key: `\`${key}\``,
    trajectories: samples,
    "core-seconds": seconds,
    "Radau's": peer?.seconds,
    "speed-up": times(speedup[key]),
    "last frames differ by": peer?.difference.toExponential(1),
  }));
}

function pieceRows({ pieces = [] }: Report): TableRow[] {
  return pieces.map(({ equation, profile, shape, step, draw, augment, rollout }) => ({
    equation,
    profile,
    "network's grid": shape.join(" × "),
    step,
    batch: draw,
    "batch / step": percent(draw / step),
    "`augment`": augment,
    rollout,
  }));
}

function growthRows({ growth = {} }: Report): TableRow[] {
  return Object.entries(growth).map(([job, { seconds, peakMegabytes }]) => ({
    job,
    "core-seconds": seconds,
    "peak MB": Math.round(peakMegabytes),
  }));
}

/** The network at its fastest, beside the fastest setting of a solver that is at least as accurate. */
function rolloutRows({ rollouts = [] }: Report): TableRow[] {
  return rollouts.map(({ title, samples, testSamples, network, adaptive, fixed }) => {
    const fno = unbeaten(network).at(0);
    const solver = fno && unbeaten([...adaptive, ...fixed]).find(({ nmse }) => nmse <= fno.nmse);
    return {
      equation: title,
      "training, test trajectories": `${samples}, ${testSamples}`,
      "FNO's ms": fno?.milliseconds,
      "its NMSE": fno?.nmse.toExponential(1),
      "ms of the fastest solver that is as accurate": solver?.milliseconds,
      "solver's NMSE": solver?.nmse.toExponential(1),
    };
  });
}

function headline({ machine, speedup, steps, numpy, data }: Report): string {
  const ratiosOf = (timings: object): number[] => Object.keys(timings).flatMap((key) => speedup[key] ?? []);
  const defaults = Object.values(numpy).map((timing) => timing.byDefault ?? timing)
    .flatMap(({ seconds, peer }) => peer ? peer.seconds / seconds : []);
  const subjects: [number[], string, string][] = [
    [ratiosOf(steps), "a training step is", "in PyTorch"],
    [
      ratiosOf(numpy),
      "making data with our fastest solver is",
      "with a batched NumPy solver of equal median error",
    ],
    [defaults, "with our default one it is", "with NumPy"],
    [ratiosOf(data), "making data by default is", "with SciPy's Radau, the paper's way"],
  ];
  const lines = subjects.flatMap(([ratios, work, peer]) => {
    if (ratios.length === 0) return [];
    const ends = new Set([Math.min(...ratios), Math.max(...ratios)].map(rounded));
    return `${work} ${[...ends].join(" to ")} times as fast as ${peer}`;
  });
  return lines.length === 0 ? "" : `**Speed** on ${machine.threads} cores: ${lines.join("; ")}.`;
}

function largeDataText({ largeData }: Report): string {
  if (!largeData) return "";
  const { runs, gigabytes, inspect, training } = largeData;
  const rows = Object.values(training).map(({ runs, held, peakMegabytes, millisecondsAStep }) => ({
    "training on": `${runs} runs, ${held ? "in memory" : "from files"}`,
    "peak memory, MB": Math.round(peakMegabytes),
    "ms a step": rounded(millisecondsAStep!),
    "against memory": times(millisecondsAStep! / training.inMemory.millisecondsAStep!),
  }));
  return `\`inspect\` takes ${rounded(inspect.seconds)} s and ${Math.round(inspect.peakMegabytes)} MB ` +
    `for ${runs} runs, which are ${rounded(gigabytes)} GB.\n\n${tableOf(rows)}`;
}

const SECTIONS: Record<string, (report: Report) => string> = {
  machine: machineText,
  steps: (report) => tableOf(stepRows(report)),
  numpy: (report) => tableOf(numpyRows(report)),
  radau: (report) => tableOf(radauRows(report)),
  pieces: (report) => tableOf(pieceRows(report)),
  growth: (report) => tableOf(growthRows(report)),
  rollouts: (report) => tableOf(rolloutRows(report)),
  "large-data": largeDataText,
  plans: ({ plans = [] }) =>
    tableOf(plans.map(({ name, drawMs, stepMs }) => ({
      batch: name,
      "augmenting, ms": drawMs,
      "the FNO's step, ms": stepMs,
      share: `${Math.round(100 * drawMs / stepMs)}%`,
    }))),
  headline,
};

/** The generated parts of the pages, by name. What has not been measured is empty. */
export function sectionsOf(report: Report | undefined): Record<string, string> {
  return Object.fromEntries(
    Object.entries(SECTIONS).map(([name, text]) => [name, report ? text(report) : ""]),
  );
}
