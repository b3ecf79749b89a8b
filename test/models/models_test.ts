import { sizeOf, take } from "../../lib/engine/engine.ts";
import { startEngine } from "../../lib/engine/select.ts";
import { onBackend, tf } from "../../lib/engine/tensorflow.ts";
import { describeRun } from "../../lib/runs/run.ts";
import { elu, gelu } from "../../lib/models/activations.ts";
import { buildModel } from "../../lib/models/architecture.ts";
import { convolveTiles, fromTiles, stackNeighbours, toTiles } from "../../lib/models/convolution.ts";
import { alongFirstAxis, dense, project, projectParameters } from "../../lib/models/layers.ts";
import { countParameters, initialWeights, named } from "../../lib/models/model.ts";
import { analysisMatrix, mixModes, planTransform, synthesisMatrix } from "../../lib/models/spectral.ts";
import { fromSpectra, toSpectra } from "../../lib/numerics/fft.ts";
import { Random } from "../../lib/numerics/random.ts";
import { computeLoss } from "../../lib/training/loss.ts";
import { assertAlmostEquals, assertEquals } from "../assert.ts";
import { assertAllClose } from "../close.ts";
import { SIZES } from "../training/fixtures.ts";

const random = new Random("models");
const noise = (shape) => new Float32Array(sizeOf(shape)).map(() => random.normal());
const compute = (fn) => onBackend("cpu", () => tf.tidy(() => fn().dataSync()));

Deno.test("the paper's models have 10.9 and 1.0 million parameters", () => {
  const count = (model) => {
    const run = describeRun({ equation: "kdv", samples: 16, profile: "paper", model });
    return countParameters(buildModel(model, run.recipe, run, 256));
  };
  assertEquals(count("fno"), 23 * 256 + 5 * (32 * 256 * 256 + 257 * 256) + 257 * 128 + 129 * 20);
  assertEquals((count("fno") / 1e6).toFixed(1), "10.9");
  assertEquals(count("resnet"), 23 * 128 + 60 * 128 * 128 + 8 * 128 + 129 * 128 + 129 * 20);
  assertEquals((count("resnet") / 1e6).toFixed(1), "1.0");
});

Deno.test("GELU and ELU have their tabulated values", async () => {
  const x = [-2, -1, 0, 1];
  assertAllClose(
    await compute(() => gelu(tf.tensor(x))),
    [-0.0455002639, -0.1586552539, 0, 0.8413447461],
    1e-6,
  );
  assertAllClose(await compute(() => elu(tf.tensor(x))), [Math.expm1(-2), Math.expm1(-1), 0, 1], 1e-6);
});

Deno.test("the tiled convolution equals the direct circular sum, on any grid", async () => {
  for (const [points, taps] of [[32, 3], [48, 15], [37, 7], [5, 5], [16, 1], [21, 19]]) {
    const x = noise([points, 2, 3]), kernel = noise([taps, 3, 3]);
    const expected = x.map((_, i) => {
      const p = Math.floor(i / 6), b = Math.floor(i / 3) % 2;
      let sum = 0;
      for (let j = 0; j < taps; j++) {
        const q = (p + j - (taps - 1) / 2 + points) % points;
        for (let c = 0; c < 3; c++) sum += x[q * 6 + b * 3 + c] * kernel[j * 9 + c * 3 + i % 3];
      }
      return sum;
    });
    const actual = await compute(() =>
      fromTiles(
        convolveTiles(toTiles(tf.tensor(x, [points, 2, 3])), tf.tensor(kernel, [taps, 3, 3]), points),
        points,
      )
    );
    assertAllClose(actual, expected, 1e-5, `${points} points, ${taps} taps`);
  }
});

Deno.test("the spectral convolution equals FFT, complex product and inverse FFT", async () => {
  for (const [points, modes] of [[16, 5], [8, 5], [9, 5], [6, 5]]) {
    const x = noise([points]), real = noise([modes]), imaginary = noise([modes]);
    const spectrum = toSpectra(Float64Array.from(x), points);
    const product = spectrum.map((_, i) => {
      const k = i >> 1, [re, im] = spectrum.subarray(2 * k);
      return k >= modes ? 0 : i % 2 ? re * imaginary[k] + im * real[k] : re * real[k] - im * imaginary[k];
    });
    const actual = await compute(() => {
      const weights = {
        "a.real": tf.tensor(real, [modes, 1, 1]),
        "a.imaginary": tf.tensor(imaginary, [modes, 1, 1]),
      };
      const coefficients = alongFirstAxis(analysisMatrix(modes, points), tf.tensor(x, [points, 1, 1]));
      return alongFirstAxis(synthesisMatrix(modes, points), mixModes(weights, "a", coefficients));
    });
    assertAllClose(actual, fromSpectra(product, points), 1e-5, `${points} points`);
  }
});

for (const kind of Object.keys(SIZES)) {
  const points = 19, model = buildModel(kind, SIZES[kind], { history: 3, bundle: 4 }, points);
  const weights = initialWeights(model, 0).map((values) => values.map((value) => 2 * value));
  const frames = noise([points, 2, 3]), conditions = noise([2, 2]), target = noise([points, 2, 4]);
  const apply = (tensors, input) =>
    model.apply(named(model, tensors), tf.tensor(input, [points, 2, 3]), tf.tensor(conditions, [2, 2]));

  Deno.test(`${kind} commutes with a shift by whole cells`, async () => {
    const roll = (values) => values.map((_, i) => values[(i + 5 * values.length / points) % values.length]);
    const run = (input) =>
      compute(() => apply(weights.map((w, i) => tf.tensor(w, model.parameters[i].shape)), input));
    assertAllClose(await run(roll(frames)), roll(await run(frames)), 1e-5);
  });

  for (const engine of ["onnx", "tfjs-cpu"]) {
    Deno.test(`${kind}: each gradient on ${engine} agrees with finite differences`, async () => {
      const program = await (await startEngine({ engine, threads: 1 })).compile((tensors) => {
        const { value, grads } = tf.valueAndGrads((...w) =>
          computeLoss(apply(w, frames), tf.tensor(target, [points, 2, 4]), "root-nmse")
        )(tensors);
        return [value, ...grads];
      }, model.parameters.map(({ shape }) => shape));
      const [, ...gradients] = await take(await program.run(weights));
      for (const [i, gradient] of gradients.entries()) {
        const norm = Math.hypot(...gradient), step = 0.02;
        const lossAt = async (h) =>
          (await take(
            await program.run(weights.with(i, weights[i].map((w, j) => w + h * gradient[j] / norm))),
          ))[0][0];
        const slope = (await lossAt(step) - await lossAt(-step)) / (2 * step);
        assertAlmostEquals(slope / norm, 1, 0.01, model.parameters[i].name);
      }
      await program.dispose();
    });
  }
}

Deno.test("on a plane, the convolution equals the direct circular sum", async () => {
  const [rows, columns, taps] = [18, 5, 3],
    x = noise([rows, columns, 1, 2]),
    kernel = noise([taps, taps, 2, 2]);
  const expected = x.map((_, i) =>
    kernel.reduce((sum, weight, j) => {
      if (j % 2 !== i % 2) return sum;
      const p = (Math.floor(i / 2 / columns) + Math.floor(j / 4 / taps) - 1 + rows) % rows;
      const q = (Math.floor(i / 2) % columns + Math.floor(j / 4) % taps - 1 + columns) % columns;
      return sum + weight * x[(p * columns + q) * 2 + (j >> 1) % 2];
    }, 0)
  );
  const actual = await compute(() => {
    const neighbours = stackNeighbours(toTiles(tf.tensor(x, [rows, columns, 1, 2])), taps);
    return fromTiles(convolveTiles(neighbours, tf.tensor(kernel, [taps, 2 * taps, 2]), rows), rows);
  });
  assertAllClose(actual, expected, 1e-5);
});

Deno.test("on a plane, spectral weights i·k are a derivative, and drop the modes beyond theirs", async () => {
  const [rows, columns, modes, frequencies] = [10, 9, 3, 5];
  const onGrid = (f) =>
    new Float32Array(rows * columns).map((_, i) =>
      f(2 * Math.PI * Math.floor(i / columns) / rows, 2 * Math.PI * (i % columns) / columns)
    );
  const field = onGrid((x, y) => Math.sin(2 * x - y) + Math.cos(2 * y) + Math.sin(x + 3 * y));
  // ∂x + 10 ∂y
  const symbol = new Float32Array(modes * frequencies).map((_, i) =>
    Math.floor(i / frequencies) + 10 * (i % frequencies - 2)
  );
  const actual = await compute(() => {
    const imaginary = tf.tensor(symbol, [symbol.length, 1, 1]), x = tf.tensor(field, [rows, columns, 1, 1]);
    const weights = { "a.real": tf.zerosLike(imaginary), "a.imaginary": imaginary };
    const { forward, inverse } = planTransform(modes, [rows, columns], [{ frequencies, period: columns }]);
    return inverse(mixModes(weights, "a", forward(x)));
  });
  assertAllClose(actual, onGrid((x, y) => -8 * Math.cos(2 * x - y) - 20 * Math.sin(2 * y)), 1e-5);
});

Deno.test("a head that goes in uneven blocks has the values and gradients of one pass", async () => {
  const parameters = projectParameters(2, 256, 1);
  const shapes = [...parameters.map(({ shape }) => shape), [29, 28, 2, 2]];
  const inputs = shapes.map(noise);
  const engine = await startEngine({ engine: "onnx", threads: 1 });
  async function resultsOf(head) {
    const program = await engine.compile((tensors) => {
      const apply = (...all) => head(named({ parameters }, all), all.at(-1));
      return [apply(...tensors), ...tf.grads((...all) => tf.sum(tf.square(apply(...all))))(tensors)];
    }, shapes);
    const results = await take(await program.run(inputs));
    await program.dispose();
    return results;
  }
  const whole = await resultsOf((weights, x) => dense(weights, "output", gelu(dense(weights, "hidden", x))));
  const blocked = await resultsOf((weights, x) => project(weights, x, gelu));
  blocked.forEach((values, i) => assertAllClose(values, whole[i], 1e-4));
});

Deno.test("a gated FNO is its formula, and its output grows no faster than its input", async () => {
  const sizes = { width: 3, hidden: 4, layers: 2, modes: 3, gated: true };
  const model = buildModel("fno", sizes, { history: 2, bundle: 1 }, 8);
  const values = initialWeights(model, 1), frames = noise([8, 1, 2]);
  const run = (scale, network) =>
    compute(() => {
      const weights = named(model, values.map((one, i) => tf.tensor(one, [...model.parameters[i].shape])));
      return network(weights, tf.mul(tf.tensor(frames, [8, 1, 2]), scale), tf.tensor([[0.3, -0.2]]));
    });
  function byFormula(weights, input, conditions) {
    const mix = (x, name) => tf.matMul(x, tf.expandDims(weights[name], 0));
    let carried = mix(input, "lift.frames"), x = tf.add(carried, dense(weights, "lift", conditions));
    for (const name of ["layer0", "layer1"]) {
      const spectrum = mixModes(weights, name, alongFirstAxis(analysisMatrix(3, 8), x));
      const y = tf.add(alongFirstAxis(synthesisMatrix(3, 8), spectrum), dense(weights, name, x));
      const gate = tf.add(1, tf.mul(3, tf.tanh(tf.div(mix(y, `${name}.gate`), 3))));
      x = carried = tf.add(carried, mix(tf.mul(gelu(y), gate), `${name}.output`));
    }
    return project(weights, x, gelu);
  }
  assertAllClose(await run(5, model.apply), await run(5, byFormula), 1e-5);
  const [large, larger] = [await run(1e5, model.apply), await run(1e6, model.apply)];
  assertAlmostEquals(Math.hypot(...larger) / Math.hypot(...large), 10, 0.1);
});
