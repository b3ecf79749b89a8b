// Wrappers for the long public calls. In a notebook they show progress and notices, and obey the stop button.
// Elsewhere they only run the work.
import { requireOptions } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import { setHeartbeat } from "../support/heartbeat.ts";
import { inNotebook } from "../support/in_notebook.ts";
import type { WorkOptions } from "../support/progress.ts";
import { DISPLAY } from "./displayable.ts";
import { formatDuration } from "./format.ts";
import { updatableOutput } from "./kernel.ts";
import { notebookLine, showNotice, trackProgress } from "./progress_bar.ts";
import { pollStopButton, prolongStop, stopButtonSignal, throwIfStopped } from "./stop_button.ts";

/** Milliseconds before a call shows its bar, so that a loop of quick calls leaves no trail of bars. */
const BAR_DELAY = 1000;
/** The delay for a call whose bar should always show. */
export const AT_ONCE = 0;

/** Globals that the library and its packages cannot do without. */
const NEEDED_GLOBALS = ["process", "performance", "crypto", "navigator"];

/** Refuses to start work after a stop, or where a notebook's variable hides a global from every module. */
function requireReady(): void {
  throwIfStopped();
  const hidden = NEEDED_GLOBALS.find((name) =>
    new Function(`return ${name}`)() !== Reflect.get(globalThis, name)
  );
  if (hidden === undefined) return;
  throw new InputError(
    `A variable called ${hidden} hides the global of that name, which the library needs. Rename it, and restart the kernel.`,
  );
}

/** The caller's options, with the notebook's bar and notices where they have none, and with its stop button. */
function withNotebookDefaults<Options extends WorkOptions>(options: Options, barDelay: number): Options {
  const start = performance.now();
  const bar = trackProgress(undefined, notebookLine);
  let shown = false;
  return {
    ...options,
    signal: AbortSignal.any([stopButtonSignal(), ...options.signal ? [options.signal] : []]),
    onNotice: options.onNotice ?? showNotice,
    onProgress(progress): void {
      pollStopButton();
      if (options.onProgress) return options.onProgress(progress);
      shown ||= performance.now() - start >= barDelay && progress.done < progress.total;
      if (shown) bar(progress);
    },
  };
}

/** Runs synchronous work that cannot tell how far it has come. A notebook shows how long it has taken so far. */
export function watchTime<Result>(name: string, work: () => Result): Result {
  if (!inNotebook()) return work();
  requireReady();
  const start = performance.now();
  let output: ReturnType<typeof updatableOutput> | undefined;
  let drawnAt = start;
  const draw = (state: string): void => {
    drawnAt = performance.now();
    output ??= updatableOutput();
    output({ "text/plain": `${name}: ${state} ${formatDuration((drawnAt - start) / 1000)}` });
  };
  const before = setHeartbeat(() => {
    throwIfStopped();
    if (performance.now() - drawnAt >= BAR_DELAY) draw("running for");
  });
  try {
    return work();
  } finally {
    setHeartbeat(before);
    if (output) draw("ran for");
  }
}

/** Runs synchronous work that reports its progress. */
export function watchSync<Options extends WorkOptions, Result>(
  name: string,
  options: Options,
  work: (options: Options) => Result,
): Result {
  requireOptions(name, options);
  if (!inNotebook()) return work(options);
  requireReady();
  return work(withNotebookDefaults(options, BAR_DELAY));
}

/** Makes a promise point out a forgotten `await`, if it is used as if it were the result or is a cell's last value. */
function guardAgainstMissingAwait<Result>(name: string, promise: Promise<Result>): Promise<Result> {
  const advice = `Write \`await ${name}(...)\``;
  const display = async (): Promise<object> => {
    showNotice(`${name} was called without await, so this cell waits for it. ${advice} to keep its result.`);
    return await Deno.jupyter.format(await promise);
  };
  const guard = new Proxy(Promise.prototype, {
    get(target, key, receiver): unknown {
      if (key in target || typeof key === "symbol" && key !== Symbol.iterator) {
        return Reflect.get(target, key, receiver);
      }
      throw new InputError(`This is the promise of a result of ${name}, not the result. ${advice}.`);
    },
  });
  return Object.setPrototypeOf(Object.defineProperty(promise, DISPLAY, { value: display }), guard);
}

/** Runs asynchronous work. Its bar shows after `barDelay` milliseconds. */
export function watch<Options extends WorkOptions, Result>(
  name: string,
  options: Options,
  work: (options: Options) => Promise<Result>,
  barDelay: number = BAR_DELAY,
): Promise<Result> {
  async function run(): Promise<Result> {
    requireOptions(name, options);
    if (!inNotebook()) return await work(options);
    requireReady();
    const stop = stopButtonSignal();
    try {
      return await work(withNotebookDefaults(options, barDelay));
    } finally {
      if (stop.aborted) prolongStop();
    }
  }
  return inNotebook() ? guardAgainstMissingAwait(name, run()) : run();
}
