// Type checks: of the releases' code against this library's types, and of these against the last release's.
import { cp } from "node:fs/promises";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { PROJECT_ROOT } from "../../lib/jupyter/project.ts";
import { listPrograms, type Program, withLibrary } from "./programs.ts";
import { type Check, type Release, runDeno, workFolder } from "./releases.ts";

const LIBRARY = new URL("../../lib/mod.ts", import.meta.url);

/** Two type errors that the notebooks of 0.1 had against 0.1 itself, since the kernel checks no types. */
const MENDED = [['"none", markers: "hollow" };', '"none", markers: "hollow" } as const;'], [
  "equation).residual}",
  "equation).residual!}",
]];

/** Type-checks modules, given by the names that errors should call them. */
async function checkModules(folder: string, modules: [name: string, code: string][]): Promise<void> {
  const files = modules.map(([name, code]) => {
    const file = `${name.replace(/\W+/g, "_")}.ts`;
    Deno.writeTextFileSync(join(folder, file), `${code}\nexport {};`);
    return file;
  });
  await runDeno(
    ["check", "--quiet", "--frozen", "--config", join(PROJECT_ROOT, "deno.json"), ...files],
    folder,
  );
}

async function checkPrograms(programs: readonly Program[]): Promise<string> {
  const modules = programs.map((
    { name, code },
  ): [string, string] => [
    name,
    withLibrary(MENDED.reduce((text, [wrong, right]) => text.replace(wrong, right), code), LIBRARY),
  ]);
  await checkModules(workFolder(programs[0].release), modules);
  return `${programs.length} programs`;
}

/** The compiler does not miss an optional member that has gone. `Whole` makes every member required. */
const WHOLE = `type Whole<T> = T extends ArrayBufferView | Function ? T
  : T extends object ? { [Key in keyof T]-?: Whole<NonNullable<T[Key]>> } : T;`;

/** Each value must serve where the released one did, and each type must be the released one, read or written. */
async function checkExports(release: Release): Promise<string> {
  const entry = join(release.folder, "lib/mod.ts"), folder = workFolder(release);
  const { nodes } = JSON.parse(await runDeno(["doc", "--json", entry], release.folder));
  const symbols: { name: string; declarations: { kind: string }[] }[] =
    Object.values<{ symbols: [] }>(nodes)[0].symbols;
  const claims = symbols.map(({ name, declarations: [{ kind }] }) =>
    ["interface", "typeAlias"].includes(kind)
      ? `(read: now.${name}): then.${name} => read;\n(written: then.${name}): now.${name} => written;\n` +
        `(members: Whole<now.${name}>): Whole<then.${name}> => members;`
      : `now.${name} satisfies typeof then.${name};`
  );
  // A class with private members is compatible only with itself, so a copy of the release gets this library's.
  const copy = join(folder, "release");
  await cp(release.folder, copy, { recursive: true });
  await Deno.writeTextFile(
    join(copy, "lib/numerics/random.ts"),
    `export * from "${new URL("numerics/random.ts", LIBRARY)}";`,
  );
  const imports = `import * as then from "${
    pathToFileURL(join(copy, "lib/mod.ts"))
  }";\nimport * as now from "${LIBRARY}";`;
  await checkModules(folder, [["exports", [imports, WHOLE, ...claims].join("\n")]]);
  return `${symbols.length} names`;
}

export async function typeChecks(releases: readonly Release[]): Promise<Check[]> {
  const programs = await listPrograms(releases), last = releases.at(-1)!;
  return [
    { name: "types of all notebooks and examples", run: () => checkPrograms(programs) },
    { name: `${last.version} types of the exports`, run: () => checkExports(last) },
  ];
}
