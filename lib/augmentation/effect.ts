// What a symmetry does to some data, found by trying it, and the range that follows from that.
import type { Layout } from "../grids/trajectory.ts";
import { applied, largestEntry } from "../numerics/matrix.ts";
import { fitToGiven, fitToLayout } from "../symmetries/fitting.ts";
import type { PointMap, PointSymmetry } from "../symmetries/symmetry.ts";
import type { DataScales, Spread } from "./data_scales.ts";

/** How much of each effect a symmetry has at the end of its range, at strength 1. Chosen on validation data. */
const FULL_EFFECT = {
  /** The logarithms of the factors on lengths, times and amplitudes. */
  stretch: 0.1,
  pace: 0.3,
  gain: 0.2,
  /** The change of a component's mean, over its spread. */
  level: 0.4,
  /** Over the data's own speed. */
  speed: 1.5,
  /** Over the data's own wave number. */
  carrier: 0.5,
};

/** The size of each effect of a map, in the terms of `FULL_EFFECT`. */
export type Effects = Record<keyof typeof FULL_EFFECT, number>;

/** How far a map moves the mean of each component at a time, and the logarithm of its gain on each. */
function measureChanges(
  action: PointMap,
  time: number,
  components: readonly Spread[],
): { levels: number[]; gains: number[] } {
  const { matrix, offset } = action.at(time);
  const moving = [...components.keys()].filter((place) => components[place].spread > 0);
  const rowOf = (to: number): readonly number[] =>
    matrix.slice(to * components.length, (to + 1) * components.length);
  return {
    levels: moving.map((to) => {
      const moved = rowOf(to).reduce(
        (sum, weight, from) => sum + weight * components[from].center,
        offset[to],
      );
      return (moved - components[to].center) / components[to].spread;
    }),
    gains: moving.map((to) => {
      const parts = rowOf(to).map((weight, from) => weight * components[from].spread);
      return Math.log(Math.hypot(...parts) / components[to].spread);
    }),
  };
}

/**
 * The same for static fields and parameters. A narrow range of viscosities says nothing of how far they may be
 * scaled, so only what is added to them counts against their spread.
 */
function measureGivenChanges(
  action: PointMap,
  given: readonly Spread[],
): { levels: number[]; gains: number[] } {
  return measureChanges(
    action,
    0,
    given.map(({ center, spread }) => ({ center: 0, spread: spread || Math.abs(center) })),
  );
}

/** A static field or parameter that is the same all through the data, and that a map changes. */
export function findChangedConstant(
  map: PointMap,
  layout: Layout,
  { given }: DataScales,
): string | undefined {
  if (!layout.given) return undefined;
  const { matrix, offset } = fitToGiven(map, layout).at(0);
  const centers = given.map(({ center }) => center);
  const images = applied(matrix, centers, offset);
  return layout.given.find((_, place) =>
    given[place].spread === 0 && Math.abs(images[place] - centers[place]) > 1e-9 * Math.abs(centers[place])
  )?.name;
}

/** What a map does to data of these scales. */
export function measureEffects(map: PointMap, layout: Layout, scales: DataScales): Effects {
  const action = fitToLayout(map, layout);
  const changes = scales.times.map((time) => measureChanges(action, time, scales.components));
  if (layout.given) changes.push(measureGivenChanges(fitToGiven(map, layout), scales.given));
  const speeds = scales.times.flatMap((time) => {
    const later = action.at(time + scales.dt).shift;
    return action.at(time).shift.map((shift, axis) => (later[axis] - shift) / scales.dt);
  });
  const carried = action.carriers.length > 0;
  return {
    stretch: largestEntry(
      action.space.filter((scale) => scale !== 0).map((scale) => Math.log(Math.abs(scale))),
    ),
    pace: Math.abs(Math.log(Math.abs(map.timeScale))),
    gain: largestEntry(changes.flatMap(({ gains }) => gains)),
    // A carrier's phase turns with time, and moves no level.
    level: carried ? 0 : largestEntry(changes.flatMap(({ levels }) => levels)),
    speed: scales.speed > 0 ? largestEntry(speeds) / scales.speed : 0,
    carrier: carried
      ? largestEntry(action.carriers.flatMap(({ waveVector }) => waveVector)) / scales.waveNumber
      : 0,
  };
}

/** An element that shows all that a symmetry does. */
export function typicalMap(symmetry: PointSymmetry): PointMap {
  return symmetry.at(symmetry.kind === "discrete" ? 1 : symmetry.range ?? 1);
}

/** The axes along which a symmetry moves points, as against relabelling them. */
export function findMovedAxes(symmetry: PointSymmetry, layout: Layout, scales: DataScales): number[] {
  const action = fitToLayout(typicalMap(symmetry), layout);
  const shifts = [...scales.times, scales.dt].map((time) => action.at(time).shift);
  const { length } = layout.axes;
  return [...layout.axes.keys()].filter((axis) =>
    shifts.some((shift) => shift[axis] !== 0) || action.space[axis * (length + 1)] <= 0
  );
}

/** The parameter has the data's units, so bisection searches its logarithm, from minus this to plus this. */
const SEARCHED_EXPONENT = 200;
const HALVINGS = 52;

/** The parameter at which a group's largest effect is full. Zero if it has none on this data. */
export function findFullParameter(symmetry: PointSymmetry, layout: Layout, scales: DataScales): number {
  function within(epsilon: number): boolean {
    const effects = measureEffects(symmetry.at(epsilon), layout, scales);
    return Object.entries(FULL_EFFECT).every(([name, full]) => effects[name as keyof Effects] <= full);
  }
  let [low, high] = [-SEARCHED_EXPONENT, SEARCHED_EXPONENT];
  if (within(Math.exp(high))) return 0;
  for (let i = 0; i < HALVINGS; i++) {
    const middle = (low + high) / 2;
    if (within(Math.exp(middle)) && within(-Math.exp(middle))) low = middle;
    else high = middle;
  }
  return Math.exp(low);
}

/** +1 or −1 if a scaling makes the first component taller on that side of zero, else 0. */
export function findTallerSide(
  symmetry: PointSymmetry,
  epsilon: number,
  layout: Layout,
  scales: DataScales,
): number {
  const map = symmetry.at(epsilon);
  if (map.timeScale === 1) return 0;
  const [gain = 0] = measureChanges(fitToLayout(map, layout), scales.times[0], scales.components).gains;
  return Math.abs(gain) > 1e-9 ? Math.sign(gain) : 0;
}
