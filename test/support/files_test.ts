import { join } from "node:path";
import { InputError } from "../../lib/support/errors.ts";
import { requireWritablePath, writeAtomically, writingTo } from "../../lib/support/files.ts";
import { assertEquals, assertRejects, assertThrows } from "../assert.ts";

const folder = Deno.makeTempDirSync();
globalThis.addEventListener("unload", () => Deno.removeSync(folder, { recursive: true }));
const list = (path) => [...Deno.readDirSync(path)].map(({ name }) => name).sort();
const ignore = Deno.build.os !== "linux";

Deno.test("an output that cannot be written is refused, and the trial leaves nothing", { ignore }, () => {
  const own = Deno.makeTempDirSync({ dir: folder });
  requireWritablePath(join(own, "new", "deep", "out.h5"));
  assertThrows(() => requireWritablePath(own), InputError, "is not a file");
  assertThrows(() => requireWritablePath(join(own, "n".repeat(250))), InputError, "too long");
  assertThrows(() => requireWritablePath("/proc/out.h5"), InputError, "Choose another folder");
  assertEquals(list(own), []);
});

Deno.test("a full disk is named, with the file that was to be written", { ignore }, async () => {
  const write = () => Deno.writeFile("/dev/full", new Uint8Array(1));
  await assertRejects(
    () => writingTo("out.onnx", write),
    InputError,
    "Cannot write out.onnx: the disk is full",
  );
});

Deno.test("another machine's unfinished file is removed only after a day without a write", async () => {
  const own = Deno.makeTempDirSync({ dir: folder });
  const [fresh, old, other] = [
    "a.h5.lpsda-000000-1-aaaaaa",
    "a.h5.lpsda-000000-1-bbbbbb",
    "b.h5.lpsda-000000-1-cccccc",
  ]
    .map((name) => `${name}.partial`);
  for (const name of [fresh, old, other]) Deno.writeTextFileSync(join(own, name), "");
  for (const name of [old, other]) Deno.utimeSync(join(own, name), 0, new Date(Date.now() - 25 * 3600e3));
  await writeAtomically(join(own, "a.h5"), "");
  assertEquals(list(own), ["a.h5", fresh, other]);
});
