// Draws the manual's pictures of symmetries, docs/copies.svg and docs/boost.svg, from real solves:
//   deno run -A tools/moved_copies.ts
import { fileURLToPath } from "node:url";
import { solve, solveAgain, symmetryOf, type Trajectory, transform } from "../lib/mod.ts";
import { type Figure, heatMaps, lineChart, saveFigure } from "../lib/plot.ts";

const POINTS = 128;
const LENGTH = 40;
const positions = Array.from({ length: POINTS }, (_, j) => j * LENGTH / POINTS);

/** KdV's solitary wave, whose height is three times its speed. */
function soliton(x: number, centre: number, speed: number): number {
  return 3 * speed / Math.cosh(Math.sqrt(speed) * (x - centre) / 2) ** 2;
}

function move(trajectory: Trajectory, symmetry: string, amount: number): Trajectory {
  return transform(trajectory, symmetryOf("kdv", symmetry).at(amount));
}

/** A tall wave overtakes a low one, beside three copies that no solver computed. */
function drawCopies(): Figure {
  const initial = positions.map((x) => soliton(x, 10, 1) + soliton(x, 22, 0.35));
  const solution = solve("kdv", { initial, length: LENGTH, dt: 0.3, frames: 101 });
  return heatMaps({
    title: "One solution of the KdV equation, and three more that its symmetries give for free",
    columns: 4,
    colors: "sequential",
    panels: [
      { title: "Solved", trajectory: solution },
      { title: "Shifted in x", trajectory: move(solution, "g2", LENGTH / 2) },
      { title: "Boosted", trajectory: move(solution, "g3", -0.7) },
      { title: "Scaled", trajectory: move(solution, "g4", 0.25) },
    ],
  });
}

/** Boosting a solution gives what a solver finds from the boosted start. */
function drawBoost(): Figure {
  const initial = positions.map((x) => soliton(x, 10, 0.6));
  const solution = solve("kdv", { initial, length: LENGTH, dt: 5, frames: 3 });
  const boosted = move(solution, "g3", 1);
  const solved = solveAgain("kdv", boosted);
  const everyFifth = (values: ArrayLike<number>): number[] =>
    Array.from(values).filter((_, j) => j % 5 === 0);
  const readFrame = ({ values }: Trajectory, frame: number): Float64Array =>
    values.subarray(frame * POINTS, (frame + 1) * POINTS);
  return lineChart({
    title: "A boost lifts a KdV wave by ε = 1 and carries it εt further",
    x: { label: "x" },
    y: { label: "u" },
    shared: true,
    panels: [0, 1, 2].map((frame) => ({
      title: `t = ${frame * solution.dt}`,
      series: [
        { label: "a solution", x: positions, y: readFrame(solution, frame) },
        { label: "its boosted copy", x: positions, y: readFrame(boosted, frame) },
        {
          label: "a solver, started from the copy",
          x: everyFifth(positions),
          y: everyFifth(readFrame(solved, frame)),
          line: "none",
          markers: "hollow",
        },
      ],
    })),
  });
}

for (const [name, figure] of Object.entries({ copies: drawCopies(), boost: drawBoost() })) {
  await saveFigure(fileURLToPath(new URL(`../docs/${name}.svg`, import.meta.url)), figure);
}
