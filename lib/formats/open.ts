import { extname } from "node:path";
import { InputError } from "../support/errors.ts";
import type { PooledFile } from "./file_pool.ts";
import { findSuperblock, requireFinished } from "./hdf5_address.ts";
import { openHdf5 } from "./hdf5.ts";
import { MAX_BINARY_BYTES, MAX_TEXT_BYTES, requireBytes } from "./limits.ts";
import { openMatlab } from "./matlab.ts";
import { isMatlab4, openMatlab4 } from "./matlab_v4.ts";
import { openNetcdf } from "./netcdf.ts";
import { NPY_MAGIC, openNpy, openNpz } from "./numpy.ts";
import { openPyTorch, pickleIn } from "./pytorch.ts";
import type { FormatOptions, Notify } from "./format_options.ts";
import { type Container, damaged, printable, sizeOf, type StoredArray } from "./stored_array.ts";
import { openText } from "./text.ts";
import { listMembers } from "./zip.ts";

const PICKLE = "It is a plain Python pickle. Load it, and save its arrays with numpy.savez or torch.save.";

/** What else people are likely to bring, by how it starts. */
const REFUSED: Record<string, string> = {
  "version https://git-lfs": "It is a Git LFS pointer, not the data. Fetch the file with git lfs pull.",
  "<!DOCTYPE html": "It is a web page, not the data. Download the raw file.",
  "\x1f\x8b": "It is compressed with gzip. Unpack it first.",
  "BZh": "It is compressed with bzip2. Unpack it first.",
  "\xfd7zXZ": "It is compressed with xz. Unpack it first.",
  "\x28\xb5\x2f\xfd": "It is compressed with Zstandard. Unpack it first.",
  "PK\x05\x06": "It is an archive with nothing in it.",
  "\x0e\x03\x13\x01": "It is HDF4. Convert it to HDF5, as h4toh5 does.",
  "GRIB": "It is GRIB. Convert it to NetCDF.",
  "PAR1": "It is a Parquet table. Save it as CSV.",
  "# Created by Octave": "It is in Octave's own format. Save it with -v7.",
  "Octave-1-": "It is in Octave's own format. Save it with -v7.",
  "\xd0\xcf\x11\xe0": "It is an Excel workbook. Save it as CSV.",
  "CDF\x05": "It is NetCDF of the kind CDF-5. Save it as NetCDF-4.",
  "\x80\x02\x8a\x0a":
    "It is in the format of PyTorch before 1.6. Load it and save it again with a later one.",
  "\x80\x02": PICKLE,
  "\x80\x03": PICKLE,
  "\x80\x04": PICKLE,
  "\x80\x05": PICKLE,
};

/** A file of a format that must be held whole. The pool may drop it, and it is then parsed again. */
function openWhole(file: PooledFile, limit: number, parse: (bytes: Uint8Array) => Container): Container {
  requireBytes("It", file.size, limit);
  const parsed = file.keep(() => {
    const value = parse(file.read(0, file.size));
    const values = value.arrays.reduce((sum, { shape }) => sum + sizeOf(shape), 0);
    return { value, bytes: file.size + values * Float64Array.BYTES_PER_ELEMENT };
  });
  const arrays = parsed().arrays.map((array, i): StoredArray => ({
    ...array,
    packing: "whole",
    read: (start, count) => parsed().arrays[i].read(start, count),
  }));
  return {
    ...parsed(),
    arrays,
    fields: parsed().fields?.map((field) => arrays[parsed().arrays.indexOf(field)]),
  };
}

async function openZip(source: PooledFile, notify: Notify): Promise<Container> {
  const members = listMembers(source);
  if (members.some(({ name }) => name === "[Content_Types].xml" || name === "mimetype")) {
    throw new InputError("It is a spreadsheet or another office file. Save it as CSV.");
  }
  const pickle = pickleIn(members);
  if (pickle) return await openPyTorch(members, pickle, notify);
  if (members.some(({ name }) => name.endsWith(".npy"))) return openNpz(members);
  const names = printable(members.map(({ name }) => name).join(", "));
  throw new InputError(`It is a zip archive of other files (${names}). Unpack it first.`);
}

/** Refuses what is in none of the binary formats, but is no text either. */
function requireText(path: string, start: string): void {
  const refusal = Object.keys(REFUSED).find((magic) => start.trimStart().startsWith(magic));
  if (refusal) throw new InputError(REFUSED[refusal]);
  const extension = extname(path).toLowerCase();
  if (![".h5", ".hdf5", ".mat", ".nc", ".npy", ".npz", ".pt"].includes(extension)) return;
  if (/^[\t\r -~]*\n[\t\r\n -~]*$/.test(start)) {
    throw new InputError(
      `It is text, and no ${extension} file. If it is a table of numbers, rename it to .txt.`,
    );
  }
  throw new InputError(
    `It does not start as ${extension} files do, so it is in a format that is not known here, or damaged. ` +
      (extension === ".mat" ? "Save it with -v7." : "Check what wrote it, or copy it again."),
  );
}

/** Opens a file by its contents, whatever its name. */
export async function openContainer(
  source: PooledFile,
  options: FormatOptions,
  notify: Notify,
): Promise<Container> {
  if (source.size === 0) throw new InputError("The file is empty.");
  const start = String.fromCharCode(...source.read(0, 2048));
  const matlab = start.startsWith("MATLAB ") &&
    (/^MATLAB \d\.\d MAT-file/.test(start) || start.includes("\0"));
  const superblock = findSuperblock(source);
  if (superblock !== undefined) {
    requireFinished(source, superblock);
    return await openHdf5(source, superblock, matlab, options);
  }
  if (start.startsWith("MATLAB 7.3 MAT")) throw damaged("its HDF5 part is missing");
  if (start.startsWith(NPY_MAGIC)) return openNpy(source);
  if (start.startsWith("PK\x03\x04")) return await openZip(source, notify);
  if (["CDF\x01", "CDF\x02"].includes(start.slice(0, 4))) return openNetcdf(source);
  if (matlab || ["\0\x01IM", "\x01\0MI"].includes(start.slice(124, 128))) {
    return openWhole(source, MAX_BINARY_BYTES, openMatlab);
  }
  if (isMatlab4(source)) return openMatlab4(source);
  requireText(source.path, start);
  return openWhole(source, MAX_TEXT_BYTES, (bytes) => openText(bytes, options, notify));
}
