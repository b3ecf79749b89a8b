// Which polynomials to multiply out on the grid. Each costs a transform, and so does each jet in them.
import { isPolynomialTerm } from "../equations/chain_rule.ts";
import type { System } from "../equations/equation.ts";
import { compareLists, distinctJets, scaled, type Sum } from "../equations/terms.ts";
import { extractDerivatives, findFlux } from "./flux.ts";

/** A multiple of a derivative of a product, which one row takes. */
export interface Use {
  readonly row: number;
  readonly coefficient: number;
  readonly orders: readonly number[];
}

/** A polynomial that is evaluated at the grid's points, and what becomes of its series. */
export interface Product {
  readonly terms: Sum;
  readonly uses: readonly Use[];
}

/** Whether a product holds no field below `firstFixed`, and so never changes. */
export function isFixed({ terms }: Product, firstFixed: number): boolean {
  return distinctJets(terms).every(({ field }) => field >= firstFixed);
}

function asProduct(terms: Sum, row: number, orders: readonly number[]): Product[] {
  return terms.length === 0 ? [] : [{ terms, uses: [{ row, coefficient: 1, orders }] }];
}

/** In flux form the mean is conserved exactly, and u u_x needs one inverse transform instead of two. */
function productsOnLine(terms: Sum, row: number): Product[] {
  const flux = findFlux(terms);
  return flux ? asProduct(flux, row, [1]) : asProduct(terms, row, [0]);
}

/** Takes out of a row the derivatives of products of jets of one order, which other rows may share. */
function derivedProducts(terms: Sum, row: number, order: 0 | 1, dimensions: number): Product[] {
  const { parts, rest } = extractDerivatives(terms, order, dimensions);
  const products = parts.map(({ base, coefficient, orders }) => ({
    terms: [base],
    uses: [{ row, coefficient, orders }],
  }));
  return [...products, ...asProduct(rest, row, Array(dimensions).fill(0))];
}

/** Joins equal products, and then adds up those whose uses are in proportion. */
function joinProducts(products: readonly Product[], firstFixed: number): Product[] {
  const equal = Map.groupBy(products, ({ terms }) => JSON.stringify(terms));
  const normalised = [...equal.values()].map((group): Product => {
    const uses = group.flatMap(({ uses }) => uses);
    uses.sort((a, b) => a.row - b.row || compareLists(a.orders, b.orders));
    const unit = uses[0].coefficient;
    return {
      terms: scaled(group[0].terms, unit),
      uses: uses.map((use) => ({ ...use, coefficient: use.coefficient / unit })),
    };
  });
  const alike = Map.groupBy(
    normalised,
    (product) => JSON.stringify([product.uses, isFixed(product, firstFixed)]),
  );
  return [...alike.values()].map((group) => ({
    terms: group.flatMap(({ terms }) => terms),
    uses: group[0].uses,
  }));
}

/** The transforms that one evaluation of the products takes. */
export function transformCount(products: readonly Product[], firstFixed: number): number {
  const changing = products.filter((product) => !isFixed(product, firstFixed));
  const jets = distinctJets(changing.flatMap(({ terms }) => terms));
  return changing.length + jets.filter(({ field }) => field < firstFixed).length;
}

/** The cheapest products found that make up polynomials, given in some equal `forms`. */
function chooseForPolynomials(
  forms: readonly (readonly Sum[])[],
  dimensions: number,
  firstFixed: number,
): Product[] {
  if (dimensions === 1) return forms[0].flatMap(productsOnLine);
  const derived = forms.flatMap((rows) =>
    ([0, 1] as const).map((order) =>
      joinProducts(rows.flatMap((terms, row) => derivedProducts(terms, row, order, dimensions)), firstFixed)
    )
  );
  const direct = forms[0].flatMap((terms, row) => asProduct(terms, row, Array(dimensions).fill(0)));
  return [...derived, direct].reduce((best, products) =>
    transformCount(products, firstFixed) < transformCount(best, firstFixed) ? products : best
  );
}

/** The products that make up the nonlinear terms of each row. Terms with functions or roots are taken as they stand. */
export function chooseProducts(
  system: System,
  forms: readonly (readonly Sum[])[],
  firstFixed: number,
): Product[] {
  const { dimensions } = system;
  const polynomials = forms.map((rows) =>
    rows.map((terms) => terms.filter((term) => isPolynomialTerm(system, term)))
  );
  const others = forms[0].flatMap((terms, row) =>
    asProduct(terms.filter((term) => !isPolynomialTerm(system, term)), row, Array(dimensions).fill(0))
  );
  return [...chooseForPolynomials(polynomials, dimensions, firstFixed), ...others];
}
