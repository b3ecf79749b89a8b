import type { DataAccuracy, DataTiming } from "./data.ts";
import type { Growth } from "./growth.ts";
import type { Pieces } from "./pieces.ts";
import type { StepTiming } from "./steps.ts";

/** What `--json` prints. A speed-up is null where the peer is not installed. */
export interface Report {
  machine: { processor: string; threads: number; deno: string; engine: string };
  largeMatrixGflops: number;
  speedup: Record<string, number | null>;
  steps: Record<string, StepTiming>;
  data: Record<string, DataTiming>;
  accuracy: Record<string, DataAccuracy>;
  pieces?: Pieces;
  growth?: Growth;
}

type Cell = string | number | null | undefined;

function cellText(cell: Cell): string {
  if (typeof cell !== "number") return cell ?? "–";
  return cell < 1e-3 ? cell.toExponential(1) : String(Number(cell.toPrecision(3)));
}

function section<T>(
  heads: string[],
  entries: Record<string, T> | undefined,
  cells: (entry: T, key: string) => Cell[],
): string[] {
  const rows = Object.entries(entries ?? {}).map(([key, entry]) => [key, ...cells(entry, key).map(cellText)]);
  if (rows.length === 0) return [];
  const widths = heads.map((head, i) => Math.max(head.length, ...rows.map((row) => row[i].length)));
  const line = (row: string[]): string => `| ${row.map((cell, i) => cell.padEnd(widths[i])).join(" | ")} |`;
  return [[heads, widths.map((width) => "-".repeat(width)), ...rows].map(line).join("\n")];
}

/** The report as Markdown tables. */
export function reportText(
  { machine, largeMatrixGflops, speedup, steps, data, accuracy, pieces, growth }: Report,
): string {
  const peers = new Set([
    ...Object.values(steps).flatMap(({ torch }) => torch ? [`PyTorch ${torch.version}`] : []),
    ...Object.values(data).flatMap(({ peerVersion }) => peerVersion ? [`SciPy ${peerVersion}`] : []),
  ]);
  return [
    `${machine.processor}, ${machine.threads} threads, Deno ${machine.deno}, engine ${machine.engine}. ` +
    `Peers: ${[...peers].join(", ") || "none"}. One large product runs at ${
      cellText(largeMatrixGflops)
    } GFLOP/s.`,
    ...section(
      ["step", "ms", "PyTorch ms", "speed-up", "GFLOP/s", "% of large product"],
      steps,
      (
        { milliseconds, torch, gflops },
        key,
      ) => [milliseconds, torch?.milliseconds, speedup[key], gflops, 100 * gflops / largeMatrixGflops],
    ),
    ...section(
      ["data", "core-seconds", "SciPy", "speed-up", "difference", "core-seconds, mean of 64"],
      data,
      (
        timing,
      ) => [
        timing.seconds,
        timing.peerSeconds,
        timing.speedup,
        timing.peerDifference,
        timing.generateSeconds,
      ],
    ),
    ...section(["error of data", "median", "worst of 128"], accuracy, ({ median, worst }) => [median, worst]),
    ...section(
      ["piece", "ms"],
      pieces && {
        "a quick step": pieces.quickStep,
        [`drawing and augmenting its batch (${cellText(100 * pieces.drawShare)}% of the step)`]:
          pieces.drawBatch,
        "augmenting a whole trajectory": pieces.augmentTrajectory,
        "a rollout of 100 frames": pieces.rollout,
      },
      (milliseconds) => [milliseconds],
    ),
    ...section(
      ["job", "seconds", "peak MB"],
      growth,
      ({ seconds, peakMegabytes }) => [seconds, peakMegabytes],
    ),
  ].join("\n\n");
}
