import { type Augmentation, planAugmentation } from "../augmentation/plan.ts";
import { choose } from "../augmentation/selection.ts";
import type { Equation } from "../equations/equation.ts";
import type { Layout, Trajectory } from "../grids/trajectory.ts";
import { discreteGroupOf } from "../symmetries/actions.ts";
import type { Symmetry } from "../symmetries/symmetry.ts";
import type { Network } from "../training/network.ts";
import { unfold } from "../grids/unfold.ts";
import { mapsKeepingWalls } from "../symmetries/keep_walls.ts";
import { addCanonicalFrame, designNetwork } from "./network_of.ts";
import type { TrainRequest } from "./options.ts";
import { type RunDescription, selectionOf } from "./run.ts";

/** The network and the augmentation of a run, fitted to its training data. */
export interface Preparation {
  /** Unfolded, if they are between walls. */
  trajectories: readonly Trajectory[];
  network: Network;
  augmentation: Augmentation;
}

/** Whether the data comes from our solvers, and so obeys its equation. A scenario's fixed steps need not. */
function isSolved({ data, scenario }: TrainRequest): boolean {
  return data === undefined && scenario === undefined;
}

/** The equation's own symmetries that the data bears in full. An equivariant model keeps no others. */
function trustedSymmetries(
  trajectories: readonly Trajectory[],
  layout: Layout,
  equation: Equation,
  generated: boolean,
): Symmetry[] {
  const choice = choose(equation, "full", layout);
  const { uses } = planAugmentation(trajectories, {
    equation,
    choice,
    strengths: {},
    generated,
    windowed: false,
  });
  return choice.symmetries.filter(({ kind }, i) => kind !== "mixing" && uses[i].strength === 1);
}

function equivariantly(
  plain: Preparation,
  layout: Layout,
  equation: Equation,
  options: TrainRequest,
): Preparation {
  const { trajectories, augmentation } = plain;
  const trusted = trustedSymmetries(trajectories, layout, equation, isSolved(options));
  const elements = mapsKeepingWalls(discreteGroupOf(equation, trajectories[0]), layout, equation);
  const network = plain.network.frame
    ? plain.network
    : addCanonicalFrame(plain.network, trajectories, elements, trusted);
  const kept = network.frame!.symmetries;
  options.onNotice?.(`The model keeps ${kept.join(", ") || "no symmetry"} exactly, beside the time shift.`);
  // Predictions are averaged over the discrete group, so the network must know every element's view of the data.
  const views = trusted.filter(({ kind, name }) =>
    kind === "discrete" && kept.includes(name) &&
    !augmentation.symmetries.some((other) => other.name === name)
  );
  return {
    trajectories,
    network,
    augmentation: { ...augmentation, symmetries: [...augmentation.symmetries, ...views] },
  };
}

/** Fits a run to its training data. One that resumes keeps its `storedNetwork`, whose weights rely on its scales. */
export function prepare(
  run: RunDescription,
  equation: Equation | undefined,
  originals: readonly Trajectory[],
  options: TrainRequest,
  storedNetwork?: Network,
): Preparation {
  const [layout] = originals;
  const trajectories = originals.map(unfold);
  const network = storedNetwork ?? designNetwork(run, trajectories, equation);
  if (!equation && options.symmetries === undefined) {
    options.onNotice?.(
      "Without an equation no symmetry is used. If nothing in the data's physics depends on the time or the place, " +
        'allow shifts with symmetries "shifts" (--symmetries shifts).',
    );
  }
  const choice = choose(equation, selectionOf(options), layout);
  // A stored run may have fewer symmetries than its selection has today.
  const symmetries = choice.symmetries.filter(({ name }) => run.symmetries.includes(name));
  const augmentation = planAugmentation(trajectories, {
    equation,
    choice: { ...choice, symmetries },
    strengths: run.strengths,
    generated: isSolved(options),
    windowed: true,
    onNotice: options.onNotice,
  });
  const plain = { trajectories, network, augmentation };
  return run.equivariant ? equivariantly(plain, layout, equation!, options) : plain;
}
