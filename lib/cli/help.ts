import { alignColumns } from "../display/format.ts";
import { commonFlags, type Flag, spellFlag, type Verb } from "./verb.ts";
import { VERBS } from "./verb_list.ts";

function formatUsage(key: string, flag: Flag): string {
  const more = flag.type === "inputs" ? "..." : "";
  if (flag.positional || flag.type === "switch") return spellFlag(key, flag) + more;
  const fallback = { text: "TEXT", list: "TEXT", number: "X", integer: "N" }[flag.type as string] ?? "PATH";
  return `${spellFlag(key)} ${flag.value ?? fallback}${more}`;
}

function explainFlag(flag: Flag): string {
  const choices = flag.choices ? `: ${flag.choices.join(", ")}` : "";
  return flag.help + choices + (flag.default === undefined ? "" : ` (default ${flag.default})`);
}

export function overview(): string {
  return [
    "lpsda: Lie point symmetry data augmentation for neural PDE solvers",
    "Usage: lpsda VERB [options]",
    alignColumns(Object.entries(VERBS).map(([name, { summary }]) => [name, summary])),
    "lpsda VERB --help lists a verb's options. lpsda --version prints the version.",
  ].join("\n\n");
}

export function helpFor(name: string, verb: Verb): string {
  const entries = Object.entries({ ...verb.flags, ...commonFlags(verb.flags) });
  const usage = entries.filter(([, flag]) => flag.required || flag.positional)
    .map(([key, flag]) => flag.required ? formatUsage(key, flag) : `[${formatUsage(key, flag)}]`);
  const sections = Map.groupBy(entries, ([, flag]) => flag.section ?? "Options");
  return [
    `lpsda ${name}: ${VERBS[name].summary}`,
    ["Usage: lpsda", name, ...usage, "[options]"].join(" "),
    verb.description,
    ...[...sections].map(([title, members]) =>
      `${title}:\n${alignColumns(members.map(([key, flag]) => [formatUsage(key, flag), explainFlag(flag)]))}`
    ),
    verb.examples && `Examples:\n${verb.examples.map((example) => `  lpsda ${example}`).join("\n")}`,
  ].filter(Boolean).join("\n\n");
}
