import { join } from "node:path";
import { InputError, messageOf } from "../support/errors.ts";
import { writeAtomically } from "../support/files.ts";

/** A sweep as a job array. Task I runs `command --shard I/shards`. */
export interface JobArray {
  name: string;
  command: readonly string[];
  shards: number;
  /** The shards that have work left, ascending and counted from 1. */
  tasks: readonly number[];
  /** The most tasks that may run at once. */
  atOnce?: number;
  environment: Readonly<Record<string, string>>;
}

/** One word of a POSIX shell that is exactly `text`. */
function shellWord(text: string): string {
  return /^[\w@%+:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

/** Such as "1-3,7" for 1, 2, 3, 7. */
function ranges(numbers: readonly number[]): string {
  const firsts = numbers.filter((n, i) => numbers[i - 1] !== n - 1);
  const lasts = numbers.filter((n, i) => numbers[i + 1] !== n + 1);
  return firsts.map((first, i) => first === lasts[i] ? first : `${first}-${lasts[i]}`).join(",");
}

/** The batch script. Options on sbatch's command line override its directives. */
export function jobScript({ name, command, shards, tasks, atOnce, environment }: JobArray): string {
  return [
    "#!/bin/sh",
    `#SBATCH --job-name=lpsda-${name.replace(/[^\w-]/g, "_")}`,
    `#SBATCH --array=${ranges(tasks)}${atOnce ? `%${atOnce}` : ""}`,
    "#SBATCH --ntasks=1",
    "#SBATCH --cpus-per-task=1",
    "#SBATCH --output=%A_%a.log",
    "#SBATCH --open-mode=append",
    "#SBATCH --requeue",
    ...Object.entries(environment).map(([key, value]) => `export ${key}=${shellWord(value)}`),
    `exec ${command.map(shellWord).join(" ")} --shard "$SLURM_ARRAY_TASK_ID/${shards}"`,
    "",
  ].join("\n");
}

/** Submits a script, to run and log in the folder `logs`, and returns the job's number. */
export async function submit(script: string, logs: string, options: readonly string[]): Promise<string> {
  const stray = options.find((option) => !option.startsWith("-"));
  if (stray !== undefined) {
    throw new InputError(
      `${
        JSON.stringify(stray)
      } is not an option of sbatch. Give each as one word, such as --sbatch=--time=30.`,
    );
  }
  let child: Deno.ChildProcess;
  try {
    const args = ["--parsable", `--chdir=${logs}`, ...options];
    child = new Deno.Command("sbatch", { args, stdin: "piped", stdout: "piped", stderr: "piped" }).spawn();
  } catch (error) {
    throw new InputError(
      `sbatch cannot be run (${messageOf(error)}). Submit from a Slurm login node, or leave out --slurm.`,
    );
  }
  // sbatch waits for its script, so the folder is there before any task starts.
  await writeAtomically(join(logs, ".gitignore"), "*\n");
  // If sbatch refuses an option it reads nothing, and its own message says more than the broken pipe.
  await new Blob([script]).stream().pipeTo(child.stdin).catch(() => {});
  const { success, stdout, stderr } = await child.output();
  const [answer, complaint] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes).trim());
  if (!success) throw new InputError(`Slurm did not run the job: ${complaint || answer}`);
  return answer.split(";")[0];
}
