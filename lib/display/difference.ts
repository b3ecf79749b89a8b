import { describeFrame, sameFrameShape, type Trajectory } from "../grids/trajectory.ts";
import { InputError } from "../support/errors.ts";

/** `first` minus `second`, value by value, on the grid and times of `first`. */
export function difference(first: Trajectory, second: Trajectory): Trajectory {
  if (first.frames !== second.frames || !sameFrameShape(first, second)) {
    const [from, taken] = [first, second].map((one) => `${one.frames} frames × ${describeFrame(one)}`);
    throw new InputError(
      `Cannot subtract ${taken} from ${from}. Cut one with windowOf or selectComponents, or resample it.`,
    );
  }
  return { ...first, values: first.values.map((value, i) => value - second.values[i]) };
}
