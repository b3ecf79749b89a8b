import { inNotebook } from "./in_notebook.ts";
import { wrapLines } from "./wrap.ts";

/** A notebook prints an error's stack. Where the message says it all, the library's own calls would only bury it. */
export function hideStackInNotebook(error: Error): void {
  if (!inNotebook()) return;
  // Later lines may point into one another, so only the first is wrapped.
  Object.defineProperty(error, "stack", {
    get: () => `${error.name}: ${error.message}`.replace(/.+/, (first) => wrapLines(first)),
    set() {},
  });
}

/** Input that cannot be used. The message names the cause and the remedy. */
export class InputError extends Error {
  /** The class's name, which survives the trip from a worker. */
  override name = "InputError";

  /** Takes what `Error` takes. */
  constructor(message?: string, options?: ErrorOptions) {
    super(message, options);
    hideStackInNotebook(this);
  }
}

/** A solve or a training run that left the finite numbers. The message says where and what to try. */
export class DivergenceError extends Error {
  /** The class's name, which survives the trip from a worker. */
  override name = "DivergenceError";

  /** Takes what `Error` takes. */
  constructor(message?: string, options?: ErrorOptions) {
    super(message, options);
    hideStackInNotebook(this);
  }
}

/** The message of anything thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
