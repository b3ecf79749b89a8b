// Where a run's trajectories come from.
import { GENERATOR_VERSION } from "../generation/generate.ts";
import { PAPER_PROTOCOLS } from "../generation/paper_protocols.ts";
import type { Protocol } from "../generation/protocol.ts";
import { scenarioLayout, scenarioOf } from "../generation/scenario_data.ts";
import { type Scenario, SCENARIO_SETS, type ScenarioName } from "../generation/scenarios.ts";
import { generationOf } from "../generation/walled_protocol.ts";
import type { Equation } from "../equations/equation.ts";
import { equationFor } from "../equations/equation_for.ts";
import { parseEquation } from "../equations/parse.ts";
import { frameSize, type Layout, type Trajectory } from "../grids/trajectory.ts";
import { requireInteger } from "../support/checks.ts";
import { canonicalJson, digest } from "../support/digest.ts";
import { InputError } from "../support/errors.ts";
import { requireOneSize } from "../training/inference.ts";
import { wallsOf } from "../grids/unfold.ts";
import type { RunRequest } from "./options.ts";
import { pickByDimension, type Profile, PROFILES } from "./profiles.ts";
import { splitCounts } from "./split.ts";

/** The data of a run, before any is made. */
export interface Source {
  equation?: Equation;
  data: { protocol: Protocol; generator: number } | { scenario: Scenario; generator: number } | {
    sha256: string;
  };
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

function checksumOf(data: readonly Trajectory[]): string {
  return digest(...data.flatMap(({ values, axes: [x, ...others], dt, startTime, components }) => {
    const otherAxes = others.flatMap(({ points, length, origin }) => [points, length, origin]);
    const names = components.join() === "u" ? [] : components;
    return [`${[x.length, x.origin, dt, startTime, ...otherAxes, ...names]}`, values];
  }));
}

function requireTrajectories(data: readonly Trajectory[]): void {
  requireOneSize("data", data);
  const broken = data.findIndex((one) =>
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
  const { protocols = {} } = PAPER_PROTOCOLS.find((entry) => entry.equation === equation.name) ?? {};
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
  const { protocol, layout } = generationOf(equation, options);
  const { validation, test } = pickByDimension(PROFILES[profile].heldOut, layout.axes.length);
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

function givenSource(options: RunRequest, data: readonly Trajectory[]): Source {
  for (const name of ["protocol", "testSamples"] as const) {
    if (options[name] !== undefined) {
      throw new InputError(`${name} is for generated data. Leave it out when giving data.`);
    }
  }
  requireTrajectories(data);
  const { train, valid, test } = splitCounts(data.length);
  const subject = `samples, after ${data.length - train} of the data's trajectories are held out,`;
  return {
    equation: options.equation === undefined ? undefined : equationFor(options.equation, data[0]),
    data: { sha256: checksumOf(data) },
    samples: requireInteger(subject, options.samples ?? train, 1, train),
    validationSamples: valid,
    testSamples: test,
    frames: data[0].frames,
    layout: data[0],
    inPaperUnits: false,
  };
}

function scenarioSource(options: RunRequest, name: ScenarioName): Source {
  const scenario = scenarioOf(name);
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
