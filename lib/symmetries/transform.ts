import type { Trajectory } from "../equations/trajectory.ts";
import { type Interpolation, shiftFrames } from "../interpolators/interpolator.ts";
import { requireKnownKeys } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import type { PointMap } from "./symmetry.ts";

function requireFinite(name: string, value: number, nonzero = false): number {
  if (Number.isFinite(value) && !(nonzero && value === 0)) return value;
  throw new InputError(
    `The map's ${name} must be a finite number${nonzero ? " other than 0" : ""}, but is ${value}. ` +
      "Check the map, or take a smaller parameter.",
  );
}

/**
 * The image of a trajectory under a map, on a grid with as many points. The grid's length and origin are
 * scaled by |spaceScale|, and a map that reverses time reverses the frames.
 *
 * ```ts
 * import { solve, symmetryOf, transform } from "@lpsda/lpsda";
 * const trajectory = solve("u_t = u_xx", { initial: [0, 1, 0, -1], length: 6, dt: 0.1, frames: 3 });
 * transform(trajectory, symmetryOf("u_t = u_xx", "g4").at(Math.LN2)).length; // 12
 * ```
 */
export function transform(
  trajectory: Trajectory,
  map: PointMap,
  options: { interpolation?: Interpolation } = {},
): Trajectory {
  requireKnownKeys("transform", options, ["interpolation"]);
  if (typeof map?.shift !== "function") {
    throw new InputError("transform needs a map. Get one from a symmetry with symmetry.at(parameter).");
  }
  const { frames, points, dt, startTime } = trajectory;
  const stretch = Math.abs(requireFinite("spaceScale", map.spaceScale, true));
  const mirrored = map.spaceScale < 0, reversed = requireFinite("timeScale", map.timeScale, true) < 0;
  const sourceOf = (frame: number): number => reversed ? frames - 1 - frame : frame;
  const timeOf = (frame: number): number => startTime + sourceOf(frame) * dt;
  const length = stretch * trajectory.length, origin = stretch * trajectory.origin;

  const arranged = new Float64Array(frames * points);
  for (let frame = 0; frame < frames; frame++) {
    const time = timeOf(frame), from = sourceOf(frame) * points, to = frame * points;
    const gain = requireFinite("gain", map.gain(time)), offset = requireFinite("offset", map.offset(time));
    for (let j = 0; j < points; j++) {
      arranged[to + j] = gain * trajectory.values[from + (mirrored && j > 0 ? points - j : j)] + offset;
    }
  }
  // The loop mirrors about the first point, where the map mirrors about x = 0.
  const cellsOf = (frame: number): number =>
    (requireFinite("shift", map.shift(timeOf(frame))) - (mirrored ? 2 * origin : 0)) * points / length;
  return {
    values: shiftFrames(arranged, points, cellsOf, options.interpolation ?? "fourier"),
    frames,
    points,
    length,
    origin,
    dt: Math.abs(map.timeScale) * dt,
    startTime: map.timeScale * timeOf(0) + requireFinite("timeShift", map.timeShift),
  };
}
