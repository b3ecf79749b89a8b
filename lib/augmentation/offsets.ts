// Where an equation lets a constant be added to a field, as to a temperature, that field's zero means nothing. Its
// scalings and sign changes are then centred on a level found in the data, its pivot: u → pivot + c·(u − pivot).
// So the same data augments alike in kelvin and in Celsius.
import type { Equation } from "../equations/equation.ts";
import { shapeOf } from "../grids/axis.ts";
import { fieldOf, type Layout, type Trajectory } from "../grids/trajectory.ts";
import { applied, isIdentity } from "../numerics/matrix.ts";
import { rounded } from "../numerics/rounding.ts";
import { mean } from "../numerics/statistics.ts";
import { deriveCatalogue } from "../symmetries/catalogue.ts";
import { fitToLayout, SOME_TIMES } from "../symmetries/fitting.ts";
import type { PointMap, Symmetry } from "../symmetries/symmetry.ts";
import type { Spread } from "./data_scales.ts";
import { typicalMap } from "./effect.ts";
import { type Ends, sumRows, wallWeights } from "./ends.ts";

/** A field to which any constant may be added. */
export interface FreeField {
  /** Its name in the equation. */
  readonly name: string;
  /** Its place among the data's components. */
  readonly place: number;
}

/** The value that scalings and sign changes leave as it is. */
export interface Pivot extends FreeField {
  readonly level: number;
  /** Whether it is far enough from zero to tell the user. */
  readonly isNotable: boolean;
}

/** A level under this share of the field's deviation is zero but for rounding. */
const ROUNDED_ZERO = 1e-9;
/** A level over this share of it is named in the symmetry's label. */
const NOTABLE = 0.1;

/** The place of the one component to which a map adds a constant, if that is all that it does. */
function findShiftedField(map: PointMap): number | undefined {
  const frames = SOME_TIMES.map((time) => map.at(time));
  const [{ offset: added }] = frames;
  const onlyAdds = map.timeScale === 1 && map.timeShift === 0 && isIdentity(map.space) &&
    map.carriers.length === 0 &&
    frames.every(({ shift, matrix, offset }) =>
      shift.every((part) => part === 0) && isIdentity(matrix) && offset.every((part, i) => part === added[i])
    );
  const places = [...added.keys()].filter((place) => added[place] !== 0);
  return onlyAdds && places.length === 1 ? places[0] : undefined;
}

/** The fields of some data to which its equation lets any constant be added. */
export function findFreeFields(equation: Equation | undefined, layout: Layout): FreeField[] {
  if (!equation) return [];
  return deriveCatalogue(equation).usable.flatMap((symmetry) => {
    if (symmetry.kind !== "continuous") return [];
    const map = typicalMap(symmetry);
    const own = findShiftedField(map);
    const place = own === undefined ? undefined : findShiftedField(fitToLayout(map, layout));
    return place === undefined ? [] : { name: (map.components ?? equation.system.components)[own!], place };
  });
}

/** The mean value of a component on each wall that holds its value, in each run. */
function listWallValues(runs: readonly Trajectory[], ends: Ends, place: number): number[] {
  return ends.flatMap((components, axis) =>
    (components?.[place] ?? []).flatMap((end, side) =>
      end.holds !== "value" ? [] : runs.map((run) => {
        const field = fieldOf(run, run.frames - 1, place);
        return mean(sumRows(field, shapeOf(run.axes), { axis, side }, wallWeights(end)));
      })
    )
  );
}

/** Each free field's pivot: the value that its walls hold, which must not change, or else its mean. */
export function measurePivots(
  fields: readonly FreeField[],
  scales: readonly Spread[],
  runs: readonly Trajectory[],
  ends: Ends = [],
): Pivot[] {
  return fields.flatMap((field) => {
    const { center, spread } = scales[field.place];
    const held = listWallValues(runs, ends, field.place);
    const level = held.length > 0 ? mean(held) : center;
    if (Math.abs(level) <= ROUNDED_ZERO * spread) return [];
    return { ...field, level, isNotable: Math.abs(level) > NOTABLE * spread };
  });
}

/**
 * A symmetry centred on the pivots: it subtracts them, applies `symmetry`, and adds them back. Each of the three steps
 * takes solutions to solutions, and so the whole does too.
 */
export function centreOnPivots(symmetry: Symmetry, pivots: readonly Pivot[]): Symmetry {
  if (symmetry.kind === "mixing" || pivots.length === 0) return symmetry;
  const typical = typicalMap(symmetry);
  // A carrier would turn the pivot into a wave, which no map can add.
  if (typical.carriers.length > 0) return symmetry;
  const { matrix, offset } = typical.at(SOME_TIMES[1]);
  const own = offset.map((_, column) =>
    pivots.find(({ name, place }) =>
      typical.components ? name === typical.components[column] : place === column
    )
  );
  const moved = own.filter((_, column) =>
    offset.some((_, row) => matrix[row * offset.length + column] !== Number(row === column))
  ).filter((pivot) => pivot !== undefined);
  if (moved.length === 0) return symmetry;
  const levels = own.map((pivot) => pivot?.level ?? 0);
  const notable = moved.filter(({ isNotable }) => isNotable).map(({ name, level }) =>
    `${name} = ${rounded(level, 4)}`
  );
  return {
    ...symmetry,
    label: notable.length > 0 ? `${symmetry.label} about ${notable.join(", ")}` : symmetry.label,
    at(epsilon) {
      const map = symmetry.at(epsilon);
      return {
        ...map,
        at(time) {
          const frame = map.at(time);
          const images = applied(frame.matrix, levels);
          return { ...frame, offset: frame.offset.map((part, i) => part + (levels[i] - images[i])) };
        },
      };
    },
  };
}
