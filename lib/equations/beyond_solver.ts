// Which of the equations that are more than polynomial can be solved forward in time, on periodic axes.
import { AXIS_NAMES } from "../grids/axis.ts";
import { listInputJets } from "./chain_rule.ts";
import type { System, SystemTerm } from "./equation.ts";
import { withAnyParameters } from "./parameters.ts";
import { whyNoProjection, withExplicitConstraints } from "./pressure.ts";
import { functionAt, isConstantLinear, isPlain, rightTerms } from "./system.ts";
import { dampingSign, totalOrder } from "./terms.ts";

/** A coordinate of space that a system holds other than as in sin(2*x - t), and so does not repeat along its axis. */
function findOpenCoordinate(system: System): string | undefined {
  const isPhase = ({ factors, wave }: SystemTerm): boolean =>
    !wave && factors.length === 1 && factors[0].power === 1;
  const inArguments = (system.functions ?? []).flatMap(({ kind, argument }) =>
    kind === "sin" || kind === "cos" ? argument.filter((term) => !isPhase(term)) : argument
  );
  const factors = [...rightTerms(system), ...inArguments].flatMap(({ factors }) => factors);
  return AXIS_NAMES.find((name) => factors.some(({ field }) => functionAt(system, field)?.kind === name));
}

/** Why a system is ill-posed, if the highest derivatives in a row are linear and feed that row's own short waves. */
export function whyBackwardDiffusion(system: System): string | undefined {
  const findOrder = (terms: readonly SystemTerm[]): number =>
    Math.max(0, ...listInputJets(system, terms).map(totalOrder));
  const row = system.evolution.findIndex(({ left, right }, row) => {
    const order = findOrder(right);
    const leading = right.filter((term) => findOrder([term]) === order);
    return order > 0 && isPlain(left, row) &&
      leading.every((term) => isConstantLinear(system, term) && term.factors[0].field === row) &&
      leading.some(({ coefficient, factors: [jet] }) =>
        jet.orders.includes(order) && coefficient * dampingSign(jet) < 0
      );
  });
  if (row < 0) return undefined;
  return `The equation is ill-posed: as in the backward heat equation, the highest derivative of ${
    system.components[row]
  } ` +
    "makes short waves grow without bound. Change the sign of that term, or of the parameter in front of it.";
}

/** Why the solvers cannot take a system that is more than polynomial, with a remedy. Undefined if they can. */
export function whyBeyondSolver(typed: System, text: string): string | undefined {
  const refuse = (reason: string): string =>
    `The equation ${text} cannot be solved here: ${reason}. Bring data for it, which can be inspected and augmented.`;
  if (typed.steady) return refuse("it is steady, and the solvers step forward in time");
  const system = withExplicitConstraints(withAnyParameters(typed));
  const coordinate = findOpenCoordinate(system);
  if (coordinate) {
    return refuse(
      `it holds ${coordinate} other than in a sine or cosine, and the solvers take periodic axes`,
    );
  }
  const obstacle = whyNoProjection(system);
  if (obstacle) return refuse(obstacle);
  // The signs of parameters are known only once there is a problem to solve.
  return typed.given?.some(({ kind }) => kind === "parameter") ? undefined : whyBackwardDiffusion(system);
}
