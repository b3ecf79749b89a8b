import { toFlat } from "../../lib/api/trajectory.ts";
import { fromPublicEquation, parseEquation } from "../../lib/api/equation.ts";
import { selectComponents } from "../../lib/api/trajectory.ts";
import { Random } from "../../lib/numerics/random.ts";
import { InputError } from "../../lib/support/errors.ts";
import { checkSymmetry } from "../../lib/api/algebra.ts";
import { defineSymmetry } from "../../lib/api/symmetries.ts";
import type { GraphPoint, SymmetryDefinition } from "../../lib/symmetries/define.ts";
import { compose, invert } from "../../lib/api/point_map.ts";
import { symmetriesOf, symmetryOf } from "../../lib/api/symmetries.ts";
import { transform } from "../../lib/api/symmetries.ts";
import { trialSolution } from "../../lib/inspection/trial.ts";
import { assert, assertAlmostEquals, assertEquals, assertThrows } from "../assert.ts";
import { assertAllClose } from "../close.ts";

const own = (map, range?) => defineSymmetry({ name: "own", map, range });
const trialOf = (text) =>
  toFlat(
    trialSolution(
      fromPublicEquation(parseEquation(text)),
      { level: 1, duration: 0.1, seed: 0, stretch: 1 },
      1,
    ),
  );

const schrodingerBoost = own(({ x, t, u_re, u_im }, speed) => {
  const angle = speed * x + speed ** 2 * t / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return { x: x + speed * t, u_re: cos * u_re - sin * u_im, u_im: sin * u_re + cos * u_im };
}, 5);

Deno.test("a definition holds only if its components move as they must", () => {
  const cases = [
    ["navier-stokes", ({ x, w }) => ({ x: -x, w: -w }), ({ x }) => ({ x: -x })],
    ["navier-stokes", ({ x, y, w }) => ({ x: y, y: x, w: -w }), ({ x, y }) => ({ x: y, y: x })],
    ["kolmogorov", ({ y }) => ({ y: y + Math.PI / 2 }), ({ y }) => ({ y: y + Math.PI / 4 })],
    ["burgers2d", ({ x, u }) => ({ x: -x, u: -u }), ({ x, u, v }) => ({ x: -x, u: -u, v: -v })],
    ["burgers2d", ({ x, y, u, v }) => ({ x: -y, y: x, v: u, u: -v }), ({ x, y }) => ({ x: -y, y: x })],
    ["nls", (point) => ({ ...point, t: -point.t, u_im: -point.u_im }), ({ t }) => ({ t: -t })],
    ["klein-gordon", ({ t, u_t }) => ({ t: -t, u_t: -u_t }), ({ t }) => ({ t: -t })],
  ];
  for (const [text, ...maps] of cases) {
    assertEquals(maps.map((map) => checkSymmetry(text, own(map)).holds), [true, false], `${maps}`);
  }
});

Deno.test("a carrier is read off, drawn in quanta, and put before the scaling", () => {
  const trial = trialOf("nls");
  const derived = symmetryOf("nls", "g3");
  const quantum = derived.quantum(trial);
  assertAlmostEquals(schrodingerBoost.quantum(trial), quantum, 1e-12);
  const speed = schrodingerBoost.sample(new Random(1), trial);
  assert(speed !== 0 && Math.abs(speed) <= 5);
  assertAllClose(
    transform(trial, schrodingerBoost.at(speed)).values,
    transform(trial, derived.at(speed)).values,
    1e-12,
  );
  assertEquals(symmetriesOf("nls", ["g4,g2", schrodingerBoost]).map(({ name }) => name), ["g2", "own", "g4"]);
});

Deno.test("definitions of different components compose with each other and with derived maps", () => {
  const trial = trialOf("burgers2d");
  const maps = [
    own(({ x, u }) => ({ x: -x, u: -u })).at(1),
    own(({ x }) => ({ x: x + 0.3 })).at(1),
    own(({ y, t, v }, e) => ({ y: y + e * t, v: v + e }), 1).at(0.4),
    symmetryOf("burgers2d", "turn-left").at(1),
  ];
  for (const some of [maps.slice(0, 3), maps, maps.toReversed()]) {
    const image = some.reduce((moved, map) => transform(moved, map), trial);
    assertAllClose(transform(trial, compose(...some)).values, image.values, 1e-12);
    assertAllClose(transform(image, invert(compose(...some))).values, trial.values, 1e-12);
  }
});

Deno.test("a definition fits data without rates, but not data without a component that it names", () => {
  const wave = selectComponents(trialOf("klein-gordon"), "u");
  const negated = transform(wave, own(({ u, u_t }) => ({ u: -u, u_t: -u_t })).at(1));
  assertEquals(negated.values, wave.values.map((value) => -value));
  assertThrows(
    () => transform(wave, own(({ w }) => ({ w: -w })).at(1)),
    InputError,
    "acts on w, but the data holds u",
  );
  assertThrows(() => transform(wave, own(({ y }) => ({ y: -y })).at(1)), InputError, "the data is 1D");
  assertThrows(() => own(({ x, y }, e) => ({ x: x + e * y }), 1), InputError, "does to x and y");
  assertThrows(() => own(({ u, v }) => ({ u: u * v })), InputError, "does to u");
});

Deno.test("a definition typed for a line is still one", () => {
  const map = ({ x, u }: GraphPoint): Partial<GraphPoint> => ({ x: -x, u: -u });
  const definition: SymmetryDefinition = { name: "mirror", map };
  assertEquals(definition.map({ x: 1, t: 0, u: 2 }, 1), { x: -1, u: -2 });
  assert(checkSymmetry("ks", defineSymmetry(definition)).holds);
});
