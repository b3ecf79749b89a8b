import { readFile, type Reading } from "../../formats/read.ts";
import { brief } from "../../formats/stored_array.ts";
import { inspect, type Inspection, MAX_RESIDUAL, MAX_TAIL } from "../../datasets/inspect.ts";
import type { Equation } from "../../equations/equation.ts";
import { parseEquation } from "../../equations/parse.ts";
import { equationFrom, optionalEquationFlags } from "../flags/equation.ts";
import { readingFlags, readOptionsFrom } from "../flags/reading.ts";
import { columns } from "../columns.ts";
import { defineVerb } from "../verb.ts";

/** Values read from a larger file, unless --take says how much. It is more than 512 default trajectories have. */
const BUDGET = 20e6;

function verdict({ residual, worstResidual, obeys }: Inspection): string {
  if (residual === undefined || worstResidual === undefined) return "unknown, as there is only one frame";
  if (residual === Infinity) return "no: solving it again fails";
  const worst = worstResidual > residual ? `, worst trajectory ${worstResidual.toExponential(1)}` : "";
  return `${obeys ? "yes" : "no"}: residual ${
    residual.toExponential(1)
  } (up to ${MAX_RESIDUAL} passes)${worst}`;
}

function report(reading: Reading, found: Inspection, equation?: Equation): string {
  const { trajectories, frames, points, length, origin, dt, startTime } = found;
  const varies = (key: "length" | "dt"): string =>
    reading.trajectories.some((other) => other[key] !== found[key]) ? " (of the first; others differ)" : "";
  const tail = `the highest wave numbers hold ${
    found.spectralTail.toExponential(1)
  } of the amplitude (up to ${MAX_TAIL} passes)`;
  const rows: [string, string][] = [
    ["format", reading.format],
    [
      "trajectories",
      trajectories === reading.stored ? `${trajectories}` : `${trajectories} read, of ${reading.stored}`,
    ],
    [
      "frames",
      `${frames}, dt ${brief(dt)}, t from ${brief(startTime)} to ${brief(startTime + (frames - 1) * dt)}${
        varies("dt")
      }`,
    ],
    ["points", `${points}, length ${brief(length)}, x from ${brief(origin)}${varies("length")}`],
    ["values", `${found.minimum.toPrecision(4)} to ${found.maximum.toPrecision(4)}`],
    ["periodic", found.periodic ? "yes" : "no: the ends of the frames do not join smoothly"],
    ["resolved", found.resolved ? `yes: ${tail}` : `no, under-resolved: ${tail}`],
  ];
  if (reading.viscosity) {
    rows.splice(1, 0, ["contents", `Burgers data with ν = ${brief(reading.viscosity)}, stored as φ`]);
  }
  if (equation) rows.push(["equation", equation.text], ["obeys it", verdict(found)]);
  return columns(rows, "");
}

export default defineVerb({
  description:
    "Reads HDF5, MATLAB, .npy, .npz, CSV and TSV. What it detects in the file is said on standard error.",
  examples: [
    'inspect burgers.mat --equation "u_t + u*u_x = 0.1*u_xx"',
    "inspect frames.csv --length 2pi --dt 0.01",
  ],
  flags: {
    file: { type: "input", positional: true, required: true, help: "the file to inspect" },
    ...optionalEquationFlags,
    ...readingFlags,
  },
  async run(values, { work, blocking }) {
    const chosen = equationFrom(values), notices: string[] = [];
    const onNotice = (message: string): void => {
      notices.push(message);
      work.onNotice(message);
    };
    const options = { ...readOptionsFrom(values), equation: chosen, signal: work.signal, onNotice };
    const reading = await readFile(values.file, options, values.take ? Infinity : BUDGET);
    const { format, stored, sampled, viscosity, trajectories } = reading;
    if (sampled) {
      onNotice(
        `The file is large, so only ${trajectories.length} of its ${stored} trajectories were read. --take reads more.`,
      );
    }
    const equation = chosen ?? (viscosity ? parseEquation("burgers", { nu: viscosity }) : undefined);
    const found = blocking(() => inspect(trajectories, equation));
    return {
      json: {
        format,
        ...found,
        trajectories: sampled ? stored - (values.skip ?? 0) : found.trajectories,
        read: found.trajectories,
        stored,
        field: viscosity ? "phi" : "u",
        viscosity,
        equation: equation?.name,
        notices,
      },
      text: report(reading, found, equation),
    };
  },
});
