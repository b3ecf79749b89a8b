import { existsSync, readdirSync } from "node:fs";
import { assert, assertEquals } from "./assert.ts";

const ROOT = new URL("../", import.meta.url);

function listFiles(folder, extension) {
  return readdirSync(new URL(folder, ROOT)).filter((name) => name.endsWith(extension))
    .map((name) => folder + name);
}

/** The Markdown of a page or a notebook, without its blocks of code. */
function readProse(url) {
  const text = Deno.readTextFileSync(url);
  const markdown = url.pathname.endsWith(".ipynb")
    ? JSON.parse(text).cells.filter((cell) => cell.cell_type === "markdown")
      .map((cell) => [cell.source].flat().join("")).join("\n\n")
    : text;
  return markdown.replace(/^```[^]*?^```/gm, "");
}

/** The anchors that GitHub gives a page's headings. */
function listAnchors(url) {
  return [...readProse(url).matchAll(/^#+ (.*)$/gm)]
    .map(([, heading]) => heading.toLowerCase().replace(/[^\p{L}\p{N} _-]/gu, "").replaceAll(" ", "-"));
}

function listRelativeLinks(page) {
  return [...readProse(new URL(page, ROOT)).replace(/`[^`]*`/g, "").matchAll(/\]\(([^)\s]+)\)/g)]
    .map(([, link]) => link).filter((link) => !/^[a-z]+:/.test(link));
}

Deno.test("every relative link of the manual and the notebooks finds its file and its heading", () => {
  const pages = [
    "README.md",
    "python/README.md",
    ...listFiles("docs/", ".md"),
    ...listFiles("notebooks/", ".ipynb"),
  ];
  const links = pages.flatMap((page) => listRelativeLinks(page).map((link) => ({ page, link })));
  assert(links.some(({ link }) => link.includes("#")));
  const broken = links.filter(({ page, link }) => {
    const [path, anchor] = link.split("#");
    const target = new URL(path, new URL(page, ROOT));
    return !existsSync(target) || (anchor !== undefined && !listAnchors(target).includes(anchor));
  });
  assertEquals(broken, []);
});

Deno.test("the manual lists every page and every notebook", () => {
  const listed = ["docs/README.md", "docs/notebooks.md"].flatMap(listRelativeLinks)
    .map((link) => link.split("/").at(-1));
  const unlisted = [...listFiles("docs/", ".md"), ...listFiles("notebooks/", ".ipynb")]
    .filter((path) => !listed.includes(path.split("/").at(-1)));
  assertEquals(unlisted, ["docs/README.md"]);
});
