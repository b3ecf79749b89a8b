// An uncompressed zip archive whose members grow side by side. Their sizes are known beforehand, so each has its
// place from the start; libraries write one member after another, which would need all the data at once.
import { crc32 } from "node:zlib";
import { OVERFLOW, SIGNATURES } from "./zip.ts";

/** The version of the format that has Zip64. */
const VERSION = 45;
const NAMES_IN_UTF8 = 0x800;
/** 1 January 2000. A fixed date, so that the same data gives the same file. */
const DATE = (2000 - 1980) << 9 | 1 << 5 | 1;
const ZIP64_FIELD = 1;

/** A member, and how far it is written. */
interface Entry {
  readonly name: Uint8Array;
  readonly size: number;
  /** Where its header starts. */
  readonly place: number;
  /** Where its next bytes go. */
  next: number;
  checksum: number;
}

/** A number in so many bytes, the lowest first. */
function encode(bytes: number, number: number): number[] {
  return Array.from({ length: bytes }, (_, i) => Math.floor(number / 256 ** i) % 256);
}

/** The fields that a member's header shares with its entry in the directory. The sizes are in the Zip64 field. */
function sharedFields({ name, checksum }: Entry, extraBytes: number): number[] {
  const [method, time] = [0, 0];
  return [
    ...[VERSION, NAMES_IN_UTF8, method, time, DATE].flatMap((number) => encode(2, number)),
    ...[checksum, OVERFLOW, OVERFLOW].flatMap((number) => encode(4, number)),
    ...[name.length, extraBytes].flatMap((number) => encode(2, number)),
  ];
}

function zip64Field(...numbers: number[]): number[] {
  return [
    ...encode(2, ZIP64_FIELD),
    ...encode(2, 8 * numbers.length),
    ...numbers.flatMap((n) => encode(8, n)),
  ];
}

function memberHeader(entry: Entry): number[] {
  const extra = zip64Field(entry.size, entry.size);
  return [...encode(4, SIGNATURES.member), ...sharedFields(entry, extra.length), ...entry.name, ...extra];
}

function directoryEntry(entry: Entry): number[] {
  const extra = zip64Field(entry.size, entry.size, entry.place);
  const commentDiskAndAttributes = encode(10, 0);
  return [
    ...encode(4, SIGNATURES.entry),
    ...encode(2, VERSION),
    ...sharedFields(entry, extra.length),
    ...commentDiskAndAttributes,
    ...encode(4, OVERFLOW),
    ...entry.name,
    ...extra,
  ];
}

/** The records that say where the directory is: that of Zip64, its locator, and the classic one. */
function endRecords(count: number, start: number, bytes: number): number[] {
  const zip64 = [
    ...[VERSION, VERSION].flatMap((number) => encode(2, number)),
    ...encode(8, 0), // The numbers of two disks.
    ...[count, count, bytes, start].flatMap((number) => encode(8, number)),
  ];
  return [
    ...[...encode(4, SIGNATURES.zip64End), ...encode(8, zip64.length), ...zip64],
    ...[...encode(4, SIGNATURES.locator), ...encode(4, 0), ...encode(8, start + bytes), ...encode(4, 1)],
    ...[...encode(4, SIGNATURES.end), ...encode(4, 0), ...encode(2, count), ...encode(2, count)],
    ...[...encode(4, bytes), ...encode(4, Math.min(start, OVERFLOW)), ...encode(2, 0)],
  ];
}

/** Every member has Zip64 fields, as NumPy's have, so there is no limit of size. */
export class ZipWriter {
  readonly #file: Deno.FsFile;
  readonly #entries: Entry[] = [];
  #end = 0;

  constructor(file: Deno.FsFile, members: readonly { name: string; size: number }[]) {
    this.#file = file;
    for (const { name, size } of members) {
      const entry = { name: new TextEncoder().encode(name), size, place: this.#end, next: 0, checksum: 0 };
      entry.next = entry.place + memberHeader(entry).length;
      this.#entries.push(entry);
      this.#end = entry.next + size;
    }
  }

  append(member: number, bytes: Uint8Array): void {
    const entry = this.#entries[member];
    this.#writeAt(entry.next, bytes);
    entry.next += bytes.length;
    entry.checksum = crc32(bytes, entry.checksum);
  }

  /** Writes the headers, which hold the checksums, and the directory. */
  finish(): void {
    for (const entry of this.#entries) this.#writeAt(entry.place, Uint8Array.from(memberHeader(entry)));
    const directory = this.#entries.flatMap(directoryEntry);
    const end = endRecords(this.#entries.length, this.#end, directory.length);
    this.#writeAt(this.#end, Uint8Array.from([...directory, ...end]));
  }

  #writeAt(place: number, bytes: Uint8Array): void {
    this.#file.seekSync(place, Deno.SeekMode.Start);
    for (let written = 0; written < bytes.length;) written += this.#file.writeSync(bytes.subarray(written));
  }
}
