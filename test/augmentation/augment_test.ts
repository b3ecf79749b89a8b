import type { Trajectory } from "../../lib/api/trajectory.ts";
import { Random } from "../../lib/numerics/random.ts";
import { solve, solveAgain } from "../../lib/api/solve.ts";
import { InputError } from "../../lib/support/errors.ts";
import { augment } from "../../lib/api/augment.ts";
import { symmetriesOf, symmetryOf } from "../../lib/api/symmetries.ts";
import { assertAlmostEquals, assertEquals, assertGreater, assertNotEquals, assertThrows } from "../assert.ts";
import { assertAllClose, relativeError } from "../close.ts";

function solutions(equation: string, amplitude: number, length: number): Trajectory[] {
  return [1, 2].map((mode) => {
    const initial = Array.from(
      { length: 96 },
      (_, j) => amplitude * (Math.sin(Math.PI * mode * j / 48) + 0.3 * Math.cos(Math.PI * j / 16 + mode)),
    );
    return solve(equation, {
      initial,
      length: length * (1 + mode / 10),
      dt: 0.3,
      frames: 5,
      origin: 1,
      startTime: 2,
    }, { tolerance: 1e-9 });
  });
}

const names = (equation: string, selection?: string): string =>
  symmetriesOf(equation, selection).map(({ name }) => name).join();

Deno.test('"paper" and "all" are the paper\'s set, and the order is canonical', () => {
  assertEquals(["kdv", "ks", "burgers"].map((name) => names(name)), [
    "g1,g2,g3,g4",
    "g1,g2,g3",
    "g1,g2,g3,g4,galpha",
  ]);
  assertEquals(names("kdv", "flip-xt, g3,g1,g3"), "g1,g3,flip-xt");
  assertEquals([names("kdv", "paper"), names("kdv", "all")], ["g1,g2,g3,g4", "g1,g2,g3,g4"]);
  assertEquals(names("kdv", "none"), "");
  assertEquals(names("u_t = u_xx"), "g1,g2,g4,g5,g6,superposition");
  assertThrows(() => names("ks", "g4"), InputError, "g3 (Galilean boost)");
  assertThrows(() => names("burgers", "h1"), InputError, "left out");
});

Deno.test("parameters fill the paper's ranges", () => {
  const random = new Random(0), [trajectory] = solutions("kdv", 0.1, 30);
  for (
    const [name, low, high] of [["g2", 0, trajectory.length], ["g3", -0.4, 0.4], ["g4", -0.05, 0.05]] as const
  ) {
    const symmetry = symmetryOf("kdv", name),
      draws = Array.from({ length: 2000 }, () => symmetry.sample(random, trajectory));
    assertAlmostEquals(Math.min(...draws), low, (high - low) / 200);
    assertAlmostEquals(Math.max(...draws), high, (high - low) / 200);
  }
  assertEquals(symmetryOf("burgers", "galpha").sample(random), 0.5);
});

Deno.test("the composition of all symmetries gives new solutions", () => {
  const cases = [
    ["kdv", "flip-xt", 0.5, 30],
    ["ks", "flip-xu", 0.5, 30],
    ["burgers", "flip-xu", 0.05, 3],
    ["u_t + (u + u^2)*u_x + u_xxx", "flip-xt", 0.4, 30],
    ["u_t = u_xx - 0.2*u + 1", "flip-x", 1, 20],
  ] as const;
  for (const [equation, flip, amplitude, length] of cases) {
    const originals = solutions(equation, amplitude, length);
    for (
      const [index, copy] of augment(originals, { equation, symmetries: ["all", flip], copies: 3 }).entries()
    ) {
      assertAllClose(
        solveAgain(equation, copy, { solver: "etdrk4", tolerance: 1e-9 }).values,
        copy.values,
        1e-7,
        equation,
      );
      assertGreater(relativeError(copy.values, originals[Math.floor(index / 3)].values), 0.05);
    }
  }
});

Deno.test("copies depend on the seed alone, and bad options are refused", () => {
  const data = solutions("kdv", 0.1, 30), equation = "kdv";
  assertEquals(augment(data, { equation, seed: 4 }), augment(data, { equation, seed: 4 }));
  assertNotEquals(augment(data, { equation, seed: 4 }), augment(data, { equation, seed: 5 }));
  assertEquals(augment(data, { equation, symmetries: "none" }), data);
  assertThrows(() => augment(data, { equation, copies: 0 }), InputError, "copies");
  assertThrows(() => augment(data, { equation, copies: 1e6 }), InputError, "limit");
  const notices: string[] = [];
  augment(solutions("u_t = u_xx", 1, 9).slice(1), {
    equation: "u_t = u_xx",
    onNotice: (text) => notices.push(text),
  });
  assertEquals(notices.length, 1);
});
