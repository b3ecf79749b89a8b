import { algebraView } from "../../display/algebra.ts";
import { alignColumns, formatNumber } from "../../display/format.ts";
import { whyUnsolvable } from "../../equations/solvable.ts";
import { DivergenceError } from "../../support/errors.ts";
import { deriveSymmetries } from "../../symmetries/algebra.ts";
import { DEFAULT_DEGREE } from "../../symmetries/basis.ts";
import { catalogueOf } from "../../symmetries/catalogue.ts";
import type { SymmetryCheck } from "../../inspection/check_symmetry.ts";
import type { Symmetry } from "../../symmetries/symmetry.ts";
import { equationFlags, equationFrom } from "../flags/equation.ts";
import { defineVerb } from "../verb.ts";

/** An entry with its group, which is code, replaced by whether there is one. */
function plain({ group, ...entry }: { group?: Symmetry }): object {
  return { ...entry, usable: group !== undefined };
}

function checksAsText(checks: readonly SymmetryCheck[]): string {
  return "Transformed, then solved again:\n\n" + alignColumns([
    ["name", "parameter", "relative error", "tolerance", "verdict"],
    ...checks.map(({ name, parameter, error, tolerance, holds }) => [
      name,
      ...[parameter, error, tolerance].map(formatNumber),
      holds ? "holds" : "FAILS",
    ]),
  ]);
}

export default defineVerb({
  description: "Prints a basis of the algebra, the group of each generator that keeps a periodic grid, why " +
    "any other is left out, the commutator table and the discrete symmetries.",
  examples: [
    "symmetries --equation burgers",
    "symmetries --equation kolmogorov --check",
    'symmetries --equation "u_t + u^2*u_x + u_xxx = 0" --check',
  ],
  flags: {
    ...equationFlags,
    degree: {
      type: "integer",
      least: 1,
      default: DEFAULT_DEGREE,
      help: "total degree of the ansatz, at most 5",
    },
    check: {
      type: "switch",
      help: "check each usable symmetry by transforming a solution and solving again",
    },
  },
  async run(values, context) {
    const equation = equationFrom(values);
    const algebra = deriveSymmetries(equation, { degree: values.degree });
    const { usable } = catalogueOf(equation, values.degree);
    const sections = [algebraView(algebra).text];
    let checks: SymmetryCheck[] | undefined;
    const unsolvable = values.check && whyUnsolvable(equation);
    if (unsolvable) {
      context.work.onNotice(
        `Nothing was checked, since a check solves the equation, and this one cannot be solved. ${unsolvable}`,
      );
    } else if (values.check) {
      const { checkSymmetry } = await import("../../inspection/check_symmetry.ts");
      try {
        checks = usable.map((symmetry) => checkSymmetry(equation, symmetry));
        sections.push(checksAsText(checks));
      } catch (error) {
        // The algebra is worth printing even where no solution can be found to check it on.
        if (!(error instanceof DivergenceError)) throw error;
        context.work.onNotice(`Nothing was checked. ${error.message}`);
      }
    }
    return {
      text: sections.join("\n\n"),
      json: {
        ...algebra,
        equation: equation.text,
        generators: algebra.generators.map(plain),
        addedSolutions: algebra.addedSolutions.map(plain),
        commutators: algebra.commutators.map((row) => row.map(({ text }) => text)),
        discrete: algebra.discrete.map(plain),
        mixing: algebra.mixing.map(({ name, label }) => ({ name, label })),
        all: usable.filter(({ kind }) => kind !== "discrete").map(({ name }) => name),
        checks,
      },
    };
  },
});
