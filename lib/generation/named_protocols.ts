// The protocols that an equation has before any change: those of a named equation, or else one that is derived.
import type { Equation, System } from "../equations/equation.ts";
import { parseEquation } from "../equations/parse.ts";
import { InputError } from "../support/errors.ts";
import { Memo } from "../support/memo.ts";
import { adaptProtocol } from "./adapted_protocol.ts";
import { deriveProtocol } from "./derived_protocol.ts";
import { COARSE_TAILS, FIELD_PROTOCOLS } from "./field_protocols.ts";
import { PAPER_PROTOCOLS } from "./paper_protocols.ts";
import type { Protocol } from "./protocol_types.ts";
import { type StandardForm, withStandardNames } from "./standard_names.ts";

/** A named equation under standard names, and its protocols under the same. */
interface Entry {
  readonly name: string;
  readonly equation: Equation;
  readonly protocols: Readonly<Record<string, Protocol>>;
}

/** A protocol of the system `before`, for `after`, whose components are renamed. It draws them in the same order. */
function renameComponents(
  protocol: Protocol,
  before: System,
  after: System,
  rename: (name: string) => string,
): Protocol {
  const { components: starts, order: drawn = before.components, ...series } = protocol.initial;
  const components = starts &&
    Object.fromEntries(Object.entries(starts).map(([name, start]) => [rename(name), start]));
  const order = drawn.map(rename);
  const reordered = order.join() !== after.components.join();
  return { ...protocol, initial: { ...series, ...components && { components }, ...reordered && { order } } };
}

function mapProtocols(
  protocols: Entry["protocols"],
  change: (protocol: Protocol) => Protocol,
): Entry["protocols"] {
  return Object.fromEntries(Object.entries(protocols).map(([name, protocol]) => [name, change(protocol)]));
}

function toEntry(name: string, protocols: Entry["protocols"]): Entry {
  const named = parseEquation(name);
  const { equation, originalNames } = withStandardNames(named);
  const rename = (component: string): string => equation.system.components[originalNames.indexOf(component)];
  const standard = (protocol: Protocol) => renameComponents(protocol, named.system, equation.system, rename);
  return { name, equation, protocols: mapProtocols(protocols, standard) };
}

let entries: Entry[] | undefined;

function listEntries(): Entry[] {
  return entries ??= [
    ...PAPER_PROTOCOLS.map(({ equation, protocols }) => toEntry(equation, protocols)),
    ...Object.entries(FIELD_PROTOCOLS).map(([name, protocol]) => toEntry(name, { default: protocol })),
  ];
}

function findEntry({ equation }: StandardForm): Entry | undefined {
  return listEntries().find((entry) => entry.equation.text === equation.text);
}

/** The named equation, such as "kdv", whose protocols an equation has, whatever it calls its unknowns. */
export function findProtocolName(equation: Equation): string | undefined {
  return findEntry(withStandardNames(equation))?.name;
}

/** A system as text, without the sizes of its coefficients. */
function describeTerms(system: System): string {
  return JSON.stringify(system, (key, value) => {
    if (key === "coefficient") return Math.sign(value);
    return key === "fraction" ? undefined : value;
  });
}

/** By text. Pilot solves take a while, and a run asks for its protocol several times. */
const defaults = new Memo<string, Protocol | undefined>(64);

/** The paper's protocols are not adapted: they are made for its own coefficients, and hold no special start. */
function findDefault(equation: Equation): Protocol | undefined {
  const terms = describeTerms(equation.system);
  const like = listEntries().find((entry) =>
    entry.name in FIELD_PROTOCOLS && describeTerms(entry.equation.system) === terms
  );
  const adapted = like &&
    adaptProtocol(equation, like.equation, like.protocols.default, COARSE_TAILS[like.name]);
  return adapted ?? deriveProtocol(equation);
}

/** An equation's protocols by name. */
export function namedProtocols(equation: Equation): Entry["protocols"] {
  const standard = withStandardNames(equation);
  const { system, text } = standard.equation;
  const rename = (component: string): string => standard.originalNames[system.components.indexOf(component)];
  const original = (protocol: Protocol): Protocol =>
    renameComponents(protocol, system, equation.system, rename);
  const entry = findEntry(standard);
  if (entry) return mapProtocols(entry.protocols, original);
  const derived = defaults.get(text, () => findDefault(standard.equation));
  if (derived) return { default: original(derived) };
  throw new InputError(
    `No protocol was found for ${equation.text}: every trial solve failed at once. ` +
      "Check the equation's signs, or give a complete protocol of your own.",
  );
}
