import { describeFrame, sameFrameShape, type Trajectory } from "../grids/trajectory.ts";
import { InputError } from "../support/errors.ts";

/**
 * `first` minus `second`, value by value, on the grid and times of `first`: an error map to draw.
 *
 * @example
 * ```ts
 * import { difference, heatMaps, solve } from "@lpsda/lpsda";
 *
 * const problem = { initial: [0, 1, 0, -1], length: 6, dt: 0.1, frames: 3 };
 * const trajectory = difference(solve("u_t = u_xx", problem), solve("u_t = 2 u_xx", problem));
 * heatMaps({ title: "Error", panels: [{ trajectory, colors: "log", label: "|difference|" }] });
 * ```
 */
export function difference(first: Trajectory, second: Trajectory): Trajectory {
  if (first.frames !== second.frames || !sameFrameShape(first, second)) {
    const [from, taken] = [first, second].map((one) => `${one.frames} frames × ${describeFrame(one)}`);
    throw new InputError(
      `Cannot subtract ${taken} from ${from}. Cut one with windowOf or selectComponents, or resample it.`,
    );
  }
  return { ...first, values: first.values.map((value, i) => value - second.values[i]) };
}
