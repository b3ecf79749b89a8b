// A network as checkpoints and exports describe it: x is spelled out, and what a later version added is left out
// wherever an earlier one can do without it.
import type { WallPlacement, Walls } from "../grids/axis.ts";
import type { Network, NetworkAxis, Scale } from "./network.ts";

/** The JSON form of a network. */
export interface StoredNetwork extends Omit<Network, "axes" | "components" | "scales"> {
  points: number;
  dataPoints: number;
  y?: { points: number; dataPoints: number };
  z?: { points: number; dataPoints: number };
  /** Absent for the single component "u". */
  components?: string[];
  /** `u` is the first component's scale, and `components` is absent if there is no other. */
  scales: { u: Scale; length: Scale; dt: Scale; yLength?: Scale; zLength?: Scale; components?: Scale[] };
  /** Null for an axis without, and absent if none has any. The same holds for `bounded`. */
  walls?: readonly (Walls | null)[];
  bounded?: readonly (WallPlacement | null)[];
}

/** A network in the form that is stored. */
export function toStoredNetwork(network: Network): StoredNetwork {
  const { axes, components, scales, ...shared } = network;
  const [x, y, z] = axes;
  return {
    ...shared,
    points: x.points,
    dataPoints: x.dataPoints,
    ...y && { y: { points: y.points, dataPoints: y.dataPoints } },
    ...z && { z: { points: z.points, dataPoints: z.dataPoints } },
    ...components.join() !== "u" && { components: [...components] },
    scales: {
      u: scales.components[0],
      length: x.length,
      dt: scales.dt,
      ...y && { yLength: y.length },
      ...z && { zLength: z.length },
      ...components.length > 1 && { components: [...scales.components] },
    },
    ...axes.some(({ walls }) => walls) && { walls: axes.map(({ walls }) => walls ?? null) },
    ...axes.some(({ bounded }) => bounded) && { bounded: axes.map(({ bounded }) => bounded ?? null) },
  };
}

/** The reverse of `toStoredNetwork`. */
export function fromStoredNetwork(stored: StoredNetwork): Network {
  const { points, dataPoints, y, z, components = ["u"], scales, walls, bounded, ...shared } = stored;
  const axes: NetworkAxis[] = [{ points, dataPoints, length: scales.length }];
  if (y) axes.push({ ...y, length: scales.yLength! });
  if (z) axes.push({ ...z, length: scales.zLength! });
  return {
    ...shared,
    axes: axes.map((axis, i) => ({
      ...axis,
      ...walls?.[i] && { walls: walls[i] },
      ...bounded?.[i] && { bounded: bounded[i] },
    })),
    components,
    scales: { components: scales.components ?? [scales.u], dt: scales.dt },
  };
}

/** The first format version of checkpoints and exports that can hold a network. */
export function networkVersion(network: Network): number {
  const { y, components, increment, forcing, frame, walls, z, bounded, given, shocks } = toStoredNetwork(
    network,
  );
  if (z || bounded || given || shocks || network.sizes.gated) return 3;
  return y || components || increment || forcing || frame || walls ? 2 : 1;
}
