// `deno task bench`: times the project beside PyTorch, JAX and SciPy. Run it with nothing else running.
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { isDeepStrictEqual, parseArgs } from "node:util";
import type { Engine } from "../lib/engine/engine.ts";
import { startEngine } from "../lib/engine/select.ts";
import { requireChoice, requireInteger } from "../lib/support/checks.ts";
import { messageOf } from "../lib/support/errors.ts";
import { ETDRK4_CASES, timeEtdrk4 } from "./etdrk4.ts";
import { measureGrowth } from "./growth.ts";
import { FULL_RUNS, measureLargeData } from "./large_data.ts";
import { measurePlanCost } from "./other_models/cost.ts";
import { timePieces } from "./pieces.ts";
import { describeMissingPeers } from "./python.ts";
import { RADAU_CASES, timeRadau } from "./radau.ts";
import { readRecord, writeRecord } from "./record.ts";
import { type Report, updated } from "./report.ts";
import { timeRollouts } from "./rollouts.ts";
import { STEP_PEERS } from "./step_peer.ts";
import { largeMatrixRate, listTimedPeers, STEP_CASES, timeStep } from "./steps.ts";
import { sectionsOf } from "./tables.ts";
import { secondsFor, whenIdle } from "./timing.ts";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const PARTS = [
  ...[STEP_CASES, ETDRK4_CASES, RADAU_CASES].flatMap(Object.keys),
  "pieces",
  "growth",
  "rollouts",
  "plans",
];
/** It writes 5 GB, so it runs only when it is named. */
const LARGE_DATA = "large-data";
const USAGE = `Usage: deno task bench [--json] [--record] [--threads N] [--runs N] [PART...]
Parts: ${PARTS.join(", ")}. The default is all.
${LARGE_DATA} runs only on request, on a temporary folder of --runs runs of 6.6 MB (default ${FULL_RUNS}).
--record saves the parts in data/bench.json, and rewrites the figures of docs/performance.md and README.md.`;

function refuse(message: string): never {
  console.error(message);
  Deno.exit(2);
}

function readArguments(): {
  json?: boolean;
  record?: boolean;
  threads: number;
  runs: number;
  parts: string[];
} {
  const flag = { type: "boolean" } as const;
  try {
    const { values, positionals } = parseArgs({
      args: Deno.args,
      allowPositionals: true,
      options: {
        json: flag,
        record: flag,
        help: flag,
        threads: { type: "string" },
        runs: { type: "string" },
      },
    });
    if (values.help) {
      console.log(USAGE);
      Deno.exit(0);
    }
    const threads = Number(values.threads ?? Math.min(navigator.hardwareConcurrency, 8));
    return {
      ...values,
      threads: requireInteger("--threads", threads, 1, 1024),
      runs: requireInteger("--runs", Number(values.runs ?? FULL_RUNS), 30),
      parts: positionals.length > 0
        ? positionals.map((part) => requireChoice("A part", part, [...PARTS, LARGE_DATA]))
        : PARTS,
    };
  } catch (error) {
    refuse(`${messageOf(error)}\n${USAGE}`);
  }
}

/** The Python packages that a part compares with. */
function listPeerPackages(part: string): string[] {
  if (part in STEP_CASES) return Object.keys(STEP_PEERS);
  if (part in ETDRK4_CASES) return ["jax"];
  if (part in RADAU_CASES) return ["scipy"];
  return part === "plans" ? ["torch", "array_api_compat"] : [];
}

/** Adds one part to the report. */
async function measure(part: string, engine: Engine, report: Report, runs: number): Promise<void> {
  const { threads } = report.machine;
  if (part === "pieces") report.pieces = await timePieces();
  else if (part === "growth") report.growth = await measureGrowth();
  else if (part === LARGE_DATA) report.largeData = await measureLargeData(runs, threads);
  else if (part === "rollouts") report.rollouts = await timeRollouts();
  else if (part === "plans") report.plans = await measurePlanCost(threads);
  else if (part in STEP_CASES) {
    const timing = report.steps[part] = await timeStep(engine, part, threads);
    const peer = listTimedPeers(timing).at(0);
    report.speedup[part] = peer ? peer.milliseconds / timing.milliseconds : null;
  } else {
    const { seconds, peer } = part in RADAU_CASES
      ? report.data[part] = await timeRadau(part)
      : report.jax[part] = await timeEtdrk4(part);
    report.speedup[part] = peer ? peer.seconds / seconds : null;
  }
}

const { json, record, threads, runs, parts } = readArguments();
const engine = await startEngine({ threads });
const machine = { processor: cpus()[0].model, threads, deno: Deno.version.deno, engine: engine.name };
const isPartial = PARTS.some((part) => !parts.includes(part));
const earlier = record && isPartial ? await readRecord(ROOT) : undefined;
if (earlier && !isDeepStrictEqual(earlier.machine, machine)) {
  refuse(
    `The record is from ${JSON.stringify(earlier.machine)}, but this is ${JSON.stringify(machine)}. ` +
      "Record all the parts, so that the page describes one machine.",
  );
}
const missingPeers = await describeMissingPeers(parts.flatMap(listPeerPackages));
if (missingPeers) console.error(`${missingPeers}\nThe parts run without what is missing.`);
if (parts.some((part) => part in STEP_CASES)) await whenIdle(threads);
const largeMatrixGflops = await largeMatrixRate(engine);
const report: Report = { machine, largeMatrixGflops, speedup: {}, steps: {}, jax: {}, data: {} };
for (const part of parts) {
  console.error(`Measuring ${part}…`);
  try {
    console.error(`  took ${Math.round(await secondsFor(() => measure(part, engine, report, runs)))} s`);
  } catch (error) {
    console.error(`  ${part} failed:`, error);
    Deno.exitCode = 1;
    continue;
  }
  // After every part, so that an interruption loses nothing.
  if (record) await writeRecord(ROOT, updated(earlier, report));
}
const text = Object.values(sectionsOf(report)).filter(Boolean).join("\n\n");
console.log(json ? JSON.stringify(report, null, 2) : text);
