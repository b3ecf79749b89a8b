// A report as Markdown.
import type { TableRow } from "../lib/display/table.ts";
import { markdownTable } from "../tools/sections.ts";
import { percent, rounded, times } from "./figures.ts";
import type { Report } from "./report.ts";
import { unbeaten } from "./rollouts_figure.ts";
import { STEP_PEERS } from "./step_peer.ts";
import { stepDetailRows, stepRows } from "./step_tables.ts";
import { listTimedPeers } from "./steps.ts";

function errorsOf({ median, worst }: { median: number; worst: number }): string {
  return `${median.toExponential(1)}, ${worst.toExponential(1)}`;
}

function tableOf(rows: TableRow[]): string {
  return rows.length === 0 ? "" : markdownTable(rows);
}

function machineText({ machine, largeMatrixGflops, steps, jax, data }: Report): string {
  const peers = new Set([
    ...Object.values(steps).flatMap(listTimedPeers).map(({ name, version }) =>
      `${STEP_PEERS[name]} ${version}`
    ),
    ...Object.values({ ...jax, ...data }).flatMap(({ peer }) =>
      peer ? `${"name" in peer ? peer.name : "SciPy"} ${peer.version}` : []
    ),
  ]);
  return `${machine.processor}, ${machine.threads} threads, Deno ${machine.deno}, engine \`${machine.engine}\`, ` +
    `whose peak on one large matrix product is ${Math.round(largeMatrixGflops)} GFLOP/s. ` +
    `Peers: ${[...peers].join(", ") || "none"}.`;
}

function jaxRows({ jax }: Report): TableRow[] {
  return Object.entries(jax).map(([key, { peer, target, ...ours }]) => {
    const isMet = peer && peer.seconds / ours.seconds >= target && ours.worst <= peer.worst;
    return {
      key: `\`${key}\``,
      "core-seconds": ours.seconds,
      "JAX's": peer?.seconds,
      "speed-up": peer && times(peer.seconds / ours.seconds),
      target: peer && `${times(target)}, ${isMet ? "met" : "missed"}`,
      "median, worst error": errorsOf(ours),
      "JAX's errors": peer && errorsOf(peer),
      "its points an axis, steps a frame, batch": peer && `${peer.points}, ${peer.steps}, ${peer.batch}`,
    };
  });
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

/** Drawing a batch should take at most this share of a step. */
const BATCH_SHARE_TARGET = 0.15;

function pieceRows({ pieces = [] }: Report): TableRow[] {
  return pieces.map(({ equation, profile, shape, step, draw, wait = draw / step, augment, rollout }) => ({
    equation,
    profile,
    "network's grid": shape.join(" × "),
    step,
    batch: draw,
    "batch / step": percent(draw / step),
    wait: `${percent(wait)}, ${wait <= BATCH_SHARE_TARGET ? "met" : "missed"}`,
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

/** The README's sentence. It names only the peers that ran. */
function headline({ machine, speedup, steps, jax }: Report): string {
  function range(keys: string[]): string | undefined {
    const ratios = keys.flatMap((key) => speedup[key] ?? []);
    if (ratios.length === 0) return undefined;
    return [...new Set([Math.min(...ratios), Math.max(...ratios)].map(rounded))].join(" to ");
  }
  const peers = new Set(Object.values(steps).flatMap(listTimedPeers).map(({ name }) => STEP_PEERS[name]));
  const fastestPeer = `${peers.size > 1 ? "the faster of " : ""}${[...peers].sort().reverse().join(" and ")}`;
  const training = range(
    Object.keys(steps).filter((key) => listTimedPeers(steps[key]).length === peers.size),
  );
  const solving = range(Object.keys(jax));
  const clauses = [
    ...training ? [`trains ${training} times as fast as ${fastestPeer}`] : [],
    ...solving ? [`makes data ${solving} times as fast as JAX`] : [],
  ];
  return clauses.length === 0
    ? ""
    : `**Speed.** On ${machine.threads} CPU cores, lpsda ${clauses.join(", and ")}.`;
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
  "step-details": (report) => tableOf(stepDetailRows(report)),
  jax: (report) => tableOf(jaxRows(report)),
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
