import { join } from "node:path";
import { checkNotebooks } from "../../tools/check_notebooks.ts";
import { assertEquals } from "../assert.ts";

Deno.test("a type error is named by notebook, cell and line, and cells see earlier ones", async () => {
  const folder = await Deno.makeTempDir();
  await Deno.writeTextFile(join(folder, "six.ts"), "export const six = 6;");
  const paths = Object.entries({ good: "number", bad: "string" }).map(([name, type]) => {
    const cells = [
      { cell_type: "code", source: ['import { six } from "./six.ts";\n', "six"] },
      { cell_type: "markdown", source: "No code." },
      { cell_type: "code", source: `[1, 2].length;\nconst answer: ${type} = await six * 7;` },
    ];
    const path = join(folder, `${name}.ipynb`);
    Deno.writeTextFileSync(path, JSON.stringify({ nbformat: 4, cells }));
    return path;
  });
  const errors = await checkNotebooks(paths);
  await Deno.remove(folder, { recursive: true });
  assertEquals(errors.match(/(?<= at ).*/g), ["bad.ipynb, cell 3, line 2"]);
});
