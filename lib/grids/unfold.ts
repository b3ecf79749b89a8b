// Between data that ends at walls and the periodic data, twice as long, that it and its mirror image make.
import { type Axis, type Grid, spacingOf, type Walls } from "./axis.ts";
import { frameSize, type Layout, type Trajectory } from "./trajectory.ts";
import { InputError } from "../support/errors.ts";

/** For each axis its walls, or null if it is periodic. */
export type WallsByAxis = readonly (Walls | null)[];

/** One copy of a frame within the unfolded one: where each value goes, and the factor on it. */
export interface Image {
  readonly places: Int32Array;
  readonly signs: Float32Array;
}

/** The walls of a layout, if it has any. */
export function wallsOf(layout: Layout): WallsByAxis | undefined {
  const walls = layout.axes.map((axis) => axis.walls ?? null);
  return walls.some(Boolean) ? walls : undefined;
}

/** The factor that a mirror at the walls puts on a component. */
export function mirrorSign({ kinds }: Walls, component: string): number {
  if (kinds[component] === "zero-value") return -1;
  if (kinds[component] === "zero-slope") return 1;
  throw new InputError(`The walls do not say what holds for ${component}. Set them with withWalls.`);
}

/** The position of the wall before the first point of an axis, which may be unfolded. */
export function locateFirstWall(axis: Axis, { placement }: Walls): number {
  return placement === "on-walls" ? axis.origin : axis.origin - spacingOf(axis) / 2;
}

/** The points of an axis once it is unfolded. Those on the walls are their own mirror images. */
export function unfoldedPoints(points: number, walls?: Walls | null): number {
  if (!walls) return points;
  return walls.placement === "on-walls" ? 2 * points - 2 : 2 * points;
}

/** The reverse of `unfoldedPoints`. */
export function foldedPoints(points: number, walls?: Walls | null): number {
  if (!walls) return points;
  return Math.ceil(points / 2) + Number(walls.placement === "on-walls");
}

/** The periodic axes that a grid unfolds to. The first points stay where they are. */
export function unfoldedGrid(grid: Grid): Grid {
  return grid.map((axis) => {
    const { points, length, origin, walls } = axis;
    return walls ? { points: unfoldedPoints(points, walls), length: 2 * length, origin } : axis;
  });
}

/** The reverse of `unfoldedGrid`. */
export function foldedGrid(grid: Grid, byAxis: WallsByAxis): Grid {
  return grid.map((axis, i) => {
    const walls = byAxis[i];
    return walls
      ? { ...axis, points: foldedPoints(axis.points, walls), length: axis.length / 2, walls }
      : axis;
  });
}

/** What a frame holds once it is unfolded. */
export function unfoldedLayout(layout: Layout): Layout {
  return ({ axes: unfoldedGrid(layout.axes), components: layout.components });
}

/** Where point j of an axis, or its mirror image, lies once unfolded, and the factor on a component there. */
function locateImageAlong(
  { points, walls }: Axis,
  j: number,
  mirrored: boolean,
  component: string,
): [number, number] {
  if (!walls) return [j, 1];
  const period = unfoldedPoints(points, walls);
  const opposite = walls.placement === "on-walls" ? (period - j) % period : period - 1 - j;
  const sign = mirrorSign(walls, component);
  if (opposite === j) return [j, sign < 0 ? 0 : 1];
  return mirrored ? [opposite, sign] : [j, 1];
}

function buildImage(layout: Layout, mirrored: readonly boolean[]): Image {
  const entries = layout.components.flatMap((component, place) =>
    layout.axes.reduce((outer, axis, i) => {
      const period = unfoldedPoints(axis.points, axis.walls);
      const line = Array.from({ length: axis.points }, (_, j) =>
        locateImageAlong(axis, j, mirrored[i], component));
      return outer.flatMap(([start, sign]) =>
        line.map(([j, own]) => [start * period + j, sign * own])
      );
    }, [[place, 1]])
  );
  return {
    places: Int32Array.from(entries, ([place]) => place),
    signs: Float32Array.from(entries, ([, sign]) => sign),
  };
}

/** The frame itself and its mirror images, which together fill the unfolded frame. */
export function listImages(layout: Layout): Image[] {
  const choices = layout.axes.reduce(
    (outer: boolean[][], { walls }) =>
      outer.flatMap((before) => (walls ? [false, true] : [false]).map((own) => [...before, own])),
    [[]],
  );
  return choices.map((mirrored) => buildImage(layout, mirrored));
}

/** Whole frames of a layout, unfolded. */
export function unfoldValues(values: ArrayLike<number>, layout: Layout): Float64Array {
  const size = frameSize(layout);
  const wide = frameSize(unfoldedLayout(layout));
  const frames = values.length / size;
  const unfolded = new Float64Array(frames * wide);
  for (const { places, signs } of listImages(layout)) {
    for (let frame = 0; frame < frames; frame++) {
      for (let i = 0; i < size; i++) unfolded[frame * wide + places[i]] = signs[i] * values[frame * size + i];
    }
  }
  return unfolded;
}

/** Unfolded frames, back on a layout. Each value is the mean of its images, so the walls hold exactly. */
export function foldValues(unfolded: Float64Array, layout: Layout): Float64Array {
  const size = frameSize(layout);
  const wide = frameSize(unfoldedLayout(layout));
  const frames = unfolded.length / wide;
  const images = listImages(layout);
  const values = new Float64Array(frames * size);
  for (const { places, signs } of images) {
    for (let frame = 0; frame < frames; frame++) {
      for (let i = 0; i < size; i++) {
        values[frame * size + i] += signs[i] * unfolded[frame * wide + places[i]];
      }
    }
  }
  return values.map((sum) => sum / images.length);
}

/** A trajectory's static fields, folded or unfolded on a grid between walls. A medium is even about a wall. */
function convertGiven(
  { given, givenValues }: Trajectory,
  grid: Grid,
  convert: (values: Float64Array, layout: Layout) => Float64Array,
): Pick<Trajectory, "givenValues"> {
  if (!given) return {};
  return {
    givenValues: given.map(({ name, kind }, place) => {
      const kinds = { [name]: "zero-slope" } as const;
      const axes = grid.map((axis) => axis.walls ? { ...axis, walls: { ...axis.walls, kinds } } : axis);
      return kind === "static"
        ? convert(givenValues![place], { axes, components: [name] })
        : givenValues![place];
    }),
  };
}

/** The periodic trajectory that one between walls makes with its mirror image. A periodic one is returned as it is. */
export function unfold(trajectory: Trajectory): Trajectory {
  if (!wallsOf(trajectory)) return trajectory;
  return {
    ...trajectory,
    axes: unfoldedGrid(trajectory.axes),
    values: unfoldValues(trajectory.values, trajectory),
    ...convertGiven(trajectory, trajectory.axes, unfoldValues),
  };
}

/** The reverse of `unfold`. */
export function fold(unfolded: Trajectory, walls?: WallsByAxis): Trajectory {
  if (!walls) return unfolded;
  const axes = foldedGrid(unfolded.axes, walls);
  const values = foldValues(unfolded.values, { axes, components: unfolded.components });
  return { ...unfolded, axes, values, ...convertGiven(unfolded, axes, foldValues) };
}

/** An unfolded trajectory, back between the walls of a layout, if that has any. */
export function foldOnto(unfolded: Trajectory, layout: Layout): Trajectory {
  return fold(unfolded, wallsOf(layout));
}
