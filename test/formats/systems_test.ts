import { assert, assertEquals, assertStringIncludes } from "../assert.ts";
import { assertAllClose } from "../close.ts";
import { assertRefused, hdf5, mat, npy, npz, read, tensor } from "./fixtures.ts";
import { assertFlow, coordinates, laidOut, offeredAxes, PAIR, PLANE, refusalOf, SIZES } from "./planes.ts";

const { x, y, t } = coordinates();
const SQUARE = { ...SIZES, y: SIZES.x };
const component = (axes, c) => laidOut(axes, { fixed: { c } });

Deno.test("coordinates tell the order of a 2D field's axes, in any format", async () => {
  for (
    const axes of [
      "txy",
      "tyx",
      "xyt",
      "yxt",
      "ntxy",
      "nxyt",
      "xytn",
      "txyc",
      "ntxyc",
      "ntcxy",
      "ntxc",
      "ntcx",
    ]
  ) {
    const arrays = { u: laidOut(axes), x, t, ...axes.includes("y") && { y } };
    for (const file of [npz(arrays), npz(arrays, { fortran: true }), await hdf5(arrays, true)]) {
      assertFlow((await read(file)).data, axes);
    }
  }
});

Deno.test("an equation that names only Δ does not make lines of a 2D file", async () => {
  const file = npz({ u: laidOut("txy"), x, y, t });
  for (const options of [{ equation: "u_t = Δu" }, { expected: { dimensions: 1 } }]) {
    const { data } = await read(file, options);
    assertFlow(data, "txy");
    assertEquals(data[0].y.origin, 1);
  }
});

Deno.test("meshes tell x from y on a square, even with as many trajectories as points", async () => {
  const sizes = { ...SQUARE, n: SQUARE.x };
  const grid = coordinates(sizes);
  for (const space of ["xy", "yx"]) {
    const mesh = (letter) =>
      tensor([12, 12], (...index) => grid[letter].values[index[space.indexOf(letter)]]);
    const file = npz({ u: laidOut(`nt${space}`, { sizes }), X: mesh("x"), Y: mesh("y"), t });
    assertFlow((await read(file)).data, "ntxy", sizes);
  }
});

Deno.test("a 2D field without its y is never taken for lines, and the order offered first reads it", async () => {
  for (const sizes of [SIZES, SQUARE]) {
    for (const axes of ["txy", "xyt"]) {
      const u = laidOut(axes, { sizes });
      const tiny = { ...u, values: u.values.map((value) => 1e-9 * value + 1e-6) };
      for (const file of [npy(u), npz({ u, x, t }), npz({ tensor: u, x }), npy(tiny)]) {
        const message = await refusalOf(file, { length: 4, dt: 0.25, equation: "u_t = Δu" });
        assertStringIncludes(message, "two dimensions");
        assertEquals(offeredAxes(message)[0], axes);
      }
      assertFlow((await read(npy(u), { ...PLANE, axes })).data, axes, sizes);
      assertFlow((await read(npy(u), { ...PLANE, expected: { dimensions: 2 } })).data, axes, sizes);
    }
  }
  const bump = tensor([7, 12, 10], (i, j, k) => Math.exp(j / 9 - k / 7) / (3 + i));
  await assertRefused(npy(bump), "two dimensions", { length: 4, dt: 1 });
  await assertRefused(npy(laidOut("txy")), "--y-length", { length: 4, dt: 1, axes: "txy" });
  assertFlow((await read(npy(laidOut("ntx")), { length: 4, dt: 0.25 })).data, "ntx");
});

Deno.test("a third direction is z, not trajectories", async () => {
  const { data } = await read(npz({ u: laidOut("txyn"), x, y, z: tensor([3], (k) => k), t }));
  assertEquals(data.map(({ z }) => z.points), [3]);
  assertEquals([...data[0].values], laidOut("txyn").values);
});

Deno.test("a short axis is said to be perhaps components, and is taken so where they are expected", async () => {
  const file = npz({ u: laidOut("txc"), x, t });
  const [axes] = offeredAxes((await read(file)).said.split("could be components")[1]);
  assertFlow((await read(file, { axes })).data, "txc");
  assertFlow((await read(file, { equation: PAIR })).data, "txc");
  assertEquals((await read(file, { components: ["a", "b"] })).data[0].components, ["a", "b"]);
  const picked = await read(file, { components: ["h", "u"], equation: "kdv" });
  assertAllClose(picked.data[0].values, component("tx", 1).values, 1e-15);

  const leading = npz({ u: laidOut("ctx"), x, t });
  const [offered] = offeredAxes(await refusalOf(leading, { equation: PAIR }));
  assertFlow((await read(leading, { equation: PAIR, axes: offered })).data, "ctx");
});

Deno.test("arrays are matched to unknowns by name, and never by guessing", async () => {
  const [u, v] = [0, 1].map((c) => component("ntx", c));
  for (const arrays of [{ v, p: v, u }, { V: v, usol: u }]) {
    for (const options of [{ equation: PAIR }, { expected: { components: ["u", "v"] } }]) {
      assertFlow((await read(npz({ ...arrays, x, t }), options)).data, "ntcx");
    }
  }
  const foreign = npz({ B: v, A: u, x, t });
  await assertRefused(foreign, "--variable", { equation: PAIR });
  assertFlow((await read(foreign, { equation: PAIR, variable: "A,B" })).data, "ntcx");
  assertEquals((await read(foreign, { variable: "A,B" })).data[0].components, ["A", "B"]);
  await assertRefused(npz({ u, v, x, t }), "--variable", { equation: "w_t = w_xx" });
  await assertRefused(npz({ u, x, t }), "u, v are expected", { equation: PAIR });
  await assertRefused(npz({ u, v: component("tx", 1), x, t }), "differ in shape", { equation: PAIR });
  assertEquals((await read(npz({ height: u, x, t }), { equation: "h_t = h_xx" })).data[0].components, ["h"]);
});

Deno.test("a second-order equation takes the rate if it is there", async () => {
  const [u, u_t] = [0, 1].map((c) => component("tx", c));
  for (const name of ["u", "h"]) {
    const equation = `${name}_tt = ${name}_xx`;
    const { data } = await read(npz({ u_t, u, x, t }), { equation });
    assertFlow(data, "tcx");
    assertEquals(data[0].components, [name, `${name}_t`]);
    assertFlow((await read(npz({ u, x, t }), { equation })).data, "tx");
  }
});

Deno.test("complex storage is two components if it is truly complex, or the equation is", async () => {
  const file = (imaginary) => mat({ uu: { ...laidOut("xt"), imaginary }, x, t });
  for (const [imaginary, options] of [[0.5, {}], [0.5, { equation: "nls" }], [0, { equation: "nls" }]]) {
    const [{ components, values }] = (await read(file(imaginary), options)).data;
    assertEquals(components, ["u_re", "u_im"]);
    assertEquals([...values.subarray(0, 24)], [...laidOut("x").values, ...Array(12).fill(imaginary)]);
  }
  assertFlow((await read(file(0))).data, "tx");
  const apart = npz({ u_im: component("tx", 1), u_re: component("tx", 0), x, t });
  assertFlow((await read(apart, { equation: "nls" })).data, "tcx");
});

Deno.test("a repeated end point is dropped on either axis", async () => {
  for (const extra of ["x", "y", "xy"]) {
    const file = npz({ u: laidOut("ntxyc", { extra }), ...coordinates(SIZES, extra) });
    assertFlow((await read(file)).data, "ntxyc");
    const kept = (await read(file, { yEndPoint: "distinct" })).data[0];
    assertEquals([kept.points, kept.y.points], [12, 10 + Number(extra.includes("y"))]);
  }
});

Deno.test("data between walls keeps both ends, and its walls tell space from time", async () => {
  const u = tensor([21, 21], (j, i) => Math.sin(Math.PI * j / 20) * Math.cos(0.2 * i));
  const ramp = tensor([21], (i) => i / 20);
  const { data: [found], said } = await read(mat({ u, x: ramp, t: ramp }));
  assertEquals([found.points, found.values[10]], [21, 1]);
  assertStringIncludes(said, "walls");
  const shock = tensor([3, 41], (i, j) => j % 40 ? (1 - j / 20) / (1 + i) : 0);
  assertEquals((await read(npy(shock), { axes: "tx", length: 1, dt: 1 })).data[0].points, 40);
});

Deno.test("the 2D layouts of FNO, APEBench, PDEBench and The Well", async () => {
  const fno = await hdf5({ a: laidOut("nxy"), u: laidOut("nxyt"), t }, true);
  assertFlow((await read(fno, { length: 4, yLength: 5, equation: "navier-stokes" })).data, "ntxy");
  assertFlow((await read(npy(laidOut("ntcxy")), PLANE)).data, "ntcxy");

  const groups = [0, 1, 2].flatMap((n) => [
    [`000${n}/data`, laidOut("txyc", { fixed: { n } })],
    ...Object.entries({ x, y, t }).map(([name, vector]) => [`000${n}/grid/${name}`, vector]),
  ]);
  assertFlow((await read(await hdf5(Object.fromEntries(groups)))).data, "ntxyc");

  const well = await hdf5({
    "dimensions/x": x,
    "dimensions/y": y,
    "dimensions/time": t,
    "t0_fields/pressure": laidOut("ntxy"),
    "t0_fields/depth": laidOut("nxy"),
    "t1_fields/velocity": laidOut("ntxyc"),
  });
  assertEquals((await read(well)).data[0].components, ["pressure", "velocity_x", "velocity_y"]);
  await assertRefused(well, "--variable", { equation: PAIR });
  assertFlow((await read(well, { equation: PAIR, variable: "velocity" })).data, "ntxyc");
});

Deno.test("pairs of 2D inputs and outputs are two frames, once the order offered is given", async () => {
  const sizes = { ...SIZES, t: 2 };
  const [a, u] = [0, 1].map((frame) => laidOut("nxy", { fixed: { t: frame } }));
  assert(offeredAxes(await refusalOf(mat({ a, u }), PLANE)).includes("nxy"));
  assertFlow((await read(mat({ a, u }), { ...PLANE, axes: "nxy" })).data, "ntxy", sizes);
});

Deno.test("a 2D field past the limit is refused before it is read", async () => {
  await assertRefused(npy({ shape: [2, 2048, 1024], values: [] }), "1048576 in all", {
    ...PLANE,
    axes: "txy",
  });
});
