import type { Equation, System } from "../equations/equation.ts";
import type { FormatOptions } from "./format_options.ts";

export type Dimensions = System["dimensions"];

/** What one array of a file holds: a real component, or a complex unknown, which is two. */
export interface Quantity {
  readonly name: string;
  readonly complex: boolean;
  /** Whether a constraint gives it, so that a file may lack it. */
  readonly auxiliary?: boolean;
}

/** What the caller hopes to find in a file. */
export interface Expectation {
  /** The lists of quantities that would do, the fullest first. Empty if anything will. */
  readonly choices: readonly (readonly Quantity[])[];
  /** Expecting one settles nothing, as it is any equation's default. */
  readonly dimensions: number;
  /** The names of the static fields and parameters. Absent if the file's layout may choose them. */
  readonly given?: readonly string[];
  /** Absent if it is not known whether the data has a time. */
  readonly steady?: boolean;
}

/** The components, with each u_re and the u_im after it joined to a complex u. */
export function joinComplexPairs(components: readonly string[]): Quantity[] {
  const quantities: Quantity[] = [];
  for (let i = 0; i < components.length; i++) {
    const stem = /^(.+)_re$/.exec(components[i])?.[1];
    const complex = stem !== undefined && components[i + 1] === `${stem}_im` && !components.includes(stem);
    quantities.push({ name: complex ? stem : components[i], complex });
    if (complex) i++;
  }
  return quantities;
}

export function listComponentNames({ name, complex }: Quantity): string[] {
  return complex ? [`${name}_re`, `${name}_im`] : [name];
}

export function namesOf(quantities: readonly { name: string }[]): string[] {
  return quantities.map(({ name }) => name);
}

/** A file may lack the rates of second-order unknowns, and may keep a complex unknown as two real arrays. */
function listChoices(components: readonly string[]): Quantity[][] {
  const all = joinComplexPairs(components);
  const withoutRates = all.filter(({ name }) => !all.some((other) => name === `${other.name}_t`));
  const choices = [all, withoutRates].flatMap((joined) => {
    const apart = joined.flatMap(listComponentNames).map((name) => ({ name, complex: false }));
    return [apart, joined];
  });
  return [...new Map(choices.map((choice) => [namesOf(choice).join(), choice])).values()];
}

/** A file may also hold auxiliary unknowns, such as the pressure: all of them, or one. */
function withAuxiliaries(choices: Quantity[][], auxiliaries: readonly string[]): Quantity[][] {
  const all = joinComplexPairs(auxiliaries).map((quantity) => ({ ...quantity, auxiliary: true }));
  const held = [all, ...all.length > 1 ? all.map((one) => [one]) : []].filter(({ length }) => length);
  return [...held.flatMap((some) => choices.map((choice) => [...choice, ...some])), ...choices];
}

export function expectFrom({ expected, given }: FormatOptions, equation?: Equation): Expectation {
  const system = equation?.system;
  const components = expected?.components ?? system?.components;
  const auxiliaries = expected?.components ? [] : system?.auxiliaries ?? [];
  const named = expected?.given ?? namesOf(system?.given ?? []);
  return {
    choices: components ? withAuxiliaries(listChoices(components), auxiliaries) : [],
    dimensions: expected?.dimensions ?? system?.dimensions ?? 1,
    given: components || given || expected?.given ? [...new Set([...named, ...given ?? []])] : undefined,
    steady: expected?.steady ?? (system && Boolean(system.steady)),
  };
}

/** The choices that unnamed arrays or channels may be taken for. Beside a lone unknown, a second could be anything. */
export function listChoicesByOrder({ choices }: Expectation): Expectation["choices"] {
  const hasSeveral = choices.at(-1) !== undefined && choices.at(-1)!.length > 1;
  return choices.filter((choice) => hasSeveral || !choice.some(({ auxiliary }) => auxiliary));
}
