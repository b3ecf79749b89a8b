import { type FileDataset, openDataset } from "../../datasets/open.ts";
import type { ReadOptions } from "../../datasets/read_options.ts";
import { takeSample } from "../../datasets/sample.ts";
import { diagnose } from "../../discovery/diagnosis.ts";
import { alignColumns } from "../../display/format.ts";
import type { Equation } from "../../equations/equation.ts";
import { parseEquation } from "../../equations/parse.ts";
import type { Trajectory } from "../../grids/trajectory.ts";
import { inspectDataset, type Inspection } from "../../inspection/inspect.ts";
import { MAX_RESIDUAL } from "../../inspection/residual.ts";
import { suitsItsWalls, wallCandidates } from "../../inspection/unfolding.ts";
import { autoEquationFlags, equationBeforeReading, isAuto, resolveEquation } from "../flags/auto_equation.ts";
import { openForDiscovery } from "../flags/discovery_data.ts";
import { readingFlags, readOptionsFrom } from "../flags/reading.ts";
import { inspectionRows } from "../inspection_rows.ts";
import { defineVerb } from "../verb.ts";

/** Tries walls by reading the files again with them, as the user would who followed the hint. */
async function findWallsByRereading(
  paths: readonly string[],
  options: ReadOptions,
  { openAxes = [] }: Inspection,
  equation?: Equation,
): Promise<string | undefined> {
  async function readSample(changes: ReadOptions): Promise<readonly Trajectory[]> {
    const dataset = await openDataset(paths, { ...options, ...changes, onNotice: undefined });
    try {
      return takeSample(dataset).trajectories;
    } finally {
      dataset.close();
    }
  }
  for (
    const walls of wallCandidates(await readSample({ endPoint: "distinct", yEndPoint: undefined }), openAxes)
  ) {
    if (suitsItsWalls(await readSample({ walls }), equation)) return walls;
  }
}

/** The findings under their keys in JSON, where the first axis has no name and a lone u is left unsaid. */
function toJson({ axes: [x, y, z], components, ...findings }: Inspection, { source }: FileDataset): object {
  const { format, files, stored, viscosity } = source;
  return {
    format,
    files,
    ...findings,
    ...x,
    y,
    z,
    components: components.join() === "u" ? undefined : components,
    read: findings.sample?.length ?? findings.trajectories,
    stored,
    field: viscosity ? "phi" : "u",
    viscosity,
  };
}

export default defineVerb({
  description:
    "Reads HDF5, NetCDF, Zarr, MATLAB, NumPy, PyTorch and text files. What it detects in the file is said on standard error. " +
    "Data too large for memory is judged on a sample.",
  examples: [
    'inspect burgers.mat --equation "u_t + u*u_x = 0.1*u_xx"',
    "inspect runs/ --equation navier-stokes",
    "inspect frames.csv --length 2pi --dt 0.01",
    'inspect rod.npz --equation "u_t = 0.1*u_xx" --walls zero-value',
  ],
  flags: {
    file: { type: "inputs", positional: true, required: true, help: "a file, several files or a folder" },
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
    const options = readOptionsFrom(values, { equation: chosen, ...work, onNotice });
    const dataset = await (isAuto(values) ? openForDiscovery : openDataset)(values.file, options);
    try {
      const { viscosity, droppedEndPoint } = dataset.source;
      const sample = blocking(() => takeSample(dataset));
      const resolved = resolveEquation(values, sample.trajectories, {
        ...context,
        work: { ...work, onNotice },
      });
      const { discovery, equation = viscosity ? parseEquation("burgers", { nu: viscosity }) : undefined } =
        resolved;
      const found = blocking(() => inspectDataset(dataset, equation, sample, work));
      const misfits = (found.residual ?? 0) > MAX_RESIDUAL;
      // Walls change how a file is read where a dropped end point lies on one, or a length was given.
      const readsOtherwise = droppedEndPoint || (values.length ?? values.yLength) !== undefined;
      if (
        readsOtherwise && !found.steady && (misfits || !found.periodic) &&
        found.axes.every(({ walls }) => !walls)
      ) {
        found.suggestedWalls = await findWallsByRereading(values.file, options, found, equation);
      }
      const diagnosis = equation && !discovery ? blocking(() => diagnose(sample, equation, found)) : {};
      return {
        json: { ...toJson(found, dataset), equation: equation?.name, ...diagnosis, discovery, notices },
        text: alignColumns(inspectionRows(dataset, sample, found, equation, diagnosis), ""),
      };
    } finally {
      dataset.close();
    }
  },
});
