// Uses lpsda as its users do, from a folder outside the checkout: from a git clone, from the built package, and
// from that package on a web server, which is how a registry serves it.
// Usage: deno run -A .ci/installed.ts
import { existsSync, readdirSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { unzipSync } from "npm:fflate@0.8.4";
import project from "../deno.json" with { type: "json" };
import { writeAtomically } from "../lib/support/files.ts";
import { assert, assertEquals, assertGreater, assertMatch, assertStringIncludes } from "../test/assert.ts";

const ROOT = fileURLToPath(new URL("..", import.meta.url)), DENO = Deno.execPath();
const TINY = "--equation burgers --profile quick --steps 2 --width 4 --test-samples 2";
/** Picks a single run of an experiment. */
const ONE_RUN = `sample-complexity ${TINY} --samples 16 --method ar --augmentation none`;

type Environment = Record<string, string>;

/** Someone with an empty home folder, and a way to run commands as them. */
interface User {
  folder: string;
  cache: string;
  run(...command: string[]): Promise<string>;
}

async function run(command: readonly string[], cwd: string, env: Environment): Promise<string> {
  const [program, ...args] = command, decoder = new TextDecoder();
  const { success, stdout, stderr } = await new Deno.Command(program, { args, cwd, env, clearEnv: true })
    .output();
  assert(success, `${command.join(" ")} failed:\n${decoder.decode(stdout)}${decoder.decode(stderr)}`);
  return decoder.decode(stdout).trim();
}

const scratch = await Deno.realPath(await Deno.makeTempDir({ prefix: "lpsda installed " }));
globalThis.addEventListener("unload", () => Deno.removeSync(scratch, { recursive: true }));
const environment: Environment = {
  ...Object.fromEntries(
    Object.entries(Deno.env.toObject()).filter(([key]) => !/^(LPSDA|XDG|GIT)_/.test(key)),
  ),
  // Deno's own cache stays where it is, so that no dependency is downloaded again.
  DENO_DIR: JSON.parse(await run([DENO, "info", "--json"], scratch, Deno.env.toObject())).denoDir,
  PATH: [dirname(DENO), Deno.env.get("PATH")].join(delimiter),
  NO_COLOR: "1",
};

function newUser(name: string, xdgCache?: string): User {
  const home = join(scratch, name), folder = join(home, "work");
  Deno.mkdirSync(folder, { recursive: true });
  const env = { ...environment, HOME: home, ...xdgCache && { XDG_CACHE_HOME: join(home, xdgCache) } };
  const cache = join(home, xdgCache ?? (Deno.build.os === "darwin" ? "Library/Caches" : ".cache"), "lpsda");
  return { folder, cache, run: (...command) => run(command, folder, env) };
}

/** Clones a commit of the work tree as it is now, so that changes are tried before they are committed. */
async function cloneWorkTree(user: User): Promise<string> {
  const origin = join(scratch, "origin.git"), clone = join(scratch, "lpsda");
  const git = ["git", "-C", ROOT, `--git-dir=${origin}`, `--work-tree=${ROOT}`];
  await user.run("git", "init", "--bare", origin);
  await user.run(...git, "add", "--all");
  await user.run(...git, "-c", "user.name=CI", "-c", "user.email=ci@localhost", "commit", "-m", "Work tree");
  await user.run("git", "clone", pathToFileURL(origin).href, clone);
  return clone;
}

/** Builds the package, checks its archive against its folder, and unpacks the archive elsewhere. */
async function unpackedPackage(user: User, clone: string): Promise<string> {
  await user.run(DENO, "task", "--config", join(clone, "deno.json"), "package");
  const name = `lpsda-${project.version}`, dist = join(clone, "dist");
  for (const [path, bytes] of Object.entries(unzipSync(await Deno.readFile(join(dist, `${name}.zip`))))) {
    assertEquals(bytes, await Deno.readFile(join(dist, path)), path);
    await writeAtomically(join(scratch, path), bytes);
  }
  return join(scratch, name);
}

/** Imports the library, and prints what the checks need to know of it. */
function program(base: URL, seed: number): string {
  return `import { generate } from "${new URL(project.exports["."], base)}";
    import { experimentResults } from "${new URL(project.exports["./paper"], base)}";
    import { lineChart } from "${new URL(project.exports["./plot"], base)}";
    let workers = 0;
    globalThis.Worker = class extends Worker { constructor(...given) { super(...given); workers++; } };
    const options = { equation: "burgers", samples: 4, seed: ${seed} };
    const shared = await generate({ ...options, workers: 2 });
    const alone = await generate({ ...options, workers: 1, cache: false });
    const same = shared.every(({ values }, i) => values.every((value, j) => value === alone[i].values[j]));
    const records = (await experimentResults("all")).filter(({ record }) => record).length;
    console.log(JSON.stringify({ onWorkers: workers > 0, same, records }));
    lineChart({ title: "Last frame", series: [{ x: [0, 1], y: shared[0].values.slice(-2) }] });`;
}

async function checkLibrary(user: User, base: URL, runner: string, records: number): Promise<void> {
  const expected = JSON.stringify({ onWorkers: true, same: true, records });
  await Deno.writeTextFile(join(user.folder, "script.ts"), program(base, 1));
  assertEquals(await user.run(DENO, "run", "-A", "script.ts"), expected);

  const path = join(user.folder, "own.ipynb");
  const cells = [{ cell_type: "code", metadata: {}, source: program(base, 2) }];
  await Deno.writeTextFile(path, JSON.stringify({ nbformat: 4, nbformat_minor: 4, metadata: {}, cells }));
  await user.run(DENO, "task", "--config", join(runner, "deno.json"), "notebooks", path);
  // Progress bars may come before them.
  const [printed, figure] = JSON.parse(await Deno.readTextFile(path)).cells[0].outputs.slice(-2);
  assertEquals(printed.text.join("").trim(), expected);
  assertStringIncludes(figure.data["image/svg+xml"].join(""), "Last frame");
  assertEquals(
    readdirSync(user.cache, { recursive: true }).filter((f) => `${f}`.endsWith(".bin")).length,
    8,
  );
}

/** Installs the command, and returns a way to run it with --json. */
// deno-lint-ignore no-explicit-any
async function install(user: User, base: URL): Promise<(line: string) => Promise<any>> {
  const root = join(user.folder, "..", "tools"), main = new URL("lib/cli/main.ts", base);
  const source = base.protocol === "file:"
    ? ["--config", fileURLToPath(new URL("deno.json", base)), fileURLToPath(main)]
    : [main.href];
  await user.run(DENO, "install", "-g", "-A", "-n", "lpsda", "--root", root, ...source);
  return async (line) => JSON.parse(await user.run(join(root, "bin", "lpsda"), ...line.split(" "), "--json"));
}

const inCheckout = (...words: string[]): Promise<string> =>
  newUser("checkout").run(DENO, "run", "-A", join(ROOT, "lib/cli/main.ts"), ...words, "--json");
const cloner = newUser("cloner");
const [clone, cells, { reused: records }] = await Promise.all([
  cloneWorkTree(cloner),
  inCheckout("results").then(JSON.parse),
  inCheckout("sweep", "all", "--dry-run").then(JSON.parse),
]);

/** Each copy sweeps one run with a seed of its own. The record of seed 0 is in the clone when the package is built. */
async function checkCopy(
  user: User,
  base: URL,
  runner: string,
  results: string,
  seed: number,
): Promise<void> {
  const start = performance.now();
  await checkLibrary(user, base, runner, records);

  const lpsda = await install(user, base);
  assertEquals(await lpsda("--version"), { version: project.version });
  assertEquals(await lpsda("results"), cells);
  await lpsda("generate --equation burgers --samples 4 --workers 2 --out data.h5");
  assertGreater((await lpsda(`train ${TINY} --samples 4 --out model`)).nmse, 0);
  assert(existsSync(join(user.folder, "model", "result.json")));

  assertEquals((await lpsda(`results ${ONE_RUN} --seed 0`)).length, seed === 0 ? 0 : 1, "the shipped record");
  const { trained, folder } = await lpsda(`sweep ${ONE_RUN} --seed ${seed}`);
  assertEquals([trained.length, folder], [1, results]);
  assertEquals((await lpsda(`results ${ONE_RUN} --seed ${seed}`)).length, 1, "the new record");
  console.log(`ok  ${base} (${((performance.now() - start) / 1000).toFixed(0)} s)`);
}

const folderUrl = (path: string): URL => pathToFileURL(join(path, "/"));

await checkCopy(cloner, folderUrl(clone), clone, join(clone, "data", "results"), 0);

const unpacked = await unpackedPackage(cloner, clone), unpacker = newUser("unpacker", "elsewhere");
// The package must stand alone.
await Deno.remove(clone, { recursive: true });
await checkCopy(unpacker, folderUrl(unpacked), unpacked, join(unpacker.cache, "results"), 1);

// Deno keeps remote modules for good, so each run serves them at a new address.
const prefix = `/${crypto.randomUUID()}/`, visitor = newUser("visitor");
const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async ({ url }) => {
  const path = join(unpacked, new URL(url).pathname.slice(prefix.length));
  if (!existsSync(path)) return new Response(null, { status: 404 });
  const type = path.endsWith(".json") ? "application/json" : "text/typescript";
  return new Response(await Deno.readFile(path), { headers: { "content-type": type } });
});
const served = new URL(prefix, `http://127.0.0.1:${server.addr.port}`);
await checkCopy(visitor, served, unpacked, join(visitor.cache, "results"), 2);

// Without the server the modules come from Deno's cache, and the missing records get one notice.
await server.shutdown();
const offline = `import { experimentResults } from "${served}lib/paper.ts";
  await experimentResults("all", { onNotice: console.log });`;
const notices = await visitor.run(DENO, "eval", offline);
assertMatch(notices, /^The records at \S+ cannot be fetched .*$/);
console.log(`Each copy found the checkout's ${records} records.`);
