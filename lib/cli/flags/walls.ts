import { PLACEMENTS, type WallOptions } from "../../grids/wall_choice.ts";
import { type Flags, given, type Values } from "../verb.ts";

const section = "Data between walls (--length is then the distance between them)";

export const wallFlags = {
  walls: {
    type: "text",
    value: "KIND",
    section,
    help: "zero-value, zero-slope or none; or by axis and unknown: x=zero-value,y.u=zero-slope",
  },
  wallPoints: {
    type: "text",
    value: "PLACE",
    section,
    choices: PLACEMENTS,
    help: "where the first and last point lie; default as the data shows, or on-walls",
  },
} as const satisfies Flags;

/** The options that the flags set. */
export function wallsFrom({ walls, wallPoints }: Values<typeof wallFlags>): WallOptions {
  return given({ walls, wallPoints });
}
