import { Buffer } from "node:buffer";
import { stripVTControlCharacters } from "node:util";
import { escapeMarkup } from "../display/format.ts";
import { mathsStyle, renderCode, renderLatex, renderMarkdown } from "./markdown.ts";
import { type Cell, joined, type Notebook, type Output } from "./notebook.ts";

/** Whatever a cell put out, the page runs no script and fetches nothing. */
const POLICY =
  "default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'; form-action 'none'; base-uri 'none'";

const STYLE = `
:root { color-scheme: light dark; --rule: light-dark(#d8dee4, #3d444d); --shade: light-dark(#f6f8fa, #161b22) }
body { font: 16px/1.6 system-ui, sans-serif; max-width: 980px; margin: 2rem auto; padding: 0 1rem;
  color: light-dark(#1f2328, #e6edf3); background: light-dark(#fff, #0d1117) }
h1, h2, h3 { line-height: 1.25 }
h2 { margin-top: 2.2rem; padding-bottom: .3rem; border-bottom: 1px solid var(--rule) }
pre, code { font: 13px/1.5 ui-monospace, Menlo, Consolas, monospace }
pre, .output { overflow-x: auto }
p code, li code, td code { background: var(--shade); padding: .15em .3em; border-radius: 4px }
.source { background: var(--shade); border: 1px solid var(--rule); border-radius: 6px; padding: .7rem 1rem;
  white-space: pre-wrap }
.output { margin: .6rem 0 }
.output pre { margin: 0 1rem }
img { max-width: 100% }
.katex { font-size: 1.1em }
table { border-collapse: collapse; margin: .6rem 0; font-size: 14px; font-variant-numeric: tabular-nums }
th, td { padding: .3rem .8rem; border-bottom: 1px solid var(--rule) }
th:not([align]) { text-align: left }
.comment { color: light-dark(#59636e, #9198a1) }
.string, .number { color: light-dark(#0550ae, #79c0ff) }
.keyword, .error { color: light-dark(#cf222e, #ff7b72) }
`;

function preformatted(text: string, kind = "text"): string {
  return `<pre class="${kind}">${escapeMarkup(stripVTControlCharacters(text))}</pre>`;
}

function renderOutput(output: Output): string {
  if (output.output_type === "stream") return preformatted(joined(output.text));
  if (output.output_type === "error") {
    return preformatted(output.traceback?.join("\n") || `${output.ename}: ${output.evalue}`, "error");
  }
  const data = output.data ?? {};
  const plain = joined(data["text/plain"]);
  const image = (type: string, base64: string): string =>
    `<img alt="${escapeMarkup(plain)}" src="data:${type};base64,${escapeMarkup(base64)}">`;
  const renderers: Record<string, (content: string) => string> = {
    "image/svg+xml": (svg) => image("image/svg+xml", Buffer.from(svg).toString("base64")),
    "image/png": (base64) => image("image/png", base64),
    "image/jpeg": (base64) => image("image/jpeg", base64),
    "text/html": (html) => html,
    "text/markdown": renderMarkdown,
    "text/latex": renderLatex,
  };
  const type = Object.keys(renderers).find((type) => type in data);
  return type ? renderers[type](joined(data[type])) : preformatted(plain);
}

function renderCell(cell: Cell): string {
  const source = joined(cell.source);
  if (cell.cell_type === "markdown") return renderMarkdown(source);
  if (cell.cell_type !== "code") return preformatted(source);
  const outputs = (cell.outputs ?? []).map((output) => `<div class="output">${renderOutput(output)}</div>`);
  return [`<pre class="source">${renderCode(source)}</pre>`, ...outputs].join("\n");
}

/** An executed notebook as one HTML file that needs no network. */
export function renderPage(notebook: Notebook): string {
  const opening = notebook.cells.find((cell) => cell.cell_type === "markdown");
  const title = joined(opening?.source).match(/^#+ (.*)/m)?.[1] ?? "Notebook";
  const body = notebook.cells.map(renderCell).join("\n");
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeMarkup(title)}</title>
<style>${body.includes('class="katex"') ? mathsStyle() : ""}${STYLE}</style>
<main>
${body}
</main>
</html>
`;
}
