import { InputError } from "../support/errors.ts";

/** Values in memory at once: 2 GiB as float64. */
export const MAX_VALUES = 2 ** 28;
/** Bytes of a file, or of an unpacked array, that has to be held whole. What is read by slices has no limit. */
export const MAX_BINARY_BYTES = 2 ** 30;
/** Bytes of a text file. */
export const MAX_TEXT_BYTES = 2 ** 27;
/** Grid points along an axis. */
export const MIN_POINTS = 4;
export const MAX_POINTS = 2 ** 16;
/** Grid points along an axis of a volume, which may be a few layers. */
export const MIN_LAYERS = 3;
/** Grid points of a field, by its dimensions less one: up to 1024² and 128 × 128 × 256. */
export const MAX_FIELD_POINTS: readonly number[] = [2 ** 16, 2 ** 20, 2 ** 22];
/** Real components: twelve complex unknowns, and their rates. */
export const MAX_COMPONENTS = 48;
/** Trajectories in a dataset. */
export const MAX_TRAJECTORIES = 2 ** 20;
/** Arrays in a file. */
export const MAX_ARRAYS = 2000;

export function requireBytes(what: string, bytes: number, limit: number): void {
  if (bytes <= limit) return;
  const size = Math.ceil(bytes / 2 ** 20);
  throw new InputError(
    `${what} takes ${size} MiB, past the limit of ${limit / 2 ** 20} MiB for this format, ` +
      "which cannot be read in pieces. Save it as HDF5 (-v7.3 in MATLAB), or with numpy.savez, uncompressed.",
  );
}

export function requireFewArrays(count: number): void {
  if (count > MAX_ARRAYS) throw new InputError(`It holds more than the limit of ${MAX_ARRAYS} arrays.`);
}
