import { Buffer } from "node:buffer";
import { constants, crc32, deflateSync } from "node:zlib";

const SIGNATURE = Uint8Array.of(137, 80, 78, 71, 13, 10, 26, 10);
/** A rough field has few true repeats, and packs better when only runs are sought. */
const STRATEGIES = [constants.Z_DEFAULT_STRATEGY, constants.Z_RLE];

function chunk(type: string, data: Uint8Array): Uint8Array {
  const bytes = Buffer.alloc(data.length + 12);
  bytes.writeUInt32BE(data.length);
  bytes.write(type, 4, "latin1");
  bytes.set(data, 8);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), data.length + 8);
  return bytes;
}

/** Rows as differences from a neighbour: PNG's filter 1 takes the left one, 2 the one above, 4 Paeth's choice. */
function filtered(pixels: Uint8Array, width: number, filter: 1 | 2 | 4): Uint8Array {
  const out = new Uint8Array(pixels.length + pixels.length / width);
  for (let i = 0, at = 0; i < pixels.length; i++) {
    const first = i % width === 0;
    if (first) out[at++] = filter;
    const left = first ? 0 : pixels[i - 1];
    const above = pixels[i - width] ?? 0;
    const corner = first ? 0 : pixels[i - width - 1] ?? 0;
    const miss = (value: number): number => Math.abs(left + above - corner - value);
    const paeth = [above, corner].reduce((best, value) => miss(value) < miss(best) ? value : best, left);
    out[at++] = pixels[i] - (filter === 1 ? left : filter === 2 ? above : paeth);
  }
  return out;
}

/** A PNG of one byte a pixel, from the top row down, as a data URL. `palette` holds red, green, blue triples. */
export function palettePng(pixels: Uint8Array, width: number, palette: Uint8Array): string {
  const header = Buffer.alloc(13);
  header.writeUInt32BE(width);
  header.writeUInt32BE(pixels.length / width, 4);
  header.set([8, 3], 8);
  // Neighbouring indices are neighbouring colours, so filters pay here, unlike in most palette images.
  const data = ([1, 2, 4] as const).map((filter) => filtered(pixels, width, filter))
    .flatMap((bytes) => STRATEGIES.map((strategy) => deflateSync(bytes, { level: 9, strategy })))
    .reduce((best, other) => other.length < best.length ? other : best);
  const chunks = [
    chunk("IHDR", header),
    chunk("PLTE", palette),
    chunk("IDAT", data),
    chunk("IEND", Buffer.of()),
  ];
  return `data:image/png;base64,${Buffer.concat([SIGNATURE, ...chunks]).toString("base64")}`;
}
