// A system's linear symbol: what its linear part with constant coefficients does to the waves exp(i k·x). The
// constraints are solved, and the operators in front of the time derivatives are inverted.
import { type Grid, shapeOf } from "../grids/axis.ts";
import { listRowModes, spectrumExtents } from "../numerics/grid_fft.ts";
import type { System } from "./equation.ts";
import {
  buildOperator,
  compose,
  exactMultipliers,
  invertOperator,
  type Multipliers,
  type Operator,
  summed,
  type WaveVectors,
} from "./operator.ts";
import { isPlain } from "./system.ts";
import { type Sum, termDegree } from "./terms.ts";

/** The linear part of a system. Rows and fields are numbered alike: the components, then the auxiliaries. */
export interface LinearPart {
  /** The number of components. */
  readonly components: number;
  /** The left side of each row. */
  readonly left: readonly Sum[];
  /** The linear terms with constant coefficients on the right side of each row. */
  readonly linear: readonly Sum[];
}

/** What terms on the right sides add to the auxiliaries, and to the components' time derivatives. */
export interface Response {
  readonly auxiliaries: Operator;
  readonly rates: Operator;
}

/** The symbol at many wave vectors at once. `multipliers` say what a derivative does to each. */
export class LinearSymbol {
  /** The wave vectors, by place, whose time derivatives the left sides leave undetermined. */
  readonly singular: readonly number[];
  readonly #part: LinearPart;
  readonly #multipliers: Multipliers;
  readonly #solveConstraints: Operator;
  readonly #solveRates: Operator | undefined;
  /** How the auxiliaries enter the evolution. */
  readonly #coupling: Operator;

  constructor(part: LinearPart, multipliers: Multipliers) {
    const { components, left, linear } = part;
    this.#part = part;
    this.#multipliers = multipliers;
    const inFront = left.slice(0, components);
    const rates = inFront.every(isPlain) ? undefined : invertOperator(inFront, multipliers);
    this.#solveRates = rates?.inverse;
    this.singular = rates?.singular ?? [];
    this.#solveConstraints =
      invertOperator(left.map((terms, row) => row < components ? [] : terms), multipliers).inverse;
    const ofAuxiliaries = linear.map((terms) =>
      terms.filter(({ factors }) => factors[0].field >= components)
    );
    this.#coupling = buildOperator(ofAuxiliaries, multipliers);
  }

  /** The response to rows of terms that are linear in anything but the auxiliaries. */
  responseTo(rows: readonly Sum[], multipliers = this.#multipliers): Response {
    const sides = buildOperator(rows, multipliers);
    const auxiliaries = compose(this.#solveConstraints, sides);
    const direct = sides.filter(({ row }) => row < this.#part.components);
    const total = summed([...direct, ...compose(this.#coupling, auxiliaries)]);
    return { auxiliaries, rates: this.#solveRates ? compose(this.#solveRates, total) : total };
  }

  /** The response to the components, through the linear terms and any `extra` ones. */
  linear(extra: readonly Sum[] = []): Response {
    const { components, linear } = this.#part;
    return this.responseTo(linear.map((terms, row) => [
      ...terms.filter(({ factors }) => factors[0].field < components),
      ...extra[row] ?? [],
    ]));
  }
}

/** The response of a system to its components through its linear terms, at each of some wave vectors. */
export function linearResponse({ evolution, constraints }: System, vectors: WaveVectors): Response {
  const rows = [...evolution, ...constraints];
  const part = {
    components: evolution.length,
    left: rows.map(({ left }) => left),
    linear: rows.map(({ right }) => right.filter((term) => !term.wave && termDegree(term) === 1)),
  };
  return new LinearSymbol(part, exactMultipliers(vectors)).linear();
}

/** The wave vectors of coefficients laid out as a spectrum is, with `extents` of them along each axis. */
export function listWaveVectors(grid: Grid, extents: readonly number[]): WaveVectors {
  const rows = listRowModes(extents);
  const columns = extents.at(-1)!;
  return grid.map(({ length }, axis) => {
    const numbers = new Float64Array(rows.length * columns);
    rows.forEach((row, place) => {
      for (let k = 0; k < columns; k++) {
        numbers[place * columns + k] = 2 * Math.PI * (row[axis] ?? k) / length;
      }
    });
    return numbers;
  });
}

/** The wave vectors of a real field's spectrum on a grid, which leaves out the negative modes of the last axis. */
export function spectrumWaveVectors(grid: Grid): WaveVectors {
  return listWaveVectors(grid, spectrumExtents(shapeOf(grid)));
}

/** A square complex matrix, row by row. */
export interface ComplexMatrix {
  readonly rows: number;
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** The matrix from the components' Fourier coefficients to their time derivatives, at the one wave vector `k`. */
export function symbolAt(system: System, k: readonly number[]): { readonly linear: ComplexMatrix } {
  const rows = system.components.length;
  const [re, im] = [new Float64Array(rows ** 2), new Float64Array(rows ** 2)];
  const { rates } = linearResponse(system, k.map((number) => Float64Array.of(number)));
  for (const { row, column, values } of rates) [re[row * rows + column], im[row * rows + column]] = values;
  return { linear: { rows, re, im } };
}
