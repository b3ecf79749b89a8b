import { Random } from "../../lib/numerics/random.ts";
import {
  bootstrapTwoSigma,
  dataMultiplier,
  fitPowerLaw,
  mean,
  median,
  standardDeviation,
} from "../../lib/numerics/statistics.ts";
import { InputError } from "../../lib/support/errors.ts";
import { assertAlmostEquals, assertEquals, assertThrows } from "../assert.ts";

Deno.test("streams repeat for equal keys and differ for any others", () => {
  assertEquals(new Random(3, "a").uniform(), new Random(3, "a").uniform());
  const tuples = [[], [0], [1], ["1"], [0.5], [2 ** 40], [0, 1], [1, 0], ["ab", "c"], ["a", "bc"], [""]];
  assertEquals(new Set(tuples.map((keys) => new Random(...keys).uniform())).size, tuples.length);
});

Deno.test("draws have their distributions' moments, along a stream and across neighbouring keys", () => {
  const random = new Random(1), draws = new Float64Array(40000);
  const across = draws.map((_, i) => new Random(0, "train", i).uniform(2, 4));
  assertAlmostEquals(mean(across), 3, 0.01);
  assertAlmostEquals(standardDeviation(across), 1 / Math.sqrt(3), 0.01);
  assertAlmostEquals(mean(across.map((value, i) => (value - 3) * (across.at(i - 1)! - 3))), 0, 0.01);
  assertAlmostEquals(standardDeviation(draws.map(() => random.normal())), 1, 0.02);
  assertAlmostEquals(mean(draws.map(() => random.integer(5))), 2, 0.03);
});

Deno.test("the median sorts by value", () => {
  assertEquals([median([10, 9, 100]), median([10, 9, 100, 2])], [10, 9.5]);
});

Deno.test("the bootstrap agrees with the standard error", () => {
  const random = new Random(2), values = new Float64Array(400).map(() => random.normal());
  assertAlmostEquals(bootstrapTwoSigma(values), 2 * standardDeviation(values) / 20, 0.008);
});

Deno.test("power laws are recovered, and imply a data multiplier", () => {
  const xs = [16, 64, 512];
  const baseline = fitPowerLaw(xs, xs.map((x) => 3 * x ** -0.7));
  assertAlmostEquals(baseline.coefficient, 3);
  assertAlmostEquals(baseline.exponent, -0.7);
  assertAlmostEquals(dataMultiplier(baseline, fitPowerLaw(xs, xs.map((x) => 3 * (5 * x) ** -0.7)), 64), 5);
  assertThrows(() => fitPowerLaw([1, 2], [1, 0]), InputError, "positive");
});
