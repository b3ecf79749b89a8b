import { deriveSymmetries } from "../../lib/api/algebra.ts";
import { InputError } from "../../lib/support/errors.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "../assert.ts";
import { KNOWN } from "./known.ts";

const texts = (formulas: readonly { text: string }[]): string[] => formulas.map(({ text }) => text);

Deno.test("algebras have their known dimensions, at a higher degree too", () => {
  for (const [equation, dimension, leftOut] of KNOWN) {
    const algebra = deriveSymmetries(equation);
    assertEquals([algebra.dimension, algebra.generators.filter((g) => g.leftOut).length], [
      dimension,
      leftOut,
    ], equation);
    assertEquals(deriveSymmetries(equation, { degree: 4 }).dimension, dimension, equation);
  }
});

Deno.test("KdV and Burgers have the textbook bases and commutators", () => {
  const kdv = deriveSymmetries("kdv"), burgers = deriveSymmetries("burgers");
  assertEquals(texts(kdv.generators), ["∂t", "∂x", "t*∂x + ∂u", "3*t*∂t + x*∂x - 2*u*∂u"]);
  assertEquals(kdv.commutators.map(texts), [
    ["0", "0", "g2", "3*g1"],
    ["0", "0", "0", "g2"],
    ["-g2", "0", "0", "-2*g3"],
    ["-3*g1", "-g2", "2*g3", "0"],
  ]);
  assertEquals(kdv.generators[3].flow?.text, "(exp(ε)*x, exp(3*ε)*t, exp(-2*ε)*u)");
  const { label, tau, xi, eta, leftOut, group } = burgers.generators[4];
  assertEquals([label, tau, xi, eta, group], ["projective", "t^2", "t*x", "x - t*u", undefined]);
  assertStringIncludes(leftOut!, "periodic");
  assertEquals(texts(burgers.commutators[4]), ["-g4", "-g3", "0", "-2*h1", "0"]);
});

Deno.test("finite algebras close under the bracket", () => {
  for (
    const algebra of KNOWN.map(([equation]) => deriveSymmetries(equation)).filter(({ infinite }) => !infinite)
  ) {
    assertEquals(algebra.commutators.length, algebra.dimension);
    assert(algebra.commutators.flat().every(({ text }) => !text.includes("∂")), algebra.equation.text);
  }
});

Deno.test("the arithmetic is exact", () => {
  assertEquals(deriveSymmetries("u_t + u*u_x + u_xxx + 1e-40*u_xx = 1e-40*u_xx").dimension, 4);
  assertEquals(deriveSymmetries("u_t + u*u_x + u_xxx = 1e-40*u_xx").dimension, 3);
  assertEquals(deriveSymmetries("u_t + 6uu_x + u_xxx").generators[2].text, "t*∂x + 1/6*∂u");
});

Deno.test("infinite algebras and the reach of the ansatz are stated", () => {
  const heat = deriveSymmetries("u_t = u_xx"), inviscid = deriveSymmetries("u_t + u*u_x");
  assertEquals([heat.infinite, texts(heat.addedSolutions), heat.mixing[0].name], [
    true,
    ["∂u"],
    "superposition",
  ]);
  assertEquals([inviscid.infinite, inviscid.commutators.length], [true, 5]);
  assertStringIncludes(inviscid.notes.join(), "infinite-dimensional");
  assertEquals(deriveSymmetries("u_t = u_xx", { degree: 2 }).dimension, 5);
  assertThrows(() => deriveSymmetries("kdv", { degree: 6 }), InputError, "degree");
});

Deno.test("sign changes are found, and backward diffusion is left out", () => {
  const names = (equation: string): string[] =>
    deriveSymmetries(equation).discrete.map(({ name, group }) => group ? name : `not ${name}`);
  assertEquals(names("kdv"), ["flip-xt"]);
  assertEquals(names("ks"), ["flip-xu"]);
  assertEquals(names("u_t + u^2*u_x + u_xxx"), ["flip-u", "flip-xt", "flip-xtu"]);
  assertEquals(names("u_t = (u*u_x)_x"), ["flip-x", "not flip-tu", "not flip-xtu"]);
  assertEquals(names("u_t + u*u_x + u_xxx = u_xx"), []);
});

Deno.test("equations that cannot be solved forward in time have their symmetries", () => {
  const usable = (text) =>
    deriveSymmetries(text).generators.filter(({ group }) => group).map(({ text }) => text);
  // Reversing time turns the backward heat equation into the heat equation.
  assertEquals(deriveSymmetries("u_t = -u_xx").dimension, 6);
  assertEquals(usable("u_t = -u_xx"), usable("u_t = u_xx"));
  // In light-cone coordinates, the Lorentz boost of Klein-Gordon is a scaling.
  assert(usable("u_xt = u").includes("-t*∂t + x*∂x"));
});

Deno.test("the name of the unknown changes nothing in an algebra but that name", () => {
  for (const [typed] of KNOWN.slice(0, 8)) {
    const described = (text) => {
      const { equation: _, ...algebra } = deriveSymmetries(text);
      return JSON.stringify(algebra).replaceAll("q", "u");
    };
    const { text } = deriveSymmetries(typed).equation;
    assertEquals(described(text.replaceAll("u", "q")), described(text), text);
  }
});
