import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { executeNotebook, type ExecuteOptions } from "../../lib/jupyter/execute.ts";
import { joined, readNotebook } from "../../lib/jupyter/notebook.ts";
import { renderPage } from "../../lib/jupyter/page.ts";
import {
  assert,
  assertEquals,
  assertMatch,
  assertRejects,
  assertStringIncludes,
  assertThrows,
} from "../assert.ts";

const LIB = new URL("../../lib/", import.meta.url);
const IMPORT_BAR = `import { progressBar } from "${LIB}display/progress_bar.ts";`;

async function notebookFile(...sources: string[]): Promise<{ path: string } & AsyncDisposable> {
  const folder = await Deno.makeTempDir(), path = join(folder, "test.ipynb");
  const cells = sources.map((source) =>
    source.startsWith("#") ? { cell_type: "markdown", metadata: {}, source } : {
      cell_type: "code",
      metadata: {},
      source,
      execution_count: 9,
      outputs: [{ output_type: "stream", text: "stale" }],
    }
  );
  await Deno.writeTextFile(path, JSON.stringify({ cells, metadata: {}, nbformat: 4, nbformat_minor: 4 }));
  return { path, [Symbol.asyncDispose]: () => Deno.remove(folder, { recursive: true }) };
}

async function execute(sources: string[], options?: ExecuteOptions) {
  await using file = await notebookFile(...sources);
  return await executeNotebook(file.path, options);
}

Deno.test("the real kernel's outputs land in their cells, up to the first failure", async () => {
  const { notebook, failure } = await execute([
    "# Title\nWith $u_t * u_x * u$.",
    `${IMPORT_BAR} const bar = progressBar();
     for (let done = 0; done <= 2; done++) bar.onProgress({ task: "a", done, total: 2 });
     for (let i = 0; i < 300; i++) console.log(i);`,
    `console.log("${LIB}mod.ts <b>"); const n: number = 6; n * 7`,
    'throw new RangeError("too far")',
    'console.log("never")',
  ]);
  const [, first, second, third, fourth] = notebook.cells;
  assertEquals(first.outputs!.length, 2);
  assertMatch(joined(first.outputs![0].data!["text/plain"]), /^a {2}█{20} {2}2\/2/);
  assertEquals(first.outputs![1].text, Array.from({ length: 300 }, (_, i) => `${i}\n`).join(""));
  assertEquals(second.outputs, [
    { output_type: "stream", name: "stdout", text: "lib/mod.ts <b>\n" },
    { output_type: "execute_result", data: { "text/plain": "42" }, metadata: {}, execution_count: 2 },
  ]);
  assertEquals(third.outputs![0].ename, "RangeError");
  assertEquals([fourth.execution_count, fourth.outputs], [null, []]);
  assertMatch(failure!, /^Cell 4 .*RangeError: too far/s);

  const page = renderPage(notebook);
  for (const part of ["<title>Title</title>", 'class="katex"', "data:font/woff2", "mod.ts &#60;b&#62;"]) {
    assertStringIncludes(page, part);
  }
  assert(!/<script|<link|<em>|url\((?!data:)|src="(?!data:)/.test(page));
});

Deno.test("a syntax error, a value that fails to display and a dying kernel are failures", async () => {
  const cases = [
    ["let x = ;", "yntax"],
    ['({ [Symbol.for("Jupyter.display")]() { throw new Error("no " + "picture"); } })', "no picture"],
    ["Deno.exit(3)", "The kernel died"],
  ];
  for (const [source, cause] of cases) assertStringIncludes((await execute([source])).failure ?? "", cause);
});

Deno.test({
  name: "the stop button's SIGINT ends the work, and the kernel and the bar live on",
  ignore: Deno.build.os === "windows",
  async fn() {
    const { notebook, failure } = await execute([
      `${IMPORT_BAR} const bar = progressBar(); const { signal } = bar; Deno.kill(Deno.pid, "SIGINT");
       while (!signal.aborted) await new Promise((resolve) => setTimeout(resolve));`,
      "console.log(signal.reason.name, bar.signal.aborted)",
    ]);
    assertEquals([failure, notebook.cells[1].outputs![0].text], [undefined, "AbortError false\n"]);
  },
});

Deno.test({
  name: "an aborted run leaves no kernel behind",
  ignore: Deno.build.os === "windows",
  async fn() {
    const controller = new AbortController();
    let pid = 0;
    const onMessage: ExecuteOptions["onMessage"] = ({ type, content }) => {
      if (type !== "display_data") return;
      pid = Number(content.data["text/plain"]);
      controller.abort(new Error("enough"));
    };
    const source =
      'Deno.jupyter.broadcast("display_data", { data: { "text/plain": `${Deno.pid}` } }); while (true);';
    await assertRejects(() => execute([source], { signal: controller.signal, onMessage }), Error, "enough");
    assertThrows(() => Deno.kill(pid, "SIGCONT"), Deno.errors.NotFound);
  },
});

Deno.test("the notebooks task prints results and saves them in place", async () => {
  await using file = await notebookFile("# Heading", "6 * 7");
  const task = fileURLToPath(new URL("jupyter/execute_all.ts", LIB));
  const run = (name: string) =>
    new Deno.Command(Deno.execPath(), { args: ["run", "-A", task, name], env: { NO_COLOR: "1" } }).output();
  const { code, stdout } = await run(file.path);
  assertEquals(code, 0);
  assertMatch(new TextDecoder().decode(stdout), /Heading\n42\n/);
  assertEquals((await readNotebook(file.path)).cells[1].outputs![0].data, { "text/plain": ["42"] });
  assertEquals((await run("no such notebook")).code, 2);
});

Deno.test("the event that Jupyter sets on Windows stops the work, and an earlier press does not", async () => {
  // A stand-in for kernel32, with an event that resets when a wait sees it.
  const { notebook, failure } = await execute([
    `let isSet = true;
     Deno.env.set("JPY_INTERRUPT_EVENT", "420");
     Deno.dlopen = () => ({ symbols: { WaitForSingleObject(handle, milliseconds) {
       if (handle !== 420n || milliseconds !== 0) Deno.exit(1);
       const result = isSet ? 0 : 258;
       isSet = false;
       return result;
     } } });`,
    `${IMPORT_BAR} const bar = progressBar(); const { signal } = bar;
     await new Promise((resolve) => setTimeout(resolve, 120));
     const early = signal.aborted;
     isSet = true;
     while (!signal.aborted) await new Promise((resolve) => setTimeout(resolve));`,
    "console.log(early, signal.reason.name, bar.signal.aborted)",
  ], { signal: AbortSignal.timeout(120_000) });
  assertEquals([failure, notebook.cells[2].outputs![0].text], [undefined, "false AbortError false\n"]);
});

Deno.test("the client runs where native addons, and so libuv's polling, are forbidden", async () => {
  await using file = await notebookFile('console.log("é".repeat(1e6))');
  const task = fileURLToPath(new URL("jupyter/execute_all.ts", LIB));
  const { success, stderr } = await new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", "--deny-ffi", task, file.path],
  }).output();
  assert(success, new TextDecoder().decode(stderr));
  assert(joined((await readNotebook(file.path)).cells[0].outputs![0].text) === `${"é".repeat(1e6)}\n`);
});
