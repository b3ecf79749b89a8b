// Which arrays and columns are fields, where the file does not say.
import { openDataset } from "../../lib/datasets/open.ts";
import { assertEquals, assertStringIncludes } from "../assert.ts";
import { ascii, assertRefused, concat, madeHdf5, npy, npz, read, save, tensor } from "./fixtures.ts";
import { assertFlow, coordinates, laidOut, SIZES } from "./planes.ts";
import { zipSync } from "npm:fflate@0.8.4";

const { x, y, t } = coordinates();
const [first, second] = [0, 1].map((c) => laidOut("tx", { fixed: { c } }));
const text = (rows) => rows.map((row) => row.join() + "\n").join("");

Deno.test("fields of one shape are a system, whatever their names and order", async () => {
  for (const [a, b] of [["u", "v"], ["T", "u"], ["air temp", "wind speed"], ["X", "Y"], ["h", "ts"]]) {
    for (const arrays of [{ [a]: first, [b]: second }, { [b]: second, [a]: first }]) {
      const { data } = await read(npz({ ...arrays, x, t }));
      assertFlow(data, "tcx");
      assertEquals(data[0].components, [a, b]);
    }
  }
});

Deno.test("masks, meshes and other versions of a field stay out of a system, and are named", async () => {
  const others = {
    wet: tensor(first.shape, (_, j) => Number(j > 4)),
    position_mesh: tensor(first.shape, (_, j) => j / 3),
    h_exact: second,
    u_xx: second,
  };
  for (const [name, array] of Object.entries(others)) {
    const { data, said } = await read(npz({ [name]: array, u: first, x, t }));
    assertFlow(data, "tx");
    assertStringIncludes(said, `not ${name}`);
  }
  assertFlow((await read(npz({ wet: others.wet, h: first, x, t }))).data, "tx");
});

Deno.test("listed arrays go to the unknowns of their names, in any order and case", async () => {
  const equation = "u_t = u_xx; w_t = 2*w_xx";
  const file = npz({ U: first, temp: second, x, t });
  for (const variable of ["U,temp", "temp,U"]) {
    assertFlow((await read(file, { equation, variable })).data, "tcx");
  }
});

Deno.test("a parameter or a static field that is not read is named", async () => {
  const path = save(npz({ u: laidOut("ntx"), nu: tensor([3], (n) => 1 + n), k: laidOut("x"), x, t }));
  const notices = [];
  using dataset = await openDataset(path, { onNotice: (message) => notices.push(message) });
  assertEquals(dataset.source.unreadParameters, ["nu"]);
  assertStringIncludes(notices.join(), "Did not read nu [3], k [12]");
});

Deno.test("a column T is a field beside a time, and the time without one", async () => {
  const rows =
    tensor(first.shape, (i, j) => [t.values[i], x.values[j], first.values[i * SIZES.x + j]]).values;
  for (const heading of ["t,x,T", "Time (s),X,T (K)", "Zeit,x,T", "t,z,T", "T,X,U", "T,X,t", "time,x,Y"]) {
    assertFlow((await read(text([[heading], ...rows]))).data, "tx");
  }
  await assertRefused(text([["t,x,T"], ...rows.with(0, [0, -2, ""])]), "Line 2");
  const plane = laidOut("txy");
  const places = tensor(plane.shape, (i, j, k) => [t.values[i], x.values[j], y.values[k]]).values;
  const { data, said } = await read(
    text([["t,lon,lat,T"], ...places.map((at, k) => [...at, plane.values[k]])]),
  );
  assertFlow(data, "txy");
  assertStringIncludes(said, "flat grid");
});

Deno.test("a table whose rows look like points is not taken for frames", async () => {
  const byPoint = (at, heading = t.values) =>
    text([
      ["", ...heading],
      ...x.values.map((position, j) => [position, ...t.values.map((_, i) => at(i, j))]),
    ]);
  const periodic = (i, j) => first.values[i * SIZES.x + j];
  const heldEnds = (i, j) => j / 11 + j * (11 - j) / (30 + 9 * i);
  for (const at of [periodic, heldEnds]) await assertRefused(byPoint(at), "--axes xt");
  assertFlow((await read(byPoint(periodic), { axes: "xt" })).data, "tx");
  assertFlow((await read(byPoint(periodic, t.values.map((time) => `t=${time}`)))).data, "tx");
});

Deno.test("a field called y or z is read or named where the file has no positions, or a mesh of them", async () => {
  const mesh = tensor(first.shape, (_, j) => x.values[j]);
  for (const name of ["y", "z"]) {
    for (const grid of [{}, { X: mesh }]) {
      const { data, said } = await read(npz({ u: first, [name]: second, t, ...grid }), {
        length: 4,
        axes: "tx",
      });
      // No component may be called y, as files keep the grid under that name.
      assertEquals(data[0].components ?? ["u"], name === "z" ? ["u", "z"] : ["u"]);
      assertStringIncludes(said, name === "z" ? "as one system" : "not y");
    }
  }
});

Deno.test("a column n, y or z that is not needed to tell the rows apart is a field", async () => {
  const rows = tensor(first.shape, (i, j) => {
    const place = i * SIZES.x + j;
    return [t.values[i], x.values[j], first.values[place], second.values[place]];
  }).values;
  for (const name of ["n", "y", "z"]) {
    const { data } = await read(text([["t", "x", "h", name], ...rows]));
    assertFlow(data, "tcx");
    assertEquals(data[0].components, ["h", name]);
  }
});

Deno.test("an array of a type that cannot be read is named", async () => {
  const header = String.fromCharCode(...npy(second).subarray(0, 64));
  const objects = concat(ascii(header.replace("'<f8',", "'|O', ")), npy(second).subarray(64));
  const others = { "v.npy": objects, "x.npy": npy(x), "t.npy": npy(t) };
  const file = zipSync({ "u.npy": npy(first), ...others });
  assertStringIncludes((await read(file)).said, "Cannot read v (Python objects)");
  await assertRefused(file, "Cannot read v", { variable: "u,v" });
  await assertRefused(zipSync(others), "Cannot read v");
});

Deno.test("records of two members are complex only if those are called so", async () => {
  const withRecords = (names) =>
    madeHdf5((file) => {
      const data = new Map(names.map((name, k) => [name, Float64Array.from([first, second][k].values)]));
      file.create_dataset({
        name: "state",
        data,
        shape: first.shape,
        dtype: names.map((name) => [name, "<d"]),
      });
    });
  const options = { length: 4, dt: 1, axes: "tx" };
  assertEquals((await read(await withRecords(["real", "imag"]), options)).data[0].components, [
    "u_re",
    "u_im",
  ]);
  await assertRefused(await withRecords(["rho", "ie"]), "Cannot read state (records)", options);
});
