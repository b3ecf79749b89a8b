// Burgers' equation v_t + v v_x = ν v_xx, exactly: v = −2ν ∂x log φ, where φ obeys the heat equation.
import type { BurgersForm } from "../equations/burgers.ts";
import {
  differentiate,
  modesNeeded,
  multiply,
  sampleSeries,
  seriesNorm,
  toSeries,
  withModes,
} from "../numerics/series.ts";
import { DivergenceError } from "../support/errors.ts";

const MOST_NODES = 2 ** 21;
/** Terms this far below the largest, in the exponent, are lost in rounding. */
const NEGLIGIBLE_EXPONENT = 36;

function largest(values: Float64Array): number {
  return values.reduce((a, b) => Math.max(a, b));
}

/** The exact solution from one initial condition, at any time and on any grid. */
export class ColeHopf {
  readonly #form: BurgersForm;
  readonly #length: number;
  readonly #mean: number;
  /** The series of v, which is u without its mean and scaled by the steepening, and of log φ, at the start. */
  readonly #velocity: Float64Array;
  readonly #logHeat: Float64Array;
  readonly #curvature: number;
  readonly #tables = new Map<number, { logHeat: Float64Array; velocity: Float64Array; span: number }>();
  /** The series of φ at the start, divided by its maximum, whose logarithm is `#top`. */
  readonly #heat: Float64Array;
  readonly #top: number;

  constructor(form: BurgersForm, series: Float64Array, length: number) {
    this.#form = form;
    this.#length = length;
    this.#mean = series[0];
    const modes = modesNeeded(series, 1e-14 * seriesNorm(series));
    this.#velocity = withModes(series, modes).map((value) => form.steepening * value).fill(0, 0, 2);
    this.#logHeat = differentiate(this.#velocity, -1, length).map((value) => -value / (2 * form.viscosity));
    const bends = sampleSeries(
      differentiate(this.#logHeat, 2, length),
      new Float64Array(4 * 2 ** Math.ceil(Math.log2(modes))),
    );
    this.#curvature = largest(bends.map(Math.abs));
    const { logHeat } = this.#table(2 * this.#nodes(Infinity)), top = largest(logHeat);
    this.#top = top;
    this.#heat = toSeries(logHeat.map((value) => Math.exp(value - top)));
  }

  /** Enough nodes for the trapezoidal rule to integrate the narrowest peak of kernel times φ to rounding. */
  #nodes(time: number): number {
    const sharpness = Math.sqrt(this.#curvature + 1 / (2 * this.#form.viscosity * time));
    return 2 ** Math.ceil(Math.log2(4 * this.#velocity.length + 1.3 * this.#length * sharpness));
  }

  #table(nodes: number): { logHeat: Float64Array; velocity: Float64Array; span: number } {
    if (!(nodes <= Math.max(MOST_NODES, 16 * this.#velocity.length))) {
      throw new DivergenceError(
        `The Cole-Hopf solve stopped at its start: it would need more than ${MOST_NODES} quadrature nodes. ` +
          `Try a larger viscosity, a smaller initial condition, a longer dt or solver "etdrk4".`,
      );
    }
    if (!this.#tables.has(nodes)) {
      const [logHeat, velocity] = [this.#logHeat, this.#velocity].map((series) =>
        sampleSeries(series, new Float64Array(nodes))
      );
      this.#tables.set(nodes, {
        logHeat,
        velocity,
        span: largest(logHeat) + largest(logHeat.map((v) => -v)),
      });
    }
    return this.#tables.get(nodes)!;
  }

  /** How far the mean flow has carried the solution, within one period. */
  #travel(time: number): number {
    return (this.#form.drift + this.#form.steepening * this.#mean) * time % this.#length;
  }

  /** Fills `logHeat` with log φ at the start. */
  initialLogHeat(logHeat: Float64Array): void {
    logHeat.set(sampleSeries(this.#logHeat, logHeat).map((value) => value - this.#top));
  }

  /** Fills `field` with u, and `logHeat` with log φ, at a time after the start. */
  evaluate(time: number, tolerance: number, field: Float64Array, logHeat?: Float64Array): void {
    if (!this.#bySeries(time, tolerance, field, logHeat)) this.#byQuadrature(time, field, logHeat);
    for (let j = 0; j < field.length; j++) field[j] = this.#mean + field[j] / this.#form.steepening;
  }

  /** Fast, but of no use where φ is so small that the rounding of its largest values swamps it. */
  #bySeries(time: number, tolerance: number, field: Float64Array, logHeat?: Float64Array): boolean {
    const { viscosity } = this.#form, unit = 2 * Math.PI / this.#length, travel = this.#travel(time);
    const alive = Math.ceil(Math.sqrt(2 * NEGLIGIBLE_EXPONENT / (viscosity * time)) / unit) + 1;
    const series = new Float64Array(Math.min(2 * alive, this.#heat.length));
    for (let k = 0; 2 * k < series.length; k++) {
      const decay = Math.exp(-viscosity * time * (k * unit) ** 2);
      series[2 * k] = decay * Math.cos(k * unit * travel);
      series[2 * k + 1] = -decay * Math.sin(k * unit * travel);
    }
    const heat = sampleSeries(multiply(series, this.#heat, series), new Float64Array(field.length));
    if (!heat.every((value) => value * tolerance > 1e-15 || value > 0.01)) return false;
    sampleSeries(differentiate(series, 1, this.#length), field);
    for (let j = 0; j < field.length; j++) field[j] *= -2 * viscosity / heat[j];
    logHeat?.set(heat.map(Math.log));
    return true;
  }

  /** v is the mean of its initial values, weighted by heat kernel times φ: summed here in the log domain. */
  #byQuadrature(time: number, field: Float64Array, logOut?: Float64Array): void {
    const nodes = this.#nodes(time), { logHeat, velocity, span } = this.#table(nodes), points = field.length;
    const spread = 4 * this.#form.viscosity * time, spacing = this.#length / nodes, wrap = nodes - 1;
    const narrowness = spacing * spacing / spread, start = -this.#travel(time) / spacing;
    const reach = Math.sqrt((span + NEGLIGIBLE_EXPONENT) / narrowness);
    const offset = Math.log(narrowness / Math.PI) / 2 - this.#top;
    // Characteristics keep their order, so the nodes that matter at one point bound those on either side.
    const fill = (first: number, last: number, low: number, high: number): void => {
      if (first > last) return;
      const j = (first + last) >> 1, centre = start + j * nodes / points;
      const from = Math.max(low, Math.floor(centre - reach)), to = Math.min(high, Math.ceil(centre + reach));
      let top = -Infinity, total = 0, weighted = 0, left = Infinity, right = -Infinity;
      for (let i = from; i <= to; i++) {
        top = Math.max(top, logHeat[i & wrap] - narrowness * (i - centre) * (i - centre));
      }
      for (let i = from; i <= to; i++) {
        const exponent = logHeat[i & wrap] - narrowness * (i - centre) * (i - centre) - top;
        if (exponent < -NEGLIGIBLE_EXPONENT) continue;
        const weight = Math.exp(exponent);
        total += weight;
        weighted += weight * velocity[i & wrap];
        left = Math.min(left, i);
        right = i;
      }
      field[j] = weighted / total;
      if (logOut) logOut[j] = top + Math.log(total) + offset;
      fill(first, j - 1, low, right);
      fill(j + 1, last, left, high);
    };
    fill(0, points - 1, Math.floor(start - reach), Math.ceil(start + nodes + reach));
  }
}
