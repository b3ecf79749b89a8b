import { requireKnownKeys, requirePositive } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import { discreteSymmetry } from "./discrete.ts";
import { drawQuanta } from "./draws.ts";
import { findReach, mismatch, type PointFunction, type Reach, readMap, toPointFunction } from "./read_map.ts";
import type { PointSymmetry } from "./symmetry.ts";

/** A point of a solution's graph. */
export interface GraphPoint {
  /** The position. */
  x: number;
  /** The time. */
  t: number;
  /** The value there and then. */
  u: number;
}

/** A point of any solution's graph: it also has y, and each component under its name, such as w, u_re or u_t. */
export interface FieldPoint extends GraphPoint {
  /** The position in y, or a component's value. */
  [name: string]: number;
}

/** A symmetry of one's own. */
export interface SymmetryDefinition<Point extends GraphPoint = GraphPoint> {
  /** What to call it: letters, digits, "-" and "_". */
  name: string;
  /** What it does in words. The default is its name. */
  label?: string;
  /** Parameters are drawn uniformly from [low, high], or from plus or minus one number. Discrete without it. */
  range?: number | readonly [number, number];
  /** Where a point goes. Coordinates and components that are left out stay as they are. */
  map(point: Point, epsilon: number): Partial<GraphPoint> | Partial<Point>;
}

/** A definition's map at each parameter. */
type Family = (epsilon: number) => PointFunction;

function requireKeepsGrid(name: string, action: PointFunction, reach: Reach): void {
  const map = readMap(action, reach);
  const turns = map.space.filter((entry) => entry !== 0).length > reach.axes.length;
  const wrong = turns ? "x and y" : mismatch(action, toPointFunction(map, reach));
  if (!wrong) return;
  throw new InputError(
    `The map of ${name} does not keep a periodic, uniform grid, because of what it does to ${wrong}. ` +
      "It must be finite and have the form (a*x + p(t), b*t + c, q(t)*u + r(t)). Besides, x and y may change " +
      "places, q may mix components, and a pair of them may turn by an angle that is linear in x and y.",
  );
}

function parseRange(range: number | readonly [number, number]): [number, number] {
  const [low, high] = Array.isArray(range) ? range : [-requirePositive("range", range as number), range];
  if (low < high && Number.isFinite(high - low)) return [low, high];
  throw new InputError(`range must be [low, high] with low below high, but is [${range}].`);
}

function continuousSymmetry(
  name: string,
  label: string,
  family: Family,
  [low, high]: [number, number],
): PointSymmetry {
  // A whole turn at the ends of the range would hide what the map does between them.
  const inner = low + 0.618 * (high - low);
  const actions = [low, high, inner].map(family);
  const reach = findReach(name, actions);
  for (const action of actions) requireKeepsGrid(name, action, reach);
  const moved = mismatch(family(0), () => ({}));
  if (moved) {
    throw new InputError(
      `${name} must change nothing at parameter 0, but changes ${moved}. For a scaling, use Math.exp(epsilon).`,
    );
  }
  const far = Math.abs(low) > Math.abs(high) ? low : high;
  const carriers = readMap(family(far), reach).carriers
    .map((carrier) => ({ ...carrier, waveVector: carrier.waveVector.map((k) => k / far) }));
  return {
    kind: "continuous",
    name,
    label,
    at: (epsilon) => readMap(family(epsilon), reach),
    sample: (random) => random.uniform(low, high),
    ...carriers.length > 0 && drawQuanta(carriers, [low, high]),
  };
}

/**
 * A symmetry from its action on x, y, t and the components. It goes wherever the derived ones do. Whether it really is a
 * symmetry of some equation is for `checkSymmetry` to say.
 */
export function defineSymmetry(definition: SymmetryDefinition<FieldPoint>): PointSymmetry {
  requireKnownKeys("defineSymmetry", definition, ["name", "label", "range", "map"]);
  const { name, label = name, range, map } = definition;
  if (typeof name !== "string" || !/^[\p{L}\d_-]{1,40}$/u.test(name) || name === "all" || name === "none") {
    throw new InputError('name must be up to 40 letters, digits, "-" and "_", other than all and none.');
  }
  if (typeof map !== "function") {
    throw new InputError(`The map of ${name} must be a function of ({ x, t, u }, epsilon).`);
  }
  const family: Family = (epsilon) => (point) => map(point as FieldPoint, epsilon);
  if (range !== undefined) return continuousSymmetry(name, label, family, parseRange(range));
  if (map.length > 1) throw new InputError(`${name} has a parameter, so give the range to draw it from.`);
  const reach = findReach(name, [family(1)]);
  requireKeepsGrid(name, family(1), reach);
  return discreteSymmetry(name, label, readMap(family(1), reach));
}
