// Fits a map's action to the axes and components that data has.
import { InputError } from "../support/errors.ts";
import { sizesOf, SOME_TIMES } from "./field_map.ts";
import { matrixOf, sideOf } from "../numerics/matrix.ts";
import type { Carrier, FieldMap } from "./symmetry.ts";

const RATE = /_t(_re|_im)?$/;

/** Refuses to drop components on which the images of the others depend. */
function requireSeparable(field: FieldMap, components: readonly string[]): void {
  const own = field.components!;
  const kept = own.flatMap((name, place) => components.includes(name) ? place : []);
  const matrices = SOME_TIMES.map((time) => field.at(time).matrix);
  const feeds = (row: number, column: number): boolean =>
    field.carriers.some(({ real, imaginary }) =>
      [real, imaginary].includes(row) && real + imaginary === row + column
    ) ||
    matrices.some((matrix) => matrix[row * own.length + column] !== 0);
  const missing = own.filter((_, column) => !kept.includes(column) && kept.some((row) => feeds(row, column)));
  if (missing.length === 0) return;
  throw new InputError(
    `The map mixes ${components.join(", ")} with ${missing.join(", ")}, which the data lacks. ` +
      "Give data with every component, or leave this symmetry out.",
  );
}

/** The action on the named components. Those that the map does not know stay as they are. */
export function onComponents(field: FieldMap, components: readonly string[]): FieldMap {
  const own = field.components!;
  if (own.length === components.length && own.every((name, i) => name === components[i])) return field;
  requireSeparable(field, components);
  const places = components.map((name) => own.indexOf(name));
  const moved = ({ real, imaginary, waveVector }: Carrier): Carrier => (
    { real: places.indexOf(real), imaginary: places.indexOf(imaginary), waveVector }
  );
  return {
    ...field,
    carriers: field.carriers.map(moved).filter(({ real }) => real >= 0),
    components,
    at(time) {
      const { shift, matrix, offset } = field.at(time);
      const entryOf = (row: number, column: number): number => {
        if (places[row] < 0 || places[column] < 0) return row === column ? 1 : 0;
        return matrix[places[row] * own.length + places[column]];
      };
      return {
        shift,
        matrix: matrixOf(places.length, entryOf),
        offset: places.map((place) => offset[place] ?? 0),
      };
    },
  };
}

/** The action on data with these components, matched by name, or else by place. */
export function fittedToComponents(field: FieldMap, components: readonly string[]): FieldMap {
  const own = field.components;
  if (own && field.partial) {
    if (own.every((name) => components.includes(name) || RATE.test(name))) {
      return onComponents(field, components);
    }
    if (own.join() === "u" && components.length === 1) return { ...field, components };
  } else if (own && components.every((name) => own.includes(name))) return onComponents(field, components);
  else if (sizesOf(field).components === components.length) return field;
  throw new InputError(
    `The map acts on ${own?.join(", ") ?? `${sizesOf(field).components} components`}, but the data holds ` +
      `${
        components.join(", ")
      }. Take a symmetry of the data's own equation, or name its components in yours.`,
  );
}

/** The action in the plane of a partial map that knows only x. Any other is returned as it is. */
export function fittedToAxes(field: FieldMap, dimensions: number): FieldMap {
  if (!field.partial || sideOf(field.space) >= dimensions) return field;
  return {
    ...field,
    space: [field.space[0], 0, 0, 1],
    carriers: field.carriers.map((carrier) => ({ ...carrier, waveVector: [...carrier.waveVector, 0] })),
    at(time) {
      const frame = field.at(time);
      return { ...frame, shift: [...frame.shift, 0] };
    },
  };
}

/** Two actions on the same axes and components, as far as their names allow. */
export function fittedTogether(first: FieldMap, second: FieldMap): FieldMap[] {
  if (first.components === second.components && !first.partial && !second.partial) return [first, second];
  const dimensions = Math.max(sideOf(first.space), sideOf(second.space));
  const both = [first, second].map((field) => fittedToAxes(field, dimensions));
  if (!first.components || !second.components) return both;
  const whole = both.filter(({ partial }) => !partial).map(({ components }) => components!);
  const [fewest] = whole.sort((a, b) => a.length - b.length);
  const names = fewest ?? [...new Set([...first.components, ...second.components])];
  return both.map((field) => fittedToComponents(field, names));
}
