import { renderMarkdown } from "../../lib/jupyter/markdown.ts";
import { prose } from "../../lib/display/prose.ts";
import { table } from "../../lib/display/table.ts";
import { InputError } from "../../lib/support/errors.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "../assert.ts";

function mediaOf(value: object): Promise<Record<string, string>> {
  return Reflect.get(value, Symbol.for("Jupyter.display"))();
}

Deno.test("a table aligns numbers right and text left, and fills gaps", () => {
  const shown = table([{ name: "a", error: 0.012345 }, { name: "longer", error: 12, holds: true }]);
  assertEquals(Deno.inspect(shown).split("\n"), [
    "name     error  holds",
    "──────  ──────  ─────",
    "a       0.0123  –",
    "longer      12  yes",
  ]);
  assertEquals(String(table([])), "(no rows)");
  assertThrows(() => table([1] as never), InputError, "array of objects");
});

Deno.test("text in a table stays text", async () => {
  const media = await mediaOf(table([{ "<i>": "<b>\x1b[2J" }], { title: "<u>" }));
  assert(!/<[ibu]>/.test(media["text/html"]));
  assertStringIncludes(media["text/plain"], "<b> [2J");
});

Deno.test("prose is Markdown, but what is put into it is not", async () => {
  const media = await mediaOf(prose`With $\nu$, **${1 / 3}** of
      ${"<b>*a* $x$ [y](z)"}`);
  const html = renderMarkdown(media["text/markdown"]);
  assertStringIncludes(html, "<strong>0.333</strong>");
  assertEquals(html.match(/class="katex"/g)?.length, 1);
  assert(!/<(b|em|a|pre)\b/.test(html), html);
  assertEquals(media["text/plain"], "With $\\nu$, 0.333 of\n<b>*a* $x$ [y](z)");
  assertThrows(() => prose("text" as never), InputError, "template tag");
});
