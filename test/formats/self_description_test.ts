// Files that say what their arrays are: by the CF conventions, by HDF5's dimension scales, or as py-pde does.
import { readTrajectories } from "../../lib/api/files.ts";
import { openDataset } from "../../lib/datasets/open.ts";
import { streamList, writeStream } from "../../lib/datasets/write.ts";
import { assert, assertAlmostEquals, assertEquals, assertStringIncludes } from "../assert.ts";
import { assertAllClose } from "../close.ts";
import { assertRefused, madeHdf5, read, save, tensor } from "./fixtures.ts";
import { assertFlow, coordinates, laidOut, PAIR, SIZES } from "./planes.ts";

/** On a square with as many frames as points, no shape can show a swap. */
const CUBE = { ...SIZES, t: 8, x: 8, y: 8 };
const { x, y, t } = coordinates(CUBE);
const field = (axes, c = 0) => laidOut(axes, { sizes: CUBE, fixed: { c } });

/** Each entry is a tensor with its `attributes`, and for each dimension the `scales` to attach and a label. */
function described(entries, rootAttributes = {}) {
  return madeHdf5((root) => {
    for (const [key, value] of Object.entries(rootAttributes)) root.create_attribute(key, value);
    const datasets = Object.entries(entries).map(
      ([name, { shape, values, Type = Float64Array, ...rest }]) => {
        if (name.includes("/") && !root.get(name.split("/")[0])) root.create_group(name.split("/")[0]);
        return { dataset: root.create_dataset({ name, shape, data: Type.from(values) }), ...rest };
      },
    );
    for (const name of new Set(datasets.flatMap(({ scales = [] }) => scales.flat()))) {
      root.get(name).make_scale(entries[name].scaleName ?? name);
    }
    for (const { dataset, attributes = {}, scales = [], labels = [] } of datasets) {
      for (const [key, value] of Object.entries(attributes)) dataset.create_attribute(key, value);
      scales.forEach((names, axis) =>
        [names].flat().forEach((name) => dataset.attach_scale(axis, `/${name}`))
      );
      labels.forEach((label, axis) => label && dataset.set_dimension_label(axis, label));
    }
  });
}

Deno.test("a coordinate's attributes tell its axis, whatever it is called and wherever it lies", async () => {
  const statements = [
    [{ axis: "X" }, { axis: "y" }, { axis: "T" }],
    [{ standard_name: "projection_x_coordinate" }, { standard_name: "depth" }, { standard_name: "time" }],
    [{ units: "degrees_east" }, { units: "degree_N" }, { units: "days since 2001-1-1" }],
    [{ axis: "Y" }, { positive: "up" }, { units: "s" }],
  ];
  for (const [i, [first, second, time]] of statements.entries()) {
    const axes = ["tyx", "yxt", "xty", "ytx"][i];
    // The names are misleading on purpose.
    const names = i ? { x: "a", y: "b", t: "c" } : { x: "y", y: "x", t: "z" };
    const { data, said } = await read(
      await described({
        q: { ...field(axes), scales: [...axes].map((letter) => names[letter]) },
        [names.x]: { ...x, attributes: first },
        [names.y]: { ...y, attributes: second },
        [names.t]: { ...t, attributes: time },
      }),
    );
    assertFlow(data, "txy", CUBE);
    assertEquals(said.includes("flat grid"), "units" in first);
  }
});

Deno.test("an HDF5 file that is written like one with y before x says so too", async () => {
  const [east, north] = [{ ...x, attributes: { axis: "X" } }, { ...y, attributes: { axis: "Y" } }];
  const u = { ...field("tyx"), scales: ["time", "north", "east"] };
  using dataset = await openDataset(save(await described({ u, east, north, time: t })));
  const path = save("", ".h5");
  await writeStream(path, { ...streamList([dataset.read(0)]), like: dataset.source.template }, {
    force: true,
  });
  assertFlow(await readTrajectories(path), "txy", CUBE);
});

Deno.test("coordinates without telling names are asked for, and then place their dimensions", async () => {
  const file = await described({ u: { ...field("tyx"), scales: ["time", "b", "a"] }, a: x, b: y, time: t });
  await assertRefused(file, "--");
  for (const options of [{ xVariable: "a", yVariable: "b" }, { axes: "tyx" }]) {
    assertFlow((await read(file, options)).data, "txy", CUBE);
  }
});

Deno.test("a few layers that nothing explains are asked about, and not taken for components", async () => {
  const sizes = { ...CUBE, c: 3 };
  const sigma = tensor([3], (k) => 0.5 + k / 4);
  const u = { ...laidOut("tcyx", { sizes }), scales: ["t", "sigma", "y", "x"] };
  const file = await described({ u, sigma, x, y, t });
  await assertRefused(file, "--axes tzyx");
  const [volume] = (await read(file, { axes: "tzyx" })).data;
  assertEquals([[...volume.values], volume.z.origin], [laidOut("txyc", { sizes }).values, 0.5]);
});

Deno.test("listed coordinates may be vectors or meshes, and a curved mesh is refused", async () => {
  const file = (east, north) =>
    described({
      h: { ...field("tyx"), labels: ["k", "j", "i"], attributes: { coordinates: "when east north" } },
      when: { ...t, labels: ["k"], attributes: { standard_name: "time" } },
      east: { ...east, attributes: { units: "degrees_east" } },
      north: { ...north, attributes: { units: "degrees_north" } },
    });
  const mesh = (at) => ({ ...tensor([8, 8], at), labels: ["i", "j"] });
  const north = mesh((_, j) => y.values[j]);
  assertFlow((await read(await file({ ...x, labels: ["i"] }, { ...y, labels: ["j"] }))).data, "txy", CUBE);
  assertFlow((await read(await file(mesh((i) => x.values[i]), north))).data, "txy", CUBE);
  await assertRefused(await file(mesh((i, j) => i + j * j / 9), north), "curved", { axes: "tyx" });
});

Deno.test("fields and static fields are aligned by their dimensions, and bounds and flags are no fields", async () => {
  const file = await described({
    u: { ...field("txy"), scales: ["time", "x", "y"] },
    v: { ...field("ytx", 1), scales: ["y", "time", "x"] },
    k: { ...field("yx"), scales: ["y", "x"] },
    quality: { ...field("txy"), scales: ["time", "x", "y"], attributes: { flag_values: [0, 1] } },
    edges: tensor([8, 2], (i, side) => x.values[i] + (side - 0.5) / 2),
    x: { ...x, attributes: { bounds: "edges" } },
    y,
    time: t,
  });
  const { data, said } = await read(file, { given: ["k"] });
  assertFlow(data, "tcxy", CUBE);
  assertEquals([...data[0].givenValues[0]], field("xy").values);
  assert(!/edges|quality/.test(said), said);
  assertStringIncludes((await read(file)).said, "not k [8 × 8]");
});

Deno.test("fields on a staggered grid are not joined in silence", async () => {
  const faces = { ...tensor([8], (i) => x.values[i] + 0.25), attributes: { axis: "X" } };
  const [u, v] = ["faces", "x"].map((name, c) => ({ ...field("tx", c), scales: ["time", name] }));
  assertStringIncludes((await read(await described({ u, v, x, faces, time: t }))).said, "staggered");
});

Deno.test("dates in fractions of a second become seconds, and any other unit is named", async () => {
  const cases = [
    ["milliseconds since 2020-01-01 00:00:00", 0.25, "converted to seconds"],
    ["microseconds", 0.00025, "converted to seconds"],
    ["Hours since 1900-01-01", 250, "is in hours"],
    ["ms", 250, "is in ms"],
  ];
  for (const [units, dt, notice] of cases) {
    const step = { ...tensor([8], (i) => 250 * i), attributes: { units } };
    const { data, said } = await read(
      await described({ u: { ...field("xt"), scales: ["x", "step"] }, x, step }),
    );
    assertAlmostEquals(data[0].dt, dt, 1e-12);
    assertStringIncludes(said, notice);
  }
});

Deno.test("frames that each count from their own date make one run", async () => {
  const paths = [];
  for (let i = 0; i < 8; i++) {
    const when = { shape: [1], values: [0], attributes: { units: `days since 2020-01-01 00:00:0${i / 4}` } };
    const frame = laidOut("yx", { sizes: CUBE, fixed: { t: i } });
    paths.push(
      save(await described({ u: { ...frame, shape: [1, 8, 8], scales: ["when", "y", "x"] }, x, y, when })),
    );
  }
  assertFlow(await readTrajectories(paths), "txy", CUBE);
});

Deno.test("numbered groups of several fields may differ in their frames, or in their units of time", async () => {
  const run = (n, frames, units, step) => {
    const sizes = { ...CUBE, t: frames };
    const scales = ["time", "y", "x"].map((name) => `run_${n}/${name}`);
    const [u, v] = [0, 1].map((c) => ({ ...laidOut("tyx", { sizes, fixed: { c } }), scales }));
    const time = { ...tensor([frames], (i) => i * step), attributes: { units } };
    return Object.entries({ u, v, x, y, time }).map(([name, array]) => [`run_${n}/${name}`, array]);
  };
  for (const [frames, units, step] of [[6, "seconds", 0.25], [8, "milliseconds", 250]]) {
    const entries = [...run(0, 8, "seconds", 0.25), ...run(1, frames, units, step)];
    const { data } = await read(await described(Object.fromEntries(entries)));
    assertFlow([data[0]], "tcxy", CUBE);
    assertFlow([data[1]], "tcxy", { ...CUBE, t: frames });
  }
});

Deno.test("signs and valid ranges apply to the stored numbers", async () => {
  const bytes = tensor([8, 8], (i, j) => 100 + 8 * i + j);
  const file = (attributes, Type = Int8Array) =>
    described({ u: { ...bytes, Type, attributes, scales: ["t", "x"] }, x, t });
  const valuesWith = async (...stored) => (await read(await file(...stored))).data[0].values;
  for (const _Unsigned of ["true", "True", "TRUE"]) {
    assertAllClose(await valuesWith({ _Unsigned }), bytes.values, 1e-12);
  }
  assertAllClose(await valuesWith({ _Unsigned: "false" }, Uint8Array), Int8Array.from(bytes.values), 1e-12);

  const packing = { _Unsigned: "True", scale_factor: 0.5 };
  const halves = bytes.values.map((value) => value / 2);
  for (const valid_range of [Int8Array.of(100, 163), Float32Array.of(50, 81.5)]) {
    assertAllClose(await valuesWith({ ...packing, valid_range }), halves, 1e-12);
  }
  const gaps = [
    [{ valid_range: Int8Array.of(100, 128) }, "frame 3, point 5"],
    [{ valid_max: Int8Array.of(128) }, "frame 3, point 5"],
    [{ _FillValue: Int8Array.of(129) }, "frame 3, point 5"],
    [{ valid_min: Int8Array.of(101) }, "frame 0, point 0"],
  ];
  for (const [marks, where] of gaps) {
    await assertRefused(await file({ ...packing, ...marks }), `a missing value at trajectory 0, ${where}`);
  }
});

Deno.test("Dedalus: the time among several scales, and the components of a vector", async () => {
  const scales = [["scales/iteration", "scales/sim_time"], [], "scales/x_hash_1", "scales/z_hash_2"];
  const file = await described({
    "tasks/u": { ...field("tcxy"), scales, labels: ["t", "", "x", "z"] },
    "scales/iteration": tensor([8], (i) => 10 * i),
    "scales/sim_time": t,
    "scales/x_hash_1": { ...x, scaleName: "x" },
    "scales/z_hash_2": { ...y, scaleName: "z" },
  });
  assertEquals((await read(file)).data[0].components, ["u_x", "u_y"]);
  for (const options of [{}, { equation: PAIR }, { variable: "u" }]) {
    assertFlow((await read(file, options)).data, "tcxy", CUBE);
  }
});

Deno.test("py-pde: the grid, its ends, the names in a collection and the rows that were written", async () => {
  const encode = (state) =>
    Object.fromEntries(Object.entries(state).map(([key, value]) => [key, JSON.stringify(value)]));
  const grid = { class: "CartesianGrid", bounds: [[-2, 2], [1, 6]], shape: [8, 8], periodic: [true, false] };
  const file = (state, more = {}) =>
    described({ data: field("tcxy"), times: t }, {
      field_attributes: JSON.stringify(encode(state)),
      ...more,
    });
  const vector = (await read(await file({ class: "VectorField", grid }))).data;
  assertFlow(vector, "tcxy", CUBE);
  assertEquals(vector[0].origin, -1.75);

  const fields = ["v", "u"].map((label) => encode({ class: "ScalarField", grid, label }));
  const collection = await file({ class: "FieldCollection", fields }, { data_length: 6 });
  const { data: [both], said } = await read(collection);
  assertEquals([both.components, both.frames], [["v", "u"], 6]);
  assertStringIncludes(said, "last 2 rows");
  for (const options of [{ variable: "v" }, { equation: "v_t = Δv" }]) {
    assertFlow((await read(collection, options)).data, "txy", { ...CUBE, t: 6 });
  }
  assertStringIncludes((await read(collection, { equation: "v_t = Δv" })).said, "Left out u");

  const cylinder = {
    class: "CylindricalSymGrid",
    radius: 4,
    bounds_z: [0, 5],
    shape: [8, 8],
    periodic_z: true,
  };
  const curved = await read(await file({ class: "VectorField", grid: cylinder }));
  assertFlow(curved.data, "tcxy", CUBE);
  assertStringIncludes(curved.said, "not Cartesian");
});
