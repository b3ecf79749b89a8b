import * as fc from "npm:fast-check@5.0.1";
import { join } from "node:path";
import { readTrajectories } from "../../lib/api/files.ts";
import type { Trajectory } from "../../lib/api/trajectory.ts";
import { InputError } from "../../lib/support/errors.ts";
import { assert, assertEquals, assertStringIncludes } from "../assert.ts";
import {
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

const SEEDED = { seed: 7, numRuns: 120 };

Deno.test("every format, axis order, byte order and precision reads to the same trajectories", async () => {
  const cases = fc.record({
    format: fc.constantFrom("npy", "npz", "mat", "mat73", "hdf5"),
    axes: fc.constantFrom("ntx", "nxt", "txn", "xtn", "tnx", "xnt"),
    count: fc.integer({ min: 1, max: 3 }),
    frames: fc.integer({ min: 5, max: 9 }),
    points: fc.integer({ min: 12, max: 31 }),
    type: fc.constantFrom("f4", "f8"),
    repeated: fc.boolean(),
    little: fc.boolean(),
    fortran: fc.boolean(),
    packed: fc.boolean(),
  });
  await fc.assert(
    fc.asyncProperty(cases, async ({ format, axes, count, frames, points, type, repeated, ...storage }) => {
      const extents: Record<string, number> = { n: count, t: frames, x: points + Number(repeated) };
      const at = (...index: number[]): number => {
        const [n, i, j] = [..."ntx"].map((letter) => index[axes.indexOf(letter)]);
        return wave(n, i, j, points);
      };
      const u: Tensor = { ...tensor([...axes].map((letter) => extents[letter]), at), type };
      const arrays = { u, x: { ...positions(extents.x, points), type }, t: times(frames) };
      const { data } = format === "npy" ? await read(npy(u, storage), { ...GRID, axes }) : await read(
        format === "npz"
          ? npz(arrays, storage)
          : format === "mat"
          ? mat(arrays, storage)
          : await hdf5(arrays, format === "mat73"),
      );
      assertWaves(data, [0, 1, 2].slice(0, count), {
        frames,
        points,
        tolerance: type === "f4" ? 1e-6 : 1e-15,
      });
    }),
    SEEDED,
  );
});

const arrays = { x: positions(), t: times(), u: tensor([10, 16], (i, j) => wave(0, i, j)) };
const FILES: Record<string, Uint8Array> = {
  "plain.npy": npy(arrays.u),
  "plain.npz": npz(arrays),
  "packed.npz": npz(arrays, { packed: true }),
  "plain.mat": mat(arrays),
  "packed.mat": mat(arrays, { packed: true }),
  "v73.mat": await hdf5(arrays, true),
  "plain.h5": await hdf5(arrays),
  "plain.csv": new TextEncoder().encode(
    arrays.u.values.map((value, i) => value.toFixed(6) + (i % 16 === 15 ? "\n" : ",")).join(""),
  ),
};

/** The trajectories, or nothing after a proper refusal. */
async function attempt(bytes: Uint8Array, name: string): Promise<Trajectory[] | undefined> {
  // Always the same file, so that anything kept from a damaged version would spoil the next.
  const path = join(folder, name);
  await Deno.writeFile(path, bytes);
  try {
    return await readTrajectories(path, GRID);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    assertStringIncludes(error.message, path);
    assert(!error.message.includes("\n"), error.message);
  }
}

for (const [name, bytes] of Object.entries(FILES)) {
  const place = fc.noBias(fc.nat(bytes.length - 1));

  Deno.test(`${name}, cut anywhere, is refused`, async () => {
    const [whole] = (await attempt(bytes, name))!;
    await fc.assert(
      fc.asyncProperty(fc.oneof(place, fc.nat(200)), async (length) => {
        const data = await attempt(bytes.subarray(0, length), name);
        if (!name.endsWith("csv") || !data) return assertEquals(data, undefined);
        // Text that is cut at the end of a row is a shorter file, right up to its last number.
        const kept = data[0].values.length - 1;
        assertEquals(data[0].values.subarray(0, kept), whole.values.subarray(0, kept));
      }),
      SEEDED,
    );
  });

  Deno.test(`${name}, corrupted, is refused or gives finite data`, async () => {
    const [whole] = (await attempt(bytes, name))!;
    const damage = fc.array(fc.tuple(fc.oneof(place, fc.nat(300)), fc.nat(255)), {
      minLength: 1,
      maxLength: 4,
    });
    await fc.assert(
      fc.asyncProperty(damage, async (changes) => {
        const corrupted = bytes.slice();
        for (const [at, value] of changes) corrupted[at] = value;
        for (const { values, frames, points } of await attempt(corrupted, name) ?? []) {
          assert(values.length === frames * points && values.every(Number.isFinite));
          const checksummed = name.endsWith("npz") || name.startsWith("packed");
          if (checksummed) assertEquals(values, whole.values);
        }
      }),
      SEEDED,
    );
    const other = { ...arrays, u: tensor([2, 10, 16], wave) };
    assertWaves((await attempt(await hdf5(other), name))!, [0, 1]);
  });
}
