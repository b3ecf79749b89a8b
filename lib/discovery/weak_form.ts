// The weak form averages each term under smooth bumps in space and time, called windows. Derivatives then act on
// the bumps, and not on noisy data.
import { Random } from "../numerics/random.ts";
import { heartbeat } from "../support/heartbeat.ts";
import { Memo } from "../support/memo.ts";
import { byParts, weakKey, type WeakTerm } from "./by_parts.ts";
import { addScaled } from "../numerics/matrix.ts";
import type { Factor } from "../equations/equation.ts";
import { type Sum, type Term, termKey, totalOrder } from "../equations/terms.ts";
import { Products } from "./products.ts";
import { applyAlong } from "../numerics/stencils.ts";
import type { Sample } from "./survey.ts";
import { assignFolds, type Bumps, locateWindows, placeWindows, SIZE_COUNT } from "./windows.ts";

/** The most windows of one size, over all samples. */
const MOST_WINDOWS = 5000;
/** The draws of simulated noise, by the dimensions of space. */
const DRAWS = [0, 24, 12];
/** Simulated noise is added this faintly and its effect scaled up, as the data holds the real noise already. */
const FAINT = 0.01;
/** Noise below this share of the data's spread moves nothing that is reported. */
const NEGLIGIBLE_NOISE = 1e-7;

/** A sample with faint noise of its own added. Only the variance matters, so the noise is random signs. */
function disturbed(sample: Sample, random: Random): Sample {
  const fields = sample.fields.map((field, i) => {
    const size = FAINT * sample.noise[i];
    if (size === 0) return field;
    const values = new Float64Array(field.length);
    for (let at = 0, signs = 0; at < values.length; at++, signs >>= 1) {
      if (at % 30 === 0) signs = random.integer(2 ** 30);
      values[at] = field[at] + size * (2 * (signs & 1) - 1);
    }
    return values;
  });
  return { ...sample, fields };
}

/** The averages of terms under every window: the columns of a regression whose rows are the windows. */
export class WeakForm {
  readonly samples: readonly Sample[];
  /** The size of each window, from 0 for the smallest. */
  readonly sizes: number[] = [];
  /** The fold of each window. */
  readonly folds: number[] = [];
  /** The middle of each window, as a share of each axis. */
  readonly centres: number[][] = [];
  /** The place of each window's sample. */
  readonly owners: number[] = [];
  /** How many draws of simulated noise there are. */
  readonly draws: number;
  /** By sample, then by size. */
  readonly #lattices: Bumps[][][];
  /** The columns of the data, then of the data under each draw. */
  readonly #columns: Map<string, Float64Array>[];

  constructor(samples: readonly Sample[]) {
    this.samples = samples;
    this.#lattices = samples.map((sample, index) =>
      Array.from({ length: SIZE_COUNT }, (_, size) => {
        const lattice = placeWindows(sample, size, MOST_WINDOWS / samples.length);
        const folds = assignFolds(lattice, index);
        this.folds.push(...folds);
        this.sizes.push(...folds.map(() => size));
        this.centres.push(...locateWindows(lattice));
        this.owners.push(...folds.map(() => index));
        return lattice;
      })
    );
    const noisy = samples.some(({ noise, spreads }) =>
      noise.some((n, i) => n > NEGLIGIBLE_NOISE * spreads[i])
    );
    this.draws = noisy ? DRAWS[samples[0].shape.length - 1] : 0;
    this.#columns = Array.from({ length: this.draws + 1 }, () => new Map());
  }

  /** The column of each sum. */
  columns(sums: readonly Sum[]): Float64Array[] {
    return this.#measure(sums, 0);
  }

  /** How one draw of noise like the data's changes the column of each sum. */
  disturbances(sums: readonly Sum[], draw: number): Float64Array[] {
    const plain = this.columns(sums);
    return this.#measure(sums, draw + 1).map((column, i) => {
      for (let row = 0; row < column.length; row++) column[row] = (column[row] - plain[i][row]) / FAINT;
      return column;
    });
  }

  #measure(sums: readonly Sum[], version: number): Float64Array[] {
    const known = this.#columns[version];
    const parts = sums.map((sum) => this.#split(sum));
    const missing = new Map(parts.flat().map((term) => [weakKey(term), term]));
    for (const key of known.keys()) missing.delete(key);
    if (missing.size > 0) this.#integrate([...missing.values()], version);
    return parts.map((terms) => {
      const column = new Float64Array(this.sizes.length);
      for (const term of terms) {
        const values = known.get(weakKey(term))!;
        const { coefficient, bySample } = term;
        addScaled(
          column,
          bySample ? values.map((v, row) => v * bySample[this.owners[row]]) : values,
          coefficient,
        );
      }
      return column;
    });
  }

  /** A sum in its weak form. A parameter is the same all over a window, so it multiplies the window's average. */
  #split(sum: Sum): (WeakTerm & { readonly bySample?: readonly number[] })[] {
    const [{ shape, fields }] = this.samples;
    const parametersIn = ({ factors }: Term): Factor[] =>
      factors.filter(({ field }) => field >= fields.length);
    const groups = Map.groupBy(sum, (term) => termKey({ factors: parametersIn(term) }));
    return [...groups.values()].flatMap((terms) => {
      const powers = parametersIn(terms[0]);
      if (powers.length === 0) return byParts(terms, shape.length);
      if (powers.some((factor) => totalOrder(factor) > 0)) return [];
      const bySample = this.samples.map(({ parameters }) =>
        powers.reduce((product, { field, power }) => product * parameters[field - fields.length] ** power, 1)
      );
      const bare = terms.map((term) => ({
        ...term,
        factors: term.factors.filter(({ field }) => field < fields.length),
      }));
      return byParts(bare, shape.length).map((term) => ({ ...term, bySample }));
    });
  }

  #integrate(terms: readonly WeakTerm[], version: number): void {
    const known = this.#columns[version];
    for (const term of terms) known.set(weakKey(term), new Float64Array(this.sizes.length));
    let firstRow = 0;
    this.samples.forEach((sample, index) => {
      const products = new Products(
        version ? disturbed(sample, new Random("noise", version, index)) : sample,
      );
      for (const lattice of this.#lattices[index]) {
        let rows = 0;
        for (const alike of Map.groupBy(terms, termKey).values()) {
          heartbeat();
          const average = planAverages(products.of(alike[0]), sample.shape, lattice);
          for (const term of alike) known.get(weakKey(term))!.set(average(term.outer), firstRow);
          rows = average(alike[0].outer).length;
        }
        firstRow += rows;
      }
    });
  }
}

/** The averages of any derivative of some values. Derivatives that agree on the first axes share that work. */
function planAverages(
  values: Float64Array,
  shape: readonly number[],
  lattice: readonly Bumps[],
): (orders: readonly number[]) => Float64Array {
  const known = new Memo<string, Float64Array>();
  return function average(orders): Float64Array {
    if (orders.length === 0) return values;
    return known.get(orders.join(), () => {
      const axis = orders.length - 1;
      const partial = shape.map((points, other) => other < axis ? lattice[other].count : points);
      return applyAlong(average(orders.slice(0, -1)), partial, axis, lattice[axis].stencils(orders[axis]));
    });
  };
}
