import type { Trajectory } from "../grids/trajectory.ts";
import { NPY_MAGIC } from "./numpy.ts";
import { FORMAT_KEY } from "./names.ts";
import type { Contents } from "./columns.ts";

function npyHeader(dtype: string, shape: readonly number[]): Uint8Array {
  const fields = `{'descr': '${dtype}', 'fortran_order': False, 'shape': (${
    shape.map((n) => `${n},`).join(" ")
  }), }`;
  // The values start at byte 128, which leaves room for any shape of four axes.
  return Uint8Array.from(`${NPY_MAGIC}\x01\0\x76\0${fields.padEnd(117)}\n`, (letter) => letter.charCodeAt(0));
}

/** An uncompressed .npz, streamed a trajectory at a time. */
export async function writeNpz(
  path: string,
  trajectories: readonly Trajectory[],
  { version, fields, grids, marks }: Contents,
  pause: () => Promise<void>,
): Promise<void> {
  const { Zip, ZipPassThrough } = await import("npm:fflate@0.8.4");
  using file = await Deno.create(path);
  const archive = new Zip((error, bytes) => {
    if (error) throw error;
    for (let written = 0; written < bytes.length;) written += file.writeSync(bytes.subarray(written));
  });
  const begin = (name: string, dtype: string, shape: number[]): InstanceType<typeof ZipPassThrough> => {
    const member = new ZipPassThrough(`${name}.npy`);
    // A fixed date, so that the same data gives the same file.
    member.mtime = new Date(2000, 0, 1);
    archive.add(member);
    member.push(npyHeader(dtype, shape));
    return member;
  };
  for (const { name, shape, complex, of } of [...fields, ...grids]) {
    const member = begin(name, complex ? "<c16" : "<f8", [trajectories.length, ...shape]);
    for (const [n, trajectory] of trajectories.entries()) {
      const { buffer, byteOffset, byteLength } = of(trajectory);
      member.push(new Uint8Array(buffer, byteOffset, byteLength), n === trajectories.length - 1);
      await pause();
    }
  }
  begin(FORMAT_KEY, "|u1", []).push(Uint8Array.of(version), true);
  for (const [name, value] of Object.entries(marks)) {
    begin(name, "<f8", []).push(new Uint8Array(Float64Array.of(value).buffer), true);
  }
  archive.end();
}
