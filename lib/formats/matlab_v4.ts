// MAT-files of level 4, which have no header of their own: only matrices, one after another.
import { arrayInSource, type ByteSource, sliceSource } from "./byte_source.ts";
import { latin1, type NumberType, sizeOfType, viewOf } from "./bytes.ts";
import { requireFewArrays } from "./limits.ts";
import { type Container, damaged, type StoredArray } from "./stored_array.ts";

const TYPES: NumberType[] = ["f8", "f4", "i4", "i2", "u2", "u1"];
const HEADER_BYTES = 20;
const MAX_NAME = 256;

interface Matrix {
  /** Missing for text and sparse matrices. */
  readonly array?: StoredArray;
  readonly end: number;
}

/** The matrix at a place, if one starts there. Its first number has a digit for byte order, precision and kind. */
function matrixAt(source: ByteSource, place: number): Matrix | undefined {
  const bytes = source.read(place, HEADER_BYTES + MAX_NAME);
  if (bytes.length <= HEADER_BYTES) return undefined;
  const littleEndian = viewOf(bytes).getUint32(0, true) < 100;
  const [code, rows, columns, imaginary, nameBytes] = [0, 4, 8, 12, 16].map((at) =>
    viewOf(bytes).getUint32(at, littleEndian)
  );
  const digits = littleEndian ? code : code - 1000;
  const type = TYPES[Math.floor(digits / 10)];
  if (
    !type || digits % 10 > 2 || imaginary > 1 || nameBytes < 2 || bytes[HEADER_BYTES + nameBytes - 1] !== 0
  ) {
    return undefined;
  }
  const name = latin1(bytes.subarray(HEADER_BYTES, HEADER_BYTES + nameBytes - 1));
  const first = place + HEADER_BYTES + nameBytes;
  const size = rows * columns * sizeOfType(type);
  const end = first + size * (1 + imaginary);
  if (digits % 10) return { end };
  const storage = { type, littleEndian, strides: [1, rows] };
  const [real, other] = [first, first + size].map((start) =>
    arrayInSource(name, [rows, columns], storage, () => sliceSource(source, start, size))
  );
  if (!imaginary) return { array: real, end };
  const read: StoredArray["read"] = (start, count) => ({
    ...real.read(start, count),
    imaginary: other.read(start, count).values,
  });
  return { array: { ...real, complex: true, read }, end };
}

export function isMatlab4(source: ByteSource): boolean {
  return matrixAt(source, 0) !== undefined;
}

export function openMatlab4(source: ByteSource): Container {
  const arrays: StoredArray[] = [];
  for (let place = 0, count = 1; place < source.size; count++) {
    const matrix = matrixAt(source, place);
    if (!matrix || matrix.end > source.size) throw damaged("a variable ends early");
    requireFewArrays(count);
    if (matrix.array) arrays.push(matrix.array);
    place = matrix.end;
  }
  return { format: "MATLAB v4", arrays };
}
