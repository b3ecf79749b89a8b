import { inspectDataset, MAX_RESIDUAL } from "../../inspection/inspect.ts";
import { inMemory } from "../../datasets/dataset.ts";
import { refit } from "../../discovery/refit.ts";
import { readFile } from "../../formats/read.ts";
import type { ReadOptions } from "../../formats/read_options.ts";
import { parseEquation } from "../../equations/parse.ts";
import { autoEquationFlags, equationBeforeReading, resolveEquation } from "../flags/auto_equation.ts";
import { readingFlags, readOptionsFrom } from "../flags/reading.ts";
import { inspectionRows } from "../inspection_rows.ts";
import { wallsToSuggest } from "../walls_hint.ts";
import { columns } from "../columns.ts";
import { defineVerb } from "../verb.ts";

/** Values read from a larger file, unless --take says how much. It is more than 512 default trajectories have. */
const BUDGET = 20e6;

export default defineVerb({
  description:
    "Reads HDF5, NetCDF-4, MATLAB, NumPy, PyTorch and text files. What it detects in the file is said on standard error.",
  examples: [
    'inspect burgers.mat --equation "u_t + u*u_x = 0.1*u_xx"',
    "inspect frames.csv --length 2pi --dt 0.01",
    'inspect rod.npz --equation "u_t = 0.1*u_xx" --walls zero-value',
  ],
  flags: {
    file: { type: "input", positional: true, required: true, help: "the file to inspect" },
    ...autoEquationFlags,
    ...readingFlags,
  },
  async run(values, context) {
    const { work, blocking } = context;
    const chosen = equationBeforeReading(values);
    const notices: string[] = [];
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
    const { equation: resolved, discovery } = resolveEquation(values, trajectories, {
      ...context,
      work: { ...work, onNotice },
    });
    const equation = resolved ??
      (viscosity ? parseEquation("burgers", { nu: viscosity }) : undefined);
    const found = blocking(() => inspectDataset(inMemory(trajectories), equation));
    const rereads = reading.closed || (values.length ?? values.yLength) !== undefined;
    const read = async (changes: ReadOptions) =>
      (await readFile(values.file, { ...options, ...changes, onNotice: undefined }, BUDGET)).trajectories;
    found.suggestedWalls = await wallsToSuggest(found, rereads, read, equation);
    const misfits = !discovery && !found.suggestedWalls && (found.residual ?? 0) > MAX_RESIDUAL;
    const refitted = equation && misfits ? blocking(() => refit(trajectories, equation)) : undefined;
    const { axes: [x, y], components, ...findings } = found;
    return {
      json: {
        format,
        ...findings,
        ...x,
        y,
        components: components.join() === "u" ? undefined : components,
        trajectories: sampled ? stored - (values.skip ?? 0) : found.trajectories,
        read: found.trajectories,
        stored,
        field: viscosity ? "phi" : "u",
        viscosity,
        equation: equation?.name,
        refit: refitted,
        discovery,
        notices,
      },
      text: columns(inspectionRows(reading, found, equation, refitted), ""),
    };
  },
});
