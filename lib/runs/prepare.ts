import { makePlan, type Plan } from "../augmentation/plan.ts";
import { Sampler } from "../augmentation/sampler.ts";
import { chooseSymmetries } from "../augmentation/selection.ts";
import type { PeriodicData } from "../datasets/periodic.ts";
import type { Equation } from "../equations/equation.ts";
import { InputError } from "../support/errors.ts";
import { listDiscreteGroup } from "../symmetries/actions.ts";
import { mapsKeepingWalls } from "../symmetries/keep_walls.ts";
import type { Symmetry } from "../symmetries/symmetry.ts";
import { Batches } from "../training/batches.ts";
import type { Network } from "../training/network.ts";
import { addCanonicalFrame, designNetwork, fitToSampler } from "./network_of.ts";
import type { TrainRequest } from "./options.ts";
import { type RunDescription, selectionOf } from "./run.ts";

/** The network and the augmentation of a run, fitted to its training data. */
export interface Preparation {
  network: Network;
  plan: Plan;
}

/** Whether the data comes from our solvers, and so obeys its equation. A scenario's fixed steps need not. */
function isSolved({ data, scenario }: TrainRequest): boolean {
  return data === undefined && scenario === undefined;
}

/** The equation's own symmetries that the data bears in full. An equivariant model keeps no others. */
function findExactSymmetries(data: PeriodicData, equation: Equation, generated: boolean): Symmetry[] {
  const choice = chooseSymmetries(equation, "full", data.layout);
  const { uses } = makePlan(data, {
    equation,
    choice,
    strengths: {},
    generated,
    forTraining: true,
    windowed: false,
  });
  return choice.symmetries.filter(({ kind }, i) => kind !== "mixing" && uses[i].strength === 1);
}

function makeEquivariant(
  plain: Preparation,
  data: PeriodicData,
  equation: Equation,
  options: TrainRequest,
): Preparation {
  if (plain.network.given || plain.network.axes.some(({ bounded }) => bounded)) {
    throw new InputError(
      "equivariant takes no static field, parameter, explicit time or bounded axis. Leave it out: augmentation uses the same symmetries.",
    );
  }
  const { trajectories } = data.sample;
  const exact = findExactSymmetries(data, equation, isSolved(options));
  const elements = mapsKeepingWalls(listDiscreteGroup(equation, trajectories[0]), data.layout, equation);
  const network = plain.network.frame
    ? plain.network
    : addCanonicalFrame(plain.network, trajectories, elements, exact);
  const kept = network.frame!.symmetries;
  options.onNotice?.(`The model keeps ${kept.join(", ") || "no symmetry"} exactly, beside the time shift.`);
  // Predictions are averaged over the discrete group, so the network must know every element's view of the data.
  const { symmetries } = plain.plan;
  const views = exact.filter(({ kind, name }) =>
    kind === "discrete" && kept.includes(name) && !symmetries.some((other) => other.name === name)
  );
  return { network, plan: { ...plain.plan, symmetries: [...symmetries, ...views] } };
}

function makeSampler(run: RunDescription, { dataset }: PeriodicData, plan: Plan): Sampler {
  const { seed, interpolation, firstTarget, history, bundle } = run;
  // Without the time shift, a model sees only the windows that a rollout from the first target would give it.
  const starts = { first: firstTarget - history, step: bundle };
  return new Sampler(dataset, plan, { seed, interpolation, starts });
}

/** Fits a run to its training data. One that resumes keeps its `storedNetwork`, whose weights rely on its scales. */
export function prepare(
  run: RunDescription,
  equation: Equation | undefined,
  data: PeriodicData,
  options: TrainRequest,
  storedNetwork?: Network,
): Preparation {
  const designed = storedNetwork ?? designNetwork(run, data.sample.trajectories, equation);
  if (!equation && options.symmetries === undefined) {
    options.onNotice?.(
      "Without an equation no symmetry is used. If nothing in the data's physics depends on the time or the place, " +
        'allow shifts with symmetries "shifts" (--symmetries shifts).',
    );
  }
  const choice = chooseSymmetries(equation, selectionOf(options), data.layout);
  // A stored run may have fewer symmetries than its selection has today.
  const symmetries = choice.symmetries.filter(({ name }) => run.symmetries.includes(name));
  const plan = makePlan(data, {
    equation,
    choice: { ...choice, symmetries },
    strengths: run.strengths,
    generated: isSolved(options),
    forTraining: true,
    windowed: true,
    mixedShare: run.recipe.mixedShare,
    onNotice: options.onNotice,
  });
  const network = storedNetwork ?? fitToSampler(designed, makeSampler(run, data, plan), equation);
  return run.equivariant ? makeEquivariant({ network, plan }, data, equation!, options) : { network, plan };
}

/** The batches that a prepared run trains on. */
export function makeBatches(
  run: RunDescription,
  data: PeriodicData,
  { network, plan }: Preparation,
): Batches {
  return new Batches(makeSampler(run, data, plan), network, run.recipe);
}
