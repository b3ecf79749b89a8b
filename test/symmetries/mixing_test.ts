import { toFlat } from "../../lib/api/trajectory.ts";
import { fromPublicEquation, parseEquation } from "../../lib/api/equation.ts";
import { selectComponents, type Trajectory, windowOf } from "../../lib/api/trajectory.ts";
import { resample } from "../../lib/api/solve.ts";
import { solve, solveAgain } from "../../lib/api/solve.ts";
import { InputError } from "../../lib/support/errors.ts";
import { symmetryOf } from "../../lib/api/symmetries.ts";
import { trialSolution } from "../../lib/inspection/trial.ts";
import { assertEquals, assertGreater, assertThrows } from "../assert.ts";
import { assertAllClose, relativeError } from "../close.ts";

const NU = 0.01;
const galpha = symmetryOf("burgers", "galpha");

interface Hump {
  /** Where the heat was released, as a part of the length, and how long before frame 0. */
  place: number;
  age: number;
  share?: number;
}

/** The exact Burgers solution whose φ is a sum of periodic heat kernels, each of mean `share`. */
function sawtooth(
  humps: Hump[],
  { length = 4, dt = 0.25, points = 256, mean = 0, frames = 12 } = {},
): Trajectory {
  const values = Float64Array.from({ length: frames * points }, (_, i) => {
    const time = Math.floor(i / points) * dt;
    let phi = 0, flux = 0;
    for (const { place, age, share = 1 } of humps) {
      for (let copy = -3; copy <= 3; copy++) {
        const x = (i % points / points - place + copy) * length - mean * time, t = age + time;
        const kernel = share * Math.exp(-x * x / (4 * NU * t)) / Math.sqrt(t);
        phi += kernel;
        flux += kernel * x / t;
      }
    }
    return mean + flux / phi;
  });
  return { values, frames, points, length, dt, origin: 0, startTime: 0 };
}

// Each φ spans 11 decades or more, and the two are small in the same place.
const A = { place: 0.3, age: 4 }, B = { place: 0.38, age: 3.5 };

/** Points, and as the tolerance what that grid misses of the steeper shock. */
const GRIDS = [256, 512].map((points) => {
  const truncated = resample(sawtooth([B], { points: 1024, frames: 1 }), points);
  return [points, 1e-12 + relativeError(sawtooth([B], { points, frames: 1 }).values, truncated.values)];
});

Deno.test("galpha adds the heat fields, about any common mean", () => {
  for (const [points, tolerance] of GRIDS) {
    for (const mean of [0, 0.3]) {
      const grid = { mean, points }, first = sawtooth([A], grid), second = sawtooth([B], grid);
      const expected = sawtooth([{ ...A, share: 0.7 }, { ...B, share: 0.3 }], grid);
      assertAllClose(galpha.mix(first, second, 0.3).values, expected.values, tolerance);
      assertEquals(galpha.mix(first, second, 0), first);
      assertAllClose(galpha.mix(first, second, 1).values, second.values, 1e-14);
    }
  }
});

Deno.test("galpha carries a partner to the first's length, mean, points and times", () => {
  for (const [points, resolution] of GRIDS) {
    // The partner's Fourier series is used wherever it is good to 1e-7.
    const tolerance = resolution + 1e-7;
    const second = sawtooth([{ ...B, age: B.age * 1.1 ** 2 }], {
      length: 4.4,
      dt: 0.1,
      points: points + 45,
      mean: -0.2,
      frames: 2,
    });
    for (const dt of [0.001, 0.25]) {
      const grid = { mean: 0.1, dt, points },
        first = sawtooth([A], grid),
        mixed = galpha.mix(first, second, 0.5);
      assertAllClose(mixed.values, sawtooth([A, B], grid).values, tolerance);
      assertAllClose(galpha.mix(first, second, 1).values, sawtooth([B], grid).values, tolerance);
      assertEquals(
        galpha.mix(first, second, 0.5, { start: 3, frames: 4 }, new Float64Array(4000)),
        windowOf(mixed, 3, 4),
      );
    }
  }
});

Deno.test("a galpha mixture agrees with a direct solve", () => {
  const mixed = galpha.mix(
    sawtooth([A], { frames: 4 }),
    sawtooth([{ place: 0.7, age: 5 }], { length: 3.7 }),
    0.5,
  );
  assertAllClose(
    solveAgain("burgers", mixed, { solver: "etdrk4", tolerance: 1e-8 }).values,
    mixed.values,
    1e-6,
  );
});

Deno.test("galpha refuses a shock that the grid does not resolve, and a weight outside [0, 1]", () => {
  const coarse = sawtooth([A], { points: 32 }), fine = sawtooth([A]);
  assertThrows(() => galpha.mix(fine, coarse, 0.5), InputError, "resolved");
  assertThrows(() => galpha.mix(fine, fine, 1.5), InputError, "from 0 to 1");
});

Deno.test("superposition gives solutions, whatever the partner's grid", () => {
  const equation = "u_t + 2*u_x + u_xxx = 0.3*u_xx - 0.1*u_xxxx - 0.2*u + 1",
    rule = symmetryOf(equation, "superposition");
  const solution = (mode: number, points: number, length: number, dt: number): Trajectory => {
    const initial = Array.from(
      { length: points },
      (_, j) => Math.sin(2 * Math.PI * mode * j / points + 1) + mode,
    );
    return solve(equation, { initial, length, dt, frames: 6 }, { tolerance: 1e-10 });
  };
  const first = solution(1, 16, 9, 0.1);
  for (const second of [solution(2, 16, 9, 0.1), solution(3, 21, 11, 0.3)]) {
    const mixed = rule.mix(first, second, 0.4);
    assertGreater(relativeError(mixed.values, first.values), 0.1);
    assertAllClose(solveAgain(equation, mixed, { tolerance: 1e-10 }).values, mixed.values, 1e-9);
    assertAllClose(
      rule.mix(first, second, 0.4, { start: 2, frames: 3 }).values,
      windowOf(mixed, 2, 3).values,
      1e-13,
    );
  }
});

Deno.test("superposition gives solutions of systems, planes and forced equations, from any partner", () => {
  const trial = (text: string, seed: number) =>
    toFlat(
      trialSolution(fromPublicEquation(parseEquation(text)), {
        level: 1,
        duration: 1 + seed,
        seed,
        stretch: 1 + seed / 10,
      }, 1),
    );
  const equations = [
    "u_tt = u_xx + u_yy - u - 0.1*u_t + 1",
    "i*u_t + u_xx + u_yy/2 = cos(x - y)",
    "w_t + psi_x = 0.1*Δw; Δpsi - psi = w + 0*w_y",
    "u_t - u_xxt + u_x = 0",
  ];
  for (const text of equations) {
    const rule = symmetryOf(text, "superposition");
    const first = trial(text, 0);
    const second = resample(trial(text, 1), 21);
    const mixed = rule.mix(first, second, 0.4);
    assertGreater(relativeError(mixed.values, first.values), 0.01);
    assertAllClose(solveAgain(text, mixed, { tolerance: 1e-10 }).values, mixed.values, 1e-8);
    assertAllClose(
      rule.mix(first, second, 0.4, { start: 3, frames: 2 }).values,
      windowOf(mixed, 3, 2).values,
      1e-12,
    );
  }

  // A partner without its rate starts at rest.
  const [first, second] = [0, 1].map((seed) => trial("klein-gordon", seed));
  const resting = { ...second, values: second.values.slice().fill(0, second.points, 2 * second.points) };
  const rule = symmetryOf("klein-gordon", "superposition");
  assertAllClose(
    rule.mix(selectComponents(first, "u"), selectComponents(second, "u"), 0.4).values,
    selectComponents(rule.mix(first, resting, 0.4), "u").values,
    1e-14,
  );

  const varying = "u_t = u_xx + cos(x)*u";
  const alone = trial(varying, 0);
  assertEquals(symmetryOf(varying, "superposition").mix(alone, trial(varying, 1), 0.4).values, alone.values);
});
