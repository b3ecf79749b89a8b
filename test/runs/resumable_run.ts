import { train } from "../../lib/mod.ts";
import { EQUATION, SIZES, waves } from "../training/fixtures.ts";

export function resumableRun(options) {
  const recipe = { ...SIZES.fno, steps: 90, batchSize: 2, optimizer: "soap" };
  return train({
    equation: EQUATION,
    data: waves(10),
    symmetries: "g1,g2",
    recipe,
    engine: "onnx",
    threads: 1,
    ...options,
  });
}

// As a script: leaps the clock at step 28, so that a periodic checkpoint falls due, and is killed at step 48.
if (import.meta.main) {
  const now = performance.now.bind(performance);
  await resumableRun({
    out: Deno.args[0],
    onProgress({ done }) {
      if (done === 28) performance.now = () => now() + 3.6e6;
      if (done === 48) Deno.kill(Deno.pid, "SIGKILL");
    },
  });
}
