// Which values of u an equation can start from, judged by how it treats states that are nearly constant.
import {
  dampingSign,
  highestOrder,
  type Monomial,
  orderOf,
  partialDerivative,
} from "../equations/monomials.ts";

/** The values centre ± radius. */
export interface Range {
  readonly centre: number;
  readonly radius: number;
}

/** The terms' sum where u is constant. */
export function valueAt(terms: readonly Monomial[], u: number): number {
  return terms.reduce(
    (sum, term) => orderOf(term) > 0 ? sum : sum + term.coefficient * u ** (term.powers[0] ?? 0),
    0,
  );
}

/** Evenly spaced values across a range, both ends included. */
export function valuesIn({ centre, radius }: Range): number[] {
  return Array.from({ length: 17 }, (_, i) => centre + radius * (i / 8 - 1));
}

/** Zero if it is a root, and the values of either sign from 1e-6 to 1e6 at which the sum changes sign. */
function rootsOf(terms: readonly Monomial[]): number[] {
  const roots = valueAt(terms, 0) === 0 ? [0] : [];
  for (const side of [-1, 1]) {
    for (let size = 1e-6; size < 1e6; size *= 1.05) {
      let near = side * size, far = near * 1.05;
      const positive = valueAt(terms, near) > 0;
      if (positive === valueAt(terms, far) > 0) continue;
      for (let i = 0; i < 40; i++) {
        const middle = (near + far) / 2;
        if (positive === valueAt(terms, middle) > 0) near = middle;
        else far = middle;
      }
      roots.push(near);
    }
  }
  return roots.sort((a, b) => a - b);
}

/** Ranges that the terms without derivatives keep u within, the best first. */
function boundedRanges(terms: readonly Monomial[]): Range[] {
  if (!terms.some(({ powers }) => powers.length === 1 && powers[0] > 1)) return [];
  const roots = rootsOf(terms),
    between = (low: number, high: number) => ({
      centre: (low + high) / 2,
      radius: 0.45 * (high - low),
    });
  if (roots.length > 1) {
    const last = roots.length - 1;
    return [
      between(roots[0], roots[last]),
      between(roots[last - 1], roots[last]),
      between(roots[0], roots[1]),
    ];
  }
  return roots.flatMap((root) => {
    const above = valueAt(terms, root + 1) < 0, below = valueAt(terms, root - 1) > 0;
    return above || below ? [between(root - Number(below), root + Number(above))] : [];
  });
}

/** The range that the equation confines initial conditions to, if it does. */
export function requiredRange(terms: readonly Monomial[]): Range | undefined {
  const order = highestOrder(terms),
    leading = partialDerivative(terms, order),
    bounded = boundedRanges(terms);
  if (order < 2 || !leading.some((term) => orderOf(term) === 0)) return bounded[0];
  // The highest derivative's coefficient depends on u: it must neither vanish nor feed short waves.
  const shifted = [1, 0.3, 3, 0.1, 10, 0.01, 100].flatMap((size) =>
    [0, size, -size].map((centre) => ({ centre, radius: size / 2 }))
  );
  const candidates = [
    ...bounded,
    ...bounded.map((range) => ({ ...range, radius: range.radius / 2 })),
    ...shifted,
  ];
  return candidates.find((range) => {
    const sign = dampingSign(order) || Math.sign(valueAt(leading, range.centre));
    const strengths = valuesIn(range).map((u) => sign * valueAt(leading, u));
    return Math.min(...strengths) > 0.01 * Math.max(...strengths);
  }) ?? { centre: 1, radius: 0.5 };
}

/** The time, at most `duration`, before the terms without derivatives make u three times as large. */
export function timeBeforeGrowth(terms: readonly Monomial[], range: Range, duration: number): number {
  const bound = 3 * (Math.abs(range.centre) + range.radius), step = duration / 1000;
  let values = [range.centre - range.radius, range.centre + range.radius];
  for (let i = 1; i < 1000; i++) {
    values = values.map((u) => u + step * valueAt(terms, u));
    if (values.some((u) => !(Math.abs(u) < bound))) return 0.8 * i * step;
  }
  return duration;
}
