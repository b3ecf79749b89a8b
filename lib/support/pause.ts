import type { Progress, WorkOptions } from "./progress.ts";

/** Often enough for Ctrl-C to feel prompt, and seldom enough to cost nothing. */
const MILLISECONDS_BETWEEN_PAUSES = 100;

/**
 * Returns a function for a long loop to await at each turn. Now and then it reports progress and lets a signal
 * arrive, so work that is over in a moment reports nothing. It throws once the work is to stop.
 */
export function pauser({ onProgress, signal }: WorkOptions): (progress: Progress) => Promise<void> {
  let paused = performance.now();
  return async (progress) => {
    if (performance.now() - paused > MILLISECONDS_BETWEEN_PAUSES) {
      onProgress?.(progress);
      await new Promise((resolve) => setTimeout(resolve));
      paused = performance.now();
    }
    signal?.throwIfAborted();
  };
}
