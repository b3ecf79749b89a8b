import { augment, solve } from "../../lib/mod.ts";
import { assertAlmostEquals, assertEquals } from "../assert.ts";

Deno.test("an energy that is stored beside the pressure still matches it in every copy", () => {
  const points = 32;
  const wave = (level, phase) =>
    Array.from({ length: points }, (_, j) => level + 0.1 * Math.sin(2 * Math.PI * j / points + phase));
  const initial = [...wave(1, 0), ...wave(1, 1), ...wave(0, 2)];
  const gas = solve("gas", { initial, length: 6, dt: 0.05, frames: 16 }, { solver: "etdrk4" });
  const fieldsAt = ({ values, components: { length } }, frame) =>
    Array.from(
      { length },
      (_, field) => [...values.slice((frame * length + field) * points).slice(0, points)],
    );
  const energyIn = ([p, rho, u]) => p.map((_, j) => p[j] / 0.4 + rho[j] * u[j] ** 2 / 2);
  const frames = Array.from({ length: gas.frames }, (_, frame) => fieldsAt(gas, frame));
  const values = Float64Array.from(frames.flatMap((fields) => [...fields.flat(), ...energyIn(fields)]));
  const equation =
    "rho_t + (rho*u)_x = 0; (rho*u)_t + (rho*u^2 + p)_x = 0; E_t + ((E + p)*u)_x = 0; E = p/0.4 + rho*u^2/2";
  const copies = augment([{ ...gas, components: ["p", "rho", "u", "E"], values }], { equation, copies: 6 });
  assertEquals(copies.length, 6);
  for (const copy of copies) {
    const fields = fieldsAt(copy, 3);
    energyIn(fields).forEach((energy, j) => assertAlmostEquals(fields[3][j], energy, 1e-6));
  }
});
