import { InputError } from "../support/errors.ts";
import { countAlong, fitCoordinate, type Oriented } from "./coordinates.ts";
import { type Expectation, listChoicesByOrder } from "./expected.ts";
import { mergeAxes } from "./array_views.ts";
import { chooseOrder, hasThirdAxis } from "./order_by_shape.ts";
import { chooseAmongOrders } from "./judge_axes.ts";
import { describeOrder, FEW_COMPONENTS, listLikelyOrders } from "./orders.ts";
import { findNamedAxis, labelledLetters, leafOf } from "./names.ts";
import { isNumbering } from "./text_labels.ts";
import type { FormatOptions, Notify } from "./format_options.ts";
import { describe, readLine, sizeOf, squeeze, type StoredArray } from "./stored_array.ts";
import { surveyAxes } from "./survey.ts";
import type { Variables } from "./variables.ts";

/**
 * Gives u as many axes as `axes` has letters, by dropping axes of length one. A last one goes first, as it is
 * likely a lone channel. Undefined if that cannot be done.
 */
export function fitToAxes(u: StoredArray, axes: string): Oriented | undefined {
  const ones = u.shape.flatMap((extent, axis) => extent === 1 ? [axis] : []);
  if (u.shape.at(-1) === 1) ones.unshift(ones.pop()!);
  const dropped = ones.slice(0, Math.max(0, u.shape.length - axes.length));
  const kept = squeeze(u, (_, axis) => !dropped.includes(axis));
  if (kept.shape.length !== axes.length) return undefined;
  if (!axes.includes("nn")) return { u: kept, axes };
  return { u: mergeAxes(kept, axes.indexOf("n")), axes: axes.replace("nn", "n"), mergedRuns: true };
}

function tooManyAxes(u: StoredArray): InputError {
  return new InputError(
    `${
      describe(u)
    } is not a field in up to three space dimensions: expected axes for trajectory, time, x, y, z ` +
      "and a few components at most. If it is one, give their order with --axes.",
  );
}

/** Whether the first and the last line along an axis are constant, as values that are held at two walls are. */
function holdsBothEnds(u: StoredArray, axis: number): boolean {
  return [0, u.shape[1 - axis] - 1].every((end) =>
    readLine(u, axis, [end, end]).every((value, _, line) => value === line[0])
  );
}

/**
 * A table of text is assumed to have one frame a row. Where its values suggest one point a row, this says so, or
 * asks for --axes.
 */
function checkRowsAreFrames(
  { u }: Oriented,
  variables: Variables,
  options: FormatOptions,
  notify: Notify,
): void {
  const [down, across] = surveyAxes(u).map(({ spatial }, axis) => spatial || holdsBothEnds(u, 1 - axis));
  if (!down || across) {
    if (variables.x && (down || !across)) {
      notify("Took each row as one frame. If it is a point, give --axes xt.");
    }
    return;
  }
  if (variables.t || options.length === undefined || options.dt === undefined) {
    throw new InputError(
      "Only its columns look periodic, or held at both ends. " +
        "Give --axes xt if each row is a point, or --axes tx if it is a frame.",
    );
  }
  notify(
    "Took each row as one frame, though only the columns look periodic. If they are the frames, give --axes xt.",
  );
}

/** How many components one array may hold for the result to be what is wanted. Empty if any number will do. */
function listChannelCounts(
  { solution }: Variables,
  expectation: Expectation,
  options: FormatOptions,
): number[] {
  if (solution.arrays.length > 1) return [1];
  const components = solution.components ?? options.components;
  if (components) return [components.length];
  const { complex } = solution.arrays[0];
  const choices = listChoicesByOrder(expectation);
  const joined = choices.filter((choice) => choice.some((quantity) => quantity.complex));
  return (complex && joined.length ? joined : choices).map(({ length }) => length);
}

/**
 * A dimension with coordinates of its own, such as pressure levels, is unlikely to count components, so this asks.
 */
function refuseLayersAsComponents({ u, axes }: Oriented, { others }: Variables): void {
  const label = u.labels?.[axes.indexOf("c")];
  const coordinate = others.find((array) => array.auxiliary && leafOf(array) === label);
  if (!coordinate || findNamedAxis(label!) || isNumbering([...readLine(coordinate, 0)])) return;
  const [space, runs] = [axes.includes("y") ? "z" : "y", axes.includes("n") ? "" : "n"];
  const choices = [space, ...runs, "c"].map((letter) => `--axes ${axes.replace("c", letter)}`).join(" or ");
  throw new InputError(
    `Nothing says what the dimension ${describe(coordinate)} of ${describe(u)} is. Give ${choices}, ` +
      "where n counts trajectories and c components.",
  );
}

/** The order of the axes of evolving data on a line or a plane, from its shape, coordinates and values. */
function inferOrder(
  variables: Variables,
  expectation: Expectation,
  options: FormatOptions,
  notify: Notify,
): Oriented {
  const u = squeeze(variables.solution.arrays[0]);
  const channels = listChannelCounts(variables, expectation, options);
  const orders = listLikelyOrders(u, variables, channels);
  if (!orders.length) throw tooManyAxes(u);
  const { axes, reason } = chooseAmongOrders(u, orders, channels, expectation.dimensions === 2);
  if (!channels.includes(countAlong({ u, axes }, "c"))) refuseLayersAsComponents({ u, axes }, variables);
  if (!(orders.length === 1 && /^n?t?xy?$/.test(axes))) {
    notify(`Took ${describe(u)} as ${describeOrder(axes)}, ${reason}. --axes overrides this.`);
  }
  const count = countAlong({ u, axes }, "n");
  if (!labelledLetters(u).includes("n") && /^[^nc]+n[^c]*$/.test(axes) && count <= FEW_COMPONENTS) {
    notify(
      `Its axis of ${count} could be components instead of trajectories. If so, give --axes ${
        axes.replace("n", "c")
      }.`,
    );
  }
  return { u, axes };
}

/** Steady data, or data in three dimensions. */
function orientByShape(
  variables: Variables,
  isVolume: boolean,
  steady: boolean,
  expectation: Expectation,
  options: FormatOptions,
  notify: Notify,
): Oriented {
  const u = squeeze(variables.solution.arrays[0]);
  // A steady equation with only Δ says nothing of its dimensions, and many samples of a line have two axes.
  const isPlane = variables.y || expectation.dimensions === 2 || (!variables.x && u.shape.length > 2);
  const dimensions = isVolume ? 3 : isPlane ? 2 : 1;
  const axes = chooseOrder(u, variables, {
    dimensions,
    steady,
    channels: listChannelCounts(variables, expectation, options),
  });
  if (!axes) {
    throw new InputError(
      `${describe(u)} is not ${steady ? "a steady" : "an evolving"} field in ${dimensions} dimensions. ` +
        "If it is one, give the order of its axes with --axes.",
    );
  }
  notify(
    `Took ${describe(u)} as ${
      describeOrder(axes)
    }, from its shape, its coordinates and custom. --axes overrides this.`,
  );
  return { u, axes };
}

/** Whether a layout of one dimension would pass over a y that fits one of the axes. */
function hidesY({ u, axes }: Oriented, { y, layout }: Variables): boolean {
  if (!y || axes.includes("y") || layout === "LPSDA" || axes.length < 3) return false;
  return [..."nt"].some((letter) => fitCoordinate(squeeze(y), "y", { u, axes: axes.replace(letter, "y") }));
}

/** Decides which axis of the solution is which: by option, by layout, by its coordinates, and last by its values. */
export function orient(
  variables: Variables,
  expectation: Expectation,
  options: FormatOptions,
  notify: Notify,
): Oriented {
  const [u] = variables.solution.arrays;
  if (variables.certainty === "headed") {
    if (options.axes) notify("Its header tells the axes apart, so --axes was not used.");
    return { u, axes: variables.axes! };
  }
  // Pairing two arrays as frames has put an axis before those of the option.
  const stated = variables.axes === `t${options.axes}` && variables.layout ? variables.axes : options.axes;
  if (stated) {
    // A known layout has split its vectors already.
    const chosen = fitToAxes(
      u,
      u.componentOf && stated.length > u.shape.length ? stated.replace("c", "") : stated,
    );
    if (chosen) return chosen;
    throw new InputError(`--axes ${stated} does not fit ${describe(u)}. Give one letter for each axis.`);
  }
  const letters = labelledLetters(squeeze(u));
  const named = letters.join("");
  // Nothing is left to guess if the file names every dimension.
  if (letters.every(Boolean) && new Set(named).size === named.length && named.includes("x")) {
    if (named.includes("y") || !named.includes("z")) return { u: squeeze(u), axes: named };
  }
  const known = variables.axes ? fitToAxes(u, variables.axes) : undefined;
  const isVolume = hasThirdAxis(squeeze(u), variables) ||
    (expectation.dimensions === 3 && !known && !variables.y);
  const steady = Boolean(expectation.steady) && sizeOf(variables.t?.shape ?? []) === 1;
  const suits = known && (!isVolume || known.axes.includes("z")) && (!steady || countAlong(known, "t") === 1);
  if (variables.layout === "own" && known) return known;
  if ((isVolume || steady) && !suits) {
    return orientByShape(variables, isVolume, steady, expectation, options, notify);
  }
  if (!known || hidesY(known, variables)) return inferOrder(variables, expectation, options, notify);
  if (variables.certainty === "assumed") checkRowsAreFrames(known, variables, options, notify);
  return known;
}

/** The letter of each axis of an array as it is stored. Orienting only drops axes of length one, which get none. */
export function labelAxes({ shape }: StoredArray, oriented: Oriented): (string | undefined)[] {
  let next = 0;
  return shape.map((extent) => extent === oriented.u.shape[next] ? oriented.axes[next++] : undefined);
}

/** An earlier file of the dataset, whose order of axes is known and may serve for the next. */
export interface Precedent {
  readonly variables: Variables;
  readonly oriented: Oriented;
}

/** The precedent's order of axes, if the solution is stored in the same way, but for its runs and frames. */
export function orientLike(
  { variables: earlier, oriented }: Precedent,
  variables: Variables,
): Oriented | undefined {
  const [model] = earlier.solution.arrays;
  const [u] = variables.solution.arrays;
  if (oriented.mergedRuns || variables.axes !== earlier.axes || u.shape.length !== model.shape.length) {
    return undefined;
  }
  if (u.labels?.join() !== model.labels?.join()) return undefined;
  const letters = labelAxes(model, oriented);
  const fits = letters.every((letter, axis) =>
    letter === "n" || letter === "t" || u.shape[axis] === model.shape[axis]
  );
  return fits ? { u: squeeze(u, (_, axis) => letters[axis] !== undefined), axes: oriented.axes } : undefined;
}
