// A test of a mirror, a turn or a shift that needs no equation and no frames close together: do the trajectories
// and their images look like draws from one distribution? Each is summed up in a list of moments, and every moment
// is compared by a paired t-test.
import { shapeOf } from "../grids/axis.ts";
import { fieldOf, fieldSize, type Trajectory, windowOf } from "../grids/trajectory.ts";
import { spread } from "../inspection/measures.ts";
import { pointCount } from "../numerics/grid_fft.ts";
import { mean, standardDeviation } from "../numerics/statistics.ts";
import { dot } from "../numerics/vectors.ts";

/** With fewer trajectories than this, the test could hardly fail. */
const FEWEST_TRAJECTORIES = 4;
const MOST_TRAJECTORIES = 64;
/** Large grids are judged on fewer trajectories, so that the test takes about as long. */
const POINTS_EXAMINED = 2 ** 18;
/** Each axis is cut into this many parts, to see where in the domain things happen. */
const PARTS = 3;
/** The chance that a true symmetry fails, over all the moments together. */
const FALSE_ALARM = 0.005;
/** Moments are of size 1. A difference below this does not matter, however sure it is. */
const NEGLIGIBLE = 0.1;

/** Central differences along an axis, and zero at its ends. A mirror only changes their sign. */
function differences(field: Float64Array, shape: readonly number[], axis: number): Float64Array {
  const step = pointCount(shape.slice(axis + 1));
  const isEdge = (at: number): boolean => [0, shape[axis] - 1].includes(Math.floor(at / step) % shape[axis]);
  return field.map((_, at) => isEdge(at) ? 0 : field[at + step] - field[at - step]);
}

/** The fields of a window's last frame, static ones too, and their changes along each axis and since the frame before. */
function listQuantities(window: Trajectory): { fields: Float64Array[]; changes: Float64Array[] } {
  const { components, frames, given = [], givenValues = [] } = window;
  const shape = shapeOf(window.axes);
  const evolving = components.map((_, place) => fieldOf(window, frames - 1, place));
  const fields = [...evolving, ...givenValues.filter((_, place) => given[place].kind === "static")];
  const rates = frames < 2 ? [] : evolving.map((field, place) => {
    const before = fieldOf(window, 0, place);
    return field.map((value, at) => value - before[at]);
  });
  return {
    fields,
    changes: [
      ...fields.flatMap((field) => shape.map((_, axis) => differences(field, shape, axis))),
      ...rates,
    ],
  };
}

/** Compares windows with their images. */
export class StatisticsTest {
  private readonly windows: Trajectory[];
  /** For each point, the part of the domain that it lies in. */
  private readonly parts: Int32Array;
  private measured?: { scales: { center: number; spread: number }[]; moments: number[][] };

  constructor(trajectories: readonly Trajectory[]) {
    const [first] = trajectories;
    const count = Math.max(
      2 * FEWEST_TRAJECTORIES,
      Math.min(MOST_TRAJECTORIES, Math.floor(POINTS_EXAMINED / fieldSize(first))),
    );
    this.windows = spread(trajectories.length, count).map((index) => {
      const { frames } = trajectories[index];
      return windowOf(trajectories[index], Math.floor((frames - 1) / 2), Math.min(2, frames));
    });
    this.parts = Int32Array.from(
      shapeOf(first.axes).reduce(
        (outer, points) =>
          outer.flatMap((part) =>
            Array.from({ length: points }, (_, j) => part * PARTS + Math.floor((j + 0.5) * PARTS / points))
          ),
        [0],
      ),
    );
  }

  /** Whether there are enough trajectories for passing the test to mean something. */
  get hasPower(): boolean {
    return this.windows.length >= FEWEST_TRAJECTORIES;
  }

  /** Whether the images that `move` makes are plainly of another kind than the data. */
  refutes(move: (window: Trajectory) => Trajectory): boolean {
    if (!this.hasPower) return false;
    const { scales, moments } = this.measured ??= this.measureData();
    const images = this.windows.map((window) => this.measureMoments(move(window), scales));
    const freedom = images.length - 1;
    // The normal quantile for that many tests, widened to Student's distribution by Wallace's approximation.
    const normalSquared = 2 * Math.log(moments[0].length / FALSE_ALARM);
    const critical = Math.sqrt(freedom * Math.expm1(normalSquared / freedom));
    return moments[0].some((_, moment) => {
      const gaps = images.map((image, window) => image[moment] - moments[window][moment]);
      return Math.abs(mean(gaps)) >
        Math.max(NEGLIGIBLE, critical * standardDeviation(gaps) / Math.sqrt(freedom));
    });
  }

  private measureData(): NonNullable<StatisticsTest["measured"]> {
    const each = this.windows.map((window) => {
      const { fields, changes } = listQuantities(window);
      return [...fields, ...changes].map((values) => ({
        center: mean(values),
        spread: standardDeviation(values),
      }));
    });
    const scales = each[0].map((_, place) => {
      const centers = each.map((own) => own[place].center);
      const within = mean(each.map((own) => own[place].spread ** 2));
      return {
        center: mean(centers),
        spread: Math.sqrt(within + standardDeviation(centers) ** 2) || Math.abs(centers[0]) || 1,
      };
    });
    return { scales, moments: this.windows.map((window) => this.measureMoments(window, scales)) };
  }

  /** Each field's mean and mean square in each part of the domain; and of all quantities, the products and skewness. */
  private measureMoments(
    window: Trajectory,
    scales: readonly { center: number; spread: number }[],
  ): number[] {
    const { fields, changes } = listQuantities(window);
    const all = [...fields, ...changes].map((values, place) =>
      values.map((value) => (value - scales[place].center) / scales[place].spread)
    );
    const { parts } = this;
    const partCount = PARTS ** window.axes.length;
    const local = all.slice(0, fields.length).flatMap((values) => {
      const sums = new Array<number>(2 * partCount).fill(0);
      values.forEach((value, at) => {
        sums[2 * parts[at]] += value;
        sums[2 * parts[at] + 1] += value ** 2;
      });
      return sums.map((sum) => sum * partCount / values.length);
    });
    const products = all.flatMap((a, place) => all.slice(place).map((b) => dot(a, b) / a.length));
    return [...local, ...products, ...all.map((values) => mean(values.map((value) => value ** 3)))];
  }
}
