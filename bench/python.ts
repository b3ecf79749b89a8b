// The peers are Python scripts, each in a process of its own.
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { cacheFolder } from "../lib/support/files.ts";

/** A Python that has a peer's package. */
export interface Python {
  command: string;
  /** Of the package. */
  version: string;
}

/** Without these, glibc hands large arrays back to the system, and a peer loses up to half its time to page faults. */
const KEEP_MEMORY = { MALLOC_MMAP_THRESHOLD_: "2000000000", MALLOC_TRIM_THRESHOLD_: "4000000000" };

function environmentFor(threads: number): Record<string, string> {
  const compiled = join(cacheFolder(), "bench");
  const threadCounts = ["OMP_NUM_THREADS", "MKL_NUM_THREADS", "OPENBLAS_NUM_THREADS", "PJRT_NPROC"];
  return {
    ...KEEP_MEMORY,
    ...Object.fromEntries(threadCounts.map((name) => [name, String(threads)])),
    PYTHONPATH: fileURLToPath(new URL("../python/src", import.meta.url)),
    JAX_PLATFORMS: "cpu",
    // Compiling is never timed, but takes most of a first run.
    JAX_COMPILATION_CACHE_DIR: join(compiled, "jax"),
    JAX_PERSISTENT_CACHE_MIN_COMPILE_TIME_SECS: "0",
    TORCHINDUCTOR_CACHE_DIR: join(compiled, "torch"),
  };
}

/** The first Python that has a package: `LPSDA_PYTHON`, or else the one on the path or the system's. */
export async function findPython(name: string): Promise<Python | undefined> {
  const chosen = Deno.env.get("LPSDA_PYTHON");
  // Importing a framework would take seconds.
  const args = ["-c", `import importlib.metadata as m; print(m.version("${name}"))`];
  for (const command of chosen ? [chosen] : ["python3", "/usr/bin/python3", "python"]) {
    try {
      const { success, stdout } = await new Deno.Command(command, { args }).output();
      if (success) return { command, version: new TextDecoder().decode(stdout).trim() };
    } catch (error) {
      if (!(error instanceof Deno.errors.NotFound)) throw error;
    }
  }
  return undefined;
}

/** Which of some packages no Python has, and how to install them. Nothing, if all are there. */
export async function describeMissingPeers(names: readonly string[]): Promise<string | undefined> {
  const missing: string[] = [];
  for (const name of new Set(names)) if (!await findPython(name)) missing.push(name);
  if (missing.length === 0) return undefined;
  return `No Python was found that has ${missing.join(" or ")}. Run \`python3 -m pip install ${
    missing.join(" ")
  }\`, or set LPSDA_PYTHON to a Python that has the peers.`;
}

/** Starts a script of this folder at its best settings. */
export function startScript(python: Python, script: string, threads: number): Deno.ChildProcess {
  return new Deno.Command(python.command, {
    args: [fileURLToPath(new URL(script, import.meta.url))],
    env: environmentFor(threads),
    stdin: "piped",
    stdout: "piped",
  }).spawn();
}

/** What a script prints, given a job as JSON. */
async function runScript(python: Python, script: string, job: object, threads: number): Promise<Uint8Array> {
  const child = startScript(python, script, threads);
  await new Blob([JSON.stringify(job)]).stream().pipeTo(child.stdin);
  const { success, stdout } = await child.output();
  if (!success) throw new Error(`${script} failed; its message is above.`);
  return stdout;
}

/** Runs a solver's script on one thread. It reads JSON, and writes its core-seconds and its values as float64. */
export async function runSolver(
  python: Python,
  script: string,
  job: object,
): Promise<{ seconds: number; values: Float64Array }> {
  const numbers = new Float64Array((await runScript(python, script, job, 1)).slice().buffer);
  return { seconds: numbers[0], values: numbers.subarray(1) };
}

/** Runs a script that reads one line of JSON and prints one. */
export async function runJson<Result>(
  python: Python,
  script: string,
  job: object,
  threads: number,
): Promise<Result> {
  return JSON.parse(new TextDecoder().decode(await runScript(python, script, job, threads)));
}
