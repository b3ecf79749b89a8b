import { sampleMap } from "../../lib/augmentation/sample_map.ts";
import { equationFor } from "../../lib/equations/equation_for.ts";
import { resampleInTime } from "../../lib/interpolators/between_frames.ts";
import { Random } from "../../lib/numerics/random.ts";
import { smoothSolutions } from "../fields.ts";
import { fromFlat, toFlat, windowOf } from "../../lib/api/trajectory.ts";
import { resample } from "../../lib/api/solve.ts";
import { compose } from "../../lib/symmetries/point_map.ts";
import { symmetriesOf, symmetryOf } from "../../lib/symmetries/select.ts";
import * as moving from "../../lib/symmetries/transform.ts";
import { assertAlmostEquals, assertEquals, assertNotEquals } from "../assert.ts";
import { assertAllClose, relativeError } from "../close.ts";
import { windowIn } from "./windows.ts";
import { batchesFor, EQUATION, networkFor, waves } from "./fixtures.ts";

const transform = (flat, map, options) =>
  toFlat(moving.transform(fromFlat(flat), map, options?.interpolation));
const always = (map) => [{ kind: "continuous", name: "fixed", label: "", at: () => map, sample: () => 1 }];

Deno.test("a batch of any components and axes holds what transform and resample give", async () => {
  const cases = [
    ["nls", [32], [32]],
    ["nls", [300], [270]],
    ["klein-gordon", [17], [12]],
    ["burgers2d", [12, 12], [12, 12]],
    ["burgers2d", [12, 12], [8, 8]],
    ["navier-stokes", [9, 9], [9, 9]],
    ["navier-stokes", [12, 9], [8, 6]],
    ["kolmogorov", [16, 16], [12, 12]],
    ["i*u_t + Δu + |u|^2*u = 0", [24, 24], [24, 24]],
  ];
  for (const [source, shape, coarse] of cases) {
    const data = smoothSolutions(source, 1, {
      shape,
      frames: 7,
      dt: 0.002,
      origin: -1,
      startTime: 0.3,
      tolerance: 1e-5,
    });
    const network = networkFor(data, { points: coarse });
    const symmetries = symmetriesOf(equationFor(source, fromFlat(data[0])), "full").filter((one) =>
      !one.obstacle?.(fromFlat(data[0]))
    );
    for (let draw = 0; draw < 6; draw++) {
      const map = sampleMap(symmetries, new Random(draw), fromFlat(data[0]));
      const batch = batchesFor(data, network, { symmetries: always(map) }).draw(0, 0);
      const expected = resample(transform(data[0], map), coarse);
      assertAllClose(await windowIn(batch, network), expected.values, 1e-5, `${source} ${shape} ${draw}`);
      assertAllClose(batch[2].subarray(0, 2), [expected.length, expected.dt], 1e-6);
    }
  }
});

Deno.test("a resampled batch holds the window that its placement describes", async () => {
  const data = waves(1, { frames: 24 }), network = networkFor(data);
  const map = compose(
    symmetryOf("kdv", "g3").at(0.3),
    symmetryOf("kdv", "g4").at(0.1),
    symmetryOf("kdv", "flip-xt").at(1),
  );
  for (const placement of [{ start: 0.25, stride: 0.7, map }, { start: 9.5, stride: 2.25, map }]) {
    const batch = batchesFor(data, network, { resampler: { place: () => placement } }).draw(0, 0);
    const expected = transform(toFlat(resampleInTime(fromFlat(data[0]), placement, 7)), map);
    assertAllClose(await windowIn(batch, network), expected.values, 1e-5);
    assertAllClose(batch[2].subarray(0, 2), [expected.length, expected.dt], 1e-6);
  }
});

Deno.test("a batch holds what transform and resample give", async () => {
  const at = (name, epsilon) => symmetryOf("kdv", name).at(epsilon);
  const smooth = compose(at("g2", 0.77), at("g3", 0.3), at("g4", 0.05));
  for (const [dataPoints, points] of [[16, 16], [17, 17], [32, 4], [300, 300], [300, 260]]) {
    for (const map of [smooth, compose(smooth, at("flip-xt", 1))]) {
      for (const interpolation of ["fourier", "linear"]) {
        const data = waves(1, { points: dataPoints, frames: 7 }).map((u) => ({
          ...u,
          origin: -1,
          startTime: 2,
        }));
        const network = networkFor(data, { points });
        const symmetries = always(map);
        const batch = batchesFor(data, network, { symmetries, interpolation }).draw(0, 0);
        const expected = resample(transform(data[0], map, { interpolation }), points);
        assertAllClose(
          await windowIn(batch, network),
          expected.values,
          1e-5,
          `${dataPoints} ${points} ${interpolation}`,
        );
        assertAllClose(batch[2].subarray(0, 2), [expected.length, expected.dt], 1e-6);
      }
    }
  }
});

Deno.test("windows start on the bundle's grid without g1, and anywhere with it", async () => {
  const data = waves(1), network = networkFor(data);
  async function starts(symmetries) {
    const batches = batchesFor(data, network, { symmetries, firstTarget: 4 }), found = new Set();
    for (let step = 0; step < 80; step++) {
      const values = await windowIn(batches.draw(step, 0), network);
      found.add(
        [...Array(10).keys()].findIndex((start) =>
          relativeError(values, windowOf(data[0], start, 7).values) < 1e-5
        ),
      );
    }
    return [...found].sort();
  }
  assertEquals(await starts([]), [1, 5, 9]);
  assertEquals(await starts([symmetryOf(EQUATION, "g1")]), [...Array(10).keys()]);
});

Deno.test("pushforward's targets lie one bundle further on", async () => {
  const data = waves(1, { frames: 11 }), network = networkFor(data);
  const expected = [...windowOf(data[0], 0, 3).values, ...windowOf(data[0], 7, 4).values];
  assertAllClose(await windowIn(batchesFor(data, network).draw(0, 4), network), expected, 1e-5);
});

Deno.test("augmentation is fresh for each batch, and depends on the step alone", () => {
  const data = waves(1, { frames: 7 }),
    source = { symmetries: [symmetryOf(EQUATION, "g2")], inputNoise: 0.1 };
  const batches = batchesFor(data, networkFor(data), source),
    draw = (step) => structuredClone(batches.draw(step, 0));
  const first = draw(5);
  assertNotEquals(draw(6)[1], first[1]);
  assertEquals(draw(5), first);
});

Deno.test("noise of the stated size is added to inputs, never to targets", async () => {
  const data = waves(1, { frames: 24, points: 128 }), network = networkFor(data, { history: 20 });
  const values = await windowIn(batchesFor(data, network, { inputNoise: 0.1 }).draw(0, 0), network),
    edge = 20 * 128;
  assertAlmostEquals(relativeError(values.subarray(0, edge), data[0].values.subarray(0, edge)), 0.1, 0.01);
  assertAllClose(values.subarray(edge), data[0].values.subarray(edge), 1e-5);
});

Deno.test("emphasis draws a trajectory in proportion to a power of its peak", () => {
  const [low] = waves(1), data = [low, { ...low, length: 7, values: low.values.map((u) => 2 * u) }];
  const [, , grid] = batchesFor(data, networkFor(data), { emphasis: 2, batchSize: 2000 }).draw(0, 0);
  assertAlmostEquals(grid.filter((value) => value === 7).length / 2000, 4 / 5, 0.03);
});
