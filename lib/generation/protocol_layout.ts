import type { Equation } from "../equations/equation.ts";
import type { Grid } from "../grids/axis.ts";
import type { Layout } from "../grids/trajectory.ts";
import type { Protocol } from "./protocol_types.ts";

/** A protocol's axes, before jitter. */
export function protocolGrid(protocol: Protocol): Grid {
  const axes = [protocol, protocol.y, protocol.z].filter((axis) => axis !== undefined);
  return axes.map(({ points, length }) => ({ points, length, origin: 0 }));
}

/** What one frame of a protocol's periodic trajectories holds, before jitter. */
export function protocolLayout(equation: Equation, protocol: Protocol): Layout {
  return { axes: protocolGrid(protocol), components: equation.system.components };
}
