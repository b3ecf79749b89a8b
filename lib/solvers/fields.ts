import type { Multipliers, Operator } from "../equations/operator.ts";
import { isPolynomial } from "../equations/system.ts";
import { pointCount } from "../numerics/grid_fft.ts";
import { seriesExtents, seriesSize } from "../numerics/grid_series.ts";
import { type Block, concatTasks, type Task, type Workspace } from "../numerics/workspace.ts";
import { Memo } from "../support/memo.ts";
import { keptModes, listPositions, type Mesh, planMeshFft } from "./mesh.ts";
import { planImages } from "./operator.ts";
import { planBySlabs, planPointwise, type Sources } from "./pointwise.ts";
import { isFixed, type Product } from "./products.ts";
import type { SplitSystem } from "./split_system.ts";
import { addWave } from "./waves.ts";

/** How the auxiliaries follow from the components, and from the constraints' products. */
export interface Constraints {
  readonly linear: Operator;
  readonly ofProducts: Operator;
}

/** All the fields of one state on a mesh, and the products of them. */
export class Fields {
  readonly sources: Sources;
  /** Whether the points lie in an order of the transform's own. Functions may need to know where each lies. */
  readonly anyOrder: boolean;
  /** The series of each auxiliary. */
  readonly auxiliaries: readonly Block[];
  /** The stacked series of the components, from which all else follows. */
  readonly state: Block;
  /** The stacked series of the products: those of the constraints, then those of the evolution. */
  readonly products: Block;
  /** Each product's values at the points, as last evaluated. */
  readonly values: Block[] = [];
  /** The tasks that solve the constraints. */
  readonly constrain: readonly Task[];
  readonly #system: SplitSystem;

  constructor(
    workspace: Workspace,
    system: SplitSystem,
    mesh: Mesh,
    multipliers: Multipliers,
    constraints: Constraints,
  ) {
    const { components, firstWave, waves, constraintProducts, evolutionProducts } = system;
    const modes = keptModes(mesh);
    const size = seriesSize(modes);
    const stack = workspace.allocate((firstWave + waves.length) * size);
    const series = Array.from({ length: firstWave + waves.length }, (_, field) => stack.part(field, size));
    this.anyOrder = !system.whole.functions?.length;
    const fft = planMeshFft(workspace, mesh, seriesExtents(modes), this.anyOrder);
    const positions = new Memo<number, Float64Array>();
    const points = pointCount(mesh.axes.map(({ points }) => points));
    this.state = stack.part(0, components * size);
    this.sources = {
      workspace,
      system: system.whole,
      findPositions: (axis) => positions.get(axis, () => listPositions(mesh, axis)),
      series,
      firstFixed: firstWave,
      points,
      fft,
      multipliers,
      exact: !mesh.stencil,
    };
    waves.forEach((wave, i) => addWave(wave, mesh.axes, modes, series[firstWave + i].values));

    this.#system = system;
    const products = [...constraintProducts, ...evolutionProducts];
    this.products = workspace.allocate(products.length * size);
    workspace.program(this.#planSeries(products.filter((product) => isFixed(product, firstWave))))();
    this.auxiliaries = series.slice(components, system.left.length);
    const auxiliaries = planImages(
      [[constraints.linear, this.state], [constraints.ofProducts, this.products]],
      this.auxiliaries,
      components,
    );
    this.constrain = [...this.#planSeries(this.#listChanging(constraintProducts)), ...auxiliaries];
  }

  #listChanging(products: readonly Product[]): Product[] {
    return products.filter((product) => !isFixed(product, this.#system.firstWave));
  }

  #findPlace(product: Product): number {
    return [...this.#system.constraintProducts, ...this.#system.evolutionProducts].indexOf(product);
  }

  #planValues(products: readonly Product[]): readonly Task[] {
    const { values, tasks } = planPointwise(products.map(({ terms }) => terms), this.sources);
    products.forEach((product, i) => this.values[this.#findPlace(product)] = values[i]);
    return tasks;
  }

  #planSeries(products: readonly Product[], bySlabs = false): Task[] {
    const { fft, series: [{ length }] } = this.sources;
    const places = products.map((product) => this.#findPlace(product));
    const series = places.map((place) => this.products.part(place, length));
    if (bySlabs) return planBySlabs(products.map(({ terms }) => terms), series, this.sources);
    return [
      ...this.#planValues(products),
      ...concatTasks(places.length, (i) => fft.forward(this.values[places[i]], series[i])),
    ];
  }

  /** The tasks that, after `constrain`, bring all the products' `values` up to date. */
  planValues(): readonly Task[] {
    return this.#planValues(this.#listChanging(this.#system.evolutionProducts));
  }

  /** The tasks that, after `constrain`, bring all the `products` up to date, and on a line their `values` too. */
  planSeries(): Task[] {
    // JavaScript works out functions and quotients, which it would be slow to do for each slab.
    const bySlabs = this.sources.fft.stages !== undefined && isPolynomial(this.#system.whole);
    return this.#planSeries(this.#listChanging(this.#system.evolutionProducts), bySlabs);
  }
}
