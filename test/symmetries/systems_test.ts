import { parseEquation } from "../../lib/equations/parse.ts";
import { Random } from "../../lib/numerics/random.ts";
import { listDiscreteGroup, mixedComponents } from "../../lib/symmetries/actions.ts";
import { deriveSymmetries } from "../../lib/symmetries/algebra.ts";
import { deriveCatalogue } from "../../lib/symmetries/catalogue.ts";
import { checkSymmetry } from "../../lib/inspection/check_symmetry.ts";
import { discreteSymmetry } from "../../lib/symmetries/discrete.ts";
import { compose, identityMap, invert } from "../../lib/symmetries/point_map.ts";
import { fitToLayout } from "../../lib/symmetries/fitting.ts";
import { symmetriesOf, symmetryOf } from "../../lib/symmetries/select.ts";
import { trialSolution } from "../../lib/inspection/trial.ts";
import { assert, assertAlmostEquals, assertEquals, assertStringIncludes } from "../assert.ts";
import { assertAllClose } from "../close.ts";
import { KNOWN_SYSTEMS, UNUSUAL } from "./known.ts";

const EVERY = [...KNOWN_SYSTEMS.map(([text]) => text), ...UNUSUAL];
const side = { points: 8, length: 2 * Math.PI, origin: 0 };
const square = { axes: [side, side] };
const squareBut = (changes) => ({ axes: [{ ...side, ...changes }, side] });
const images = (text) => deriveSymmetries(text).discrete.map(({ name, image }) => `${name} ${image}`);

/** All that a map is, as numbers. */
function numbersOf(text, map) {
  const { dimensions, components } = deriveCatalogue(parseEquation(text)).graph.system;
  const field = fitToLayout(map, { axes: Array(dimensions), components });
  const { shift, matrix, offset } = field.at(0.7);
  const waves = field.carriers.flatMap(({ waveVector }) => waveVector).reduce(
    (sum, k) => sum + Math.abs(k),
    0,
  );
  return [map.timeScale, map.timeShift, ...field.space, ...shift, ...matrix, ...offset, waves];
}

Deno.test("systems have their known dimensions, and finite algebras close", () => {
  for (const [text, dimension] of KNOWN_SYSTEMS) {
    const algebra = deriveSymmetries(text);
    assertEquals(algebra.dimension, dimension, text);
    assertEquals(algebra.infinite, deriveCatalogue(algebra.equation).graph.linear, text);
    if (!algebra.infinite) assert(algebra.commutators.flat().every(({ text }) => !text.includes("∂")), text);
  }
});

Deno.test("generators are the textbook ones, or left out with the reason", () => {
  const boost = deriveSymmetries("nls").generators[2];
  assertEquals(boost.flow.text, "(x + ε*t, t, exp(i*ε*x + 0.5*i*ε^2*t)*u)");
  assertEquals(boost.coefficients, { t: "0", x: "t", u_re: "-x*u_im", u_im: "x*u_re" });
  const leftOut = (text, label) => deriveSymmetries(text).generators.find((one) => one.label === label);
  assertEquals(leftOut("klein-gordon", "Lorentz boost").text, "2*x*∂t + t*∂x");
  assertStringIncludes(leftOut("klein-gordon", "Lorentz boost").leftOut, "no longer lies at one time");
  assertEquals(leftOut("burgers2d", "rotation").text, "-y*∂x + x*∂y - v*∂u + u*∂v");
  assertStringIncludes(leftOut("navier-stokes", "Galilean boost in x").leftOut, "psi is no longer periodic");
  assertStringIncludes(leftOut("navier-stokes", "gauge of psi").leftOut, "no part of the data");
});

Deno.test("infinite algebras are told, and an ansatz that is too much work is lowered", () => {
  for (const text of ["navier-stokes", "kolmogorov", "h_t + (h*u)_x = 0; u_t + u*u_x + h_x = 0"]) {
    const { infinite, notes } = deriveSymmetries(text);
    assert(infinite && notes.join().includes("infinite-dimensional"), text);
  }
  const fields = [..."abcd"];
  const power = fields.map((name) => `|${name}|^2`).join(" + ");
  const large = deriveSymmetries(
    fields.map((u) => `i*${u}_t + ${u}_xx + ${u}_yy + (${power})*${u} = 0`).join(";"),
  );
  // The Schrödinger group without its phase, and u(4).
  assertEquals(large.dimension, 8 + 16);
  assertStringIncludes(large.notes.join(), "lowered");
});

Deno.test("components follow the turns and mirrors, and a forcing keeps some of them", () => {
  assertEquals(images("kolmogorov"), [
    "shift-y (x, y + π/2, t, w)",
    "flip-xy (-x, -y, t, w)",
    "flip-xw (-x, y + π/4, t, -w)",
    "flip-yw (x, -y + π/4, t, -w)",
  ]);
  assertEquals(symmetriesOf("kolmogorov").map(({ label }) => label), ["time shift", "shift in x"]);
  assert(images("burgers2d").includes("turn-left (-y, x, t, -v, u)"));
  assert(images("navier-stokes").includes("mirror-diagonal (y, x, t, -w)"));
  assertEquals(images("nls"), ["flip-x (-x, t, u)", "flip-t-u_im (x, -t, conj(u))"]);
  assert(images("klein-gordon").includes("flip-t (x, -t, u, -u_t)"));
  assertEquals(images("u_t = u_x - v^2; v_t = -v_x - u^2").at(0), "flip-x-swap-uv (-x, t, v, u)");
});

Deno.test("time reversal is left out just where it would undo diffusion", () => {
  const reverses = (text) =>
    deriveSymmetries(text).discrete.find(({ image }) => image.includes("-t")).leftOut === undefined;
  assertEquals(reverses("u_t = (u*mu_x)_x; mu = -u_xx"), false);
  assertEquals(reverses("u_t = (u*u_x)_x + (u*u_y)_y"), false);
  assertEquals(reverses("u_t - u_xxt = (u*u_x)_x"), true);
  assertEquals(reverses("i*u_t + u_xx + u*(|u|^2)_xx = 0"), true);
  assertEquals(listDiscreteGroup(parseEquation("u_t = (u*u_x)_x")).length, 2);
});

Deno.test("transforming commutes with solving, for each symmetry of each system and for all together", () => {
  for (const text of EVERY) {
    const equation = parseEquation(text);
    const { usable } = deriveCatalogue(equation);
    const trial = trialSolution(equation, { level: 1, duration: 0.125, seed: 0, stretch: 1 }, 1);
    const random = new Random(text);
    const drawn = usable.flatMap((one) => one.kind === "mixing" ? [] : one.at(one.sample(random, trial)));
    const together = discreteSymmetry("together", "", compose(...drawn, listDiscreteGroup(equation).at(-1)));
    for (const symmetry of [...usable, together]) {
      const { error } = checkSymmetry(equation, symmetry);
      assert(error < 1e-7, `${symmetry.name} of ${text}: ${error}`);
    }
  }
});

Deno.test("another system's symmetry fails the check", () => {
  const cases = [
    ["kolmogorov", "navier-stokes", "turn-left,flip-xw,flip-yw,g4,g5"],
    ["gray-scott", "burgers2d", "turn-left,flip-xu,g3,g4"],
    ["burgers2d", "gray-scott", "turn-left,flip-x,flip-xy"],
    ["nls", "i*u_t + u_xx + |u|^4*u = 0", "g3,g4"],
    ["u_t = u + (1 + 2*i)*u_xx - (1 - i)*|u|^2*u", "nls", "g3,flip-t-u_im"],
    ["u_tt = u_xx - u^3 - 1e-3*u_t", "u_tt = u_xx - u^3", "flip-t"],
    ["u_tt = 1e8*u_xx - 1e-4*u^3", "klein-gordon", "g5,superposition"],
    ["bbm", "kdv", "g3,g4"],
  ];
  for (const [text, owner, names] of cases) {
    for (const symmetry of symmetriesOf(owner, names)) {
      const { holds, error } = checkSymmetry(text, symmetry);
      assert(!holds, `${symmetry.name} of ${owner} on ${text}: ${error}`);
    }
  }
  // No length makes so weak a damping matter beside u^3, so a small scaling shows only at a tighter tolerance.
  const scaling = symmetryOf("u_tt = u_xx - u^3", "g4");
  assert(!checkSymmetry("u_tt = u_xx - u^3 - 1e-3*u_t", scaling, { tolerance: 1e-8 }).holds);
});

Deno.test("parameters add in every flow of every system", () => {
  for (const text of EVERY) {
    for (const group of symmetriesOf(text).filter(({ kind }) => kind === "continuous")) {
      assertAllClose(
        numbersOf(text, compose(group.at(0.3), group.at(-0.7))),
        numbersOf(text, group.at(-0.4)),
        1e-13,
      );
      assertAllClose(numbersOf(text, invert(group.at(0.3))), numbersOf(text, group.at(-0.3)), 1e-13);
      assertAllClose(numbersOf(text, group.at(0)), numbersOf(text, identityMap), 1e-16);
    }
  }
});

Deno.test("the finite group is a group of the known order", () => {
  const orders = {
    kdv: 2,
    nls: 16,
    "klein-gordon": 8,
    burgers2d: 8,
    "navier-stokes": 8,
    "u_t = u_xx + u_yy": 16,
  };
  for (const [text, order] of Object.entries(orders)) {
    const elements = listDiscreteGroup(parseEquation(text));
    const keys = new Set(elements.map((map) => numbersOf(text, map).join()));
    assertEquals([elements.length, keys.size, elements[0]], [order, order, identityMap], text);
    assert(
      elements.every((a) => elements.every((b) => keys.has(numbersOf(text, compose(a, b)).join()))),
      text,
    );
  }
  const oblong = squareBut({ length: 7 });
  assertEquals([square, oblong].map((grid) => listDiscreteGroup(parseEquation("burgers2d"), grid).length), [
    8,
    4,
  ]);
  assertEquals(listDiscreteGroup(parseEquation("kolmogorov"), square).length, 4);
});

Deno.test("draws keep the grid, and cover what they should", () => {
  const draws = (text, name, layout) => {
    const random = new Random(name);
    return [...new Set(Array.from({ length: 60 }, () => symmetryOf(text, name).sample(random, layout)))].sort(
      (a, b) => a - b,
    );
  };
  assertEquals(draws("kolmogorov", "shift-y", square), [0, 1, 2, 3]);
  assertEquals([square, squareBut({ points: 6 })].map((grid) => draws("burgers2d", "turn-left", grid)), [[
    0,
    1,
  ], [0]]);
  assertStringIncludes(symmetryOf("burgers2d", "turn-left").obstacle(squareBut({ length: 7 })), "not square");
  const line = { axes: [{ points: 8, length: 10, origin: 0 }] };
  const quantum = 2 * Math.PI / line.axes[0].length;
  assertAllClose(draws("nls", "g3", line), [-2, -1, 0, 1, 2].map((count) => count * quantum), 1e-15);
  assertAlmostEquals(symmetryOf("i*u_t + u_xx = 0", "g3").quantum(line), 2 * quantum, 1e-15);
  assertEquals(symmetriesOf("nls").map(({ range }) => range), [
    undefined,
    undefined,
    undefined,
    0.05,
    undefined,
  ]);
});

Deno.test("components that a symmetry mixes are in one class", () => {
  const classes = ["kdv", "nls", "klein-gordon", "gray-scott", "burgers2d"].map((name) =>
    mixedComponents(parseEquation(name))
  );
  assertEquals(classes, [[[0]], [[0, 1]], [[0], [1]], [[0], [1]], [[0, 1]]]);
});
