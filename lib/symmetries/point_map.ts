// The group laws of point maps.
import { InputError } from "../support/errors.ts";
import { mergeCarriers, pullBack, withPhases } from "./carriers.ts";
import { countComponents, fitTogether } from "./fitting.ts";
import { applied, inverse, product, sideOf, unitMatrix } from "../numerics/matrix.ts";
import type { FrameMap, PointMap } from "./symmetry.ts";

const NO_CHANGE: FrameMap = { shift: [], matrix: [], offset: [] };

/** The map that changes nothing, of any axes and components. */
export const identityMap: PointMap = Object.freeze({
  timeScale: 1,
  timeShift: 0,
  space: [],
  carriers: [],
  components: [],
  partial: true,
  at: (): FrameMap => NO_CHANGE,
});

/** The map that shifts space by a distance along each axis, and changes nothing else. */
export function shiftMap(shift: readonly number[]): PointMap {
  const frame = { ...NO_CHANGE, shift };
  return { ...identityMap, space: unitMatrix(shift.length), at: () => frame };
}

function chain(before: PointMap, after: PointMap): PointMap {
  if (before === identityMap) return after;
  if (after === identityMap) return before;
  const [first, second] = fitTogether(before, after);
  if (first.space.length !== second.space.length || countComponents(first) !== countComponents(second)) {
    throw new InputError(
      "These maps act on different axes or components. Compose symmetries of one equation.",
    );
  }
  const carried = second.carriers.length > 0;
  return {
    timeScale: second.timeScale * first.timeScale,
    timeShift: second.timeScale * first.timeShift + second.timeShift,
    space: product(second.space, first.space),
    carriers: carried
      ? mergeCarriers([...first.carriers, ...pullBack(second.carriers, first)])
      : first.carriers,
    components: first.components ?? second.components,
    evolving: first.evolving ?? second.evolving,
    partial: first.partial && second.partial,
    at(time) {
      const inner = first.at(time);
      const outer = second.at(first.timeScale * time + first.timeShift);
      return {
        shift: applied(second.space, inner.shift, outer.shift),
        matrix: product(withPhases(outer.matrix, second.carriers, inner.shift), inner.matrix),
        offset: applied(outer.matrix, inner.offset, outer.offset),
      };
    },
  };
}

/** One map that does what `maps` do in turn, the first one first. Data is then interpolated only once. */
export function compose(...maps: PointMap[]): PointMap {
  return maps.reduce(chain, identityMap);
}

function negated(vector: readonly number[]): number[] {
  return vector.map((entry) => 0 - entry);
}

/** The map that undoes `map`. */
export function invert(map: PointMap): PointMap {
  const earlier = (time: number): number => (time - map.timeShift) / map.timeScale;
  const space = inverse(map.space);
  const affine: PointMap = {
    ...map,
    timeScale: 1 / map.timeScale,
    timeShift: earlier(0),
    space,
    carriers: [],
    at(time) {
      const { shift, matrix, offset } = map.at(earlier(time));
      const undo = inverse(matrix);
      return { shift: applied(space, negated(shift)), matrix: undo, offset: applied(undo, negated(offset)) };
    },
  };
  if (map.carriers.length === 0) return affine;
  // The carriers came first, so they are undone last.
  const zeros = (count: number): number[] => new Array<number>(count).fill(0);
  const [dimensions, components] = [sideOf(map.space), countComponents(map)];
  const still = { shift: zeros(dimensions), matrix: unitMatrix(components), offset: zeros(components) };
  return chain(affine, {
    ...shiftMap(still.shift),
    carriers: map.carriers.map((carrier) => ({ ...carrier, waveVector: negated(carrier.waveVector) })),
    components: undefined,
    at: () => still,
  });
}
