// Whether numbers that are stored as complex have imaginary parts that matter.
import { listComponentNames } from "../formats/expected.ts";
import { countComponents, type Magnitudes } from "../formats/fields.ts";
import type { Notify } from "../formats/format_options.ts";
import type { Part } from "../formats/parts.ts";
import { printable } from "../formats/stored_array.ts";
import { InputError } from "../support/errors.ts";

/** Imaginary parts below this share of the real ones are what a complex FFT leaves behind. */
const NEGLIGIBLE = 1e-3;

/** A component that is kept, and its place in a stored frame. */
export interface KeptComponent {
  readonly name: string;
  readonly place: number;
}

function isComplex(part: Part, { real, imaginary }: Magnitudes, notify: Notify): boolean {
  if (part.kind === "complex" || !part.array.complex) return part.kind === "complex";
  const name = printable(part.array.name);
  const size = imaginary.toPrecision(2);
  if (imaginary <= NEGLIGIBLE * real) {
    notify(`${name} is stored as complex; dropped its imaginary parts, which are at most ${size}.`);
    return false;
  }
  if (part.kind === "either") return true;
  throw new InputError(
    `${name} is complex, with imaginary parts up to ${size}, but a real ${part.name} is expected.`,
  );
}

export function chooseComponents(
  parts: readonly Part[],
  magnitudes: readonly Magnitudes[],
  notify: Notify,
): KeptComponent[] {
  return parts.flatMap((part, i) =>
    listComponentNames({ name: part.name, complex: isComplex(part, magnitudes[i], notify) })
      .map((name, k) => ({ name, place: countComponents(parts.slice(0, i)) + k }))
  );
}

/** Stored frames of `frameSize` values, without the room of the imaginary parts that are not kept. */
export function keepComponents(
  stored: Float64Array,
  kept: readonly KeptComponent[],
  fieldSize: number,
  frameSize: number,
): Float64Array {
  if (kept.length * fieldSize === frameSize) return stored;
  const values = new Float64Array(stored.length / frameSize * kept.length * fieldSize);
  for (let frame = 0, to = 0; frame < stored.length; frame += frameSize) {
    for (const { place } of kept) {
      values.set(stored.subarray(frame + place * fieldSize, frame + (place + 1) * fieldSize), to);
      to += fieldSize;
    }
  }
  return values;
}
