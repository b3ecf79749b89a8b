import type { RealFft } from "../numerics/fft.ts";
import { multiply } from "../numerics/series.ts";
import type { Multipliers } from "./mesh.ts";
import { jetKey, jetsOf, spelledOut, type Sum, totalOrder } from "./terms.ts";

/** Where polynomials get their values from. */
export interface Sources {
  /** The series of each field, which is read anew at every evaluation. */
  readonly series: readonly Float64Array[];
  /** The fields from this one on never change. */
  readonly firstFixed: number;
  readonly points: number;
  readonly fft: RealFft;
  readonly multipliers: Multipliers;
  /** Whether the values at the points are exactly those of the series. */
  readonly exact: boolean;
}

interface PlannedTerm {
  readonly coefficient: number;
  readonly first: Float64Array;
  readonly second: Float64Array;
  readonly others: readonly Float64Array[];
}

function addUp(terms: readonly PlannedTerm[], sum: Float64Array, scratch: Float64Array): void {
  const points = sum.length | 0;
  for (let i = 0; i < terms.length; i++) {
    const { coefficient, first, second, others } = terms[i];
    if (i > 0 && others.length === 0) {
      for (let j = 0; j < points; j++) sum[j] += coefficient * first[j] * second[j];
      continue;
    }
    const product = i === 0 ? sum : scratch;
    for (let j = 0; j < points; j++) product[j] = coefficient * first[j] * second[j];
    for (const other of others) for (let j = 0; j < points; j++) product[j] *= other[j];
    if (i > 0) { for (let j = 0; j < points; j++) sum[j] += product[j]; }
  }
}

/** Plans the values of polynomials at a mesh's points. The arrays returned are reused. */
export function planPointwise(polynomials: readonly Sum[], sources: Sources): () => Float64Array[] {
  const { series, firstFixed, points, fft, multipliers, exact } = sources;
  if (polynomials.length === 0) return () => [];
  const jets = jetsOf(polynomials.flat()).map((jet) => ({
    key: jetKey(jet),
    field: jet.field,
    factors: exact && totalOrder(jet) === 0 ? undefined : multipliers(jet.orders),
    values: new Float64Array(points),
  }));
  const derivative = new Float64Array(series[0].length);

  function sample({ field, factors, values }: typeof jets[number]): void {
    fft.inverse(factors ? multiply(series[field], factors, derivative) : series[field], values);
  }

  jets.filter(({ field }) => field >= firstFixed).forEach(sample);
  const changing = jets.filter(({ field }) => field < firstFixed);
  const ones = new Float64Array(points).fill(1);
  const planned = polynomials.map((terms) =>
    terms.map((term): PlannedTerm => {
      const factors = spelledOut(term).map((jet) => jets.find(({ key }) => key === jetKey(jet))!.values);
      const [first = ones, second = ones, ...others] = factors;
      return { coefficient: term.coefficient, first, second, others };
    })
  );
  const sums = polynomials.map(() => new Float64Array(points));
  const scratch = new Float64Array(points);
  return () => {
    for (let i = 0; i < changing.length; i++) sample(changing[i]);
    for (let i = 0; i < sums.length; i++) addUp(planned[i], sums[i], scratch);
    return sums;
  };
}
