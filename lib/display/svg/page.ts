// The card that a figure is drawn on, and the text on it. It is opaque, so it reads alike on any page.
import { escapeMarkup, oneLine } from "../format.ts";

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

export const INK = "#24292f";
export const MUTED = "#57606a";
export const PADDING = 16;

export function round(value: number): number {
  return Math.round(value * 10) / 10;
}

/** An estimate, on the wide side: the font is the viewer's. */
export function textWidth(content: string, size = 12): number {
  const capitals = content.match(/[A-Z+]/g)?.length ?? 0;
  return (content.length * 0.55 + capitals * 0.15) * size;
}

interface TextStyle {
  size?: number;
  anchor?: "start" | "middle" | "end";
  bold?: boolean;
  color?: string;
  upward?: boolean;
}

export function text(x: number, y: number, content: string, style: TextStyle = {}): string {
  const attributes = [
    style.upward
      ? `transform="translate(${round(x)},${round(y)}) rotate(-90)"`
      : `x="${round(x)}" y="${round(y)}"`,
    style.size && `font-size="${style.size}"`,
    style.anchor && `text-anchor="${style.anchor}"`,
    style.bold && 'font-weight="600"',
    style.color && `fill="${style.color}"`,
  ];
  return `<text ${attributes.filter(Boolean).join(" ")}>${escapeMarkup(oneLine(content))}</text>`;
}

export function rectangle(box: Box): string {
  return `x="${round(box.left)}" y="${round(box.top)}" width="${round(box.width)}" height="${
    round(box.height)
  }"`;
}

function wrapped(content: string, width: number, size: number): string[] {
  const lines: string[] = [];
  for (const word of content.split(/\s+/).filter(Boolean)) {
    const joined = `${lines.at(-1)} ${word}`;
    if (lines.length && textWidth(joined, size) <= width) lines[lines.length - 1] = joined;
    else lines.push(word);
  }
  return lines;
}

const PANEL_TITLE = 13;

/** The room that the tallest of some panel titles needs. */
export function panelTitleHeight(titles: (string | undefined)[], width: number): number {
  return 6 + 16 * Math.max(...titles.map((title) => wrapped(title ?? "", width, PANEL_TITLE).length));
}

export function panelTitle(box: Box, title = ""): string {
  return wrapped(title, box.width, PANEL_TITLE).reverse()
    .map((line, index) => text(box.left, box.top - 8 - 16 * index, line, { size: PANEL_TITLE })).reverse()
    .join("");
}

/** The figure's title, and the height at which the rest may begin. */
export function heading(title: string, width: number): { svg: string; bottom: number } {
  const lines = wrapped(title, width - 2 * PADDING, 16);
  const svg = lines.map((line, index) => text(PADDING, 28 + 20 * index, line, { size: 15, bold: true })).join(
    "",
  );
  return { svg, bottom: 20 + 20 * lines.length };
}

export function card(title: string, width: number, height: number, parts: string[]): string {
  height = Math.ceil(height);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"` +
    ` role="img" class="tex2jax_ignore" font-family="Helvetica, Arial, sans-serif" font-size="12" fill="${INK}">`,
    `<title>${escapeMarkup(oneLine(title))}</title>`,
    `<rect width="${width}" height="${height}" rx="8" fill="#fff"/>`,
    ...parts.filter(Boolean),
    "</svg>\n",
  ].join("\n");
}
