// Where a run's trajectories come from.
import { type Dataset, listParts, selectParts } from "../datasets/dataset.ts";
import { GENERATOR_VERSION } from "../generation/generate.ts";
import { findProtocolName } from "../generation/named_protocols.ts";
import { PAPER_PROTOCOLS } from "../generation/paper_protocols.ts";
import type { Protocol } from "../generation/protocol.ts";
import { findScenario, scenarioLayout } from "../generation/scenario_data.ts";
import { type Scenario, SCENARIO_SETS, type ScenarioName } from "../generation/scenarios.ts";
import { settleGeneration } from "../generation/walled_protocol.ts";
import type { Equation } from "../equations/equation.ts";
import { equationFor } from "../equations/equation_for.ts";
import { parseEquation } from "../equations/parse.ts";
import {
  describeFrame,
  frameSize,
  type Layout,
  sameFrameShape,
  type Trajectory,
} from "../grids/trajectory.ts";
import { requireInteger } from "../support/checks.ts";
import { canonicalJson } from "../support/digest.ts";
import { InputError } from "../support/errors.ts";
import { wallsOf } from "../grids/unfold.ts";
import { requireEvolution } from "../training/familiarity.ts";
import { checksumData } from "./checksum.ts";
import { planFrames } from "./frames.ts";
import type { RunRequest } from "./options.ts";
import { type Profile, PROFILES } from "./profiles.ts";
import { type HeldOut, planHeldOut } from "./split.ts";

/** The data of a run, before any is made. */
export interface Source {
  equation?: Equation;
  data: { protocol: Protocol; generator: number } | { scenario: Scenario; generator: number } | {
    sha256: string;
  };
  /** Of a user's own data, the trajectories that are long enough. */
  usable?: Dataset;
  samples: number;
  validationSamples: number;
  testSamples: number;
  /** The frames that are held out of a single trajectory. */
  heldFrames?: HeldOut;
  /** What a run's description needs to say of its split, beyond the counts. */
  split?: { heldFrames?: HeldOut; validationData?: { sha256: string }; testData?: { sha256: string } };
  frames: number;
  /** On the user's own grid, with any walls. */
  layout: Layout;
  /** Whether it is one of the paper's equations in the paper's units. */
  inPaperUnits: boolean;
}

const FIXED_BY_SCENARIO = [
  "equation",
  "data",
  "protocol",
  "walls",
  "wallPoints",
  "history",
  "bundle",
  "start",
  "horizon",
  "validation",
  "test",
] as const;

/** Refuses trajectories that were made by hand and are unsound. Those from files are checked as they are read. */
function requireSound(trajectories: readonly Trajectory[]): void {
  const odd = trajectories.findIndex((other) => !sameFrameShape(other, trajectories[0]));
  if (odd >= 0) {
    throw new InputError(
      `The frames of data must all have one size, but number ${odd} has not ${
        describeFrame(trajectories[0])
      } ` +
        "like the first. Use resample to match them.",
    );
  }
  const broken = trajectories.findIndex((one) =>
    one.values?.length !== one.frames * frameSize(one) || !one.values.every(Number.isFinite) ||
    !(one.dt > 0 && one.axes.every(({ length }) => length > 0))
  );
  if (broken < 0) return;
  throw new InputError(
    `Trajectory ${broken} of data needs frames × points finite values, and a positive length and dt.`,
  );
}

function isInPaperUnits(equation: Equation, protocol: Protocol): boolean {
  const unitsOf = ({ length, initial }: Protocol): string => canonicalJson({ length, initial });
  const { protocols = {} } = PAPER_PROTOCOLS.find((entry) => entry.equation === findProtocolName(equation)) ??
    {};
  return Object.values<Protocol>(protocols).some((own) => unitsOf(own) === unitsOf(protocol));
}

function generatedSource(options: RunRequest, profile: Profile): Source {
  if (options.samples === undefined) {
    throw new InputError("Give samples, the number of trajectories to generate, or data.");
  }
  if (options.equation === undefined) {
    throw new InputError("Give the equation to generate data from, or data.");
  }
  const equation = parseEquation(options.equation);
  requireEvolution(equation.system);
  const { protocol, layout } = settleGeneration(equation, options);
  const { validation, test } = PROFILES[profile].heldOut[layout.axes.length - 1];
  return {
    equation,
    data: { protocol, generator: GENERATOR_VERSION },
    samples: requireInteger("samples", options.samples, 1),
    validationSamples: requireInteger("validationSamples", options.validationSamples ?? validation, 0),
    testSamples: requireInteger("testSamples", options.testSamples ?? test, 1),
    frames: protocol.frames,
    layout,
    inPaperUnits: !wallsOf(layout) && isInPaperUnits(equation, protocol),
  };
}

/**
 * Without the runs that are too short for a window and its score. The frames are planned for the median run, so
 * that one which was cut short does not shorten the windows of all.
 */
function selectLongEnough(data: Dataset, options: RunRequest): { usable: Dataset; frames: number } {
  const parts = listParts(data);
  const frames = parts.map((part) => part.frames).sort((a, b) => b - a)[(parts.length - 1) >> 1];
  const { history, bundle, firstTarget } = planFrames(
    options,
    frames,
    data.count === 1 ? planHeldOut(data, options) : undefined,
    data.header(0).axes.length,
  );
  const least = Math.max(history + bundle * (options.pushforward ? 2 : 1), firstTarget + 1);
  const kept = parts.filter((part) => part.frames >= least);
  return { usable: kept.length < parts.length ? selectParts(data, kept) : data, frames };
}

function givenSource(options: RunRequest, data: Dataset): Source {
  if (options.protocol !== undefined) {
    throw new InputError("protocol is for generated data. Leave it out when giving data.");
  }
  requireEvolution(data.header(0));
  requireSound(data.trajectories ?? []);
  const layout = data.header(0);
  const equation = options.equation === undefined ? undefined : equationFor(options.equation, layout);
  if (equation) requireEvolution(equation.system);
  const { usable, frames } = selectLongEnough(data, options);
  const held = planHeldOut(usable, options);
  const byTime = usable.count === 1;
  const train = byTime ? 1 : usable.count - held.valid - held.test;
  const isUsual = canonicalJson(held) === canonicalJson(planHeldOut(usable));
  const subject = `samples, after ${usable.count - train} of the data's trajectories are held out,`;
  return {
    equation,
    data: { sha256: checksumData(data) },
    usable,
    samples: requireInteger(subject, options.samples ?? train, 1, train),
    validationSamples: byTime ? Math.sign(held.valid) : held.valid,
    testSamples: byTime ? Math.sign(held.test) : held.test,
    ...byTime && { heldFrames: held, split: isUsual ? {} : { heldFrames: held } },
    frames,
    layout,
    inPaperUnits: false,
  };
}

function scenarioSource(options: RunRequest, name: ScenarioName): Source {
  const scenario = findScenario(name);
  const clash = options.method === "no"
    ? "method"
    : FIXED_BY_SCENARIO.find((key) => options[key] !== undefined);
  if (clash) throw new InputError(`The scenario ${name} fixes ${clash}. Leave that out.`);
  const equation = parseEquation(scenario.equation);
  const { train, valid, test } = SCENARIO_SETS;
  return {
    equation,
    data: { scenario, generator: GENERATOR_VERSION },
    samples: requireInteger("samples", options.samples ?? train.samples, 1),
    validationSamples: requireInteger("validationSamples", options.validationSamples ?? valid.samples, 0),
    testSamples: requireInteger("testSamples", options.testSamples ?? test.samples, 1),
    frames: train.frames,
    layout: scenarioLayout(equation, scenario),
    inPaperUnits: false,
  };
}

/** The source with any validation and test data that is given apart, in place of its own. */
function addGivenSets(source: Source, options: RunRequest): Source {
  const sets = [["validation", "validationSamples", "validationData"], [
    "test",
    "testSamples",
    "testData",
  ]] as const;
  return sets.reduce((sofar, [name, count, checksum]): Source => {
    const data = options[name];
    if (!data) return sofar;
    if (options[count] !== undefined) {
      throw new InputError(`${name} gives all of that data, so leave ${count} out.`);
    }
    requireSound(data.trajectories ?? []);
    return {
      ...sofar,
      [count]: data.count,
      split: { ...sofar.split, [checksum]: { sha256: checksumData(data) } },
    };
  }, source);
}

/** Checks the options that say what the data is. */
export function sourceOf(options: RunRequest, profile: Profile): Source {
  if (options.scenario !== undefined) return scenarioSource(options, options.scenario);
  const source = options.data === undefined
    ? generatedSource(options, profile)
    : givenSource(options, options.data);
  return addGivenSets(source, options);
}
