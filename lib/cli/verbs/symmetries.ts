import { algebraView } from "../../display/algebra.ts";
import { alignColumns, formatNumber } from "../../display/format.ts";
import type { Equation } from "../../equations/equation.ts";
import { DivergenceError } from "../../support/errors.ts";
import { deriveSymmetries } from "../../symmetries/algebra.ts";
import { DEFAULT_DEGREE } from "../../symmetries/basis.ts";
import { deriveCatalogue } from "../../symmetries/catalogue.ts";
import type { SymmetryCheck } from "../../inspection/check_symmetry.ts";
import type { Symmetry } from "../../symmetries/symmetry.ts";
import { equationFlags, equationFrom } from "../flags/equation.ts";
import { defineVerb } from "../verb.ts";

/** An entry with its group, which is code, replaced by whether there is one. */
function plain({ group, ...entry }: { group?: Symmetry }): object {
  return { ...entry, usable: group !== undefined };
}

function checksAsText(checks: readonly SymmetryCheck[]): string {
  const heading = checks.some(({ local }) => local)
    ? "Taylor coefficients of solutions at random points, transformed and put into the equation:"
    : "Transformed, then solved again:";
  return `${heading}\n\n` + alignColumns([
    ["name", "parameter", "relative error", "tolerance", "verdict"],
    ...checks.map(({ name, parameter, error, tolerance, holds }) => [
      name,
      ...[parameter, error, tolerance].map(formatNumber),
      holds ? "holds" : "FAILS",
    ]),
  ]);
}

/** The checks of some symmetries: by solving again where that works, and else locally. */
async function checkAll(
  equation: Equation,
  symmetries: readonly Symmetry[],
  onNotice: (notice: string) => void,
): Promise<SymmetryCheck[] | undefined> {
  const { checkLocally, checksBySolving, checkSymmetry } = await import("../../inspection/check_symmetry.ts");
  const bySolving = (): SymmetryCheck[] => symmetries.map((symmetry) => checkSymmetry(equation, symmetry));
  const locally = (): SymmetryCheck[] =>
    symmetries.flatMap((symmetry) => {
      if (symmetry.kind !== "mixing") return checkLocally(equation, symmetry);
      onNotice(`${symmetry.name} was not checked, since that takes two whole solutions.`);
      return [];
    });
  for (const check of checksBySolving(equation) ? [bySolving, locally] : [locally]) {
    try {
      return check();
    } catch (error) {
      // The algebra is worth printing even where no solution can be found to check it on.
      if (!(error instanceof DivergenceError)) throw error;
      if (check === locally) onNotice(`Nothing was checked. ${error.message}`);
    }
  }
}

export default defineVerb({
  description:
    "Prints the symmetries that can augment data, and names the rest. --full adds the generators " +
    "that are left out, each with its reason, and the commutator table.",
  examples: [
    "symmetries --equation burgers",
    "symmetries --equation kolmogorov --check",
    'symmetries --equation "u_t + u^2*u_x + u_xxx = 0" --full',
    'symmetries --equation "u_t + u*u_x = nu*u_xx" --given nu --check',
  ],
  flags: {
    ...equationFlags,
    degree: {
      type: "integer",
      least: 1,
      default: DEFAULT_DEGREE,
      help: "total degree of the ansatz, at most 5",
    },
    full: { type: "switch", help: "also print what is left out and why, and the commutator table" },
    check: {
      type: "switch",
      help: "check each usable symmetry on a transformed solution",
    },
  },
  async run(values, context) {
    const equation = equationFrom(values);
    const algebra = deriveSymmetries(equation, { degree: values.degree });
    const { usable } = deriveCatalogue(equation, values.degree);
    const { text } = algebraView(algebra, { full: values.full, askFor: "--full" });
    const paper = usable.filter(({ kind }) => kind !== "discrete").map(({ name }) => name);
    const checks = values.check ? await checkAll(equation, usable, context.work.onNotice) : undefined;
    return {
      text: checks?.length ? `${text}\n\n${checksAsText(checks)}` : text,
      json: {
        ...algebra,
        equation: equation.text,
        generators: algebra.generators.map(plain),
        addedSolutions: algebra.addedSolutions.map(plain),
        commutators: algebra.commutators.map((row) => row.map(({ text }) => text)),
        discrete: algebra.discrete.map(plain),
        mixing: algebra.mixing.map(({ name, label }) => ({ name, label })),
        paper,
        all: paper,
        checks,
      },
    };
  },
});
