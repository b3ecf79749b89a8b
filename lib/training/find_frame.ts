// Reads an equation's canonical frame off its symmetries.
import { fitToLayout } from "../symmetries/fitting.ts";
import type { Layout } from "../grids/trajectory.ts";
import type { GridShape } from "../numerics/grid_fft.ts";
import { findAxisMoves } from "../symmetries/move.ts";
import type { PointMap, Symmetry } from "../symmetries/symmetry.ts";
import type { CanonicalFrame, FrameScaling, GridElement } from "./canonical_frame.ts";
import {
  addMultiple,
  type AffineGenerator,
  differentiateGroup,
  eliminate,
  isZero,
} from "./affine_generator.ts";
import { conditionScales, DT_CONDITION, lengthCondition, type Network, ownShape } from "./network.ts";

/** What a generator does, if it is one of the kinds that a frame can undo. A "level" changes the means. */
function classify(
  { shift, velocity, offset, rates, matrix }: AffineGenerator,
): "shift" | "level" | "scaling" | "rotation" | undefined {
  const size = offset.length;
  const diagonal = isZero(matrix.filter((_, i) => i % (size + 1) !== 0));
  if (isZero([...rates, ...matrix])) {
    if (!isZero(offset)) return "level";
    return isZero(velocity) && shift.filter((part) => part !== 0).length === 1 ? "shift" : undefined;
  }
  if (diagonal) return "scaling";
  const antisymmetric = matrix.every((entry, i) =>
    Math.abs(entry + matrix[i % size * size + Math.floor(i / size)]) < 1e-6
  );
  const unitSpeed = matrix.every((entry) => entry === 0 || Math.abs(Math.abs(entry) - 1) < 1e-6);
  return antisymmetric && unitSpeed && isZero([...rates, ...offset, ...velocity, ...shift])
    ? "rotation"
    : undefined;
}

/** The rate at which each component grows: the diagonal of the matrix. */
function listGains({ matrix, offset }: AffineGenerator): number[] {
  return offset.map((_, place) => matrix[place * (offset.length + 1)]);
}

/** The rotations that touch no component of an earlier one, and so commute with it. */
function separateRotations(generators: readonly AffineGenerator[]): AffineGenerator[] {
  const taken = new Set<number>();
  return generators.filter(({ matrix, offset }) => {
    const places = matrix.flatMap((entry, i) => entry === 0 ? [] : [i % offset.length]);
    if (places.some((place) => taken.has(place))) return false;
    places.forEach((place) => taken.add(place));
    return true;
  });
}

function describeScaling(generator: AffineGenerator, pivot: number, network: Network): FrameScaling {
  const references = conditionScales(network);
  const powers = { conditionPowers: generator.rates, componentPowers: listGains(generator) };
  if (pivot < references.length) return { condition: pivot, reference: references[pivot].center, ...powers };
  return { reference: 1, ...powers };
}

/** An element on a grid, unless it would shift by part of a cell along an axis that cannot be shifted back. */
function placeOnGrid(
  map: PointMap,
  layout: Layout,
  shape: GridShape,
  spreads: number[],
  free: number[],
): GridElement | undefined {
  const grid = layout.axes;
  const fitted = fitToLayout(map, layout);
  const { shift, matrix, offset } = fitted.at(0);
  const axes = findAxisMoves(fitted, grid.length).map(({ from: source, scale: sign }, to) => {
    const { length, origin } = grid[to];
    const cells = (shift[to] + sign * grid[source].origin - origin) / length * shape[to];
    return { source, sign, cells: free.includes(to) ? 0 : cells };
  });
  if (
    axes.some(({ source, cells }, to) =>
      Math.abs(cells - Math.round(cells)) > 1e-6 || shape[source] !== shape[to]
    )
  ) {
    return undefined;
  }
  return {
    axes: axes.map((axis) => ({ ...axis, cells: Math.round(axis.cells) })),
    matrix: [...matrix],
    offset: offset.map((value, place) => value / spreads[place]),
  };
}

/**
 * The canonical frame of a network for data of a layout. `elements` is the whole discrete group. Symmetries that
 * the frame cannot hold are not in its list.
 */
export function findCanonicalFrame(
  symmetries: readonly Symmetry[],
  elements: readonly PointMap[],
  network: Network,
  layout: Layout,
): CanonicalFrame {
  const scales = network.scales.components;
  const spreads = scales.map(({ spread }) => spread);
  const dt = network.scales.dt.center;
  const groups = symmetries.flatMap((symmetry) => symmetry.kind === "continuous" ? [symmetry] : []);
  const generators = groups.flatMap((group) => differentiateGroup(group, layout, spreads, dt) ?? []);
  const [shifts, levels, scalings, turns] = ["shift", "level", "scaling", "rotation"].map((kind) =>
    generators.filter((generator) => classify(generator) === kind)
  );
  const rotations = separateRotations(turns);
  const freeAxes = shifts.map(({ shift }) => shift.findIndex((part) => part !== 0));
  const byMean = eliminate(levels, ({ offset }) => offset);
  // What a scaling does to the means is left to the boosts and offsets.
  const pure = scalings.map((scaling) =>
    byMean.reduce((rest, { generator, pivot }) => addMultiple(rest, generator, -rest.offset[pivot]), scaling)
  );
  const byMeasure = eliminate(pure, (generator) => [...generator.rates, ...listGains(generator)]);
  const findLevel = (place: number): AffineGenerator | undefined =>
    byMean.find(({ pivot }) => pivot === place)?.generator;
  const zeros = (count: number): number[] => new Array<number>(count).fill(0);
  const places = [...layout.components.keys()];
  const rest = places.map((place) => {
    const scaling = pure.find((generator) => listGains(generator)[place] !== 0);
    return scaling ? -scaling.offset[place] / listGains(scaling)[place] + 0 : 0;
  });
  const drift = layout.axes.map((_, axis) => {
    const scaling = pure.find(({ rates }) => rates[DT_CONDITION] !== rates[lengthCondition(axis)]);
    return scaling
      ? scaling.velocity[axis] / (scaling.rates[DT_CONDITION] - scaling.rates[lengthCondition(axis)])
      : 0;
  });
  const forward = elements.filter(({ timeScale }) => timeScale > 0);
  const group = forward.flatMap((map) =>
    placeOnGrid(map, layout, ownShape(network), spreads, freeAxes) ?? []
  );
  const held = [...shifts, ...levels, ...scalings, ...rotations].map(({ name }) => name);
  const discrete = symmetries.filter((one) => one.kind === "discrete" && one.at(1).timeScale > 0);
  const whole = group.length === forward.length;
  return {
    symmetries: [
      ...groups.map(({ name }) => name).filter((name) => held.includes(name)),
      ...whole ? discrete.map(({ name }) => name) : [],
    ],
    rest,
    levels: places.map((place) => findLevel(place)?.offset ?? zeros(places.length)),
    velocities: places.map((place) => findLevel(place)?.velocity ?? zeros(drift.length)),
    drift,
    center: places.map((place) => findLevel(place) ? scales[place].center / spreads[place] : rest[place]),
    scalings: byMeasure.toSorted((a, b) => a.pivot - b.pivot).map(({ generator, pivot }) =>
      describeScaling(generator, pivot, network)
    ),
    rotations: rotations.map(({ matrix }) => {
      const entry = matrix.findIndex((value) => value > 0);
      return {
        real: entry % places.length,
        imaginary: Math.floor(entry / places.length),
        generator: matrix.map(Math.round),
      };
    }),
    freeAxes,
    group: whole ? group : [],
  };
}
