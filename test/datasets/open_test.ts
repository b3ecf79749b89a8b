import { join } from "node:path";
import { openDataset, readTrajectories } from "../../lib/datasets/open.ts";
import { writeTrajectories } from "../../lib/datasets/write.ts";
import { FilePool } from "../../lib/formats/file_pool.ts";
import { findContiguousValues } from "../../lib/formats/hdf5_address.ts";
import { loadHdf5, referWithinFile } from "../../lib/formats/hdf5_library.ts";
import { windowOf } from "../../lib/grids/trajectory.ts";
import { InputError } from "../../lib/support/errors.ts";
import {
  assert,
  assertEquals,
  assertLess,
  assertRejects,
  assertStringIncludes,
  assertThrows,
} from "../assert.ts";
import { assertAllClose } from "../close.ts";
import {
  folder,
  GRID,
  hdf5,
  madeHdf5,
  mat,
  npy,
  npz,
  positions,
  save,
  tensor,
  times,
  wave,
} from "../formats/fixtures.ts";
import { coordinates, laidOut, PAIR, PLANE, SIZES } from "../formats/planes.ts";

const x = positions(), t = times(), u = tensor([3, 10, 16], wave);
const run = (n, frames = 10) => tensor([frames, 16], (i, j) => wave(n, i, j));
const csv = ({ shape, values }) =>
  Array.from(
    { length: values.length / shape.at(-1) },
    (_, i) => values.slice(i * shape.at(-1), (i + 1) * shape.at(-1)).join(),
  ).join("\n");

/** A new folder with these files. */
function folderOf(files) {
  const path = Deno.makeTempDirSync({ dir: folder });
  for (const [name, content] of Object.entries(files)) Deno.renameSync(save(content), join(path, name));
  return path;
}

function series(count, entry) {
  return Object.fromEntries(Array.from({ length: count }, (_, i) => entry(i)));
}

/** Reads all at once and on demand, and requires the same windows of both. */
async function readBothWays(paths, options = {}) {
  const notices = [];
  const all = await readTrajectories(paths, options);
  using lazy = await openDataset(paths, { ...options, onNotice: (message) => notices.push(message) }, 0);
  assertEquals([lazy.trajectories, lazy.count], [undefined, all.length]);
  for (const [index, whole] of [...all.entries()].reverse()) {
    const { values: _, ...header } = whole;
    assertEquals(lazy.header(index), header);
    assertEquals(lazy.read(index), whole);
    for (const [start, frames] of [[whole.frames - 1, 1], [1, Math.min(3, whole.frames - 1)]]) {
      assertEquals(lazy.read(index, { start, frames }), windowOf(whole, start, frames));
    }
  }
  return { all, said: notices.join("\n") };
}

function assertRuns(all, expected) {
  assertEquals(all.map(({ values }) => [...values]), expected.map(({ values }) => values));
}

async function refusal(paths, options = {}) {
  return (await assertRejects(() => readTrajectories(paths, options), InputError)).message;
}

Deno.test("every format gives the same windows on demand as in memory", async () => {
  const chunked = (more) =>
    madeHdf5((file) =>
      file.create_dataset({
        name: "u",
        data: Float64Array.from(u.values),
        shape: u.shape,
        chunks: [2, 4, 8],
        ...more,
      })
    );
  const inPieces = [
    npy(u),
    npy(u, { little: false }),
    npz({ u, x, t }),
    await hdf5({ u, x, t }),
    await chunked({}),
    await chunked({ compression: "gzip" }),
    await hdf5(Object.fromEntries([0, 1, 2].map((n) => [`run_${n}/u`, run(n)]))),
  ];
  const slow = [
    [npz({ u, x, t }, { packed: true }), "cannot be read in pieces"],
    [mat({ u, x, t }, { packed: true }), "Save the data as HDF5"],
    [await hdf5({ u, x, t }, true), "interleaved"],
    [npy(u, { fortran: true }), "interleaved"],
  ];
  for (const [content, warning] of [...inPieces.map((content) => [content]), ...slow]) {
    const { all, said } = await readBothWays(save(content), GRID);
    assertRuns(all, [0, 1, 2].map((n) => run(n)));
    assertEquals(said.includes(warning ?? "slow"), Boolean(warning), said);
  }
  assertRuns((await readBothWays(save(csv(run(1))), GRID)).all, [run(1)]);
});

Deno.test("what the sample decides holds for every window", async () => {
  const closed = npz({ u: laidOut("xyctn", { extra: "xy" }), ...coordinates(SIZES, "xy") });
  const plane = await readBothWays(save(closed), { axes: "xyctn", equation: PAIR, skip: 1 });
  assertEquals(plane.all.map(({ axes }) => axes.map(({ points }) => points)), [[12, 10], [12, 10]]);

  for (const [imaginary, components] of [[1e-9, ["u"]], [0.5, ["u_re", "u_im"]]]) {
    assertEquals(
      (await readBothWays(save(mat({ u: { ...u, imaginary }, x, t })))).all[0].components,
      components,
    );
  }
  const decaying = (shape) => tensor([2, 10, 16], (n, i, j) => shape(j, Math.exp(-0.1 * i) / (n + 1)));
  const rod = decaying((j, height) => height * Math.sin(Math.PI * (j + 0.5) / 16));
  const walled = await readBothWays(save(npy(rod)), { ...GRID, axes: "ntx", walls: "zero-value" });
  assertEquals(walled.all[0].axes[0].walls.placement, "cell-centres");
  const phi = decaying((j, height) => 2 + height * Math.cos(Math.PI * j / 8));
  assertStringIncludes(
    (await readBothWays(save(await hdf5({ "train/pde_10-16": phi, x, t })))).said,
    "stored as φ",
  );

  const failing = tensor([3, 10, 16], (n, i, j) => n === 1 || (n === 2 && i === 0) ? 0 : wave(n, i, j));
  for (const packed of [false, true]) {
    const { all, said } = await readBothWays(save(npz({ u: failing, x, t }, { packed })));
    assertEquals(all.length, 2);
    assertStringIncludes(said, "all zero, as failed solves are: 1 ");
  }
});

Deno.test("files of runs are taken in numeric order, with any lengths, past unrelated files", async () => {
  const lengths = (i) => 8 + i % 3;
  const files = series(20, (i) => [`run_${i}.npz`, npz({ u: run(i, lengths(i)), x, t: times(lengths(i)) })]);
  const path = folderOf({
    ...files,
    "README": "Runs.",
    "notes.txt": "1 2",
    "run_3.npz.ab12.partial": "P",
    ".DS_Store": "\0",
  });
  const { all, said } = await readBothWays(path);
  assertRuns(all, Array.from({ length: 20 }, (_, i) => run(i, lengths(i))));
  assertStringIncludes(said, "Passed over .DS_Store, README, notes.txt, run_3.npz.ab12.partial");
  const asShellsList = Object.keys(files).sort().map((name) => join(path, name));
  assertEquals(await readTrajectories(asShellsList, { skip: 9, take: 3 }), all.slice(9, 12));

  const mixed = [save(await hdf5({ u, x, t }), "b.h5"), save(npy(run(7)), "a.npy")];
  assertRuns((await readBothWays(mixed, { ...GRID, skip: 2 })).all, [run(2), run(7)]);
});

Deno.test("the order of the axes is decided on the first file, and kept", async () => {
  const transposed = tensor([16, 16], (j, i) => wave(0, i, j));
  const bothPeriodic = tensor([16, 16], (j, i) => wave(0, 0, j - i));
  const files = series(2, (i) => [`${i}.npz`, npz({ u: [transposed, bothPeriodic][i], x, t: times(16) })]);
  assertRuns(await readTrajectories(folderOf(files)), [
    run(0, 16),
    tensor([16, 16], (i, j) => wave(0, 0, j - i)),
  ]);
});

Deno.test("the groups of one file may differ in length, and one can still be picked", async () => {
  const groups = [10, 7, 12].flatMap((
    frames,
    n,
  ) => [[`sim_${9 + n}/u`, run(n, frames)], [`sim_${9 + n}/t`, times(frames)]]);
  const path = save(await hdf5({ ...Object.fromEntries(groups), x }));
  assertRuns((await readBothWays(path)).all, [run(0, 10), run(1, 7), run(2, 12)]);
  assertRuns(await readTrajectories(path, { group: "sim_10" }), [run(1, 7)]);
  assertStringIncludes(
    await refusal(
      save(await hdf5({ "0/u": run(0), "1/u": tensor([10, 12], (i, j) => wave(1, i, j, 12)) })),
      GRID,
    ),
    "trajectory 1: It has frames of 12 points",
  );
});

Deno.test("files of one frame each are one run", async () => {
  const line = (i) => tensor([16], (j) => wave(0, i, j));
  const lines = [
    series(12, (i) => [`u_${i}.npy`, npy(line(i))]),
    series(12, (i) => [`t=${i / 4}.csv`, csv(line(i))]),
    series(12, (i) => [`${i}.csv`, `x,u\n${x.values.map((at, j) => `${at},${wave(0, i, j)}`).join("\n")}`]),
  ];
  for (const files of lines) assertRuns((await readBothWays(folderOf(files), GRID)).all, [run(0, 12)]);

  const frame = (t, axes = "xy") => laidOut(axes, { fixed: { t } });
  const bare = folderOf(series(SIZES.t, (i) => [`u${i}.npy`, npy(frame(i))]));
  for (const axes of [undefined, "xy", "txy"]) {
    assertRuns((await readBothWays(bare, { ...PLANE, axes })).all, [laidOut("txy")]);
  }
  const timed = series(
    SIZES.t,
    (i) => [`${i * i}.npz`, npz({ u: frame(i, "yx"), ...coordinates(), t: tensor([1], () => 2 + i / 8) })],
  );
  const { all } = await readBothWays(folderOf(timed));
  assertRuns(all, [laidOut("txy")]);
  assertEquals([all[0].startTime, all[0].dt], [2, 0.125]);
});

Deno.test("bare arrays are runs if they are unrelated, and are asked about if they could be either", async () => {
  const unrelated = folderOf(series(4, (n) => [`${n}.npy`, npy(run(n))]));
  assertRuns((await readBothWays(unrelated, GRID)).all, [0, 1, 2, 3].map((n) => run(n)));
  const similar = folderOf(series(4, (n) => [`${n}.npy`, npy(run(n / 50))]));
  assertStringIncludes(await refusal(similar, GRID), "runs or one frame");
  assertEquals((await readTrajectories(similar, { ...GRID, axes: "tx" })).length, 4);
});

Deno.test("files that do not belong together are refused, by both names", async () => {
  const line = tensor([16], (j) => wave(0, 0, j));
  const timed = (first) => npz({ u: line, x: tensor([16], (j) => first + j), t: tensor([1], () => first) });
  const cases = [
    [
      { "a.npz": npz({ u, x, t }), "b.npz": npz({ u: tensor([10, 12], (i, j) => wave(0, i, j, 12)), t }) },
      "12 points",
    ],
    [{ "a.npz": npz({ p: u, x, t }), "b.npz": npz({ q: u, x, t }) }, "the field q"],
    [{ "u_0.npy": npy(line), "u_1.npy": npy(tensor([12], () => 1)) }, "[12]"],
    [{ "u_0.npy": npy(line), "v_0.npy": npy(line) }, "one field and one run"],
    [{ "0.npz": timed(0), "1.npz": timed(1) }, "x from 1 to 16"],
    [{ "u_1.npy": npy(line), "u_3.npy": npy(line), "u_0.npy": npy(line) }, "not numbered evenly"],
  ];
  for (const [files, cause] of cases) {
    const message = await refusal(folderOf(files), GRID);
    for (const part of [...Object.keys(files).slice(0, 2), cause]) assertStringIncludes(message, part);
  }
  const path = save(npy(u));
  assertStringIncludes(await refusal([path, path], GRID), "given twice");
  assertStringIncludes(await refusal([]), "at least one");
});

/** A file of more runs than a sample has, and only some chunks written. */
function sparseFile(count, frames, fill) {
  const shape = [count, frames, 1024];
  return madeHdf5((file) => {
    const options = { name: "tensor", data: new Float32Array(), shape: shape.with(0, 0), maxshape: shape };
    const dataset = file.create_dataset({ ...options, chunks: [1, 4, 1024], compression: "gzip" });
    dataset.resize(shape);
    fill((n, frame, values) => dataset.write_slice([[n, n + 1], [frame, frame + 1]], values));
    file.create_attribute("lpsda_format", 1, null, "<i");
  });
}

Deno.test("the limit is on a window, and a bad value met late names its file, run and frame", async () => {
  const line = Float32Array.from({ length: 1024 }, (_, j) => Math.sin(j));
  const good = await sparseFile(1, 3e5, (write) => write(0, 2e5, line));
  const bad = await sparseFile(1, 3e5, (write) => write(0, 1e5, line.with(7, NaN)));
  const path = folderOf({ "a.h5": good, "b.h5": bad });
  assertStringIncludes(await refusal(path, GRID), "openDataset");
  const dataset = await openDataset(path, GRID);
  assertEquals([...dataset.read(0, { start: 2e5, frames: 1 }).values], [...line]);
  assertThrows(() => dataset.read(0), InputError, "262144 frames at a time");
  assertThrows(
    () => dataset.read(1, { start: 1e5 - 1, frames: 3 }),
    InputError,
    `${
      join(path, "b.h5")
    }: tensor holds NaN at trajectory 0, frame 100000, point 7 (counting from 0). It is trajectory 1 of all`,
  );
  assertThrows(() => dataset.read(2), InputError, "from 0 to 1");
  dataset.close();
  assertThrows(() => dataset.read(0), InputError, "closed");

  const frames = series(3, (i) => [`u_${i}.npy`, npy(tensor([16], (j) => i === 2 ? Infinity : j))]);
  assertStringIncludes(
    await refusal(folderOf(frames), GRID),
    "u_2.npy: array holds Infinity at trajectory 0, frame 2",
  );
});

Deno.test("few files stay open, and one that changes meanwhile is refused", {
  ignore: Deno.build.os !== "linux",
}, async () => {
  const data = await readTrajectories(save(npz({ u, x, t })));
  const own = join(folder, "own.h5");
  await writeTrajectories(own, data);
  const path = folderOf(series(60, (i) => [`${i}.h5`, Deno.readFileSync(own)]));
  // Tests that run in parallel share this process, so only descriptors that lead into this folder count.
  const inside = join(Deno.realPathSync(path), "/");
  const leadsInside = ({ name }) => {
    try {
      return Deno.readLinkSync(`/dev/fd/${name}`).startsWith(inside);
    } catch (error) {
      if (error instanceof Deno.errors.NotFound) return false;
      throw error;
    }
  };
  const countOpen = () => [...Deno.readDirSync("/dev/fd")].filter(leadsInside).length;
  const before = countOpen();
  const dataset = await openDataset(path, {}, 0);
  for (let index = 0; index < 180; index++) assertEquals(dataset.read(index), data[index % 3]);
  assertLess(before, countOpen());
  assertLess(countOpen() - before, 40);
  await writeTrajectories(join(path, "0.h5"), data.slice(1), { force: true });
  assertThrows(() => dataset.read(0), InputError, "0.h5: It has changed");
  dataset.close();
  assertEquals(countOpen(), before);
});

Deno.test("contiguous HDF5 values are found under both kinds of header, and not through a link to another file", async () => {
  const library = await loadHdf5();
  const pool = new FilePool();
  const values = (n) => Float64Array.from(run(n).values);
  for (const libver of ["earliest", "latest"]) {
    const [own, other] = ["own", "other"].map((name) => join(folder, `${name}_${libver}.h5`));
    for (const [n, path] of [own, other].entries()) {
      const file = new library.File(path, "w", { libver: [libver, "latest"] });
      file.create_dataset({ name: "p", data: values(n), shape: [10, 16] });
      if (path === own) file.create_external_link(other, "/p", "q");
      file.close();
    }
    const file = new library.File(own, "r");
    const source = pool.add(own);
    const address = findContiguousValues(source, referWithinFile(library, file.get("p")), 1280);
    file.close();
    assert(address > 0);
    assertEquals(new Float64Array(source.read(address, 1280).buffer), values(0));
    assertAllClose((await readTrajectories(own, { ...GRID, variable: "q" }))[0].values, values(1), 1e-15);
  }
  pool.close();
});
