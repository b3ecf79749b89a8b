// Reads a PointMap off a function of points, by trying it on a few.
import { AXIS_NAMES } from "../grids/axis.ts";
import { InputError } from "../support/errors.ts";
import { withPhases } from "./carriers.ts";
import { applied, buildMatrix, inverse, largestEntry, product } from "../numerics/matrix.ts";
import type { Carrier, PointMap } from "./symmetry.ts";

/** Values by the name of a coordinate or a component. */
export type Point = Readonly<Record<string, number>>;

/** Where a point goes. What is left out stays as it is. */
export type PointFunction = (point: Point) => Partial<Point>;

/** The axes and components that a function has to do with. */
export interface Reach {
  readonly axes: readonly string[];
  readonly components: readonly string[];
}

const ROUNDING = 1e-9;
/** Distances over which a carrier's phase is read. Each settles the whole turns in the next. */
const DISTANCES = [2 ** -20, 1, 2 ** 20];

/** A point with an unremarkable value for any name at all, which notes the names that are asked for. */
function makeProbe(given: Point, asked: Set<string> = new Set()): Point {
  return new Proxy({ ...given }, {
    get(target, name) {
      if (typeof name !== "string") return undefined;
      asked.add(name);
      return Object.hasOwn(target, name)
        ? target[name]
        : Math.sin([...name].reduce((sum, letter) => 1.7 * sum + letter.codePointAt(0)!, 0));
    },
  });
}

const PROBES: readonly Point[] = [{ x: 0.37, t: 0.61, u: 0.83 }, { x: -2.9, t: 4.3, u: -1.7 }];

/** The first name in which a function's images and the expected ones differ, at some point. */
export function mismatch(map: PointFunction, expected: PointFunction): string | undefined {
  for (const probe of PROBES.map((given) => makeProbe(given))) {
    const found = map(makeProbe(probe));
    const wanted = expected(probe);
    const wrong = ["x", "t", ...Object.keys(found), ...Object.keys(wanted)].find((name) => {
      const value = wanted[name] ?? probe[name];
      return !(Math.abs((found[name] ?? probe[name]) - value) <= ROUNDING * (1 + Math.abs(value)));
    });
    if (wrong) return wrong;
  }
}

/** The names that some functions change, and those on which the changes depend. */
export function findReach(name: string, maps: readonly PointFunction[]): Reach {
  const involved = new Set<string>();
  for (const [map, given] of maps.flatMap((map) => PROBES.map((given) => [map, given] as const))) {
    const asked = new Set<string>();
    const probe = makeProbe(given);
    const image = map(makeProbe(given, asked));
    if (typeof image !== "object" || image === null || Array.isArray(image)) {
      throw new InputError(`The map of ${name} must return an object, as in ({ x }, e) => ({ x: x + e }).`);
    }
    const changed = Object.keys(image).filter((key) => (image[key] ?? probe[key]) !== probe[key]);
    const matters = (key: string): boolean => {
      const other = map(makeProbe({ ...given, [key]: probe[key] + 1 }));
      return changed.some((own) => other[own] !== image[own]);
    };
    for (const key of [...changed, ...[...asked].filter(matters)]) involved.add(key);
  }
  return {
    axes: AXIS_NAMES.slice(0, involved.has("y") ? 2 : 1),
    components: [...involved].filter((key) => !["t", ...AXIS_NAMES].includes(key)),
  };
}

/** Evaluates a function where all is zero but what is given. */
class Reader {
  readonly #zero: Point;

  constructor(readonly map: PointFunction, readonly reach: Reach) {
    this.#zero = Object.fromEntries(["x", "y", "t", "u", ...reach.components].map((name) => [name, 0]));
  }

  image(names: readonly string[], given: Point): number[] {
    const point = { ...this.#zero, ...given };
    const image = this.map({ ...point });
    return names.map((name) => image[name] ?? point[name]);
  }

  /** How the images of some names change with those names. */
  matrix(names: readonly string[], given: Point): number[] {
    const centre = this.image(names, given);
    const columns = names.map((name) => this.image(names, { ...given, [name]: 1 }));
    return buildMatrix(names.length, (row, column) => columns[column][row] - centre[row]);
  }

  carriers(): Carrier[] {
    const { axes, components } = this.reach;
    const count = components.length;
    if (count < 2) return [];
    const undo = inverse(this.matrix(components, {}));
    const turns = axes.map((axis) =>
      DISTANCES.map((far) => product(undo, this.matrix(components, { [axis]: far })))
    );
    const measureWaveNumber = (matrices: number[][], real: number, imaginary: number): number =>
      matrices.reduce((k, matrix, i) => {
        const sine = matrix[imaginary * count + real];
        if (!(Math.abs(sine) > ROUNDING)) return k;
        const beyond = (Math.atan2(sine, matrix[real * count + real]) - k * DISTANCES[i]) / (2 * Math.PI);
        return k + 2 * Math.PI * (beyond - Math.round(beyond)) / DISTANCES[i];
      }, 0);
    return buildMatrix(count, (real, imaginary) => ({ real, imaginary }))
      .filter(({ real, imaginary }) => real < imaginary)
      .map((pair) => ({
        ...pair,
        waveVector: turns.map((own) => measureWaveNumber(own, pair.real, pair.imaginary)),
      }))
      .filter(({ waveVector }) => waveVector.some((k) => k !== 0));
  }
}

/** The map that a function is, if it keeps the grid. */
export function readMap(map: PointFunction, reach: Reach): PointMap {
  const { axes, components } = reach;
  const reader = new Reader(map, reach);
  const clock = { timeScale: reader.matrix(["t"], {})[0], timeShift: reader.image(["t"], {})[0] };
  const entries = reader.matrix(axes, {});
  const space = entries.map((entry) => Math.abs(entry) < 1e-12 * largestEntry(entries) ? 0 : entry);
  return {
    ...clock,
    space,
    carriers: reader.carriers(),
    components,
    partial: true,
    at: (t) => ({
      shift: reader.image(axes, { t }),
      matrix: reader.matrix(components, { t }),
      offset: reader.image(components, { t }),
    }),
  };
}

/** A map as a function of points. */
export function toPointFunction(map: PointMap, { axes, components }: Reach): PointFunction {
  return (point) => {
    const { shift, matrix, offset } = map.at(point.t);
    const position = axes.map((axis) => point[axis]);
    const values = components.map((name) => point[name]);
    const images = [
      map.timeScale * point.t + map.timeShift,
      ...applied(map.space, position, shift),
      ...applied(withPhases(matrix, map.carriers, position), values, offset),
    ];
    return Object.fromEntries(["t", ...axes, ...components].map((name, i) => [name, images[i]]));
  };
}
