import { solve } from "../../lib/api/solve.ts";
import { DivergenceError, InputError } from "../../lib/support/errors.ts";
import { checkSymmetry } from "../../lib/api/algebra.ts";
import type { SymmetryDefinition } from "../../lib/mod.ts";
import { defineSymmetry, symmetriesOf, symmetryOf } from "../../lib/api/symmetries.ts";
import { assert, assertEquals, assertGreater, assertLess, assertThrows } from "../assert.ts";
import { KNOWN } from "../symmetries/known.ts";

Deno.test("transforming commutes with solving, for each symmetry of each equation", () => {
  for (
    const text of [
      ...KNOWN.map(([text]) => text),
      "u_t + u*u_x",
      "u_t + u_x",
      "u_t = u - u^2",
      "u_t = -(u*u_x)_x",
    ]
  ) {
    for (const symmetry of symmetriesOf(text, "full")) {
      const { error, holds } = checkSymmetry(text, symmetry);
      assert(holds && error < 1e-7, `${symmetry.name} of ${text}: ${error}`);
    }
  }
});

Deno.test("another equation's symmetry fails the check", () => {
  const cases = [
    ["ks", "kdv", "g4"],
    ["burgers", "kdv", "g4"],
    ["kdv", "burgers", "g4"],
    ["kdv", "ks", "flip-xu"],
    ["ks", "kdv", "flip-xt"],
    ["u_t + u^2*u_x + u_xxx", "kdv", "g3"],
    ["u_t + 6*u*u_x + u_xxx", "kdv", "g3"],
    ["u_t = u_xx + u - u^2", "u_t = u_xx", "g5"],
    ["u_t + u*u_x + u_xxx = 1e-4*u_xxxxx", "kdv", "g4"],
    ["burgers", "u_t = u_xx", "superposition"],
    ["burgers; nu = 0.02", "burgers", "galpha"],
  ];
  for (const [equation, owner, name] of cases) {
    const { holds, error } = checkSymmetry(equation, symmetriesOf(owner, name)[0]);
    assert(!holds, `${name} of ${owner} on ${equation}: ${error}`);
  }
});

Deno.test("a user's symmetry is checked and selected like a derived one", () => {
  const boost = (rate: number): SymmetryDefinition => ({
    name: "damped-boost",
    range: [-0.2, 0.4],
    map: ({ x, t, u }, e) => ({
      x: x + e * (1 - Math.exp(-rate * t)) / rate,
      u: u + e * Math.exp(-rate * t),
    }),
  });
  const equation = "u_t + u*u_x + u_xxx + 0.5*u = 0", own = defineSymmetry(boost(0.5));
  assertLess(checkSymmetry(equation, own).error, 1e-8);
  assertGreater(checkSymmetry(equation, defineSymmetry(boost(0.55))).error, 1e-4);
  assertEquals(symmetriesOf(equation, [own, "all"]).map(({ name }) => name), [
    "g1",
    "g2",
    "g3",
    "damped-boost",
  ]);
  const swap = defineSymmetry({ name: "swap", map: ({ u }) => ({ u: -1 - u }) });
  assertEquals([checkSymmetry("u_t + (u + u^2)*u_x + u_xxx", swap).holds, checkSymmetry("kdv", swap).holds], [
    true,
    false,
  ]);
});

Deno.test("a definition that cannot work is refused", () => {
  const cases: [Partial<SymmetryDefinition>, string][] = [
    [{ map: ({ x, t }, e) => ({ x: x / (1 - e * t) }) }, "uniform grid"],
    [{ map: ({ x, u }, e) => ({ u: u + e * x }) }, "does to u"],
    [{ map: ({ x }, e) => ({ x: (2 + e) * x }) }, "parameter 0"],
    [{ map: () => ({ y: 1 }) as never }, "changes y"],
    [{ map: () => undefined as never }, "return an object"],
    [{ range: undefined }, "give the range"],
    [{ range: [1, 0] }, "low below high"],
    [{ name: "a,b" }, "name"],
  ];
  for (const [change, reason] of cases) {
    assertThrows(
      () => defineSymmetry({ name: "own", range: 0.1, map: ({ x }, e) => ({ x: x + e }), ...change }),
      InputError,
      reason,
    );
  }
});

Deno.test("a check that could prove nothing is refused", () => {
  const initial = Array.from({ length: 32 }, (_, j) => Math.sin(Math.PI * j / 16));
  const trajectory = solve("kdv", { initial, length: 10, dt: 0.2, frames: 4 }, { tolerance: 1e-9 });
  assert(checkSymmetry("kdv", "g3", { trajectory, parameter: 2 }).holds);
  assertThrows(() => checkSymmetry("ks", symmetryOf("ks", "g2"), { trajectory }), InputError, "itself");
  assertThrows(() => checkSymmetry("u_t = u_xx^2", "g2"), DivergenceError, "ill-posed");
  assertThrows(() => checkSymmetry("kdv", "all"), InputError, "one symmetry");
});
