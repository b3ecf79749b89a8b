// What typed text is multiplied out into. Unlike the sums of terms.ts, its coefficients are exact and complex,
// and its fields go by name, since it is not yet known which are unknowns. real_form.ts turns it into those sums.
import { AXIS_NAMES } from "../grids/axis.ts";
import { Rational } from "../numerics/rational.ts";
import { ComplexRational } from "./complex_rational.ts";
import { compareLists, raised, totalOrder } from "./terms.ts";

/** The axes that text can name. */
export const SPACE_VARIABLES: readonly string[] = AXIS_NAMES.slice(0, 2);
/** What can be differentiated by, in the order of an atom's `orders`. */
export const VARIABLES: readonly string[] = [...SPACE_VARIABLES, "t"];
/** The place of t among them. */
export const TIME = SPACE_VARIABLES.length;

/** One derivative of a named field, or its conjugate. */
export interface Atom {
  readonly name: string;
  readonly orders: readonly number[];
  readonly conjugate: boolean;
}

/** A coefficient times atoms, which are sorted and may repeat, times exp(i wave·x). */
export interface Product {
  readonly coefficient: ComplexRational;
  readonly atoms: readonly Atom[];
  readonly wave: readonly Rational[];
}

export const NO_WAVE: readonly Rational[] = SPACE_VARIABLES.map(() => Rational.zero);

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

export function compareAtoms(a: Atom, b: Atom): number {
  return spatialOrder(a) - spatialOrder(b) || compareNames(a.name, b.name) ||
    compareLists(a.orders.toReversed(), b.orders.toReversed()) || Number(a.conjugate) - Number(b.conjugate);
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

function keyOf({ atoms, wave }: Product): string {
  return `${atoms.map(({ name, orders, conjugate }) => `${name}:${orders}:${+conjugate}`)}@${wave}`;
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
    for (const product of products) {
      const sorted = { ...product, atoms: product.atoms.toSorted(compareAtoms) };
      accumulate(terms, keyOf(sorted), sorted);
    }
    return new Expression(terms);
  }

  static constant(coefficient: ComplexRational, wave: readonly Rational[] = NO_WAVE): Expression {
    return Expression.of([{ coefficient, atoms: [], wave }]);
  }

  static field(name: string, orders: readonly number[] = VARIABLES.map(() => 0)): Expression {
    const atoms = [{ name, orders, conjugate: false }];
    return Expression.of([{ coefficient: ComplexRational.one, atoms, wave: NO_WAVE }]);
  }

  get isZero(): boolean {
    return this.products.length === 0;
  }

  get atoms(): Atom[] {
    return this.products.flatMap(({ atoms }) => atoms);
  }

  /** The value, if this is a constant. */
  get value(): ComplexRational | undefined {
    if (this.products.some((product) => product.atoms.length > 0 || hasWave(product))) return undefined;
    return this.products[0]?.coefficient ?? ComplexRational.zero;
  }

  has(name: string): boolean {
    return this.products.some(({ atoms }) => atoms.some((atom) => atom.name === name));
  }

  /** The coefficient of the product with the same atoms and wave. */
  coefficientOf(product: Product): ComplexRational {
    return this.terms.get(keyOf(product))?.coefficient ?? ComplexRational.zero;
  }

  filter(keep: (product: Product) => boolean): Expression {
    return new Expression(new Map([...this.terms].filter(([, product]) => keep(product))));
  }

  mapAtoms(change: (atom: Atom) => Atom): Expression {
    return Expression.of(this.products.map((product) => ({ ...product, atoms: product.atoms.map(change) })));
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
    return Expression.of(this.products.flatMap((a) =>
      other.products.map((b) => ({
        coefficient: a.coefficient.times(b.coefficient),
        atoms: [...a.atoms, ...b.atoms],
        wave: a.wave.map((entry, axis) => entry.plus(b.wave[axis])),
      }))
    ));
  }

  conjugate(): Expression {
    return Expression.of(this.products.map(({ coefficient, atoms, wave }) => ({
      coefficient: coefficient.conjugate(),
      atoms: atoms.map((atom) => ({ ...atom, conjugate: !atom.conjugate })),
      wave: wave.map((entry) => entry.negated()),
    })));
  }

  /** By the product rule, in one of `VARIABLES`. */
  derivative(variable: number): Expression {
    return Expression.of(this.products.flatMap((product) => {
      const rate = new ComplexRational(Rational.zero, product.wave[variable] ?? Rational.zero);
      const fromAtoms = product.atoms.map((atom, place): Product => {
        const orders = raised(atom.orders, variable);
        return { ...product, atoms: product.atoms.with(place, { ...atom, orders }) };
      });
      return [...fromAtoms, { ...product, coefficient: product.coefficient.times(rate) }];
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
