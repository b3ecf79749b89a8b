// Which steps and which meshes each spectral solver takes.
import { Adams } from "./adams.ts";
import { etdrk4 } from "./etdrk4.ts";
import type { StartStepper, Strategy } from "./march.ts";
import type { SolverChoice } from "./problem.ts";
import { radau } from "./radau.ts";
import { REFINEMENTS } from "./resolution.ts";
import type { SplitSystem } from "./split_system.ts";
import { isQuasilinear } from "./stabiliser.ts";
import { StepDoubling } from "./steps.ts";

const startEtdrk4: StartStepper = (ode, series) => new StepDoubling(etdrk4, ode, series);
const startRadau: StartStepper = (ode, series) => new StepDoubling(radau, ode, series);
const startAdams: StartStepper = (ode) => new Adams(ode);

/**
 * At looser tolerances on a plane, stability limits the step more than accuracy does, and for its work ETDRK4 is
 * stable at twice the step of Adams.
 */
const LOOSEST_FOR_ADAMS_ON_PLANE = 1e-7;

/** Adams wherever it tends to be faster, with ETDRK4 to take over where it proves not to be. */
function chooseFastest(system: SplitSystem, axes: number, tolerance: number): Strategy {
  // In 3D, Adams would take too much memory, and a mesh that is too fine by some factor costs the cube of that factor.
  if (axes === 3) return { refinement: REFINEMENTS.severalAxes, startStepper: startEtdrk4 };
  // ETDRK4 is exact for a linear system, and Adams would lose its history whenever a quasilinear one changed.
  const suitsAdams = system.degree > 1 && !isQuasilinear(system) &&
    (axes === 1 || tolerance <= LOOSEST_FOR_ADAMS_ON_PLANE);
  const refinement = axes === 1 ? REFINEMENTS.leanLine : REFINEMENTS.leanPlane;
  if (!suitsAdams) return { refinement, startStepper: startEtdrk4 };
  return {
    refinement,
    startStepper: (ode, series) => (ode.coupled ? startEtdrk4 : startAdams)(ode, series),
    startFallback: startEtdrk4,
  };
}

/** How a solver marches a system on so many axes. */
export function chooseStrategy(
  solver: SolverChoice,
  system: SplitSystem,
  axes: number,
  tolerance: number,
): Strategy {
  if (solver === "auto") return chooseFastest(system, axes, tolerance);
  const onLine = solver === "adams" ? REFINEMENTS.aliasedLine : REFINEMENTS.line;
  return {
    refinement: axes === 1 ? onLine : REFINEMENTS.severalAxes,
    startStepper: solver === "adams" ? startAdams : solver === "radau" ? startRadau : startEtdrk4,
  };
}
