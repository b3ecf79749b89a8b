// One run of a sweep, in a process of its own. The order is the only argument; each line of output is a Report.
import { messageOf } from "../support/errors.ts";
import { writeAtomically } from "../support/files.ts";
import { prepareStopSignals } from "../support/stop_signals.ts";
import { ProcessorShare } from "./processor_share.ts";
import { provenance } from "./provenance.ts";
import { encodeRecord, makeRecord } from "./record.ts";
import type { Order, Report } from "./sweep_process.ts";
import { train } from "../runs/train.ts";

function report(message: Report): void {
  console.log(JSON.stringify(message));
}

async function carryOut({ options, changes, engine, path }: Order): Promise<void> {
  const origin = await provenance();
  const threads = 1;
  const share = new ProcessorShare();
  const result = await train({
    ...options,
    engine,
    threads,
    onNotice: (notice) => report({ notice }),
    onProgress: (progress) => share.note(progress),
  });
  const timed = { ...result, seconds: result.seconds * share.read() };
  await writeAtomically(path, encodeRecord(makeRecord(timed, changes, threads, origin)));
}

if (import.meta.main) {
  // Ctrl-C and a hang-up reach the whole process group, but are for the sweep to act on. It stops us with SIGTERM.
  for (const name of prepareStopSignals()) if (name !== "SIGTERM") Deno.addSignalListener(name, () => {});
  // The sweep holds the other end of this pipe, so it closes however the sweep ends, even by SIGKILL.
  Deno.stdin.read(new Uint8Array(1)).finally(() => Deno.exit(1));
  try {
    await carryOut(JSON.parse(Deno.args[0]));
    Deno.exit(0);
  } catch (error) {
    report({ error: messageOf(error) });
    Deno.exit(1);
  }
}
