// What typed text is multiplied out into. Unlike the sums of terms.ts, its coefficients are exact and complex,
// and its fields go by name, since it is not yet known which are unknowns. real_form.ts turns it into those sums.
import { AXIS_NAMES } from "../grids/axis.ts";
import { Rational } from "../numerics/rational.ts";
import { InputError } from "../support/errors.ts";
import { ComplexRational } from "./complex_rational.ts";
import type { FunctionKind } from "./equation.ts";
import { LIMITS } from "./limits.ts";
import { compareLists, raised, totalOrder } from "./terms.ts";

/** What can be differentiated by, in the order of an atom's `orders`. */
export const VARIABLES: readonly string[] = [...AXIS_NAMES, "t"];
/** The place of t among them. */
export const TIME = AXIS_NAMES.length;

/** A function of an expression. A "deferred" one is the expression itself, under derivatives not yet carried out. */
export interface Call {
  readonly kind: FunctionKind | "deferred";
  readonly argument: Expression;
}

/** One derivative of a named field, or its conjugate; or else a function of an expression. */
export interface Atom {
  readonly name: string;
  readonly orders: readonly number[];
  readonly conjugate: boolean;
  /** Absent for an unknown, and for a function. */
  readonly role?: "coordinate" | "parameter" | "static";
  readonly call?: Call;
  /** Absent if it is 1. A whole, positive power of a named field is written by repeating its atom. */
  readonly power?: Rational;
}

/** A coefficient times atoms, which are sorted and may repeat, times exp(i wave·x). */
export interface Product {
  readonly coefficient: ComplexRational;
  readonly atoms: readonly Atom[];
  readonly wave: readonly Rational[];
}

export const NO_WAVE: readonly Rational[] = AXIS_NAMES.map(() => Rational.zero);

export const NO_ORDERS: readonly number[] = VARIABLES.map(() => 0);

/** Whether an atom is a derivative of an unknown, to no other power than 1. */
export function isPlainUnknown({ role, call, power }: Atom): boolean {
  return !role && !call && !power;
}

/** The atom of a function. Its name spells it out, so that equal functions have equal names. */
export function callAtom(kind: Call["kind"], argument: Expression, orders = NO_ORDERS): Atom {
  return { name: `${kind}(${argument.key})`, orders, conjugate: false, call: { kind, argument } };
}

export function spatialOrder(atom: Atom): number {
  return totalOrder(atom) - atom.orders[TIME];
}

export function hasWave({ wave }: Pick<Product, "wave">): boolean {
  return wave.some((entry) => entry.sign !== 0);
}

/** Alphabetical, and the same in every locale. */
export function compareNames(a: string, b: string): number {
  const compare = (first: string, second: string): number => Number(first > second) - Number(first < second);
  return compare(a.toLowerCase(), b.toLowerCase()) || compare(a, b);
}

export function powerOf({ power }: Atom): Rational {
  return power ?? Rational.one;
}

export function compareAtoms(a: Atom, b: Atom): number {
  return spatialOrder(a) - spatialOrder(b) || compareNames(a.name, b.name) ||
    compareLists(a.orders.toReversed(), b.orders.toReversed()) || Number(a.conjugate) - Number(b.conjugate) ||
    (a.power || b.power ? powerOf(a).minus(powerOf(b)).sign : 0);
}

/** The order of printing: by the highest derivative, then by the next. */
export function compareProducts(a: Product, b: Product): number {
  for (let back = 1; back <= Math.min(a.atoms.length, b.atoms.length); back++) {
    const order = compareAtoms(a.atoms.at(-back)!, b.atoms.at(-back)!);
    if (order !== 0) return order;
  }
  const byWave = a.wave.map((entry, axis) => entry.minus(b.wave[axis]).sign).find((sign) => sign !== 0);
  return a.atoms.length - b.atoms.length || (byWave ?? 0);
}

export function atomKey({ name, orders, conjugate }: Atom): string {
  return `${name}:${orders}:${+conjugate}`;
}

function productKey({ atoms, wave }: Product): string {
  return `${atoms.map((atom) => atom.power ? `${atomKey(atom)}^${atom.power}` : atomKey(atom))}@${wave}`;
}

/** Each distinct atom once, with the sum of its powers, unless that is zero. */
export function groupPowers(atoms: readonly Atom[]): [Atom, Rational][] {
  return [...Map.groupBy(atoms, atomKey).values()].flatMap((group): [Atom, Rational][] => {
    const { power: _, ...base } = group[0];
    const power = group.map(powerOf).reduce((a, b) => a.plus(b));
    return power.sign === 0 ? [] : [[base, power]];
  });
}

function failOnSize(): never {
  throw new InputError("A power in the equation is too large to multiply out. Lower its exponent.");
}

/** A product with like atoms joined. A bracket whose power has become whole and positive is multiplied out. */
function withJoinedPowers(product: Product): readonly Product[] {
  if (product.atoms.every(({ call, power }) => !call && !power)) return [product];
  const brackets: Expression[] = [];
  const atoms = groupPowers(product.atoms).flatMap(([base, power]): Atom[] => {
    const count = power.denominator === 1n && power.sign > 0 ? power.toNumber() : undefined;
    const isMultipliedOut = count !== undefined && (!base.call || base.call.kind === "bracket");
    // This is multiplied out past the limits that reading checks, so they are checked here.
    if (isMultipliedOut && count > 4 * LIMITS.digits) failOnSize();
    if (count && base.call?.kind === "bracket") {
      brackets.push(...Array(count).fill(base.call.argument));
      return [];
    }
    return count && (!base.call || count === 1) ? Array(count).fill(base) : [{ ...base, power }];
  });
  if (brackets.length === 0) return [{ ...product, atoms }];
  const times = (a: Expression, b: Expression): Expression =>
    a.products.length * b.products.length > LIMITS.work / 10 ? failOnSize() : a.times(b);
  return brackets.reduce(times, Expression.of([{ ...product, atoms }])).products;
}

function multiply(a: Product, b: Product): Product {
  return {
    coefficient: a.coefficient.times(b.coefficient),
    atoms: [...a.atoms, ...b.atoms],
    wave: a.wave.map((entry, axis) => entry.plus(b.wave[axis])),
  };
}

/** A product to a power that is whole, unless it has no coefficient and no wave. */
function raiseProduct({ coefficient, atoms, wave }: Product, exponent: Rational): Product {
  const factor = exponent.sign < 0 ? coefficient.reciprocal() : coefficient;
  const count = coefficient.isOne ? 0 : exponent.absolute().toNumber();
  return {
    coefficient: Array<ComplexRational>(count).fill(factor).reduce((a, b) => a.times(b), ComplexRational.one),
    atoms: atoms.map((atom) => ({ ...atom, power: powerOf(atom).times(exponent) })),
    wave: wave.map((entry) => entry.times(exponent)),
  };
}

/** Whether a root of a product is the product of its atoms' roots, whatever their signs. That of u² is not u. */
function takesRoots(product: Product): boolean {
  const signed = groupPowers(product.atoms).filter(([{ call }]) =>
    call?.kind !== "exp" && call?.kind !== "abs"
  );
  const isBare = product.coefficient.isOne &&
    !hasWave(product);
  return isBare && signed.length <= 1 && signed.every(([, power]) => power.numerator % 2n !== 0n);
}

/** A function's derivative by its argument. */
export function differentiateCall({ kind, argument }: Call): Expression {
  const applied = (kind: FunctionKind): Expression => Expression.atom(callAtom(kind, argument));
  const square = (value: Expression): Expression => value.times(value);
  switch (kind) {
    case "exp":
      return applied("exp");
    case "log":
      return Expression.one.over(argument);
    case "sin":
      return applied("cos");
    case "cos":
      return applied("sin").negated();
    case "tan":
      return Expression.one.plus(square(applied("tan")));
    case "tanh":
      return Expression.one.minus(square(applied("tanh")));
    case "atan":
      return Expression.one.over(Expression.one.plus(square(argument)));
    case "abs":
      return applied("abs").over(argument);
    default:
      return Expression.one;
  }
}

/** The derivative of an atom, without its power, in one of `VARIABLES`. */
function differentiateAtom({ power: _, ...atom }: Atom, variable: number): Expression {
  const { name, role, call, orders } = atom;
  if (call) {
    const inner = call.argument.derivative(variable);
    return inner.isZero ? inner : differentiateCall(call).times(inner);
  }
  if (role === "coordinate") return name === VARIABLES[variable] ? Expression.one : Expression.zero;
  if (role === "parameter" || role === "static" && variable === TIME) return Expression.zero;
  return Expression.atom({ ...atom, orders: raised(orders, variable) });
}

/** The same atom, with its function taken of something else. */
export function withArgument(atom: Atom, argument: Expression): Atom {
  return { ...atom, ...callAtom(atom.call!.kind, argument, atom.orders) };
}

/** An atom itself, or the atoms of named fields inside its function. */
export function namedAtoms(atom: Atom): Atom[] {
  return atom.call?.argument.atoms ?? [atom];
}

function accumulate(terms: Map<string, Product>, key: string, product: Product): void {
  const coefficient = terms.get(key)?.coefficient.plus(product.coefficient) ?? product.coefficient;
  if (coefficient.isZero) terms.delete(key);
  else terms.set(key, { ...product, coefficient });
}

/** A multiplied-out sum of products. Never changed once made. */
export class Expression {
  static readonly zero: Expression = new Expression(new Map());
  static readonly one: Expression = Expression.constant(ComplexRational.one);

  readonly products: readonly Product[];

  private constructor(private readonly terms: ReadonlyMap<string, Product>) {
    this.products = [...terms.values()];
  }

  static of(products: readonly Product[]): Expression {
    const terms = new Map<string, Product>();
    for (const product of products.flatMap(withJoinedPowers)) {
      const sorted = { ...product, atoms: product.atoms.toSorted(compareAtoms) };
      accumulate(terms, productKey(sorted), sorted);
    }
    return new Expression(terms);
  }

  static constant(coefficient: ComplexRational, wave: readonly Rational[] = NO_WAVE): Expression {
    return Expression.of([{ coefficient, atoms: [], wave }]);
  }

  static number(value: Rational): Expression {
    return Expression.constant(new ComplexRational(value));
  }

  static atom(atom: Atom): Expression {
    return Expression.of([{ coefficient: ComplexRational.one, atoms: [atom], wave: NO_WAVE }]);
  }

  static field(name: string, orders: readonly number[] = NO_ORDERS): Expression {
    return Expression.atom({ name, orders, conjugate: false });
  }

  /** Text that is the same for equal expressions only. */
  get key(): string {
    return [...this.terms].map(([key, { coefficient: { re, im } }]) => `${key}*${re},${im}`).sort().join("+");
  }

  /** The coefficient of the term that is printed last, which has the highest derivative. */
  get leadingCoefficient(): ComplexRational {
    return trigonometricTerms(this).at(-1)!.coefficient;
  }

  get isZero(): boolean {
    return this.products.length === 0;
  }

  /** The atoms of named fields, those inside functions too. */
  get atoms(): Atom[] {
    return this.products.flatMap(({ atoms }) => atoms.flatMap(namedAtoms));
  }

  /** The value, if this is a constant. */
  get value(): ComplexRational | undefined {
    if (this.products.some((product) => product.atoms.length > 0 || hasWave(product))) return undefined;
    return this.products[0]?.coefficient ?? ComplexRational.zero;
  }

  has(name: string): boolean {
    return this.atoms.some((atom) => atom.name === name);
  }

  /** The coefficient of the product with the same atoms and wave. */
  coefficientOf(product: Product): ComplexRational {
    return this.terms.get(productKey(product))?.coefficient ?? ComplexRational.zero;
  }

  filter(keep: (product: Product) => boolean): Expression {
    return new Expression(new Map([...this.terms].filter(([, product]) => keep(product))));
  }

  /** Changes the atoms of named fields, those inside functions too. */
  mapAtoms(change: (atom: Atom) => Atom): Expression {
    const changed = (atom: Atom): Atom =>
      atom.call ? withArgument(atom, atom.call.argument.mapAtoms(change)) : change(atom);
    return Expression.of(this.products.map((product) => ({ ...product, atoms: product.atoms.map(changed) })));
  }

  mapCoefficients(change: (coefficient: ComplexRational) => ComplexRational): Expression {
    const terms = new Map<string, Product>();
    for (const [key, product] of this.terms) {
      accumulate(terms, key, { ...product, coefficient: change(product.coefficient) });
    }
    return new Expression(terms);
  }

  plus(other: Expression): Expression {
    const terms = new Map(this.terms);
    for (const [key, product] of other.terms) accumulate(terms, key, product);
    return new Expression(terms);
  }

  minus(other: Expression): Expression {
    return this.plus(other.negated());
  }

  negated(): Expression {
    return this.mapCoefficients((coefficient) => coefficient.negated());
  }

  scaled(factor: ComplexRational): Expression {
    return this.mapCoefficients((coefficient) => coefficient.times(factor));
  }

  times(other: Expression): Expression {
    return Expression.of(this.products.flatMap((a) => other.products.map((b) => multiply(a, b))));
  }

  /** This, which is not zero, to a power as one product. A sum becomes a bracket. */
  #raised(exponent: Rational): Product {
    const [first, ...others] = this.products;
    const isWhole = exponent.denominator === 1n;
    if (others.length === 0 && (isWhole || takesRoots(first))) return raiseProduct(first, exponent);
    // A factor is taken out where that is exact, so that 1/(2 + 2u) and 1/(1 + u) share their bracket.
    const coefficient = isWhole ? this.leadingCoefficient : ComplexRational.one;
    const bracket = callAtom("bracket", this.scaled(coefficient.reciprocal()));
    return raiseProduct({ coefficient, atoms: [bracket], wave: NO_WAVE }, exponent);
  }

  power(exponent: Rational): Expression {
    return Expression.of([this.#raised(exponent)]);
  }

  over(divisor: Expression): Expression {
    const inverse = divisor.#raised(Rational.of(-1));
    return Expression.of(this.products.map((product) => multiply(product, inverse)));
  }

  conjugate(): Expression {
    const conjugated = (atom: Atom): Atom => {
      if (atom.call) return withArgument(atom, atom.call.argument.conjugate());
      return atom.role ? atom : { ...atom, conjugate: !atom.conjugate };
    };
    return Expression.of(this.products.map(({ coefficient, atoms, wave }) => ({
      coefficient: coefficient.conjugate(),
      atoms: atoms.map(conjugated),
      wave: wave.map((entry) => entry.negated()),
    })));
  }

  /** By the product rule and the chain rule, in one of `VARIABLES`. */
  derivative(variable: number): Expression {
    return Expression.of(this.products.flatMap((product) => {
      const { coefficient, atoms, wave } = product;
      const fromAtoms = atoms.flatMap((atom, place) => {
        const { power } = atom;
        const rest = !power ? { ...product, atoms: atoms.toSpliced(place, 1) } : {
          coefficient: coefficient.times(new ComplexRational(power)),
          atoms: atoms.with(place, { ...atom, power: power.minus(Rational.one) }),
          wave,
        };
        return differentiateAtom(atom, variable).products.map((slope) => multiply(rest, slope));
      });
      const rate = new ComplexRational(Rational.zero, wave[variable] ?? Rational.zero);
      return [...fromAtoms, { ...product, coefficient: coefficient.times(rate) }];
    }));
  }
}

/** A product whose wave, if it has one, stands for the cosine or the sine of wave·x. */
export interface TrigonometricProduct extends Product {
  readonly kind?: "cos" | "sin";
}

/** The terms in printing order, with the exponentials paired into cosines and sines. */
export function trigonometricTerms(expression: Expression): TrigonometricProduct[] {
  const cosines: Product[] = [];
  const sines: Product[] = [];
  for (const product of expression.products.filter(hasWave)) {
    const backward = product.wave.find((entry) => entry.sign !== 0)!.sign < 0;
    const wave = backward ? product.wave.map((entry) => entry.negated()) : product.wave;
    const coefficient = product.coefficient.times(backward ? ComplexRational.i.negated() : ComplexRational.i);
    cosines.push({ ...product, wave });
    sines.push({ ...product, wave, coefficient });
  }
  const terms: TrigonometricProduct[] = [
    ...expression.products.filter((product) => !hasWave(product)),
    ...Expression.of(cosines).products.map((product) => ({ ...product, kind: "cos" as const })),
    ...Expression.of(sines).products.map((product) => ({ ...product, kind: "sin" as const })),
  ];
  return terms.sort(compareProducts);
}
