// `deno run -A tools/public_data/main.ts [--record [WORD...] | --check]`: writes the tables of docs/public-data.md
// from data/public_data.json. --record first runs `lpsda augment` on an imitation of each kind of set, or of those
// whose name holds a word. --check only says whether the page is stale.
import { join } from "node:path";
import { PROJECT_ROOT } from "../../lib/jupyter/project.ts";
import { writeAtomically } from "../../lib/support/files.ts";
import { fillSections, markdownTable } from "../sections.ts";
import { type Imitation, SUITES, type Untried } from "./sets.ts";
import { Simulation } from "./simulate.ts";

const RECORD = join(PROJECT_ROOT, "data/public_data.json"), PAGE = join(PROJECT_ROOT, "docs/public-data.md");

/** What `augment` made of an imitation. */
interface Outcome {
  /** The equation and flags that it was given. */
  command: string[];
  /** The labels of the symmetries that it used. */
  moves?: string[];
  /** Whether it found that the file obeys the equation. */
  obeyed?: boolean;
  /** Whether `inspect` finds that the copies do. */
  copiesObey?: boolean;
  /** Its message, if it refused the file. */
  refusal?: string;
}

async function lpsda(
  words: string[],
  cwd: string,
): Promise<{ json?: Record<string, unknown>; errors: string }> {
  const args = ["run", "-A", join(PROJECT_ROOT, "lib/cli/main.ts"), ...words, "--json"];
  const { code, stdout, stderr } = await new Deno.Command(Deno.execPath(), {
    args,
    cwd,
    env: { NO_COLOR: "1" },
  }).output();
  const [printed, errors] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes).trim());
  if (code !== 0 && code !== 2) throw new Error(`lpsda ${words.join(" ")} failed:\n${errors}`);
  return { json: code === 0 ? JSON.parse(printed) : undefined, errors };
}

function commandFor({ equation, flow, flags }: Imitation): string[] {
  return ["--equation", equation ?? flow.equation, ...flags?.split(" ") ?? []];
}

async function tryImitation(imitation: Imitation, folder: string): Promise<Outcome> {
  const file = await imitation.layout(new Simulation(imitation.flow), folder),
    command = commandFor(imitation);
  const { json, errors } = await lpsda(
    ["augment", file, ...command, "--copies", "2", "--out", "copies.h5"],
    folder,
  );
  if (!json) return { command, refusal: errors.split("lpsda: ").at(-1)!.replaceAll(join(folder, "/"), "") };
  const uses = json.augmentation as { name: string; label: string }[];
  const moves = uses.filter(({ name }) => (json.symmetries as string[]).includes(name)).map(({ label }) =>
    label
  );
  const copies = await lpsda(["inspect", "copies.h5", ...command.slice(0, 2)], folder);
  return { command, moves, obeyed: !json.warning, copiesObey: copies.json?.obeys === true };
}

const isImitation = (entry: Imitation | Untried): entry is Imitation => "flow" in entry;
const keyFor = (suite: string, { sets }: Imitation): string => `${suite}: ${sets[0]}`;

async function record(outcomes: Record<string, Outcome>, words: string[]): Promise<void> {
  for (const [suite, entries] of Object.entries(SUITES)) {
    for (const imitation of entries.filter(isImitation)) {
      const key = keyFor(suite, imitation);
      if (words.length > 0 && !words.some((word) => key.includes(word))) continue;
      const folder = await Deno.makeTempDir();
      try {
        outcomes[key] = await tryImitation(imitation, folder);
        console.error(key, JSON.stringify({ ...outcomes[key], command: undefined }));
        await writeAtomically(RECORD, `${JSON.stringify(outcomes, null, 1)}\n`);
      } catch (error) {
        console.error(key, String(error));
        Deno.exitCode = 1;
      } finally {
        await Deno.remove(folder, { recursive: true });
      }
    }
  }
}

/** The moves of an outcome other than shifts in time, which any data that evolves allows. */
function listGains({ moves = [] }: Outcome): string[] {
  return moves.filter((label) => label !== "time shift");
}

/** Kinds of move, by the words in their labels. The first that fits counts. */
const KINDS: [string, RegExp][] = [
  ["time reversal", /time reversal/],
  ["mirrors or turns", /reflection|turn/],
  ["boosts", /boost/],
  ["scalings", /scaling/],
  ["shifts of a field", /^shift of/],
  ["shifts in space", /shift/],
  ["sign changes", /sign change/],
  ["mixing", /two solutions/],
];

function classifyMove(label: string): string {
  return KINDS.find(([, words]) => words.test(label))?.[0] ?? label;
}

function describeOutcome(outcome: Outcome): string {
  if (outcome.refusal) return `refused: ${outcome.refusal}`;
  const gains = [...new Set(listGains(outcome).map(classifyMove))].join(", ") || "only time shifts";
  if (!outcome.obeyed) return `${gains}. The data is found not to obey the equation.`;
  return outcome.copiesObey ? `${gains}.` : `${gains}. \`inspect\` does not confirm the copies.`;
}

function makeSections(outcomes: Record<string, Outcome>): Record<string, string> {
  const counts = { all: 0, imitated: 0, gaining: 0, confirmed: 0 };
  const tables = Object.entries(SUITES).map(([suite, entries]) => {
    const rows = entries.map((entry) => {
      const sets = entry.sets.map((name) => name.replace(/[_*]/g, "\\$&")).join(", "),
        count = entry.sets.length;
      counts.all += count;
      if (!isImitation(entry)) return { sets, "what `augment` gives": `not tried. ${entry.why}` };
      const outcome = outcomes[keyFor(suite, entry)], [, equation, ...flags] = commandFor(entry);
      if (outcome?.command.join() !== commandFor(entry).join()) {
        throw new Error(`Record ${keyFor(suite, entry)} again.`);
      }
      counts.imitated += count;
      if (listGains(outcome).length > 0) counts.gaining += count;
      if (listGains(outcome).length > 0 && outcome.copiesObey) counts.confirmed += count;
      return {
        sets,
        "what `augment` gives": [describeOutcome(outcome), entry.caveat].filter(Boolean).join(" "),
        "equation": `\`${equation}\``,
        "flags": flags.length > 0 ? `\`${flags.join(" ")}\`` : undefined,
      };
    });
    return `### ${suite}\n\n${markdownTable(rows)}`;
  });
  const summary =
    `Of ${counts.all} sets, ${counts.imitated} have an imitation. **On ${counts.gaining}, \`augment\` gives ` +
    `more than time shifts.** On ${counts.confirmed} of these, \`inspect\` confirms that the copies obey the equation.`;
  return { summary, tables: tables.join("\n\n") };
}

const outcomes: Record<string, Outcome> = JSON.parse(await Deno.readTextFile(RECORD));
if (Deno.args[0] === "--record") await record(outcomes, Deno.args.slice(1));
const page = await Deno.readTextFile(PAGE), filled = fillSections(page, makeSections(outcomes), "public");
if (filled !== page && Deno.args.includes("--check")) {
  console.log("docs/public-data.md is stale. Run: deno run -A tools/public_data/main.ts");
  Deno.exitCode = 1;
} else if (filled !== page) await writeAtomically(PAGE, filled);
