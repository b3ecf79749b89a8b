import { toPublicSymmetry } from "../../lib/api/symmetries.ts";
import * as fc from "npm:fast-check@5.0.1";
import { parseEquation } from "../../lib/equations/parse.ts";
import type { Trajectory } from "../../lib/api/trajectory.ts";
import { deriveCatalogue } from "../../lib/symmetries/catalogue.ts";
import { compose, identityMap, invert } from "../../lib/api/point_map.ts";
import { symmetryOf } from "../../lib/api/symmetries.ts";
import type { PointMap } from "../../lib/api/symmetry_types.ts";
import { transform } from "../../lib/api/symmetries.ts";
import { InputError } from "../../lib/support/errors.ts";
import { assertEquals, assertGreater, assertLess, assertThrows } from "../assert.ts";
import { assertAllClose, relativeError } from "../close.ts";
import { KNOWN } from "./known.ts";

const POINT = [0.8, -1.3, 0.6];

function image(map: PointMap, [t, x, u] = POINT): number[] {
  return [
    map.timeScale * t + map.timeShift,
    map.spaceScale * x + map.shift(t),
    map.gain(t) * u + map.offset(t),
  ];
}

const fields = [...KNOWN.map(([text]) => text), "u_t + u*u_x", "u_t + u_x = 1"]
  .flatMap((text) => deriveCatalogue(parseEquation(text)).basis).filter(({ group }) => group)
  .map((field) => ({ ...field, group: toPublicSymmetry(field.group) }));
const anyGroup = fc.constantFrom(...fields.map(({ group }) => group!));
const parameter = fc.integer({ min: -300, max: 300 }).map((n) => n / 1000);
const anyMap = fc.tuple(anyGroup, parameter).map(([group, epsilon]) => group.at(epsilon));

Deno.test("the derived groups of the built-in equations are the paper's", () => {
  const [t, x, u] = POINT, e = 0.3, s = Math.exp(e);
  for (const equation of ["kdv", "ks", "burgers"]) {
    assertAllClose(image(symmetryOf(equation, "g1").at(e)), [t + e, x, u], 1e-15);
    assertAllClose(image(symmetryOf(equation, "g2").at(e)), [t, x + e, u], 1e-15);
    assertAllClose(image(symmetryOf(equation, "g3").at(e)), [t, x + e * t, u + e], 1e-15);
  }
  assertAllClose(image(symmetryOf("kdv", "g4").at(e)), [s ** 3 * t, s * x, u / s ** 2], 1e-15);
  assertAllClose(image(symmetryOf("burgers", "g4").at(e)), [s ** 2 * t, s * x, u / s], 1e-15);
});

Deno.test("every group moves along its generator", () => {
  for (const { group, field } of fields) {
    const [before, at, after] = [0.2 - 1e-5, 0.2, 0.2 + 1e-5].map((epsilon) => image(group!.at(epsilon)));
    assertAllClose(
      after.map((value, i) => (value - before[i]) / 2e-5),
      field.map((part) => part.evaluate(...at)),
      1e-8,
    );
  }
});

Deno.test("parameters add, and zero is the identity", () => {
  fc.assert(
    fc.property(anyGroup, parameter, parameter, (group, a, b) => {
      assertAllClose(image(compose(group.at(a), group.at(b))), image(group.at(a + b)), 1e-13);
      assertAllClose(image(invert(group.at(a))), image(group.at(-a)), 1e-13);
      assertEquals(image(group.at(0)), POINT);
    }),
    { seed: 1, numRuns: 600 },
  );
});

Deno.test("maps compose in order, and invert", () => {
  fc.assert(
    fc.property(anyMap, anyMap, anyMap, (a, b, c) => {
      const whole = compose(a, compose(b, c));
      assertAllClose(image(whole), image(c, image(b, image(a))), 1e-13);
      assertAllClose(image(compose(whole, invert(whole))), image(compose()), 1e-12);
    }),
    { seed: 2, numRuns: 300 },
  );
});

const wave = (t: number, x: number): number => Math.sin(x + t) + 0.5 * Math.cos(2 * x - 3 * t) + t;

function sampled(points: number): Trajectory {
  const grid = { frames: 4, points, length: 2 * Math.PI, origin: -0.7, dt: 0.2, startTime: 0.3 };
  const values = Float64Array.from(
    { length: 4 * points },
    (_, i) => wave(0.3 + 0.2 * Math.floor(i / points), -0.7 + 2 * Math.PI * (i % points) / points),
  );
  return { ...grid, values };
}

Deno.test("a transformed trajectory samples the transformed graph", () => {
  const sign = fc.constantFrom(1, -1);
  fc.assert(
    fc.property(
      anyMap,
      anyMap,
      sign,
      sign,
      fc.constantFrom(7, 12, 16),
      (a, b, spaceScale, timeScale, points) => {
        const map = compose(a, { ...identityMap, spaceScale, timeScale }, b), source = sampled(points);
        const result = transform(source, map);
        const expected = result.values.map((_, i) => {
          const place = [
            result.startTime + Math.floor(i / points) * result.dt,
            result.origin + i % points * result.length / points,
            0,
          ];
          const [t, x] = image(invert(map), place);
          return image(map, [t, x, wave(t, x)])[2];
        });
        assertAllClose(result.values, expected, 1e-12);
        assertAllClose(transform(result, invert(map)).values, source.values, 1e-12);
        assertEquals(source, sampled(points));
      },
    ),
    { seed: 3 },
  );
});

Deno.test("linear interpolation has second order", () => {
  const [coarse, fine] = [32, 64].map((points) => {
    const map = symmetryOf("kdv", "g2").at(Math.PI / points), source = sampled(points);
    return relativeError(
      transform(source, map, { interpolation: "linear" }).values,
      transform(source, map).values,
    );
  });
  assertGreater(coarse / fine, 3.9);
  assertLess(coarse / fine, 4.1);
});

Deno.test("a map that overflows is refused", () => {
  assertThrows(() => transform(sampled(8), symmetryOf("kdv", "g4").at(1e3)), InputError, "smaller parameter");
  assertThrows(() => symmetryOf("kdv", "g2").at(NaN), InputError, "finite");
  assertThrows(() => symmetryOf("ks", "flip-xu").at(0.5), InputError, "0 or 1");
});
