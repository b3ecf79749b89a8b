import { extname } from "node:path";
import { InputError, messageOf } from "../support/errors.ts";
import { openHdf5 } from "./hdf5.ts";
import { MAX_BINARY_BYTES, MAX_TEXT_BYTES, requireBytes } from "./limits.ts";
import { openMatlab } from "./matlab.ts";
import { NPY_MAGIC, openNpy, openNpz } from "./numpy.ts";
import type { Notify, ReadOptions } from "./read_options.ts";
import { type Container, damaged } from "./stored_array.ts";
import { openText } from "./text.ts";

/** The signature may follow a block of the writer's own, as in MATLAB's v7.3. */
const HDF5_MAGIC = "\x89HDF\r\n\x1a\n", HDF5_OFFSETS = [0, 512, 1024, 2048];

/** What else people are likely to bring, by how it starts. */
const REFUSED: Record<string, string> = {
  "version https://git-lfs": "It is a Git LFS pointer, not the data. Fetch the file with git lfs pull.",
  "<!DOCTYPE html": "It is a web page, not the data. Download the raw file.",
  "\x1f\x8b": "It is compressed with gzip. Unpack it first.",
  "\xd0\xcf\x11\xe0": "It is an Excel workbook. Save it as CSV.",
  "CDF\x01": "It is classic NetCDF. Save it as NetCDF-4, which is HDF5.",
  "CDF\x02": "It is classic NetCDF. Save it as NetCDF-4, which is HDF5.",
};

async function peek(path: string): Promise<{ start: string; size: number }> {
  try {
    const info = await Deno.stat(path);
    if (!info.isFile) {
      throw new InputError(`It is ${info.isDirectory ? "a folder, not a" : "not a regular"} file.`);
    }
    using file = await Deno.open(path);
    const bytes = new Uint8Array(2056);
    return { start: String.fromCharCode(...bytes.subarray(0, await file.read(bytes) ?? 0)), size: info.size };
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      error instanceof Deno.errors.NotFound
        ? "There is no such file."
        : `It cannot be read: ${messageOf(error)}.`,
    );
  }
}

/** Opens a file by its contents, whatever its name. */
export async function openContainer(path: string, options: ReadOptions, notify: Notify): Promise<Container> {
  const { start, size } = await peek(path);
  if (size === 0) throw new InputError("The file is empty.");
  const matlab = start.startsWith("MATLAB ") &&
    (/^MATLAB \d\.\d MAT-file/.test(start) || start.includes("\0"));
  if (HDF5_OFFSETS.some((offset) => start.startsWith(HDF5_MAGIC, offset))) return openHdf5(path, matlab);
  if (start.startsWith("MATLAB 7.3 MAT")) throw damaged("its HDF5 part is missing");
  const open = start.startsWith(NPY_MAGIC)
    ? openNpy
    : start.startsWith("PK\x03\x04")
    ? openNpz
    : matlab || ["\0\x01IM", "\x01\0MI"].includes(start.slice(124, 128))
    ? openMatlab
    : undefined;
  if (open) {
    requireBytes("It", size, MAX_BINARY_BYTES);
    return open(await Deno.readFile(path));
  }
  const refusal = Object.keys(REFUSED).find((magic) => start.trimStart().startsWith(magic));
  if (refusal) throw new InputError(REFUSED[refusal]);
  const extension = extname(path).toLowerCase();
  if (extension === ".mat") {
    throw new InputError("It is damaged, or not a MAT-file of v5 to v7.3. Save it with -v7.");
  }
  if ([".h5", ".hdf5", ".npy", ".npz"].includes(extension)) {
    throw damaged(`it does not start as ${extension} files do`);
  }
  requireBytes("It", size, MAX_TEXT_BYTES);
  return openText(await Deno.readFile(path), options, notify);
}
