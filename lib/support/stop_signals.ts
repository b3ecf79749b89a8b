// The signals that ask a process to stop: Ctrl-C, a scheduler's SIGTERM, and the SIGHUP of a terminal that closes.
import { constants } from "node:os";

export type StopSignal = "SIGINT" | "SIGTERM" | "SIGHUP";

/** Whether the process was started with SIGHUP ignored, as by `nohup`. Only Linux tells for sure. */
function ignoresHangUp(): boolean {
  try {
    const mask = /^SigIgn:\s*(\w+)/m.exec(Deno.readTextFileSync("/proc/self/status"))![1];
    return (BigInt(`0x${mask}`) >> BigInt(constants.signals.SIGHUP - 1)) % 2n === 1n;
  } catch {
    // nohup leaves no output on a terminal.
    return !Deno.stderr.isTerminal();
  }
}

/**
 * Those to listen for. Call it once, before any listener is added: Deno then takes over SIGHUP too, and would end a
 * process that is meant to outlive its terminal.
 */
export function prepareStopSignals(): StopSignal[] {
  if (Deno.build.os === "windows") return ["SIGINT"];
  if (!ignoresHangUp()) return ["SIGINT", "SIGTERM", "SIGHUP"];
  Deno.addSignalListener("SIGHUP", () => {});
  return ["SIGINT", "SIGTERM"];
}

/** The exit code by which shells report that a signal ended a process. */
export function exitCodeAfter(signal: StopSignal): number {
  return 128 + constants.signals[signal];
}
