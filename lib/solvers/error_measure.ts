// What errors are measured against. Each quantity has its own scale, so that its units do not matter.
import { isPolynomialFactor } from "../equations/chain_rule.ts";
import { Evaluation } from "../equations/evaluate.ts";
import { exactMultipliers } from "../equations/operator.ts";
import { LinearSymbol } from "../equations/symbol.ts";
import { type Jet, repeatFactors, type Sum, type Term, totalOrder } from "../equations/terms.ts";
import { seriesSize, seriesWidth } from "../numerics/grid_series.ts";
import { seriesDistance, seriesNorm } from "../numerics/series.ts";
import { keptModes, type Mesh, toWaveVectors } from "./mesh.ts";
import { estimatePace } from "./operator.ts";
import type { SplitSystem } from "./split_system.ts";

/** The scale of a quantity that is zero, and that nothing feeds. */
export const LEAST_SCALE = 1e-140;
const ROUNDING = 1e-14;

/** Measures the quantities in stacked series on one mesh. */
export class ErrorMeasure {
  readonly #system: SplitSystem;
  readonly #size: number;
  readonly #width: number;
  /** The wave numbers along each axis of the longest waves, and of the shortest. */
  readonly #extremes: readonly number[][];
  /** How fast the linear terms change each component at these two. */
  readonly #paces: readonly number[][] = [];
  /** Gives the size of functions and roots: their values where each component has its mean. */
  #atMeans!: Evaluation;

  constructor(system: SplitSystem, mesh: Mesh) {
    const modes = keptModes(mesh);
    this.#system = system;
    this.#size = seriesSize(modes);
    this.#width = seriesWidth(modes);
    const vectors = toWaveVectors(mesh.axes, [modes.map(() => 1), modes]);
    this.#extremes = [0, 1].map((extreme) => vectors.map((numbers) => numbers[extreme]));
    if (system.quantities.length === 1) return;
    const { rates } = new LinearSymbol(system, exactMultipliers(vectors)).linear();
    this.#paces = [0, 1].map((extreme) => system.left.map((_, field) => estimatePace(rates, field, extreme)));
  }

  /** A view of each quantity. */
  split(series: Float64Array): Float64Array[] {
    const size = this.#size;
    const { quantities } = this.#system;
    if (quantities.length === 1) return [series];
    return quantities.map(({ first, count }) => series.subarray(first * size, (first + count) * size));
  }

  /** The root mean square of each quantity. */
  norms(series: Float64Array): number[] {
    return this.split(series).map((part) => seriesNorm(part, 0, this.#width));
  }

  /** The largest distance between two states in any quantity, in units of its scale. */
  distance(a: Float64Array, b: Float64Array, scales: readonly number[]): number {
    const others = this.split(b);
    return Math.max(
      ...this.split(a).map((part, i) => seriesDistance(part, others[i], this.#width) / scales[i]),
    );
  }

  /**
   * The scale of each quantity after a step from `start` to `end`: its norm, but no less than a small part of
   * what its terms add in a step. Otherwise one that stays zero by cancellation would have its rounding resolved.
   */
  scales(start: Float64Array, end: Float64Array, step: number, tolerance: number): number[] {
    const norms = this.norms(end).map((norm) => Math.max(norm, LEAST_SCALE));
    if (norms.length === 1) return norms;
    const sizes = this.norms(start);
    const { whole, components } = this.#system;
    this.#atMeans = new Evaluation(whole, {
      count: 1,
      jet: (jet) => totalOrder(jet) === 0 && jet.field < components ? start[jet.field * this.#size] : 0,
      position: () => 0,
      time: () => 0,
    });
    // The second round covers a quantity that is fed only by another which is itself at its floor.
    const first = this.#floors(sizes, step, tolerance);
    const floors = this.#floors(sizes.map((size, i) => Math.max(size, first[i])), step, tolerance);
    return norms.map((norm, i) => Math.max(norm, floors[i]));
  }

  #floors(norms: readonly number[], step: number, tolerance: number): number[] {
    const { quantities } = this.#system;
    const sizes = this.#fieldSizes(norms);
    // Rounding is spread over all modes, so a derivative amplifies it as it does the shortest wave.
    const shares = [Math.sqrt(ROUNDING / tolerance), 0.1 * ROUNDING / tolerance];
    const estimateFloor = (row: number, extreme: number) =>
      shares[extreme] * this.#estimateInflow(row, row, sizes, extreme) /
      (1 / step + this.#paces[extreme][row]);
    return quantities.map(({ first, count }) =>
      Math.max(...[first, first + count - 1].flatMap((row) => [estimateFloor(row, 0), estimateFloor(row, 1)]))
    );
  }

  /** About how large each field is, or for an auxiliary would be if nothing cancelled. */
  #fieldSizes(norms: readonly number[]): number[] {
    const { quantities, components, firstWave, waves, left } = this.#system;
    const sizes = quantities.flatMap(({ count }, i) => Array<number>(count).fill(norms[i]));
    sizes.push(...Array<number>(firstWave - components).fill(0), ...waves.map(() => 1));
    for (let row = components; row < left.length; row++) {
      for (const { factors: [{ field }] } of left[row]) {
        sizes[field] = Math.max(sizes[field], this.#estimateInflow(row, field, sizes, 0));
      }
    }
    return sizes;
  }

  /**
   * The size of a row's right side without cancellation, over that of the operator on `field` at its left. `extreme` is
   * 0 for the longest waves, and 1 for the shortest.
   */
  #estimateInflow(row: number, field: number, sizes: readonly number[], extreme: number): number {
    const { left, linear, nonlinear } = this.#system;
    const total = (terms: Sum, sizeOf: (field: number) => number) =>
      terms.reduce((sum, term) => sum + this.#termSize(term, sizeOf, extreme), 0);
    const inFront = total(left[row], (other) => Number(other === field)) || total(left[row], () => 1);
    return total([...linear[row], ...nonlinear[row]], (other) => sizes[other]) / inFront;
  }

  /** The size of a term in long waves, but for one factor, which is taken at the given extreme. */
  #termSize(term: Term, sizeOf: (field: number) => number, extreme: number): number {
    const gain = ({ orders }: Jet, at: number) =>
      orders.reduce((product, order, axis) => product * this.#extremes[at][axis] ** order, 1);
    const { whole } = this.#system;
    const jets = repeatFactors({
      factors: term.factors.filter((factor) => isPolynomialFactor(whole, factor)),
    });
    const factors = term.factors.filter((factor) => !isPolynomialFactor(whole, factor));
    const [coefficient] = factors.length > 0 ? this.#atMeans.sum([{ ...term, factors }]) : [term.coefficient];
    if (!Number.isFinite(coefficient)) return 0;
    const size = jets.reduce(
      (product, jet) => product * sizeOf(jet.field) * gain(jet, 0),
      Math.abs(coefficient),
    );
    return size * Math.max(1, ...jets.map((jet) => gain(jet, extreme) / gain(jet, 0)));
  }
}
