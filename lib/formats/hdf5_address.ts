// Where in an HDF5 file the values of a contiguous dataset lie. Reading them from there takes a fraction of the
// time that the library needs to open the file. It does not tell the address, so this reads the dataset's header,
// as the HDF5 File Format Specification describes it.
import { InputError } from "../support/errors.ts";
import type { ByteSource } from "./byte_source.ts";
import { latin1, viewOf } from "./bytes.ts";
import { damaged } from "./stored_array.ts";

const SIGNATURE = [0x89, 0x48, 0x44, 0x46, 0x0d, 0x0a, 0x1a, 0x0a];
const OPEN_FOR_WRITING = 1;
const LAYOUT_MESSAGE = 8;
/** Earlier versions of that message, from before HDF5 1.6.3, have other fields. */
const FIRST_LAYOUT_VERSION = 3;
const CONTIGUOUS = 1;
const ADDRESS_BYTES = 8;
/** The layout is among a header's first messages. */
const SEARCHED_BYTES = 2048;

/** Where the HDF5 part of a file starts: at 0, or after a block of the writer's own of 512 bytes times a power of two. */
export function findSuperblock(source: ByteSource): number | undefined {
  for (let offset = 0; offset < source.size; offset = Math.max(512, 2 * offset)) {
    if (source.read(offset, SIGNATURE.length).join() === SIGNATURE.join()) return offset;
  }
}

function hasUsualAddresses(superblock: Uint8Array): boolean {
  const sizesAt = superblock[8] < 2 ? 13 : 9;
  return superblock[sizesAt] === ADDRESS_BYTES && superblock[sizesAt + 1] === ADDRESS_BYTES;
}

/** Refuses a file whose superblock says that it is longer than it is, or that its writer has not closed it. */
export function requireFinished(source: ByteSource, place: number): void {
  const superblock = source.read(place, 64);
  if (!hasUsualAddresses(superblock)) return;
  const version = superblock[8];
  if (version > 2 && superblock[11] & OPEN_FOR_WRITING) {
    throw new InputError(
      "It is still being written, or its writer ended without closing it. Wait for that, or run h5clear -s on it.",
    );
  }
  // After the base address and one other comes that of the end.
  const endAt = (version < 2 ? 24 + 4 * version : 12) + 2 * ADDRESS_BYTES;
  const end = Number(viewOf(superblock).getBigUint64(endAt, true));
  if (end > source.size) throw damaged(`it has ${source.size} of its ${end} bytes`);
}

/** How the messages lie in the first block of an object header. Each has a prefix with its type and size. */
interface MessageList {
  readonly start: number;
  readonly bytes: number;
  readonly typeBytes: number;
  readonly prefixBytes: number;
}

function locateMessages(header: Uint8Array): MessageList | undefined {
  if (header[0] === 1) {
    return { start: 16, bytes: viewOf(header).getUint32(8, true), typeBytes: 2, prefixBytes: 8 };
  }
  if (latin1(header.subarray(0, 4)) !== "OHDR") return undefined;
  const flags = header[5];
  const [hasOrder, hasAttributeLimits, hasTimes] = [0x04, 0x10, 0x20].map((bit) => Boolean(flags & bit));
  const sizeAt = 6 + (hasTimes ? 16 : 0) + (hasAttributeLimits ? 4 : 0);
  const start = sizeAt + 2 ** (flags & 0x03);
  const bytes = header.subarray(sizeAt, start).reduceRight((sum, byte) => 256 * sum + byte, 0);
  return { start, bytes, typeBytes: 1, prefixBytes: hasOrder ? 6 : 4 };
}

function findLayoutMessage(header: Uint8Array): Uint8Array | undefined {
  const list = locateMessages(header);
  if (!list) return undefined;
  const end = Math.min(header.length, list.start + list.bytes);
  for (let at = list.start; at + list.prefixBytes <= end;) {
    const body = at + list.prefixBytes;
    const size = viewOf(header).getUint16(at + list.typeBytes, true);
    if (header[at] === LAYOUT_MESSAGE) return header.subarray(body, body + size);
    at = body + size;
  }
}

/**
 * The place of a dataset's `bytes` bytes, if they lie in the file in one piece. `file` starts at the superblock, and
 * `reference` is the library's reference to the dataset, which is the address of its header.
 */
export function findContiguousValues(
  file: ByteSource,
  reference: Uint8Array,
  bytes: number,
): number | undefined {
  if (!hasUsualAddresses(file.read(0, 16))) return undefined;
  const numberAt = (source: Uint8Array, at: number): number => Number(viewOf(source).getBigUint64(at, true));
  const layout = findLayoutMessage(file.read(numberAt(reference, 0), SEARCHED_BYTES));
  if (!layout || layout.length < 2 + 2 * ADDRESS_BYTES) return undefined;
  if (layout[0] < FIRST_LAYOUT_VERSION || layout[1] !== CONTIGUOUS) return undefined;
  // A dataset that was never written, or that lies in a file of its own, has an address of all ones.
  const address = numberAt(layout, 2);
  return numberAt(layout, 2 + ADDRESS_BYTES) === bytes && address + bytes <= file.size ? address : undefined;
}
