// `deno task package`: writes what `deno publish` would upload to dist/, as a folder and as a zip archive.
import { rm } from "node:fs/promises";
import { dirname, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { zipSync } from "npm:fflate@0.8.4";
import project from "../deno.json" with { type: "json" };
import { writeAtomically } from "../lib/support/files.ts";
import { listRecordNames, RECORD_NAMES_FILE } from "./record_names.ts";

const ROOT = Deno.realPathSync(fileURLToPath(new URL("..", import.meta.url)));
const NAME = `lpsda-${project.version}`;
/** A fixed date, so that the same files give the same archive. Zip stores local time. */
const FILE_DATE = new Date(2000, 0, 1);

function fail(message: string): never {
  console.error(message);
  Deno.exit(1);
}

/** Asks Deno itself, so that the package cannot differ from the published one, and passes the same checks. */
async function publishedFiles(): Promise<string[]> {
  const { success, stderr } = await new Deno.Command(Deno.execPath(), {
    args: ["publish", "--dry-run", "--allow-dirty"],
    cwd: ROOT,
    env: { NO_COLOR: "1" },
  }).output();
  const report = new TextDecoder().decode(stderr);
  if (!success) fail(`${report}\nNo package was built, since \`deno publish --dry-run\` failed.`);
  const files = [...report.matchAll(/^ +(file:\S+) \([\d.]+\w*B\)\r?$/gm)]
    .map(([, url]) => relative(ROOT, fileURLToPath(url)).replaceAll(sep, "/"));
  const missing = Object.values(project.exports).find((entry) => !files.includes(entry.slice("./".length)));
  if (missing) fail(`${report}\nThe entry point ${missing} is not among the files in this report of Deno's.`);
  return files.sort();
}

if (Deno.args.length > 0) {
  console.error(`Usage: deno task package\n\nWrites dist/${NAME}/ and dist/${NAME}.zip. It has no options.`);
  Deno.exit(["--help", "-h"].includes(Deno.args[0]) ? 0 : 2);
}

// Records that were swept since the list was written go into the package too.
await writeAtomically(join(ROOT, RECORD_NAMES_FILE), listRecordNames());

const files = await publishedFiles(), folder = join(ROOT, "dist", NAME), partial = `${folder}.partial`;
const remove = (path: string): Promise<void> => rm(path, { recursive: true, force: true });
const entries: Record<string, Uint8Array> = {};
await remove(partial);
for (const file of files) {
  const bytes = entries[`${NAME}/${file}`] = await Deno.readFile(join(ROOT, file));
  await Deno.mkdir(dirname(join(partial, file)), { recursive: true });
  await Deno.writeFile(join(partial, file), bytes);
}
await remove(folder);
await Deno.rename(partial, folder);
const archive = zipSync(entries, { mtime: FILE_DATE });
await writeAtomically(`${folder}.zip`, archive);

const records = files.filter((file) => file.startsWith("data/results/")).length;
console.log(`Folder:  ${folder} (${files.length} files, of which records: ${records})`);
console.log(`Archive: ${folder}.zip (${(archive.length / 1e6).toFixed(1)} MB)`);
