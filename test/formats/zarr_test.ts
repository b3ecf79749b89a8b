import { dirname, join } from "node:path";
import { deflateSync, zstdCompressSync } from "node:zlib";
import { readTrajectories } from "../../lib/api/files.ts";
import { InputError } from "../../lib/support/errors.ts";
import { assertRejects } from "../assert.ts";
import { assertWaves, encode, folder, positions, tensor, times, wave } from "./fixtures.ts";

/** The files of an array whose chunks hold `rows` rows, as the specification of each version lays them out. */
function arrayFiles(version, name, { shape, values }, dimensions, rows = shape[0]) {
  const chunks = shape.with(0, rows), size = chunks.reduce((a, b) => a * b);
  const metadata = version === 2
    ? {
      ".zarray": {
        zarr_format: 2,
        shape,
        chunks,
        dtype: "<f8",
        order: "C",
        fill_value: "NaN",
        filters: null,
        compressor: { id: "zlib" },
      },
      ".zattrs": { _ARRAY_DIMENSIONS: dimensions },
    }
    : {
      "zarr.json": {
        ...{ zarr_format: 3, node_type: "array", shape, data_type: "float64", fill_value: "NaN" },
        chunk_grid: { name: "regular", configuration: { chunk_shape: chunks } },
        chunk_key_encoding: { name: "default" },
        codecs: [{ name: "bytes", configuration: { endian: "little" } }, { name: "zstd", configuration: {} }],
        dimension_names: dimensions,
      },
    };
  const stored = Array.from({ length: Math.ceil(values.length / size) }, (_, i) => {
    const bytes = encode(Array.from({ length: size }, (_, k) => values[i * size + k] ?? NaN), "f8", true);
    const index = shape.map((_, axis) => axis ? 0 : i);
    return version === 2
      ? [index.join("."), deflateSync(bytes)]
      : [`c/${index.join("/")}`, zstdCompressSync(bytes)];
  });
  return [...Object.entries(metadata), ...stored].map(([key, content]) => [`${name}/${key}`, content]);
}

function writeStore(path, version, u) {
  const files = [
    version === 2 ? [".zgroup", { zarr_format: 2 }] : ["zarr.json", { zarr_format: 3, node_type: "group" }],
    ...arrayFiles(version, "u", u, ["x", "time"], 5),
    ...arrayFiles(version, "x", positions(), ["x"]),
    ...arrayFiles(version, "time", times(), ["time"]),
  ];
  for (const [key, content] of files) {
    Deno.mkdirSync(dirname(join(path, key)), { recursive: true });
    Deno.writeFileSync(
      join(path, key),
      content instanceof Uint8Array ? content : new TextEncoder().encode(JSON.stringify(content)),
    );
  }
  return path;
}

Deno.test("Zarr 2 and 3 are read, alone or as a folder of stores, and a lost chunk is refused", async () => {
  const stores = [2, 3].map((version, n) =>
    writeStore(join(folder, "runs", `run_${n}.zarr`), version, tensor([16, 10], (j, i) => wave(n, i, j)))
  );
  assertWaves(await readTrajectories(stores[1]), [1]);
  assertWaves(await readTrajectories(join(folder, "runs")), [0, 1]);
  Deno.removeSync(join(stores[0], "u", "1.0"));
  await assertRejects(() => readTrajectories(stores[0]), InputError, "frame 0, point 5");
});

Deno.test("an array of a Zarr store that cannot be read is named, with its type", async () => {
  for (
    const [version, file, from, to] of [[2, ".zarray", "<f8", "<c16"], [
      3,
      "zarr.json",
      "float64",
      "complex128",
    ]]
  ) {
    const store = writeStore(join(folder, `complex_${version}.zarr`), version, tensor([16, 10], (j) => j));
    const metadata = join(store, "u", file);
    Deno.writeTextFileSync(metadata, Deno.readTextFileSync(metadata).replace(from, to));
    await assertRejects(() => readTrajectories(store), InputError, `: ${to})`);
  }
});

Deno.test("a Zarr store too large for memory is refused with its conversion", async () => {
  const store = writeStore(join(folder, "large.zarr"), 3, { shape: [2 ** 16, 2 ** 14], values: [] });
  await assertRejects(() => readTrajectories(store), InputError, "to_netcdf");
});
