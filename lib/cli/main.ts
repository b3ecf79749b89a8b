/**
 * The `lpsda` command.
 * @module
 */

import project from "../../deno.json" with { type: "json" };
import { progressBar } from "../display/progress_bar.ts";
import { statusLine } from "../display/status_line.ts";
import { InputError, messageOf } from "../support/errors.ts";
import { exitCodeAfter } from "../support/stop_signals.ts";
import { parseArguments, suggestion } from "./arguments.ts";
import { helpFor, overview } from "./help.ts";
import { type Interruption, watchForInterruption } from "./interruption.ts";
import { commonFlags, type Verb } from "./verb.ts";
import { VERBS } from "./verb_list.ts";

/** What the system says of a path that the user chose badly. */
const PATH_ERRORS = [
  "ENOENT",
  "EACCES",
  "EPERM",
  "EROFS",
  "EISDIR",
  "ENOTDIR",
  "EEXIST",
  "ENAMETOOLONG",
  "ELOOP",
  "ENOSPC",
  "EDQUOT",
];

/** What to print on standard output. */
async function respond(words: readonly string[], interruption: Interruption): Promise<string> {
  const [name, ...rest] = words;
  if (name === "help" && rest.length) return respond([rest[0], "--help"], interruption);
  if ([undefined, "help", "--help", "-h"].includes(name)) return overview();
  if (["--version", "-V"].includes(name)) {
    return rest.includes("--json")
      ? JSON.stringify({ version: project.version })
      : `lpsda ${project.version}`;
  }
  if (!Object.hasOwn(VERBS, name)) {
    const names = Object.keys(VERBS);
    throw new InputError(
      `There is no verb ${JSON.stringify(name)}.${suggestion(name, names)} The verbs are ${
        names.join(", ")
      }.`,
    );
  }
  const verb = (await VERBS[name].load()).default as Verb;
  if (rest.includes("--help") || rest.includes("-h")) return helpFor(name, verb);

  const values = parseArguments(name, { ...verb.flags, ...commonFlags(verb.flags) }, rest);
  const start = performance.now();
  const outcome = await verb.run(values as never, {
    work: { ...progressBar(), signal: interruption.signal },
    blocking: interruption.blocking,
    force: values.force === true,
    json: values.json === true,
    seconds: () => Math.round(performance.now() - start) / 1000,
  });
  return values.json ? JSON.stringify(outcome.json, null, 2) : outcome.text;
}

/** The exit code of a failure that is no bug of ours. By name, since errors from workers lose their class. */
function findExitCode(error: unknown): number | undefined {
  if (!(error instanceof Error)) return undefined;
  if (error.name === "InputError" || PATH_ERRORS.includes((error as { code?: string }).code ?? "")) return 2;
  return ["DivergenceError", "SweepError"].includes(error.name) ? 1 : undefined;
}

/**
 * Runs a command line and returns its exit code: 0 for success, 1 for a failed run, 2 for bad input, or 128 plus the
 * number of the signal that stopped it.
 */
export async function main(words: readonly string[]): Promise<number> {
  using interruption = watchForInterruption();
  try {
    const text = await respond(words, interruption).finally(() => statusLine.end());
    if (text) console.log(text);
    return 0;
  } catch (error) {
    const stop = interruption.received();
    if (stop) {
      // After SIGHUP the terminal is gone. The status line copes with that, where console.error would fail.
      statusLine.print(`lpsda: Interrupted${stop === "SIGINT" ? "" : ` by ${stop}`}.`);
      return exitCodeAfter(stop);
    }
    const code = findExitCode(error);
    if (code === undefined) throw error;
    console.error(`lpsda: ${messageOf(error)}`);
    return code;
  }
}

if (import.meta.main) Deno.exit(await main(Deno.args));
