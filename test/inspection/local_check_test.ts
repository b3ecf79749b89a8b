import { checkSymmetry } from "../../lib/api/algebra.ts";
import { defineSymmetry } from "../../lib/api/symmetries.ts";
import { parseEquation } from "../../lib/equations/parse.ts";
import { checkLocally } from "../../lib/inspection/check_symmetry.ts";
import { symmetriesOf } from "../../lib/symmetries/select.ts";
import { assert, assertEquals } from "../assert.ts";
import { KNOWN, KNOWN_SYSTEMS, UNUSUAL } from "../symmetries/known.ts";

const pointSymmetries = (equation, names) =>
  symmetriesOf(equation, names).filter(({ kind }) => kind !== "mixing");

Deno.test("the local check passes every symmetry that solving again passes", () => {
  for (const text of [...[...KNOWN, ...KNOWN_SYSTEMS].map(([text]) => text), ...UNUSUAL]) {
    const equation = parseEquation(text);
    for (const symmetry of pointSymmetries(equation, "full")) {
      const { error } = checkLocally(equation, symmetry);
      assert(error < 1e-8, `${symmetry.name} of ${text}: ${error}`);
    }
  }
});

Deno.test("the local check fails another equation's symmetry, even by a weak term", () => {
  const cases = [
    ["ks", "kdv", "g4,flip-xt"],
    ["u_t + 1.001*u*u_x + u_xxx", "kdv", "g3"],
    ["u_t + u*u_x + u_xxx = 1e-6*u_xxxxx", "kdv", "g4"],
    ["u_t + u*u_x + u_xxx + 0.55*u = 0", "u_t + u*u_x + u_xxx + 0.5*u = 0", "g3"],
    ["kolmogorov", "navier-stokes", "turn-left,flip-xw,flip-yw,g4,g5"],
    ["nls", "i*u_t + u_xx + |u|^4*u = 0", "g3,g4"],
    ["u_tt = u_xx - u^3 - 1e-3*u_t", "u_tt = u_xx - u^3", "flip-t,g4"],
  ];
  for (const [text, owner, names] of cases) {
    for (const symmetry of pointSymmetries(owner, names)) {
      const { holds, error } = checkLocally(parseEquation(text), symmetry);
      assert(!holds, `${symmetry.name} of ${owner} on ${text}: ${error}`);
    }
  }
});

Deno.test("checkSymmetry tells a right map from a wrong one where nothing can be solved", () => {
  const holds = (text, map) => {
    const { holds, local } = checkSymmetry(text, defineSymmetry({ name: "own", map }));
    assertEquals(local, true);
    return holds;
  };
  assertEquals([({ x }) => ({ x: -x }), ({ t }) => ({ t: -t })].map((map) => holds("u_t = -u_xx", map)), [
    true,
    false,
  ]);
});
