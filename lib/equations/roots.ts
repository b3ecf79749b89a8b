// Roots of small complex polynomials in floating point, whatever their sizes.

export interface Complex {
  readonly re: number;
  readonly im: number;
}

/** A root whose real or imaginary part is smaller than this, relative to it, lies on an axis. */
export const ON_AXIS = 1e-9;

export const ZERO: Complex = { re: 0, im: 0 };
export const ONE: Complex = { re: 1, im: 0 };

export function modulus({ re, im }: Complex): number {
  return Math.hypot(re, im);
}

/** a + weight b. */
export function add(a: Complex, b: Complex, weight = 1): Complex {
  return { re: a.re + weight * b.re, im: a.im + weight * b.im };
}

export function times(a: Complex, b: Complex): Complex {
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
}

export function over(a: Complex, b: Complex): Complex {
  const size = modulus(b);
  return times(a, { re: b.re / size / size, im: -b.im / size / size });
}

/** An edge of a Newton polygon: the terms `from` to `to` lead together where log|root| is `level`. */
export interface Edge {
  readonly from: number;
  readonly to: number;
  readonly level: number;
}

/** The upper hull of the points (j, heights[j]). An absent term has the height -Infinity. */
export function newtonPolygon(heights: readonly number[]): Edge[] {
  const edges: Edge[] = [];
  const present = [...heights.keys()].filter((j) => Number.isFinite(heights[j]));
  for (let from = present[0]; from < present.at(-1)!; from = edges.at(-1)!.to) {
    const candidates = present.filter((to) => to > from)
      .map((to): Edge => ({ from, to, level: (heights[from] - heights[to]) / (to - from) }));
    edges.push(candidates.reduce((best, edge) => edge.level <= best.level + 1e-9 ? edge : best));
  }
  return edges;
}

function evaluate(coefficients: readonly Complex[], at: Complex): Complex {
  return coefficients.reduceRight((sum, coefficient) => add(times(sum, at), coefficient), ZERO);
}

function derivative(coefficients: readonly Complex[]): Complex[] {
  return coefficients.slice(1).map((coefficient, j) => add(ZERO, coefficient, j + 1));
}

/** The nonzero roots by Aberth's iteration. Those that are multiple come out inexact. */
function roughRoots(all: readonly Complex[]): Complex[] {
  const coefficients = all.slice(all.findIndex((coefficient) => modulus(coefficient) > 0));
  const slope = derivative(coefficients);
  const edges = newtonPolygon(coefficients.map((coefficient) => Math.log(modulus(coefficient))));
  const roots = edges.flatMap(({ from, to, level }) =>
    Array.from({ length: to - from }, (_, j): Complex => {
      const angle = 0.7 + from + 2 * Math.PI * j / (to - from);
      return { re: Math.exp(level) * Math.cos(angle), im: Math.exp(level) * Math.sin(angle) };
    })
  );
  for (let sweep = 0, moving = true; sweep < 60 && moving; sweep++) {
    moving = false;
    roots.forEach((root, place) => {
      let pull = over(evaluate(slope, root), evaluate(coefficients, root));
      for (const other of roots.toSpliced(place, 1)) pull = add(pull, over(ONE, add(root, other, -1)), -1);
      const step = over(ONE, pull);
      if (!Number.isFinite(modulus(step))) return;
      roots[place] = add(root, step, -1);
      moving ||= modulus(step) > 1e-14 * modulus(root);
    });
  }
  return roots;
}

const VANISHING = 1e-12;

function vanishesAt(coefficients: readonly Complex[], at: Complex): boolean {
  const size = coefficients.reduceRight((sum, coefficient) => sum * modulus(at) + modulus(coefficient), 0);
  return modulus(evaluate(coefficients, at)) <= VANISHING * size;
}

/**
 * The distinct nonzero roots, from the coefficients in rising order. A multiple root is taken from the derivative
 * of which it is a simple root, and so is as accurate as the others.
 */
export function distinctRoots(coefficients: readonly Complex[]): Complex[] {
  const chain = [coefficients.slice(Math.max(0, coefficients.findIndex((each) => modulus(each) > 0)))];
  while (chain.at(-1)!.length > 2) chain.push(derivative(chain.at(-1)!));
  const found: { root: Complex; blur: number }[] = [];
  for (let multiplicity = chain.length; multiplicity >= 1; multiplicity--) {
    for (const root of roughRoots(chain[multiplicity - 1])) {
      const isKnown = found.some((known) => modulus(add(root, known.root, -1)) <= known.blur);
      if (isKnown || !chain.slice(0, multiplicity).every((each) => vanishesAt(each, root))) continue;
      found.push({ root, blur: 4 * VANISHING ** (1 / multiplicity) * modulus(root) });
    }
  }
  return found.map(({ root }) => root);
}
