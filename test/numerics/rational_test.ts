import * as fc from "npm:fast-check@5.0.1";
import { Rational } from "../../lib/numerics/rational.ts";
import { nullSpace } from "../../lib/numerics/rational_null_space.ts";
import { Polynomial } from "../../lib/numerics/rational_polynomial.ts";
import { assert, assertEquals } from "../assert.ts";

const fraction = fc.tuple(fc.integer({ min: -999, max: 999 }), fc.integer({ min: 1, max: 400 }))
  .map(([top, bottom]) => Rational.of(top, bottom));
const polynomial = fc.array(
  fc.record({ coefficient: fraction, powers: fc.array(fc.nat(3), { maxLength: 3 }) }),
  { maxLength: 4 },
)
  .map(Polynomial.of);

Deno.test("fractions form a field, and read back from their text", () => {
  fc.assert(
    fc.property(fraction, fraction, fraction, (a, b, c) => {
      assert(a.times(b.plus(c)).equals(a.times(b).plus(a.times(c))));
      assert(b.sign === 0 || a.over(b).times(b).equals(a));
      assert(Rational.parse(a.toString()).equals(a) && Rational.parse(a.toDecimal()).equals(a));
    }),
    { seed: 1 },
  );
  assertEquals([0.1, 1e-7, -2.5e21].map((value) => `${Rational.parse(value)}`), [
    "1/10",
    "1/10000000",
    "-2500000000000000000000",
  ]);
  assertEquals(Rational.of(10n ** 400n + 1n, 4n * 10n ** 400n).toNumber(), 0.25);
});

Deno.test("polynomials obey the product rule", () => {
  fc.assert(
    fc.property(
      polynomial,
      polynomial,
      fc.nat(2),
      (a, b, k) =>
        a.times(b).derivative(k).minus(a.derivative(k).times(b)).minus(a.times(b.derivative(k))).isZero,
    ),
    { seed: 2 },
  );
});

Deno.test("the null space of a matrix of known rank is complete and in echelon form", () => {
  const entries = fc.array(fc.integer({ min: -2, max: 2 }), { minLength: 40, maxLength: 40 });
  fc.assert(
    fc.property(entries, fc.nat(5), (numbers, rank) => {
      // A triangle with ones on its diagonal has full rank, and sums of its rows add none.
      const triangle = Array.from(
        { length: rank },
        (_, i) => Array.from({ length: 6 }, (_, j) => j < i ? 0 : j === i ? 1 : numbers[6 * i + j]),
      );
      const rows = [
        ...triangle.map((row, i) => row.map((value, j) => value + (triangle[i + 1]?.[j] ?? 0))),
        ...triangle,
      ];
      const basis = nullSpace(
        rows.map((row) =>
          new Map(row.flatMap((value, j) => value ? [[j, Rational.of(value)] as const] : []))
        ),
        6,
      );
      assertEquals(basis.length, 6 - rank);
      for (const vector of basis) {
        const first = Math.min(...vector.keys());
        assert(vector.get(first)!.equals(Rational.one));
        assertEquals(basis.filter((other) => other.has(first)).length, 1);
        for (const row of rows) {
          assertEquals(
            [...vector].reduce((sum, [j, value]) => sum.plus(value.times(Rational.of(row[j]))), Rational.zero)
              .sign,
            0,
          );
        }
      }
    }),
    { seed: 3 },
  );
});
