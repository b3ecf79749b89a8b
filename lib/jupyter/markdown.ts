import { readFileSync } from "node:fs";
import katex from "npm:katex@0.19.1";
import { Marked, type TokenizerAndRendererExtension } from "npm:marked@18.4.2";
import { escapeMarkup } from "../display/format.ts";

function typeset(tex: string, displayMode: boolean): string {
  return katex.renderToString(tex, { displayMode, throwOnError: false, strict: "ignore" });
}

/** KaTeX's style sheet with its fonts inside it. */
export function mathsStyle(): string {
  const sheet = new URL("katex.min.css", import.meta.resolve("npm:katex@0.19.1"));
  return Deno.readTextFileSync(sheet).replace(
    /src:url\((fonts\/[^)]+\.woff2)\)[^;}]*/g,
    (_source, font) => `src:url(data:font/woff2;base64,${readFileSync(new URL(font, sheet), "base64")})`,
  );
}

function mathsAt(level: "block" | "inline", pattern: RegExp): TokenizerAndRendererExtension {
  return {
    name: `${level}Maths`,
    level,
    start: level === "inline" ? (source) => source.indexOf("$") : undefined,
    tokenizer(source) {
      const match = pattern.exec(source);
      return match
        ? { type: `${level}Maths`, raw: match[0], tex: match[1] ?? match[2], display: !!match[1] }
        : undefined;
    },
    renderer: (token) => typeset(token.tex, token.display),
  };
}

const marked = new Marked({
  extensions: [
    mathsAt("block", /^\$\$([^$]+)\$\$[ \t]*(?:\n|$)/),
    mathsAt("inline", /^\$\$([^$]+)\$\$|^\$((?:\\.|[^\\$])+)\$/),
  ],
});

/** Markdown with `$maths$` as HTML. */
export function renderMarkdown(source: string): string {
  return marked.parse(source, { async: false });
}

/** A `text/latex` output, with or without its dollar signs. */
export function renderLatex(source: string): string {
  return source.includes("$") ? renderMarkdown(source) : typeset(source, true);
}

const TOKENS =
  /(?<comment>\/\/.*)|(?<string>"(?:\\.|[^"\\\n])*"|`(?:\\.|[^`\\])*`)|\b(?<keyword>import|from|const|let|await|async|for|of|if|else|return|function|new|type|true|false)\b(?!:)|\b(?<number>\d[\d_.]*(?:e-?\d+)?)\b|[\w$]+|[^]/g;

/** TypeScript as HTML, lightly coloured. */
export function renderCode(source: string): string {
  return [...source.matchAll(TOKENS)].map(({ 0: text, groups }) => {
    const kind = Object.keys(groups!).find((name) => groups![name] !== undefined);
    return kind ? `<span class="${kind}">${escapeMarkup(text)}</span>` : escapeMarkup(text);
  }).join("");
}
