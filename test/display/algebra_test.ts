import katex from "npm:katex@0.19.1";
import { algebraView } from "../../lib/api/algebra.ts";
import { assertEquals, assertGreater, assertMatch, assertStringIncludes } from "../assert.ts";

Deno.test("a terminal gets the algebra as aligned text", () => {
  const view = algebraView("burgers");
  assertEquals(Deno.inspect(view), view.text);
  assertStringIncludes(view.text, "dimension 5");
  assertMatch(view.text, /g3 +Galilean boost +t\*∂x \+ ∂u +\(x \+ ε\*t, t, u \+ ε\)/);
  assertStringIncludes(view.text, "at least 5");
  assertMatch(view.text.split("\n").at(-1), /^1 more is left out/);
  assertEquals(view.text.includes("h1"), false);
  assertStringIncludes(algebraView("burgers", { full: true }).text, "Left out, h1");
});

Deno.test("a notebook gets LaTeX that renders", () => {
  for (
    const equation of [
      "burgers",
      "u_t + 6uu_x + u_xxx/3",
      "u_t + u_x = u_xx + u + 2",
      "u_t + uu_x = u_xx + 1",
      "kolmogorov",
      "ψ_tt + 2*i*ψ_t - ψ = ψ_xx",
      "i*u1_t + u1_xx + (|u1|^2 + |phi|^2)*u1 = 0; i*phi_t + phi_xx + (|u1|^2 + |phi|^2)*phi = 0",
      "u_t = u_xx + v; v_t = v_xx",
    ]
  ) {
    const view = algebraView(equation, { full: true }),
      bundle = Reflect.get(view, Symbol.for("Jupyter.display"))();
    const formulas = [...bundle["text/markdown"].matchAll(/\$+([^$]+)\$+/g)];
    assertGreater(formulas.length, 20);
    for (const [, latex] of formulas) katex.renderToString(latex, { throwOnError: true, strict: "error" });
  }
});
