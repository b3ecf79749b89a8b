// What a user does in JupyterLab, on the real kernel: Run All, errors, Stop, and running again.
import { DENO_KERNEL, Kernel, RELAYED_KERNEL } from "../../lib/jupyter/kernel.ts";
import { assert, assertEquals, assertMatch, assertStringIncludes } from "../assert.ts";

const LIB = new URL("../../lib/", import.meta.url);
const ignore = Deno.build.os === "windows";

/** `pressStop` signals as Jupyter does, and returns once the kernel has heard. */
const setUp = (processes) => `
  import { pollStopButton, stopButtonSignal } from "${LIB}display/stop_button.ts";
  function pressStop() {
    const signal = stopButtonSignal();
    for (const pid of ${processes}) Deno.kill(pid, "SIGINT");
    while (!signal.aborted) pollStopButton();
  }
  const wave = { initial: [0, 0.1, 0, -0.1, 0, 0.1, 0, -0.1], length: 64, dt: 0.1, frames: 8 };
  const protocol = { points: 16, frames: 8, solvedFrames: 8, duration: 0.1 };
  const tiny = {
    equation: "u_t = u_xx", protocol, samples: 2, testSamples: 1, validationSamples: 1, history: 2, bundle: 2,
    symmetries: "none", threads: 1, recipe: { steps: 40, width: 2, layers: 1 },
  };`;

async function startSession(command) {
  const folder = await Deno.makeTempDir();
  const kernel = await Kernel.start(folder, undefined, command);
  async function runAll(...cells) {
    return (await kernel.executeAll(cells)).map(({ reply, published }) => ({
      status: reply.content.status,
      errors: published.filter(({ type }) => type === "error").map(({ content }) =>
        content.traceback.join("\n")
      ),
      published,
    }));
  }
  /** All that one cell shows, as text. */
  async function run(code) {
    const messages = await Array.fromAsync(kernel.execute(code));
    assert(messages.every(({ content }) => content.name !== "stderr"), "nothing is shown in red");
    return messages.filter(({ type }) => type !== "execute_reply").flatMap(({ content }) =>
      content.traceback ?? content.text ?? Object.values(content.data ?? {})
    ).join("\n");
  }
  await run(`Deno.env.set("LPSDA_CACHE", ${JSON.stringify(folder)})`);
  return {
    runAll,
    run,
    async [Symbol.asyncDispose]() {
      await kernel[Symbol.asyncDispose]();
      await Deno.remove(folder, { recursive: true });
    },
  };
}

const statuses = (cells) => cells.map(({ status }) => status);

Deno.test({ name: "the kernel of deno task lab", ignore }, async ({ step }) => {
  await using session = await startSession(RELAYED_KERNEL);
  const { run, runAll } = session;

  await step("survives a stop before any import", async () => {
    await runAll('for (const pid of [Deno.ppid, Deno.pid]) Deno.kill(pid, "SIGINT")');
    assertEquals(await run("6 * 7"), "42");
  });

  await step("imports the library beside variables that hide the browser's globals", async () => {
    await run("const window = 20, document = {}, global = 1;");
    const code = `import { discover, generate, help, parseEquation, solve, train } from "${LIB}mod.ts";`;
    assertEquals(await run(code + setUp("[Deno.ppid, Deno.pid]")), "");
  });

  await step("shows an error once, in its own cell, and drops the rest of a Run All", async () => {
    const cells = await runAll("let ran = 1", 'parseEquation("u_t + u*u_x = nu*u_xx")', "ran++", "ran++");
    assertEquals(statuses(cells), ["ok", "error", "aborted", "aborted"]);
    assertEquals(cells.map(({ errors }) => errors.length), [0, 1, 0, 0]);
    assertMatch(cells[1].errors[0], /^InputError: .*nu/);
    assert(!cells[1].errors[0].includes(".ts:"));
    assert(
      cells.every(({ published }) => published.some(({ content }) => content.execution_state === "idle")),
    );
    assertEquals(await run("ran"), "1");
    assertMatch((await runAll("let x = ;"))[0].errors[0], /SyntaxError/);
  });

  await step("ends the queue on one stop, and resumes when the cell is run again", async () => {
    const cell = `const steps = [];
      for (const seed of [0, 1]) await train({ ...tiny, seed, onProgress({ task, done }) {
        if (task !== "training") return;
        steps.push([seed, done]);
        if (seed === 1 && !globalThis.pressed) globalThis.pressed = done, pressStop();
      } });`;
    const cells = await runAll(cell, "ran++", "await train({ ...tiny, seed: 2 })");
    assertEquals(statuses(cells), ["error", "aborted", "aborted"]);
    assertMatch(cells[0].errors[0], /^AbortError: Stopped\..*again\sresumes/s);
    assertMatch(await run(cell), /finished already.*Resuming from step/s);
    const check =
      "[steps.every(([seed, done]) => seed === 1 && done > pressed), steps.at(-1)[1], ran].join()";
    assertEquals(await run(check), '"true,40,1"');
  });

  await step("stops synchronous work, and work that had not begun", async () => {
    const [solving] = await runAll(`solve("kdv", { ...wave, get frames() { pressStop(); return 8; } })`);
    assertMatch(solving.errors[0], /^AbortError/);
    const [next] = await runAll("pressStop(); await train({ ...tiny, seed: 3 })");
    assertMatch(next.errors[0], /^AbortError/);
  });

  await step("shows progress unasked, and data as a summary and a picture", async () => {
    const training = await run("await train({ ...tiny, seed: 4 })");
    for (const part of ["solving training data", "test data  1 read from the cache", "40/40", "VRMSE"]) {
      assertStringIncludes(training, part);
    }
    const data = await run('await generate({ equation: "u_t = u_xx", protocol, samples: 2 })');
    assertMatch(data, /2 trajectories\. The first: u on 16 points.*<svg/s);
    assertMatch(await run('({ ...solve("kdv", wave), dt: 7 })'), /One trajectory.*8 frames, 7 apart.*<svg/s);
  });

  await step("names a forgotten await, and the options of a call", async () => {
    const call = 'generate({ equation: "u_t = u_xx", protocol, samples: 1 })';
    for (const code of [`const [u] = ${call}`, `${call}.slice(1)`, call]) {
      assertMatch(await run(code), /`await\sgenerate\(...\)`/);
    }
    assertMatch(await run("await generate()"), /^InputError: .*help\(generate\)/s);
    assertStringIncludes(await run("help(generate)"), "`samples` (required)");
  });

  await step("names a variable that hides a global which the library needs", async () => {
    assertMatch(await run("const process = 1; await train(tiny)"), /^InputError: A variable called process/);
  });
});

Deno.test(
  { name: "on Deno's own kernel, a stop ends the library's calls that follow it", ignore },
  async () => {
    await using session = await startSession(DENO_KERNEL);
    await session.run(`import { generate } from "${LIB}api/generate.ts"; ${setUp("[Deno.pid]")}`);
    // With the clock at rest, the second cell follows the first at once, however slow the machine is.
    await session.run("let now = 0; performance.now = () => now;");
    const call = (more) => `await generate({ equation: "u_t = u_xx", protocol, samples: 1, ${more} })`;
    assertEquals(statuses(await session.runAll(call("onProgress: pressStop"), call(""))), ["error", "error"]);
    assertEquals(statuses(await session.runAll("now += 5000", call(""))), ["ok", "ok"]);
  },
);
