// The default protocol of any typed equation. Dimensional analysis and the growth of small waves suggest a start
// and a domain; pilot solves shrink the domain until the grid holds what happens, and find the duration.
import type { Equation, System } from "../equations/equation.ts";
import { listPressures } from "../equations/pressure.ts";
import { isLinear } from "../equations/system.ts";
import { highestOrder } from "../equations/terms.ts";
import { findRateNames } from "../inspection/held_components.ts";
import { rounded } from "../numerics/rounding.ts";
import { commonPeriod } from "../symmetries/periods.ts";
import { forcingPeriods, isForced } from "./forcing.ts";
import { chooseDataScales, type Scales } from "./natural_scales.ts";
import { type PilotLimits, type PilotResult, runPilot, VISIBLE_CHANGE } from "./pilot.ts";
import type { Protocol, SineSeries } from "./protocol_types.ts";
import { frequencyAt } from "./small_waves.ts";
import { LIMIT, listStarts, type Start } from "./starts.ts";
import { reacts } from "./uniform_states.ts";

/** By dimension, as for the named equations. `width` is that of the initial spectrum. */
const SHAPES = {
  1: { points: 256, frames: 140, jitter: 0.1, tolerance: 1e-7, width: 2 },
  2: { points: 64, frames: 41, jitter: 0, tolerance: 1e-5, width: 2 },
  3: { points: 24, frames: 21, jitter: 0, tolerance: 1e-4, width: 1 },
};
/**
 * By dimension, the longest domain worth trying, in units of one over the natural wave number: about as many
 * wavelengths of a pattern, fronts of a reaction, or shocks and solitons of a flow as the points can hold.
 */
const LONGEST = {
  1: { pattern: 80, reaction: 100, flow: 200 },
  2: { pattern: 40, reaction: 64, flow: 200 },
  3: { pattern: 20, reaction: 32, flow: 32 },
};
/** An incompressible flow forms no shocks, so its domain may be this many times as long. */
const WITHOUT_SHOCKS = 4;
/** Each length that is tried is this share of the one before. */
const SHRINKING = 0.7;
/** A domain is no shorter than this in those units, about two natural wavelengths, unless a forcing's period is. */
const SHORTEST = 10;
/** Where a pattern forms, the initial spectrum is widened to this share of its wave number. */
const OF_PATTERN = 0.7;
/** The share of its spread that a start keeps on a second try, where waves break whatever the length. */
const WEAKENING = 0.3;
/** A domain stays a square if that takes at most this many periods of a forcing. */
const MOST_PERIODS_IN_SQUARE = 4;
/** In natural times, how long a quiet solution is watched. */
const PATIENCE = 50;
/** In e-foldings of an instability: the time until it shows, until it saturates, and the longest if it is linear. */
const GROWTH_TIMES = { shows: 10, saturates: 12, linear: 2 };
/** The share of the time to a blow-up that trajectories last. It leaves room for the jitter. */
const BEFORE_BLOW_UP = 0.75;
/** A solution lasts if it keeps this share of its spread, and is lively if it also changes by this much. */
const LIVELY = { survival: 0.2, change: 1.5 };
/** A later, less promising trial must change by this many times as much to be preferred. */
const CLEARLY_MORE = 1.2;

/** A protocol, and how its pilot fared. */
interface Trial extends PilotResult {
  readonly protocol: Protocol;
}

/** The lengths to try, longest first. A shorter domain holds fewer fine features. */
function listLengths(system: System, { wave, waveFixed }: Scales, start: Start): number[] {
  const longest = LONGEST[system.dimensions];
  function shrinkingFrom(first: number, unit: number, last = SHORTEST): number[] {
    return first < last ? [] : [rounded(first / unit), ...shrinkingFrom(SHRINKING * first, unit, last)];
  }
  if (start.pattern) return shrinkingFrom(longest.pattern, start.pattern);
  // From four periods of the forcing down to one.
  if (isForced(system)) return shrinkingFrom(8 * Math.PI, wave, SHRINKING * 2 * Math.PI);
  if (waveFixed === "not") return [2 * Math.PI];
  // A function of a slope bends only for waves about as short as the natural one.
  const bends = system.functions?.some(({ argument }) => highestOrder(argument) > 0);
  if (isLinear(system) || bends) return [rounded(2 * Math.PI * SHAPES[system.dimensions].width / wave)];
  // Fronts need room only where they spread by themselves.
  const reaction = start.growth > 0 ? longest.reaction : longest.reaction / 2;
  // A short domain would only hide a blow-up, by evening the start out.
  if (start.lifetime < Infinity) return [rounded(longest.reaction / 2 / wave)];
  const flow = listPressures(system).length > 0 ? WITHOUT_SHOCKS * longest.flow : longest.flow;
  return reacts(system) ? shrinkingFrom(reaction, wave, SHORTEST / 2) : shrinkingFrom(flow, wave);
}

/** The lengths of the axes nearest to `wanted` that fit the forcing: a square, where the periods allow one. */
function fitToForcing(system: System, wanted: number): number[] {
  const periods = forcingPeriods(system);
  const fit = (period: number): number => period * Math.max(1, Math.round(wanted / period));
  const given = periods.filter((period) => period !== undefined);
  if (given.length === 0) return periods.map(() => wanted);
  const common = commonPeriod(given);
  const square = common !== undefined && common <= MOST_PERIODS_IN_SQUARE * Math.max(...given);
  return periods.map((period) => fit(square ? common : period!));
}

function draftSeries(equation: Equation, start: Start, length: number): SineSeries {
  const { components } = equation.system;
  const width = Math.max(
    SHAPES[equation.system.dimensions].width,
    rounded(OF_PATTERN * (start.pattern ?? 0) * length / (2 * Math.PI)),
  );
  const spreads = [...start.spreads];
  // A rate is as large as the waves that it starts make it.
  const frequency = frequencyAt(start.linear, 2 * Math.PI * width / length);
  for (const [name, rate] of frequency > 0 ? findRateNames(equation) : []) {
    spreads[components.indexOf(rate)] = frequency * spreads[components.indexOf(name)];
  }
  const starts = components.map((name, i) => {
    return [name, { offset: rounded(start.state[i], 3), scale: rounded(spreads[i] / spreads[0]) }] as const;
  });
  const amplitude = rounded(spreads[0]);
  const limit = rounded(LIMIT * amplitude);
  const series = { terms: 10, waveNumbers: [1, 2, 3], amplitude, offset: 0, width, limit };
  if (starts.length === 1) return { ...series, offset: starts[0][1].offset };
  const differing = starts.filter(([, { offset, scale }]) => offset !== 0 || scale !== 1);
  return differing.length > 0 ? { ...series, components: Object.fromEntries(differing) } : series;
}

/** A protocol but for its duration. `fineness` is a factor on the points. */
function draftProtocol(equation: Equation, start: Start, lengths: readonly number[], fineness = 1): Protocol {
  const { points, frames, jitter, tolerance } = SHAPES[equation.system.dimensions];
  const shortest = Math.min(...lengths);
  const [x, y, z] = lengths.map((length) => ({
    points: 2 * Math.round(fineness * points * length / shortest / 2),
    length,
  }));
  return {
    ...x,
    ...(y && { y }),
    ...(z && { z }),
    frames,
    solvedFrames: frames,
    lengthJitter: isForced(equation.system) ? 0 : jitter,
    duration: 1,
    durationJitter: jitter,
    initial: draftSeries(equation, start, shortest),
    tolerance,
  };
}

/** The protocols to try from one start, the most demanding first. */
function listDrafts(equation: Equation, scales: Scales, start: Start): Protocol[] {
  const { system } = equation;
  const fitted = listLengths(system, scales, start).map((length) => fitToForcing(system, length));
  const domains = [...new Map(fitted.map((lengths) => [lengths.join(), lengths])).values()];
  const drafts = domains.map((lengths) => draftProtocol(equation, start, lengths));
  if (scales.waveFixed === "not" && !isLinear(system)) {
    // No length smooths a shock, but weaker waves travel further before they break.
    const weaker = { ...start, spreads: start.spreads.map((spread) => WEAKENING * spread) };
    return [...drafts, draftProtocol(equation, weaker, domains[0])];
  }
  // No domain is shorter than the forcing's period, so that one may need more points.
  return isForced(system) ? [...drafts, draftProtocol(equation, start, domains.at(-1)!, 2)] : drafts;
}

function pilotLimits({ system }: Equation, { rate }: Scales, start: Start, protocol: Protocol): PilotLimits {
  const { growth, linear, lifetime } = start;
  const wave = 2 * Math.PI * protocol.initial.width! / protocol.length;
  const eFolding = growth > 0 ? 1 / growth : 0;
  return {
    fastestRate: Math.max(rate, frequencyAt(linear, wave)),
    patience: Math.max(PATIENCE / rate, GROWTH_TIMES.shows * eFolding),
    shortest: GROWTH_TIMES.saturates * eFolding,
    longest: growth > 0 && isLinear(system) ? GROWTH_TIMES.linear * eFolding : BEFORE_BLOW_UP * lifetime,
  };
}

/** The trial in which the most happened; of those that are about as good, the first. */
function mostChanged(trials: readonly Trial[]): Trial {
  return trials.reduce((best, trial) => trial.change > CLEARLY_MORE * best.change ? trial : best);
}

/** The first draft whose pilot is safe, or else the one that got furthest. */
function tryStart(equation: Equation, scales: Scales, start: Start): Trial {
  const trials: Trial[] = [];
  for (const protocol of listDrafts(equation, scales, start)) {
    const trial = {
      protocol,
      ...runPilot(equation, protocol, pilotLimits(equation, scales, start, protocol)),
    };
    if (trial.safe) return trial;
    trials.push(trial);
  }
  return mostChanged(trials);
}

function lasts({ safe, survival, change }: Trial): boolean {
  return safe && survival > LIVELY.survival && change > VISIBLE_CHANGE;
}

/** The first lively trial. Failing that, one that ends in a pattern is better than one that ends uniform. */
function chooseTrial(equation: Equation): Trial {
  const scales = chooseDataScales(equation.system);
  const trials: Trial[] = [];
  for (const start of listStarts(equation.system, scales)) {
    const trial = tryStart(equation, scales, start);
    if (lasts(trial) && trial.change > LIVELY.change) return trial;
    trials.push(trial);
  }
  return mostChanged(trials.some(lasts) ? trials.filter(lasts) : trials);
}

/** A protocol under which the equation's solutions are resolved, stay bounded and visibly change, if there is one. */
export function deriveProtocol(equation: Equation): Protocol | undefined {
  const { protocol, duration } = chooseTrial(equation);
  return duration > 0 ? { ...protocol, duration: rounded(duration, 3) } : undefined;
}
