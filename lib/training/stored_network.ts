// A network as checkpoints and exports of versions 1 and 2 describe it: x is spelled out, and what version 2
// added is left out wherever version 1 can do without it.
import type { Walls } from "../grids/axis.ts";
import { InputError } from "../support/errors.ts";
import type { Network, NetworkAxis, Scale } from "./network.ts";

/** The JSON form of a network. */
export interface StoredNetwork extends Omit<Network, "axes" | "components" | "scales"> {
  points: number;
  dataPoints: number;
  y?: { points: number; dataPoints: number };
  /** Absent for the single component "u". */
  components?: string[];
  /** `u` is the first component's scale, and `components` is absent if there is no other. */
  scales: { u: Scale; length: Scale; dt: Scale; yLength?: Scale; components?: Scale[] };
  /** Null for a periodic axis, and absent if all are. */
  walls?: readonly (Walls | null)[];
}

/** A network in the form that is stored. */
export function toStoredNetwork(network: Network): StoredNetwork {
  const { axes, components, scales, ...shared } = network;
  if (axes.length > 2) {
    throw new InputError(
      "Checkpoints and exports hold networks of one or two dimensions, and this one has a third axis, z. " +
        "Train on a slice of the data.",
    );
  }
  const [x, y] = axes;
  return {
    ...shared,
    points: x.points,
    dataPoints: x.dataPoints,
    ...y && { y: { points: y.points, dataPoints: y.dataPoints } },
    ...components.join() !== "u" && { components: [...components] },
    scales: {
      u: scales.components[0],
      length: x.length,
      dt: scales.dt,
      ...y && { yLength: y.length },
      ...components.length > 1 && { components: [...scales.components] },
    },
    ...axes.some(({ walls }) => walls) && { walls: axes.map(({ walls }) => walls ?? null) },
  };
}

/** The reverse of `toStoredNetwork`. */
export function fromStoredNetwork(stored: StoredNetwork): Network {
  const { points, dataPoints, y, components = ["u"], scales, walls, ...shared } = stored;
  const axes: NetworkAxis[] = [{ points, dataPoints, length: scales.length }];
  if (y) axes.push({ ...y, length: scales.yLength! });
  return {
    ...shared,
    axes: axes.map((axis, i) => walls?.[i] ? { ...axis, walls: walls[i] } : axis),
    components,
    scales: { components: scales.components ?? [scales.u], dt: scales.dt },
  };
}

/** The first format version of checkpoints and exports that can hold a network. */
export function networkVersion(network: Network): number {
  const { y, components, increment, forcing, frame, walls } = toStoredNetwork(network);
  return y || components || increment || forcing || frame || walls ? 2 : 1;
}
