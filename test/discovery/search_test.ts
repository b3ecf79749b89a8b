import { bestSubsets } from "../../lib/discovery/search.ts";
import { assertEquals } from "../assert.ts";

Deno.test("a term whose noise was overestimated does not outrank one that fits", () => {
  // Alone, the first leaves 1 − 0.5²/0.01 = −24 of the target's square, and the second 0.0199.
  const gram = [[0.01, 0, 0.5], [0, 1, 0.99], [0.5, 0.99, 1]].map((row) => Float64Array.from(row));
  assertEquals(bestSubsets(gram, [{ label: "noisy", cost: 2 }, { label: "true", cost: 2 }])[2][0], [1]);
});
