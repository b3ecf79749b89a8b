import { SOLVERS } from "../../solvers/problem.ts";
import type { Flags } from "../verb.ts";

export const solverFlags = {
  solver: {
    type: "text",
    value: "NAME",
    choices: SOLVERS,
    help: "the method (default cole-hopf for Burgers, else etdrk4; adams is fastest for KdV and KS)",
  },
  tolerance: { type: "number", help: "the relative error allowed in a step" },
} as const satisfies Flags;
