// How smoothly data runs on into its mirror image, which tells what holds at its walls and where they are.
import { type Axis, shapeOf, spacingOf, type WallKind, type WallPlacement } from "./axis.ts";
import { fieldOf, readLine, type Trajectory } from "./trajectory.ts";
import { type Kinds, PLACEMENTS, unknownOf, WALL_KINDS } from "./wall_choice.ts";

/** The fourth difference sees a jump in any of the first three derivatives. The eighth is far smaller where there is none. */
const FOURTH = [1, -4, 6, -4, 1];
const EIGHTH = [1, -8, 28, -56, 70, -56, 28, -8, 1];
/** A bend at a wall that is this many times those inside is a kink. */
const KINK = 3;
/** How many stencils count as near a wall. */
const NEAR = 6;
/** One placement is taken if the other bends this many times as much. */
const CLEARLY = 2;
/** Differences this small, beside values of at most 1, are rounding errors. */
const ROUNDING = 1e-12;

/** Lines of one component that start at a wall, and what is assumed of that wall. */
interface LinesFromWall {
  readonly lines: readonly Float64Array[];
  readonly kind: WallKind;
  readonly placement: WallPlacement;
}

/** At most `count` indices below `total`, in steps of the golden ratio, which no wave in the data repeats. */
function scatterIndices(total: number, count: number): number[] {
  if (total <= count) return [...Array(total).keys()];
  return Array.from({ length: count }, (_, i) => Math.floor((i + 1) * 0.618034 % 1 * total));
}

/** Some lines along an axis, scaled to at most 1, from each of its ends. Frame 0 need not suit the walls. */
export function sampleLines(
  trajectories: readonly Trajectory[],
  component: number,
  axis: number,
): Float64Array[][] {
  const shape = shapeOf(trajectories[0].axes);
  const lines = scatterIndices(trajectories.length, 8).flatMap((n) => {
    const skipped = Math.min(1, trajectories[n].frames - 1);
    return scatterIndices(trajectories[n].frames - skipped, shape.length > 1 ? 8 : 32).flatMap((frame) => {
      const field = fieldOf(trajectories[n], skipped + frame, component);
      return scatterIndices(field.length / shape[axis], 8).map((line) => readLine(field, shape, axis, line));
    });
  });
  const largest = lines.reduce((most, line) => line.reduce((a, b) => Math.max(a, Math.abs(b)), most), 0) || 1;
  const scaled = lines.map((line) => line.map((value) => value / largest));
  return [scaled, scaled.map((line) => line.toReversed())];
}

/** The root mean square of a difference about a point. Before point 0 lies the mirror image. */
function bendAt(
  { lines, kind, placement }: LinesFromWall,
  stencil: number[],
  centre: number,
  stride = 1,
): number {
  const sign = kind === "zero-value" ? -1 : 1;
  const gap = Number(placement === "cell-centres");
  let squares = 0;
  for (const line of lines) {
    const difference = stencil.reduce((sum, weight, k) => {
      const j = centre + (k - (stencil.length - 1) / 2) * stride;
      return sum + weight * (j < 0 ? sign * line[-j - gap] : line[j]);
    }, 0);
    squares += difference ** 2;
  }
  return Math.max(ROUNDING, Math.sqrt(squares / lines.length));
}

/** The sharpest bend across the wall, over that among the next `count` stencils. 0 if the lines are too short. */
function measureKink(fromWall: LinesFromWall, stride: number, count: number): number {
  const inside = Math.min(count, Math.ceil(fromWall.lines[0].length / stride) - 4);
  if (inside < 1) return 0;
  const bend = (step: number): number => bendAt(fromWall, FOURTH, step * stride, stride);
  let sharpest = 0;
  for (let step = 0; step < inside; step++) sharpest = Math.max(sharpest, bend(2 + step));
  return Math.max(bend(0), bend(1)) / sharpest;
}

/** The worst kink beside the bends near the wall. Longer strides see through noise. */
function measureNearKink(fromWall: LinesFromWall): number {
  const strides = [1, 2, 4, 8, 16, 32, 64].filter((stride) =>
    stride === 1 || 16 * stride <= fromWall.lines[0].length
  );
  return Math.max(...strides.map((stride) => measureKink(fromWall, stride, NEAR)));
}

/** How many digits a position takes to write, plainly or as a multiple of π. */
function countDigits(position: number, spacing: number): number {
  const writes = (digits: number) => (unit: number): boolean => {
    const written = digits === 0 ? 0 : unit * Number((position / unit).toPrecision(digits));
    return Math.abs(written - position) <= 1e-4 * spacing;
  };
  return [0, 1, 2, 3, 4].find((digits) => [1, Math.PI].some(writes(digits))) ?? Infinity;
}

/** The placement that puts the first wall at the rounder position. */
export function rounderPlacement(axis: Axis): WallPlacement {
  const spacing = spacingOf(axis);
  const centred = countDigits(axis.origin - spacing / 2, spacing) < countDigits(axis.origin, spacing);
  return centred ? "cell-centres" : "on-walls";
}

/** The placement with which the mirror image joins more smoothly. Where noise hides that, the positions decide. */
export function detectPlacement(
  trajectories: readonly Trajectory[],
  axis: number,
  kinds: Kinds,
): WallPlacement {
  const own = trajectories[0].axes[axis];
  const stencil = [EIGHTH, FOURTH].find(({ length }) => length <= own.points);
  if (!stencil) return rounderPlacement(own);
  const ratios = trajectories[0].components.flatMap((name, component) =>
    sampleLines(trajectories, component, axis).map((lines) => {
      const [on, between] = PLACEMENTS.map((placement) => {
        const fromWall = { lines, kind: kinds[name], placement };
        return Math.hypot(bendAt(fromWall, stencil, 0), bendAt(fromWall, stencil, 1));
      });
      return Math.log(on / between);
    })
  );
  const clearest = ratios.reduce((a, b) => Math.abs(b) > Math.abs(a) ? b : a);
  if (Math.abs(clearest) < Math.log(CLEARLY)) return rounderPlacement(own);
  return clearest > 0 ? "cell-centres" : "on-walls";
}

/** A component that does not run on smoothly into its mirror image. */
export interface Kink {
  readonly axis: number;
  readonly component: string;
  readonly kind: WallKind;
  /** Whether the data bends less than that everywhere inside, and not only near the wall. */
  readonly sharpest: boolean;
}

/** The kinks of data at its own walls. */
export function findKinks(trajectories: readonly Trajectory[]): Kink[] {
  return trajectories[0].axes.flatMap(({ walls }, axis) =>
    trajectories[0].components.flatMap((component, place) => {
      if (!walls) return [];
      const kind = walls.kinds[component];
      const ends = sampleLines(trajectories, place, axis).map((lines) => ({
        lines,
        kind,
        placement: walls.placement,
      }));
      const sharpest = ends.some((end) => measureKink(end, 1, Infinity) > KINK);
      return sharpest || ends.some((end) => measureNearKink(end) > KINK)
        ? [{ axis, component, kind, sharpest }]
        : [];
    })
  );
}

/** The kinds of walls along an axis with which every component joins its mirror image smoothly, if there are any. */
export function findFittingKinds(trajectories: readonly Trajectory[], axis: number): Kinds | undefined {
  const components = trajectories[0].components;
  if (trajectories[0].axes[axis].points < EIGHTH.length) return undefined;
  const ends = components.map((_, component) => sampleLines(trajectories, component, axis));
  const fits = PLACEMENTS.map((placement) => {
    const best = components.map((name) => {
      const together = ends.filter((_, other) => unknownOf(components[other]) === unknownOf(name)).flat();
      const kinks = WALL_KINDS.map((kind) =>
        Math.max(...together.map((lines) => measureNearKink({ lines, kind, placement })))
      );
      return { name, kind: WALL_KINDS[Number(kinks[1] < kinks[0])], kink: Math.min(...kinks) };
    });
    return { best, kink: Math.max(...best.map(({ kink }) => kink)) };
  });
  const { best, kink } = fits.reduce((a, b) => b.kink < a.kink ? b : a);
  return kink <= KINK ? Object.fromEntries(best.map(({ name, kind }) => [name, kind])) : undefined;
}
