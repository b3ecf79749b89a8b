import { unzipSync } from "npm:fflate@0.8.4";
import { join } from "node:path";
import { readTrajectories } from "../../lib/datasets/open.ts";
import { writeStream } from "../../lib/datasets/write.ts";
import { InputError } from "../../lib/support/errors.ts";
import { assertEquals, assertRejects } from "../assert.ts";
import { folder } from "../formats/fixtures.ts";

function trajectory(n, frames, components = ["u"], points = 8) {
  const values = new Float64Array(frames * components.length * points).map((_, i) => Math.sin(i * i + n));
  return { values, frames, axes: [{ points, length: 2 + n, origin: n }], components, dt: 0.5, startTime: n };
}

for (const extension of [".h5", ".npz"]) {
  Deno.test(`${extension} is written as its trajectories come, and they may differ in length`, async () => {
    for (const components of [["u"], ["v", "ψ_re", "ψ_im"]]) {
      const inside = await Deno.makeTempDir({ dir: folder }), path = join(inside, `stream${extension}`);
      const frames = [3, 7, 1, 7];
      const data = frames.map((count, n) => trajectory(n, count, components));
      const trajectories = async function* () {
        for (const [n, one] of data.entries()) {
          const unfinished = await Array.fromAsync(
            Deno.readDir(inside),
            ({ name }) => name.endsWith(".partial"),
          );
          assertEquals(unfinished, n ? [true] : []);
          yield one;
        }
      };
      await writeStream(path, { frames, trajectories: trajectories() });
      assertEquals(await readTrajectories(path), data);
    }
  });

  Deno.test(`a stream that fails or is stopped leaves no ${extension}, and keeps its own error`, async () => {
    const inside = await Deno.makeTempDir({ dir: folder }), path = join(inside, `stream${extension}`);
    const controller = new AbortController();
    function* interrupted(event) {
      yield trajectory(0, 3);
      event();
      yield trajectory(1, 3);
    }
    const write = (event, frames = [3, 3]) => () =>
      writeStream(path, { frames, trajectories: interrupted(event) }, { signal: controller.signal });
    const failure = new InputError("late");
    const fail = () => {
      throw failure;
    };
    assertEquals((await assertRejects(write(fail))).message, "late");
    await assertRejects(write(() => {}, [3, 4]), InputError, "Trajectory 1 does not have 4 frames");
    await assertRejects(write(() => {}, [3, 3, 3]), Error, "ended after 2");
    await assertRejects(write(() => {}, [3, 2 ** 50]), InputError, "are free");
    await assertRejects(write(() => controller.abort(new Error("stop"))), Error, "stop");
    assertEquals([...Deno.readDirSync(inside)], []);
  });
}

Deno.test("grids of more values than a chunk has are written in turns", async () => {
  const path = join(folder, "wide.h5");
  const data = [0, 1, 2, 3, 4].map((n) => trajectory(n, 1, ["u"], 2 ** 15));
  await writeStream(path, { frames: data.map(() => 1), trajectories: data });
  assertEquals((await readTrajectories(path)).map(({ axes }) => axes), data.map(({ axes }) => axes));
});

Deno.test("another reader finds a short run padded with NaN, and the frames of each", async () => {
  const path = join(folder, "unequal.npz"), data = [trajectory(0, 1), trajectory(1, 2)];
  await writeStream(path, { frames: [1, 2], trajectories: data });
  const members = unzipSync(await Deno.readFile(path));
  const numbers = (name) => [...new Float64Array(members[`${name}.npy`].slice(128).buffer)];
  assertEquals(numbers("u"), [...data[0].values, ...Array(8).fill(NaN), ...data[1].values]);
  assertEquals([numbers("lpsda_frames"), members["lpsda_format.npy"][128]], [[1, 2], 3]);
});
