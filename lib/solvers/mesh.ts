// The solver's own grid, and how derivatives and transforms are taken on it.
import type { Axis } from "../equations/grid.ts";
import { type RealFft, realFft } from "../numerics/fft.ts";
import { modeOfRow, planPlaneFft } from "../numerics/grid_fft.ts";
import { type Modes, seriesRows, seriesSize } from "../numerics/grid_series.ts";
import { multiply } from "../numerics/series.ts";
import { raised, totalOrder } from "./terms.ts";

/** An axis on which to multiply, and how many modes of the solution are kept along it. */
export interface MeshAxis extends Axis {
  readonly modes: number;
}

/** A grid on which to multiply. */
export interface Mesh {
  readonly axes: readonly MeshAxis[];
  /** On a line, the multipliers that turn a series into that of a derivative, where they are not exact. */
  readonly stencil?: (order: number) => Float64Array;
}

/** A list of wave vectors: for each axis, the wave numbers of all of them. */
export type WaveVectors = readonly Float64Array[];

/** The complex multipliers of a derivative, one for each of some wave vectors. */
export type Multipliers = (orders: readonly number[]) => Float64Array;

/** The modes that a mesh keeps. */
export function modesOf({ axes }: Mesh): Modes {
  return axes.map(({ modes }) => modes);
}

/** The wave vectors of lists of mode numbers, one for each axis. */
export function waveVectorsOf(axes: readonly Axis[], modes: readonly (readonly number[])[]): WaveVectors {
  return axes.map(({ length }, axis) =>
    Float64Array.from(modes, (mode) => 2 * Math.PI * mode[axis] / length)
  );
}

/** The wave vectors of a series on a mesh. */
function meshVectors(mesh: Mesh): WaveVectors {
  const modes = modesOf(mesh);
  const rows = seriesRows(modes);
  const columns = modes.at(-1)!;
  return mesh.axes.map(({ length }, axis) =>
    new Float64Array(seriesSize(modes) / 2).map((_, i) => {
      const mode = axis === modes.length - 1 ? i % columns : modeOfRow(Math.floor(i / columns), rows);
      return 2 * Math.PI * mode / length;
    })
  );
}

/** The exact multipliers (ik)^orders. */
export function exactMultipliers(vectors: WaveVectors): Multipliers {
  return (orders) => {
    const quarterTurns = totalOrder({ orders }) % 4;
    const factors = new Float64Array(2 * vectors[0].length);
    for (let i = 0; i < vectors[0].length; i++) {
      let size = quarterTurns < 2 ? 1 : -1;
      for (let axis = 0; axis < orders.length; axis++) {
        if (orders[axis] > 0) {
          size *= orders[axis] === 1 ? vectors[axis][i] : vectors[axis][i] ** orders[axis];
        }
      }
      factors[2 * i + quarterTurns % 2] = size;
    }
    return factors;
  };
}

/** How derivatives are taken on a mesh: exactly, at its points, and as the exact slope of a flux at its points. */
export function multipliersOn(mesh: Mesh): Record<"exact" | "atPoints" | "ofFlux", Multipliers> {
  const exact = exactMultipliers(meshVectors(mesh));
  const atPoints: Multipliers = (orders) => mesh.stencil?.(orders[0]) ?? exact(orders);
  const ofFlux: Multipliers = (orders) => {
    const axis = orders.findIndex((order) => order > 0);
    if (axis < 0) return atPoints(orders);
    const flux = atPoints(raised(orders, axis, -1));
    return multiply(flux, exact(raised(orders.map(() => 0), axis, 1)), flux);
  };
  return { exact, atPoints, ofFlux };
}

/** The transform between a mesh's points, in an order of its own, and `rows` rows of `columns` modes. */
export function meshFft({ axes }: Mesh, rows: number, columns: number): RealFft {
  const shape = axes.map(({ points }) => points);
  return shape.length === 1 ? realFft(shape[0]) : planPlaneFft(shape, rows, columns);
}
