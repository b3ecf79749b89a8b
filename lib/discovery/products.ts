import type { Factor } from "../equations/equation.ts";
import { pointCount } from "../numerics/grid_fft.ts";
import { addScaled } from "../numerics/matrix.ts";
import { Memo } from "../support/memo.ts";
import { derivativeStencils } from "./local_filter.ts";
import { type Jet, jetKey, repeatFactors, type Term, timesJet } from "../equations/terms.ts";
import { applyAlong, type Stencil } from "../numerics/stencils.ts";
import type { Sample } from "./survey.ts";

/** Products of a sample's fields and filtered derivatives at every point, free of the bias that noise gives them. */
export class Products {
  readonly #sample: Sample;
  readonly #known = new Memo<string, Float64Array>();
  readonly #stencils = new Memo<string, Stencil[]>();

  constructor(sample: Sample) {
    this.#sample = sample;
  }

  /** The values of a term without its coefficient. */
  of(term: Term): Float64Array {
    const product = this.#product(
      repeatFactors({ factors: term.factors.filter(({ power }) => power > 0) }),
      term.factors.filter(({ power }) => power < 0),
    );
    return term.wave ? multiplied(product, this.#wave(term.wave)) : product;
  }

  #wave({ kind, vector }: NonNullable<Term["wave"]>): Float64Array {
    const { shape, steps, origins } = this.#sample;
    const phases = vector.reduce((sums, k, i) => {
      const own = Array.from({ length: shape[i + 1] }, (_, j) => k * (origins[i + 1] + j * steps[i + 1]));
      return sums.flatMap((sum) => own.map((phase) => sum + phase));
    }, [0]);
    const frame = new Float64Array(phases.map(Math[kind]));
    const values = new Float64Array(pointCount(shape));
    for (let at = 0; at < values.length; at += frame.length) values.set(frame, at);
    return values;
  }

  /** Wick's product, whose mean under Gaussian noise is the product of the clean factors: u³ − 3σ²u for u³. */
  #product(jets: readonly Jet[], divisors: readonly Factor[] = []): Float64Array {
    const key = [...jets.map(jetKey), ...divisors.map(({ field, power }) => `${field}^${power}`)].join(" ");
    return this.#known.get(key, () => {
      const [first, ...rest] = jets;
      if (jets.length === 0) return this.#reciprocal(divisors);
      if (jets.length === 1 && divisors.length === 0) return this.#derivative(first);
      const values = multiplied(this.#product([first]), this.#product(rest, divisors));
      for (const [place, other] of rest.entries()) {
        if (other.field !== first.field) continue;
        addScaled(values, this.#product(rest.toSpliced(place, 1), divisors), -this.#covariance(first, other));
      }
      for (const divisor of divisors.filter(({ field }) => field === first.field)) {
        const slope = this.#product(rest, timesJet(divisors, divisor, -1));
        addScaled(values, slope, -divisor.power * this.#covariance(first, divisor));
      }
      return values;
    });
  }

  /** The product of negative powers of positive fields, less the leading bias of noise, σ²·f″/2. */
  #reciprocal(divisors: readonly Factor[]): Float64Array {
    const { fields, noise, shape } = this.#sample;
    const values = new Float64Array(pointCount(shape)).fill(1);
    for (const { field, power } of divisors) {
      const bias = noise[field] ** 2 * power * (power - 1) / 2;
      for (let i = 0; i < values.length; i++) {
        const inverse = 1 / fields[field][i];
        let factor = 1 - bias * inverse * inverse;
        for (let left = power; left < 0; left++) factor *= inverse;
        values[i] *= factor;
      }
    }
    return values;
  }

  #derivative({ field, orders }: Jet): Float64Array {
    const { fields, shape } = this.#sample;
    return orders.reduce(
      (values, order, axis) => order ? applyAlong(values, shape, axis, this.#filter(axis, order)) : values,
      fields[field],
    );
  }

  #filter(axis: number, order: number): Stencil[] {
    const { shape, steps, periodic, filterWidths } = this.#sample;
    const line = { points: shape[axis], step: steps[axis], periodic: periodic[axis] };
    return this.#stencils.get(`${axis} ${order}`, () => derivativeStencils(line, filterWidths[axis], order));
  }

  /** That of the noise in two derivatives of one field, away from the ends, where windows have their weight. */
  #covariance(a: Jet, b: Jet): number {
    return this.#sample.shape.reduce((covariance, points, axis) => {
      const [one, other] = [a, b].map(({ orders }) => this.#filter(axis, orders[axis])[points >> 1]);
      const shift = one.start - other.start;
      return covariance * one.weights.reduce((sum, w, k) => sum + w * (other.weights[k + shift] ?? 0), 0);
    }, this.#sample.noise[a.field] ** 2);
  }
}

function multiplied(a: Float64Array, b: Float64Array): Float64Array {
  const product = new Float64Array(a.length);
  for (let i = 0; i < product.length; i++) product[i] = a[i] * b[i];
  return product;
}
