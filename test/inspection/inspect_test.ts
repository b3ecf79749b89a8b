import { generate } from "../../lib/generation/generate.ts";
import { inspect } from "../../lib/api/inspect.ts";
import { disobedience } from "./disobedience.ts";
import type { Trajectory } from "../../lib/grids/trajectory.ts";
import { assertEquals, assertLess, assertStringIncludes } from "../assert.ts";

function sampled(u: (x: number, t: number) => number, length: number, dt: number, points = 128): Trajectory {
  const values = new Float64Array(6 * points).map((_, i) =>
    u(i % points * length / points, Math.floor(i / points) * dt)
  );
  return { values, frames: 6, axes: [{ points, length, origin: 0 }], components: ["u"], dt, startTime: 0 };
}

const soliton = (x: number, t: number): number => 3 / Math.cosh((x - 20 - t) / 2) ** 2;
/** An exact solution of Burgers' equation with ν = 0.1. */
const viscous = (x: number, t: number): number => 0.2 * Math.sin(x) / (1.2 * Math.exp(0.1 * t) + Math.cos(x));

Deno.test("an exact solution has no residual, however coarse or fine its frames", () => {
  for (const dt of [1e-3, 0.1, 5]) {
    assertLess(inspect([sampled(soliton, 64, dt, 256)], "kdv").residual!, 1e-4, `dt ${dt}`);
  }
});

Deno.test("a wrong equation, viscosity, length or dt gets a warning", () => {
  const data = sampled(viscous, 2 * Math.PI, 0.5), right = "burgers; nu=0.1";
  assertEquals(disobedience([data], right), undefined);
  assertEquals(disobedience([{ ...data, values: data.values.map(Math.fround) }], right), undefined);
  for (
    const [trajectory, equation] of [[data, "kdv"], [data, "burgers; nu=0.11"], [
      { ...data, axes: [{ ...data.axes[0], length: 7 }] },
      right,
    ], [{ ...data, dt: 0.55 }, right]] as const
  ) {
    assertStringIncludes(disobedience([trajectory], equation)!, "does not obey");
  }
  assertStringIncludes(disobedience([data, data, { ...data, dt: 2 }], right)!, "some of the data");
});

Deno.test("a solve that blows up counts as disobedience, and a steady state does not", () => {
  const steady = [sampled(() => 1, 1, 5, 8)];
  assertEquals(inspect(steady, "u_t = u^2").residual, Infinity);
  assertEquals(disobedience(steady, "u_t = u_xx + u - u^2"), undefined);
});

Deno.test("generated data is periodic, resolved and obeys its equation", async () => {
  for (const equation of ["kdv", "burgers"]) {
    const { periodic, resolved, obeys } = inspect(
      await generate({ equation, samples: 1, cache: false }),
      equation,
    );
    assertEquals([periodic, resolved, obeys], [true, true, true], equation);
  }
});

Deno.test("jumps and kinks at the seam are not periodic, and a thin front is not resolved", () => {
  const verdicts = (u: (x: number) => number): boolean[] => {
    const { periodic, resolved } = inspect([sampled(u, 1, 1)]);
    return [periodic, resolved];
  };
  assertEquals(verdicts((x) => Math.sin(2 * Math.PI * x)), [true, true]);
  assertEquals(verdicts((x) => x), [false, false]);
  assertEquals(verdicts((x) => Math.sin(Math.PI * x))[0], false);
  assertEquals(verdicts((x) => Math.tanh(40 * Math.sin(2 * Math.PI * x))), [true, false]);
});
