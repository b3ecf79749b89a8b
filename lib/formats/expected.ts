import type { Equation } from "../equations/equation.ts";
import type { FormatOptions } from "./format_options.ts";

/** What one array of a file holds: a real component, or a complex unknown, which is two. */
export interface Quantity {
  readonly name: string;
  readonly complex: boolean;
}

/** What the caller hopes to find in a file. */
export interface Expectation {
  /** The lists of quantities that would do, the fullest first. Empty if anything will. */
  readonly choices: readonly (readonly Quantity[])[];
  /** Whether two dimensions are expected. Expecting one settles nothing, as it is any equation's default. */
  readonly planar: boolean;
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

export function expectFrom({ expected }: FormatOptions, equation?: Equation): Expectation {
  const system = equation?.system;
  const components = expected?.components ?? system?.components;
  return {
    choices: components ? listChoices(components) : [],
    planar: (expected?.dimensions ?? system?.dimensions) === 2,
  };
}
