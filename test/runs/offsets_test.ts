import { augment, train } from "../../lib/mod.ts";
import { assert, assertAlmostEquals, assertEquals, assertLess } from "../assert.ts";
import { assertAllClose } from "../close.ts";
import { EQUATION, SIZES, waves } from "../training/fixtures.ts";

const recipe = { ...SIZES.fno, steps: 12, batchSize: 4, warmupSteps: 0, optimizer: "adamw", validations: 3 };

/** The same runs with each component u as gain · u + offset. */
function convert(runs, ...conversions) {
  return runs.map((run) => ({
    ...run,
    values: run.values.map((u, i) => {
      const [gain, offset] = conversions[Math.floor(i / run.points) % conversions.length];
      return gain * u + offset;
    }),
  }));
}

async function assertSameTraining(options, data, converted) {
  const own = await train({ ...options, data, recipe, threads: 1 });
  const other = await train({ ...options, data: converted, recipe, threads: 1 });
  assertEquals(other.run.recipe, own.run.recipe);
  const strengths = ({ augmentation }) => augmentation.map(({ name, strength }) => [name, strength]);
  assertEquals(strengths(other), strengths(own));
  const history = ({ validations }) => validations.flatMap(({ loss, centredNmse }) => [loss, centredNmse]);
  assertAllClose(history(other), history(own), 1e-3);
  for (const [name, weights] of Object.entries(own.model.weights)) {
    assertAllClose(other.model.weights[name], weights, 2e-3);
  }
  assertAlmostEquals(other.score.vrmse / own.score.vrmse, 1, 1e-3);
  assertLess(other.score.nmse, own.score.nmse / 10);
  return other;
}

/** Heat on a rod whose ends are held at zero. */
const rods = Array.from({ length: 4 }, (_, run) => ({
  ...{ frames: 16, points: 17, length: Math.PI, origin: 0, dt: 0.1, startTime: 0, bounded: "on-walls" },
  values: new Float64Array(16 * 17).map((_, i) => {
    const [t, x] = [0.1 * Math.floor(i / 17), Math.PI * (i % 17) / 16];
    return Math.exp(-0.2 * t) * Math.sin(x) + 0.1 * (run - 1.5) * Math.exp(-0.8 * t) * Math.sin(2 * x);
  }),
}));

Deno.test("data with an offset trains to the same model, with the same augmentation", async () => {
  const data = waves(4);
  // The second offset leaves the field positive, but only just.
  for (const conversion of [[1.8, 500], [1, 2.01]]) {
    const { augmentation } = await assertSameTraining(
      { equation: EQUATION },
      data,
      convert(data, conversion),
    );
    assertEquals(augmentation.find(({ name }) => name === "flip-u").strength, 1);
  }
});

Deno.test("so does a system with a unit and an offset for each field, even where a symmetry mixes them", async () => {
  const [first, second] = [0, 1].map((seed) => waves(4, { seed }));
  const data = first.map((run, n) => ({
    ...run,
    components: ["u", "v"],
    values: new Float64Array(2 * run.values.length).map((_, i) =>
      [run, second[n]][(i >> 4) % 2].values[16 * (i >> 5) + i % 16]
    ),
  }));
  await assertSameTraining({}, data, convert(data, [1e-3, 0.1], [40, -9000]));
  const equation = `${EQUATION}; ${EQUATION.replaceAll("u", "v")}`;
  await assertSameTraining({ equation }, data, convert(data, [1, 300], [1, -20]));
});

Deno.test("a field is scaled about the value that its walls hold", async () => {
  const equation = "u_t = 0.2*u_xx";
  const kelvin = convert(rods, [1, 293]);
  await assertSameTraining({ equation }, rods, kelvin);
  const copies = augment(kelvin, { equation, copies: 4 });
  for (const { values } of copies) assertAllClose([values[0], values.at(-1)], [293, 293], 1e-9);
  assert(copies.some(({ values }) => Math.abs(Math.abs(values[8] - 293) - 1) > 0.02));
});
