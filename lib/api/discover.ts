import * as discovery from "../discovery/discover.ts";
import type { Discovery } from "../discovery/result.ts";
import { watchTime } from "../display/watch.ts";
import { type AnyTrajectory, fromFlatList } from "./trajectory.ts";

/**
 * Finds a sparse equation that trajectories obey, with an uncertainty for each coefficient and its symmetries.
 * The data may be noisy and need not be periodic, and there is nothing to tune. If nothing fits, `equation` is
 * null and `cause` says why. If `doubts` is not empty, the equation may not be the data's law, and only
 * `symmetries` should be used, not all those of the equation.
 *
 * ```ts
 * import { discover, solve } from "@lpsda/lpsda";
 *
 * const initial = Array.from({ length: 64 }, (_, j) => Math.sin(2 * Math.PI * j / 64));
 * const data = [solve("u_t + u*u_x = 0.3*u_xx", { initial, length: 10, dt: 0.1, frames: 60 })];
 * discover(data).equation; // "u_t = 0.3*u_xx - u*u_x"
 * ```
 */
export function discover(trajectories: readonly AnyTrajectory[]): Discovery {
  return watchTime("discover", () => discovery.discover(fromFlatList(trajectories)));
}
