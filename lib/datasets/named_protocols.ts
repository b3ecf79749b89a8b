import type { Equation } from "../equations/equation.ts";
import { parseEquation } from "../equations/parse.ts";
import { derivedProtocol } from "./derived_protocol.ts";
import { PAPER_PROTOCOLS } from "./paper_protocols.ts";
import type { Protocol } from "./protocol_types.ts";

/** An equation's protocols by name: those of a table, or else a derived default. */
export function namedProtocols(equation: Equation): Record<string, Protocol> {
  const entry = PAPER_PROTOCOLS.find((entry) => parseEquation(entry.equation).text === equation.text);
  return entry?.protocols ?? { default: derivedProtocol(equation) };
}
