// Measures how often discovery succeeds against noise, and how often it is sure of a wrong equation, and writes the
// tables of docs/discovery.md from the records:
//   deno run -A tools/discovery_table.ts [--record | --record-outside | --check]
// Each record takes minutes. With --check nothing is written, and a stale page fails.
import process from "node:process";
import { fileURLToPath } from "node:url";
import { fromFlat } from "../lib/api/trajectory.ts";
import { percent } from "../lib/discovery/causes.ts";
import type { Trajectory } from "../lib/grids/trajectory.ts";
import { discover, generate, median, Random } from "../lib/mod.ts";
import { chooseReferenceSolver } from "../lib/solvers/problem.ts";
import { writeAtomically } from "../lib/support/files.ts";
import { withNoise } from "./discovery_cases.ts";
import { measureOutside, type OutsideDraw, tabulateOutside } from "./discovery_outside.ts";
import { fillSections } from "./sections.ts";

const RECORD = fileURLToPath(new URL("../data/discovery.json", import.meta.url));
const OUTSIDE_RECORD = fileURLToPath(new URL("../data/discovery_outside.json", import.meta.url));
const PAGE = fileURLToPath(new URL("../docs/discovery.md", import.meta.url));
const DRAWS = 20;
const LEVELS = [0, 0.05, 0.2, 0.5, 1];
/** The true coefficients. */
const EQUATIONS: Record<string, Record<string, number>> = {
  kdv: { "u*u_x": -1, u_xxx: -1 },
  ks: { "u*u_x": -1, u_xx: -1, u_xxxx: -1 },
  burgers: { "u*u_x": -1, u_xx: 0.01 },
  nls: { "i*u_xx": 0.5, "i*|u|^2*u": 1 },
};

interface Draw {
  readonly equation: string;
  readonly level: number;
  readonly seed: number;
  readonly found: string | null;
  readonly alternatives: number;
  readonly doubts: number;
  /** With the right terms: each coefficient's error, as a share of its true value and in its uncertainties. */
  readonly errors?: readonly { share: number; uncertainties: number }[];
  readonly cpuSeconds: number;
}

function measure(equation: string, clean: Trajectory, level: number, seed: number): Draw {
  const truth = EQUATIONS[equation];
  const data = withNoise(clean, level, new Random(seed, "table", equation, level));
  const before = process.cpuUsage();
  const { equation: found, terms, alternatives, doubts = [] } = discover([data]);
  const { user, system } = process.cpuUsage(before);
  const right = terms.length === Object.keys(truth).length &&
    terms.every(({ left, term }) => left === "u_t" && term in truth);
  const errors = terms.map(({ term, coefficient, uncertainty }) => ({
    share: Number(Math.abs(coefficient / truth[term] - 1).toPrecision(3)),
    uncertainties: Number((Math.abs(coefficient - truth[term]) / uncertainty).toPrecision(3)),
  }));
  const cpuSeconds = Math.round((user + system) / 1e4) / 100;
  return {
    equation,
    level,
    seed,
    found,
    alternatives: alternatives.length,
    doubts: doubts.length,
    ...(right && { errors }),
    cpuSeconds,
  };
}

async function writeRecord(path: string, draws: readonly object[]): Promise<void> {
  await writeAtomically(path, `[\n${draws.map((draw) => JSON.stringify(draw)).join(",\n")}\n]\n`);
}

async function record(): Promise<void> {
  const draws: Draw[] = [];
  for (const equation of Object.keys(EQUATIONS)) {
    const solver = chooseReferenceSolver(equation);
    const trajectories = await generate({ equation, solver, samples: DRAWS, split: "test", workers: 1 });
    for (const level of LEVELS) {
      draws.push(...trajectories.map((clean, seed) => measure(equation, fromFlat(clean), level, seed)));
      console.error(equation, level, cellOf(draws.slice(-DRAWS)));
    }
  }
  await writeRecord(RECORD, draws);
}

function cellOf(draws: readonly Draw[]): string {
  const worst = draws.flatMap(({ errors }) => errors ? [Math.max(...errors.map(({ share }) => share))] : []);
  const none = draws.filter(({ found }) => found === null).length;
  const counts = `${worst.length} / ${none} / ${draws.length - worst.length - none}`;
  return worst.length > 0 ? `${counts} (${percent(median(worst))})` : counts;
}

function tableOf(draws: readonly Draw[]): string {
  const names = Object.keys(EQUATIONS);
  const cellsAt = (level: number): string[] =>
    names.map((name) => cellOf(draws.filter((draw) => draw.equation === name && draw.level === level)));
  const rows = [
    ["noise", ...names.map((name) => `\`${name}\``)],
    ["---", ...names.map(() => "---")],
    ...LEVELS.map((level) => [percent(level), ...cellsAt(level)]),
  ];
  const errors = draws.flatMap(({ level, errors }) => level > 0 && errors || []);
  const within = (count: number): string =>
    percent(errors.filter(({ uncertainties }) => uncertainties <= count).length / errors.length);
  const wrong = draws.filter(({ found, errors }) => found !== null && !errors);
  const undecided = wrong.filter(({ doubts }) => doubts > 0);
  const flagged = `Of the ${wrong.length} wrong equations, ${undecided.length} came with a doubt. `;
  const countDoubted = (level: number): number =>
    draws.filter((draw) => draw.level === level && draw.errors && draw.doubts > 0).length;
  const doubted = `From the first row to the last, ${
    LEVELS.map(countDoubted).join(", ")
  } right equations came with a doubt. `;
  const seconds = draws.map(({ cpuSeconds }) => cpuSeconds);
  return rows.map((cells) => `| ${cells.join(" | ")} |`).join("\n") +
    `\n\nUnder noise, ${
      within(1)
    } of the right terms' ${errors.length} coefficients lie within one uncertainty, ` +
    `and ${within(2)} within two. ${doubted}${wrong.length > 0 ? flagged : ""}` +
    `A run takes ${median(seconds).toFixed(1)} core-seconds in the median, and at most ${
      Math.max(...seconds).toFixed(1)
    }.`;
}

if (Deno.args.includes("--record")) await record();
if (Deno.args.includes("--record-outside")) await writeRecord(OUTSIDE_RECORD, measureOutside());
const outside: OutsideDraw[] = JSON.parse(await Deno.readTextFile(OUTSIDE_RECORD));
const page = await Deno.readTextFile(PAGE);
const filled = fillSections(page, {
  discovery: tableOf(JSON.parse(await Deno.readTextFile(RECORD))),
  "discovery-outside": tabulateOutside(outside),
});
if (filled !== page && Deno.args.includes("--check")) {
  console.log("docs/discovery.md is stale. Run: deno run -A tools/discovery_table.ts");
  Deno.exitCode = 1;
} else if (filled !== page) await writeAtomically(PAGE, filled);
