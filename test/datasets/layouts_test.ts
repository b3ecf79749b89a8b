// Volumes, boundaries, given fields and steady data, as published data sets store them.
import { join } from "node:path";
import { openDataset, readTrajectories } from "../../lib/datasets/open.ts";
import { streamList, writeStream, writeTrajectories } from "../../lib/datasets/write.ts";
import { FilePool } from "../../lib/formats/file_pool.ts";
import { openContainer } from "../../lib/formats/open.ts";
import { copyBlock } from "../../lib/formats/stacked_array.ts";
import { sizeOf, stridesOf } from "../../lib/formats/stored_array.ts";
import { windowOf } from "../../lib/grids/trajectory.ts";
import { InputError } from "../../lib/support/errors.ts";
import { assertAlmostEquals, assertEquals, assertRejects, assertStringIncludes } from "../assert.ts";
import { folder, hdf5, madeHdf5, npy, npz, save, tensor } from "../formats/fixtures.ts";

const SIZES = { n: 3, t: 5, c: 2, x: 12, y: 10, z: 8 };
const ramp = (count, first, step) => tensor([count], (i) => first + i * step);
const [x, y, z, t] = [..."xyzt"].map((letter) => ramp(SIZES[letter], 0, 0.25));

/** Smooth and periodic, and different along every axis. */
function field(axes, fixed = {}, sizes = SIZES) {
  return tensor([...axes].map((letter) => sizes[letter]), (...index) => {
    const at = {
      n: 0,
      t: 0,
      c: 0,
      x: 0,
      y: 0,
      z: 0,
      ...fixed,
      ...Object.fromEntries([...axes].map((letter, k) => [letter, index[k]])),
    };
    const [a, b, c] = [..."xyz"].map((letter) => 2 * Math.PI * at[letter] / sizes[letter]);
    return Math.sin(a - 0.2 * at.t + 2 * at.n + at.c + 0.3) +
      0.5 * Math.cos(a + b + c + at.n - 2 * at.c + 1) + 0.2 * Math.sin(c - b + at.t / 9);
  });
}

const valuesOf = (data) => data.flatMap(({ values }) => [...values]);
const givenValuesOf = (data, i) => data.flatMap(({ givenValues }) => [...givenValues[i]]);

/** Reads a file, and requires the same of it on demand and once it is written again. */
async function read(content, options = {}) {
  const path = save(content), notices = [];
  const data = await readTrajectories(path, { ...options, onNotice: (message) => notices.push(message) });
  using lazy = await openDataset(path, options, 0);
  const last = data.at(-1);
  assertEquals(
    lazy.read(data.length - 1, { start: last.frames - 1, frames: 1 }),
    windowOf(last, last.frames - 1, 1),
  );
  for (const name of ["again.h5", "again.npz"]) {
    await writeTrajectories(join(folder, name), data, { force: true });
    const again = await readTrajectories(join(folder, name));
    const rounded = (one) => ({
      ...one,
      axes: one.axes.map((axis) => ({ ...axis, length: Math.fround(axis.length) })),
    });
    assertEquals(again.map(rounded), data.map(rounded));
  }
  return { data, first: data[0], said: notices.join("\n") };
}

async function refusal(content, options = {}) {
  return (await assertRejects(() => readTrajectories(save(content), options), InputError)).message;
}

Deno.test("a volume is read in any order that its coordinates or --axes tell", async () => {
  for (const axes of ["txyz", "tzyx", "nxyzt", "ntxyzc", "ntczyx"]) {
    const { data, first } = await read(npz({ u: field(axes), x, y, z, t }));
    assertEquals(
      valuesOf(data),
      field([..."ntcxyz"].filter((letter) => axes.includes(letter)).join("")).values,
      axes,
    );
    assertEquals(first.axes, [12, 10, 8].map((points) => ({ points, length: points / 4, origin: 0 })));
  }
  const grid = { length: 1, yLength: 2, zLength: 3, dt: 1 };
  for (const options of [{ axes: "txyz" }, { expected: { dimensions: 3 } }]) {
    assertEquals(
      (await read(npy(field("txyz")), { ...grid, ...options })).first.axes.map(({ length }) => length),
      [1, 2, 3],
    );
  }
  const cube = field("ntxyz", {}, { ...SIZES, x: 8, y: 8 });
  assertEquals(valuesOf((await read(npy(cube), { length: 1, dt: 1 })).data), cube.values);
  assertStringIncludes(await refusal(npy(field("txy")), { ...grid, axes: "txy" }), "no z");
});

Deno.test("two axes may count the trajectories, and their parameters", async () => {
  const u = field("ntx", {}, { ...SIZES, n: 6 });
  const nu = { ...ramp(6, 1, 1), shape: [2, 3] };
  const byDevice = { ...u, shape: [2, 3, 5, 12] };
  const { data } = await read(npz({ u: byDevice, nu, x, t }), { axes: "nntx", given: ["nu"], skip: 2 });
  assertEquals([valuesOf(data), givenValuesOf(data, 0)], [u.values.slice(120), [3, 4, 5, 6]]);
  assertEquals(
    valuesOf((await read(await hdf5({ tensor: byDevice, "x-coordinate": x, "t-coordinate": t }))).data),
    u.values,
  );
});

Deno.test("an axis whose ends do not join is bounded, keeps its points, and has the length between its ends", async () => {
  const line = (at, first = 0, step = 1 / 32, points = 33) =>
    npz({
      u: tensor([12, points], (i, j) => at(first + j * step, i / 12)),
      x: ramp(points, first, step),
      t: ramp(12, 0, 1),
    });
  const cases = [
    [line((x, t) => Math.tanh(8 * (x - 0.4 - 0.2 * t))), "on-walls"],
    [line((x, t) => 300 + Math.sin(Math.PI * x) * Math.exp(-t)), "on-walls"],
    [line((x, t) => 1e-9 * Math.cos(Math.PI * x) * Math.exp(-t), 1 / 64, 1 / 32, 32), "cell-centres"],
    // A shock tube, and a wave behind an obstacle that is sharper than the ends.
    [line((x, t) => x < 0.4 + 0.2 * t ? 1 : 0.1), "on-walls"],
    [line((x, t) => x < 0.3 ? 0 : x < 0.4 ? 9 : Math.sin(7 * x - 5 * t)), "on-walls"],
  ];
  for (const [content, placement] of cases) {
    const { first: { axes: [axis] }, said } = await read(content);
    assertEquals([axis.bounded, axis.length], [placement, 1]);
    assertStringIncludes(said, "--periodic");
  }
  assertEquals((await read(cases[0][0], { periodic: "x" })).first.axes, [{
    points: 33,
    length: 33 / 32,
    origin: 0,
  }]);
  // Shocks that cross the ends, or form there, leave an axis periodic.
  const travelling = line((x, t) => (x + 1.01 * t) % 1, 0, 1 / 32, 32);
  const standing = line((x, t) => t ? (x - 0.5) / (1 + t) : -Math.sin(2 * Math.PI * x), 1 / 64, 1 / 32, 32);
  for (const content of [travelling, standing]) {
    assertEquals((await read(content)).first.axes[0].bounded, undefined);
  }
  assertEquals((await read(travelling, { periodic: "none" })).first.axes[0].bounded, "on-walls");
  assertStringIncludes(await refusal(travelling, { periodic: "y" }), "no such axis");
});

Deno.test("a channel keeps both wall rows and its period along the flow", async () => {
  const u = tensor([6, 13, 17], (i, j, k) => k * (16 - k) * (2 + Math.sin(Math.PI * j / 6 - i / 3)));
  const { first } = await read(npz({ u, x: ramp(13, 0, 0.5), y: ramp(17, -1, 0.125), t: ramp(6, 0, 1) }));
  assertEquals(first.axes, [{ points: 12, length: 6, origin: 0 }, {
    points: 17,
    length: 2,
    origin: -1,
    bounded: "on-walls",
  }]);
});

Deno.test("a name is found as an attribute, a number for each run, or a field for all or each", async () => {
  const u = field("ntyx"), nu = ramp(3, 0.1, 0.1);
  const file = await hdf5({
    u,
    x,
    y,
    t,
    nu,
    Re: 40,
    k: field("yx", { c: 1 }),
    m: field("nyx", { c: 2 }),
    wrong: ramp(7, 0, 1),
  });
  const { data, first } = await read(file, { given: ["m", "nu", "re", "k"] });
  assertEquals(first.given.map(({ kind }) => kind), ["static", "parameter", "parameter", "static"]);
  assertEquals([0, 1, 2].map((i) => givenValuesOf(data, i)), [field("nxy", { c: 2 }).values, nu.values, [
    40,
    40,
    40,
  ]]);
  assertEquals([...data[2].givenValues[3]], field("xy", { c: 1 }).values);

  const renamed = await read(file, { variable: "nu,u", components: ["mu", "h"], given: ["mu"] });
  assertEquals([renamed.first.components, givenValuesOf(renamed.data, 0)], [["h"], nu.values]);
  assertStringIncludes(await refusal(file, { variable: "u", given: ["kappa"] }), "--parameter kappa=");
  assertStringIncludes(await refusal(file, { variable: "u", given: ["wrong"] }), "wrong [7] does not fit");
  assertStringIncludes(await refusal(npz({ u, k: u, x, y, t }), { given: ["k"] }), "k changes in time");
  assertStringIncludes(
    await refusal(npz({ u, nu: { ...nu, values: [1, NaN, 1] }, x, y, t }), { given: ["nu"] }),
    "nu holds NaN at trajectory 1 (",
  );
});

Deno.test("a static field may be a channel, and loses its repeated end point too", async () => {
  const closed = (at) => tensor([5, 2, 13], (i, c, j) => Math.sin(Math.PI * j / 6 + at(i, c)));
  const u = closed((i, c) => c ? 1 : 0.3 + i / 4);
  const { first } = await read(npz({ u, x: ramp(13, 0, 1), t }), {
    axes: "tcx",
    components: ["u", "k"],
    given: ["k"],
  });
  assertEquals([first.components, [...first.givenValues[0]]], [["u"], u.values.slice(13, 25)]);
});

Deno.test("an input and an output without time are steady, and a far wall that is not stored costs no length", async () => {
  const medium = tensor([4, 16, 16], (n, i, j) => (i + 2 * j + n) % 7 < 3 ? 3 : 12);
  const solution = tensor([4, 16, 16], (n, i, j) => (1 + n) * i * (16 - i) * j * (16 - j));
  const steady = { expected: { components: ["u"], given: ["a"], steady: true } };
  const files = [
    [npz({ x: medium, y: solution }), {}],
    [npz({ x: medium, y: solution }), { dt: 1 }],
    [npz({ coeff: medium, Kcoeff: solution, sol: solution }), steady],
    [npz({ nu: medium, tensor: { ...solution, shape: [4, 1, 16, 16] } }), steady],
    [npz({ a: medium, u: solution }), steady],
    [npy(tensor([4, 2, 16, 16], (n, c, i, j) => [medium, solution][c].values[256 * n + 16 * i + j])), {
      axes: "ncxy",
      components: ["a", "u"],
      given: ["a"],
    }],
  ];
  for (const [content, options] of files) {
    const { data, first } = await read(content, { ...options, length: 1 });
    assertEquals([first.steady, first.frames, first.components, first.given], [true, 1, ["u"], [{
      name: "a",
      kind: "static",
    }]]);
    assertEquals([valuesOf(data), givenValuesOf(data, 0)], [solution.values, medium.values]);
    assertEquals(
      first.axes.map(({ bounded, length }) => [bounded, length]),
      Array(2).fill(["cell-centres", 1]),
    );
  }
});

/** A file as The Well specifies it, with walls in y. */
function wellFile(gridType = "cartesian") {
  return madeHdf5((file) => {
    const add = (parent, name, { values, shape }, flags = {}) => {
      const array = parent.create_dataset({ name, data: Float64Array.from(values), shape });
      for (const [key, value] of Object.entries(flags)) array.create_attribute(key, value, null, "<b");
    };
    const group = (name, attributes) => {
      const made = file.create_group(name);
      for (const [key, value] of Object.entries(attributes)) made.create_attribute(key, value);
      return made;
    };
    file.create_attribute("grid_type", gridType);
    const dimensions = group("dimensions", { spatial_dims: ["x", "z"] });
    for (const [name, array] of Object.entries({ x, z: y, time: t })) add(dimensions, name, array);
    file.create_group("boundary_conditions");
    group("boundary_conditions/a", { bc_type: "PERIODIC", associated_dims: "x" });
    group("boundary_conditions/b", { bc_type: "WALL", associated_dims: ["z"] });
    const varying = { sample_varying: 1, time_varying: 1 };
    add(group("scalars", { field_names: ["Re"] }), "Re", ramp(3, 10, 10), {
      sample_varying: 1,
      time_varying: 0,
    });
    const scalars = group("t0_fields", { field_names: ["s", "p", "depth"] });
    add(scalars, "p", field("ntxy", { c: 1 }), varying);
    add(scalars, "s", field("ntxy"), varying);
    add(scalars, "depth", { ...field("x"), shape: [12, 1] }, {
      sample_varying: 0,
      time_varying: 0,
      dim_varying: [1, 0],
    });
    const from = (first, axes) => field(axes, {}, { ...SIZES, c: first });
    add(group("t1_fields", { field_names: ["velocity"] }), "velocity", from(2, "ntxyc"), varying);
    add(
      group("t2_fields", { field_names: ["D"] }),
      "D",
      { ...from(4, "ntxyc"), shape: [3, 5, 12, 10, 2, 2] },
      varying,
    );
  });
}

Deno.test("The Well is read whole: vectors, tensors, static fields, parameters and boundaries", async () => {
  const file = await wellFile();
  const { data, first } = await read(file);
  assertEquals(first.components, ["s", "p", "velocity_x", "velocity_y", "D_xx", "D_xy", "D_yx", "D_yy"]);
  assertEquals([...data[2].values.subarray(-240, -120)], field("xy", { n: 2, t: 4, c: 2 }).values);
  assertEquals(first.axes.map(({ bounded }) => bounded), [undefined, "on-walls"]);
  assertEquals(first.given, [{ name: "depth", kind: "static" }, { name: "Re", kind: "parameter" }]);
  assertEquals([[...data[1].givenValues[0]], givenValuesOf(data, 1)], [
    field("x").values.flatMap((value) => Array(10).fill(value)),
    [10, 20, 30],
  ]);
  assertEquals((await read(file, { variable: "D,p" })).first.components, [
    "D_xx",
    "D_xy",
    "D_yx",
    "D_yy",
    "p",
  ]);
  assertStringIncludes((await read(await wellFile("spherical"))).said, "spherical, not Cartesian");
});

Deno.test("PDEBench, PDEArena and PDEgym are read whole", async () => {
  const [density, Vx, Vy, Vz, pressure] = [0, 1, 2, 3, 4].map((c) => field("ntxyz", { c }));
  const gas = await read(
    await hdf5({
      Vx,
      Vy,
      Vz,
      density,
      pressure,
      "x-coordinate": x,
      "y-coordinate": y,
      "z-coordinate": z,
      "t-coordinate": t,
    }),
  );
  assertEquals(valuesOf(gas.data), field("ntcxyz", {}, { ...SIZES, c: 5 }).values);

  const particles = { ...field("ntxy", { c: 2 }), shape: [3, 5, 12, 10, 1] };
  const perRun = ({ values }) => tensor([3, values.length], (_, i) => values[i]);
  const flow = await read(
    await hdf5({ velocity: field("ntxyc"), particles, force: field("nxyc"), t: perRun(t) }),
    { length: 1, yLength: 1 },
  );
  assertEquals([flow.first.components, flow.first.given.map(({ name }) => name)], [[
    "velocity_x",
    "velocity_y",
    "particles",
  ], ["force_x", "force_y"]]);
  assertEquals([valuesOf(flow.data), givenValuesOf(flow.data, 1)], [
    field("ntcxy", {}, { ...SIZES, c: 3 }).values,
    field("nxy", { c: 1 }).values,
  ]);

  const [u, vx, vy] = [0, 1, 2].map((c) => field("ntxy", { c }));
  const arena = {
    u,
    vx,
    vy,
    x: perRun(x),
    y: perRun(y),
    t: perRun(t),
    dt: ramp(3, 0.25, 0),
    buo_y: ramp(3, 0.5, 0),
  };
  const smoke = await read(
    await hdf5(Object.fromEntries(Object.entries(arena).map(([name, array]) => [`train/${name}`, array]))),
  );
  assertEquals([valuesOf(smoke.data), givenValuesOf(smoke.data, 0)], [valuesOf(flow.data), [0.5, 0.5, 0.5]]);

  const waves = await read(await hdf5({ solution: u, c: field("nxy", { c: 1 }) }), {
    length: 1,
    yLength: 1,
    dt: 1,
  });
  assertEquals([valuesOf(waves.data), givenValuesOf(waves.data, 0)], [
    u.values,
    field("nxy", { c: 1 }).values,
  ]);

  const square = { ...SIZES, y: 12 };
  const groups = [0, 1].flatMap((
    n,
  ) => [
    [`000${n}/data`, field("tyxc", { n }, square)],
    ...Object.entries({ x, y: x, t }).map(([name, array]) => [`000${n}/grid/${name}`, array]),
  ]);
  assertEquals(
    valuesOf((await read(await hdf5(Object.fromEntries(groups)))).data),
    field("ntcxy", {}, { ...square, n: 2 }).values,
  );
});

Deno.test("T beside t is a field, and curved and stretched grids are refused by name", async () => {
  assertAlmostEquals((await read(npz({ T: field("ntx"), x, t }))).first.dt, 0.25, 1e-12);
  const polar = (part) => tensor([12, 10], (i, j) => (1 + i) * part(j / 9));
  assertStringIncludes(
    await refusal(npz({ u: field("txy"), x: polar(Math.cos), y: polar(Math.sin), t }), { axes: "txy" }),
    "curved",
  );
  assertStringIncludes(
    await refusal(npz({ u: field("txy"), x, y: tensor([10], (j) => -Math.cos(Math.PI * j / 9)), t })),
    "Chebyshev",
  );
});

/** Each array of a file: its shape, type and values. */
async function listArrays(path) {
  const pool = new FilePool();
  const { arrays } = await openContainer(pool.add(path), {}, () => {});
  const listed = arrays.filter(({ name }) => !/_varying$/.test(name)).map(({ name, shape, type, read }) => {
    const copy = { values: new Float64Array(sizeOf(shape)) };
    copyBlock(read(shape.map(() => 0), shape), shape, copy, { offset: 0, strides: stridesOf(shape, false) });
    return [name, { shape, type, ...copy }];
  });
  pool.close();
  return Object.fromEntries(listed);
}

Deno.test("data that is written like its file has the same names, shapes, types and values", async () => {
  const single = (array) => ({ ...array, type: "f4" });
  const perRun = ({ values }) => tensor([3, values.length], (n, i) => (n + 1) * values[i]);
  const closed = tensor([3, 13, 5, 1], (n, j, i) => Math.sin(Math.PI * (j % 12) / 6 - i / 5 + n));
  const files = [
    [
      npz({
        w: single(field("nyxtc")),
        X: single(x),
        y,
        time: t,
        nu: ramp(3, 1, 1),
        k: single(field("nyx")),
      }),
      { components: ["b", "a"], given: ["k", "nu"], expected: { components: ["a", "b"] } },
      true,
    ],
    [npz({ usol: closed, x: ramp(13, 0, 1), t }), { axes: "nxt" }, true],
    [
      await hdf5({ "valid/pde_5-12": single(field("ntx")), "valid/x": perRun(x), "valid/t": perRun(t) }),
      {},
      false,
    ],
    [
      await hdf5({
        velocity: field("ntxyc"),
        particles: { ...field("ntxy"), shape: [3, 5, 12, 10, 1] },
        force: field("nxyc"),
        t,
      }),
      { length: 1, yLength: 1 },
      true,
    ],
    [npz({ coeff: field("nxy", { c: 1 }), sol: field("nxy"), x, y }), {
      expected: { components: ["u"], given: ["a"], steady: true },
    }, true],
  ];
  for (const [content, options, hasOneGrid] of files) {
    const path = save(content);
    const { trajectories, source: { template } } = await openDataset(path, options);
    assertEquals(template.hasOneGrid, hasOneGrid);
    for (const out of ["like.h5", "like.npz"].map((name) => join(folder, name))) {
      await writeStream(out, { ...streamList(trajectories), like: template }, { force: true });
      assertEquals(await listArrays(out), await listArrays(path));
    }
  }
  const well = await openDataset(save(await wellFile()));
  await writeStream(join(folder, "well.h5"), {
    ...streamList(well.trajectories),
    like: well.source.template,
  });
  assertEquals([...(await listArrays(join(folder, "well.h5")))["t2_fields/D"].shape], [3, 5, 12, 10, 2, 2]);
  const { source } = await openDataset(save(files[0][0]), files[0][1]);
  assertEquals(source.channels.map(({ name, stored }) => `${name} ${stored}`), [
    "b w",
    "a w",
    "nu nu",
    "k k",
  ]);
});

Deno.test("an equation's names without values, its pressure and its vectors are found in the data", async () => {
  const [u, v, w, p] = [0, 1, 2, 3].map((c) => field("ntxyz", { c }));
  const equation = "u_t + u·∇u + ∇p = nu*Δu; ∇·u = 0";
  const { data, first } = await read(npz({ p, w, v, u, nu: ramp(3, 1, 1), x, y, z, t }), { equation });
  assertEquals([first.components, first.given], [["u", "v", "w", "p"], [{ name: "nu", kind: "parameter" }]]);
  assertEquals(valuesOf(data), field("ntcxyz", {}, { ...SIZES, c: 4 }).values);
  assertEquals((await read(npz({ w, v, u, nu: ramp(1, 1, 1), x, y, z, t }), { equation })).first.components, [
    "u",
    "v",
    "w",
  ]);
  assertStringIncludes(await refusal(npz({ w, v, u, x, y, z, t }), { equation }), "nu has no value");

  const vector = { equation: "u_t + (u·∇)u = Δu", length: 1, dt: 1 };
  const cube = field("ntcxyz", {}, { ...SIZES, c: 3, x: 8, y: 8 });
  assertEquals((await read(npy(cube), vector)).first.components, ["u", "v", "w"]);
  assertEquals((await read(npz({ u: field("ntx"), x, t }), vector)).first.components, ["u"]);

  const darcy = { equation: "(a*u_x)_x + (a*u_y)_y = -1", given: ["a"] };
  const steady = await read(npz({ a: field("nxy", { c: 1 }), u: field("nxy"), x, y }), darcy);
  assertEquals([steady.first.steady, givenValuesOf(steady.data, 0)], [true, field("nxy", { c: 1 }).values]);
});
