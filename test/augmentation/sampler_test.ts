import { augment } from "../../lib/api/augment.ts";
import { resample } from "../../lib/api/solve.ts";
import { train } from "../../lib/api/train.ts";
import { fromFlat, windowOf } from "../../lib/api/trajectory.ts";
import { DrawOrder } from "../../lib/augmentation/draw_order.ts";
import { makePlan } from "../../lib/augmentation/plan.ts";
import { Sampler } from "../../lib/augmentation/sampler.ts";
import { chooseSymmetries } from "../../lib/augmentation/selection.ts";
import { makePeriodic } from "../../lib/datasets/periodic.ts";
import { parseEquation } from "../../lib/equations/parse.ts";
import { InputError } from "../../lib/support/errors.ts";
import { shiftMap } from "../../lib/symmetries/point_map.ts";
import { symmetryOf } from "../../lib/symmetries/select.ts";
import { transform } from "../../lib/symmetries/transform.ts";
import { Batches } from "../../lib/training/batches.ts";
import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertGreater,
  assertLess,
  assertThrows,
} from "../assert.ts";
import { assertAllClose, relativeError } from "../close.ts";
import { smoothSolutions } from "../fields.ts";
import { onDemand } from "../on_demand.ts";
import { windowIn } from "../training/windows.ts";

/** The windows that a real call of `train` shows its network, in the data's units. */
async function windowsOfTraining(options) {
  const { draw } = Batches.prototype;
  const seen = [];
  Batches.prototype.draw = function (step, gap) {
    const batch = draw.call(this, step, gap);
    seen[step] = [structuredClone(batch), this.network];
    return batch;
  };
  try {
    await train({ ...options, force: true });
  } finally {
    Batches.prototype.draw = draw;
  }
  const windows = [];
  for (const [batch, network] of seen) {
    for (let slot = 0; slot < options.recipe.batchSize; slot++) {
      windows.push(await windowIn(batch, network, slot));
    }
  }
  return windows;
}

Deno.test("with the same seed and options, train and augment show the same windows", async () => {
  const cases = [
    ["u_t + u*u_x = 0.3*u_xx", [32], "full"],
    ["u_t + u*u_x = 0.3*u_xx", [32], "g1,g3,galpha"],
    ["u_t = 0.1*u_xx", [32], "all"],
    ["nls", [32], "full"],
    ["navier-stokes", [16, 16], "full"],
  ];
  for (const [equation, shape, symmetries] of cases) {
    const data = smoothSolutions(equation, 5, {
      shape,
      frames: 16,
      dt: 0.01,
      amplitude: 0.1,
      tolerance: 1e-6,
    });
    const recipe = {
      steps: 6,
      batchSize: 3,
      width: 4,
      hidden: 4,
      layers: 1,
      points: shape[0],
      inputNoise: 0,
      emphasis: 0,
      validations: 1,
    };
    const options = { equation, symmetries, seed: 7 };
    for (const hold of [(list) => list, onDemand]) {
      const shown = await windowsOfTraining({ ...options, data: hold(data), history: 2, bundle: 2, recipe });
      // The first three of five trajectories train, so each step is a pass over them.
      const copies = augment(hold(data.slice(0, 3)), { ...options, copies: 6, frames: 4 });
      const matches = shown.map((window) =>
        copies.findIndex((copy) => relativeError(window, resample(copy, shape).values) < 1e-4)
      );
      assertEquals(matches.toSorted((a, b) => a - b), [...copies.keys()], `${equation} ${symmetries}`);
      assertEquals(matches.map((match) => match % 6), [...copies.keys()].map((i) => Math.floor(i / 3)));
    }
  }
});

Deno.test("a draw is plain data that reads no values, and its window reads only the frames it needs", () => {
  const equation = parseEquation("u_t + u*u_x = 0.3*u_xx");
  const dataset = onDemand(smoothSolutions(equation.text, 3, { frames: 60, dt: 0.01 }));
  const data = makePeriodic(dataset);
  const choice = chooseSymmetries(equation, "full,galpha", data.layout);
  const plan = makePlan(data, { equation, choice, strengths: {}, windowed: true });
  const sampler = new Sampler(data.dataset, plan, { seed: 0, interpolation: "fourier" });
  dataset.reads.length = 0;
  const draws = [0, 1, 2, 3, 4, 5].map((copy) => sampler.draw(copy % 3, copy, 4));
  assertEquals(dataset.reads, []);
  assert(
    draws.some(({ start }) => !Number.isInteger(start)) && draws.every(({ mixtures }) => mixtures.length),
  );
  for (const draw of draws) {
    assertAllClose(sampler.read(JSON.parse(JSON.stringify(draw))).values, sampler.read(draw).values, 1e-15);
  }
  assertLess(Math.max(...dataset.reads.map(({ frames }) => frames)), 17);
});

Deno.test("runs of different lengths are augmented, and those too short for a window are named", () => {
  const equation = "u_t = 0.1*u_xx";
  const data = smoothSolutions(equation, 3, { frames: 12 }).map((one, i) => windowOf(one, 0, [12, 3, 7][i]));
  for (const source of [data, onDemand(data)]) {
    const symmetries = "full,superposition";
    assertEquals(augment(source, { equation, symmetries }).map(({ frames }) => frames), [12, 3, 7]);
    const notices = [];
    const windows = augment(source, {
      equation,
      symmetries,
      frames: 5,
      copies: 4,
      onNotice: (text) => notices.push(text),
    });
    assertEquals(windows.length, 8);
    assert(notices.some((text) => text.includes("Left out 1 of 3")));
  }
});

Deno.test("a pass takes each trajectory as often as its weight says, and no copy twice", () => {
  const order = new DrawOrder([1, 2, 0, 4.5], 3);
  const taken = Array.from({ length: 4000 }, (_, number) => order.at(number));
  assertEquals(new Set(taken.map(({ source, copy }) => `${source} ${copy}`)).size, taken.length);
  [1, 2, 0, 4.5].forEach((weight, index) =>
    assertAlmostEquals(taken.filter(({ source }) => source === index).length / 4000, weight / 7.5, 0.01)
  );
  assertEquals(new DrawOrder([1, 2, 0, 4.5], 3).at(1234), taken[1234]);
});

Deno.test("a move carries three axes, static fields and parameters", () => {
  const axes = [6, 8, 10].map((points, axis) => ({ points, length: 2 * Math.PI, origin: 0.3 * axis }));
  const sampled = (grid, f) => {
    const [xs, ys, zs] = grid.map(({ points, length, origin }) =>
      Array.from({ length: points }, (_, j) => origin + j * length / points)
    );
    return Float64Array.from(xs.flatMap((x) => ys.flatMap((y) => zs.map((z) => f(x, y, z)))));
  };
  const u = (x, y, z) => Math.sin(x + 2 * y) + Math.cos(y - 3 * z + 1);
  const k = (x, y, z) => Math.cos(2 * x - z) + Math.sin(y);
  const window = {
    ...{ axes, components: ["u"], frames: 1, dt: 1, startTime: 0, values: sampled(axes, u) },
    given: [{ name: "k", kind: "static" }, { name: "nu", kind: "parameter" }],
    givenValues: [sampled(axes, k), Float64Array.of(0.1)],
  };
  // (x, y, z) goes to (z + 0.4, 0.5 − x, y).
  const image = transform(window, { ...shiftMap([0.4, 0.5, 0]), space: [0, 0, 1, -1, 0, 0, 0, 1, 0] });
  assertEquals(image.axes.map(({ points }) => points), [10, 6, 8]);
  assertAllClose(image.values, sampled(image.axes, (x, y, z) => u(0.5 - y, z, x - 0.4)), 1e-12);
  assertAllClose(image.givenValues[0], sampled(image.axes, (x, y, z) => k(0.5 - y, z, x - 0.4)), 1e-12);
  assertEquals(image.givenValues[1], Float64Array.of(0.1));
  const line = {
    ...fromFlat(smoothSolutions("kdv", 1)[0]),
    given: [window.given[0]],
    givenValues: [new Float64Array(32)],
  };
  assertThrows(() => transform(line, symmetryOf("kdv", "g3").at(1)), InputError, "static field k");
});

Deno.test("augmentation lowers the test error of a small seeded run", async () => {
  const options = { equation: "kdv", samples: 4, testSamples: 16, threads: 1, horizon: 20, force: true };
  const protocol = { points: 128, frames: 60 };
  const recipe = { steps: 400, width: 16, hidden: 32, layers: 2, modes: 24, points: 64, validations: 1 };
  const [none, full] = [
    await train({ ...options, protocol, recipe, symmetries: "none", history: 5, bundle: 5 }),
    await train({ ...options, protocol, recipe, symmetries: "full", history: 5, bundle: 5 }),
  ];
  assertGreater(none.score.nmse, 2 * full.score.nmse);
});
