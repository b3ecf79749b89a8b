// The signals that ask a process to stop: Ctrl-C, a scheduler's SIGTERM, and the SIGHUP of a terminal that closes.
import { constants } from "node:os";

export type StopSignal = "SIGINT" | "SIGTERM" | "SIGHUP";

/** A listener would undo `nohup`, which starts a process with SIGHUP ignored. Only Linux tells whether it did. */
function ignoresHangUp(): boolean {
  try {
    const mask = /^SigIgn:\s*(\w+)/m.exec(Deno.readTextFileSync("/proc/self/status"))![1];
    return (BigInt(`0x${mask}`) >> BigInt(constants.signals.SIGHUP - 1)) % 2n === 1n;
  } catch {
    // nohup leaves no output on a terminal.
    return !Deno.stderr.isTerminal();
  }
}

/** Those to listen for. Call it before any listener is added. */
export function listStopSignals(): StopSignal[] {
  if (Deno.build.os === "windows") return ["SIGINT"];
  return ignoresHangUp() ? ["SIGINT", "SIGTERM"] : ["SIGINT", "SIGTERM", "SIGHUP"];
}

/** The exit code by which shells report that a signal ended a process. */
export function exitCodeAfter(signal: StopSignal): number {
  return 128 + constants.signals[signal];
}
