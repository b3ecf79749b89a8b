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
import { splitCounts } from "./split.ts";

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
  "horizon",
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
    validationSamples: validation,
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
    data.count === 1,
    data.header(0).axes.length,
  );
  const least = Math.max(history + bundle * (options.pushforward ? 2 : 1), firstTarget + 1);
  const kept = parts.filter((part) => part.frames >= least);
  return { usable: kept.length < parts.length ? selectParts(data, kept) : data, frames };
}

function givenSource(options: RunRequest, data: Dataset): Source {
  for (const name of ["protocol", "testSamples"] as const) {
    if (options[name] !== undefined) {
      throw new InputError(`${name} is for generated data. Leave it out when giving data.`);
    }
  }
  requireEvolution(data.header(0));
  requireSound(data.trajectories ?? []);
  const layout = data.header(0);
  const equation = options.equation === undefined ? undefined : equationFor(options.equation, layout);
  if (equation) requireEvolution(equation.system);
  const { usable, frames } = selectLongEnough(data, options);
  const { train, valid, test } = splitCounts(usable.count);
  const subject = `samples, after ${usable.count - train} of the data's trajectories are held out,`;
  return {
    equation,
    data: { sha256: checksumData(data) },
    usable,
    samples: requireInteger(subject, options.samples ?? train, 1, train),
    validationSamples: valid,
    testSamples: test,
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
    validationSamples: valid.samples,
    testSamples: requireInteger("testSamples", options.testSamples ?? test.samples, 1),
    frames: train.frames,
    layout: scenarioLayout(equation, scenario),
    inPaperUnits: false,
  };
}

/** Checks the options that say what the data is. */
export function sourceOf(options: RunRequest, profile: Profile): Source {
  if (options.scenario !== undefined) return scenarioSource(options, options.scenario);
  return options.data === undefined ? generatedSource(options, profile) : givenSource(options, options.data);
}
