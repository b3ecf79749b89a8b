import { fromFlat } from "../../lib/api/trajectory.ts";
import { inspect } from "../../lib/mod.ts";
import { assert, assertAlmostEquals, assertEquals, assertStringIncludes } from "../assert.ts";
import { disobedience } from "../inspection/disobedience.ts";
import { noisy, sampled, solved } from "./fixtures.ts";

const BURGERS = "u_t + 2*u*u_x = 0.5*u_xx";
const burgers = solved(BURGERS, { dt: 0.04 });

/** The cause must be of this kind, and offer this value first. */
function assertCause(data, equation, kind, value, tolerance = 2e-3) {
  const { cause } = inspect([data].flat(), equation);
  assertEquals(cause?.kind, kind, cause?.text);
  if (value) {
    assertAlmostEquals(
      Number(/(?:is|with) (?:about )?([\d.]+)/.exec(cause.text)[1]) / value,
      1,
      tolerance,
      cause.text,
    );
  }
  return cause.text;
}

Deno.test("a wrong dt or length is named, with the value that fits", () => {
  for (const factor of [1.04, 0.97, 10]) assertCause({ ...burgers, dt: 0.04 * factor }, BURGERS, "dt", 0.04);
  for (const factor of [1.03, 0.2]) {
    assertCause({ ...burgers, length: burgers.length * factor }, BURGERS, "length", burgers.length);
  }
  assertCause({ ...noisy(burgers, 0.01), dt: 0.044 }, BURGERS, "dt", 0.04, 0.01);
  const warning = disobedience([fromFlat({ ...burgers, dt: 0.0416 })], BURGERS);
  assertStringIncludes(warning, "obeys if dt is 0.04, not 0.0416");
});

Deno.test("so it is where no coefficients can be fitted, at second order in time, and along one axis", () => {
  const curved = "u_t + u*u_x = 0.5*u_xx + sin(u)";
  assertCause({ ...solved(curved, { dt: 0.04 }), dt: 0.042 }, curved, "dt", 0.04);
  const wave = "u_tt = u_xx - 0.2*u_t - u";
  assertCause({ ...solved(wave, { dt: 0.1 }), dt: 0.105 }, wave, "dt", 0.1);
  const drift = "u_t = 0.1*Δu - u_x - 0.5*u_y";
  const plane = solved(drift, { points: 24, rows: 24, frames: 12 });
  const text = assertCause(
    { ...plane, y: { ...plane.y, length: 1.1 * plane.y.length } },
    drift,
    "length",
    plane.y.length,
  );
  assertStringIncludes(text, "length in y");
});

Deno.test("one wrong coefficient is named, and causes that the data cannot tell apart are all offered", () => {
  assertCause(burgers, "u_t + 2*u*u_x = 0.55*u_xx", "coefficients", 0.5);
  const curved = "u_t + u*u_x = 0.5*u_xx + sin(u)";
  assertCause(solved(curved, { dt: 0.04 }), curved.replace("0.5", "0.6"), "coefficients", 0.5);
  const text = assertCause(
    solved("u_t = 0.5*u_xx", { dt: 0.04 }),
    "u_t = 0.52*u_xx",
    "ambiguous",
    0.04 * 0.5 / 0.52,
  );
  for (const part of ["dt is", "the length is", "u_xx fits with 0.5"]) assertStringIncludes(text, part);
});

Deno.test("one trajectory with another dt is diagnosed by itself", () => {
  assertCause([burgers, { ...burgers, dt: 0.06 }, burgers], BURGERS, "dt", 0.04);
});

Deno.test("a trajectory far over the limit is named, though its resolution excuses it", () => {
  // Fine ripples of 1% raise its spectral tail, and hardly decay.
  const heat = "u_t = 0.0001*u_xx - u";
  const run = (rate) =>
    sampled((x, t) => Math.exp(-rate * t) * (Math.sin(x) + 0.01 * Math.exp(-0.09 * t) * Math.sin(30 * x)));
  const data = [run(1), run(1), run(1.17), run(1)];
  const { obeys, doubtful } = inspect(data, heat);
  assertEquals([obeys, doubtful], [true, [2]]);
  assertStringIncludes(disobedience(data.map(fromFlat), heat), "trajectory 2 may not");
});

Deno.test("heavy noise is named, and a missing term is not passed off as a known cause", () => {
  assertCause(noisy(burgers, 0.5), BURGERS, "noise");
  assertCause(solved(`${BURGERS} - u^3`, { dt: 0.04 }), BURGERS, "unknown");
  assertCause(burgers, "kdv", "unknown");
  assert(!("cause" in inspect([burgers], BURGERS)));
});
