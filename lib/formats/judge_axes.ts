// Choosing among the orders that an array's shape and coordinates leave open.
import { InputError } from "../support/errors.ts";
import { countAlong } from "./coordinates.ts";
import { CUSTOMARY, describeOrder, FEW_COMPONENTS } from "./orders.ts";
import { describe, type StoredArray } from "./stored_array.ts";
import { type Survey, surveyAxes } from "./survey.ts";

/** An order, and why it was taken. */
export interface ChosenOrder {
  readonly axes: string;
  readonly reason: string;
}

/** The survey of the axis that has some letter in some order. */
type SurveyLookup = (axes: string, letter: string) => Survey;

/** Those that pass, or all if none does. */
function preferOrders(orders: string[], passes: (axes: string) => boolean): string[] {
  return orders.some(passes) ? orders.filter(passes) : orders;
}

function agreeOn(orders: readonly string[], letters: string): boolean {
  const placesIn = (axes: string): string => [...letters].map((letter) => axes.indexOf(letter)).join();
  return new Set(orders.map(placesIn)).size === 1;
}

function isPlanar(axes: string): boolean {
  return axes.includes("y");
}

function isSpatial(axes: string, look: SurveyLookup): boolean {
  return look(axes, "x").spatial && (!isPlanar(axes) || look(axes, "y").spatial);
}

function timeIsSmoother(axes: string, look: SurveyLookup): boolean {
  const other = [..."nc"].find((letter) => axes.includes(letter));
  return !other || !axes.includes("t") || look(axes, other).roughness > 2 * look(axes, "t").roughness;
}

/** Trajectories side by side are unrelated, where the rows of a 2D field run into each other. */
function looksPlanar(axes: string, look: SurveyLookup): boolean {
  return isSpatial(axes, look) || [..."txy"].every((letter) => look(axes, letter)?.continuous);
}

/** Prefers the orders in which space is smooth and joins up, and time is smoother than runs or components. */
function narrowByValues(orders: string[], look: SurveyLookup): string[] {
  const spatial = agreeOn(orders, "xy") ? orders : preferOrders(orders, (axes) => isSpatial(axes, look));
  return agreeOn(spatial, "t") ? spatial : preferOrders(spatial, (axes) => timeIsSmoother(axes, look));
}

function describeChoices(orders: readonly string[]): string {
  return orders.map((axes) => `--axes ${axes} (${describeOrder(axes)})`).join(" or ");
}

/**
 * Keeps either the orders with one axis of space or those with two. It asks where a line is expected, but the
 * values look like a plane.
 */
function chooseLineOrPlane(u: StoredArray, orders: string[], planar: boolean, look: SurveyLookup): string[] {
  const lines = orders.filter((axes) => !isPlanar(axes));
  const planes = orders.filter(isPlanar);
  if (!lines.length || !planes.length) return orders;
  const likely = planes.filter((axes) => looksPlanar(axes, look));
  if (planar) {
    const possible = planes.filter((axes) => look(axes, "y").continuous);
    return [likely, possible, lines].find((some) => some.length)!;
  }
  // A few similar trajectories or components look continuous too.
  const doubts = likely.filter((axes) =>
    Math.min(...[..."xy"].map((own) => countAlong({ u, axes }, own))) > FEW_COMPONENTS
  );
  if (!doubts.length) return lines;
  const fields = narrowByValues(doubts, look).slice(0, 3);
  if (!look(fields[0], "t")?.continuous && !fields[0].includes("n")) fields.push(fields[0].replace("t", "n"));
  throw new InputError(
    `${describe(u)} could be a field in two dimensions, or many on a line. ` +
      `Give ${describeChoices(fields)} for the first, ` +
      `and ${
        describeChoices([...new Set([lines[0], ...narrowByValues(lines, look)])].slice(0, 3))
      } for the second.`,
  );
}

function isCustomary(u: StoredArray, orders: readonly string[], look: SurveyLookup): boolean {
  const [axes] = orders;
  if (!CUSTOMARY.includes(axes)) return false;
  const square = countAlong({ u, axes }, "x") === countAlong({ u, axes }, "y");
  return axes === "ntx" || square || agreeOn(orders, "xy") || isSpatial(axes, look);
}

/** Takes one of the orders: by what is expected, by the values, and last by custom. Else it asks. */
export function chooseAmongOrders(
  u: StoredArray,
  all: string[],
  channels: readonly number[],
  planar: boolean,
): ChosenOrder {
  let surveys: Survey[] | undefined;
  const look: SurveyLookup = (axes, letter) => (surveys ??= surveyAxes(u))[axes.indexOf(letter)];
  // Values cannot tell x from y.
  const swapped = (axes: string): string => axes.replace(/[xy]/g, (letter) => letter === "x" ? "y" : "x");
  let orders = all.filter((axes) => !/y.*x/.test(axes) || !all.includes(swapped(axes)));
  const xFirst = orders.length < all.length;
  if (channels.length) {
    const count = (axes: string): number => countAlong({ u, axes }, "c");
    orders = preferOrders(orders, (axes) => count(axes) > 1 && channels.includes(count(axes)));
  }
  orders = chooseLineOrPlane(u, orders, planar, look);
  if (channels.includes(1)) orders = preferOrders(orders, (axes) => !axes.includes("c"));
  const verdict = (axes: string, reason: string): ChosenOrder => ({
    axes,
    reason: xFirst && isPlanar(axes) ? `${reason}, and x before y by custom` : reason,
  });
  // Orders that differ only in n and c go by preference.
  if (agreeOn(orders, "txy")) return verdict(orders[0], "from its shape and coordinates");

  orders = narrowByValues(orders, look);
  if (
    orders.length === 1 && (agreeOn(all, "x") || isSpatial(orders[0], look) || CUSTOMARY.includes(orders[0]))
  ) {
    return verdict(orders[0], "judging by where the values are smooth and periodic");
  }
  if (isCustomary(u, orders, look)) return verdict(orders[0], "the customary order");
  const offered = (orders.length > 1 ? orders : all).slice(0, 6).map((axes) => `--axes ${axes}`).join(" or ");
  throw new InputError(
    `Cannot tell which axis of ${describe(u)} is space and which is time. Give ${offered}` +
      (u.shape.length > 2 ? ", where n counts trajectories and c components." : "."),
  );
}
