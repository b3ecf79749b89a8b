// The peers are Python scripts, each in a process of its own.
import { fileURLToPath } from "node:url";

/** A Python that has a peer's package. */
export interface Python {
  command: string;
  /** Of the package. */
  version: string;
}

/** Without these, glibc hands large arrays back to the system, and a peer loses up to half its time to page faults. */
const KEEP_MEMORY = { MALLOC_MMAP_THRESHOLD_: "2000000000", MALLOC_TRIM_THRESHOLD_: "4000000000" };
/** These would tie OpenBLAS to the kernels of an older processor. */
const BLAS_OVERRIDES = ["OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"];

/** How many threads a peer and its BLAS library take, and whether they sleep when idle. */
export interface Threading {
  threads: number;
  blasThreads: number;
  passive?: boolean;
}

function environmentFor({ threads, blasThreads, passive }: Threading): Record<string, string> {
  const inherited = Object.entries(Deno.env.toObject()).filter(([name]) => !BLAS_OVERRIDES.includes(name));
  return {
    ...Object.fromEntries(inherited),
    ...KEEP_MEMORY,
    PYTHONPATH: fileURLToPath(new URL("../python/src", import.meta.url)),
    OMP_NUM_THREADS: String(threads),
    MKL_NUM_THREADS: String(blasThreads),
    OPENBLAS_NUM_THREADS: String(blasThreads),
    ...passive && { OMP_WAIT_POLICY: "PASSIVE", OPENBLAS_THREAD_TIMEOUT: "4" },
  };
}

/** The first Python that has a package: `LPSDA_PYTHON`, or else the one on the path or the system's. */
export async function findPython(name: string): Promise<Python | undefined> {
  const chosen = Deno.env.get("LPSDA_PYTHON");
  const args = ["-c", `import ${name}; print(${name}.__version__)`];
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

/** Starts a script of this folder at its best settings. */
export function startScript(python: Python, script: string, threading: Threading): Deno.ChildProcess {
  return new Deno.Command(python.command, {
    args: [fileURLToPath(new URL(script, import.meta.url))],
    clearEnv: true,
    env: environmentFor(threading),
    stdin: "piped",
    stdout: "piped",
  }).spawn();
}

/** What a script prints, given a job as JSON. */
async function runScript(python: Python, script: string, job: object, threads: number): Promise<Uint8Array> {
  const child = startScript(python, script, { threads, blasThreads: threads });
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
