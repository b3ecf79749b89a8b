import { generate } from "../../lib/generation/generate.ts";
import { protocolFor } from "../../lib/generation/protocol.ts";
import { selectComponents } from "../../lib/grids/trajectory.ts";
import { assertEquals } from "../assert.ts";
import { assertAllClose } from "../close.ts";

const once = { samples: 1, workers: 1, cache: false };

Deno.test("the name of a lone unknown changes neither protocol nor data", async () => {
  const cases = [
    ["u_t + u*u_x + u_xxx = 0.02*u_xx", "v"],
    ["u_t = 1e-7*u_xx + u - u^2", "e"],
    ["u_t + u*u_x + u_xxx = 0", "rho"],
    ["u_t + u*u_x = 0.01*u_xx", "v"],
  ];
  for (const [equation, name] of cases) {
    const renamed = equation.replaceAll("u", name);
    assertEquals(protocolFor(renamed), protocolFor(equation));
    const [[own], [other]] = await Promise.all(
      [equation, renamed].map((equation) => generate({ ...once, equation })),
    );
    assertEquals(other, { ...own, components: [name] });
  }
  assertEquals(protocolFor("v_t + v*v_x + v_xxx = 0", "long"), protocolFor("kdv", "long"));
  assertEquals(protocolFor("q_tt = 0.5*q_xx - 5*q").initial.components, { q_t: { scale: 3 } });
});

Deno.test("a system gives the same data under names that sort the other way", async () => {
  const cases = [
    ["h_t + (h*u)_x = 0; u_t + u*u_x + 9.81*h_x = 0", { h: "rho", u: "c" }],
    ["u_t = u_xx + 2 - 5.5*u + u^2*v; v_t = 8*v_xx + 4.5*u - u^2*v", { u: "q", v: "p" }],
    ["u_t = 2e-5*u_xx + 2e-5*u_yy - u*v^2 + 0.04*(1 - u); v_t = 1e-5*Δv + u*v^2 - 0.1*v", { u: "v", v: "u" }],
  ] as const;
  for (const [equation, names] of cases) {
    const renamed = equation.replace(/[huv]/g, (name) => names[name]);
    const [[own], [other]] = await Promise.all([equation, renamed].map((equation) => {
      const protocol = { frames: 3, solvedFrames: 3, duration: protocolFor(equation).duration / 20 };
      return generate({ ...once, equation, protocol });
    }));
    assertEquals([other.axes, other.dt], [own.axes, own.dt]);
    assertAllClose(selectComponents(other, ...Object.values(names)).values, own.values, 1e-6, equation);
  }
});
