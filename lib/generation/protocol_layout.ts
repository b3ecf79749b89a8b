import type { Equation } from "../equations/equation.ts";
import type { Grid } from "../grids/axis.ts";
import type { Layout } from "../grids/trajectory.ts";
import type { Protocol } from "./protocol_types.ts";

/** A protocol's axes, with their lengths multiplied by `stretch`. */
export function protocolGrid(protocol: Protocol, stretch = 1): Grid {
  const axes = protocol.y ? [protocol, protocol.y] : [protocol];
  return axes.map(({ points, length }) => ({ points, length: length * stretch, origin: 0 }));
}

/** What one frame of a protocol's trajectories holds, before jitter. */
export function protocolLayout(equation: Equation, protocol: Protocol): Layout {
  return ({ axes: protocolGrid(protocol), components: equation.system.components });
}
