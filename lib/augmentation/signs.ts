// A density, a depth or a viscosity that is positive all through the data must be so in every copy.
import { fieldOf, fieldSize, type Trajectory } from "../grids/trajectory.ts";
import { spread } from "../inspection/measures.ts";
import { fitToGiven, fitToLayout } from "../symmetries/fitting.ts";
import type { FrameMap, PointMap } from "../symmetries/symmetry.ts";

/** A map may bring a value down to this share of itself. That leaves room for the other maps of the same move. */
const LEAST_SHARE = 0.4;
const POINTS_EXAMINED = 32;

/** Fields that one matrix acts on together: the sign that each keeps (or 0), and their values at the test points. */
interface Group {
  readonly names: readonly string[];
  readonly signs: readonly number[];
  readonly points: readonly (readonly number[])[];
}

/** `snapshots` holds, for each of some times or runs, each field's values. A parameter has a single one. */
function examineGroup(names: readonly string[], snapshots: readonly (readonly Float64Array[])[]): Group {
  const pointAt = (snapshot: readonly Float64Array[], at: number): number[] =>
    snapshot.map((values) => values[at % values.length]);
  const extremes = names.map((_, field) => {
    let [lowest, highest] = [pointAt(snapshots[0], 0), pointAt(snapshots[0], 0)];
    for (const snapshot of snapshots) {
      const values = snapshot[field];
      for (let at = 0; at < values.length; at++) {
        if (values[at] < lowest[field]) lowest = pointAt(snapshot, at);
        if (values[at] > highest[field]) highest = pointAt(snapshot, at);
      }
    }
    return { lowest, highest };
  });
  const signs = extremes.map(({ lowest, highest }, field) =>
    lowest[field] * highest[field] >= 0 ? Math.sign(lowest[field] + highest[field]) : 0
  );
  return { names, signs, points: extremes.flatMap(({ lowest, highest }) => [lowest, highest]) };
}

/** The first field that a map takes below `share` of its value at a test point, counted in the direction of its sign. */
function findSignChange(
  { names, signs, points }: Group,
  { matrix, offset }: FrameMap,
  share: number,
): string | undefined {
  return names.find((_, field) =>
    signs[field] !== 0 && points.some((point) => {
      const image = point.reduce(
        (sum, value, other) => sum + matrix[field * names.length + other] * value,
        offset[field],
      );
      return signs[field] * image < share * Math.abs(point[field]);
    })
  );
}

/** The fields of some data that have one sign throughout. */
export class Signs {
  private readonly components: Group;
  private readonly given: Group;
  private readonly layout: Trajectory;

  /** `signless` holds the indices of components that may take any sign, whatever they have in the data. */
  constructor(
    trajectories: readonly Trajectory[],
    private readonly times: readonly number[],
    signless: readonly number[] = [],
  ) {
    const [layout] = trajectories;
    const frames = trajectories.flatMap((run) =>
      Array.from(
        { length: run.frames },
        (_, frame) => run.components.map((_, place) => fieldOf(run, frame, place)),
      )
    );
    const components = examineGroup(layout.components, frames);
    // A map that mixes fields may do its worst where none of them is extreme.
    const others = spread(frames.length * fieldSize(layout), POINTS_EXAMINED).map((at, place) =>
      frames[Math.floor(at / fieldSize(layout))].map((values) => values[(at + place * place) % values.length])
    );
    // A component that is negative throughout is a velocity or a potential, whose sign means nothing.
    const signs = components.signs.map((sign, place) => signless.includes(place) ? 0 : Math.max(0, sign));
    this.layout = layout;
    this.components = { ...components, signs, points: [...components.points, ...others] };
    this.given = examineGroup(
      layout.given?.map(({ name }) => name) ?? [],
      trajectories.map(({ givenValues = [] }) => givenValues),
    );
  }

  /** A field whose sign a map changes. A continuous map must also leave a margin: see `LEAST_SHARE`. */
  findEndangered(map: PointMap, kind: "continuous" | "discrete"): string | undefined {
    const share = kind === "continuous" ? LEAST_SHARE : 0;
    const fitted = fitToLayout(map, this.layout);
    const [component] = this.times.flatMap((time) =>
      findSignChange(this.components, fitted.at(time), share) ?? []
    );
    return component ??
      (this.layout.given && findSignChange(this.given, fitToGiven(map, this.layout).at(0), share));
  }
}
