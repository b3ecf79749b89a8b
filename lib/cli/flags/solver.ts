import { SOLVERS } from "../../solvers/problem.ts";
import type { Flags } from "../verb.ts";

export const solverFlags = {
  solver: {
    type: "text",
    value: "NAME",
    choices: SOLVERS,
    help: "the method (default auto: the fastest accurate one for the equation's terms)",
  },
  tolerance: { type: "number", help: "the relative error allowed in a step" },
} as const satisfies Flags;
