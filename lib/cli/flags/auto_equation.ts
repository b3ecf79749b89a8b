// --equation auto, for the verbs that read a file.
import { chooseSymmetries } from "../../augmentation/selection.ts";
import { discover } from "../../discovery/discover.ts";
import type { Discovery } from "../../discovery/result.ts";
import type { Equation } from "../../equations/equation.ts";
import { equationFor } from "../../equations/equation_for.ts";
import type { Layout, Trajectory } from "../../grids/trajectory.ts";
import { InputError } from "../../support/errors.ts";
import type { Context, Flags, Values } from "../verb.ts";
import { equationForReading, equationFrom, optionalEquationFlags } from "./equation.ts";

export const autoEquationFlags = {
  ...optionalEquationFlags,
  equation: {
    ...optionalEquationFlags.equation,
    help: `${optionalEquationFlags.equation.help}; auto discovers it from the file`,
  },
} as const satisfies Flags;

/** For verbs that need an equation. */
export const requiredAutoEquationFlags = {
  ...autoEquationFlags,
  equation: { ...autoEquationFlags.equation, required: true },
} as const satisfies Flags;

type AutoValues = Values<typeof autoEquationFlags>;

/** What the flags come to for some data. */
export interface ResolvedEquation {
  /** Absent if none was given, or none that suits the data was found. */
  readonly equation?: Equation;
  /** What --equation auto found. */
  readonly discovery?: Discovery;
  /** With a discovery, that of the data. */
  readonly layout?: Layout;
}

export function isAuto({ equation }: { readonly equation?: string }): boolean {
  return equation?.trim().toLowerCase() === "auto";
}

/** The equation that is known before the file is read, which helps in reading it. */
export function equationBeforeReading(values: AutoValues): Equation | undefined {
  if (!isAuto(values)) return equationForReading(values);
  if (values.parameter.length === 0 && values.dimensions === undefined) return undefined;
  throw new InputError(
    "--equation auto takes its coefficients and dimensions from the data. Drop --parameter and --dimensions.",
  );
}

/** The equation that the flags give for the data that was read. With auto, notices say what was found. */
export function resolveEquation(
  values: AutoValues,
  trajectories: readonly Trajectory[],
  context: Context,
): ResolvedEquation {
  if (!isAuto(values)) return { equation: equationFrom(values, trajectories[0]) };
  const { onNotice } = context.work;
  const discovery = context.blocking(() => discover(trajectories));
  if (discovery.equation === null) {
    onNotice(`No equation was found. ${discovery.cause}`);
    return { discovery };
  }
  onNotice(`Found ${discovery.equation}. Checked: ${discovery.verification?.text}.`);
  discovery.notes.forEach((note) => onNotice(note));
  if (discovery.alternatives.length > 0) {
    onNotice(`These fit as well: ${discovery.alternatives.join(" | ")}.`);
  }
  return { equation: equationFor(discovery.equation, trajectories[0]), discovery, layout: trajectories[0] };
}

/**
 * Strengths of 0 for the chosen symmetries that may not hold, as the equation is in doubt. The selection itself
 * stays, so that "full" still resamples in time.
 */
export function unsharedStrengths(
  { equation, discovery, layout }: ResolvedEquation,
  selection: string | undefined,
  context: Context,
): Record<string, number> {
  if (!equation || !discovery?.doubts?.length) return {};
  const shared = discovery.symmetries.map(({ name }) => name);
  const chosen = chooseSymmetries(equation, selection ?? "full", layout!).symmetries.map(({ name }) => name);
  const dropped = chosen.filter((name) => !shared.includes(name));
  if (dropped.length > 0) {
    context.work.onNotice(
      `The equation is in doubt, so these may not hold and are left out: ${
        dropped.join(", ")
      }. If you know that ` +
        "it is right, give it with --equation.",
    );
  }
  return Object.fromEntries(dropped.map((name) => [name, 0]));
}
