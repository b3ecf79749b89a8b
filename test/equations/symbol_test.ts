import * as fc from "npm:fast-check@5.0.1";
import { parseEquation } from "../../lib/equations/parse.ts";
import { requireSolvable, whyUnsolvable } from "../../lib/equations/solvable.ts";
import { symbolAt } from "../../lib/equations/symbol.ts";
import { InputError } from "../../lib/support/errors.ts";
import { assertAlmostEquals, assertEquals, assertStringIncludes, assertThrows } from "../assert.ts";

function isAccepted(text) {
  try {
    requireSolvable(parseEquation(text));
    return true;
  } catch (error) {
    if (error instanceof InputError && error.message.includes("ill-posed")) return false;
    throw error;
  }
}

Deno.test("the symbol has the known dispersion relations", () => {
  const cases = [
    ["kdv", [2], [0], [8]],
    ["bbm", [2], [0], [-2 / 5]],
    ["klein-gordon", [2], [0, 1, -7, 0], [0, 0, 0, 0]],
    ["nls", [2], [0, 2, -2, 0], [0, 0, 0, 0]],
    // Rossby waves, whose frequency is -k / (k² + l²).
    ["w_t + psi_x + J(psi, w) = cos(y) w; Δpsi = w", [1, 2], [0], [1 / 5]],
    ["w_t + psi_x = 0; Δpsi = w + 0*w_y", [0, 0], [0], [0]],
    ["a_t = p; b_t = q; a = Δp + q - p; b = Δq + p - q", [1], [-2 / 3, -1 / 3, -1 / 3, -2 / 3], [0, 0, 0, 0]],
  ];
  for (const [text, k, re, im] of cases) {
    const { linear } = symbolAt(parseEquation(text).system, k);
    assertEquals(linear.re.length, re.length);
    re.forEach((value, at) => assertAlmostEquals(linear.re[at], value, 1e-14, text));
    im.forEach((value, at) => assertAlmostEquals(linear.im[at], value, 1e-14, text));
  }
});

Deno.test("what is ill-posed cannot be solved, and all else can", () => {
  const illPosed = [
    "u_t = -u_xx",
    "u_t = u_xx + u_xxxx",
    "u_t + u_xx + u_xxx",
    "u_t = -u_6x",
    "u_t = -(1 + u^2) u_xx",
    "burgers; nu = -1",
    "u_tt = -u_xx",
    "u_tt = u_xx + (u^2)_xx + u_xxxx",
    "u_tt = u_xx - 0.01 u_xxt",
    "u_t = v_x; v_t = u",
    "u_t = i u_x",
    "u_t = (i - 0.001) u_xx + |u|^2 u",
    "u_t = u_xxx - 1e-20 v_xx; v_t = v_xxx - 1e-20 u_xx",
    "u_t = u_xx - 1e-9 u_yy",
    "u_t = 1e-12 u_xx + 1e6 u_yy + 2.1e-3 u_xy",
    "u_t = -u^2 (u_xx + u_yy)",
    "u_t = cos(x) u_xx",
    "u_t - u_xxt = u_xxxx",
    "u_t = v_xxxx; v_xx = -u",
    "h_t = -h_xx",
    "u_t = u_x + v_x; v_t = v_x + u",
    "u_tt = Δu + i v; v_tt = u_yy - v_xx + |u|^2 v",
  ];
  const wellPosed = [
    "u_tt = u_xx + (u^2)_xx - u_xxxx",
    "u_tt = u_xx + u + 0.01 u_xxt",
    "u_t - u_xxt = -u_xx",
    "u_t = u_xx + v_xx; v_t = u_xx + v_xx",
    "u_t = u_xxx + v_x; v_t = v_xxx + u_x + u",
    "u_t = u_xx + u_yy + 2u_xy",
    "h_t + ∇·(h³∇Δh) + Δh = 0*h_y",
    "u_t = -Δu + ∇·((3u - u^2)∇u) + 0*u_y",
    "u_t = -Δu + ∇·(|∇u|^2 ∇u) + 0*u_y",
    "u_t = ((1 + cos(x)) u_x)_x",
    "u_t = ((2 + cos(x)) u_x)_xx",
    "h_t + (hu)_x = 0; u_t + uu_x + h_x = 0",
    "n_t = n_xx - (n c_x)_x; c_t = c_xx - c + n",
    "i u_t + u_xx + i(|u|^2 u)_x = 0",
    "i u_t + u_xx - u_yy + |u|^2 u = 0",
  ];
  for (const text of illPosed) assertEquals(isAccepted(text), false, text);
  for (const text of wellPosed) assertEquals(isAccepted(text), true, text);
});

Deno.test("cross-diffusion and hyperbolicity follow the textbook conditions in any units", () => {
  const entry = fc.integer({ min: -4, max: 4 });
  const power = fc.integer({ min: -8, max: 8 });
  fc.assert(
    fc.property(entry, entry, entry, entry, power, power, (a, b, c, d, time, amplitude) => {
      const values = `a = ${a}e${time}; b = ${b}e${time + amplitude}; c = ${c}e${
        time - amplitude
      }; d = ${d}e${time}`;
      const text = (x) => `u_t = (a u + b v)_${x} - u; v_t = (c u + d v)_${x} - v; ${values}`;
      assertEquals(isAccepted(text("xx")), a + d >= 0 && a * d >= b * c);
      assertEquals(isAccepted(text("x")), (a - d) ** 2 + 4 * b * c >= 0);
    }),
    { seed: 5, numRuns: 150 },
  );
});

Deno.test("a symmetric hyperbolic system is accepted in any units, even where its speeds nearly agree", () => {
  const matrix = fc.array(fc.constantFrom(0, 0, 1, 1, -2, 3), { minLength: 9, maxLength: 9 });
  const units = fc.array(fc.integer({ min: -6, max: 6 }), { minLength: 3, maxLength: 3 });
  fc.assert(
    fc.property(matrix, matrix, matrix, units, fc.constantFrom(0, 1e4), (a, b, c, unit, drift) => {
      const rows = [..."uvw"].map((name, i) => {
        const terms = [..."uvw"].map((other, j) => {
          const at = 3 * Math.min(i, j) + Math.max(i, j);
          return `1e${unit[i] - unit[j]} (${a[at]}${other}_x + ${b[at]}${other}_y + ${c[3 * i + j]}${other})`;
        });
        return `${name}_t = ${drift}${name}_x + ${terms.join(" + ")}`;
      });
      assertEquals(isAccepted(rows.join("; ")), true);
    }),
    { seed: 6, numRuns: 30 },
  );
});

Deno.test("an operator that vanishes at some wave number cannot be solved", () => {
  const cases = {
    "u_t + 0.25 u_xxt = u_x": "vanishes at the wave number 2",
    "(1 + 1e-12 Δ)^2 u_t = u_x": "vanishes at the wave number 1000000",
    "u_tt + u_yytt = u_xx": "vanishes at the wave vector (0, 1)",
    "Δpsi_t = psi_x": "vanishes at the wave number 0",
    "u_t = v_x; Δv + 9v = u": "vanishes at the wave number 3",
    "u_t = v_x; v_xx - 2v_yy = u": "constraint cannot be solved",
    "u_t = v_x; v_xx + 5v_xy + v_yy = u": "constraint cannot be solved",
  };
  for (const [text, reason] of Object.entries(cases)) {
    const equation = parseEquation(text);
    assertThrows(() => requireSolvable(equation), InputError, reason);
  }
});

Deno.test("ill-posedness is found along a third axis too", () => {
  const heat = parseEquation("u_t = u_xx");
  const inSpace = (...coefficients) => {
    const term = (coefficient, orders) => ({
      coefficient,
      fraction: `${coefficient}`,
      factors: [{ field: 0, orders, power: 1 }],
    });
    const right = coefficients.map((coefficient, axis) => term(coefficient, [0, 0, 0].with(axis, 2)));
    const evolution = [{ left: [term(1, [0, 0, 0])], right }];
    return whyUnsolvable({ ...heat, system: { ...heat.system, dimensions: 3, evolution } });
  };
  assertEquals(inSpace(1, 2, 3), undefined);
  assertStringIncludes(inSpace(1, 2, -3), "in the direction (0, 0, 1)");
});
