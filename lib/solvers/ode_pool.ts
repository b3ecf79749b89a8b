// The trajectories of a data set pass through the same meshes, and on a plane it takes a sixth of a solve to plan
// the ODEs on them. So those that come up again are kept, each in a workspace of its own. Results do not depend on it.
import type { Workspace } from "../numerics/workspace.ts";
import { Memo } from "../support/memo.ts";
import type { Mesh } from "./mesh.ts";
import { Ode } from "./ode.ts";
import { countPoints } from "./resolution.ts";
import type { SplitSystem } from "./split_system.ts";

/** On larger meshes, planning is a small part of the work. */
const MOST_POINTS = 2 ** 16;
const MOST_BYTES = 2 ** 26;

/** The ODEs by system and mesh, the least recently used first. */
const kept = new Map<string, Ode>();
/** How often each has been asked for. */
const requests = new Memo<string, { count: number }>(256);

function dropOldest(): void {
  let bytes = kept.values().reduce((sum, { workspace }) => sum + workspace.usedBytes, 0);
  for (const [key, { workspace }] of kept) {
    if (bytes <= MOST_BYTES) return;
    bytes -= workspace.usedBytes;
    kept.delete(key);
  }
}

/** A system's ODE on a mesh. It comes from the pool if it has been asked for before, and else is planned in `spare`. */
export function obtainOde(system: SplitSystem, mesh: Mesh, spare: Workspace): Ode {
  if (mesh.axes.length === 1 || countPoints(mesh) > MOST_POINTS) return new Ode(system, mesh, spare.clear());
  const key = JSON.stringify([system.whole, mesh]);
  const known = kept.get(key);
  // An ODE whose linear part has absorbed one solution's mean flow cannot be reused for another solution.
  const isWorthKeeping = requests.get(key, () => ({ count: 0 })).count++ > 0 && !known?.shifted;
  if (!isWorthKeeping) return new Ode(system, mesh, spare.clear());
  const ode = known ?? new Ode(system, mesh);
  ode.work = 0;
  kept.delete(key);
  kept.set(key, ode);
  dropOldest();
  return ode;
}
