import { InputError } from "../support/errors.ts";

/** Values read or written at once: 2 GiB as float64. */
export const MAX_VALUES = 2 ** 28;
/** Bytes of a file, or of an unpacked array, that has to be held whole. HDF5 is read by slices and has no limit. */
export const MAX_BINARY_BYTES = 2 ** 30;
/** Bytes of a text file. */
export const MAX_TEXT_BYTES = 2 ** 27;
/** Grid points in a frame. */
export const MIN_POINTS = 4, MAX_POINTS = 2 ** 16;
/** Trajectories read at once, and arrays in a file. */
export const MAX_TRAJECTORIES = 2 ** 20, MAX_ARRAYS = 2000;

export function requireBytes(what: string, bytes: number, limit: number): void {
  if (bytes <= limit) return;
  throw new InputError(
    `${what} takes ${Math.ceil(bytes / 2 ** 20)} MiB, past the limit of ${
      limit / 2 ** 20
    } MiB for this format. ` +
      "Save it as HDF5, which is read by slices.",
  );
}
