import { basename, join, resolve } from "node:path";
import { stateDuration } from "../../lib/jupyter/duration_line.ts";
import { findJupyter, type Run } from "../../lib/jupyter/jupyter.ts";
import { joined, type Output, readNotebook } from "../../lib/jupyter/notebook.ts";
import { OutputRecorder, withoutLocalPaths } from "../../lib/jupyter/outputs.ts";
import { findNotebooks, requireRecentDeno } from "../../lib/jupyter/project.ts";
import { InputError } from "../../lib/support/errors.ts";
import { assert, assertEquals, assertLess, assertRejects, assertThrows } from "../assert.ts";

Deno.test("notebooks are found by number or by part of a name", () => {
  const found = findNotebooks(["1", "02_symm", "solvers_and"]).map((path) => basename(path));
  assertEquals(found, ["01_solvers_and_data.ipynb", "02_symmetries.ipynb"]);
  assertThrows(() => findNotebooks(["_"]), InputError, "Several");
});

Deno.test("the saved notebooks are small, and each cell ran without error", async () => {
  for (const path of findNotebooks([])) {
    assertLess((await Deno.stat(path)).size, 1.5e6, path);
    for (const cell of (await readNotebook(path)).cells) {
      if (cell.cell_type !== "code" || !joined(cell.source).trim()) continue;
      assert(cell.execution_count && cell.outputs!.every((output) => output.output_type !== "error"), path);
    }
  }
});

Deno.test("no line of code in a notebook is wider than a cell in a small window", async () => {
  for (const path of findNotebooks([])) {
    const code = (await readNotebook(path)).cells.filter((cell) => cell.cell_type === "code");
    const lines = code.flatMap((cell) => joined(cell.source).split("\n"));
    assertEquals(lines.filter((line) => line.length > 110), [], path);
  }
});

Deno.test("a notebook's time is stated under its title, once", () => {
  const notebook = { cells: [{ cell_type: "markdown", source: ["# Title\n", "\n", "Text"] }] };
  stateDuration(notebook, 31, 2, false);
  assertEquals(joined(notebook.cells[0].source), "# Title\n\nText");
  for (const seconds of [31, 170]) stateDuration(notebook, seconds, 2, true);
  assertEquals(
    notebook.cells[0].source,
    "# Title\n\n*Running every cell takes about 3 minutes on 2 cores.*\n\nText",
  );
});

Deno.test("a Deno whose kernel hides failures is refused", () => {
  assertThrows(() => requireRecentDeno("2.8.3"), InputError, "deno upgrade");
  for (const version of ["2.9.0", "2.10.1", "3.0.0"]) requireRecentDeno(version);
});

Deno.test("a later cell can update a display, and clearing can wait for the next output", () => {
  const recorder = new OutputRecorder(), first: Output[] = [], second: Output[] = [];
  const content = (text: string) => ({ data: { "text/plain": text }, transient: { display_id: "a" } });
  recorder.record({ type: "display_data", content: content("old") }, first, 1);
  recorder.record({ type: "update_display_data", content: content("new") }, second, 2);
  assertEquals([first.map((output) => output.data), second], [[{ "text/plain": "new" }], []]);
  recorder.record({ type: "clear_output", content: { wait: true } }, first, 1);
  assertEquals(first.length, 1);
  recorder.record({ type: "stream", content: { name: "stdout", text: "x" } }, first, 1);
  assertEquals(first.map((output) => output.text), ["x"]);
});

Deno.test("whole local paths are shortened, and nothing else is", () => {
  const home = resolve("/home/me"), root = join(home, "project");
  const paths = [join(root, "lib"), root, join(home, ".cache"), `${home}2`, `AAAA${home}/BBBB`];
  const [{ text }] = withoutLocalPaths([{ output_type: "stream", text: paths }], root, home);
  assertEquals(text, ["lib", ".", join("~", ".cache"), ...paths.slice(3)]);
});

/** A machine on which only the commands that match `works` succeed; the private Jupyter, once installed. */
function machine(works: RegExp): { run: Run; changes: string[] } {
  const changes: string[] = [];
  let installed = false;
  const run: Run = (command, quiet) => {
    const line = command.join(" ");
    if (!quiet) changes.push(line);
    installed ||= works.test(line) && line.includes("pip install");
    return Promise.resolve(works.test(line) || (installed && /^own.*jupyterlab --version/.test(line)));
  };
  return { run, changes };
}

Deno.test("an installed Jupyter is used as it is; else uv, then a venv, sets one up", async () => {
  const cases: [RegExp, RegExp, RegExp][] = [
    [/^jupyter notebook|^uv/, /^jupyter notebook$/, /^$/],
    [/^uv/, /^own.* -m jupyterlab$/, /^uv venv .*;uv pip install --python own\S+ jupyterlab$/],
    [
      /^python (--version|-m venv)|^own.*pip/,
      /^own.* -m jupyterlab$/,
      /^python -m venv .*;own\S+ -m pip install/,
    ],
  ];
  for (const [works, server, expected] of cases) {
    const { run, changes } = machine(works);
    assert(server.test((await findJupyter("own", run, () => {})).server.join(" ")));
    assert(expected.test(changes.join(";")), changes.join(";"));
  }
});

Deno.test("where no Jupyter can be set up, the message says what failed and what to install", async () => {
  const find = (works: RegExp) => () => findJupyter("own", machine(works).run, () => {});
  await assertRejects(find(/^$/), InputError, "python3 -m pip install jupyterlab");
  await assertRejects(find(/^uv --version/), InputError, "`uv venv --allow-existing own` failed");
});
