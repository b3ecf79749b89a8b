import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { readTrajectories, solve, writeTrajectories } from "../../lib/mod.ts";
import { writeAtomically } from "../../lib/support/files.ts";
import { assert, assertEquals, assertLess, assertMatch, assertStringIncludes } from "../assert.ts";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const folder = Deno.makeTempDirSync();
globalThis.addEventListener("unload", () => Deno.removeSync(folder, { recursive: true }));

function command(
  line: string,
  env = {},
  cwd = folder,
  launch = ["run", "-A", join(ROOT, "lib/cli/main.ts")],
): Deno.Command {
  return new Deno.Command(Deno.execPath(), {
    args: [...launch, ...line.split(" ")],
    cwd,
    stdout: "piped",
    stderr: "piped",
    env: { LPSDA_CACHE: join(folder, "cache"), ...env },
  });
}

async function lpsda(
  ...given: Parameters<typeof command>
): Promise<{ code: number; out: string; error: string }> {
  const { code, stdout, stderr } = await command(...given).output(), decoder = new TextDecoder();
  return { code, out: decoder.decode(stdout), error: decoder.decode(stderr) };
}

async function json(line: string): Promise<Record<string, number>> {
  const { code, out, error } = await lpsda(`${line} --json`);
  assertEquals(code, 0, error);
  return JSON.parse(out);
}

const EQUATION = "--equation u_t+u*u_x=nu*u_xx --parameter nu=0.1";
const GENERATE =
  `generate ${EQUATION} --samples 2 --points 64 --frames 6 --length 2pi --jitter 0 --duration 1 --amplitude 0.05 --workers 1`;
await Deno.writeTextFile(join(folder, "flat.csv"), "1.5,1.5,1.5,1.5\n1.5,1.5,1.5,1.5\n");

Deno.test("generate, augment, inspect and solve feed each other", async () => {
  assert((await json(`${GENERATE} --out a.h5`)).seconds > 0);
  const [first] = await readTrajectories(join(folder, "a.h5"));
  assertEquals([first.frames, first.points, first.length], [6, 64, 2 * Math.PI]);
  assertEquals((await json(`augment a.h5 ${EQUATION} --copies 3 --seed 1 --out b.npz`)).warning, undefined);
  const found = await json(`inspect b.npz ${EQUATION}`);
  assertEquals([found.trajectories, found.frames, found.points, found.obeys], [6, 6, 64, true]);
  assertLess(
    (await json(`solve ${EQUATION} --from b.npz --solver etdrk4 --out a.h5 --force`)).worstDifference,
    1e-5,
  );
  assertStringIncludes((await lpsda("augment a.h5 --equation kdv --out c.h5")).error, "does not obey");
});

Deno.test("bad input exits 2 and a divergence 1, with one message and no output", async () => {
  const grid = "--length 1 --dt 5 --end-point distinct";
  const failures = [
    ["inspct", 2, "Did you mean inspect?"],
    ["inspect missing.h5", 2, "missing.h5 does not exist"],
    ["augment flat.csv --equation kdv --out no.h5", 2, "--length"],
    [`${GENERATE} --out flat.csv`, 2, "--force"],
    [`${GENERATE} --out flat.csv/no.h5`, 2, "not a folder"],
    [`${GENERATE} --out no.txt`, 2, ".h5 or .npz"],
  ] as const;
  for (const [line, expected, message] of failures) {
    const { code, out, error } = await lpsda(`${line} --json`);
    assertEquals([code, out], [expected, ""], line);
    assertMatch(error, /^lpsda: .*\n$/);
    assertStringIncludes(error, message);
  }
  const { code, error } = await lpsda(`solve --equation u_t=u^2 --from flat.csv ${grid} --out no.h5`);
  assertEquals(code, 1);
  assertMatch(error, /(^|\n)lpsda: Trajectory 0: .*\n$/);
  assert(!existsSync(join(folder, "no.h5")));
});

Deno.test("INIT_CWD counts under deno task, and a stale one does not", async () => {
  const line = "inspect flat.csv --length 1 --dt 1", stale = { INIT_CWD: ROOT, npm_config_user_agent: "npm" };
  assertEquals((await lpsda(line, stale)).code, 0);
  assertEquals((await lpsda(line, { INIT_CWD: folder }, ROOT, ["task", "lpsda"])).code, 0);
});

Deno.test("help and the version go to standard output", async () => {
  assertMatch((await lpsda("--version")).out, /^lpsda \d+\.\d+\.\d+/);
  assertStringIncludes(
    (await lpsda("solve --help")).out,
    "Usage: lpsda solve --equation E --from FILE... --out FILE",
  );
});

/** Starts a long `solve`, and returns once its output is begun. */
async function startWriting(out, wrapper = []) {
  if (!existsSync(join(folder, "starts.npz"))) {
    const start = solve("burgers", {
      initial: [0, 1, 2, 1, 0, -1, -2, -1].map((u) => u / 1e3),
      length: 6,
      dt: 1,
      frames: 1,
    });
    await writeTrajectories(join(folder, "starts.npz"), Array(2000).fill(start));
  }
  const line = `solve --equation burgers --from starts.npz --frames 200 --out ${out}`;
  const [program, ...args] = [
    ...wrapper,
    Deno.execPath(),
    "run",
    "-A",
    join(ROOT, "lib/cli/main.ts"),
    ...line.split(" "),
  ];
  const child = new Deno.Command(program, { args, cwd: folder, stdout: "piped", stderr: "piped" }).spawn();
  const finished = child.output();
  let running = true;
  finished.then(() => running = false);
  while (running && !listOutputs(out).length) await new Promise((resolve) => setTimeout(resolve, 20));
  return { child, finished };
}

/** Without the trial file of one byte, which is there for a moment only. */
function listOutputs(out) {
  return [...Deno.readDirSync(folder)].map(({ name }) => name)
    .filter((name) =>
      name.startsWith(out) && statSync(join(folder, name), { throwIfNoEntry: false })?.size > 1
    );
}

Deno.test(
  "SIGTERM, even twice, removes the unfinished file",
  { ignore: Deno.build.os === "windows" },
  async () => {
    const { child, finished } = await startWriting("ended.npz");
    child.kill("SIGTERM");
    child.kill("SIGTERM");
    assertEquals([(await finished).code, listOutputs("ended.npz")], [143, []]);
  },
);

Deno.test(
  "a hang-up stops the work, but not under nohup",
  { ignore: Deno.build.os !== "linux" },
  async () => {
    for (const [wrapper, code] of [[["env", "--default-signal=HUP"], 129], [["nohup"], 143]]) {
      const { child, finished } = await startWriting("hung.npz", wrapper);
      child.kill("SIGHUP");
      if (code === 143) child.kill("SIGTERM");
      assertEquals([(await finished).code, listOutputs("hung.npz")], [code, []]);
    }
  },
);

Deno.test("a rerun removes the unfinished file of a killed run, but not of a live one", async () => {
  const { child, finished } = await startWriting("killed.npz");
  const path = join(folder, "killed.npz"), [partial] = listOutputs("killed.npz");
  const users = ["killed.npz.partial", "killed.npz.20240101.partial"];
  for (const name of users) Deno.writeTextFileSync(join(folder, name), "mine");
  await writeAtomically(path, "first");
  assert(existsSync(join(folder, partial)));
  child.kill("SIGKILL");
  await finished;
  await writeAtomically(path, "second");
  assertEquals(listOutputs("killed.npz").sort(), ["killed.npz", ...users].sort());
});

Deno.test("Ctrl-C stops the work and leaves no output", { ignore: Deno.build.os === "windows" }, async () => {
  const cache = join(folder, "interrupted");
  const child = command("generate --equation kdv --samples 2000 --workers 1 --out stopped.h5", {
    LPSDA_CACHE: cache,
  }).spawn();
  const finished = child.output();
  let running = true;
  finished.then(() => running = false);
  while (running && !existsSync(cache)) await new Promise((resolve) => setTimeout(resolve, 20));
  child.kill("SIGINT");
  const { code, stderr } = await finished;
  assertEquals(code, 130);
  assertStringIncludes(new TextDecoder().decode(stderr), "Interrupted");
  assert(![...Deno.readDirSync(folder)].some(({ name }) => name.startsWith("stopped")));
});
