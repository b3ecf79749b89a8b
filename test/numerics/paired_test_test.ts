import { comparePairs, LEAST_PAIRS } from "../../lib/numerics/paired_test.ts";
import { Random } from "../../lib/numerics/random.ts";
import { assert, assertAlmostEquals, assertEquals } from "../assert.ts";

const compareLogs = (logs) => comparePairs(logs.map(() => 3), logs.map((log) => 3 * Math.exp(log)));

Deno.test("the paired test gives the p-values of SciPy's wilcoxon", () => {
  for (const [length, expected] of [[12, 0.17626953125], [30, 0.07324407435953617], [200, 1.1108016e-6]]) {
    const { pValue } = compareLogs(Array.from({ length }, (_, i) => Math.sin(i * i + 1) + 0.2));
    assertAlmostEquals(pValue / expected, 1, 1e-4);
  }
});

Deno.test("five pairs decide nothing, however they fall, and six can", () => {
  const five = compareLogs([-1, -2, -3, -4, -5]);
  assertEquals([five.verdict, five.pValue, LEAST_PAIRS], ["undecided", 1 / 16, 6]);
  assert(five.needed >= 6);
  assertEquals(compareLogs([-1, -2, -3, -4, -5, -6]).verdict, "lower");
});

Deno.test("a blow-up is the largest loss, and equal errors favour neither", () => {
  const blown = comparePairs([1, 1, 1, 1, 1, 1, Infinity, 0], [2, 2, 2, 2, 2, Infinity, Infinity, 0]);
  assertEquals([blown.verdict, blown.higher, blown.lower, blown.ratio], ["higher", 6, 0, 2]);
  const same = comparePairs([1, 2], [1, 2]);
  assertEquals([same.verdict, same.pValue, same.needed], ["undecided", 1, Infinity]);
});

Deno.test("equally good models are told apart at most one time in twenty, at any count", () => {
  const random = new Random("pairs");
  for (const length of [2, 4, 7, 20]) {
    const draw = () => Array.from({ length }, () => Math.exp(2 * random.normal()));
    const alarms = Array.from({ length: 2000 }, () => comparePairs(draw(), draw()))
      .filter(({ verdict }) => verdict !== "undecided");
    assert(alarms.length < 2000 * 0.06, `${alarms.length} false alarms with ${length} pairs`);
  }
});
