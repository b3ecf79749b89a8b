import * as fc from "npm:fast-check@5.0.1";
import { compiledEngine } from "../../lib/engine/compiled.ts";
import { type Engine, sizeOf, take } from "../../lib/engine/engine.ts";
import { liveNodes, matrixFlops } from "../../lib/engine/graph.ts";
import { fuse } from "../../lib/engine/rewrite.ts";
import { schedule } from "../../lib/engine/schedule.ts";
import { startEngine } from "../../lib/engine/select.ts";
import { SessionThread } from "../../lib/engine/session_thread.ts";
import { tf } from "../../lib/engine/tensorflow.ts";
import { trace } from "../../lib/engine/tracer.ts";
import { Random } from "../../lib/numerics/random.ts";
import { InputError } from "../../lib/support/errors.ts";
import { assertEquals, assertRejects, assertStringIncludes } from "../assert.ts";
import { assertAllClose } from "../close.ts";

const compiled = await startEngine({ engine: "onnx", threads: 1 });
const eager = await startEngine({ engine: "tfjs-cpu" });

async function run(engine: Engine, fn, shapes) {
  const random = new Random("inputs");
  const program = await engine.compile(fn, shapes);
  const results = await take(
    await program.run(
      shapes.map((shape) => new Float32Array(sizeOf(shape)).map(() => random.uniform(0.5, 1.5))),
    ),
  );
  await program.dispose();
  return results;
}

async function assertEnginesAgree(fn, shapes, what = "") {
  const expected = await run(eager, fn, shapes);
  (await run(compiled, fn, shapes)).forEach((values, i) =>
    assertAllClose(values, expected[i], 1e-5, `${what} ${i}`)
  );
}

Deno.test("every kernel rule computes what TensorFlow.js does", () =>
  assertEnginesAgree(([a, b, c]) => [
    ...[tf.add, tf.sub, tf.mul, tf.div, tf.maximum, tf.minimum].map((op) => op(a, c)),
    ...[tf.neg, tf.exp, tf.erf, tf.tanh, tf.sqrt, tf.square, tf.onesLike, tf.clone].map((op) => op(a)),
    ...[undefined, 0, 1, -1, [0, 1], [0, 2]].flatMap((axis) => [tf.sum(a, axis), tf.sum(a, axis, true)]),
    tf.add(tf.zerosLike(c), tf.fill([4], 2)),
    tf.transpose(a, [2, 0, 1]),
    tf.matMul(a, b),
    tf.matMul(b, a, true, true),
    tf.concat([a, tf.neg(a)], 1),
    tf.slice(a, [0, 1, 1], [-1, 2, 2]),
    ...tf.split(a, [1, 3], 2),
    tf.pad(a, [[0, 1], [2, 0], [0, 0]], 3),
    tf.gather(a, tf.tensor([2, 2, 0], [3], "int32"), 1),
  ], [[2, 3, 4], [1, 4, 5], [4]]));

Deno.test("rewrites keep the values and gradients of random programs", async () => {
  const moves = [
    (x, [, w]) => tf.matMul(x, w),
    (x, [y]) => tf.div(tf.matMul(x, y, true), 3),
    (x, [y]) => tf.add(y, x),
    (x, [, , bias]) => tf.add(x, bias),
    (x, [, , bias]) => tf.add(x, tf.reshape(bias, [3, 1])),
    (x) => tf.mul(x, 0.3),
    (x) => tf.add(x, tf.mul(0.5, x)),
    (x) => tf.mul(x, tf.div(tf.sum(x, 0), 9)),
    (x, [y]) => tf.reshape(tf.add(tf.reshape(x, [9]), tf.reshape(y, [9])), [3, 3]),
  ];
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.nat(moves.length - 1), { minLength: 2, maxLength: 6 }),
      (choices) =>
        assertEnginesAgree((inputs) => {
          const { value, grads } = tf.valueAndGrads((...xs) =>
            tf.sum(
              tf.square(choices.reduce((x, i) => moves[i](x, xs), tf.add(tf.matMul(xs[0], xs[1]), xs[2]))),
            )
          )(inputs);
          return [value, ...grads];
        }, [[3, 3], [3, 3], [3]]),
    ),
    { seed: 1, numRuns: 60 },
  );
});

Deno.test("a scaled product with a bias is one node, after one that scales the bias", async () => {
  const graph = await trace(([x, w, b]) => [tf.mul(tf.add(tf.matMul(tf.mul(x, 2), w), b), 3)], [[5, 3], [
    3,
    4,
  ], [4]]);
  fuse(graph);
  const computed = liveNodes(graph).filter(({ inputs }) => inputs.length > 0);
  assertEquals(computed.map(({ op, shape }) => [op, shape]), [["Mul", [4]], ["Gemm", [5, 4]]]);
  assertEquals(matrixFlops(graph), 2 * 5 * 3 * 4);
});

Deno.test("products with a shared operand or a single column keep their values", () =>
  assertEnginesAgree(([shared, stack, matrix, column]) => [
    tf.matMul(shared, stack, true),
    tf.mul(tf.matMul(matrix, column, true), 3),
    tf.add(tf.mul(tf.matMul(matrix, column, true), 3), tf.slice(column, 0, 4)),
  ], [[1, 3, 2], [4, 3, 5], [6, 4], [6, 1]]));

Deno.test("products keep their values where transposes and factors are moved out of them", () =>
  assertEnginesAgree(([wide, narrow, addend, stack, weights, bias]) => [
    tf.matMul(wide, narrow, true),
    tf.mul(tf.add(tf.matMul(wide, narrow, true), addend), 0.3),
    tf.mul(tf.add(tf.matMul(wide, narrow, true), bias), 0.3),
    tf.matMul(stack, tf.neg(stack), true),
    tf.matMul(tf.tensor([1, 2, 3, 4, 5, 6], [2, 3]), weights, true),
    tf.mul(tf.add(tf.matMul(wide, addend), tf.add(tf.matMul(narrow, weights), bias)), 0.3),
    tf.mul(tf.matMul(narrow, tf.reshape(bias, [2, 1])), 0.3),
  ], [[40, 5], [40, 2], [5, 2], [3, 4, 2], [2, 2], [2]]));

Deno.test("what is computed twice is computed once, and nothing else is merged", async () => {
  const fn = ([x, y]) => [
    tf.add(tf.exp(tf.add(x, 2)), tf.exp(tf.add(x, 2))),
    tf.exp(tf.add(x, 3)),
    tf.exp(tf.add(y, 2)),
  ];
  const graph = await trace(fn, [[4], [4]]);
  fuse(graph);
  assertEquals(liveNodes(graph).filter(({ op }) => op === "Exp").length, 3);
  await assertEnginesAgree(fn, [[4], [4]]);
});

async function assertThreadsAgree(fn, shapes) {
  const expected = await run(eager, fn, shapes);
  for (const threads of [2, 3]) {
    const actual = await run(await startEngine({ engine: "onnx", threads }), fn, shapes);
    actual.forEach((values, i) => assertAllClose(values, expected[i], 1e-5));
  }
}

Deno.test("a long sum that threads share keeps its value", () =>
  assertThreadsAgree(([a, b, c, column]) => [
    tf.matMul(a, b, true),
    tf.mul(tf.add(tf.matMul(a, b, true), c), 0.3),
    tf.sum(b, 0),
    tf.mul(tf.matMul(a, column, true), 0.3),
  ], [[96, 3], [96, 4], [3, 4], [96, 1]]));

Deno.test("a large product keeps its value where threads add to it", async () => {
  const shapes = [[512, 3], [3, 256], [256], [512, 256]];
  const fn = ([x, weights, bias, addend]) => [
    tf.mul(tf.add(tf.matMul(x, weights), bias), 0.3),
    tf.add(tf.mul(tf.matMul(x, weights), 0.3), addend),
  ];
  await assertThreadsAgree(fn, shapes);
  const graph = await trace(fn, shapes);
  fuse(graph, 2);
  assertEquals(liveNodes(graph).filter(({ op }) => op === "Gemm"), []);
});

Deno.test("a worker's programs compute the same, on parts of arrays too, and report what fails", async () => {
  const thread = new SessionThread();
  const background = compiledEngine("onnx", "cpu", 1, (plan) => thread.open(plan));
  const fn = ([x, _unread, y]) => [tf.matMul(x, y), tf.exp(y)];
  const shapes = [[3, 4], [2], [4, 5]];
  assertEquals(await run(background, fn, shapes), await run(compiled, fn, shapes));

  // The worker has ended with its last program, and starts again.
  const program = await background.compile(([x]) => [tf.neg(x)], [[2]]);
  await assertRejects(() => program.run([Float32Array.of(1, 2, 3)]), Error, "size");
  const results = [1, 2].map((start) =>
    program.run([Float32Array.of(1, 2, 3, 4).subarray(start, start + 2)])
  );
  assertEquals(await take((await Promise.all(results)).flat()), [
    Float32Array.of(-2, -3),
    Float32Array.of(-3, -4),
  ]);
  await program.dispose();
});

Deno.test("a side branch is scheduled as soon as its operand is there", async () => {
  const graph = await trace(([x]) => {
    const early = tf.neg(x);
    return [tf.mul(tf.sqrt(tf.exp(tf.erf(early))), tf.tanh(early))];
  }, [[2]]);
  assertEquals(schedule(graph).map(({ op }) => op), ["Input", "Neg", "Tanh", "Erf", "Exp", "Sqrt", "Mul"]);
});

Deno.test("a kernel without a rule is named", async () => {
  await assertRejects(() => compiled.compile(([x]) => [tf.acosh(x)], [[2]]), Error, "kernel Acosh");
});

Deno.test("loading ONNX Runtime turns its telemetry off", async () => {
  const module = new URL("../../lib/engine/onnx_runtime.ts", import.meta.url).href;
  const code =
    `await (await import("${module}")).loadOnnxRuntime(); console.log(Deno.env.get("ORT_DISABLE_TELEMETRY"))`;
  const { stdout } = await new Deno.Command(Deno.execPath(), {
    args: ["eval", code],
    env: { ORT_DISABLE_TELEMETRY: "true" },
  }).output();
  assertEquals(new TextDecoder().decode(stdout).trim(), "1");
});

Deno.test("an engine that cannot start is an error with its remedy", async () => {
  const folder = await Deno.makeTempDir();
  const module = new URL("../../lib/engine/select.ts", import.meta.url).href;
  const { stderr, success } = await new Deno.Command(Deno.execPath(), {
    args: ["eval", `await (await import("${module}")).startEngine()`],
    env: { LPSDA_CACHE: folder, LPSDA_ENGINE: "tfjs-cuda" },
  }).output();
  await Deno.remove(folder, { recursive: true });
  assertEquals(success, false);
  assertStringIncludes(new TextDecoder().decode(stderr), "deno task gpu");
  await assertRejects(() => startEngine({ engine: "cuda" }), InputError, "tfjs-cuda");
});
