// The CUDA package's binary cannot be assumed, so this reads which kernels it registers from its published source.
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { fromFlat } from "../../lib/api/trajectory.ts";
import { inMemory } from "../../lib/datasets/dataset.ts";
import { CUDA_PACKAGE } from "../../lib/engine/backends.ts";
import { startEngine } from "../../lib/engine/select.ts";
import { trace } from "../../lib/engine/tracer.ts";
import { Rollout } from "../../lib/training/rollout.ts";
import { assert, assertEquals, assertGreater } from "../assert.ts";
import { viscosities } from "../training/domains.ts";
import { networkFor, SIZES, threeSteps, waves } from "../training/fixtures.ts";

/** Fetched outside the project: `deno task` downloads all that the lock file names, and this package is large. */
function packageFolder(): string {
  const manifest = JSON.stringify(`npm:${CUDA_PACKAGE.name}@${CUDA_PACKAGE.version}/package.json`);
  const script = `import ${manifest} with { type: "json" }; console.log(import.meta.resolve(${manifest}));`;
  const { success, stdout, stderr } = new Deno.Command(Deno.execPath(), {
    args: ["eval", "--quiet", "--no-config", "--no-lock", script],
  }).outputSync();
  assert(success, new TextDecoder().decode(stderr));
  return dirname(fileURLToPath(new TextDecoder().decode(stdout).trim()));
}

function registeredKernels() {
  const root = packageFolder();
  const read = (path) => Deno.readTextFileSync(join(root, "dist", `${path}.js`));
  const registry = read("register_all_kernels");
  return new Set(
    [...registry.matchAll(/var (\w+) = require\("(\.\/kernels\/\w+)"\)/g)]
      .filter(([, variable]) => registry.includes(`${variable}.`))
      .map(([, , path]) => read(path).match(/kernelName: (?:\w+\.|')(\w+)/)[1]),
  );
}

Deno.test("the CUDA package registers every kernel that training and rollouts use", async () => {
  const engine = await startEngine({ engine: "onnx", threads: 1 }), used = new Set();
  const recording = {
    ...engine,
    async compile(fn, shapes) {
      for (const kernel of (await trace(fn, shapes)).kernels) used.add(kernel);
      return engine.compile(fn, shapes);
    },
  };
  for (const kind of Object.keys(SIZES)) {
    await threeSteps(recording, { kind }, { optimizer: "soap", smoothing: 2 });
    for (const points of [12, 16]) {
      const targets = {
        dataset: inMemory(waves(1).map(fromFlat)),
        parts: [{ index: 0, start: 3, frames: 4 }],
      };
      await (await Rollout.compile(recording, networkFor(waves(1), { kind, points }), targets)).dispose();
    }
  }
  const given = [{ name: "nu", kind: "parameter", logUnit: 1, scale: { center: 0, spread: 1 } }];
  const targets = { dataset: inMemory(viscosities(1)), parts: [{ index: 0, start: 3, frames: 1 }] };
  await (await Rollout.compile(recording, networkFor(viscosities(1), { given }), targets)).dispose();
  assert(used.has("SplitV") && used.has("BatchMatMul") && used.has("GatherV2"));
  const registered = registeredKernels();
  assertGreater(registered.size, 100);
  assertEquals([...used].filter((kernel) => !registered.has(kernel)), []);
});
