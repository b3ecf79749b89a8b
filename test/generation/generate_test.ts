import { join } from "node:path";
import { generate, type GenerateOptions } from "../../lib/api/generate.ts";
import { frameOf } from "../../lib/api/trajectory.ts";
import { median } from "../../lib/numerics/statistics.ts";
import { DivergenceError, InputError } from "../../lib/support/errors.ts";
import { assert, assertEquals, assertLess, assertRejects, assertStringIncludes } from "../assert.ts";
import { assertAllClose, relativeError } from "../close.ts";

const small = {
  equation: "kdv",
  samples: 4,
  protocol: { points: 32, duration: 5, solvedFrames: 8, frames: 5 },
  cache: false,
};

Deno.test("data is the same for any number of workers, and smaller sets are prefixes", async () => {
  const data = await generate({ ...small, workers: 1 });
  assertEquals(await generate({ ...small, workers: 3 }), data);
  assertEquals(await generate({ ...small, workers: 1, samples: 2 }), data.slice(0, 2));
  assertEquals([data[0].frames, data[0].points, data[0].startTime], [5, 32, 3 * data[0].dt]);
});

Deno.test("no two seeds or splits share a trajectory", async () => {
  const firstValues = new Set<number>();
  for (const split of ["train", "valid", "test"] as const) {
    for (const seed of [0, 1, 2]) {
      for (const { values } of await generate({ ...small, split, seed, workers: 1 })) {
        firstValues.add(values[0]);
      }
    }
  }
  assertEquals(firstValues.size, 36);
});

Deno.test("default KdV and KS data is close to a converged solve", async () => {
  for (const equation of ["kdv", "ks"]) {
    const options = { equation, samples: 3, workers: 1, cache: false };
    const converged = await generate({ ...options, solver: "radau", tolerance: 1e-9 });
    const errors = (await generate(options)).map(({ values }, i) =>
      relativeError(values, converged[i].values)
    );
    assertLess(median(errors), 1e-5, equation);
    assertLess(Math.max(...errors), 1e-3, equation);
  }
});

Deno.test("initial conditions of one's own reach the workers", async () => {
  const data = await generate({
    ...small,
    equation: "u_t = u_xx",
    protocol: { points: 16, frames: 3, duration: 1 },
    workers: 2,
    initial: (x, length, random) => {
      const size = random.uniform(1, 2);
      return x.map((x) => size * Math.cos(2 * Math.PI * x / length));
    },
  });
  for (const trajectory of data) {
    const decay = Math.exp(-2 * trajectory.dt * (2 * Math.PI / trajectory.length) ** 2);
    assertAllClose(frameOf(trajectory, 2), frameOf(trajectory, 0).map((u) => decay * u), 1e-12);
  }
  assertEquals(new Set(data.map(({ values }) => values[0])).size, 4);
});

Deno.test("failures and aborts end the work, in a worker or not", async () => {
  for (const workers of [1, 2]) {
    const blowsUp = {
      ...small,
      workers,
      equation: "u_t = u^2",
      initial: (x: Float64Array) => x.map(() => 1),
    };
    await assertRejects(() => generate(blowsUp), DivergenceError, "of u_t = u^2: The solve stopped at t = 1");
    const stop = new AbortController();
    let reached = 0;
    const onProgress = ({ done }: { done: number }) => {
      reached = done;
      if (done === 1) setTimeout(() => stop.abort(new RangeError("enough")));
    };
    await assertRejects(
      () => generate({ ...small, samples: 5000, workers, onProgress, signal: stop.signal }),
      RangeError,
      "enough",
    );
    assertLess(reached, 5000);
  }
});

Deno.test("an equation that cannot be solved is refused", async () => {
  await assertRejects(() => generate({ ...small, equation: "u_t = -u_xx" }), InputError, "ill-posed");
});

Deno.test("bad options are refused by name", async () => {
  const bad = {
    samples: 0,
    seed: 0.5,
    split: "dev",
    workers: 0,
    initial: () => [1],
    tolerance: -1,
    sample: 1,
  };
  for (const [name, value] of Object.entries(bad)) {
    await assertRejects(() => generate({ ...small, [name]: value } as GenerateOptions), InputError, name);
  }
});

/** Generates in a process of its own, since the cache folder comes from the environment that tests share. */
async function generateWithCache(folder: string): Promise<{ values: number[][]; notices: string[] }> {
  const script = `import { generate } from ${
    JSON.stringify(import.meta.resolve("../../lib/api/generate.ts"))
  };
    const notices = [], options = { ...${
    JSON.stringify(small)
  }, cache: true, onNotice: (text) => notices.push(text) };
    console.log(JSON.stringify({ values: (await generate(options)).map(({ values }) => [...values]), notices }));`;
  const env = { LPSDA_CACHE: folder, LPSDA_THREADS: "1" };
  const { stdout } = await new Deno.Command(Deno.execPath(), {
    args: ["eval", script],
    env,
    stderr: "inherit",
  }).output();
  return JSON.parse(new TextDecoder().decode(stdout));
}

Deno.test("the cache is shared between processes, and a damaged entry is named and never used", async () => {
  const root = await Deno.makeTempDir();
  try {
    const clean = {
      values: (await generate({ ...small, workers: 1 })).map(({ values }) => [...values]),
      notices: [],
    };
    assertEquals(await Promise.all([generateWithCache(root), generateWithCache(root)]), [clean, clean]);
    const folder = join(root, [...Deno.readDirSync(root)][0].name);
    const paths = [...Deno.readDirSync(folder)].map(({ name }) => join(folder, name));
    assertEquals(paths.length, 4);
    const [flipped, cut, swapped, intact] = paths;
    Deno.writeFileSync(flipped, Deno.readFileSync(flipped).map((byte, i) => i === 500 ? byte ^ 1 : byte));
    Deno.truncateSync(cut, 100);
    Deno.copyFileSync(intact, swapped);
    Deno.utimeSync(intact, 1e9, 1e9);
    const repaired = await generateWithCache(root);
    assertEquals([repaired.values, repaired.notices.length], [clean.values, 3]);
    for (const path of [flipped, cut, swapped]) {
      assert(repaired.notices.some((notice) => notice.includes(path)));
    }
    assertEquals(Deno.statSync(intact).mtime?.getTime(), 1e12, "an intact entry is not solved again");
    assertEquals(await generateWithCache(root), clean);

    const unwritable = await generateWithCache(intact);
    assertEquals(unwritable.values, clean.values);
    assertStringIncludes(unwritable.notices.join(), "LPSDA_CACHE");
  } finally {
    await Deno.remove(root, { recursive: true });
  }
});
