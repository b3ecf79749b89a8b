// The models and what surrounds them on three unequal axes, against sums written out in plain JavaScript.
import { inMemory } from "../../lib/datasets/dataset.ts";
import { sizeOf, take } from "../../lib/engine/engine.ts";
import { startEngine } from "../../lib/engine/select.ts";
import { tf } from "../../lib/engine/tensorflow.ts";
import { buildModel } from "../../lib/models/architecture.ts";
import { initialWeights, named } from "../../lib/models/model.ts";
import { Random } from "../../lib/numerics/random.ts";
import { batchShapes, decodeFields } from "../../lib/training/batch_layout.ts";
import { averagedOverGroup } from "../../lib/training/group_average.ts";
import { predict } from "../../lib/training/inference.ts";
import { assembleModel } from "../../lib/training/network_model.ts";
import { Bumps } from "../../lib/training/smoothing.ts";
import { Trainer } from "../../lib/training/trainer.ts";
import { assertAlmostEquals, assertLess } from "../assert.ts";
import { assertAllClose } from "../close.ts";
import { RECIPE } from "../training/fixtures.ts";

const SHAPE = [5, 4, 6];
const SIZES = { width: 2, hidden: 3, layers: 1, modes: 2, kernels: [3] };
const engine = await startEngine({ engine: "onnx", threads: 1 });
const random = new Random("three dimensions");
const noise = (shape) => new Float32Array(sizeOf(shape)).map(() => random.normal());
const range = (count, first = 0) => Array.from({ length: count }, (_, i) => first + i);
const sum = (values) => values.reduce((a, b) => a + b, 0);
const triples = (xs, ys, zs) => xs.flatMap((x) => ys.flatMap((y) => zs.map((z) => [x, y, z])));
const pointsOn = (shape) => triples(...shape.map((points) => range(points)));
const phase = (mode, point, shape = SHAPE) => 2 * Math.PI * sum(mode.map((k, i) => k * point[i] / shape[i]));
const POINTS = pointsOn(SHAPE);

async function compute(fn, shapes, inputs) {
  const program = await engine.compile((tensors) => [fn(...tensors)], shapes);
  const [result] = await take(await program.run(inputs));
  await program.dispose();
  return result;
}

/** A vector times the `block`th matrix of `columns` columns. */
function times(vector, weights, columns, block = 0) {
  return range(columns).map((j) =>
    sum(vector.map((x, i) => x * weights[(block * vector.length + i) * columns + j]))
  );
}

const plus = (...vectors) => [...vectors[0]].map((_, i) => sum(vectors.map((vector) => vector[i])));
const dense = (weights, name, x) =>
  plus(times(x, weights[`${name}.weight`], weights[`${name}.bias`].length), weights[`${name}.bias`]);
const bell = (x) => Math.exp(-x * x / 2) / Math.sqrt(2 * Math.PI);
const gelu = (x) => x * (0.5 + sum(range(500).map((i) => bell((i + 0.5) * x / 500))) * x / 500);
const elu = (x) => x > 0 ? x : Math.expm1(x);

function fourierLayer(weights, field, p, bounded) {
  const periods = SHAPE.map((points, i) => bounded[i] ? 1.5 * points : points);
  const terms = triples(range(2), range(3, -1), range(3, -1)).flatMap((mode, m) =>
    POINTS.map((source, q) => {
      const angle = phase(mode, POINTS[p], periods) - phase(mode, source, periods);
      const [real, imaginary] = ["real", "imaginary"].map((part) =>
        times(field[q], weights[`layer0.${part}`], 2, m)
      );
      // A mode with a positive wave number in x also stands for its conjugate.
      const share = (mode[0] === 0 ? 1 : 2) / sizeOf(periods);
      return real.map((value, c) => share * (value * Math.cos(angle) - imaginary[c] * Math.sin(angle)));
    })
  );
  return plus(dense(weights, "layer0", field[p]), ...terms);
}

function residualLayer(weights, field, p, bounded) {
  const terms = triples(range(3, -1), range(3, -1), range(3, -1)).map((offset, tap) => {
    const [x, y, z] = POINTS[p].map((place, i) =>
      bounded[i]
        ? Math.min(Math.max(place + offset[i], 0), SHAPE[i] - 1)
        : (place + offset[i] + SHAPE[i]) % SHAPE[i]
    );
    return times(field[(x * SHAPE[1] + y) * SHAPE[2] + z], weights["layer0.kernel"], 2, tap);
  });
  return plus(field[p], weights["layer0.bias"], ...terms);
}

const CASES = [[], [true, false, true], [false, true, false]].flatMap((bounded) => [
  ["fno", fourierLayer, gelu, bounded],
  ["resnet", residualLayer, elu, bounded],
]);

for (const [kind, layer, activation, bounded] of CASES) {
  Deno.test(`${kind} in three dimensions, bounded [${bounded}], equals its sums written out`, async () => {
    const model = buildModel(kind, SIZES, { history: 2, bundle: 1, bounded }, SHAPE);
    const values = model.parameters.map(({ shape }) => noise(shape).map((x) => x / 2));
    const weights = named(model, values);
    const frames = noise([...SHAPE, 2]), conditions = noise([4]);
    const lifted = POINTS.map((_, p) =>
      plus(
        times([...frames.subarray(2 * p, 2 * p + 2)], weights["lift.frames"], 2),
        dense(weights, "lift", [...conditions]),
      )
    );
    const expected = POINTS.flatMap((_, p) =>
      dense(
        weights,
        "output",
        dense(weights, "hidden", layer(weights, lifted, p, bounded).map(activation)).map(activation),
      )
    );
    const actual = await compute(
      (x, c, ...tensors) => model.apply(named(model, tensors), x, c),
      [[...SHAPE, 1, 2], [1, 4], ...model.parameters.map(({ shape }) => shape)],
      [frames, conditions, ...values],
    );
    assertAllClose(actual, expected, 1e-5);
  });
}

function network(kind, dataShape = SHAPE) {
  const length = { center: 1, spread: 1 };
  return {
    ...{ kind, sizes: SIZES, history: 1, bundle: 1, components: ["u"] },
    axes: SHAPE.map((points, i) => ({ points, dataPoints: dataShape[i], length })),
    scales: { components: [{ center: 0, spread: 3 }], dt: length },
  };
}

Deno.test("a batch's spectrum in three dimensions is summed to its wave", async () => {
  const [shape] = batchShapes(network("fno"), 1);
  const spectrum = new Float32Array(sizeOf(shape));
  // 5 modes in x and 5 in y, each from -2, and 4 in z from 0.
  spectrum.set([0.3, -0.7], (((-2 + 2) * 5 + (1 + 2)) * 4 + 2) * 2);
  const angles = POINTS.map((point) => phase([-2, 1, 2], point));
  assertAllClose(
    await compute((rows) => decodeFields(rows, network("fno")), [shape], [spectrum]),
    angles.map((angle) => 2 * (0.3 * Math.cos(angle) + 0.7 * Math.sin(angle))),
    1e-5,
  );
});

Deno.test("smoothing in three dimensions adds Gaussian bumps, and its gradient is the transpose", async () => {
  const bumps = new Bumps({ shape: [3 * 5 * 7, 1, 1], part: "real", frequencies: [5, 7] }, 3, 2);
  const heights = noise(bumps.shape), gradient = noise([105]);
  const centres = triples([0, 2], [-2, 0, 2], [-4, -2, 0, 2, 4]);
  const expected = triples(range(3), range(5, -2), range(7, -3)).map((mode) =>
    sum(centres.map((centre, b) => mode.reduce((x, k, i) => x * bell((k - centre[i]) / 2), heights[b])))
  );
  assertAllClose(await compute((x) => bumps.toWeights(x), [bumps.shape], [heights]), expected, 1e-5);
  const back = await compute((x) => bumps.toHeights(x), [[105, 1, 1]], [gradient]);
  assertAlmostEquals(
    sum(back.map((x, i) => x * heights[i])),
    sum(expected.map((x, i) => x * gradient[i])),
    1e-5,
  );
});

Deno.test("where a group's element cycles the axes, the model is told their periods in that order", async () => {
  const element = {
    axes: [1, 2, 0].map((source) => ({ source, sign: 1, cells: 0 })),
    matrix: [1],
    offset: [0],
  };
  const asDigits = (_, frames, conditions) => tf.add(frames, tf.sum(tf.mul(conditions, [1000, 100, 10, 1])));
  const apply = averagedOverGroup(asDigits, [element, element]);
  const inputs = [new Float32Array(1), Float32Array.of(1, 9, 2, 3)];
  assertAllClose(await compute((x, c) => apply({}, x, c), [[1, 1, 1, 1, 1], [1, 4]], inputs), [2931], 1e-6);
});

Deno.test("both kinds of model learn in three dimensions", async () => {
  for (const kind of ["fno", "resnet"]) {
    const trainer = new Trainer(engine, network(kind), {
      ...RECIPE,
      ...SIZES,
      smoothing: 1,
      learningRate: 0.05,
    });
    const [shape] = batchShapes(network(kind), RECIPE.batchSize);
    const spectra = noise(shape).map((x) => x / 10);
    const input = { batch: [spectra, spectra, new Float32Array(8).fill(1)], unroll: false };
    await trainer.initialize(0);
    const losses = [];
    for (let step = 0; step < 60; step++) losses.push(...await trainer.steps(step, [input]));
    await trainer.dispose();
    assertLess(losses.at(-1), losses[0] / 3, kind);
  }
});

Deno.test("a rollout in three dimensions keeps the waves that the network's grid holds", async () => {
  const dataShape = [8, 4, 9];
  // With no weights and an increment, the network repeats its input.
  const still = { ...network("fno", dataShape), increment: 1 };
  const built = assembleModel(still);
  const model = { network: still, weights: named(built, initialWeights(built, 0).map((x) => x.fill(0))) };
  const wave = (mode) => pointsOn(dataShape).map((point) => Math.sin(phase(mode, point, dataShape) + 1));
  const kept = wave([2, -1, 1]);
  const start = {
    ...{ frames: 1, dt: 1, startTime: 0, components: ["u"] },
    axes: dataShape.map((points) => ({ points, length: 1, origin: 0 })),
    values: Float64Array.from(plus(kept, wave([3, 1, 0]), wave([0, 1, 4]))),
  };
  const [{ values }] = await predict(model, inMemory([start]), { frames: 2, threads: 1 });
  assertAllClose(values, [...kept, ...kept], 1e-5);
});
