import { pointCount } from "../numerics/grid_fft.ts";
import { partOf, seriesRows, seriesSize } from "../numerics/grid_series.ts";
import type { Dynamics } from "./dynamics.ts";
import { type Mesh, meshFft, modesOf, type Multipliers } from "./mesh.ts";
import { addImage, type Operator } from "./operator.ts";
import { planPointwise, type Sources } from "./pointwise.ts";
import { isFixed, type Product } from "./products.ts";
import { addWave } from "./waves.ts";

/** How the auxiliaries follow from the components, and from the constraints' products. */
export interface Constraints {
  readonly linear: Operator;
  readonly ofProducts: Operator;
}

/** A group of products that are evaluated together. */
interface Stage {
  /** Their places among all the products. */
  readonly places: readonly number[];
  readonly evaluate: () => Float64Array[];
}

/** All the fields of one state on a mesh, and the products of them. */
export class Fields {
  readonly sources: Sources;
  /** The stacked series of the products: those of the constraints, then those of the evolution. */
  readonly products: Float64Array;
  /** Each product's values at the points, as last evaluated. */
  readonly values: Float64Array[] = [];
  readonly #components: number;
  readonly #series: Float64Array[];
  /** Room for every field, of which the auxiliaries and the waves use theirs. */
  readonly #stack: Float64Array;
  readonly #auxiliaries: Float64Array;
  readonly #productSeries: readonly Float64Array[];
  readonly #constraints: Constraints;
  readonly #constraintStage: Stage;
  readonly #evolutionStage: Stage;

  constructor(dynamics: Dynamics, mesh: Mesh, multipliers: Multipliers, constraints: Constraints) {
    const { components, firstWave, waves, constraintProducts, evolutionProducts } = dynamics;
    const modes = modesOf(mesh);
    const size = seriesSize(modes);
    this.#constraints = constraints;
    this.#stack = new Float64Array((firstWave + waves.length) * size);
    this.#auxiliaries = this.#stack.subarray(components * size, firstWave * size);
    this.#components = components;
    this.#series = Array.from(
      { length: firstWave + waves.length },
      (_, field) => partOf(this.#stack, field, size),
    );
    this.sources = {
      series: this.#series,
      firstFixed: firstWave,
      points: pointCount(mesh.axes.map(({ points }) => points)),
      fft: meshFft(mesh, seriesRows(modes), modes.at(-1)!),
      multipliers,
      exact: !mesh.stencil,
    };
    waves.forEach((wave, i) => addWave(wave, mesh.axes, modes, this.sources.series[firstWave + i]));

    const products = [...constraintProducts, ...evolutionProducts];
    this.products = new Float64Array(products.length * size);
    this.#productSeries = products.map((_, place) => partOf(this.products, place, size));
    const stageOf = (group: readonly Product[], fixed: boolean): Stage => {
      const own = group.filter((product) => isFixed(product, firstWave) === fixed);
      const evaluate = planPointwise(own.map(({ terms }) => terms), this.sources);
      return { places: own.map((product) => products.indexOf(product)), evaluate };
    };
    this.#run(stageOf(products, true));
    this.#constraintStage = stageOf(constraintProducts, false);
    this.#evolutionStage = stageOf(evolutionProducts, false);
  }

  #run({ places, evaluate }: Stage): void {
    const values = evaluate();
    for (let i = 0; i < places.length; i++) {
      this.values[places[i]] = values[i];
      this.sources.fft.forward(values[i], this.#productSeries[places[i]]);
    }
  }

  /** Refers to the stacked series of the components, and solves the constraints. */
  load(series: Float64Array): void {
    for (let field = 0; field < this.#components; field++) {
      this.#series[field] = partOf(series, field, this.#series[field].length);
    }
    if (this.#auxiliaries.length === 0) return;
    this.#run(this.#constraintStage);
    this.#auxiliaries.fill(0);
    addImage(this.#constraints.linear, series, this.#stack);
    addImage(this.#constraints.ofProducts, this.products, this.#stack);
  }

  /** Loads the components, and evaluates all the products. */
  multiply(series: Float64Array): void {
    this.load(series);
    this.#run(this.#evolutionStage);
  }
}
