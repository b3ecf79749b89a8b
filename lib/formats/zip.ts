// The directory of a zip archive, read here so that members stay on disk and their checksums are verified.
import { crc32 } from "node:zlib";
import { InputError } from "../support/errors.ts";
import { type ByteSource, sliceSource, sourceOfBytes } from "./byte_source.ts";
import { inflate, viewOf } from "./bytes.ts";
import type { PooledFile } from "./file_pool.ts";
import { MAX_BINARY_BYTES, requireBytes } from "./limits.ts";
import { damaged, printable } from "./stored_array.ts";

/** A file in an archive. */
export interface Member {
  readonly name: string;
  readonly deflated: boolean;
  /** Enough of its start to hold a header. */
  start(): Uint8Array;
  /** All of it, verified. One that is compressed is unpacked into memory. */
  open(): ByteSource;
}

export const SIGNATURES = {
  member: 0x04034b50,
  entry: 0x02014b50,
  zip64End: 0x06064b50,
  locator: 0x07064b50,
  end: 0x06054b50,
};
const STORED = 0;
const DEFLATED = 8;
/** What a field of four bytes holds when the true number is in a Zip64 record. */
export const OVERFLOW = 0xffffffff;
const END_BYTES = 22;
const ENCRYPTED_FLAG = 1;
/** Folders, and what macOS adds to an archive: .DS_Store, and a file of attributes for each other file. */
const NO_DATA = /\/$|(^|\/)(__MACOSX\/|\._|\.DS_Store$)/;
const CHECKED_AT_ONCE = 2 ** 20;

function readUint64(view: DataView, at: number): number {
  return Number(view.getBigUint64(at, true));
}

function readDirectory(source: ByteSource): { count: number; bytes: Uint8Array } {
  const reach = END_BYTES + 0xffff + 20;
  const tail = viewOf(source.read(Math.max(0, source.size - reach), reach));
  let end = tail.byteLength - END_BYTES;
  while (end >= 0 && tail.getUint32(end, true) !== SIGNATURES.end) end--;
  if (end < 0) throw damaged("the zip directory is missing");
  let [count, size, start] = [
    tail.getUint16(end + 10, true),
    tail.getUint32(end + 12, true),
    tail.getUint32(end + 16, true),
  ];
  if (end >= 20 && tail.getUint32(end - 20, true) === SIGNATURES.locator) {
    const record = viewOf(source.read(readUint64(tail, end - 12), 56));
    [count, size, start] = [32, 40, 48].map((at) => readUint64(record, at));
  }
  return { count, bytes: source.read(start, Math.min(size, MAX_BINARY_BYTES)) };
}

/** An entry's size, packed size and place, from its Zip64 field where they overflow. */
function readExtents(entry: DataView): number[] {
  let field = 46 + entry.getUint16(28, true);
  const numbers = [24, 20, 42].map((at) => entry.getUint32(at, true));
  if (!numbers.includes(OVERFLOW)) return numbers;
  while (entry.getUint16(field, true) !== 1) field += 4 + entry.getUint16(field + 2, true);
  let taken = 0;
  return numbers.map((number) => number === OVERFLOW ? readUint64(entry, field + 4 + 8 * taken++) : number);
}

function requireChecksum(name: string, source: ByteSource, checksum: number): ByteSource {
  // PyTorch writes zero where it was told to compute none.
  if (checksum === 0) return source;
  let found = 0;
  for (let at = 0; at < source.size; at += CHECKED_AT_ONCE) {
    found = crc32(source.read(at, CHECKED_AT_ONCE), found);
  }
  if (found !== checksum) throw damaged(`${printable(name)} fails its checksum`);
  return source;
}

function readMember(source: PooledFile, bytes: Uint8Array): Member {
  const entry = viewOf(bytes);
  if (entry.getUint32(0, true) !== SIGNATURES.entry) throw damaged("the zip directory is unreadable");
  const nameBytes = entry.getUint16(28, true);
  const name = new TextDecoder().decode(bytes.subarray(46, 46 + nameBytes));
  const [size, packedSize, place] = readExtents(entry);
  const local = source.read(place, 30 + nameBytes);
  if (
    viewOf(local).getUint16(26, true) !== nameBytes || new TextDecoder().decode(local.subarray(30)) !== name
  ) {
    throw damaged("the zip directory does not match the contents");
  }
  const packed = sliceSource(source, place + local.length + viewOf(local).getUint16(28, true), packedSize);
  const method = entry.getUint16(10, true);
  const isDeflated = (): boolean => {
    if (entry.getUint16(8, true) & ENCRYPTED_FLAG) {
      throw new InputError("It is locked with a password. Unpack it first.");
    }
    if (method === STORED || method === DEFLATED) return method === DEFLATED;
    throw new InputError("Its compression is not NumPy's. Save it with numpy.savez.");
  };
  const checksum = entry.getUint32(16, true);
  const unpacked = source.keep(() => {
    requireBytes(printable(name), Math.max(size, packed.size), MAX_BINARY_BYTES);
    const bytes = inflate(packed.read(0, packed.size), "raw", "all");
    return { value: requireChecksum(name, sourceOfBytes(bytes), checksum), bytes: bytes.length };
  });
  const open = (): ByteSource =>
    isDeflated()
      ? { size: unpacked().size, read: (start, length) => unpacked().read(start, length) }
      : requireChecksum(name, packed, checksum);
  let opened: ByteSource | undefined;
  return {
    name,
    deflated: method === DEFLATED,
    start: () => isDeflated() ? inflate(packed.read(0, 4096), "raw", "start") : packed.read(0, 4096),
    open: () => opened ??= open(),
  };
}

export function listMembers(source: PooledFile): Member[] {
  const { count, bytes } = readDirectory(source);
  const members: Member[] = [];
  for (let at = 0; members.length < count;) {
    members.push(readMember(source, bytes.subarray(at)));
    at += [28, 30, 32].reduce((sum, field) => sum + viewOf(bytes).getUint16(at + field, true), 46);
  }
  return members.filter(({ name }) => !NO_DATA.test(name));
}
