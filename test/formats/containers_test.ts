import { zipSync } from "npm:fflate@0.8.4";
import { arrayInSource, sourceOfBytes } from "../../lib/formats/byte_source.ts";
import { loadPlugins, PLUGIN_FILTERS } from "../../lib/formats/hdf5_library.ts";
import { cutIntoTiles, readLine, sizeOf, stridesOf } from "../../lib/formats/stored_array.ts";
import { readTrajectories } from "../../lib/datasets/open.ts";
import { InputError } from "../../lib/support/errors.ts";
import { assert, assertEquals, assertRejects } from "../assert.ts";
import { assertAllClose } from "../close.ts";
import {
  ascii,
  assertRefused,
  assertWaves,
  byColumns,
  concat,
  encode,
  GRID,
  hdf5,
  madeHdf5,
  mat,
  npy,
  positions,
  read,
  save,
  tensor,
  times,
  wave,
} from "./fixtures.ts";

const x = positions();
const t = times();
const run = (n) => tensor([10, 16], (i, j) => wave(n, i, j));
const put = (file, name, { shape, values }, more = {}) =>
  file.create_dataset({ name, shape, data: Float64Array.from(values), ...more });

Deno.test("HDF5 after a block of any size", async () => {
  const file = await hdf5({ u: run(0), x, t });
  for (const size of [512, 4096, 2 ** 16]) {
    assertWaves((await read(concat(new Uint8Array(size), file))).data, [0]);
  }
});

Deno.test("HDF5 compressed with LZF and the other plugins", async () => {
  await loadPlugins();
  // Ten copies, since a chunk that does not shrink is stored as it is.
  const u = tensor([10, 10, 16], (_, i, j) => wave(0, i, j));
  for (const compression of PLUGIN_FILTERS) {
    const more = { chunks: u.shape, compression, compression_opts: compression === 307 ? [9] : [] };
    const file = await madeHdf5((root) => put(root, "tensor", u, more));
    assert(file.length < 8 * u.values.length, `${compression}`);
    assertWaves((await read(file, { ...GRID, take: 1 })).data, [0]);
  }
});

/** A square array, x by time, that only the names of its dimensions tell apart. */
const SQUARE = tensor([16, 16], (j, i) => Math.round(1e4 * wave(0, 0, j - i)));
const UNPACKED = tensor([16, 16], (i, j) => 0.25 + wave(0, 0, j - i) / 2).values;

Deno.test("NetCDF-4: packed values, named dimensions, and missing data", async () => {
  const file = (attributes) =>
    madeHdf5((root) => {
      const u = root.create_dataset({ name: "h", shape: SQUARE.shape, data: Int16Array.from(SQUARE.values) });
      for (const [key, value] of Object.entries(attributes)) u.create_attribute(key, value, null, "<d");
      Object.entries({ x, time: times(16) }).forEach(([name, vector], axis) => {
        put(root, name, vector).make_scale(name);
        u.attach_scale(axis, `/${name}`);
      });
    });
  const packing = { scale_factor: 5e-5, add_offset: 0.25, _FillValue: -32767 };
  assertAllClose((await read(await file(packing))).data[0].values, UNPACKED, 5e-5);
  for (const key of ["_FillValue", "missing_value"]) {
    await assertRefused(
      await file({ ...packing, [key]: SQUARE.values[0] }),
      "a missing value at trajectory 0, frame 0",
    );
  }
});

Deno.test("classic NetCDF, with time as the dimension that grows", async () => {
  const words = (...values) => encode(values, "u4", false);
  const name = (text) => concat(words(text.length), ascii(text.padEnd(4 * Math.ceil(text.length / 4), "\0")));
  const doubles = (values) => encode(values, "f8", false);
  const packing = Object.entries({ scale_factor: 5e-5, add_offset: 0.25 })
    .flatMap(([key, value]) => [name(key), words(6, 1), doubles([value])]);
  const header = (start) =>
    concat(
      ...[
        ascii("CDF\x01"),
        words(16, 10, 2),
        name("time"),
        words(0),
        name("x"),
        words(16),
        words(0, 0, 11, 3),
      ],
      ...[name("x"), words(1, 1, 0, 0, 6, 128, start)],
      ...[name("time"), words(1, 0, 0, 0, 6, 8, start + 128)],
      ...[name("h"), words(2, 0, 1, 12, 2), ...packing, words(3, 32, start + 136)],
    );
  const frame = (i) => encode(byColumns(SQUARE).slice(16 * i, 16 * i + 16), "u2", false);
  const records = times(16).values.flatMap((time, i) => [doubles([time]), frame(i)]);
  const file = concat(header(header(0).length), doubles(x.values), ...records);
  const [found] = (await read(file)).data;
  assertAllClose(found.values, UNPACKED, 5e-5);
  assertEquals([found.length, found.dt], [4, 0.25]);
  for (const length of [30, 200, file.length - 2]) await assertRefused(file.subarray(0, length), "cut short");
});

Deno.test("MATLAB: struct arrays, cell arrays of trajectories or of frames, and lists that differ", async () => {
  const structs = [0, 1, 2].map((n) => ({ u: run(n), x, t }));
  assertWaves((await read(mat({ runs: { structs } }, { packed: true }))).data, [0, 1, 2]);
  assertWaves((await read(mat({ sols: [run(0), run(1)], x, t }))).data, [0, 1]);
  const frames = t.values.map((_, i) => tensor([16], (j) => wave(0, i, j)));
  assertWaves((await read(mat({ u: frames, x, t }))).data, [0]);

  const short = { u: tensor([5, 16], (i, j) => wave(1, i, j)), x, t: times(5) };
  const uneven = mat({ runs: { structs: [structs[0], short] } });
  await assertRefused(uneven, "runs/2/u [5 × 16]. Choose with --group");
  assertWaves((await read(uneven, { group: "runs/2" })).data, [1], { frames: 5 });

  const v73 = await madeHdf5((root) => {
    const cells = root.create_group("#refs#");
    const data = [0, 1].map((n) =>
      put(cells, `r${n}`, { shape: [16, 10], values: byColumns(run(n)) }).create_reference()
    );
    root.create_dataset({ name: "sols", data, shape: [2, 1] });
  });
  assertWaves((await read(concat(ascii("MATLAB 7.3 MAT-file".padEnd(512)), v73), GRID)).data, [0, 1]);
});

Deno.test("MATLAB v4, in either byte order", async () => {
  for (const little of [true, false]) {
    const matrix = (name, array) => {
      const [rows, columns = 1] = array.shape;
      const header = encode([little ? 0 : 1000, rows, columns, 0, name.length + 1], "u4", little);
      return concat(header, ascii(`${name}\0`), encode(byColumns(array), "f8", little));
    };
    const file = concat(matrix("u", run(0)), matrix("x", x), matrix("t", t));
    assertWaves((await read(file)).data, [0]);
    await assertRefused(file.subarray(0, -3), "cut short");
  }
});

// The opcodes of a pickle.
const integer = (value) => "J" + String.fromCharCode(...encode([value], "u4", true));
const string = (text) => "X" + integer(text.length).slice(1) + text;
const tuple = (...entries) => `(${entries.join("")}t`;
const call = (module, name, ...inputs) => `c${module}\n${name}\n${tuple(...inputs)}R`;

function pickledTensor(kind, key, offset, shape, strides) {
  const storage =
    tuple(string("storage"), `ctorch\n${kind}Storage\n`, string(key), string("cpu"), integer(0)) + "Q";
  const [size, stride] = [shape, strides].map((numbers) => tuple(...numbers.map(integer)));
  return call("torch._utils", "_rebuild_tensor_v2", storage, integer(offset), size, stride, "\x89");
}

function torchFile(entries, storages) {
  const items = Object.entries(entries).map(([key, value]) => string(key) + value).join("");
  const members = storages.map((bytes, key) => [`saved/data/${key}`, bytes]);
  return zipSync({ "saved/data.pkl": ascii(`\x80\x02}(${items}u.`), ...Object.fromEntries(members) }, {
    level: 0,
  });
}

Deno.test("PyTorch: views with offsets and strides, several types, and x and y as input and output", async () => {
  // Stored as [x, t, n] with more trajectories than the view shows.
  const stored = tensor([16, 10, 5], (j, i, n) => wave(n - 1, i, j)).values;
  const halves = (values) =>
    Array.from(new Uint32Array(Float32Array.from(values).buffer), (bits) => bits >>> 16);
  const kinds = [
    ["Double", encode(stored, "f8", true), 1e-15],
    ["Float", encode(stored, "f4", true), 1e-6],
    ["BFloat16", encode(halves(stored), "u2", true), 1e-2],
  ];
  for (const [kind, bytes, tolerance] of kinds) {
    const [input, output] = [[[3, 16], [1, 50]], [[3, 10, 16], [1, 5, 50]]]
      .map(([shape, strides]) => pickledTensor(kind, "0", 1, shape, strides));
    assertWaves((await read(torchFile({ x: input, y: output }, [bytes]), GRID)).data, [0, 1, 2], {
      tolerance,
    });
  }
  const beyond = pickledTensor("Double", "0", 3, [3, 10, 16], [1, 5, 50]);
  await assertRefused(torchFile({ u: beyond }, [kinds[0][1]]), "damaged", GRID);
});

Deno.test("PyTorch: what a pickle asks to have called is not", async () => {
  const entries = {
    first: call("builtins", "eval", string("globalThis.wasRun = true")),
    second: call("globalThis", "Function", string("globalThis.wasRun = true")),
    u: pickledTensor("Double", "0", 0, [10, 16], [16, 1]),
  };
  assertWaves((await read(torchFile(entries, [encode(run(0).values, "f8", true)]), GRID)).data, [0]);
  assertEquals(globalThis.wasRun, undefined);
  await assertRefused(torchFile({ first: entries.first }, []), "no tensors");
  await assertRefused(torchFile({ first: "R" }, []), "damaged");
});

Deno.test("PyTorch: other objects are passed over, and NumPy values and attributes are read", async () => {
  const numpy = (shape, values) => {
    const dtype = call("numpy", "dtype", string("f8")) + tuple(integer(3), string("<")) + "b";
    const bytes = "B" + integer(8 * values.length).slice(1) +
      String.fromCharCode(...encode(values, "f8", true));
    if (!shape.length) return call("numpy._core.multiarray", "scalar", dtype, bytes);
    const state = tuple(integer(1), tuple(...shape.map(integer)), dtype, "\x89", bytes);
    return call("numpy._core.multiarray", "_reconstruct") + state + "b";
  };
  const plain = pickledTensor("Double", "0", 0, [10, 16], [16, 1]);
  const [maker, inputs] = [plain.slice(0, plain.indexOf("(")), plain.slice(plain.indexOf("("), -1)];
  const attributes = `}${string("dt")}${numpy([], [GRID.dt])}s`;
  const entries = {
    u: call("torch._tensor", "_rebuild_from_type_v2", maker, "ctorch\nTensor\n", inputs, attributes),
    x: numpy([16], x.values),
    queue: call("collections", "deque") + `(${string("a")}e`,
    seed: "\x8a\x10" + "\x7f".repeat(16),
    called: call("builtins", "getattr") + ")R",
    circle: "]q\x01h\x01a",
    sparse: call("torch._utils", "_rebuild_sparse_tensor"),
  };
  const { data, said } = await read(torchFile(entries, [encode(run(0).values, "f8", true)]));
  assertWaves(data, [0]);
  assert(said.includes("Passed over sparse"));
  await assertRefused(torchFile({ u: entries.sparse, x: entries.x }, []), "not sparse");
});

Deno.test("PyTorch: types without a class of storage, and files without checksums", async () => {
  const kinds = [
    ["uint16", encode([1, 40000, 65535, 2], "u2", true), [1, 40000, 65535, 2]],
    ["float8_e4m3fn", Uint8Array.of(0x38, 0x7e, 0x81, 0xc4), [1, 448, -(2 ** -9), -3]],
    ["float8_e5m2", Uint8Array.of(0x3c, 0x7b, 0x01, 0xc2), [1, 57344, 2 ** -16, -3]],
  ];
  for (const [dtype, bytes, values] of kinds) {
    const u = pickledTensor("Untyped", "0", 0, [4], [1]).replace("_v2", "_v3").slice(0, -2) +
      `}ctorch\n${dtype}\ntR`;
    const file = torchFile({ u }, [bytes]);
    for (const { index } of String.fromCharCode(...file).matchAll(/PK\cA\cB/g)) {
      file.fill(0, index + 16, index + 20);
    }
    assertEquals(
      [...(await read(file, { ...GRID, axes: "x", endPoint: "distinct" })).data[0].values],
      values,
    );
  }
});

Deno.test("a sound file that cannot be read is not called damaged", async () => {
  const u = npy(run(0)), litter = ascii("\0\x05\x16\x07 attributes");
  const mac = zipSync({ "data/": new Uint8Array(), "data/u.npy": u, "__MACOSX/data/._u.npy": litter });
  assertWaves((await read(mac, GRID)).data, [0]);
  const refused = [
    [concat(u, u), ".npy", "several arrays one after another"],
    [zipSync({ "run.h5": u }), ".npz", "archive of other files"],
    [zipSync({}), ".npz", "nothing in it"],
    [ascii("\x80\x04\x95}."), ".pt", "plain Python pickle"],
    ["# Created by Octave 9\n", ".mat", "Octave"],
    ["1 2 3 4\n2 3 4 1\n", ".npy", "It is text"],
    ["t,x,u\n0,0,1\n0,1,\n", ".csv", "Line 3 has no value of u"],
    ["t,x,u\n0,0,1\n0,1,2\n1,1,3\n", ".csv", "No row has t = 1, x = 0"],
  ];
  for (const [content, extension, cause] of refused) {
    const { message } = await assertRejects(
      () => readTrajectories(save(content, extension), GRID),
      InputError,
      cause,
    );
    assert(!/damaged|cut short/.test(message), message);
  }
});

Deno.test("a scattered part of a large array is fetched without the rest, and tiles cover a box once", () => {
  const shape = [40, 50, 600];
  const whole = sourceOfBytes(new Uint8Array(new Float32Array(sizeOf(shape)).map((_, i) => i).buffer));
  let fetched = 0;
  const counting = {
    size: whole.size,
    read: (start, length) => (fetched += length, whole.read(start, length)),
  };
  const storage = { type: "f4", littleEndian: true, strides: stridesOf(shape, false) };
  const line = readLine(arrayInSource("u", shape, storage, () => counting), 0, [0, 3, 7]);
  assertEquals([...line], tensor([40], (n) => 30000 * n + 1807).values);
  assert(fetched < whole.size / 100);

  for (const columns of [false, true]) {
    const seen = [...cutIntoTiles({ start: [2, 0, 0], count: [3, 5, 7] }, columns, 12)].flatMap(
      ({ start, count }) => {
        assert(sizeOf(count) <= 12);
        return tensor(count, (a, b, c) => 35 * (start[0] + a - 2) + 7 * (start[1] + b) + start[2] + c).values;
      },
    );
    assertEquals(seen.sort((a, b) => a - b), [...Array(105).keys()]);
  }
});
