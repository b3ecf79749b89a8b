// The piece of a trajectory on which the weak form is measured, with each field as one array over time and space.
import type { Equation } from "../equations/equation.ts";
import { shapeOf } from "../grids/axis.ts";
import { fieldOf, fieldSize, type Trajectory } from "../grids/trajectory.ts";
import { applyAlong } from "../numerics/stencils.ts";
import { type BlockAxis, listBlockAxes } from "./block_grid.ts";
import { markShocks } from "./shocks.ts";
import { concatenate } from "../numerics/vectors.ts";

/** A block has about this many points in space and time, within these frames. A larger frame is cut to its middle. */
export const BLOCK = { points: 2 ** 18, leastFrames: 9, mostFrames: 32, frame: 2 ** 16 };

/** The values of each field by name, on a block; a parameter's is one number. */
export type Fields = ReadonlyMap<string, Float64Array | number>;

/** Some frames of a trajectory, cut to a size that is quick to work on. */
export interface Block {
  readonly axes: readonly BlockAxis[];
  readonly fields: Fields;
  /** 1 at shocks and 0 elsewhere, if the trajectory has any. */
  readonly shocks?: Float64Array;
}

/** Copies a window into a block, and marks its shocks if it is `shocked`. */
export function cutBlock(equation: Equation, window: Trajectory, spreads: number[], shocked: boolean): Block {
  const [time, ...space] = listBlockAxes(window);
  const side = fieldSize(window) > BLOCK.frame ? Math.floor(BLOCK.frame ** (1 / space.length)) : Infinity;
  const firsts = space.map(({ points }) => Math.max(0, points - side) >> 1);
  const kept = space.map((axis, i) =>
    axis.points <= side
      ? axis
      : { ...axis, points: side, origin: axis.origin + firsts[i] * axis.spacing, wraps: false }
  );
  function cut(field: Float64Array): Float64Array {
    const shape = shapeOf(window.axes);
    return kept.reduce((partial, { points }, axis) => {
      if (points === shape[axis]) return partial;
      const picks = Array.from(
        { length: points },
        (_, j) => ({ start: firsts[axis] + j, weights: Float64Array.of(1) }),
      );
      const picked = applyAlong(partial, shape, axis, picks);
      shape[axis] = points;
      return picked;
    }, field);
  }
  function gather(fieldAt: (frame: number) => Float64Array): Float64Array {
    return concatenate(Array.from({ length: window.frames }, (_, frame) => cut(fieldAt(frame))));
  }
  const fields = new Map<string, Float64Array | number>();
  window.components.forEach((name, i) => fields.set(name, gather((frame) => fieldOf(window, frame, i))));
  window.given?.forEach(({ name, kind }, i) => {
    const values = window.givenValues![i];
    fields.set(name, kind === "parameter" ? values[0] : gather(() => values));
  });
  const shocks = shocked ? gather((frame) => markShocks(window, frame, spreads, equation)) : undefined;
  return { axes: [time, ...kept], fields, shocks };
}
