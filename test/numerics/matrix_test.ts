import { inverse, product, unitMatrix } from "../../lib/numerics/matrix.ts";
import { assert } from "../assert.ts";
import { assertAllClose } from "../close.ts";

Deno.test("a matrix times its inverse is the identity, and a singular one has none", () => {
  for (const matrix of [[4], [0, 2, 3, 1], [0, 1e-3, 2, 5, 0, 1, 7, 3, 0]]) {
    assertAllClose(product(matrix, inverse(matrix)), unitMatrix(Math.sqrt(matrix.length)), 1e-14);
  }
  for (const singular of [[0], [1, 2, 2, 4]]) assert(inverse(singular).every(Number.isNaN));
});
