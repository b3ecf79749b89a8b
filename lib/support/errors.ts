/** Input that cannot be used. The message names the cause and the remedy. */
export class InputError extends Error {
  /** The class's name, which survives the trip from a worker. */
  override name = "InputError";
}

/** A solve or a training run that left the finite numbers. The message says where and what to try. */
export class DivergenceError extends Error {
  /** The class's name, which survives the trip from a worker. */
  override name = "DivergenceError";
}

/** The message of anything thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
