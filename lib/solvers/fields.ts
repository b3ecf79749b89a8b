import type { Multipliers, Operator } from "../equations/operator.ts";
import { pointCount } from "../numerics/grid_fft.ts";
import { seriesExtents, seriesSize } from "../numerics/grid_series.ts";
import type { Block, Task, Workspace } from "../numerics/workspace.ts";
import { Memo } from "../support/memo.ts";
import { keptModes, listPositions, type Mesh, planMeshFft } from "./mesh.ts";
import { planImages } from "./operator.ts";
import { planPointwise, type Sources } from "./pointwise.ts";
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
  /** The tasks that then evaluate the products of the evolution at the points. */
  readonly multiply: readonly Task[];
  /** The tasks that then find their series. */
  readonly transform: readonly Task[];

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

    const products = [...constraintProducts, ...evolutionProducts];
    this.products = workspace.allocate(products.length * size);
    const evaluate = (group: readonly Product[], fixed: boolean): [readonly Task[], Task[]] => {
      const own = group.filter((product) => isFixed(product, firstWave) === fixed);
      const { values, tasks } = planPointwise(own.map(({ terms }) => terms), this.sources);
      const places = own.map((product) => products.indexOf(product));
      places.forEach((place, i) => this.values[place] = values[i]);
      return [tasks, places.flatMap((place, i) => fft.forward(values[i], this.products.part(place, size)))];
    };
    workspace.program(evaluate(products, true).flat(1))();
    this.auxiliaries = series.slice(components, system.left.length);
    const auxiliaries = planImages(
      [[constraints.linear, this.state], [constraints.ofProducts, this.products]],
      this.auxiliaries,
      components,
    );
    this.constrain = [...evaluate(constraintProducts, false).flat(1), ...auxiliaries];
    [this.multiply, this.transform] = evaluate(evolutionProducts, false);
  }
}
