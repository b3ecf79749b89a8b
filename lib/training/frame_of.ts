// Reads an equation's canonical frame off its symmetries.
import { fitToLayout } from "../symmetries/fitting.ts";
import type { Layout } from "../grids/trajectory.ts";
import type { GridShape } from "../numerics/grid_fft.ts";
import type { PointMap, PointSymmetry } from "../symmetries/symmetry.ts";
import type { CanonicalFrame, FrameScaling, GridElement } from "./canonical_frame.ts";
import { affineMotionOf, combined, isZero, type Motion, reduced } from "./motion.ts";
import { conditionScales, DT_CONDITION, lengthCondition, type Network, ownShape } from "./network.ts";

/** The symmetries that a frame is made from. */
export interface FrameSource {
  groups: readonly PointSymmetry[];
  /** The whole discrete group, and the names under which its elements are known. */
  elements: readonly PointMap[];
  elementNames: readonly string[];
}

function kindOf(
  { shift, velocity, offset, rates, matrix }: Motion,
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

function gainsOf({ matrix, offset }: Motion): number[] {
  return offset.map((_, place) => matrix[place * (offset.length + 1)]);
}

/** The rotations that touch no component of an earlier one, and so commute with it. */
function separateRotations(motions: readonly Motion[]): Motion[] {
  const taken = new Set<number>();
  return motions.filter(({ matrix, offset }) => {
    const places = matrix.flatMap((entry, i) => entry === 0 ? [] : [i % offset.length]);
    if (places.some((place) => taken.has(place))) return false;
    places.forEach((place) => taken.add(place));
    return true;
  });
}

function scalingOf(motion: Motion, pivot: number, network: Network): FrameScaling {
  const references = conditionScales(network);
  const powers = { conditionPowers: motion.rates, componentPowers: gainsOf(motion) };
  if (pivot < references.length) return { condition: pivot, reference: references[pivot].center, ...powers };
  return { reference: 1, ...powers };
}

/** An element on a grid, unless it would shift by part of a cell along an axis that cannot be shifted back. */
function elementOf(
  map: PointMap,
  layout: Layout,
  shape: GridShape,
  spreads: number[],
  free: number[],
): GridElement | undefined {
  const grid = layout.axes;
  const action = fitToLayout(map, layout);
  const { shift, matrix, offset } = action.at(0);
  const axes = grid.map(({ length, origin }, to) => {
    const source = grid.findIndex((_, from) => action.space[to * grid.length + from] !== 0);
    const sign = action.space[to * grid.length + source];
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

/** The canonical frame of a network for data of a layout. Symmetries that it cannot hold are not in its list. */
export function frameOf(source: FrameSource, network: Network, layout: Layout): CanonicalFrame {
  const scales = network.scales.components;
  const spreads = scales.map(({ spread }) => spread);
  const dt = network.scales.dt.center;
  const motions = source.groups.flatMap((group) => affineMotionOf(group, layout, spreads, dt) ?? []);
  const [shifts, levels, scalings, turns] = ["shift", "level", "scaling", "rotation"].map((kind) =>
    motions.filter((motion) => kindOf(motion) === kind)
  );
  const rotations = separateRotations(turns);
  const freeAxes = shifts.map(({ shift }) => shift.findIndex((part) => part !== 0));
  const byMean = reduced(levels, ({ offset }) => offset);
  // What a scaling does to the means is left to the boosts and offsets.
  const pure = scalings.map((scaling) =>
    byMean.reduce((rest, { motion, pivot }) => combined(rest, motion, -rest.offset[pivot]), scaling)
  );
  const byMeasure = reduced(pure, (motion) => [...motion.rates, ...gainsOf(motion)]);
  const levelOf = (place: number): Motion | undefined => byMean.find(({ pivot }) => pivot === place)?.motion;
  const zeros = (count: number): number[] => new Array<number>(count).fill(0);
  const places = [...layout.components.keys()];
  const rest = places.map((place) => {
    const scaling = pure.find((motion) => gainsOf(motion)[place] !== 0);
    return scaling ? -scaling.offset[place] / gainsOf(scaling)[place] + 0 : 0;
  });
  const drift = layout.axes.map((_, axis) => {
    const scaling = pure.find(({ rates }) => rates[DT_CONDITION] !== rates[lengthCondition(axis)]);
    return scaling
      ? scaling.velocity[axis] / (scaling.rates[DT_CONDITION] - scaling.rates[lengthCondition(axis)])
      : 0;
  });
  const forward = source.elements.filter(({ timeScale }) => timeScale > 0);
  const group = forward.flatMap((map) => elementOf(map, layout, ownShape(network), spreads, freeAxes) ?? []);
  const held = [...shifts, ...levels, ...scalings, ...rotations].map(({ name }) => name);
  const whole = group.length === forward.length;
  return {
    symmetries: [
      ...source.groups.map(({ name }) => name).filter((name) => held.includes(name)),
      ...whole ? source.elementNames : [],
    ],
    rest,
    levels: places.map((place) => levelOf(place)?.offset ?? zeros(places.length)),
    velocities: places.map((place) => levelOf(place)?.velocity ?? zeros(drift.length)),
    drift,
    center: places.map((place) => levelOf(place) ? scales[place].center / spreads[place] : rest[place]),
    scalings: byMeasure.toSorted((a, b) => a.pivot - b.pivot).map(({ motion, pivot }) =>
      scalingOf(motion, pivot, network)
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
