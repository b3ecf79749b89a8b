import { prepareStopSignals, type StopSignal } from "../support/stop_signals.ts";

export interface Interruption extends Disposable {
  /** Aborted by Ctrl-C, SIGTERM or SIGHUP. A second Ctrl-C ends the process at once. */
  readonly signal: AbortSignal;
  /** The first of those signals to arrive, if any has. */
  received(): StopSignal | undefined;
  /** Runs synchronous work with signals left to the system, since a listener would have to wait for its end. */
  blocking<T>(work: () => T): T;
}

export function watchForInterruption(): Interruption {
  const controller = new AbortController();
  let received: StopSignal | undefined;
  const listeners = new Map(prepareStopSignals().map((name) => [name, (): void => interrupt(name)]));
  const listen = (): void => listeners.forEach((listener, name) => Deno.addSignalListener(name, listener));
  const release = (): void =>
    listeners.forEach((listener, name) => Deno.removeSignalListener(name, listener));
  function interrupt(name: StopSignal): void {
    received ??= name;
    controller.abort();
    // Only a second Ctrl-C may cut the clean-up short. SIGTERM and SIGHUP often arrive twice, once for the process and
    // once for its group, so their listeners stay.
    if (listeners.has("SIGINT")) Deno.removeSignalListener("SIGINT", listeners.get("SIGINT")!);
    listeners.delete("SIGINT");
  }
  listen();
  return {
    signal: controller.signal,
    received: () => received,
    blocking(work) {
      controller.signal.throwIfAborted();
      release();
      try {
        return work();
      } finally {
        listen();
      }
    },
    [Symbol.dispose]: release,
  };
}
