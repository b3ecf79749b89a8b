import { existsSync } from "node:fs";
import { join } from "node:path";
import { planExperiment } from "../../lib/experiments/plan.ts";
import { jobScript } from "../../lib/experiments/slurm.ts";
import { denoArguments } from "../../lib/experiments/sweep_process.ts";
import { assert, assertEquals, assertMatch, assertStringIncludes } from "../assert.ts";

const TINY = ["--profile=quick", "--steps=4", "--width=4", "--test-samples=2"];
const PAIR = ["--equation=burgers", "--method=ar", "--samples=16", "--augmentation=none,all"];
const pair = planExperiment("sample-complexity", {
  profile: "quick",
  recipe: { steps: 4, width: 4 },
  testSamples: 2,
  only: { equation: ["burgers"], method: ["ar"], samples: [16], augmentation: ["none", "all"] },
});
const posix = { ignore: Deno.build.os === "windows" };

async function run(program: string, args: string[], env: Record<string, string>) {
  const { code, stdout, stderr } = await new Deno.Command(program, { args, env, stdin: "null" }).output();
  return { code, out: new TextDecoder().decode(stdout), errors: new TextDecoder().decode(stderr) };
}

/** Lends `use` an empty folder for records, and a way to run a module with that folder and its own cache. */
async function inFolder(
  use: (
    results: string,
    deno: (module: string, ...words: string[]) => ReturnType<typeof run>,
  ) => Promise<void>,
): Promise<void> {
  const folder = await Deno.makeTempDir(), results = join(folder, "it's $HERE");
  const env = {
    LPSDA_RESULTS: results,
    LPSDA_CACHE: join(folder, "cache"),
    LPSDA_ENGINE: "",
    LPSDA_THREADS: "1",
  };
  await use(
    results,
    (module, ...words) =>
      run(
        Deno.execPath(),
        [...denoArguments(new URL(`../../lib/${module}.ts`, import.meta.url)), ...words],
        env,
      ),
  )
    .finally(() => Deno.remove(folder, { recursive: true }));
}

Deno.test("a sweep goes on past a failed run, then runs only that one, and train reproduces it", () =>
  inFolder(async (results, deno) => {
    const sweep = () => deno("cli/main", "sweep", "sample-complexity", ...TINY, ...PAIR, "--json");
    const blocked = join(results, pair[0].file);
    await Deno.mkdir(join(blocked, "in the way"), { recursive: true });
    const first = await sweep();
    assertEquals([first.code, first.out], [1, ""]);
    assertStringIncludes(
      first.errors,
      `1 of 2 runs failed. Another sweep tries them again.\n${pair[0].name}: `,
    );

    await Deno.remove(blocked, { recursive: true });
    const { reused, trained } = JSON.parse((await sweep()).out);
    assertEquals([reused, trained], [1, [pair[0].name]]);

    const cells = JSON.parse((await deno("cli/main", "results", ...TINY, "--json")).out);
    assertEquals(cells.map(({ symmetries }: { symmetries: string[] }) => symmetries), [[], ["g1", "galpha"]]);
    const { equation, seconds, model, method, symmetries, samples, nmse, twoSigma, seed, published } =
      cells[1];
    assertEquals([seconds, published.nmse], [10, 0.003729]);
    const flags = Object.entries({ equation, model, method, symmetries, samples, seed })
      .map(([key, value]) => `--${key}=${value}`);
    const again = JSON.parse((await deno("cli/main", "train", ...TINY, ...flags, "--json")).out);
    assertEquals([again.nmse, again.twoSigma], [nmse, twoSigma]);
  }));

Deno.test("a run whose sweep has gone ends, and writes nothing", () =>
  inFolder(async (results, deno) => {
    const order = {
      options: pair[0].options,
      changes: {},
      engine: "onnx",
      path: join(results, "record.json"),
    };
    assertEquals(await deno("experiments/sweep_child", JSON.stringify(order)), {
      code: 1,
      out: "",
      errors: "",
    });
    assert(!existsSync(results));
  }));

Deno.test("a Slurm task is one run of the same plan", posix, () =>
  inFolder(async (results, deno) => {
    const words = ["sweep", "sample-complexity", ...TINY, ...PAIR, "--slurm", "--shard=2/2", "--dry-run"];
    const { out: script } = await deno("cli/main", ...words);
    assertMatch(script, /^#SBATCH --array=2$/m);
    const task = await run("sh", ["-c", `${script.trimEnd()} --dry-run --json`], {
      SLURM_ARRAY_TASK_ID: "2",
    });
    assertEquals(JSON.parse(task.out), { runs: 1, reused: 0, folder: results, missing: [pair[1].name] });
    assert(!existsSync(results));
  }));

Deno.test("any text reaches a Slurm task as it is", posix, async () => {
  const texts = ["it's", "a b", "$(echo x)", "`echo y`", '"', "\\", "*", "~", "a\n#SBATCH --x", "", "é;&|"];
  const command = ["printf", "%s\\0", ...texts];
  const script = jobScript({
    name: "x",
    command,
    shards: 9,
    tasks: [1, 2, 3, 5, 8, 9],
    atOnce: 2,
    environment: {},
  });
  assertStringIncludes(script, "--array=1-3,5,8-9%2\n");
  const { out } = await run("sh", ["-c", script], { SLURM_ARRAY_TASK_ID: "5" });
  assertEquals(out.split("\0"), [...texts, "--shard", "5/9", ""]);
});
