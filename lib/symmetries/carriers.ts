// A carrier is the phase exp(i k·x) by which a boost multiplies a complex field. A point map applies its carriers first.
// So when two maps are composed, the carriers of the second must be moved before the first.
import { InputError } from "../support/errors.ts";
import { SOME_TIMES } from "./fitting.ts";
import { inverse, product, sideOf } from "../numerics/matrix.ts";
import type { Carrier, PointMap } from "./symmetry.ts";

/** Entries this much smaller than their neighbours are rounding. */
const ROUNDING = 1e-9;

function uncomposable(): InputError {
  return new InputError(
    "A quantised boost cannot follow a map that adds to its complex field, or mixes that with fields of another " +
      "phase. Put the boost first, or transform the data twice.",
  );
}

/** The carriers that do before `first` what `carriers` do after it, but for a phase that is the same everywhere. */
export function pullBack(carriers: readonly Carrier[], first: PointMap): Carrier[] {
  const { matrix } = first.at(0);
  const side = sideOf(matrix);
  const dimensions = sideOf(first.space);
  const undo = inverse(matrix);
  const generators = Array.from({ length: dimensions }, (_, axis) => {
    const generator = new Array<number>(side * side).fill(0);
    for (const { real, imaginary, waveVector } of carriers) {
      const number = waveVector.reduce((sum, k, i) => sum + k * first.space[i * dimensions + axis], 0);
      generator[imaginary * side + real] += number;
      generator[real * side + imaginary] -= number;
    }
    return product(undo, product(generator, matrix));
  });
  const noise = ROUNDING * Math.max(...generators.flat().map(Math.abs));
  const pulled: Carrier[] = [];
  for (let real = 0; real < side; real++) {
    for (let imaginary = real; imaginary < side; imaginary++) {
      const waveVector = generators.map((generator) => generator[imaginary * side + real]);
      const turns = generators.every((generator, i) =>
        Math.abs(generator[real * side + imaginary] + waveVector[i]) <= noise
      );
      if (!turns) throw uncomposable();
      if (waveVector.some((k) => Math.abs(k) > noise)) pulled.push({ real, imaginary, waveVector });
    }
  }
  const offsets = SOME_TIMES.map((time) => first.at(time).offset);
  const adds = carriers.some(({ real, imaginary }) =>
    offsets.some((offset) => offset[real] || offset[imaginary])
  );
  if (adds) throw uncomposable();
  return pulled;
}

/** One carrier for each pair of components. */
export function mergeCarriers(carriers: readonly Carrier[]): Carrier[] {
  const pairs = new Map<number, Carrier>();
  for (const carrier of carriers) {
    const real = Math.min(carrier.real, carrier.imaginary);
    const imaginary = Math.max(carrier.real, carrier.imaginary);
    const known = pairs.get(real);
    if (known !== pairs.get(imaginary)) throw uncomposable();
    const sense = real === carrier.real ? 1 : -1;
    const waveVector = carrier.waveVector.map((k, axis) => sense * k + (known?.waveVector[axis] ?? 0));
    const sum = { real, imaginary, waveVector };
    pairs.set(real, sum).set(imaginary, sum);
  }
  return [...new Set(pairs.values())];
}

/** `matrix` after the phases that the carriers have at `position`. */
export function withPhases(
  matrix: readonly number[],
  carriers: readonly Carrier[],
  position: readonly number[],
): readonly number[] {
  if (carriers.length === 0) return matrix;
  const side = sideOf(matrix);
  const turned = [...matrix];
  for (const { real, imaginary, waveVector } of carriers) {
    const angle = waveVector.reduce((sum, k, axis) => sum + k * position[axis], 0);
    const cosine = Math.cos(angle);
    const sine = Math.sin(angle);
    for (let row = 0; row < turned.length; row += side) {
      const onReal = turned[row + real];
      turned[row + real] = onReal * cosine + turned[row + imaginary] * sine;
      turned[row + imaginary] = turned[row + imaginary] * cosine - onReal * sine;
    }
  }
  return turned;
}
