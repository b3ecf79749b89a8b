import { parseEquation } from "../../lib/equations/parse.ts";
import { checkLocally } from "../../lib/inspection/check_symmetry.ts";
import { listDiscreteGroup } from "../../lib/symmetries/actions.ts";
import { deriveSymmetries } from "../../lib/symmetries/algebra.ts";
import { InputError } from "../../lib/support/errors.ts";
import { Budget } from "../../lib/symmetries/budget.ts";
import { DeterminingEquations } from "../../lib/symmetries/determining.ts";
import { buildGraph } from "../../lib/symmetries/graph.ts";
import { compose } from "../../lib/symmetries/point_map.ts";
import { symmetriesOf, symmetryOf } from "../../lib/symmetries/select.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "../assert.ts";
import { assertAllClose } from "../close.ts";

const inSpace = (text, dimensions) => parseEquation(text, {}, { dimensions });
const usable = (text) =>
  deriveSymmetries(text).generators.filter(({ group }) => group).map(({ text }) => text);
const images = (text) => deriveSymmetries(text).discrete.map(({ name, image }) => `${name} ${image}`);

const CONSERVED =
  "rho_t + m_x = 0; m_t + (m^2/rho + p)_x = 0; E_t + ((E + p)*m/rho)_x = 0; p = 0.4*(E - m^2/(2*rho))";
const FLOW = "u_t + u*u_x + v*u_y + p_x = nu*Δu; v_t + u*v_x + v*v_y + p_y = nu*Δv; u_x + v_y = 0; given nu";
const DARCY = "(a*u_x)_x + (a*u_y)_y = -1; given a(x,y)";
const CHANNEL = "u_t + y*(2 - y)*u_x = 0.02*Δu";

/** Dimensions from the classifications of Ovsiannikov, Dorodnitsyn and others. */
const CLASSIFIED = [
  ["sine-gordon", 3],
  ["u_t = (exp(u)*u_x)_x", 4],
  ["u_t = (exp(u)*u_x)_x + 1", 4], // exp(-t)
  ["u_t = (u^(-4/3)*u_x)_x", 5],
  ["u_t = (u^(-4/3)*u_x)_x + u^(-1/3)", 5], // exp(2x/√3)
  ["u_t = (u^(-4/3)*u_x)_x - 3*u^(-1/3) + 2*u", 5], // cos(2x), and an exponential in t
  ["u_t = u_xx + u*log(u)", 4],
  ["u_t = u_xx/(1 + u_x^2)", 5], // the rotation of the graph needs 1 + u_x^2 to cancel
  ["u_t = u_xxx - 1.5*u_xx^2/u_x", 6],
  ["u_t + u*u_x + u_xxx + u/(2*t + 6) = 0", 4], // (t + 3)^(1/2)
  ["u_t + u*u_x + u_xxx + u/t = 0", 3], // log(t)
  ["u_t + u*u_x = u_xx - 2*x", 5], // Burgers in a harmonic well
  ["u_t + u*u_x = u_xx + sin(t)", 5], // Burgers in a shaken frame
  ["u_xt = exp(u) - exp(-2*u)", 3],
  ["(1 + u_y^2)*u_xx - 2*u_x*u_y*u_xy + (1 + u_x^2)*u_yy = 0", 7], // minimal surfaces
  [CONSERVED, 6],
  ["h_t + (h*u)_x + (h*v)_y = 0; u_t + u*u_x + v*u_y + h_x = 2*v; v_t + u*v_x + v*v_y + h_y = -2*u", 9], // rotating
];

Deno.test("equations with functions have their classified dimensions, and their algebras close", () => {
  for (const [text, dimension] of CLASSIFIED) {
    const algebra = deriveSymmetries(text);
    assertEquals([algebra.dimension, algebra.infinite], [dimension, false], text);
    assert(algebra.commutators.flat().every(({ text }) => !text.includes("∂")), text);
  }
});

Deno.test("a polytropic gas has 6, 9 and 13 symmetries, and one more at gamma = (n + 2)/n", () => {
  const dimensions = (gammas) =>
    gammas.map((gamma, n) => deriveSymmetries(inSpace(`gas; gamma = ${gamma}`, n + 1)).dimension);
  assertEquals(dimensions([1.4, 1.4, 1.4]), [6, 9, 13]);
  assertEquals(dimensions([3, 2, "5/3"]), [7, 10, 14]);
});

Deno.test("scalings are those that users would choose, and changes of given fields are kept apart", () => {
  assertEquals(usable("gas").slice(3), ["t*∂t + x*∂x", "t*∂t - 2*p*∂p - u*∂u", "p*∂p + rho*∂rho"]);
  assertEquals(usable(CONSERVED).slice(2), [
    "t*∂x + m*∂E + rho*∂m",
    "t*∂t + x*∂x",
    "t*∂t - 2*E*∂E - m*∂m",
    "E*∂E + m*∂m + rho*∂rho",
  ]);
  assertEquals(usable("u_t + u*u_x = nu*u_xx; given nu").slice(3), [
    "2*t*∂t + x*∂x - u*∂u",
    "-t*∂t + u*∂u + nu*∂nu",
  ]);
  assertEquals(usable(DARCY), ["∂x", "x*∂x + y*∂y + 2*u*∂u", "∂y", "-u*∂u + a*∂a"]);
});

Deno.test("maps cover the auxiliaries and the given fields", () => {
  const { components, evolving, timeScale, at } = symmetryOf(FLOW, "g7").at(Math.log(2));
  assertEquals([components, evolving], [["u", "v", "p", "nu"], 2]);
  assertAllClose([timeScale, ...at(0).matrix.filter((_, i) => i % 5 === 0)], [0.5, 2, 2, 4, 2], 1e-14);
  // The flux of a diffusion scales as u_x does.
  const flux = symmetryOf("u_t = q_x; (1 + u^2)*q = u_x", "g4").at(1);
  assertEquals(flux.components, ["u", "q"]);
  assertAllClose(flux.at(0).matrix, [1, 0, 0, Math.exp(-1)], 1e-14);
});

Deno.test("reflections have the centres that the equation fixes", () => {
  assert(images("u_t = u_xx + u*(1 - u)*(u - 0.5)").includes("flip-u (x, t, -u + 1)"));
  assert(images("u_t = mu_xx; mu = log(u) - log(1 - u) - 6*u - u_xx").includes("flip-u (x, t, -u + 1)"));
  assert(images(CHANNEL).includes("flip-y (x, -y + 2, t, u)"));
  assertEquals(images("u_t = u_xx + u*(1 - u)*(u - 0.3) + u^4"), ["flip-x (-x, t, u)"]);
});

Deno.test("six mirrors generate the 48 motions of a cube", () => {
  const equation = inSpace("u_t + u·∇u + ∇p = 0.01*Δu; ∇·u = 0", 3);
  const mirrors = symmetriesOf(equation, "full").filter(({ kind }) => kind === "discrete");
  assertEquals(mirrors.map(({ name }) => name).sort(), [
    "flip-xu",
    "flip-yv",
    "flip-zw",
    "mirror-xy",
    "mirror-xz",
    "mirror-yz",
  ]);
  const group = new Map([["", mirrors[0].at(0)]]);
  for (const element of group.values()) {
    for (const map of mirrors.map((mirror) => compose(element, mirror.at(1)))) {
      group.set(map.space.join(), map);
    }
  }
  assertEquals([group.size - 1, listDiscreteGroup(equation).length], [48, 48]);
  const box = { axes: [8, 8, 6].map((points) => ({ points, length: 1, origin: 0 })) };
  assertEquals(listDiscreteGroup(equation, box).length, 16);
  assertStringIncludes(symmetryOf(equation, "mirror-xz").obstacle(box), "swaps x and z");
});

Deno.test("every usable map keeps its equation, and the parameters of a flow add", () => {
  const others = [
    inSpace("gas", 3),
    FLOW,
    DARCY,
    CHANNEL,
    "u_tt = c^2*Δu; given c(x,y)",
    "u_t + c*u_x = nu*u_xx + r*u*(1 - u); given c, nu, r",
    "u_t + u*u_x = u_xx + sin(x - t)",
    "u_t + u*u_x = u_xx + t",
    "u_tt + 0.5*u_t = u_x^2*u_xx",
    "i*u_t + u_xx + g*|u|^2*u = 0; given g",
  ];
  for (
    const equation of [...CLASSIFIED.map(([text]) => text), ...others].map((text) => parseEquation(text))
  ) {
    for (const symmetry of symmetriesOf(equation, "full").filter(({ kind }) => kind !== "mixing")) {
      const where = `${symmetry.name} of ${equation.text}`;
      assert(checkLocally(equation, symmetry).error < 1e-8, where);
      if (symmetry.kind === "discrete") continue;
      const [chained, whole] = [compose(symmetry.at(0.3), symmetry.at(-0.7)), symmetry.at(-0.4)].map(
        (map) => {
          const { shift, matrix, offset } = map.at(0.6);
          return [map.timeScale, map.timeShift, ...map.space, ...shift, ...matrix, ...offset];
        },
      );
      assertAllClose(chained, whole, 1e-12);
    }
  }
});

Deno.test("the local check fails maps that forget the pressure, a given field or a centre", () => {
  const cases = [
    [FLOW.replace("p_x", "p_xxx").replace("p_y", "p_yyy"), FLOW, "g4"],
    ["u_t + u*u_x = nu^2*u_xx; given nu", "u_t + u*u_x = nu*u_xx; given nu", "g5"],
    ["u_t + u*u_x = nu*u_xx; given nu(x)", "u_t + u*u_x = nu*u_xx; given nu", "g3"],
    ["u_t + y*(2.1 - y)*u_x = 0.02*Δu", CHANNEL, "flip-y"],
  ];
  for (const [text, owner, name] of cases) {
    assert(!checkLocally(parseEquation(text), symmetryOf(owner, name)).holds, text);
  }
});

Deno.test("only what leaves the equation as it is counts as a shift in time, or mixes two runs", () => {
  assertEquals(symmetriesOf("u_t + u*u_x = u_xx + sin(x - t)").map(({ shiftsTime }) => shiftsTime), [false]);
  assertEquals(symmetriesOf("u_t = (k*u_x)_x; given k(x)").filter(({ kind }) => kind === "mixing"), []);
});

Deno.test("a derivation that cannot be done is refused with the reason", () => {
  assertThrows(() => symmetriesOf("u_x^2 + u_y^2 = 1"), InputError, "linear in none");
  const graph = buildGraph(inSpace("gas", 2).system);
  assertThrows(
    () => new DeterminingEquations(graph, new Budget(1000)).solve(3, { admits: () => true }),
    InputError,
    "budget of 1000",
  );
});
