// Composing and inverting what maps do to space and components.
import { InputError } from "../support/errors.ts";
import { applied, inverse, product, sideOf, unitMatrix } from "../numerics/matrix.ts";
import type { Carrier, FieldMap, FrameMap, PointMap } from "./symmetry.ts";

/** What a map does to time. */
export type Clock = Pick<PointMap, "timeScale" | "timeShift">;

/** Entries this much smaller than their neighbours are rounding. */
const ROUNDING = 1e-9;
/** Where what must hold at all times is tested. */
export const SOME_TIMES = [0, 0.618];

/** How many axes and components a map acts on. */
export function sizesOf(field: FieldMap): { dimensions: number; components: number } {
  return {
    dimensions: sideOf(field.space),
    components: field.components?.length ?? field.at(0).offset.length,
  };
}

function uncomposable(): InputError {
  return new InputError(
    "A quantised boost cannot follow a map that adds to its complex field, or mixes that with fields of another " +
      "phase. Put the boost first, or transform the data twice.",
  );
}

/** The carriers that do before `first` what `carriers` do after it, but for a phase that is the same everywhere. */
function pulledBack(carriers: readonly Carrier[], first: FieldMap): Carrier[] {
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
function merged(carriers: readonly Carrier[]): Carrier[] {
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

/** `first`, which moves time by `clock`, followed by `second`. */
export function chainFields(first: FieldMap, clock: Clock, second: FieldMap): FieldMap {
  if (
    first.space.length !== second.space.length || sizesOf(first).components !== sizesOf(second).components
  ) {
    throw new InputError(
      "These maps act on different axes or components. Compose symmetries of one equation.",
    );
  }
  const carried = second.carriers.length > 0;
  return {
    space: product(second.space, first.space),
    carriers: carried ? merged([...first.carriers, ...pulledBack(second.carriers, first)]) : first.carriers,
    components: first.components ?? second.components,
    partial: first.partial && second.partial,
    at(time) {
      const before = first.at(time);
      const after = second.at(clock.timeScale * time + clock.timeShift);
      return {
        shift: applied(second.space, before.shift, after.shift),
        matrix: product(withPhases(after.matrix, second.carriers, before.shift), before.matrix),
        offset: applied(after.matrix, before.offset, after.offset),
      };
    },
  };
}

/** What undoes `field`, where `back` undoes what it does to time. */
export function invertField(field: FieldMap, back: Clock): FieldMap {
  const space = inverse(field.space);
  const negated = (vector: readonly number[]): number[] => vector.map((entry) => 0 - entry);
  const affine: FieldMap = {
    space,
    carriers: [],
    components: field.components,
    partial: field.partial,
    at(time) {
      const { shift, matrix, offset } = field.at(back.timeScale * time + back.timeShift);
      const undo = inverse(matrix);
      return { shift: applied(space, negated(shift)), matrix: undo, offset: applied(undo, negated(offset)) };
    },
  };
  if (field.carriers.length === 0) return affine;
  const { dimensions, components } = sizesOf(field);
  const still: FrameMap = {
    shift: new Array<number>(dimensions).fill(0),
    matrix: unitMatrix(components),
    offset: new Array<number>(components).fill(0),
  };
  const carriers = field.carriers.map((carrier) => ({ ...carrier, waveVector: negated(carrier.waveVector) }));
  return chainFields(affine, back, {
    space: unitMatrix(dimensions),
    carriers,
    partial: true,
    at: () => still,
  });
}
