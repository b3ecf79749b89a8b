// What a reader should know beside an equation that was found.
import { termDegree, totalOrder } from "../equations/terms.ts";
import { AXIS_NAMES } from "../grids/axis.ts";
import { percent } from "./causes.ts";
import type { Data } from "./data.ts";
import { changesAlong, type Law, ROUGH_MISFIT } from "./laws.ts";

/** Whether a law has so many plain powers of its own unknown that they may be a series. */
function looksLikeSeries({ terms, variable }: Law): boolean {
  const powers = terms.map(({ sums }) => sums.flat()[0].factors).filter((factors) =>
    factors.length > 0 && factors.every((jet) => variable.fields.includes(jet.field) && totalOrder(jet) === 0)
  );
  return powers.length >= 3;
}

/** Whether a law only carries its unknown along at one speed. */
function onlyTravels({ terms, order }: Law): boolean {
  return order === 1 &&
    terms.every(({ sums }) =>
      sums.flat().every((term) => termDegree(term) === 1 && totalOrder(term.factors[0]) === 1)
    );
}

/** The notes on some laws, for data that had `given` trajectories. */
export function writeNotes(data: Data, laws: readonly Law[], given: number): string[] {
  const misfit = Math.max(...laws.map((law) => law.misfit));
  const fields = data.setting.variables.flatMap((variable) => variable.fields);
  const flat = data.setting.axes.filter((axis) => !changesAlong(data, axis, fields));
  const leftOut = laws.flatMap((law) => law.leftOut.map(({ label }) => label));
  const used = data.weak.samples.length;
  return [
    used < given && `${used} of the ${given} trajectories were used, spread evenly over the list.`,
    leftOut.length > 0 &&
    `Left out, as no larger than the truncation error of a scheme on this grid: ${leftOut.join(", ")}.`,
    misfit > ROUGH_MISFIT &&
    `The equation is approximate: it leaves ${percent(misfit)} of the time derivative that noise does not ` +
      "explain. A coarse scheme, coarse sampling or a small term outside the library would do that.",
    ...laws.filter(looksLikeSeries).map(({ variable }) =>
      `The powers of ${variable.label} may only approximate a function outside the library, over this data's range.`
    ),
    used === 1 && laws.length === 1 && onlyTravels(laws[0]) &&
    "The data is one shape that travels, so any equation with that travelling wave would fit it too.",
    ...flat.map((axis) =>
      `The data is constant along ${AXIS_NAMES[axis - 1]}, so no derivative along it can show.`
    ),
  ].filter((note) => note !== false);
}
