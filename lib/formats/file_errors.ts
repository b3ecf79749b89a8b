import { InputError } from "../support/errors.ts";
import { damaged } from "./stored_array.ts";

/** The errors whose messages name their files already. */
const named = new WeakSet<InputError>();

/** An error about a file, or about several. */
export function errorInFile(path: string, message: string): InputError {
  const error = new InputError(`${path}: ${message}`);
  named.add(error);
  return error;
}

/** What was thrown while a file was read, with the file's name in front if the file is to blame. */
export function blameFile(path: string, thrown: unknown): unknown {
  // The binary readers leave it to DataView to notice an offset past the end.
  const outOfBounds = thrown instanceof RangeError && thrown.message.includes("DataView");
  const error = outOfBounds ? damaged("it ends inside a header") : thrown;
  return error instanceof InputError && !named.has(error) ? errorInFile(path, error.message) : error;
}

export function inFile<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw blameFile(path, error);
  }
}

/** That two files cannot be one dataset, since one has `mine` where the other has `theirs`. */
export function disagreement(path: string, mine: string, otherPath: string, theirs: string): InputError {
  return errorInFile(
    path,
    `It has ${mine}, but ${otherPath} has ${theirs}. Give only files that belong together.`,
  );
}
