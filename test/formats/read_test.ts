import { join } from "node:path";
import { loadHdf5 } from "../../lib/formats/hdf5_library.ts";
import { readTrajectories } from "../../lib/api/files.ts";
import { InputError } from "../../lib/support/errors.ts";
import { assertEquals, assertRejects, assertStringIncludes } from "../assert.ts";
import { assertAllClose } from "../close.ts";
import {
  ascii,
  assertRefused,
  assertWaves,
  folder,
  GRID,
  hdf5,
  mat,
  npy,
  npz,
  positions,
  read,
  type Tensor,
  tensor,
  times,
  wave,
} from "./fixtures.ts";

const x = positions(), t = times(), u = tensor([3, 10, 16], wave);
const spaceByTime = (points: number, frames = 10): Tensor =>
  tensor([points, frames], (j, i) => wave(0, i, j));

Deno.test("MATLAB: space × time, a repeated end point, complex storage and whole-number times", async () => {
  const uu = { ...spaceByTime(17), imaginary: 1e-9 },
    tt: Tensor = { ...tensor([10, 1], (i) => i), type: "u1" };
  const { data, said } = await read(mat({ x: positions(17), tt, uu }, { packed: true }));
  assertEquals([data[0].dt, data[0].origin], [1, -2]);
  assertWaves([{ ...data[0], dt: GRID.dt }], [0]);
  for (const finding of ["space × time", "repeats the first", "complex"]) assertStringIncludes(said, finding);
  assertEquals((await read(mat({ x: positions(17), tt, uu }), { endPoint: "distinct" })).data[0].points, 17);
  await assertRefused(mat({ x, t, uu: { ...spaceByTime(16), imaginary: 0.5 } }), "is complex", {
    equation: "kdv",
  });
});

Deno.test("MATLAB: v7.3, meshes, and FNO's pairs of frames", async () => {
  assertWaves((await read(await hdf5({ usol: u, x: { ...x, shape: [1, 16] }, t }, true))).data, [0, 1, 2]);
  const X = tensor([16, 10], (j) => x.values[j]), T = tensor([16, 10], (_, i) => t.values[i]);
  assertWaves((await read(mat({ U: spaceByTime(16), X, T }))).data, [0]);
  const [first, second] = [0, 1].map((i) => tensor([3, 16], (n, j) => wave(n, i, j)));
  assertWaves((await read(mat({ a: first, a_smooth: first, u: second }), GRID)).data, [0, 1, 2], {
    frames: 2,
  });
});

Deno.test("PDEArena: no x or t, a failed solve and a viscosity for each trajectory", async () => {
  const each = (value: number): Tensor => tensor([3], (n) => n === 1 ? 0 : value);
  const { data, said } = await read(
    await hdf5({
      "valid/pde_10-16": tensor([3, 10, 16], (n, i, j) => n === 1 ? 0 : wave(n, i, j)),
      "valid/dx": each(0.25),
      "valid/dt": each(0.25),
      "valid/v": tensor([3], (n) => n + 1),
    }),
  );
  assertWaves(data, [0, 2]);
  for (const finding of ["all zero", "from 1 to 3"]) assertStringIncludes(said, finding);
});

Deno.test("PDEBench: a stray axis, one time too many, Nu, and a group for each trajectory", async () => {
  const file = await hdf5({
    tensor: { ...u, shape: [1, 3, 10, 16], type: "f4" },
    "x-coordinate": x,
    "t-coordinate": times(11),
    Nu: Math.PI,
  });
  const { data, said } = await read(file, { skip: 1, take: 1 });
  assertWaves(data, [1]);
  for (const finding of ["one entry more", "/π = 1."]) assertStringIncludes(said, finding);
  await assertRefused(file, "leaves none", { skip: 3 });
  const groups = [0, 1].flatMap((
    n,
  ) => [[`000${n}/data`, tensor([10, 16, 1], (i, j) => wave(n, i, j))], [`000${n}/grid/x`, x], [
    `000${n}/grid/t`,
    t,
  ]]);
  assertWaves((await read(await hdf5(Object.fromEntries(groups)))).data, [0, 1]);
});

Deno.test("an HDF5 file past the limit is refused whole, and read by slices", async () => {
  const path = join(folder, "huge.h5"), file = new (await loadHdf5()).File(path, "w"), shape = [1e7, 10, 16];
  const data = Float64Array.from(u.values);
  file.create_dataset({ name: "tensor", data, shape: u.shape, maxshape: shape, chunks: u.shape }).resize(
    shape,
  );
  file.close();
  await assertRejects(() => readTrajectories(path, GRID), InputError, "--take");
  assertWaves(await readTrajectories(path, { ...GRID, take: 2 }), [0, 1]);
});

Deno.test("what is ambiguous names the option that settles it, and that option does", async () => {
  const splits = await hdf5({ "train/u": tensor([10, 16], () => 1), "test/u": u, x, t });
  await assertRefused(splits, "--group");
  assertWaves((await read(splits, { group: "test" })).data, [0, 1, 2]);

  await assertRefused(npz({ u_train: u, u_test: u, x, t }), "--variable");
  const unnamed = npz({ p: u, q: u, where: x, when: t });
  await assertRefused(unnamed, "--variable", { equation: "kdv" });
  await assertRefused(unnamed, "--x-variable", { variable: "q" });
  assertWaves((await read(unnamed, { variable: "q", xVariable: "where", tVariable: "when" })).data, [
    0,
    1,
    2,
  ]);
  await assertRefused(npy(u), "--length (the period in x) and --dt");

  const bothPeriodic = mat({ u: tensor([16, 16], (j, i) => wave(0, 0, j - i)), x, t: times(16) });
  await assertRefused(bothPeriodic, "--axes tx or --axes xt");
  assertAllClose(
    (await read(bothPeriodic, { axes: "xt" })).data[0].values,
    tensor([16, 16], (i, j) => wave(0, 0, j - i)).values,
    1e-15,
  );
});

Deno.test("a square array is told apart by where it is periodic, aloud", async () => {
  const { data, said } = await read(mat({ u: spaceByTime(16, 16), x, t: times(16) }));
  assertWaves(data, [0], { frames: 16 });
  assertStringIncludes(said, "space × time");
});

Deno.test("equal ends on a cell-centred grid are not a repeated point", async () => {
  const even = tensor([10, 16], (i, j) => Math.cos(2 * Math.PI * (j + 0.5) / 16) / (1 + i));
  assertEquals((await read(npz({ u: even, x, t }))).data[0].points, 16);
});

Deno.test("bad files get one message with the file and the cause", async () => {
  await assertRefused("", "empty");
  await assertRefused(
    npz({ u: tensor([10, 16], (i, j) => i === 2 && j === 5 ? NaN : 1), x, t }),
    "frame 2, point 5",
  );
  await assertRefused(npz({ u, x: tensor([16], (j) => j ** 1.1), t }), "x is unevenly spaced");
  await assertRefused(npz({ u, x, t: tensor([10], (i) => i + Number(i > 4)) }), "t is unevenly spaced");
  await assertRefused(npz({ u, x, t: tensor([10], (i) => i % 7) }), "t must increase");
  await assertRefused(npz({ u, x: positions(12), t }), "does not fit");
  await assertRefused(npz({ u: tensor([10, 16], () => 0), x, t }), "zero");
  await assertRefused(npy(tensor([2, 2, 3, 4, 5, 4], () => 1)), "up to three space dimensions");
  await assertRefused(npy({ shape: [9e6, 99, 99], values: [] }), "limit", { axes: "ntx" });
  await assertRefused(await hdf5({ u, x, t, lpsda_format: 4 }), "format version is 4");
  await assertRefused(ascii("version https://git-lfs.github.com/spec/v1\n"), "Git LFS");
  const empty = await Deno.makeTempDir({ dir: folder });
  await assertRejects(() => readTrajectories(empty), InputError, "a folder without data files");
  await assertRejects(() => readTrajectories(join(folder, "none")), InputError, "no such file");
  await assertRejects(() => readTrajectories(folder, { lenght: 1 } as never), InputError, "lenght");
});

Deno.test("φ is turned into u for Burgers, and left alone for the heat equation", async () => {
  const k = Math.PI / 2, decay = (i: number): number => Math.exp(-0.1 * k * k * i / 4);
  const phi = tensor([1, 10, 16], (_, i, j) => 2 + decay(i) * Math.cos(k * j / 4));
  const exact =
    tensor([10, 16], (i, j) => 0.2 * k * decay(i) * Math.sin(k * j / 4) / phi.values[16 * i + j]).values;
  const authors = await hdf5({ "train/pde_10-16": phi, x, t }), bare = npz({ u: phi, x, t });
  for (const { data, said } of [await read(authors), await read(bare, { equation: "burgers; nu=0.3" })]) {
    assertAllClose(data[0].values, exact, 1e-12);
    assertStringIncludes(said, "Burgers data");
  }
  assertAllClose((await read(bare, { field: "phi" })).data[0].values, exact, 1e-12);
  for (const options of [{ field: "u" }, { equation: "u_t = 0.1*u_xx" }] as const) {
    assertEquals([...(await read(authors, options)).data[0].values], phi.values);
  }
  const undecided = await read(bare);
  assertEquals([...undecided.data[0].values], phi.values);
  assertStringIncludes(undecided.said, "--field phi");
  await assertRefused(npz({ u, x, t }), "positive", { field: "phi" });
});
