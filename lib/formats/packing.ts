// One variable as the CF conventions have it: its packed and missing values, and what it says of itself.
import { type NumberType, sizeOfType } from "./bytes.ts";
import { DESCRIPTIVE_ATTRIBUTES, type StoredArray } from "./stored_array.ts";
import { mapValues } from "./array_views.ts";

/** An array's attributes by name: numbers, or text. */
export type Attributes = (name: string) => readonly number[] | string | undefined;

/** What NetCDF leaves in the entries that were never written, unless `_FillValue` says otherwise. */
const DEFAULT_FILLS: Partial<Record<NumberType, number>> = {
  i2: -32767,
  i4: -2147483647,
  u2: 65535,
  u4: 4294967295,
  f4: 9.969209968386869e36,
  f8: 9.969209968386869e36,
};

/** An attribute as text, without the padding that C and Fortran leave. */
function readText(attributes: Attributes, name: string): string | undefined {
  return attributes(name)?.toString().replaceAll("\0", "").trim();
}

function readNumbers(attributes: Attributes, name: string): readonly number[] {
  const value = attributes(name) ?? [];
  if (typeof value !== "string") return value;
  return readText(attributes, name)!.split(/[\s,]+/).filter(Boolean).map(Number);
}

/** If `_Unsigned` says that integers are stored with the wrong sign, the function that mends it. */
function findSignRepair(type: NumberType, attributes: Attributes): ((stored: number) => number) | undefined {
  const unsigned = readText(attributes, "_Unsigned")?.toLowerCase();
  const span = 256 ** sizeOfType(type);
  if (unsigned === "true" && type[0] === "i") return (stored) => stored < 0 ? stored + span : stored;
  if (unsigned === "false" && type[0] === "u") return (stored) => stored >= span / 2 ? stored - span : stored;
}

/** The least and the largest valid value, if the array states either. */
function readValidRange({ name, labels }: StoredArray, attributes: Attributes): number[] | undefined {
  // Coordinates have no gaps, and longitudes often run past the range that they claim.
  if (attributes("CLASS") === "DIMENSION_SCALE" || labels?.join() === name) return undefined;
  const [
    least = readNumbers(attributes, "valid_min")[0] ?? -Infinity,
    most = readNumbers(attributes, "valid_max")[0] ?? Infinity,
  ] = readNumbers(attributes, "valid_range");
  return least > -Infinity || most < Infinity ? [least, most] : undefined;
}

/**
 * The array with its descriptive attributes, with `scale_factor` and `add_offset` applied, and with NaN for the
 * values that are marked missing or lie outside the valid range.
 */
export function applyCfAttributes(
  stored: StoredArray,
  type: NumberType,
  attributes: Attributes,
  netcdf: boolean,
  isFloatAttribute = (name: string): boolean => !readNumbers(attributes, name).every(Number.isInteger),
): StoredArray {
  const array: StoredArray = {
    ...stored,
    attributes: Object.fromEntries(DESCRIPTIVE_ATTRIBUTES.map((name) => [name, readText(attributes, name)])),
  };
  const [scale = 1] = readNumbers(attributes, "scale_factor");
  const [shift = 0] = readNumbers(attributes, "add_offset");
  const mendSign = findSignRepair(type, attributes);
  const asStored = (value: number): number => type === "f4" ? Math.fround(value) : mendSign?.(value) ?? value;
  const [fill = netcdf && !mendSign ? DEFAULT_FILLS[type] : undefined] = readNumbers(
    attributes,
    "_FillValue",
  );
  const marks = [...fill === undefined ? [] : [fill], ...readNumbers(attributes, "missing_value")].map(
    asStored,
  );
  const range = readValidRange(array, attributes);
  if (array.complex || (scale === 1 && shift === 0 && !mendSign && !marks.length && !range)) return array;

  const [least, most] = range?.map((limit) => Number.isFinite(limit) ? asStored(limit) : limit) ??
    [-Infinity, Infinity];
  // The range is meant for the stored numbers, but many files give it in floats, for the unpacked ones.
  const unpackedRange = type[0] !== "f" && ["valid_range", "valid_min", "valid_max"].some(isFloatAttribute)
    ? range
    : undefined;
  const rounding = Math.abs(scale) / 2;
  const unpack = (raw: number): number => {
    const number = mendSign ? mendSign(raw) : raw;
    const value = number * scale + shift;
    if (marks.includes(number)) return NaN;
    if (number >= least && number <= most) return value;
    return unpackedRange && value > unpackedRange[0] - rounding && value < unpackedRange[1] + rounding
      ? value
      : NaN;
  };
  return { ...mapValues(array, unpack), marksMissing: marks.length > 0 || Boolean(range) };
}
