// Trains with a release: once to the end, and once up to a third, which leaves an unfinished run in `out`.
// It is a process of its own, because two copies of the library cannot share TensorFlow.js.
// Arguments: the URL of the release's lib/mod.ts, the name of a run, and `out`. It prints the first run's NMSE.
import type * as Library from "../../lib/mod.ts";
import { RUNS, SETTINGS } from "./runs.ts";

const [entry, name, out] = Deno.args;
const { train }: typeof Library = await import(entry);
const options = { ...RUNS[name].options, ...SETTINGS };
console.log((await train(options)).score.nmse);

const stop = new AbortController();
await train({
  ...options,
  out,
  signal: stop.signal,
  onProgress({ task, done, total }) {
    if (task === "training" && done >= total / 3) stop.abort();
  },
}).catch((error) => {
  if (!stop.signal.aborted) throw error;
});
