// The releases' command lines, run on this library's command.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { PROJECT_ROOT } from "../../lib/jupyter/project.ts";
import { frameOf, generate, writeTrajectories } from "../../lib/mod.ts";
import { mat, npy, tensor } from "../../test/formats/fixtures.ts";
import { SAMPLES, STEPS, WIDTH } from "./reduced.ts";
import { type Check, listPages, readExamples, type Release, runDeno, workFolder } from "./releases.ts";

const SMALL = `--steps ${STEPS} --width ${WIDTH}`;
const ONE_RUN = `--equation burgers --samples 16 --method ar --augmentation none --profile quick ${SMALL} ` +
  `--test-samples ${SAMPLES}`;

/** A use of every verb. Each may read what those before it wrote. */
const EVERY_VERB = [
  "generate --equation kdv --samples 4 --out a.h5",
  "solve --equation kdv --from a.h5 --frames 3 --out b.h5",
  "inspect a.h5 --equation kdv",
  "symmetries --equation kdv --check",
  "discover a.h5 --take 1",
  "augment a.h5 --equation kdv --copies 1 --out c.npz",
  `train --equation kdv --data a.h5 ${SMALL} --out model`,
  "predict --model model --from a.h5 --frames 20 --out d.npz",
  "export --model model --out model.onnx",
  `sweep sample-complexity ${ONE_RUN} --results records`,
  `results sample-complexity ${ONE_RUN} --results records`,
];

/** The words of a line, as a shell splits it. */
function splitWords(line: string): string[] {
  return [...line.matchAll(/"(.*?)"|\S+/g)].map(([word, quoted]) => quoted ?? word);
}

function lpsda(root: string, words: string[], cwd: string): Promise<string> {
  return runDeno(["run", "-A", join(root, "lib/cli/main.ts"), ...words], cwd);
}

/** The words after `lpsda` in each of a page's commands. */
function readCommands(release: Release, page: string): string[][] {
  return readExamples(release, page).filter(({ language }) => language === "sh")
    .flatMap(({ code }) => code.replaceAll("\\\n", " ").split("\n"))
    .flatMap((line) => line.replace(/ +#.*/, "").match(/(?<=^(deno task )?lpsda ).*/)?.[0] ?? [])
    .map(splitWords);
}

/** The same command with less work, and with no absolute path. */
function reduce(words: string[]): string[] {
  const given = (flag: string): boolean => words.includes(flag), [verb] = words;
  const reduced = words.map((word, index) => {
    if (words[index - 1] === "--samples" && verb === "train") return `${SAMPLES}`;
    if (words[index - 1] === "--samples" && verb === "generate") return `${Math.min(Number(word), 8)}`;
    return word.replace(/^\//, "");
  });
  if (verb === "train") {
    return [...reduced, ...splitWords(SMALL), ...given("--data") ? [] : ["--test-samples", `${SAMPLES}`]];
  }
  // A sweep is hours of training, and with --slurm it would submit jobs. The check of its JSON trains one run.
  return verb === "sweep" && !given("--dry-run") ? [...reduced, "--dry-run"] : reduced;
}

/** Writers of the files that the pages suppose their reader to have. */
const OWN_FILES: Record<string, (path: string) => Promise<void>> = {
  async "burgers.mat"(path) {
    const [u] = await generate({ equation: "u_t + u*u_x = 0.1*u_xx", samples: 1 });
    const x = tensor([1, u.points], (_, j) => j * u.length / u.points),
      t = tensor([u.frames, 1], (i) => i * u.dt);
    await Deno.writeFile(path, mat({ x, t, usol: tensor([u.points, u.frames], (j, i) => frameOf(u, i)[j]) }));
  },
  async "flow.h5"(path) {
    const protocol = { points: 32, frames: 8, duration: 0.1 };
    const [flow] = await generate({ equation: "burgers2d", samples: 1, protocol });
    await writeTrajectories(path, [{ ...flow, components: ["Vx", "Vy"] }]);
  },
  "frames.npy": (path) =>
    Deno.writeFile(path, npy(tensor([9, 16, 8], (i, j, k) => Math.sin(Math.PI * (j / 8 + k / 4) - i / 100)))),
  async "frames.csv"(path) {
    const protocol = { length: 2 * Math.PI, lengthJitter: 0, duration: 0.19, durationJitter: 0 };
    const grid = { points: 64, frames: 20, solvedFrames: 20 };
    const [u] = await generate({ equation: "kdv", samples: 1, protocol: { ...protocol, ...grid } });
    await Deno.writeTextFile(
      path,
      Array.from({ length: u.frames }, (_, i) => frameOf(u, i).join()).join("\n"),
    );
  },
};

async function runPage(release: Release, commands: string[][]): Promise<string> {
  const folder = workFolder(release);
  for (const words of commands) {
    for (const file of words.filter((word) => Object.hasOwn(OWN_FILES, word))) {
      if (!existsSync(join(folder, file))) await OWN_FILES[file](join(folder, file));
    }
    await lpsda(PROJECT_ROOT, reduce(words), folder);
  }
  return `${commands.length} run`;
}

/** A check for each page with commands, which run in order in one folder. Other programs' lines are left out. */
export function commandChecks(release: Release): Check[] {
  return listPages(release).flatMap((page) => {
    const commands = readCommands(release, page);
    const name = `${release.version} commands of ${page}`;
    return commands.length ? [{ name, run: () => runPage(release, commands) }] : [];
  });
}

/** The path of every value in some JSON, such as "train.run.seed", and again with its type. */
function listKeys(value: unknown, path: string): string[] {
  // Null stands for a value that is not known, such as the commit of a copy without history.
  if (value === null) return [path];
  const own = [path, `${path}: ${Array.isArray(value) ? "array" : typeof value}`];
  if (typeof value !== "object") return own;
  const pathTo = (key: string): string => Array.isArray(value) ? `${path}[]` : `${path}.${key}`;
  return [...own, ...Object.entries(value).flatMap(([key, member]) => listKeys(member, pathTo(key)))];
}

async function compareJson(release: Release): Promise<string> {
  const verbs = await lpsda(release.folder, ["--help"], release.folder);
  const lines = EVERY_VERB.map(splitWords).filter(([verb]) => new RegExp(`^ +${verb} `, "m").test(verbs));
  const [then, now] = await Promise.all([release.folder, PROJECT_ROOT].map(async (root) => {
    const folder = workFolder(release), keys = new Set<string>();
    for (const words of lines) {
      for (const key of listKeys(JSON.parse(await lpsda(root, [...words, "--json"], folder)), words[0])) {
        keys.add(key);
      }
    }
    return keys;
  }));
  const lost = then.difference(now);
  if (lost.size) throw new Error(`These are no longer in the JSON:\n${[...lost].join("\n")}`);
  return `${then.size} keys of ${lines.length} verbs`;
}

/** Every key that a verb of the release gives with --json must still be there, with a value of the same type. */
export function jsonChecks(release: Release): Check[] {
  return [{ name: `${release.version} --json of every verb`, run: () => compareJson(release) }];
}
