import { exactMultipliers } from "../equations/operator.ts";
import { LinearSymbol } from "../equations/symbol.ts";
import type { Sum } from "../equations/terms.ts";
import { gridSpectrumSize, spectrumExtents } from "../numerics/grid_fft.ts";
import { powerByAxis } from "../numerics/grid_series.ts";
import { tailNorm } from "../numerics/series.ts";
import type { Block, Workspace } from "../numerics/workspace.ts";
import { keptModes, type Mesh, planMeshFft, toWaveVectors } from "./mesh.ts";
import { estimatePace } from "./operator.ts";
import { listProductTerms, type SplitSystem } from "./split_system.ts";

/** For each product and each axis, what the modes along it add to the product's mean square. */
export type Powers = readonly Float64Array[][];

/** For each axis and each quantity, the size that the dropped modes would reach within `time`. */
export type Truncation = (powers: Powers, time: number) => number[][];

/** Plans the powers of all the modes that a mesh's points can tell apart, from the products' values there. */
export function planPowers(
  workspace: Workspace,
  mesh: Mesh,
  products: readonly Block[],
  anyOrder: boolean,
): () => Powers {
  const shape = mesh.axes.map(({ points }) => points);
  const extents = spectrumExtents(shape);
  const fft = planMeshFft(workspace, mesh, extents, anyOrder);
  const spectrum = workspace.allocate(gridSpectrumSize(shape));
  const transforms = products.map((values) => workspace.program(fft.forward(values, spectrum)));
  const powers: Float64Array[][] = [];
  return () => {
    transforms.forEach((transform, i) => {
      transform();
      powers[i] = powerByAxis(spectrum.values, extents, powers[i]);
    });
    return powers;
  };
}

/** Plans the estimate of what a mesh drops. `shifts` count as linear terms. */
export function planTruncation(system: SplitSystem, mesh: Mesh, shifts: readonly Sum[]): Truncation {
  const modes = keptModes(mesh);

  /** The symbols at the edge of one axis: on the axis, and a little off it, where a mixed derivative acts too. */
  function symbolAtEdge(axis: number, edge: number): LinearSymbol {
    const beside = [0, 0.5].map((part) => modes.map((count, other) => other === axis ? edge : part * count));
    return new LinearSymbol(system, exactMultipliers(toWaveVectors(mesh.axes, beside)));
  }

  const edges = modes.map((count, axis) => {
    const linear = symbolAtEdge(axis, count - 1).linear(shifts).rates;
    return symbolAtEdge(axis, count).responseTo(listProductTerms(system)).rates.map((
      { row, column, values },
    ) => ({
      row,
      column,
      gains: [0, 1].map((mode) => Math.hypot(values[2 * mode], values[2 * mode + 1])),
      paces: [0, 1].map((mode) => estimatePace(linear, row, mode)),
    }));
  });

  return (powers, time) => {
    return edges.map((entries, axis) =>
      system.quantities.map(({ first, count }) =>
        entries.filter(({ row }) => row >= first && row < first + count).reduce(
          (sum, { column, gains, paces }) => {
            const response = Math.max(...gains.map((gain, mode) => gain / (1 / time + paces[mode])));
            return Math.hypot(sum, response * tailNorm(powers[column][axis], modes[axis]));
          },
          0,
        )
      )
    );
  };
}
