export interface Interruption extends Disposable {
  /** Aborted by the first Ctrl-C. A second one ends the process at once. */
  readonly signal: AbortSignal;
  /** Runs synchronous work with Ctrl-C left to the system, since a listener would have to wait for its end. */
  blocking<T>(work: () => T): T;
}

export function watchForInterruption(): Interruption {
  const controller = new AbortController();
  const ignore = (): void => Deno.removeSignalListener("SIGINT", interrupt);
  const interrupt = (): void => {
    ignore();
    controller.abort();
  };
  Deno.addSignalListener("SIGINT", interrupt);
  return {
    signal: controller.signal,
    blocking(work) {
      controller.signal.throwIfAborted();
      ignore();
      try {
        return work();
      } finally {
        Deno.addSignalListener("SIGINT", interrupt);
      }
    },
    [Symbol.dispose]: ignore,
  };
}
