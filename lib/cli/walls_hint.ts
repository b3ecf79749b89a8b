import { type Inspection, MAX_RESIDUAL } from "../inspection/inspect.ts";
import { suitsItsWalls, wallCandidates } from "../inspection/unfolding.ts";
import type { Equation } from "../equations/equation.ts";
import type { Trajectory } from "../grids/trajectory.ts";
import type { ReadOptions } from "../formats/read_options.ts";
import { wallsOf } from "../grids/unfold.ts";

/**
 * The walls to suggest for a file. They change how it is read where a dropped end point lies on a wall, or a length
 * was given, so there the hint is tried by following it. `read` reads the file again with other options.
 */
export async function wallsToSuggest(
  found: Inspection,
  rereads: boolean,
  read: (changes: ReadOptions) => Promise<Trajectory[]>,
  equation?: Equation,
): Promise<string | undefined> {
  const doubtful = !found.periodic || (found.residual ?? 0) > MAX_RESIDUAL;
  if (!rereads || !doubtful || wallsOf(found)) return found.suggestedWalls;
  const whole = await read({ endPoint: "distinct", yEndPoint: undefined });
  for (const walls of wallCandidates(whole, found.openAxes ?? [])) {
    if (suitsItsWalls(await read({ walls }), equation)) return walls;
  }
}
