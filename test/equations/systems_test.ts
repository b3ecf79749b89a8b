import * as fc from "npm:fast-check@5.0.1";
import { algebraView } from "../../lib/api/algebra.ts";
import * as released from "../../lib/api/equation.ts";
import { equationFrom } from "../../lib/cli/flags/equation.ts";
import { equationFor } from "../../lib/equations/equation_for.ts";
import { NAMED_EQUATIONS } from "../../lib/equations/named.ts";
import { parseEquation, printCanonical } from "../../lib/equations/parse.ts";
import { requireSolvable } from "../../lib/equations/solvable.ts";
import { InputError } from "../../lib/support/errors.ts";
import { assert, assertAlmostEquals, assertEquals, assertGreater, assertThrows } from "../assert.ts";

const PLANE = { dimensions: 2 } as const;

/** The value of some terms, given that of each derivative by a name such as "u_re:1,0". */
function valueOf(system, terms, jet, point = [0, 0]) {
  const fields = [...system.components, ...system.auxiliaries];
  return terms.reduce((sum, { coefficient, factors, wave }) => {
    const size = wave ? Math[wave.kind](wave.vector.reduce((a, k, axis) => a + k * point[axis], 0)) : 1;
    return sum +
      factors.reduce((p, f) => p * jet[`${fields[f.field]}:${f.orders}`] ** f.power, coefficient * size);
  }, 0);
}

Deno.test("each named equation has its fields, and its text gives its name", () => {
  const expected = {
    nls: "1 u_re,u_im ",
    "klein-gordon": "1 u,u_t ",
    bbm: "1 u ",
    "gray-scott": "2 u,v ",
    burgers2d: "2 u,v ",
    "navier-stokes": "2 w psi",
    kolmogorov: "2 w psi",
  };
  for (const [name, fields] of Object.entries(expected)) {
    const { system, terms } = released.parseEquation(name);
    assertEquals(`${system.dimensions} ${system.components} ${system.auxiliaries}`, fields);
    assertEquals(terms, []);
  }
  for (const name of NAMED_EQUATIONS.keys()) assertEquals(parseEquation(parseEquation(name).text).name, name);
});

Deno.test("every way of typing a system gives the same one, whose text parses back", () => {
  const families = [
    [
      "nls",
      "iu_t + ½u_xx + abs(u)^2 u",
      "2u_t = i u_xx + 2i u^2 conj(u)",
      "\\mathrm{i}\\partial_t u + \\frac{1}{2}u_{xx} + \\left|u\\right|^2 u = 0",
      "u_t = i u_xx/2 + i (re(u)^2 + Im(u)^2) u",
    ],
    ["bbm", "(1 - ∂_x^2) u_t = -(u + u^2/2)_x", "3(u_xx - u)_t = 3u_x + 3uu_x", "ut - uxxt + ux + u*ux"],
    ["klein-gordon", "Klein_Gordon", "\\frac{\\partial^2 u}{\\partial t^2} = (∂_x^2/2 - 5) u(x, t)"],
    [
      "navier-stokes",
      "-Δψ = w\nw_t = J(ψ, w) + 0.004∇²w",
      "w_t + u w_x + v w_y = nu lap(w); u = psi_y; v = -psi_x; Δpsi + w = 0; nu = 0.004",
      "w_t + u w_x + v w_y = 0.004Δw, u - psi_y = 0, v + psi_x = 0, v_x - u_y = w",
      "\\begin{cases} w_t + [w, \\psi] = 0.004 \\Delta w \\\\ w = -\\nabla^2\\psi \\end{cases}",
    ],
    ["kolmogorov", "w_t - J(psi, w) = (0.01Δ - 0.1) w + 8 sin(2y)^2 - 4; Δpsi = -w"],
    ["u_t = v_x; v_t = u_x", "v_t = u_x\nu_t\n = v_x", "u_t + v_t = (u + v)_x; u_t - v_t = (v - u)_x"],
    ["u_t = -u - 2*u_xx - u_xxxx", "u_t = -(1 + ∂_x^2)^2 u", "u_t = -L L u; L = 1 + Δ"],
    ["u_t = (u^3 - u - u_xx)_xx", "u_t = Δμ; μ = u³ - u - Δu", "u_t = mu_xx; 2mu + 2u + 2u_xx = 2u^3"],
    [
      "h_t = h_x^2 + h_y^2 + h*(h_xx + h_yy)",
      "h_t = ∇·(h∇h) + 0h_y",
      "∂h/∂t = |∇h|² + h ∂²h/∂x² + h ∂_y^2 h",
    ],
    ["u_t = v_x; v - v_xx = u", "u_t = v_x; v = u + v_xx", "u = (1 - Δ)v\nu_t(x, t) = v_x(x, t)"],
    ["u_t = 2*u_xx; v_t = u", "u_t = D_u u_xx; v_t = u; D_{u} = sqrt(4)"],
  ];
  for (const [first, ...others] of families) {
    const equation = parseEquation(first);
    for (const text of [equation.text, ...others]) assertEquals(parseEquation(text), equation, text);
  }
});

Deno.test("equations from the literature have the right fields", () => {
  const cases = {
    "A_t = A + (1 + 2i)ΔA - (1 - i)|A|^2 A": "A_re,A_im",
    "A_t = A + A_xx - |A|^2 A": "A",
    "A_t = A + A_xx - A^2 conj(A)": "A_re,A_im",
    "v_t = v_xx + v - v^3/3 - w + I\nw_t = eps(v + 0.7 - 0.8w)\neps = 0.08, I = 0.5": "v,w",
    "h_t + (hu)_x + (hv)_y; u_t + uu_x + vu_y = v - gh_x; v_t + uv_x + vv_y = -u - gh_y; g = 9.81": "h,u,v",
    "iE_t + E_xx = nE; n_tt - n_xx = (|E|^2)_xx": "E_re,E_im,n,n_t",
    "iu_t + u_xx + (|u|² + |v|²)u; iv_t + v_xx + (|u|² + |v|²)v": "u_re,u_im,v_re,v_im",
    "iψ_t + Δψ = φψ; Δφ = |ψ|^2": "psi_re,psi_im,phi",
    "u_tt + i u_t = u_xx": "u_re,u_im,u_t_re,u_t_im",
    "u_tt - u_xx - u_xxtt = (u^2)_xx": "u,u_t",
    "ω_t + [ψ, ω] = [A, j]; A_t + {ψ, A} = 0; j = ΔA; ω = Δψ": "A,omega,psi",
    "w_t + J(psi, w) = Δw + T_x; T_t + J(psi, T) = ΔT + psi_x; Δpsi = w": "T,w,psi",
    "q1_t + J(p1, q1); q2_t + J(p2, q2); q1 = Δp1 + p2 - p1; q2 = Δp2 + p1 - p2": "q1,q2,p1,p2",
    "m_t + u m_x + 2 u_x m = 0; m = u - u_xx": "m,u",
    "u_t + 6uu_x + u_xxx + 3v_y = 0; v_x = u_y": "u,v",
    "s_t = s_xx - s i; i_t = s i - i": "i,s",
    "h_t + (h^3 h_xxx)_x = 0": "h",
    "u_t = z*u_x; 2z = u": "u",
    "u_t = z_x; z - z_xx = u": "u,z",
    "\\phi_t = \\phi_{xx}": "phi",
  };
  for (const [text, fields] of Object.entries(cases)) {
    const equation = parseEquation(text);
    assertEquals([...equation.system.components, ...equation.system.auxiliaries].join(), fields, text);
    assertEquals(parseEquation(equation.text), equation, text);
  }
});

Deno.test("the real rows have the values of the complex equation", () => {
  const { system } = parseEquation(
    "i u_t + (1 - 2i) u_xx + |u|^4 conj(u) = n u_x; n_tt + 0.1 n_t = (|u|^2)_x",
  );
  const [a, b, ax, bx, axx, bxx, n, rate] = [0.3, -0.7, 1.1, 0.4, -0.9, 0.6, 1.7, -0.2];
  const jet = {
    ...{ "u_re:0": a, "u_re:1": ax, "u_re:2": axx, "u_im:0": b, "u_im:1": bx, "u_im:2": bxx },
    ...{ "n:0": n, "n_t:0": rate },
  };
  const quartic = (a * a + b * b) ** 2;
  const [re, im] = [axx + 2 * bxx + quartic * a - n * ax, bxx - 2 * axx - quartic * b - n * bx];
  assertEquals(system.components, ["n", "n_t", "u_re", "u_im"]);
  [rate, 2 * (a * ax + b * bx) - 0.1 * rate, -im, re].forEach((expected, row) => {
    const { left, right } = system.evolution[row];
    assertEquals(left, [{ coefficient: 1, fraction: "1", factors: [{ field: row, orders: [0], power: 1 }] }]);
    assertAlmostEquals(valueOf(system, right, jet), expected, 1e-14);
  });
});

Deno.test("products and derivatives of sines and cosines keep their values", () => {
  const wave = fc.record({
    kind: fc.constantFrom("sin", "cos"),
    k: fc.tuple(fc.integer({ min: -3, max: 3 }), fc.integer({ min: -3, max: 3 })),
    phase: fc.constantFrom(["0", 0], ["0.3", 0.3], ["pi/2", Math.PI / 2], ["pi/3", Math.PI / 3]),
  });
  fc.assert(
    fc.property(fc.array(wave, { minLength: 1, maxLength: 4 }), (waves) => {
      const typed = waves.map(({ kind, k, phase }) => `${kind}(${k[0]}x/2 + ${k[1]}y + ${phase[0]})`).join(
        " ",
      );
      const at = (x, y) =>
        waves.reduce((p, { kind, k, phase }) => p * Math[kind](k[0] * x / 2 + k[1] * y + phase[1]), 1);
      const equation = parseEquation(`u_t = u_xx + ${typed} u + (${typed})_y`);
      const { system } = equation;
      const slope = (at(0.4, 1.3 + 1e-6) - at(0.4, 1.3 - 1e-6)) / 2e-6;
      const actual = valueOf(system, system.evolution[0].right, { "u:0,0": 2, "u:2,0": 0 }, [0.4, 1.3]);
      assertAlmostEquals(actual, 2 * at(0.4, 1.3) + slope, 1e-8);
      assert(system.evolution[0].right.every(({ wave }) => !wave || wave.vector.find((k) => k !== 0) > 0));
      assertEquals(parseEquation(equation.text), equation);
    }),
    { seed: 3, numRuns: 40 },
  );
});

Deno.test("multiples of pi are printed as such", () => {
  const texts = {
    "u_t = -u_xxxx/pi^4": "u_t = -1/pi^4*u_xxxx",
    "u_t = nu*u_xx; nu = 0.01/π": "u_t = 0.01/pi*u_xx",
    "u_t = u_xx/3/pi + sin(2πx)": "u_t = sin(2*pi*x) + 1/(3*pi)*u_xx",
    "u_t = 0.1u - (pi^2 + Δ)^2 u": "u_t = -97.3090910340024*u - 2*pi^2*u_xx - u_xxxx",
  };
  for (const [typed, text] of Object.entries(texts)) {
    assertEquals(parseEquation(typed).text, text);
    assertEquals(parseEquation(text), parseEquation(typed));
  }
  assertEquals(
    released.parseEquation("u_t = 0.01/pi*u_xx").terms[0].fraction,
    "10000000000000/3141592653589793",
  );
});

Deno.test("a name with a value stays a parameter", () => {
  assertEquals(parseEquation("u_t = iu_xx + u_xy + u(y); i = 2; y = 3").text, "u_t = 3*u + 3*u_x + 2*u_xx");
  assertEquals(parseEquation("u_t =\nΔu_xx + d/dx, Δ = 2, d = 1, dx = 4").text, "u_t = 0.25 + 2*u_xx");
  assertEquals(parseEquation("h_t = -u h_x", { u: 2 }).text, "h_t = -2*h_x");
});

Deno.test("a hint that is followed gives the equation that was meant", () => {
  const cases = [
    ["u_t + f(u)_x = 0", "written out: (u^2/2)_x", "u_t + (u^2/2)_x = 0", "u_t = -u*u_x"],
    ["u_t + f(u)_x = 0; f = u^2/2", "written out", "u_t + (u^2/2)_x = 0", "u_t = -u*u_x"],
    ["u_t = -ku", "write k*u", "u_t = -k*u; k = 2", "u_t = -2*u"],
    ["u_t = Du_xx", "write D*u", "u_t = D*u_xx; D = 2", "u_t = 2*u_xx"],
    ["u_t = sin(kx)", "write k*x", "u_t = sin(k*x); k = 2", "u_t = sin(2*x)"],
    ["u_t = cosx", "in brackets", "u_t = cos(x)", "u_t = cos(x)"],
    ["u_t = -u3", "write u^3", "u_t = -u^3", "u_t = -u^3"],
    ["h_t = dxx h", "as h_xx", "h_t = h_xx", "h_t = h_xx"],
    ["h_t = hyy", "as h_yy", "h_t = h_yy", "h_t = h_yy"],
    ["I u_t = u", "unit is i", "i u_t = u", "u_t = -i*u"],
    ["u_t = D_x u_xx; D_x = 2", "parameter Dx", "u_t = Dx u_xx; Dx = 2", "u_t = 2*u_xx"],
    ["u_xt = u", "u_t = v; v_x = F", "u_t = v; v_x = u", "u_t = v; v_x = u"],
    ["u_ttt = -u", "u_t = v; v_tt =", "u_t = v; v_tt = -u", "u_t = v; v_tt = -u"],
  ];
  for (const [typed, hint, followed, text] of cases) {
    const { message } = assertThrows(() => requireSolvable(parseEquation(typed)), InputError, hint);
    assert(!message.includes("= 0.1") || typed.startsWith("I"), message);
    assertEquals(parseEquation(followed).text, text);
  }
});

Deno.test("a system that is out of scope is refused with its reason", () => {
  const cases = {
    "u_ttt = u_x": "third order",
    "u_t = v_x; v - v_xx = 1; a*im(v) = 0": "do not determine",
    [[..."abcdfghjklmnq"].map((name) => `${name}_t = ${name}_x`).join("; ")]: "limit of 12",
    "u_t + u·∇u = -∇p": "p is differentiated, but has no equation",
    "u_t = u_xx + ∇u": "adds a vector to a scalar",
    "i*u_t = u_xx + 1/u": "complex value",
    "u_t - u*u_xxt = u_x": "constant coefficients",
    "u*u_t + u*v_t = u_x; v*u_t + v*v_t = v_x": "not independent",
    "u_t = u_xx; given nu": "nu does not occur",
    "u_t = nu*u_xx; nu = 1; given nu": "Drop one",
    "u_t = k*u_xx; given k(t)": "cannot be given",
    "(a*u_x)_x = 1": "a has no value",
    "u_t = v_x": "v is differentiated, but has no equation",
    "u_t = psi_x; Δpsi = c u": "c has no value",
    "u_t = u_rr": "no derivative in rr",
    "u_t = u_x; u_t = u": "needs one equation",
    "u_t + v_t = u; 2u_t + 2v_t = v": "not independent",
    "u_t = u_xx; u = sin(x)": "initial and boundary",
    "u_t = u_xx; u(x, 0) = sin(x)": "initial and boundary",
    "y_tt = y_xx": "coordinate",
    "u_i_t = u_e; u_e_t = -u_i": "Rename",
    "u_t = (1 + Δ)": "acts on nothing",
    "u_t = ((1 + Δ)^200)^200 u": "limit of 6",
    "u_t = (sin(x) + cos(1.1y) + sin(1.37x))^60": "too large",
  };
  for (const [text, reason] of Object.entries(cases)) {
    assertThrows(() => parseEquation(text), InputError, reason);
  }
});

Deno.test("the dimension comes from the text, the option or the data", () => {
  const line = { axes: [{ points: 8, length: 1, origin: 0 }], components: ["u"] };
  const plane = { ...line, axes: [line.axes[0], line.axes[0]] };
  assertEquals(parseEquation("u_t = Δu + u - u^3").text, "u_t = u - u^3 + u_xx");
  assertEquals(parseEquation("u_t = Δu", {}, PLANE).text, "u_t = u_xx + u_yy");
  assertEquals(equationFor("u_t = Δu", plane).text, "u_t = u_xx + u_yy");
  assertEquals(parseEquation(parseEquation("u_t = u_xx", {}, PLANE).text).system.dimensions, 2);
  assertEquals(equationFor("gray-scott", { ...line, components: ["u", "v"] }).system.dimensions, 1);
  assertThrows(() => parseEquation("u_t = u_yy", {}, { dimensions: 1 }), InputError, "two dimensions");
  assertThrows(() => parseEquation("kdv", {}, PLANE), InputError, "one dimension");
  assertThrows(() => equationFor("kdv", plane), InputError, "0*u_y");
  assertEquals(equationFor("u_t + uu_x + u_xxx + 0*u_y", plane).system.dimensions, 2);
  const space = { ...line, axes: [...plane.axes, line.axes[0]] };
  assertEquals(equationFor("u_t = Δu", space).text, "u_t = u_xx + u_yy + u_zz");
  assertThrows(() => equationFor("navier-stokes", line), InputError, "two dimensions");

  const flags = { equation: "u_t = D Δu", parameter: ["D=2"] };
  assertEquals(equationFrom(flags, plane), equationFrom({ ...flags, dimensions: 2 }));
  assertThrows(() => equationFrom({ ...flags, dimensions: 1 }, plane), InputError, "on a line");
  assertThrows(() => equationFrom({ ...flags, dimensions: 4 }), InputError, "1, 2 or 3");
});

Deno.test("an equation must have the data's components", () => {
  const data = (components = "u") => ({
    axes: [{ points: 8, length: 1, origin: 0 }],
    components: components.split(" "),
  });
  const suited = [["h_t = h_xx"], ["kdv", "h"], ["klein-gordon"], ["klein-gordon", "h h_t"], [
    "nls",
    "A_re A_im",
  ]];
  for (const [text, components] of suited) {
    assertEquals(equationFor(text, data(components)), parseEquation(text));
  }
  const unsuited = [["nls"], ["kdv", "u v"], ["nls", "u u_t"], ["gray-scott", "v u"], ["gray-scott"]];
  for (const [text, components] of unsuited) {
    assertThrows(() => equationFor(text, data(components)), InputError, "has the components");
  }
});

Deno.test("any equation prints as LaTeX", () => {
  const latex = (text) => printCanonical(parseEquation(text).text, "latex");
  const handMade = { ...released.parseEquation("ks"), text: "mine" };
  assert(algebraView(handMade).markdown.startsWith(`$$${latex("ks")}$$`));
  assertEquals(latex("kdv"), "u_t = -u\\,u_{x} - u_{xxx}");
  assertEquals(
    latex("ψ_t = i|ψ|^2 φ1 + cos(2x)/pi; φ1_xx = conj(ψ)"),
    "{\\psi}_t = \\tfrac{1}{\\pi}\\,\\cos(2\\,x) + i\\,|{\\psi}|^{2}\\,{{\\phi}_{1}},\\quad " +
      "{{\\phi}_{1}}_{xx} = \\overline{{\\psi}}",
  );
});

Deno.test("arbitrary text of systems gives an equation that parses back, or an InputError", () => {
  const pieces =
    "u v psi u_x v_y Δ ∇ ∇· |u|^2 | i conj( im( sin( sin(x) cos(2y+1) x J( , + + - * / ^2 ( ) ) _x _t = ; mu 2 pi e^";
  const soup = fc.array(fc.constantFrom(...pieces.split(" "), " ", "\n"), { minLength: 1, maxLength: 5 });
  let parsed = 0;
  fc.assert(
    fc.property(
      fc.constantFrom("u_tt = Δu + ", "v_t = u; u_t = ", "Δpsi = u; iu_t = psi + "),
      soup,
      (start, rest) => {
        let equation;
        try {
          equation = parseEquation(start + rest.join(""));
        } catch (error) {
          if (error instanceof InputError) return;
          throw error;
        }
        parsed++;
        assertEquals(parseEquation(equation.text), equation);
      },
    ),
    { seed: 4, numRuns: 800 },
  );
  assertGreater(parsed, 40);
});
