// NetCDF's conventions for axes, and for packed and missing values.
import type { NumberType } from "./bytes.ts";
import { sizeOfType } from "./bytes.ts";
import { copyBlock } from "./stacked_array.ts";
import { sizeOf, type StoredArray, stridesOf } from "./stored_array.ts";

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

/** The letter of the axis that an array says it holds the coordinates of. */
export function readAxis(attributes: Attributes): string | undefined {
  const axis = attributes("axis");
  return typeof axis === "string" && /^[xyzt]$/i.test(axis) ? axis.toLowerCase() : undefined;
}

/** The array with `scale_factor` and `add_offset` applied, and with NaN for the values that are marked missing. */
export function unpacked(
  array: StoredArray,
  type: NumberType,
  attributes: Attributes,
  netcdf: boolean,
): StoredArray {
  const numbers = (name: string): readonly number[] | undefined => {
    const value = attributes(name);
    return typeof value === "string" ? [Number(value)] : value;
  };
  const [scale = 1] = numbers("scale_factor") ?? [];
  const [shift = 0] = numbers("add_offset") ?? [];
  const wrap = attributes("_Unsigned") === "true" && type[0] === "i" ? 256 ** sizeOfType(type) : 0;
  const defaultFill = netcdf && !wrap ? DEFAULT_FILLS[type] : undefined;
  const fills = numbers("_FillValue") ?? (defaultFill ? [defaultFill] : []);
  const marks = [...fills, ...numbers("missing_value") ?? []].map((mark) =>
    type === "f4" ? Math.fround(mark) : mark
  );
  if (array.complex || (scale === 1 && shift === 0 && !wrap && !marks.length)) return array;
  return {
    ...array,
    marksMissing: marks.length > 0,
    read(start, count) {
      const values = new Float64Array(sizeOf(count));
      const place = { offset: 0, strides: stridesOf(count, false) };
      copyBlock(array.read(start, count), count, { values }, place);
      for (let i = 0; i < values.length; i++) {
        const stored = values[i];
        values[i] = marks.includes(stored) ? NaN : (stored < 0 ? stored + wrap : stored) * scale + shift;
      }
      return { values, ...place };
    },
  };
}
