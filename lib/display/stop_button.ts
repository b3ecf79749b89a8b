// Jupyter's stop button. It sends SIGINT; on Windows it sets an event, whose handle is in JPY_INTERRUPT_EVENT.
// SIGINT ends a kernel that does not listen for it, so in a notebook this module listens from its import on.
import { hideStackInNotebook } from "../support/errors.ts";
import { setHeartbeat } from "../support/heartbeat.ts";
import { inNotebook } from "../support/in_notebook.ts";

/** Milliseconds between looks at the event. */
const INTERVAL = 50;
const WAIT_OBJECT_0 = 0;
/**
 * After a stop, Deno's kernel goes on with the cells that were queued. Under `deno task lab`, jupyter/relay.ts says
 * where that queue ends. Elsewhere, work that starts within this many milliseconds of stopped work counts as queued,
 * and is stopped too.
 */
const QUEUE_GAP = 1000;

const STOPPED = "Stopped. The kernel and its variables are intact. Running the cell again resumes: " +
  "solved trajectories and finished models are kept, and training goes on from where it was.";

let nextPress = new AbortController();
/** When work was last stopped, while that stop is in force. */
let stoppedAt: number | undefined;
let queueGap = QUEUE_GAP;
/** Whether the button has been pressed since the last call. Works while the thread is busy. */
let wasPressed = (): boolean => false;

function makeStopError(): Error {
  const error = new Error(STOPPED);
  error.name = "AbortError";
  hideStackInNotebook(error);
  return error;
}

function press(): void {
  const pressed = nextPress;
  nextPress = new AbortController();
  stoppedAt = performance.now();
  pressed.abort(makeStopError());
}

/** Acts on a press that the event loop has had no turn to deliver. */
export function pollStopButton(): void {
  if (wasPressed()) press();
}

/** A signal that the next press of the stop button aborts. */
export function stopButtonSignal(): AbortSignal {
  pollStopButton();
  return nextPress.signal;
}

/** Throws while a stop is in force, so that one press also ends the work that was to follow. */
export function throwIfStopped(): void {
  pollStopButton();
  if (stoppedAt === undefined || performance.now() - stoppedAt > queueGap) return;
  prolongStop();
  throw makeStopError();
}

/** Restarts the clock of `QUEUE_GAP`. Stopped work may take longer than that to end. */
export function prolongStop(): void {
  stoppedAt = performance.now();
}

/** Ends a stop. The relay calls it before the next cell that was not queued, so with a relay no stop expires by time. */
export function releaseStop(): void {
  pollStopButton();
  stoppedAt = undefined;
  queueGap = Infinity;
}

function watchEvent(handle: string): void {
  const { symbols } = Deno.dlopen("kernel32.dll", {
    WaitForSingleObject: { parameters: ["usize", "u32"], result: "u32" },
  });
  // A wait of no time never blocks, and resets the event.
  wasPressed = () => symbols.WaitForSingleObject(BigInt(handle), 0) === WAIT_OBJECT_0;
  // A press from before was meant for an earlier cell.
  wasPressed();
  Deno.unrefTimer(setInterval(pollStopButton, INTERVAL));
}

async function watchSignal(): Promise<void> {
  const presses = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  wasPressed = () => Atomics.exchange(presses, 0, 0) > 0;
  // This thread listens until the worker does.
  Deno.addSignalListener("SIGINT", press);
  const worker = new Worker(new URL("./stop_worker.ts", import.meta.url), { type: "module" });
  worker.postMessage(presses);
  await new Promise((resolve, reject) => Object.assign(worker, { onmessage: resolve, onerror: reject }));
  worker.onmessage = pollStopButton;
  Deno.removeSignalListener("SIGINT", press);
}

if (inNotebook()) {
  setHeartbeat(throwIfStopped);
  const handle = Deno.env.get("JPY_INTERRUPT_EVENT");
  try {
    if (handle) watchEvent(handle);
    else await watchSignal();
  } catch (error) {
    console.error(`The stop button may not work (${error}). Restart the kernel to stop a cell.`);
  }
}
