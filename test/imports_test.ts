import { readdirSync } from "node:fs";
import { posix, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { assert, assertEquals, assertGreater } from "./assert.ts";

/** A folder of lib/ may import from itself and from those before it. Only users import the entry points. */
const LAYERS = [
  "support",
  "numerics",
  "grids",
  "equations",
  "interpolators",
  "formats",
  "datasets",
  "symmetries",
  "solvers",
  "inspection",
  "generation",
  "discovery",
  "augmentation",
  "plans",
  "engine",
  "models",
  "training",
  "runs",
  "experiments",
  "display",
  "reports",
  "jupyter",
  "cli",
  "api",
  "mod.ts",
  "plot.ts",
  "paper.ts",
];

const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** The text of each module under a folder, by its path from the root. */
function modulesIn(folder: string): [path: string, text: string][] {
  return readdirSync(ROOT + folder, { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".ts"))
    .map((file) => `${folder}/${file.replaceAll(sep, "/")}`)
    .map((path) => [path, Deno.readTextFileSync(ROOT + path)]);
}

/** What a module names in imports and re-exports, of types too, in `import()`, and as a worker's URL. */
function specifiersIn(text: string): string[] {
  const code = text.replace(/^\s*(\/\/|\/?\*).*$/gm, "");
  return [...code.matchAll(/(?:\bfrom |^import |\bimport\(|\bnew URL\()\s*["`]([^"`\s]+)["`]/gm)]
    .map(([, specifier]) => specifier);
}

function layerOf(path: string): number {
  const layer = LAYERS.indexOf(path.split("/")[1]);
  assert(path.startsWith("lib/") && layer >= 0, `${path} is in none of the layers`);
  return layer;
}

Deno.test("every form of import is found, and no example in a comment", () => {
  const text = [
    'import {\n  a,\n} from "./a.ts";',
    'import "./b.ts";',
    'export type { C } from "./c.ts";',
    '/**\n * import { x } from "./example.ts";\n */',
    'await import("./d.ts");',
    'new Worker(new URL("./e.ts", import.meta.url));',
  ].join("\n");
  assertEquals(specifiersIn(text), ["./a.ts", "./b.ts", "./c.ts", "./d.ts", "./e.ts"]);
});

function importsInLib(edit = (text) => text) {
  return modulesIn("lib").flatMap(([path, text]) =>
    specifiersIn(edit(text))
      .filter((specifier) => specifier.startsWith(".") && specifier.endsWith(".ts"))
      .map((specifier) => [path, posix.join(path, "..", specifier)])
  );
}

Deno.test("display knows nothing of runs and experiments", () => {
  const fromDisplay = importsInLib().filter(([from]) => from.startsWith("lib/display/"));
  assertEquals(fromDisplay.filter(([, to]) => /^lib\/(runs|experiments)\//.test(to)), []);
});

/** Every file that some file of a folder needs, however indirectly. */
function reachedFrom(folder) {
  const imports = importsInLib();
  const reached = new Set(imports.map(([from]) => from).filter((from) => from.startsWith(`lib/${folder}/`)));
  for (const file of reached) imports.forEach(([from, to]) => from === file && reached.add(to));
  return [...reached];
}

Deno.test("symmetries need no solver, formats no walls, and holding data needs no making of it", () => {
  const barred = {
    equations: /^lib\/solvers\//,
    symmetries: /^lib\/solvers\//,
    formats: /^lib\/(symmetries\/|solvers\/|grids\/(unfold|.*wall))/,
    datasets: /^lib\/(solvers|generation)\//,
    inspection: /^lib\/generation\//,
    augmentation: /^lib\/(generation|discovery|training)\//,
  };
  for (const [folder, pattern] of Object.entries(barred)) {
    assertGreater(reachedFrom(folder).length, 5, folder);
    assertEquals(reachedFrom(folder).filter((file) => pattern.test(file)), [], folder);
  }
});

Deno.test("no file imports in a circle", () => {
  // Peeling off the files that import nothing, or that nothing imports, leaves only circles.
  // A module named by its URL is started as a process or a worker, which is no import.
  let imports = importsInLib((text) => text.replaceAll("new URL(", ""));
  for (let count = Infinity; imports.length < count;) {
    count = imports.length;
    const importers = new Set(imports.map(([from]) => from)), imported = new Set(imports.map(([, to]) => to));
    imports = imports.filter(([from, to]) => importers.has(to) && imported.has(from));
  }
  assertEquals(imports, []);
});

Deno.test("imports between the folders of lib run one way", () => {
  const imports = importsInLib();
  assertGreater(imports.length, 100);
  assertEquals(imports.filter(([from, to]) => layerOf(to) > layerOf(from)), []);
});

Deno.test("lib needs no import map, and names one exact version of each package", () => {
  const external = modulesIn("lib").flatMap(([, text]) => specifiersIn(text))
    .filter((specifier) => !/^(\.|node:)|\.css$/.test(specifier));
  const versions = new Map<string, string>();
  for (const specifier of external) {
    const [, name, version] = specifier.match(/^npm:(.+?)@(\d+\.\d+\.\d+)(\/|$)/) ?? [];
    assert(name, `${specifier} is not an exact npm specifier`);
    assertEquals(version, versions.get(name) ?? version, `two versions of ${name}`);
    versions.set(name, version);
  }
  assert(versions.has("fft.js"));
});

Deno.test("one module loads ONNX Runtime, after turning its telemetry off", () => {
  const loaders = ["lib", "test", "bench", "tools", ".ci"].flatMap(modulesIn)
    .filter(([, text]) => specifiersIn(text).some((specifier) => specifier.includes("onnxruntime")));
  assertEquals(loaders.map(([path]) => path), ["lib/engine/onnx_runtime.ts"]);
  // A static import would run before the module's own first line.
  const code = loaders[0][1].replace(/^import type .*$/gm, "");
  const switchedOff = code.indexOf('Deno.env.set("ORT_DISABLE_TELEMETRY", "1")');
  assert(switchedOff >= 0 && switchedOff < code.indexOf("npm:onnxruntime"));
  assert(!/^(import|export) .*npm:onnxruntime/m.test(code));
});
