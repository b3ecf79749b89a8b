// Small data of every kind that a plan can hold. Run as a program, it writes each case's plan, some draws from it, and
// the windows that the library makes of them, which the Python tests must reproduce:
//   deno run -A test/plans/cases.ts FOLDER
import { join } from "node:path";
import { generate } from "../../lib/generation/generate.ts";
import { fromFlat } from "../../lib/api/trajectory.ts";
import { Sampler } from "../../lib/augmentation/sampler.ts";
import { inMemory } from "../../lib/datasets/dataset.ts";
import { equationFor } from "../../lib/equations/equation_for.ts";
import { positionsOf } from "../../lib/grids/axis.ts";
import { fieldOf } from "../../lib/grids/trajectory.ts";
import { foldOnto } from "../../lib/grids/unfold.ts";
import { stretchHeader } from "../../lib/interpolators/between_frames.ts";
import { Random } from "../../lib/numerics/random.ts";
import { exportPlan, judgeData } from "../../lib/plans/export_plan.ts";
import { writePlan } from "../../lib/plans/plan_file.ts";
import { makeMove } from "../../lib/symmetries/move.ts";
import { compose } from "../../lib/symmetries/point_map.ts";
import { smoothSolutions } from "../fields.ts";

const TAU = 2 * Math.PI;
const ring = (points, origin = 0) => ({ points, length: TAU, origin });
const solved = (equation, settings) =>
  smoothSolutions(equation, 4, { frames: 14, dt: 0.01, ...settings }).map(fromFlat);

/** Runs from a formula. `make` gives each component as a function of (t, x, ...), and any given fields. */
export function sampleRuns(axes, count, make, { frames = 14, dt = 0.01, steady = false } = {}) {
  const points = axes.reduce(
    (outer, axis) => outer.flatMap((before) => [...positionsOf(axis)].map((x) => [...before, x])),
    [[]],
  );
  return Array.from({ length: count }, (_, run) => {
    const { fields, given = {} } = make(new Random("case", run));
    const times = Array.from({ length: steady ? 1 : frames }, (_, frame) => frame * dt);
    return {
      ...{
        axes,
        components: Object.keys(fields),
        frames: times.length,
        dt,
        startTime: 0,
        ...steady && { steady },
      },
      values: Float64Array.from(
        times.flatMap((t) => Object.values(fields).flatMap((f) => points.map((at) => f(t, ...at)))),
      ),
      ...Object.keys(given).length > 0 && {
        given: Object.entries(given).map(([name, f]) => ({
          name,
          kind: typeof f === "number" ? "parameter" : "static",
        })),
        givenValues: Object.values(given).map((f) =>
          Float64Array.from(typeof f === "number" ? [f] : points.map((at) => f(...at)))
        ),
      },
    };
  });
}

/** Burgers' equation by Cole-Hopf, with a viscosity for each run. */
function viscousWave(random) {
  const [nu, size, phase] = [random.uniform(0.1, 0.3), random.uniform(0.2, 0.5), random.uniform(0, TAU)];
  const u = (t, x) => 2 * nu * size * Math.sin(x + phase) / (Math.exp(nu * t) + size * Math.cos(x + phase));
  return { fields: { u }, given: { nu } };
}

/** Heat between walls held at zero. */
function rod(random) {
  const sizes = [1, 2, 3].map(() => random.normal());
  return {
    fields: {
      u: (t, x) =>
        sizes.reduce((u, size, i) => u + size * Math.exp(-0.1 * (i + 1) ** 2 * t) * Math.sin((i + 1) * x), 0),
    },
  };
}

/** Looks like Darcy flow, but obeys no equation: so only its statistics can show its mirrors and turns. */
function medium(random) {
  const [b, c, d] = [1, 2, 3].map(() => random.uniform(-0.4, 0.4));
  const a = (x, y) => 2 + b * Math.cos(x) + c * Math.cos(y) + d * Math.cos(x) * Math.cos(y);
  const height = random.uniform(0.5, 1.5);
  return { fields: { u: (_, x, y) => height * Math.sin(x) * Math.sin(y) / a(x, y) ** 3 }, given: { a } };
}

function volume(random) {
  const waves = [[1, 0, 1], [0, 1, -1], [1, 1, 0], [2, 0, 0]].map((k) => ({
    k,
    size: random.normal(),
    phase: random.uniform(0, TAU),
  }));
  const u = (t, ...at) =>
    waves.reduce(
      (sum, { k, size, phase }) =>
        sum + size * Math.exp(-0.1 * Math.hypot(...k) ** 2 * t) * Math.sin(k.reduce((angle, n, i) =>
            angle + n * at[i], phase)),
      0,
    );
  return { fields: { u } };
}

const withoutFarWall = (points) => ({ points, length: Math.PI, origin: 0, bounded: "cell-centres" });

export const CASES = {
  ks: { equation: "ks", data: () => solved("ks", { origin: -1 }) },
  kdv_free: { equation: "kdv", freeGrid: true, data: () => solved("kdv", { dt: 0.002, shape: [33] }) },
  nls: { equation: "nls", strengths: { g3: 4 }, data: () => solved("nls", { origin: -2 }) },
  flow: { equation: "burgers2d", data: () => solved("burgers2d", { shape: [16, 16], amplitude: 0.1 }) },
  forced: { equation: "kolmogorov", data: () => solved("kolmogorov", { shape: [24, 24], tolerance: 1e-6 }) },
  heat: {
    equation: "u_t = 0.1*u_xx",
    symmetries: "full,superposition",
    data: () => solved("u_t = 0.1*u_xx"),
  },
  walls: {
    equation: "u_t = 0.1*u_xx",
    data: () =>
      sampleRuns(
        [{
          points: 17,
          length: Math.PI,
          origin: 0,
          walls: { placement: "on-walls", kinds: { u: "zero-value" } },
        }],
        4,
        rod,
      ),
  },
  rod: { equation: "u_t = 0.1*u_xx", data: () => sampleRuns([withoutFarWall(32)], 4, rod, { dt: 0.1 }) },
  viscosity: {
    equation: "u_t + u*u_x = nu*u_xx",
    data: () => sampleRuns([ring(32)], 4, viscousWave, { dt: 0.1 }),
  },
  steady: {
    equation: "(a*u_x)_x + (a*u_y)_y = -1",
    data: () => sampleRuns([withoutFarWall(12), withoutFarWall(12)], 24, medium, { steady: true }),
  },
  volume: {
    equation: "u_t = 0.1*Δu",
    data: () => sampleRuns([ring(8), ring(8), ring(8)], 4, volume, { frames: 5 }),
  },
  gas: {
    equation: "gas",
    data: () =>
      generate({
        equation: "gas",
        samples: 4,
        protocol: { lengthJitter: 0, durationJitter: 0 },
        cache: false,
        workers: 1,
      }),
  },
  no_equation: { data: () => solved("ks", { dt: 0.002 }) },
};

/** A case's data, and the request for its plan. */
export async function openCase(name) {
  const { data, equation, ...settings } = CASES[name];
  const runs = await data();
  return { runs, request: { ...settings, equation: equation && equationFor(equation, runs[0]) } };
}

function listFields(run) {
  const frames = [...Array(run.frames).keys()];
  return Object.fromEntries([
    ...run.components.map((
      name,
      place,
    ) => [name, frames.flatMap((frame) => [...fieldOf(run, frame, place)])]),
    ...(run.given ?? []).map(({ name }, place) => [name, [...run.givenValues[place]]]),
  ]);
}

/** Draws for four runs, and their windows. These come from the symmetries themselves, not from the plan's matrices. */
function drawWindows(runs, request, exported, random) {
  const { evidence: { data }, plan } = judgeData(inMemory(runs), request);
  const sampler = new Sampler(data.dataset, plan, { seed: 0, interpolation: "fourier" });
  const frames = Math.min(3, runs[0].frames);
  const moving = exported.kept.filter(({ generator, elements, mixes }) => generator || elements || mixes);
  return [0, 1, 2, 3].map((source) => {
    const header = data.dataset.header(source);
    const parameters = Object.fromEntries(moving.map(({ name, elements, range, step }) => {
      const drawn = elements ? elements[random.integer(elements.length)].parameter : random.uniform(...range);
      return [name, step ? Math.floor(drawn / step) * step : drawn];
    }));
    const symmetries = plan.symmetries.filter(({ name }) => name in parameters);
    const map = compose(
      ...symmetries.flatMap((one) => one.kind === "mixing" ? [] : one.at(parameters[one.name])),
    );
    const mixtures = symmetries.filter(({ kind }) => kind === "mixing").map(({ name }) => ({
      rule: name,
      partner: (source + 1) % 4,
      weight: parameters[name],
    }));
    const where = random.uniform();
    const stride = exported.resamples ? 1 / Math.abs(map.timeScale) : 1;
    const room = header.frames - 1 - (frames - 1) * stride;
    const start = exported.resamples
      ? Math.max(0, Math.min(room, where * (room + 1) - 0.5))
      : Math.floor(where * (room + 1));
    const move = makeMove(
      map,
      { ...stretchHeader(header, { start, stride }, frames), startTime: 0 },
      plan.fit,
    );
    const image = foldOnto(sampler.read({ source, start, stride, frames, mixtures, move }), data.layout);
    return { parameters, where, frames, dt: image.dt, fields: listFields(image) };
  });
}

if (import.meta.main) {
  const [folder, pattern = ""] = Deno.args;
  for (const name of Object.keys(CASES).filter((name) => name.match(pattern))) {
    const { runs, request } = await openCase(name);
    const plan = exportPlan(inMemory(runs), request);
    await writePlan(join(folder, `${name}.plan.json`), plan);
    const rounds = [0, 1].map((round) => drawWindows(runs, request, plan, new Random(name, round)));
    await Deno.writeTextFile(
      join(folder, `${name}.json`),
      JSON.stringify({ runs: runs.slice(0, 4).map(listFields), rounds }),
    );
  }
}
