// Checks the command line on public files that cannot be part of the repository.
// Usage: deno run -A .ci/sample_files.ts FOLDER
// A file's prefix says which repository it is from: deephpms is maziarraissi/DeepHPMs, pinns maziarraissi/PINNs,
// pysindy dynamicslab/pysindy, kd Scientific-Artificial-Intelligence-Lab/kd, pinnacle i207M/PINNacle, and neuralop
// neuraloperator. KdV_valid.h5 and Heat_valid.h5 are made by the LPSDA authors' generator, and apebench_steps.npz by
// exponax 0.1.0. algebras.json holds equations from tapir442/delierium, with the dimensions listed there.
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { FilePool } from "../lib/formats/file_pool.ts";
import { openContainer } from "../lib/formats/open.ts";
import { copyBlock } from "../lib/formats/stacked_array.ts";
import { sizeOf, stridesOf } from "../lib/formats/stored_array.ts";
import { stepScenario } from "../lib/generation/scenario_data.ts";
import { SCENARIO_NAMES } from "../lib/generation/scenarios.ts";
import { deriveSymmetries, frameOf, readTrajectories } from "../lib/mod.ts";
import { relativeError } from "../test/close.ts";

const MAIN = fileURLToPath(new URL("../lib/cli/main.ts", import.meta.url));
const VISCOUS = "u_t + u*u_x = 0.1*u_xx";
/** KS is chaotic, so it is compared only until t = 20. */
const SOLVED = [
  { file: "deephpms_KdV_sine.mat", equation: "kdv", shape: [201, 512, 40], until: 40 },
  { file: "deephpms_burgers_sine.mat", equation: VISCOUS, shape: [201, 256, 16], until: 10 },
  { file: "deephpms_KS.mat", equation: "ks", shape: [251, 511, 20], until: 20 },
  { file: "pysindy_burgers.mat", equation: VISCOUS, shape: [101, 256, 16], until: 10 },
  { file: "pinns_NLS.mat", equation: "nls", shape: [201, 256, 10], until: Math.PI / 4 },
];
/** Files that are only read: their trajectories, frames and points, and a frame, a point and the value there. */
const READ = [
  { file: "pinns_AC.mat", options: {}, shape: [1, 201, 512], entry: [20, 100, -0.2036] },
  {
    file: "kd_KG_equation.mat",
    options: { equation: "klein-gordon" },
    shape: [1, 201, 201],
    entry: [1, 100, 0.9972],
  },
  { file: "pinnacle_burgers1d.dat", options: {}, shape: [1, 11, 100], entry: [2, 1, 0.0381] },
  {
    file: "neuralop_burgers_train_16.pt",
    options: { length: 1, dt: 1 / 16 },
    shape: [800, 17, 16],
    entry: [16, 1, 0.0752],
  },
];

if (Deno.args.length !== 1) {
  console.error("Usage: deno run -A .ci/sample_files.ts FOLDER");
  Deno.exit(2);
}
const folder = resolve(Deno.args[0]);
const scratch = await Deno.makeTempDir();

async function lpsda(...words: string[]): Promise<Record<string, unknown>> {
  const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", MAIN, ...words, "--json"],
  }).output();
  if (!success) throw new Error(`lpsda ${words.join(" ")} failed: ${new TextDecoder().decode(stderr)}`);
  return JSON.parse(new TextDecoder().decode(stdout));
}

function inspect(file: string, equation?: string): Promise<Record<string, unknown>> {
  return lpsda("inspect", join(folder, file), ...equation ? ["--equation", equation] : []);
}

function check(holds: unknown, claim: string): void {
  console.log(`${holds ? "ok    " : "FAILED"} ${claim}`);
  if (!holds) Deno.exitCode = 1;
}

const short = (value: unknown): string => typeof value === "number" ? value.toExponential(1) : String(value);

/** The file holds a frame of each scenario and the next, as APEBench's own code made it. */
async function checkScenarios(file: string): Promise<void> {
  const pool = new FilePool();
  try {
    const { arrays } = await openContainer(pool.add(join(folder, file)), {}, () => {});
    for (const scenario of SCENARIO_NAMES) {
      const { shape, read } = arrays.find(({ name }) => name === scenario)!;
      const values = new Float64Array(sizeOf(shape));
      copyBlock(read(shape.map(() => 0), shape), shape, { values }, {
        offset: 0,
        strides: stridesOf(shape, false),
      });
      const [frame, next] = [values.slice(0, values.length / 2), values.slice(values.length / 2)];
      const error = relativeError(stepScenario(scenario, frame), next);
      check(error <= 1e-6, `${file}: one step of ${scenario} matches to ${short(error)}`);
    }
  } finally {
    pool.close();
  }
}

try {
  await checkScenarios("apebench_steps.npz");
  for (const { file, equation, shape, until } of SOLVED) {
    const out = join(scratch, `${file}.h5`);
    await lpsda("solve", "--equation", equation, "--from", join(folder, file), "--out", out);
    const [[theirs], [ours]] = [await readTrajectories(join(folder, file)), await readTrajectories(out)];
    const errors = Array.from(
      { length: Math.round(until / theirs.dt) + 1 },
      (_, i) => relativeError(frameOf(ours, i), frameOf(theirs, i)),
    );
    const worst = Math.max(...errors);
    check(
      worst <= 1e-5,
      `${file}: solved again to ${short(worst)} in the worst frame until t = ${Number(until.toPrecision(3))}`,
    );
    const found = await inspect(file, equation);
    const matches = [found.frames, found.points, found.length].every((value, i) =>
      Math.abs(Number(value) - shape[i]) < 1e-9
    );
    check(
      matches && found.periodic && found.resolved && found.obeys,
      `${file}: ${found.frames} × ${found.points}, periodic, resolved, residual ${short(found.residual)}`,
    );
  }
  for (const { file, options, shape, entry: [frame, point, value] } of READ) {
    const data = await readTrajectories(join(folder, file), options);
    const found = [data.length, data[0].frames, data[0].points];
    const right = Math.abs(frameOf(data[0], frame)[point] - value) < 1e-4;
    check(found.join() === shape.join() && right, `${file}: read as ${found.join(" × ")}`);
  }
  for (const equation of [undefined, "burgers"]) {
    const heat = await inspect("Heat_valid.h5", equation);
    check(
      heat.field === "phi" && heat.equation === "burgers" && heat.obeys,
      `Heat_valid.h5: Burgers data ${equation ? "with" : "without"} --equation, residual ${
        short(heat.residual)
      }`,
    );
  }
  const kdv = await inspect("KdV_valid.h5", "kdv");
  check(kdv.trajectories === 2 && kdv.obeys, `KdV_valid.h5: obeys KdV, residual ${short(kdv.residual)}`);
  const shock = await inspect("pinns_burgers_shock.mat");
  check(
    shock.points === 255 && shock.resolved === false,
    `pinns_burgers_shock.mat: under-resolved, tail ${short(shock.spectralTail)}`,
  );
  for (
    const [file, equation] of [["KdV_valid.h5", "ks"], ["Heat_valid.h5", "burgers; nu=0.02"], [
      "pysindy_burgers.mat",
      "burgers; nu=0.11",
    ]]
  ) {
    const wrong = await inspect(file, equation);
    check(wrong.obeys === false, `${file}: does not obey ${equation}, residual ${short(wrong.residual)}`);
  }
  const catalogue: { equation: string; dimension: number }[] = JSON.parse(
    await Deno.readTextFile(join(folder, "algebras.json")),
  );
  const missed = catalogue.filter(({ equation, dimension }) =>
    deriveSymmetries(equation).dimension !== dimension
  );
  check(
    missed.length === 0,
    [
      `algebras.json: ${catalogue.length - missed.length} of ${catalogue.length} dimensions`,
      ...missed.map(({ equation }) => `not ${equation}`),
    ].join("; "),
  );
} finally {
  await Deno.remove(scratch, { recursive: true });
}
