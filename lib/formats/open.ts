import { extname } from "node:path";
import { InputError, messageOf } from "../support/errors.ts";
import { type ByteSource, sourceOfFile } from "./byte_source.ts";
import { openHdf5 } from "./hdf5.ts";
import { MAX_BINARY_BYTES, MAX_TEXT_BYTES, requireBytes } from "./limits.ts";
import { openMatlab } from "./matlab.ts";
import { isMatlab4, openMatlab4 } from "./matlab_v4.ts";
import { openNetcdf } from "./netcdf.ts";
import { NPY_MAGIC, openNpy, openNpz } from "./numpy.ts";
import { openPyTorch, pickleIn } from "./pytorch.ts";
import type { Notify, ReadOptions } from "./read_options.ts";
import { type Container, damaged } from "./stored_array.ts";
import { openText } from "./text.ts";
import { membersOf } from "./zip.ts";

const HDF5_MAGIC = "\x89HDF\r\n\x1a\n";

/** What else people are likely to bring, by how it starts. */
const REFUSED: Record<string, string> = {
  "version https://git-lfs": "It is a Git LFS pointer, not the data. Fetch the file with git lfs pull.",
  "<!DOCTYPE html": "It is a web page, not the data. Download the raw file.",
  "\x1f\x8b": "It is compressed with gzip. Unpack it first.",
  "\xd0\xcf\x11\xe0": "It is an Excel workbook. Save it as CSV.",
  "CDF\x05": "It is NetCDF of the kind CDF-5. Save it as NetCDF-4.",
  "\x80\x02\x8a\x0a":
    "It is in the format of PyTorch before 1.6. Load it and save it again with a later one.",
};

async function openFile(path: string): Promise<Deno.FsFile> {
  try {
    const info = await Deno.stat(path);
    if (info.isFile) return await Deno.open(path);
    throw new InputError(`It is ${info.isDirectory ? "a folder, not a" : "not a regular"} file.`);
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (error instanceof Deno.errors.NotFound) throw new InputError("There is no such file.");
    throw new InputError(`It cannot be read: ${messageOf(error)}.`);
  }
}

function textAt(source: ByteSource, start: number, length: number): string {
  return String.fromCharCode(...source.read(start, length));
}

/** The signature may follow a block of the writer's own, of 512 bytes times any power of two. */
function isHdf5(source: ByteSource): boolean {
  for (let offset = 0; offset < source.size; offset = Math.max(512, 2 * offset)) {
    if (textAt(source, offset, HDF5_MAGIC.length) === HDF5_MAGIC) return true;
  }
  return false;
}

function whole(source: ByteSource, limit: number): Uint8Array {
  requireBytes("It", source.size, limit);
  return source.read(0, source.size);
}

async function openZip(source: ByteSource): Promise<Container> {
  const members = membersOf(source);
  if (members.some(({ name }) => name === "[Content_Types].xml" || name === "mimetype")) {
    throw new InputError("It is a spreadsheet or another office file. Save it as CSV.");
  }
  const pickle = pickleIn(members);
  return pickle ? await openPyTorch(members, pickle) : openNpz(members);
}

/** Refuses what is in none of the binary formats, but is no text either. */
function requireText(path: string, start: string): void {
  const refusal = Object.keys(REFUSED).find((magic) => start.trimStart().startsWith(magic));
  if (refusal) throw new InputError(REFUSED[refusal]);
  const extension = extname(path).toLowerCase();
  if (extension === ".mat") throw new InputError("It is damaged, or not a MAT-file. Save it with -v7.");
  if ([".h5", ".hdf5", ".nc", ".npy", ".npz", ".pt"].includes(extension)) {
    throw damaged(`it does not start as ${extension} files do`);
  }
}

async function containerOf(
  path: string,
  source: ByteSource,
  options: ReadOptions,
  notify: Notify,
): Promise<Container> {
  if (source.size === 0) throw new InputError("The file is empty.");
  const start = textAt(source, 0, 2048);
  const matlab = start.startsWith("MATLAB ") &&
    (/^MATLAB \d\.\d MAT-file/.test(start) || start.includes("\0"));
  if (isHdf5(source)) return await openHdf5(path, matlab);
  if (start.startsWith("MATLAB 7.3 MAT")) throw damaged("its HDF5 part is missing");
  if (start.startsWith(NPY_MAGIC)) return openNpy(source);
  if (start.startsWith("PK\x03\x04")) return await openZip(source);
  if (["CDF\x01", "CDF\x02"].includes(start.slice(0, 4))) return openNetcdf(source);
  if (matlab || ["\0\x01IM", "\x01\0MI"].includes(start.slice(124, 128))) {
    return openMatlab(whole(source, MAX_BINARY_BYTES));
  }
  if (isMatlab4(source)) return openMatlab4(source);
  requireText(path, start);
  return openText(whole(source, MAX_TEXT_BYTES), options, notify);
}

/** Opens a file by its contents, whatever its name. */
export async function openContainer(path: string, options: ReadOptions, notify: Notify): Promise<Container> {
  const file = await openFile(path);
  try {
    const container = await containerOf(path, sourceOfFile(file), options, notify);
    const close = (): void => {
      file.close();
      container.close?.();
    };
    return { ...container, close };
  } catch (error) {
    file.close();
    throw error;
  }
}
