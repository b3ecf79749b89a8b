import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { readTrajectories, writeTrajectories } from "../../lib/api/files.ts";
import { inspect } from "../../lib/api/inspect.ts";
import { Random } from "../../lib/numerics/random.ts";
import { assert, assertEquals, assertMatch, assertStringIncludes } from "../assert.ts";
import { assertFound, noisy, sampled, solved } from "../discovery/fixtures.ts";
import { npz } from "../formats/fixtures.ts";

const MAIN = fileURLToPath(new URL("../../lib/cli/main.ts", import.meta.url));
const folder = Deno.makeTempDirSync();
globalThis.addEventListener("unload", () => Deno.removeSync(folder, { recursive: true }));

async function lpsda(line) {
  const { code, stdout, stderr } = await new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", MAIN, ...line.split(" ")],
    cwd: folder,
    env: { LPSDA_CACHE: join(folder, "cache"), LPSDA_ENGINE: "onnx", LPSDA_THREADS: "1" },
  }).output();
  const decoder = new TextDecoder();
  return { code, out: decoder.decode(stdout), error: decoder.decode(stderr) };
}

async function json(line) {
  const { code, out, error } = await lpsda(`${line} --json`);
  assertEquals(code, 0, error);
  return { ...JSON.parse(out), error };
}

const BURGERS = "u_t = 0.5*u_xx - 2*u*u_x";
const TERMS = { u_xx: 0.5, "u*u_x": -2 };
const TINY = "--history 2 --bundle 2 --width 4 --modes 4 --layers 1 --steps 2";
const random = new Random(0, "noise");
const burgers = solved(BURGERS, { dt: 0.04 });
const soliton = sampled((x, t) => 3 / Math.cosh((x - 25 - t) / 2) ** 2, { length: 60, points: 192, dt: 0.1 });
const files = {
  burgers: [burgers],
  soliton: [soliton],
  noise: [sampled(() => random.normal())],
  // The two that train obey one equation, and the two that are held out another.
  mixed: [burgers, burgers, ...new Array(2).fill(solved("u_t = 0.1*u_xx", { dt: 0.04 }))],
};
for (const [name, data] of Object.entries(files)) await writeTrajectories(join(folder, `${name}.npz`), data);
const strengthsOf = ({ augmentation }) =>
  Object.fromEntries(augmentation.map((use) => [use.label, use.strength]));

Deno.test("discover prints the equation first, and exits with 0 where there is none", async () => {
  const [text] = (await lpsda("discover burgers.npz")).out.split("\n");
  assert(inspect([burgers], text).obeys, text);
  const { equation, cause } = await json("discover noise.npz");
  assertEquals(equation, null);
  assertStringIncludes(cause, "noise");
});

Deno.test("inspect discovers with auto, and names the coefficient that is off in a given equation", async () => {
  const found = await json("inspect burgers.npz --equation auto");
  assertFound(found.discovery, 1e-4, TERMS);
  assertEquals([found.obeys, found.refit], [true, undefined]);
  const { out } = await lpsda("inspect burgers.npz --equation u_t+u*u_x=0.5*u_xx");
  assertMatch(out, /coefficients +u\*u_x fits with 2\.00, not 1\n/);
});

Deno.test("augment with auto writes solutions of the true equation", async () => {
  const result = await json("augment burgers.npz --equation auto --copies 2 --out copies.npz");
  assertEquals(strengthsOf(result)["Galilean boost"], 1);
  assert(inspect(await readTrajectories(join(folder, "copies.npz")), BURGERS).obeys);
});

Deno.test("where several equations fit, only their shared symmetries are used, with resampling", async () => {
  const result = await json(`train --data soliton.npz --equation auto ${TINY}`);
  const used = result.augmentation.filter(({ strength }) => strength > 0).map(({ name }) => name);
  assertEquals(used, [...result.discovery.symmetries.map(({ name }) => name), "resample"]);
  assertEquals(result.augmentation.find(({ label }) => label.startsWith("amplitude scaling")).strength, 0);
});

Deno.test("one noisy travelling wave is only shifted", async () => {
  await writeTrajectories(join(folder, "pulse.npz"), [noisy(soliton, 0.01)]);
  const result = await json("augment pulse.npz --equation auto --copies 2 --out pulses.npz");
  assertEquals(result.symmetries, ["g1", "g2"]);
});

Deno.test("auto reads the parameter that the equation needs, and takes fields under any names", async () => {
  const runs = [0.2, 0.25, 0.3].map((nu) => solved(`u_t + u*u_x = ${nu}*u_xx`, { frames: 20, points: 64 }));
  const write = (name, arrays) => Deno.writeFileSync(join(folder, name), npz(arrays));
  write("runs.npz", {
    u: { shape: [3, 20, 64], values: runs.flatMap(({ values }) => [...values]) },
    nu: { shape: [3], values: [0.2, 0.25, 0.3] },
    seed: { shape: [3], values: [7, 3, 5] },
  });
  const plan = await json("plan runs.npz --equation auto --axes ntx --length 20 --dt 0.08");
  assertFound(plan.discovery, 1e-3, { "u*u_x": -1, "nu*u_xx": 1 });
  const field = ({ values }) => ({ shape: [20, 64], values: [...values] });
  write("pair.npz", { wind_speed: field(runs[0]), T: field(runs[2]) });
  const { discovery, symmetries } = await json(
    "augment pair.npz --equation auto --variable wind_speed,T --axes tx --length 20 --dt 0.08 --out pairs.npz",
  );
  assertFound(discovery, 1e-3, { T_xx: 0.3, "T*T_x": -1 }, {
    windSpeed_xx: 0.2,
    "windSpeed*windSpeed_x": -1,
  });
  assert(symmetries.includes("g2"));
});

Deno.test("train discovers from its training data alone", async () => {
  assertFound((await json(`train --data mixed.npz --equation auto ${TINY}`)).discovery, 1e-4, TERMS);
});

Deno.test("with no equation, train uses shifts only if they are allowed", async () => {
  const plain = await json(`train --data noise.npz --equation auto ${TINY}`);
  assertEquals([plain.run.equation, plain.run.symmetries], ["", []]);
  assertStringIncludes(plain.error, "--symmetries shifts");
  assertEquals((await json(`train --data burgers.npz --symmetries shifts ${TINY}`)).run.symmetries, [
    "g1",
    "g2",
  ]);
});

Deno.test("auto is refused where it cannot work", async () => {
  for (
    const [line, cause] of [
      ["augment noise.npz --equation auto --out none.npz", "no equation to take symmetries from"],
      ["train --equation auto --samples 2", "needs --data"],
      ["inspect burgers.npz --equation auto --parameter nu=1", "Drop --parameter"],
      ["train --data soliton.npz --equation auto --equivariant", "several fit"],
    ]
  ) {
    const { code, error } = await lpsda(line);
    assert(code !== 0, line);
    assertStringIncludes(error, cause);
  }
});
