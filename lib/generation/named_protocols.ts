import type { Equation } from "../equations/equation.ts";
import { scalarTermsOf } from "../equations/system.ts";
import { parseEquation } from "../equations/parse.ts";
import { derivedProtocol } from "./derived_protocol.ts";
import { FIELD_PROTOCOLS } from "./field_protocols.ts";
import { areKindred, kindredProtocol } from "./kindred_protocol.ts";
import { PAPER_PROTOCOLS } from "./paper_protocols.ts";
import { pilotedProtocol } from "./piloted_protocol.ts";
import type { Protocol } from "./protocol_types.ts";

const MOST_REMEMBERED = 64;
/** Pilot solves take a while, and a run asks for its protocol several times. */
const remembered = new Map<string, Protocol>();

function systemProtocol(equation: Equation): Protocol {
  for (const [name, protocol] of Object.entries(FIELD_PROTOCOLS)) {
    const kin = parseEquation(name);
    if (!areKindred(equation, kin)) continue;
    if (kin.text === equation.text) return protocol;
    return kindredProtocol(equation, kin, protocol) ?? pilotedProtocol(equation);
  }
  return pilotedProtocol(equation);
}

/** An equation's protocols by name: those of a table, or else a derived default. */
export function namedProtocols(equation: Equation): Record<string, Protocol> {
  const terms = equation.system.components[0] === "u" && scalarTermsOf(equation);
  if (terms) {
    const entry = PAPER_PROTOCOLS.find((entry) => parseEquation(entry.equation).text === equation.text);
    return entry?.protocols ?? { default: derivedProtocol(terms) };
  }
  const key = JSON.stringify(equation.system);
  if (!remembered.has(key)) {
    if (remembered.size >= MOST_REMEMBERED) remembered.clear();
    remembered.set(key, systemProtocol(equation));
  }
  return { default: remembered.get(key)! };
}
