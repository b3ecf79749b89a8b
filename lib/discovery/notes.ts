// What a reader should know beside an equation that was found.
import { AXIS_NAMES } from "../grids/axis.ts";
import { percent } from "./causes.ts";
import type { Finding } from "./finding.ts";
import { changesAlong, type Law, ROUGH_MISFIT } from "./laws.ts";
import { countDerivatives } from "./library.ts";

/** Whether a law has so many plain powers of its own unknown that they could imitate any smooth function. */
function hasManyPowers({ terms, variable }: Law): boolean {
  const powers = terms.map(countDerivatives).filter(({ fields, inTime, inSpace }) =>
    fields.length > 0 && inTime + inSpace === 0 && fields.every((field) => variable.fields.includes(field))
  );
  return powers.length >= 3;
}

export function describeRenaming(names: ReadonlyMap<string, string>): string[] {
  return [...names].map(([old, name]) =>
    `An equation cannot hold the name "${old}", so it is called ${name}.`
  );
}

/** The notes on a finding, for data that had `given` trajectories and some components that were `renamed`. */
export function writeNotes(
  { data, laws }: Finding,
  given: number,
  renamed: ReadonlyMap<string, string>,
): string[] {
  const misfit = Math.max(...laws.map((law) => law.misfit));
  const fields = data.setting.variables.flatMap((variable) => variable.fields);
  const flat = data.setting.axes.filter((axis) => !changesAlong(data, axis, fields));
  const leftOut = laws.flatMap((law) => law.leftOut.map(({ label }) => label));
  const used = data.weak.samples.length;
  return [
    ...describeRenaming(renamed),
    used < given && `${used} of the ${given} trajectories were used, spread evenly over the list.`,
    leftOut.length > 0 &&
    `Left out, as no larger than the truncation error of a scheme on this grid: ${leftOut.join(", ")}.`,
    misfit > ROUGH_MISFIT &&
    `The equation is approximate: it leaves ${
      percent(misfit)
    } of the time derivative that noise does not explain.`,
    ...laws.filter(hasManyPowers).map(({ variable }) =>
      `The powers of ${variable.label} were fitted over this data's range, and may not hold beyond it.`
    ),
    ...flat.map((axis) =>
      `The data is constant along ${AXIS_NAMES[axis - 1]}, so no derivative along it can show.`
    ),
  ].filter((note) => note !== false);
}
