import * as fc from "npm:fast-check@5.0.1";
import { equationFor } from "../../lib/equations/equation_for.ts";
import { differentiate, Evaluation } from "../../lib/equations/evaluate.ts";
import { NAMED_EQUATIONS } from "../../lib/equations/named.ts";
import { parseEquation, parseForReading } from "../../lib/equations/parse.ts";
import { listFieldNames } from "../../lib/equations/system.ts";
import { InputError } from "../../lib/support/errors.ts";
import { assertAlmostEquals, assertEquals, assertGreater, assertThrows } from "../assert.ts";

const { sin, cos, tan, atan, exp, log, sinh, tanh, abs, sqrt, hypot } = Math;
const POINT = [0.3, 0.7, -0.2];
const TIME = 0.9;

/** Each name stands for 2 + exp(k·x), with a k of its own, so that its derivatives are known. */
function jet(name, orders = [], point = POINT) {
  const seed = [...name].reduce((sum, letter) => 3 * sum + letter.charCodeAt(0), 0);
  const k = [0, 1, 2].map((axis) => 0.8 * sin(seed + 2 * axis));
  const wave = exp(k.reduce((sum, own, axis) => sum + own * point[axis], 0));
  return orders.reduce((value, order, axis) => value * k[axis] ** order, wave) +
    (orders.some(Boolean) ? 0 : 2);
}

/** Fields and their derivatives by name, such as f.rho_xy. Parameters are 1.5. */
const fieldsAt = (point) =>
  new Proxy({}, {
    get(_, word) {
      const [name, letters = ""] = word.split("_");
      return jet(name, [..."xyz"].map((axis) => letters.split(axis).length - 1), point);
    },
  });
const f = fieldsAt(POINT);

/** A central difference quotient of a function of the fields. */
function slope(value, axis = 0) {
  const [before, after] = [-1e-5, 1e-5].map((step) => value(fieldsAt(POINT.with(axis, POINT[axis] + step))));
  return (after - before) / 2e-5;
}

function valueOf(system, terms) {
  const names = listFieldNames(system);
  const isParameter = (name) => system.given?.some((one) => one.name === name && one.kind === "parameter");
  return new Evaluation(system, {
    count: 1,
    jet: ({ field, orders }) => isParameter(names[field]) ? 1.5 : jet(names[field], orders),
    position: (axis) => POINT[axis],
    time: () => TIME,
  }).sum(terms)[0];
}

function rateOf({ system }, component) {
  return valueOf(system, system.evolution[system.components.indexOf(component)].right);
}

Deno.test("functions, powers, coordinates and given names have their values, and their text parses back", () => {
  const [x, y] = POINT;
  const cases = {
    "(exp(u)*u_x)_x": slope((f) => exp(f.u) * f.u_x),
    "(u^(-4/3)*u_x)_x": slope((f) => f.u ** (-4 / 3) * f.u_x),
    "exp(2*atan(u_x))*u_xx/(1 + u_x^2)": exp(2 * atan(f.u_x)) * f.u_xx / (1 + f.u_x ** 2),
    "(sin(1 - u) + cos(-u)^2 + tan(u/9))_x": slope((f) => sin(1 - f.u) + cos(f.u) ** 2 + tan(f.u / 9)),
    "(ln(u) + tanh(-u) + sinh(u) + 2^u)_x": slope((f) => log(f.u) - tanh(f.u) + sinh(f.u) + 2 ** f.u),
    "(|1 - u|^3 + sqrt(u^2) + 1/(2 + 2u)^2)_x": slope((f) =>
      abs(1 - f.u) ** 3 + sqrt(f.u ** 2) + (2 + 2 * f.u) ** -2
    ),
    "(u_x - 9)^(1/3) + exp(u/1000 + 1)": Math.cbrt(f.u_x - 9) + exp(f.u / 1000 + 1),
    "∇·(∇u/|∇u|) + 0*u_y": [0, 1].reduce(
      (sum, axis) => sum + slope((f) => [f.u_x, f.u_y][axis] / hypot(f.u_x, f.u_y), axis),
      0,
    ),
    "y*(2 - y)*u_x + u/(2t) + sin(x - t)": y * (2 - y) * f.u_x + f.u / (2 * TIME) + sin(x - TIME),
    "(x^2*u)_x + u/(2 + cos(x))": 2 * x * f.u + x * x * f.u_x + f.u / (2 + cos(x)),
    "(k*u_x)_x + (k*u_z)_z; given k(x,y,z)": slope((f) => f.k * f.u_x) + slope((f) => f.k * f.u_z, 2),
    "(nu*u^m*u_x)_x; given nu, m": slope((f) => 1.5 * f.u ** 1.5 * f.u_x),
  };
  for (const [right, expected] of Object.entries(cases)) {
    const equation = parseEquation(`u_t = ${right}`);
    assertAlmostEquals(rateOf(equation, "u"), expected, 1e-7 * (1 + abs(expected)), right);
    assertEquals(parseEquation(equation.text), equation, right);
  }
});

Deno.test("every named equation is known again by its text", () => {
  for (const name of NAMED_EQUATIONS.keys()) assertEquals(parseEquation(parseEquation(name).text).name, name);
  const typed = "rho_t + (rho*u)_x = 0; u_t + u*u_x + p_x/rho = 0; p_t + u*p_x + 1.4*p*u_x = 0";
  assertEquals(parseEquation(typed).name, "gas");
});

Deno.test("a system's terms are differentiated by the chain rule", () => {
  const { system } = parseEquation(
    "u_t = x*k*nu*sin(u^2)/(1 + exp(u)) + atan(u) + |u|*log(u); given k(x), nu",
  );
  const exact = (f) => 1.5 * f.k * sin(f.u ** 2) / (1 + exp(f.u));
  const expected = POINT[0] * slope(exact) + exact(f) + slope((f) => atan(f.u) + f.u * log(f.u));
  assertAlmostEquals(valueOf(system, differentiate(system, system.evolution[0].right, [1])), expected, 1e-7);
});

Deno.test("gas dynamics has the same rates in conservative form, and keeps its fluxes", () => {
  const text = "ρ_t + ∇·(ρu) = 0; (ρu)_t + ∇·(ρuu) + ∇p = 0; E_t + ∇·((E + p)u) = 0; E = p/0.4 + ρ|u|²/2";
  for (const dimensions of [1, 2, 3]) {
    const [primitive, conservative] = ["gas", text].map((source) =>
      parseEquation(source, {}, { dimensions })
    );
    assertEquals(conservative.system.components, ["p", "rho", ..."uvw".slice(0, dimensions)]);
    for (const name of primitive.system.components) {
      assertAlmostEquals(rateOf(conservative, name), rateOf(primitive, name), 1e-12, name);
    }
    assertEquals(parseEquation(conservative.text), conservative);
  }
  assertAlmostEquals(rateOf(parseEquation("gas"), "u"), -f.u * f.u_x - f.p_x / f.rho, 1e-14);
  const { system } = parseEquation(text, {}, { dimensions: 1 });
  const laws = system.balances.map((law) =>
    law.map(({ outer, terms }) => `${outer} ${valueOf(system, terms).toFixed(9)}`)
  );
  const energy = f.p / 0.4 + f.rho * f.u ** 2 / 2;
  const expected = [[energy, (energy + f.p) * f.u], [f.rho * f.u, f.rho * f.u ** 2 + f.p], [
    f.rho,
    f.rho * f.u,
  ]];
  assertEquals(
    laws,
    expected.map(([density, flux]) => [`1,0 ${density.toFixed(9)}`, `0,1 ${flux.toFixed(9)}`]),
  );
});

Deno.test("vectors, as people type them, are their components", () => {
  const families = [
    [
      "u_t + u*u_x + v*u_y + p_x = 0.1*Δu; v_t + u*v_x + v*v_y + p_y = 0.1*Δv; u_x + v_y = 0",
      "u_t + (u·∇)u = -∇p + νΔu; ∇·u = 0; ν = 0.1",
      "div(u) = 0; ∂u/∂t + u·∇u + grad p = 0.1∇²u",
      "\\partial_t u + u \\cdot \\nabla u + \\nabla p = 0.1 \\nabla^2 u \\\\ \\nabla \\cdot u = 0",
    ],
    [
      "u_t = -(u^2)_x - (u*v)_y; v_t = -(u*v)_x - (v^2)_y - 1",
      "u_t + ∇·(u⊗u) = (0, -1)",
      "u_t + ∇·(uu) = -e_y",
    ],
    [
      "u_t = 2*u_xx + u_yy + v_xy - (h^2)_x; v_t = v_xx + 2*v_yy + u_xy - (h^2)_y; h_t = -u_x - v_y",
      "u_t = ∇·S; S = ∇u + (∇u)^T - h^2*I; h_t + ∇·u = 0",
    ],
    ["Ex_t = b_y; Ey_t = -b_x; b_t = Ex_y - Ey_x", "E_t = ∇×b; b_t = -curl(E)"],
    ["Bx_t = By_z - Bz_y; By_t = Bz_x - Bx_z; Bz_t = Bx_y - By_x", "B_t = -∇×B + 0*B_z"],
  ];
  for (const [first, ...others] of families) {
    for (const text of others) assertEquals(parseEquation(text).text, parseEquation(first).text, text);
  }
  const { system } = parseEquation(families[0][0]);
  assertEquals([system.components, system.auxiliaries, system.constraints[0].left], [["u", "v"], ["p"], []]);
  assertAlmostEquals(valueOf(system, system.constraints[0].right), f.u_x + f.v_y, 1e-14);
  const induction = parseEquation("B_t = ∇×(V×B); V_t = -V·∇V; ∇·B = 0", {}, { dimensions: 3 });
  const expected = slope((f) => f.Vx * f.By - f.Vy * f.Bx, 1) - slope((f) => f.Vz * f.Bx - f.Vx * f.Bz, 2);
  assertAlmostEquals(rateOf(induction, "Bx"), expected, 1e-7);
});

Deno.test("the data says which names are numbers and which are fields, and whether there is time", () => {
  const axis = { points: 8, length: 1, origin: 0 };
  const holding = (kind, more) => ({
    axes: [axis],
    components: ["u"],
    given: [{ name: "k", kind }],
    ...more,
  });
  const text = "u_t = (k*u_x)_x";
  assertEquals(equationFor(text, holding("static")).text, "u_t = (k*u_x)_x; given k(x)");
  assertEquals(equationFor(text, holding("parameter")).text, "u_t = k*u_xx; given k");
  assertEquals(equationFor(`${text}; k = 2`, holding("static")).text, "u_t = 2*u_xx");
  assertEquals(
    equationFor(parseForReading(text, { parameters: {} }), holding("parameter")).text,
    "u_t = k*u_xx; given k",
  );
  assertThrows(() => parseEquation(text), InputError, "k has no value");
  assertThrows(
    () => equationFor(`${text}; given k`, holding("static", { given: [] })),
    InputError,
    "does not hold it",
  );
  assertThrows(
    () => equationFor(text, holding("static", { steady: true })),
    InputError,
    "the data is steady",
  );

  const darcy = "-∇·(k∇u) = 1";
  const { system } = equationFor(darcy, holding("static", { steady: true, axes: [axis, axis] }));
  assertEquals([system.steady, system.components, system.evolution], [true, ["u"], []]);
  assertThrows(() => equationFor(darcy, holding("static")), InputError, "has frames in time");

  const flow = "u_t + u·∇u + ∇p = nu*Δu + (0, g); ∇·u = 0";
  assertEquals(parseForReading(flow, { parameters: {} }).system.given.map(({ name }) => name), ["g", "nu"]);
  const stored = { axes: [axis, axis], components: ["u", "v", "p"] };
  assertEquals(equationFor(flow, stored, { nu: 1, g: 1 }).system.auxiliaries, ["p"]);
});

Deno.test("an abbreviation that the data stores is an auxiliary", () => {
  const text =
    "rho_t + (rho*u)_x = 0; (rho*u)_t + (rho*u^2 + p)_x = 0; E_t + ((E + p)*u)_x = 0; p = 0.4*(E - rho*u^2/2)";
  const holding = (...components) =>
    equationFor(text, { axes: [{ points: 8, length: 1, origin: 0 }], components });
  assertEquals(holding("E", "rho", "u"), parseEquation(text));
  const equation = holding("E", "rho", "u", "p");
  const { system } = equation;
  assertEquals([system.auxiliaries, parseEquation(equation.text)], [["p"], equation]);
  assertAlmostEquals(valueOf(system, system.constraints[0].right), 0.4 * (f.E - f.rho * f.u ** 2 / 2), 1e-14);
  assertAlmostEquals(rateOf(equation, "u"), rateOf(parseEquation(text), "u"), 1e-14);
});

Deno.test("arbitrary text beyond polynomials gives an equation that parses back, or an InputError", () => {
  const leaf = fc.constantFrom(
    "u",
    "v",
    "u_x",
    "v_y",
    "k",
    "nu",
    "x",
    "t",
    "2",
    "0",
    "pi",
    "i",
    "cos(x)",
    "∇u",
    "u_t",
  );
  const shapes =
    "(A+B) (A-B) A*B A/B (A)^B (A)^(1/2) (A)^-2 (A)_x (A)_t exp(A) sin(A) log(A) abs(A) tanh(A) ∇·(A)".split(
      " ",
    );
  const { text } = fc.letrec((tie) => ({
    text: fc.oneof(
      { maxDepth: 3 },
      leaf,
      fc.tuple(fc.constantFrom(...shapes), tie("text"), tie("text")).map(([shape, a, b]) =>
        shape.replace("A", a).replace("B", b)
      ),
    ),
  }));
  const starts = fc.constantFrom(
    "v_t = k*nu*u; u_t = ",
    "(u*v)_t = k*u_x; v_t = nu + ",
    "u_t = k*v_x + nu; v_xx = ",
  );
  let parsed = 0;
  fc.assert(
    fc.property(starts, text, text, (start, a, b) => {
      let equation;
      try {
        equation = parseEquation(`${start}${a}*${b}; given k(x), nu`);
      } catch (error) {
        if (error instanceof InputError && !error.message.includes("Rename")) return;
        throw error;
      }
      parsed++;
      assertEquals(parseEquation(equation.text), equation);
    }),
    { seed: 7, numRuns: 200 },
  );
  assertGreater(parsed, 50);
});
