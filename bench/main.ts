// `deno task bench`: times the project beside PyTorch and SciPy. Run it with nothing else running.
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { startEngine } from "../lib/engine/select.ts";
import { requireChoice, requireInteger } from "../lib/support/checks.ts";
import { messageOf } from "../lib/support/errors.ts";
import { dataAccuracy, timeData } from "./data.ts";
import { measureGrowth } from "./growth.ts";
import { timePieces } from "./pieces.ts";
import { type Report, reportText } from "./report.ts";
import { largeMatrixRate, STEP_CASES, timeStep } from "./steps.ts";

const DATA_CASES: Record<string, { equation: string; rounds: number }> = {
  kdvData: { equation: "kdv", rounds: 4 },
  ksData: { equation: "ks", rounds: 2 },
};
const PARTS = [...Object.keys(STEP_CASES), ...Object.keys(DATA_CASES), "accuracy", "pieces", "growth"];
const USAGE = `Usage: deno task bench [--json] [--threads N] [PART...]\nParts: ${
  PARTS.join(", ")
}. The default is all.`;

function readArguments(): { json: boolean; threads: number; parts: string[] } {
  try {
    const { values, positionals } = parseArgs({
      args: Deno.args,
      allowPositionals: true,
      options: { json: { type: "boolean" }, threads: { type: "string" }, help: { type: "boolean" } },
    });
    if (values.help) {
      console.log(USAGE);
      Deno.exit(0);
    }
    return {
      json: values.json ?? false,
      threads: requireInteger(
        "--threads",
        Number(values.threads ?? Math.min(navigator.hardwareConcurrency, 8)),
        1,
        1024,
      ),
      parts: positionals.length > 0 ? positionals.map((part) => requireChoice("A part", part, PARTS)) : PARTS,
    };
  } catch (error) {
    console.error(`${messageOf(error)}\n${USAGE}`);
    Deno.exit(2);
  }
}

const { json, threads, parts } = readArguments();
const engine = await startEngine({ threads });
const report: Report = {
  machine: { processor: cpus()[0].model, threads, deno: Deno.version.deno, engine: engine.name },
  largeMatrixGflops: await largeMatrixRate(engine),
  speedup: {},
  steps: {},
  data: {},
  accuracy: {},
};
for (const part of parts) {
  console.error(`Measuring ${part}…`);
  if (part in STEP_CASES) {
    const { milliseconds, torch } = report.steps[part] = await timeStep(engine, part, threads);
    report.speedup[part] = torch ? torch.milliseconds / milliseconds : null;
  } else if (part in DATA_CASES) {
    const { equation, rounds } = DATA_CASES[part];
    report.speedup[part] = (report.data[part] = await timeData(equation, { rounds })).speedup;
  } else if (part === "accuracy") {
    for (const { equation } of Object.values(DATA_CASES)) {
      report.accuracy[equation] = await dataAccuracy(equation);
    }
  } else if (part === "pieces") report.pieces = await timePieces(engine);
  else report.growth = await measureGrowth(threads);
}
if (Object.values(report.speedup).includes(null)) {
  console.error(
    "PyTorch or SciPy was not found, so there the project was timed alone. Set LPSDA_PYTHON, or on Debian install " +
      "python3-torch, python3-scipy and libopenblas0-pthread.",
  );
}
console.log(json ? JSON.stringify(report, null, 2) : reportText(report));
