import { fileURLToPath } from "node:url";
import { assertEquals, assertStringIncludes } from "../assert.ts";

async function symmetries(...words: string[]): Promise<{ code: number; out: string; error: string }> {
  const main = fileURLToPath(new URL("../../lib/cli/main.ts", import.meta.url)), decoder = new TextDecoder();
  const { code, stdout, stderr } = await new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", main, "symmetries", ...words],
  }).output();
  return { code, out: decoder.decode(stdout), error: decoder.decode(stderr) };
}

Deno.test("symmetries --json --check lists the algebra and checks what is usable", async () => {
  const { dimension, generators, all, checks } = JSON.parse(
    (await symmetries("--equation", "burgers", "--json", "--check")).out,
  );
  assertEquals([dimension, all], [5, ["g1", "g2", "g3", "g4", "galpha"]]);
  assertEquals(generators.map(({ usable }: { usable: boolean }) => usable), [true, true, true, true, false]);
  assertEquals(checks.map(({ holds }: { holds: boolean }) => holds), Array(6).fill(true));
});

Deno.test("an ill-posed equation has symmetries, and --check tests them without a solver", async () => {
  const { code, out, error } = await symmetries("--equation", "u_t = -u_xx", "--json", "--check");
  const { dimension, checks } = JSON.parse(out);
  assertEquals([code, dimension], [0, 6]);
  assertEquals(checks.map(({ holds, local }) => holds && local), Array(8).fill(true));
  assertStringIncludes(error, "superposition was not checked");
});
