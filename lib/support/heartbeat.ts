// Synchronous work cannot hear a signal, since no event is handled until it returns. So its loops call in here.

let listener: (() => void) | undefined;

/** For a long synchronous loop to call at each turn. In a notebook, it throws once the stop button is pressed. */
export function heartbeat(): void {
  listener?.();
}

/** Sets what each heartbeat does. Returns what it did before. */
export function setHeartbeat(onBeat: (() => void) | undefined): (() => void) | undefined {
  const before = listener;
  listener = onBeat;
  return before;
}
