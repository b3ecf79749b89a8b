// Jupyter's stop button. It sends SIGINT; on Windows it sets an event, whose handle is in JPY_INTERRUPT_EVENT.

/** Milliseconds between looks at the event. */
const INTERVAL = 50;
const WAIT_OBJECT_0 = 0;

function watchEvent(handle: string, onPress: () => void): void {
  const { symbols } = Deno.dlopen("kernel32.dll", {
    WaitForSingleObject: { parameters: ["usize", "u32"], result: "u32" },
  });
  // A wait of no time never blocks, and resets the event.
  const wasPressed = (): boolean => symbols.WaitForSingleObject(BigInt(handle), 0) === WAIT_OBJECT_0;
  // A press from before was meant for an earlier cell.
  wasPressed();
  Deno.unrefTimer(setInterval(() => wasPressed() && onPress(), INTERVAL));
}

function listen(onPress: () => void): void {
  Deno.addSignalListener("SIGINT", onPress);
  const handle = Deno.env.get("JPY_INTERRUPT_EVENT");
  if (!handle) return;
  try {
    watchEvent(handle, onPress);
  } catch (error) {
    console.error(`The stop button will not work (${error}). Restart the kernel to stop a cell.`);
  }
}

let stop: AbortController | undefined;

function abort(): void {
  const pressed = stop!;
  stop = new AbortController();
  const reason = new Error("Stopped. The kernel and its variables are intact.");
  reason.name = "AbortError";
  reason.stack = `${reason.name}: ${reason.message}`;
  pressed.abort(reason);
}

/**
 * A signal that the next press of the stop button aborts. SIGINT ends a kernel that does not listen for it; so
 * the listener stays for good, and a press between two cells does no harm.
 */
export function stopButtonSignal(): AbortSignal {
  if (!stop) {
    stop = new AbortController();
    listen(abort);
  }
  return stop.signal;
}
