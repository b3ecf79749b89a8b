import { Buffer } from "node:buffer";
import { inflateSync } from "node:zlib";
import { fromPublicFigure } from "../../lib/api/plot.ts";
import { toPlotly } from "../../lib/display/plotly.ts";

/** The rows of a palette PNG, decoded as its specification says. */
export function decode(url: string): { rows: number[][]; colorOf(index: number): number[] } {
  const bytes = Buffer.from(url.split(",")[1], "base64");
  const chunks: Record<string, Buffer> = {};
  for (let at = 8; at < bytes.length; at += bytes.readUInt32BE(at) + 12) {
    chunks[bytes.toString("latin1", at + 4, at + 8)] = bytes.subarray(
      at + 8,
      at + 8 + bytes.readUInt32BE(at),
    );
  }
  const width = chunks.IHDR.readUInt32BE(0), data = inflateSync(chunks.IDAT), rows: number[][] = [];
  for (let y = 0; y < chunks.IHDR.readUInt32BE(4); y++) {
    const row: number[] = rows[y] = [];
    for (let x = 0; x < width; x++) {
      const a = row[x - 1] ?? 0, b = rows[y - 1]?.[x] ?? 0, c = rows[y - 1]?.[x - 1] ?? 0;
      const [pa, pb, pc] = [b - c, a - c, a + b - 2 * c].map(Math.abs);
      const predictions = [0, a, b, (a + b) >> 1, pa <= pb && pa <= pc ? a : pb <= pc ? b : c];
      row[x] = (data[y * (width + 1) + 1 + x] + predictions[data[y * (width + 1)]]) & 255;
    }
  }
  return { rows, colorOf: (index) => [...chunks.PLTE.subarray(3 * index, 3 * index + 3)] };
}

export function imagesOf(svg: string): ReturnType<typeof decode>[] {
  return svg.match(/data:image[^"]+/g)!.map(decode);
}

/** What the interactive form of a figure sends to the browser. */
export function plotlyForm(figure) {
  return toPlotly(fromPublicFigure(figure));
}
