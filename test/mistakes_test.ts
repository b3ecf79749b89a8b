import * as main from "../lib/mod.ts";
import * as paper from "../lib/paper.ts";
import * as plot from "../lib/plot.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "./assert.ts";

const functions = Object.entries({ ...main, ...paper, ...plot })
  .filter(([name, value]) => typeof value === "function" && /^[a-z]/.test(name));

async function catchError(call) {
  try {
    await call();
  } catch (error) {
    return error;
  }
}

Deno.test("a public function that is called with nothing works, or says what it takes", async () => {
  const bare = [];
  for (const [name, call] of functions) {
    const error = await catchError(call);
    if (error && !(error instanceof main.InputError)) bare.push(`${name}: ${error}`);
  }
  assertEquals(bare, []);
});

Deno.test("a promise in place of data or of a model is called a missing await", async () => {
  const promise = Promise.resolve([]);
  const data = [main.solve("kdv", { initial: [0, 0.1, 0, -0.1], length: 64, dt: 0.1, frames: 3 })];
  const calls = [
    () => main.augment(promise, { equation: "kdv" }),
    () => main.train({ data: promise }),
    () => main.predict(promise, data),
    () => main.evaluate({}, promise),
    () => main.compareModels(promise, promise, data),
    () => main.exportModel(promise),
    () => main.discover(promise),
    () => main.inspect(promise),
    () => main.planAugmentation(promise),
    () => main.writeTrajectories("never.npz", promise),
    () => main.solveAgain("kdv", promise),
    () => main.windowOf(promise, 0, 1),
    () => plot.heatMaps({ title: "", panels: [{ trajectory: promise }] }),
    () => plot.scoreTable({ run: promise }),
    () => plot.table(promise),
    () => plot.show(promise),
    () => paper.resultTable(promise),
  ];
  for (const call of calls) assertStringIncludes(`${call} ${await catchError(call)}`, "Put `await`");
});

Deno.test("fno-spacetime trains the model that is stored as fno2d, and is the name that errors give", async () => {
  const data = [main.solve("kdv", { initial: [0, 0.1, 0, -0.1], length: 64, dt: 0.1, frames: 6 })];
  const options = {
    data: [...data, ...data, ...data],
    history: 2,
    bundle: 2,
    recipe: { steps: 1, width: 2, layers: 1 },
  };
  assertEquals((await main.train({ ...options, model: "fno-spacetime", threads: 1 })).run.model, "fno2d");
  assertStringIncludes(
    (await catchError(() => main.train({ ...options, model: "fno3d" }))).message,
    "fno-spacetime",
  );
});

Deno.test("help lists every option that a function accepts, each with its meaning", async () => {
  for (const call of [main.generate, main.train, (options) => main.augment([], options)]) {
    const name = call.name || "augment";
    const refusal = await catchError(() => call({ equation: "kdv", misspelt: 1 }));
    // A run passes `settled` to `generate`; it is not for callers.
    const accepted = refusal.message.match(/options are (.*)\./)[1].split(", ").filter((key) =>
      key !== "settled"
    );
    const text = String(main.help(main[name]));
    assertEquals(
      accepted.filter((key) => !new RegExp(`^- \`${key}\`( \\(required\\))?: \\S`, "m").test(text)),
      [],
      name,
    );
  }
  for (const [name, call] of functions) assert(String(main.help(call)).includes(`${name}(`), name);
  assertStringIncludes(String(main.help("Recipe")), "`learningRate`");
  assertThrows(() => main.help(Math.sin), main.InputError, "help()");
});
