import { startEngine } from "../../lib/engine/select.ts";
import { onBackend, tf } from "../../lib/engine/tensorflow.ts";
import { fromSpectra } from "../../lib/numerics/fft.ts";
import { Random } from "../../lib/numerics/random.ts";
import { diagonalizingRotation } from "../../lib/training/eigenbasis.ts";
import { computeLoss } from "../../lib/training/loss.ts";
import { Optimizer } from "../../lib/training/optimizer.ts";
import { learningRateAt } from "../../lib/training/recipe.ts";
import { Trainer } from "../../lib/training/trainer.ts";
import { assertAlmostEquals, assertEquals, assertGreater, assertLess } from "../assert.ts";
import { assertAllClose } from "../close.ts";
import { batchesFor, networkFor, RECIPE, SIZES, threeSteps, waves } from "./fixtures.ts";

const compiled = await startEngine({ engine: "onnx", threads: 1 });
const eager = await startEngine({ engine: "tfjs-cpu" });

for (const kind of Object.keys(SIZES)) {
  for (const [mode, bundle] of [["autoregressive", 3], ["operator", 6]]) {
    Deno.test(`${kind}, ${mode}: compiled steps equal eager steps`, async () => {
      const [actual, expected] = [
        await threeSteps(compiled, { kind, bundle }),
        await threeSteps(eager, { kind, bundle }),
      ];
      assertAllClose(actual.losses, expected.losses, 1e-5);
      assertAllClose(actual.weights, expected.weights, 1e-3);
    });
  }
}

Deno.test("SOAP steps agree between the compiled engine, plain JavaScript and WebAssembly", async () => {
  const steps = (engine) => threeSteps(engine, { kind: "resnet" }, { optimizer: "soap" });
  const expected = await steps(eager);
  for (const engine of [compiled, await startEngine({ engine: "tfjs-wasm" })]) {
    const actual = await steps(engine);
    assertAllClose(actual.losses, expected.losses, 1e-5, engine.name);
    assertAllClose(actual.weights, expected.weights, 1e-3, engine.name);
  }
});

Deno.test("SOAP takes the same steps whether it rotates the spectra or the weights", async () => {
  // Copies of the same windows leave the loss and gradient as they are, but make the spectra too large to rotate.
  const data = waves(6), network = networkFor(data), batches = batchesFor(data, network);
  async function train(engine, copies) {
    const recipe = { ...RECIPE, optimizer: "soap", batchSize: 2 * copies };
    const trainer = new Trainer(engine, network, recipe);
    await trainer.initialize(0);
    const input = (step) => ({
      unroll: false,
      batch: batches.draw(step, 0).map((array) => Float32Array.from(Array(copies).fill([...array]).flat())),
    });
    for (const first of [0, 2, 4]) await trainer.steps(first, [input(first), input(first + 1)]);
    const state = await trainer.save();
    await trainer.dispose();
    const held = new Optimizer(trainer.model.parameters, recipe).heldBases(state);
    return { held: Object.keys(held).length, weights: state["weights/layer1.imaginary"].values };
  }
  const plain = await train(compiled, 2);
  assertEquals(plain.held, 0);
  for (const engine of [compiled, eager]) {
    const { held, weights } = await train(engine, 1);
    assertEquals(held, 8);
    assertAllClose(weights, plain.weights, 1e-3, engine.name);
  }
});

Deno.test("smoothing keeps a spectral kernel short, on both engines", async () => {
  const sizes = { width: 2, hidden: 2, layers: 1, modes: 33 }, data = waves(2, { points: 64 });
  const network = networkFor(data, { sizes }), batches = batchesFor(data, network, { inputNoise: 1 });
  /** The share of one trained kernel's energy that lies more than a quarter of the period away. */
  async function farShare(smoothing) {
    const trainer = new Trainer(compiled, network, { ...RECIPE, ...sizes, smoothing });
    await trainer.initialize(0);
    for (let step = 0; step < 10; step++) {
      await trainer.steps(step, [{ batch: batches.draw(step, 0), unroll: false }]);
    }
    const state = await trainer.save(),
      parts = ["real", "imaginary"].map((part) => state[`weights/layer0.${part}`].values);
    await trainer.dispose();
    const kernel = fromSpectra(new Float64Array(66).map((_, i) => parts[i % 2][4 * (i >> 1)]), 64);
    return (Math.hypot(...kernel.subarray(16, 49)) / Math.hypot(...kernel)) ** 2;
  }
  assertGreater(await farShare(0), 0.2);
  assertLess(await farShare(2), 0.01);
  for (const kind of ["fno", "fno2d"]) {
    const [actual, expected] = [
      await threeSteps(compiled, { kind }, { smoothing: 2 }),
      await threeSteps(eager, { kind }, { smoothing: 2 }),
    ];
    assertAllClose(actual.losses, expected.losses, 1e-5);
    assertAllClose(actual.weights, expected.weights, 1e-3);
  }
});

Deno.test("the optimiser is the textbook AdamW", async () => {
  const optimizer = new Optimizer([{ name: "w", shape: [1], bound: 1 }], RECIPE);
  let [weight, mean, variance] = [0.7, 0, 0];
  await onBackend("cpu", () =>
    tf.tidy(() => {
      let state = { "weights/w": tf.tensor([weight]), "mean/w": tf.zeros([1]), "variance/w": tf.zeros([1]) };
      [0.3, -2, 1e-3, 0.5].forEach((gradient, step) => {
        state = optimizer.update(
          state,
          [tf.tensor([gradient])],
          optimizer.scalars(step).map(([x]) => tf.scalar(x)),
        );
        mean = 0.9 * mean + 0.1 * gradient;
        variance = 0.999 * variance + 0.001 * gradient ** 2;
        const direction = mean / (1 - 0.9 ** (step + 1)) /
          (Math.sqrt(variance / (1 - 0.999 ** (step + 1))) + 1e-8);
        weight -= 0.01 * (direction + 0.1 * weight);
        assertAlmostEquals(state["weights/w"].dataSync()[0], weight, 1e-6);
      });
    }));
});

Deno.test("the paper's schedule drops by 0.4 after epochs 5, 10 and 15", () => {
  const rates = [0, 4, 5, 9, 10, 15, 19].map((epoch) =>
    learningRateAt(epoch, { ...RECIPE, steps: 20, learningRate: 1 })
  );
  assertAllClose(rates, [1, 1, 0.4, 0.4, 0.16, 0.064, 0.064], 1e-12);
});

Deno.test("the loss divides each frame by the target's norm", async () => {
  const loss = (kind) =>
    onBackend(
      "cpu",
      () =>
        computeLoss(tf.tensor([2, 0, 0, 2], [2, 1, 2]), tf.tensor([1, 0, 0, 4], [2, 1, 2]), kind)
          .dataSync()[0],
    );
  // Each of a frame's two points adds the floor of 1e-4 to its norm.
  const expected = (1 / 1.0002 + 4 / 16.0002) / 2;
  assertAlmostEquals(await loss("nmse"), expected, 1e-6);
  assertAlmostEquals(await loss("root-nmse"), Math.sqrt(expected), 1e-6);
});

Deno.test("rotations are orthogonal, even for a covariance of low rank, and diagonalize it", () => {
  const size = 6, random = new Random("rotation"), indices = [...Array(size).keys()];
  const product = (a, b, turn) =>
    a.map((_, n) =>
      indices.reduce(
        (s, k) => s + a[turn ? k * size + Math.floor(n / size) : n - n % size + k] * b[k * size + n % size],
        0,
      )
    );
  for (const rank of [0, 1, size]) {
    const factor = new Float32Array(size * size).map((_, n) =>
      n < rank * size ? random.normal() / 2 ** Math.floor(n / size) : 0
    );
    let covariance = product(factor, factor, true);
    for (let round = 0; round < 30; round++) {
      const rotation = diagonalizingRotation(covariance);
      assertAllClose(
        product(rotation, rotation, true),
        rotation.map((_, n) => Number(n % (size + 1) === 0)),
        1e-5,
      );
      covariance = product(rotation, product(covariance, rotation), true);
    }
    assertAllClose(covariance, covariance.map((value, n) => n % (size + 1) === 0 ? value : 0), 1e-3);
  }
});

Deno.test("eager steps leave no tensors behind", async () => {
  const data = waves(2), network = networkFor(data), batches = batchesFor(data, network);
  const before = await onBackend("cpu", () => tf.memory().numTensors);
  const trainer = new Trainer(eager, network, { ...RECIPE, optimizer: "soap" });
  await trainer.initialize(0);
  const during = tf.memory().numTensors;
  for (let step = 0; step < 5; step++) {
    await trainer.steps(step, [{ batch: batches.draw(step, 0), unroll: false }]);
  }
  assertEquals(tf.memory().numTensors, during);
  await trainer.dispose();
  assertEquals(tf.memory().numTensors, before);
});

Deno.test("compiled steps keep memory flat", async () => {
  // In its own process, since tests that run beside this one share the resident size.
  const { stdout, stderr } = await new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", "--no-check", new URL("./memory_probe.ts", import.meta.url).href],
  }).output();
  const text = new TextDecoder().decode(stdout);
  assertLess(
    parseFloat(text),
    0.05,
    `of the state's size is lost a step. ${new TextDecoder().decode(stderr)}`,
  );
});
