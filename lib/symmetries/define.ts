import { requireKnownKeys, requirePositive } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import { discreteSymmetry } from "./discrete.ts";
import type { PointMap, PointSymmetry } from "./symmetry.ts";

/** A point of a solution's graph. */
export interface GraphPoint {
  /** The position. */
  x: number;
  /** The time. */
  t: number;
  /** The value there and then. */
  u: number;
}

/** A symmetry of one's own. */
export interface SymmetryDefinition {
  /** What to call it: letters, digits, "-" and "_". */
  name: string;
  /** What it does in words. The default is its name. */
  label?: string;
  /** Parameters are drawn uniformly from [low, high], or from plus or minus one number. Discrete without it. */
  range?: number | readonly [number, number];
  /** Where a point goes. Coordinates that are left out stay as they are. */
  map(point: GraphPoint, epsilon: number): Partial<GraphPoint>;
}

const COORDINATES = ["x", "t", "u"] as const;
const PROBES: readonly GraphPoint[] = [{ x: 0.37, t: 0.61, u: 0.83 }, { x: -2.9, t: 4.3, u: -1.7 }];

/** Reads the parts of a PointMap off a few points. */
function pointMapOf({ map }: SymmetryDefinition, epsilon: number): PointMap {
  const image = (x: number, t: number, u: number): Partial<GraphPoint> => map({ x, t, u }, epsilon);
  const centre = image(0, 0, 0), timeShift = centre.t ?? 0;
  const offset = (time: number): number => image(0, time, 0).u ?? 0;
  return {
    spaceScale: (image(1, 0, 0).x ?? 1) - (centre.x ?? 0),
    timeScale: (image(0, 1, 0).t ?? 1) - timeShift,
    timeShift,
    shift: (time) => image(0, time, 0).x ?? 0,
    gain: (time) => (image(0, time, 1).u ?? 1) - offset(time),
    offset,
  };
}

/** The first coordinate in which the definition and `expected` differ, at some point. */
function mismatch(
  { name, map }: SymmetryDefinition,
  epsilon: number,
  expected: (point: GraphPoint) => GraphPoint,
): string | undefined {
  for (const probe of PROBES) {
    const changes = map({ ...probe }, epsilon);
    if (typeof changes !== "object" || changes === null || Array.isArray(changes)) {
      throw new InputError(`The map of ${name} must return an object, as in ({ x }, e) => ({ x: x + e }).`);
    }
    requireKnownKeys(`The point that ${name} returns`, changes, COORDINATES);
    const wanted = expected(probe);
    const wrong = COORDINATES.find((key) =>
      !(Math.abs((changes[key] ?? probe[key]) - wanted[key]) <= 1e-9 * (1 + Math.abs(wanted[key])))
    );
    if (wrong) return wrong;
  }
}

function requireKeepsGrid(definition: SymmetryDefinition, epsilon: number): void {
  const wrong = mismatch(definition, epsilon, ({ x, t, u }) => {
    const map = pointMapOf(definition, epsilon);
    return {
      x: map.spaceScale * x + map.shift(t),
      t: map.timeScale * t + map.timeShift,
      u: map.gain(t) * u + map.offset(t),
    };
  });
  if (!wrong) return;
  throw new InputError(
    `The map of ${definition.name} does not keep a periodic, uniform grid, because of what it does to ${wrong}. ` +
      "It must be finite and have the form (a*x + p(t), b*t + c, q(t)*u + r(t)).",
  );
}

/**
 * A symmetry from its action on (x, t, u). It goes wherever the derived ones do. Whether it really is a
 * symmetry of some equation is for `checkSymmetry` to say.
 *
 * ```ts
 * import { defineSymmetry } from "@lpsda/lpsda";
 * const boost = defineSymmetry({
 *   name: "boost",
 *   range: 0.4,
 *   map: ({ x, t, u }, epsilon) => ({ x: x + epsilon * t, u: u + epsilon }),
 * });
 * const mirror = defineSymmetry({ name: "mirror", map: ({ x, u }) => ({ x: -x, u: -u }) });
 * ```
 */
export function defineSymmetry(definition: SymmetryDefinition): PointSymmetry {
  requireKnownKeys("defineSymmetry", definition, ["name", "label", "range", "map"]);
  const own = { ...definition }, { name, label = name, range, map } = own;
  if (typeof name !== "string" || !/^[\p{L}\d_-]{1,40}$/u.test(name) || name === "all" || name === "none") {
    throw new InputError('name must be up to 40 letters, digits, "-" and "_", other than all and none.');
  }
  if (typeof map !== "function") {
    throw new InputError(`The map of ${name} must be a function of ({ x, t, u }, epsilon).`);
  }
  if (range === undefined) {
    if (map.length > 1) throw new InputError(`${name} has a parameter, so give the range to draw it from.`);
    requireKeepsGrid(own, 1);
    return discreteSymmetry(name, label, pointMapOf(own, 1));
  }
  const [low, high] = Array.isArray(range) ? range : [-requirePositive("range", range as number), range];
  if (!(low < high && Number.isFinite(high - low))) {
    throw new InputError(`range must be [low, high] with low below high, but is [${range}].`);
  }
  for (const epsilon of [low, high]) requireKeepsGrid(own, epsilon);
  const moved = mismatch(own, 0, (point) => point);
  if (moved) {
    throw new InputError(
      `${name} must change nothing at parameter 0, but changes ${moved}. For a scaling, use Math.exp(epsilon).`,
    );
  }
  return {
    kind: "continuous",
    name,
    label,
    at: (epsilon) => pointMapOf(own, epsilon),
    sample: (random) => random.uniform(low, high),
  };
}
