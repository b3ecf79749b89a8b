// --equation auto, for the verbs that read a file.
import { discover } from "../../discovery/discover.ts";
import type { Discovery } from "../../discovery/result.ts";
import type { Equation } from "../../equations/equation.ts";
import { equationFor } from "../../equations/equation_for.ts";
import type { Trajectory } from "../../equations/trajectory.ts";
import { InputError } from "../../support/errors.ts";
import { symmetriesOf } from "../../symmetries/select.ts";
import type { Context, Flags, Values } from "../verb.ts";
import { equationFrom, optionalEquationFlags } from "./equation.ts";

export const autoEquationFlags = {
  ...optionalEquationFlags,
  equation: {
    ...optionalEquationFlags.equation,
    help: `${optionalEquationFlags.equation.help}; auto discovers it from the file`,
  },
} as const satisfies Flags;

type AutoValues = Values<typeof autoEquationFlags> & { readonly symmetries?: string };

/** What the flags come to for some data. */
export interface ResolvedEquation {
  /** Absent if none was given, or none was found. */
  readonly equation?: Equation;
  /** The value of --symmetries, less those that equations which fit as well lack. */
  readonly symmetries?: string;
  /** What --equation auto found. */
  readonly discovery?: Discovery;
}

export function isAuto({ equation }: Pick<AutoValues, "equation">): boolean {
  return equation?.trim().toLowerCase() === "auto";
}

/** The equation that is known before the file is read, which helps in reading it. */
export function equationBeforeReading(values: AutoValues): Equation | undefined {
  if (!isAuto(values)) return equationFrom(values);
  if (values.parameter.length === 0 && values.dimensions === undefined) return undefined;
  throw new InputError(
    "--equation auto takes its coefficients and dimensions from the data. Drop --parameter and --dimensions.",
  );
}

/** The chosen symmetries that hold whichever of the equations that fit is the true one. */
function sharedSelection(
  equation: Equation,
  selection: string,
  discovery: Discovery,
  context: Context,
): string {
  const shared = discovery.symmetries.map(({ name }) => name);
  const chosen = symmetriesOf(equation, selection).map(({ name }) => name);
  const dropped = chosen.filter((name) => !shared.includes(name));
  if (dropped.length === 0) return selection;
  context.work.onNotice(`Leaving out ${dropped.join(", ")}, which not all of these equations have.`);
  return chosen.filter((name) => shared.includes(name)).join() || "none";
}

/** The equation that the flags give for the data that was read. With auto, notices say what was found. */
export function resolveEquation(
  values: AutoValues,
  trajectories: readonly Trajectory[],
  context: Context,
): ResolvedEquation {
  const { symmetries } = values;
  if (!isAuto(values)) return { equation: equationFrom(values, trajectories[0]), symmetries };
  const { onNotice } = context.work;
  const discovery = context.blocking(() => discover(trajectories));
  if (discovery.equation === null) {
    onNotice(`No equation was found. ${discovery.cause}`);
    return { symmetries, discovery };
  }
  onNotice(`Found ${discovery.equation} (checked ${discovery.verification?.text}).`);
  discovery.notes.forEach((note) => onNotice(note));
  if (discovery.alternatives.length > 0) {
    onNotice(`The data does not decide, for these fit as well: ${discovery.alternatives.join(" | ")}.`);
  }
  const equation = equationFor(discovery.equation, trajectories[0]);
  return {
    equation,
    symmetries: symmetries && sharedSelection(equation, symmetries, discovery, context),
    discovery,
  };
}
