import { unzipSync } from "npm:fflate@0.8.4";
import { join } from "node:path";
import { type Dataset, loadHdf5 } from "../../lib/formats/hdf5_library.ts";
import { readTrajectories, writeTrajectories } from "../../lib/api/files.ts";
import type { Trajectory } from "../../lib/api/trajectory.ts";
import { InputError } from "../../lib/support/errors.ts";
import { assertEquals, assertRejects, assertStringIncludes } from "../assert.ts";
import { assertAllClose } from "../close.ts";
import { folder, tensor, wave } from "./fixtures.ts";

function sample(count: number, frames: number): Trajectory[] {
  return Array.from({ length: count }, (_, n) => ({
    values: Float64Array.from(tensor([frames, 16], (i, j) => wave(n, i, j)).values),
    frames,
    points: 16,
    length: 4.1 + n,
    origin: count === frames ? 0 : -n - 1,
    dt: 0.1 * (n + 1),
    startTime: 3 * n,
  }));
}

for (const extension of [".h5", ".npz"]) {
  Deno.test(`${extension} reads back exactly, with one trajectory or one frame too`, async () => {
    for (const [count, frames] of [[3, 5], [1, 5], [3, 1], [1, 1], [16, 16]]) {
      const path = join(folder, `round${extension}`), data = sample(count, frames), notices: string[] = [];
      await writeTrajectories(path, data, { force: true });
      assertEquals(await readTrajectories(path, { onNotice: (message) => notices.push(message) }), data);
      assertEquals(notices, []);
    }
  });

  Deno.test(`${extension} takes values in a Float32Array or a plain array too`, async () => {
    const path = join(folder, `narrow${extension}`), [one] = sample(1, 3);
    const values = one.values.map(Math.fround);
    const data = [Float32Array, Array].map((kind) => ({ ...one, values: kind.from(values) }));
    await writeTrajectories(path, data);
    assertEquals(await readTrajectories(path), [{ ...one, values }, { ...one, values }]);
  });

  Deno.test(`a refused or aborted ${extension} leaves things as they were`, async () => {
    const inside = await Deno.makeTempDir({ dir: folder }),
      path = join(inside, `kept${extension}`),
      data = sample(2, 5);
    await Deno.writeTextFile(path, "mine");
    const write = (list: Trajectory[], options = {}) => () =>
      writeTrajectories(path, list, { force: true, ...options });
    await assertRejects(write(data, { force: false }), InputError, "--force");
    await assertRejects(
      write([...data, { ...sample(1, 4)[0], frames: 8, points: 8 }]),
      InputError,
      "Trajectory 2",
    );
    await assertRejects(write([{ ...data[0], values: data[0].values.with(3, NaN) }]), InputError, "NaN");
    await assertRejects(write(data, { signal: AbortSignal.abort(new Error("stop")) }), Error, "stop");
    await assertRejects(
      () => writeTrajectories(join(path, `below${extension}`), data),
      InputError,
      "Cannot write",
    );
    await assertRejects(() => writeTrajectories(`${path}.csv`, data), InputError, ".h5 or .npz");
    assertEquals([...Deno.readDirSync(inside)].map(({ name }) => name), [`kept${extension}`]);
    assertEquals(await Deno.readTextFile(path), "mine");
  });
}

Deno.test("other readers find the documented layouts", async () => {
  const data = sample(3, 5), [h5, npz] = ["layout.h5", "layout.npz"].map((name) => join(folder, name));
  await writeTrajectories(h5, data, { split: "valid" });
  const file = new (await loadHdf5()).File(h5, "r");
  const shapes = ["pde_5-16", "x", "t", "dx", "dt"].map((name) =>
    (file.get(`valid/${name}`) as Dataset).shape
  );
  assertEquals([shapes, file.attrs.lpsda_format.value], [[[3, 5, 16], [3, 16], [3, 5], [3], [3]], 1]);
  file.close();

  await writeTrajectories(npz, data);
  const members = unzipSync(await Deno.readFile(npz));
  for (
    const [name, shape] of [["u", "(3, 5, 16,)"], ["x", "(3, 16,)"], ["t", "(3, 5,)"], ["lpsda_format", "()"]]
  ) {
    assertStringIncludes(new TextDecoder().decode(members[`${name}.npy`].subarray(10, 128)), shape);
  }
  assertEquals(new Float64Array(members["u.npy"].slice(128).buffer).subarray(160), data[2].values);
});

function system(components: string[] | undefined, planar: boolean, count = 2, frames = 3): Trajectory[] {
  const size = frames * (components?.length ?? 1) * 8 * (planar ? 4 : 1);
  return sample(count, frames).map((one, n) => ({
    ...one,
    points: 8,
    values: new Float64Array(size).map((_, i) => Math.sin(i * i + n)),
    ...planar && { y: { points: 4, length: 3 + n, origin: n / 2 } },
    ...components && { components },
  }));
}

for (const extension of [".h5", ".npz"]) {
  Deno.test(`${extension} keeps components, their order and both axes`, async () => {
    const path = join(folder, `system${extension}`);
    const lists = [undefined, ["h"], ["v", "u"], ["u", "u_t"], ["ψ_re", "ψ_im", "a"], ["u_im", "u_re"], [
      "z",
      "time",
      "L",
    ]];
    for (const components of lists) {
      for (
        const [planar, count, frames] of [[false, 2, 3], [true, 2, 3], [true, 1, 1], [true, 4, 4], [
          true,
          8,
          1,
        ]]
      ) {
        const data = system(components, planar, count, frames);
        await writeTrajectories(path, data, { force: true });
        const notices = [];
        assertEquals(await readTrajectories(path, { onNotice: (message) => notices.push(message) }), data);
        assertEquals(notices, []);
      }
    }
    for (const name of ["x", "dt", "a/b"]) {
      await assertRejects(
        () => writeTrajectories(path, system([name], true), { force: true }),
        InputError,
        name,
      );
    }
    const mixed = [...system(["u", "v"], true), ...system(["v", "u"], true)];
    await assertRejects(() => writeTrajectories(path, mixed, { force: true }), InputError, "Trajectory 2");
  });
}

Deno.test("a trajectory larger than a chunk or a tile is written and read in parts", async () => {
  const [frames, points] = [35, 128];
  const values = new Float64Array(frames * 2 * points * points).map((_, i) => i % 1009);
  const y = { points, length: 2, origin: 0 };
  const data = [0, 1].map((n) => ({ ...sample(2, frames)[n], values, points, y, components: ["v", "u"] }));
  const path = join(folder, "large.h5");
  await writeTrajectories(path, data);
  const found = await readTrajectories(path);
  assertEquals(found.map((one) => one.values.every((value, i) => value === values[i])), [true, true]);
});

Deno.test("φ is written for the authors' loader, even where u is steep, and is read back as u", async () => {
  // φ = 1 + a exp(-ν t) cos x, whose u has a front about one cell wide.
  const [nu, a] = [0.01, 0.98];
  const height = (i) => a * Math.exp(-nu * i);
  const phi = tensor([3, 32], (i, j) => 1 + height(i) * Math.cos(Math.PI * j / 16 + 0.1)).values;
  const u = tensor(
    [3, 32],
    (i, j) => 2 * nu * height(i) * Math.sin(Math.PI * j / 16 + 0.1) / phi[32 * i + j],
  );
  const exact = {
    values: Float64Array.from(u.values),
    frames: 3,
    points: 32,
    length: 2 * Math.PI,
    origin: 0,
    dt: 1,
    startTime: 0,
  };
  const options = { field: "phi", equation: "burgers", force: true };
  for (const name of ["phi.h5", "phi.npz"]) {
    const path = join(folder, name);
    await writeTrajectories(path, [exact], options);
    assertAllClose((await readTrajectories(path, { field: "u" }))[0].values, phi, 1e-10);
    assertAllClose((await readTrajectories(path))[0].values, u.values, 1e-10);
  }
  const file = new (await loadHdf5()).File(join(folder, "phi.h5"), "r");
  assertEquals(file.get("train/pde_3-32").shape, [1, 3, 32]);
  file.close();
  const write = (data, more) => () =>
    writeTrajectories(join(folder, "phi.h5"), [data], { ...options, ...more });
  await assertRejects(write(exact, { equation: "kdv" }), InputError, "Burgers");
  await assertRejects(
    write({ ...exact, values: exact.values.map((value) => value + 0.1) }),
    InputError,
    "mean zero",
  );
});
