// Whether some terms of a law may be only the start of a series, as u - u^3/6 is of sin(u). The next term of such a
// series has about a known size, so the data must rule out a term of that size.
import { derivative, type Sum, termKey, times } from "../equations/terms.ts";
import { byParts } from "./by_parts.ts";
import type { Candidate, Setting } from "./library.ts";
import { type Remainder, RULED_OUT } from "./remainder.ts";
import { modulus, power, type WrittenTerm } from "./written_terms.ts";

/** Two terms of a law that may begin a series, and the term that would follow them. */
export interface Series {
  readonly labels: readonly [string, string];
  /** Whether it is a series in powers of a field, and not in derivatives. */
  readonly inPowers: boolean;
  readonly next: { readonly label: string; readonly coefficient: number };
}

/** What leads from each term of a series to the next. */
interface Step {
  readonly inPowers: boolean;
  /**
   * The least ratio of c₃/c₂ to c₂/c₁ among the usual functions. It is 1 for a saturating rate and 2/3 for exp,
   * but 0.3 for the odd series of sin, and 0.1 for a power such as u^1.5.
   */
  readonly leastRatio: number;
  apply(sum: Sum): Sum;
  write(label: string): string;
}

/** Every operator is a series in derivatives on long waves, so its next term counts only from this share on. */
const LEAST_NONLOCAL_SHARE = 0.01;

function multiplyBy(factor: WrittenTerm, leastRatio: number): Step {
  return {
    inPowers: true,
    leastRatio,
    apply: (sum) => times(sum, factor.real),
    write: (label) => `${factor.label}*${label}`,
  };
}

function listSteps({ variables, axes }: Setting): Step[] {
  const powers = variables.flatMap((u) =>
    u.fields.length === 2
      ? [multiplyBy(modulus(u, 2), 0.3)]
      : [multiplyBy(u, 0.1), multiplyBy(power(u, 2), 0.3)]
  );
  const laplacian: Step = {
    inPowers: false,
    leastRatio: 0.3,
    apply: (sum) => axes.flatMap((axis) => derivative(sum, [0, ...axes.map((own) => own === axis ? 2 : 0)])),
    write: (label) => `Δ(${label})`,
  };
  return [...powers, laplacian];
}

/** The factor by which `b` is a multiple of `a`, if it is one. */
function findRatio(a: readonly Sum[], b: readonly Sum[]): number | undefined {
  const [first, second] = [a, b].map((sums) =>
    Map.groupBy(
      sums.flatMap((sum, row) => sum.map((term) => ({ ...term, row }))),
      (one) => one.row + termKey(one),
    )
  );
  const total = (terms: Sum = []): number => terms.reduce((sum, { coefficient }) => sum + coefficient, 0);
  const ratios = [...first].map(([key, terms]) => total(second.get(key)) / total(terms));
  const isMultiple = first.size === second.size &&
    ratios.every((ratio) => Math.abs(ratio / ratios[0] - 1) < 1e-9);
  return isMultiple ? ratios[0] : undefined;
}

/** A term one step on, in each way that there is: u·u_xx and (u²)_xx both follow u_xx. */
function advance(sums: readonly Sum[], step: Step, axes: number): (readonly Sum[])[] {
  const plain = sums.map((sum) => step.apply(sum));
  const fluxes = sums.map((sum) => byParts(sum, axes));
  const isDivergence = fluxes.flat().every(({ outer }) => outer.some(Boolean));
  if (!step.inPowers || !isDivergence) return [plain];
  return [plain, fluxes.map((own) => own.flatMap((flux) => derivative(step.apply([flux]), flux.outer)))];
}

/** The largest coefficient that the data allows a term, and the term's square. It may be fitted as a scheme's error. */
function boundCoefficient(sums: readonly Sum[], fit: Remainder): { most: number; size: number } {
  const [{ coefficient, uncertainty, size }] = fit.score([{ sums }]);
  const ratios = fit.model.terms.map((fitted) => findRatio(sums, fitted));
  const place = ratios.findIndex((ratio) => ratio !== undefined);
  if (place < 0) return { most: Math.abs(coefficient) + RULED_OUT * uncertainty, size };
  const { coefficients, covariance } = fit.estimate;
  const most = Math.abs(coefficients[place]) + RULED_OUT * Math.sqrt(covariance[place][place]);
  return { most: most * Math.abs(ratios[place]!), size };
}

/** The series that some fitted terms may begin, where the data does not rule out their next term. */
export function findOpenSeries(terms: readonly Candidate[], fit: Remainder, setting: Setting): Series[] {
  const { coefficients, signal } = fit.estimate;
  const axes = 1 + setting.axes.length;
  const pairs = terms.flatMap((_, low) => terms.map((_, high) => [low, high]));
  return listSteps(setting).flatMap((step) =>
    pairs.flatMap(([low, high]) => {
      const ratios = advance(terms[low].sums, step, axes).map((sums) => findRatio(sums, terms[high].sums));
      const way = ratios.findIndex((ratio) => ratio !== undefined);
      const sums = advance(terms[high].sums, step, axes)[way];
      if (!sums || terms.some((term) => findRatio(sums, term.sums))) return [];
      const expected = step.leastRatio * ratios[way]! * coefficients[high] ** 2 / coefficients[low];
      const { most, size } = boundCoefficient(sums, fit);
      const matters = step.inPowers || expected ** 2 * size > LEAST_NONLOCAL_SHARE ** 2 * signal;
      if (!matters || most < Math.abs(expected)) return [];
      return [{
        labels: [terms[low].label, terms[high].label] as const,
        inPowers: step.inPowers,
        next: { label: step.write(terms[high].label), coefficient: expected },
      }];
    })
  );
}
