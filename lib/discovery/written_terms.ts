// Terms as people write them, each with its expansion in real fields. Time is axis 0.
import { collect, derivative, linearTerm, ONE, scaled, type Sum, times } from "../equations/terms.ts";
import { AXIS_NAMES } from "../grids/axis.ts";

/** A real or complex term. */
export interface WrittenTerm {
  /** Text that the parser reads, and that can stand in a product. */
  readonly label: string;
  readonly real: Sum;
  readonly imaginary: Sum;
}

/** An unknown of the data. */
export interface Variable extends WrittenTerm {
  /** Its places among the fitted fields: one, or two if it is complex. */
  readonly fields: readonly number[];
  /** Whether the data holds its rate too, which makes it of second order. */
  readonly hasRate: boolean;
  /** What was subtracted from its values before the fit, if anything was. */
  readonly offset?: number;
}

export const UNIT: WrittenTerm = { label: "1", real: ONE, imaginary: [] };
export const IMAGINARY_UNIT: WrittenTerm = { label: "i", real: [], imaginary: ONE };
const LETTERS = ["t", ...AXIS_NAMES];

/** One real field, undifferentiated, in a space of some dimensions. */
export function fieldSum(field: number, dimensions: number): Sum {
  return [linearTerm(1, { field, orders: new Array(1 + dimensions).fill(0) })];
}

/** The unknowns behind some components, and the places of the components that are fitted: all but the rates. */
export function findUnknowns(
  components: readonly string[],
  dimensions: number,
): { variables: Variable[]; places: number[] } {
  const has = (name: string): boolean => components.includes(name);
  const stripComplexPart = (name: string): string => {
    const stem = name.replace(/_(re|im)$/, "");
    return has(`${stem}_re`) && has(`${stem}_im`) ? stem : name;
  };
  const stems = [...new Set(components.map(stripComplexPart))];
  const places: number[] = [];
  const variables = stems.filter((stem) => !stems.some((other) => stem === `${other}_t`)).map((label) => {
    const names = has(label) ? [label] : [`${label}_re`, `${label}_im`];
    const fields = names.map((name) => places.push(components.indexOf(name)) - 1);
    const [real, imaginary = []] = fields.map((field) => fieldSum(field, dimensions));
    return { label, real, imaginary, fields, hasRate: stems.includes(`${label}_t`) };
  });
  return { variables, places };
}

export function product(...factors: WrittenTerm[]): WrittenTerm {
  const labels = Map.groupBy(factors.filter(({ label }) => label !== UNIT.label), ({ label }) => label);
  const label = [...labels].map(([name, { length }]) => length > 1 ? `${name}^${length}` : name).join("*");
  return factors.reduce((a, b) => ({
    label: label || UNIT.label,
    real: collect([...times(a.real, b.real), ...scaled(times(a.imaginary, b.imaginary), -1)]),
    imaginary: collect([...times(a.real, b.imaginary), ...times(a.imaginary, b.real)]),
  }), UNIT);
}

export function power(base: WrittenTerm, exponent: number): WrittenTerm {
  return product(...new Array(exponent).fill(base));
}

/** A term over a real field. */
export function quotient(term: WrittenTerm, divisor: WrittenTerm): WrittenTerm {
  const real = divisor.real.map(({ factors: [factor] }) => ({
    coefficient: 1,
    factors: [{ ...factor, power: -1 }],
  }));
  return { ...product(term, { ...divisor, real }), label: `${term.label}/${divisor.label}` };
}

export function addUp(terms: readonly WrittenTerm[]): WrittenTerm {
  const labels = [...Map.groupBy(terms, ({ label }) => label)]
    .map(([label, { length }]) => length > 1 ? `${length}*${label}` : label);
  return {
    label: `(${labels.join(" + ")})`,
    real: collect(terms.flatMap(({ real }) => real)),
    imaginary: collect(terms.flatMap(({ imaginary }) => imaginary)),
  };
}

/** The derivative along each of `axes` in turn, where 0 is time. */
export function partial({ label, real, imaginary }: WrittenTerm, ...axes: number[]): WrittenTerm {
  const subject = /^[\p{L}\d]+(_re|_im)?$/u.test(label) ? label : `(${label})`;
  const [jet] = [...real, ...imaginary].flatMap(({ factors }) => factors);
  const orders = jet.orders.map((_, axis) => axes.filter((along) => along === axis).length);
  return {
    label: `${subject}_${axes.map((axis) => LETTERS[axis]).join("")}`,
    real: derivative(real, orders),
    imaginary: derivative(imaginary, orders),
  };
}

export function conjugate({ label, real, imaginary }: WrittenTerm): WrittenTerm {
  return { label: `conj(${label})`, real, imaginary: scaled(imaginary, -1) };
}

/** |u| to an even power. */
export function modulus(base: WrittenTerm, exponent: number): WrittenTerm {
  return { ...power(product(base, conjugate(base)), exponent / 2), label: `|${base.label}|^${exponent}` };
}

/** The cosine or sine of k·x. */
export function sinusoid(kind: "cos" | "sin", vector: readonly number[]): WrittenTerm {
  const phase = vector.flatMap((k, axis) => k ? [`${Number(k.toPrecision(15))}*${AXIS_NAMES[axis]}`] : []);
  const label = `${kind}(${phase.join(" + ").replace(/^1\*/, "")})`;
  return { label, real: [{ coefficient: 1, factors: [], wave: { kind, vector } }], imaginary: [] };
}

/** A value to the decimal place of another's first digit. */
export function roundToDigitOf(value: number, other: number): number {
  const digits = Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(other)) + 1;
  return value && Number(value.toPrecision(Math.max(1, Math.min(15, digits))));
}
