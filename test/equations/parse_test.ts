import * as fc from "npm:fast-check@5.0.1";
import { parseEquation } from "../../lib/api/equation.ts";
import { InputError } from "../../lib/support/errors.ts";
import { assert, assertEquals, assertGreater, assertStringIncludes, assertThrows } from "../assert.ts";

Deno.test("the built-in equations have the paper's terms", () => {
  assertEquals(parseEquation("burgers"), {
    name: "burgers",
    text: "u_t = -u*u_x + 0.01*u_xx",
    terms: [
      { coefficient: -1, fraction: "-1", powers: [1, 1] },
      { coefficient: 0.01, fraction: "1/100", powers: [0, 0, 1] },
    ],
  });
  assertEquals(parseEquation("KdV").text, "u_t = -u*u_x - u_xxx");
  assertEquals(parseEquation("ks").text, "u_t = -u*u_x - u_xx - u_xxxx");
});

Deno.test("every way of typing an equation gives the same one", () => {
  const spellings = {
    kdv: [
      "u_t + u*u_x + u_xxx = 0",
      "u_t + u u_x + u_xxx",
      "0 = u_xxx + uu_x + u_t",
      "-u_xxx = u_t + (u^2/2)_x",
      "u_t = −u·u_x − u_{xxx}",
      "6u_t + 6uu_x + 6u_3x == 0",
      "u_t + 1/2 (u**2)_x + (u_x)_xx",
      "ut + u*ux + uxxx",
      "uₜ + ½(u²)ₓ + uₓₓₓ",
      "∂_t u + u ∂_x u + ∂_x^3 u",
      "∂u/∂t + u ∂u/∂x + ∂³u/∂x³ = 0",
      "du/dt = -[u^{2}/2 + u_xx]_x",
      "$\\partial_t u + \\frac{1}{2} \\left(u^2\\right)_x + u_{xxx} = 0$",
      "\ufeffu_t +\u00a0u*u_x\r\n + u_xxx\r\n",
    ],
    burgers: [
      "u_t + uu_x = 1e-2 u_xx",
      "u_t + uu_x = ν u_xx; nu = .01",
      "nu = 1/100\nu_t + uu_x = \\nu u_xx",
      "u_t + auu_x = nuu_xx, a = 1, nu = 10^-2",
      "u_t + uu_x = u_xx/Re where Re = 100",
      "u_t + uu_x = c_1^2 u_xx; c₁ = b/2; b = 0.2",
      "u_t + uu_x = 1E−2*u_xx",
    ],
    "u_t = 6*u*u_x^2 - u_xx + 3*u^2*u_xx - u_xxxx": ["u_t = (u^3 - u - u_xx)_xx"],
    "u_t = 1/3 - u^2 + u_xx": ["u_t = -u^2 + u_xx + 1/3"],
    "u_t = -u*u_x + 0.1*u_xx": ["burgers; ν = 0.1"],
  };
  for (const [name, texts] of Object.entries(spellings)) {
    for (const text of texts) assertEquals(parseEquation(text).name, name, text);
  }
});

Deno.test("passed parameters override those in the text", () => {
  assertEquals(parseEquation("u_t = nu*u_xx; nu = 5", { ν: 0.1 }).text, "u_t = 0.1*u_xx");
  assertEquals(parseEquation("burgers", { nu: 2 }).text, "u_t = -u*u_x + 2*u_xx");
  assert(Math.abs(parseEquation("u_t = u_xx/π").terms[0].coefficient * Math.PI - 1) < 1e-15);
  assertThrows(() => parseEquation("kdv", { nu: 1 }), InputError, "nu does not occur");
  assertThrows(() => parseEquation("burgers", { nu: NaN }), InputError, "finite");
});

Deno.test("what cannot be used is refused with its reason", () => {
  const cases = [
    ["", "no equation"],
    ["kvd", "no equation has this name"],
    ["u_t = erf(u)", "function erf"],
    ["u_t = (-2)^0.5*u", "not a finite real number"],
    ["u_t = u/(u - u)", "zero"],
    ["u_t = u/0", "zero"],
    ["u_t^2 = u_xx", "product or power"],
    ["exp(u_t) = u_xx", "product or power"],
    ["u^2 = u", "no u_t"],
    ["u_x = t*u", "no u_t"],
    ["u_t = 0", "nothing evolves"],
    ["u_t = u = 1", 'second "="'],
    ["u_t = (u", "not closed"],
    ["u_t = u)", "closes no bracket"],
    ["u_t = u +", "text ends"],
    ["u_t = 2 3", "operator"],
    ["u_t = u^2_x", "(u^2)_x"],
    ["u_t = ux", "ambiguous"],
    ["u_t = 0,1*u_xx", "decimals"],
    ["u_t = nu*u_xx", "nu has no value"],
    ["u_t = mu*m; m = 1", "mu has no value"],
    ["u_t = a; a = b; b = a", "by itself"],
    ["u_t = a; a = 1; a = 2", "twice"],
    ["u_t = constructor", "has no value"],
    ["u_t = Deno.exit(1)", "has no value"],
    ["u_t = u_7x", "limit of 6"],
    ["u_t = u^13", "limit of 12"],
    ["u_t = 1/(1 + u + u_x + u_xx + u_3x + u_4x)^(-200)", "too large"],
    ["u_t = 1/(((u^-200)^200)^200)^200", "too large"],
    ["u_t = u^9^9^9", "too large"],
    ["u_t = 1e999999999 u", "50 digits"],
    ["u_t = (1 + u + u_x + u_xx)^5", "limit of 40"],
    ["u_t = (1 + u + u_x + u_xx + u_3x + u_4x + u_5x)^12", "too large"],
    [`u_t = ${"(".repeat(4000)}`, "nesting"],
    [`u_t = ${"-".repeat(4000)}u`, "nesting"],
    [`u_t = ${"u+".repeat(9000)}u`, "characters"],
    ["u_t = u/3^90 + u_x/7^50 + u_xx/11^40", "common denominator"],
  ];
  for (const [text, reason] of cases) assertThrows(() => parseEquation(text), InputError, reason);
});

Deno.test("an error marks its place", () => {
  const { message } = assertThrows(() => parseEquation("u_t = u_xx + erf(u)"), InputError, "column 14");
  assertStringIncludes(message, "\n  u_t = u_xx + erf(u)\n               ^");
  const lines = assertThrows(() => parseEquation(`u_t = ${"u + ".repeat(99)}?`)).message.split("\n");
  assertEquals(lines[1][lines[2].indexOf("^")], "?");
});

Deno.test("random equations keep their value, and their text parses back", () => {
  const term = fc.record({
    top: fc.integer({ min: -999, max: 999 }),
    bottom: fc.integer({ min: 1, max: 200 }),
    orders: fc.array(fc.nat(5), { maxLength: 5 }),
    times: fc.constantFrom("*", " ", " · "),
  });
  const jet = [0.7, -1.1, 0.4, 1.3, -0.6, 0.9, 0.2];
  fc.assert(
    fc.property(fc.array(term, { maxLength: 12 }), (terms) => {
      const typed = terms.map(({ top, bottom, orders, times }) =>
        [`${top}/${bottom}`, ...orders.map((order) => order ? `u_${"x".repeat(order)}` : "u")].join(times)
      );
      const equation = parseEquation(`${["u_6x", ...typed].join(" + ")} = u_t`);
      assertEquals(parseEquation(equation.text), equation);
      const expected = terms.reduce(
        (sum, { top, bottom, orders }) => sum + orders.reduce((p, k) => p * jet[k], top / bottom),
        jet[6],
      );
      const actual = equation.terms.reduce(
        (sum, { coefficient, powers }) => sum + powers.reduce((p, n, k) => p * jet[k] ** n, coefficient),
        0,
      );
      assert(Math.abs(actual - expected) < 1e-9);
    }),
    { seed: 1, numRuns: 200 },
  );
});

Deno.test("arbitrary text gives an equation or an InputError", () => {
  const piece = fc.constantFrom(
    ..."u u u_x u_xx u_t _x _t _ + + - * / ^ ** ( ) { } = ; , 0 2 12 .5 1e9 e a a=2 ν ² ⁻¹ ∂_x ∂t \\frac kdv pi ½ x"
      .split(" "),
    " ",
    "\n",
  );
  const soup = fc.array(piece, { maxLength: 9 }).map((pieces) => pieces.join(""));
  let parsed = 0;
  fc.assert(
    fc.property(
      fc.constantFrom("", "u_t = "),
      fc.oneof(soup, soup, fc.string({ unit: "binary" }), fc.string()),
      (start, rest) => {
        let equation;
        try {
          equation = parseEquation(start + rest);
        } catch (error) {
          if (error instanceof InputError) return;
          throw error;
        }
        parsed++;
        assertEquals(parseEquation(equation.text), equation);
      },
    ),
    { seed: 2, numRuns: 4000 },
  );
  assertGreater(parsed, 20);
});
