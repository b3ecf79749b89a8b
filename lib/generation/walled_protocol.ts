// Between walls a protocol describes the unfolded domain, so by default the data fills half of it.
import type { Equation } from "../equations/equation.ts";
import type { Layout } from "../grids/trajectory.ts";
import { chosenWalls, type WallOptions } from "../grids/wall_choice.ts";
import { foldedGrid, unfoldedPoints, type WallsByAxis } from "../grids/unfold.ts";
import { listReturnedAuxiliaries } from "../solvers/initial.ts";
import { requireMirrors } from "../symmetries/wall_mirrors.ts";
import { protocolFor } from "./protocol.ts";
import { isRecord } from "./protocol_checks.ts";
import { protocolGrid } from "./protocol_layout.ts";
import type { Protocol, ProtocolChoice } from "./protocol_types.ts";

/** How data is generated, and what one frame of it holds before jitter. */
export interface Generation {
  /** Between walls, that of the unfolded data. */
  readonly protocol: Protocol;
  /** The user's own grid. */
  readonly layout: Layout;
}

/** The points and lengths that a user asks for are those between the walls. */
function unfoldedChoice(
  choice: ProtocolChoice | undefined,
  [x, y, z]: WallsByAxis,
): ProtocolChoice | undefined {
  if (typeof choice !== "object" || !isRecord(choice)) return choice;
  const unfolded = <T extends { points?: number; length?: number }>(axis: T, walls: WallsByAxis[0]): T =>
    !walls || !isRecord(axis) ? axis : {
      ...axis,
      points: axis.points && unfoldedPoints(axis.points, walls),
      length: axis.length && 2 * axis.length,
    };
  return {
    ...unfolded(choice, x),
    y: choice.y && unfolded(choice.y, y),
    z: choice.z && unfolded(choice.z, z),
  };
}

/** Settles a protocol and its walls, and refuses walls whose mirrors the equation lacks. */
export function settleGeneration(
  equation: Equation,
  options: WallOptions & { protocol?: ProtocolChoice; settled?: Protocol },
): Generation {
  const { components, dimensions } = equation.system;
  const walls = chosenWalls(options, dimensions, components);
  const choice = options.settled ?? (walls ? unfoldedChoice(options.protocol, walls) : options.protocol);
  const protocol = protocolFor(equation, choice);
  // The first wall stands at 0.
  const axes = foldedGrid(protocolGrid(protocol), walls ?? []).map((axis) =>
    axis.walls?.placement === "cell-centres" ? { ...axis, origin: axis.length / axis.points / 2 } : axis
  );
  const layout = { axes, components: [...components, ...listReturnedAuxiliaries(equation.system)] };
  requireMirrors(equation, layout);
  return { protocol, layout };
}
