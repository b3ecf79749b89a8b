// A default protocol for any system. Dimensional analysis and the growth of small waves suggest a start and a
// domain; pilot solves shrink the domain until the grid holds what happens, and find the duration.
import type { Equation, System } from "../equations/equation.ts";
import { isLinear } from "../equations/system.ts";
import { rounded } from "../numerics/rounding.ts";
import { InputError } from "../support/errors.ts";
import { commonPeriod, forcingPeriods } from "./forcing.ts";
import { rateNamesOf } from "../inspection/held_components.ts";
import { naturalScales, type Scales } from "./natural_scales.ts";
import { type Flight, type FlightPlan, fly } from "./pilot.ts";
import type { Protocol, SineSeries } from "./protocol_types.ts";
import { frequencyAt } from "./small_waves.ts";
import { LIMIT, type Start, startsOf } from "./starts.ts";
import { reacts } from "./uniform_states.ts";

/** By dimension. Lengths are the first to be tried, times the natural wave number. */
const SHAPES = {
  1: { points: 256, frames: 140, jitter: 0.1, tolerance: 1e-7, patterned: 80, reacting: 100, flowing: 200 },
  2: { points: 64, frames: 41, jitter: 0, tolerance: 1e-5, patterned: 40, reacting: 64, flowing: 200 },
};
/** The width of the initial spectrum where no wave stands out. */
const WIDTH = 2;
const SHRINKING = 0.7;

/** A protocol, and how its pilot fared. */
interface Trial {
  readonly protocol: Protocol;
  readonly flight: Flight;
}

/** The lengths to try, longest first. A shorter domain holds fewer fine features. */
function lengthsFor(system: System, scales: Scales, { pattern, lifetime, growth }: Start): number[] {
  const { patterned, reacting, flowing } = SHAPES[system.dimensions];
  const shrinking = (first: number, count: number): number[] =>
    Array.from({ length: count }, (_, i) => rounded(first * SHRINKING ** i));
  if (forcingPeriods(system).some(Boolean) && !pattern) return shrinking(8 * Math.PI / scales.wave, 5);
  if (pattern) return shrinking(patterned / pattern, 5);
  if (scales.waveFixed === "not") return [2 * Math.PI];
  if (isLinear(system)) return [rounded(2 * Math.PI * WIDTH / scales.wave)];
  // A short domain would only hide a blow-up, by evening the start out.
  if (lifetime < Infinity) return shrinking(0.5 * reacting / scales.wave, 1);
  if (!reacts(system)) return shrinking(flowing / scales.wave, 9);
  return shrinking((growth > 0 ? 1 : 0.5) * reacting / scales.wave, 7);
}

/** The lengths of the axes nearest to `wanted` that fit the forcing: a square, where the periods allow one. */
function fittedLengths(system: System, wanted: number): number[] {
  const periods = forcingPeriods(system);
  const fit = (period: number): number => period * Math.max(1, Math.round(wanted / period));
  const given = periods.filter((period) => period !== undefined);
  if (given.length === 0) return periods.map(() => wanted);
  const common = commonPeriod(given.map((period) => 2 * Math.PI / period));
  const square = common !== undefined && common <= 4 * Math.max(...given);
  return periods.map((period) => fit(square ? common : period!));
}

function seriesFor(equation: Equation, start: Start, length: number): SineSeries {
  const { system } = equation;
  const width = Math.max(WIDTH, rounded(0.7 * (start.pattern ?? 0) * length / (2 * Math.PI)));
  const spreads = [...start.spreads];
  // A rate is as large as the waves that it starts make it.
  const frequency = frequencyAt(start.linear, 2 * Math.PI * width / length);
  for (const [name, rate] of frequency > 0 ? rateNamesOf(equation) : []) {
    spreads[system.components.indexOf(rate)] = frequency * spreads[system.components.indexOf(name)];
  }
  const starts = system.components.map((name, i) => {
    return [name, { offset: rounded(start.state[i], 3), scale: rounded(spreads[i] / spreads[0]) }] as const;
  });
  const amplitude = rounded(spreads[0]);
  const series = {
    terms: 10,
    waveNumbers: [1, 2, 3],
    amplitude,
    offset: 0,
    width,
    limit: rounded(LIMIT * amplitude),
  };
  if (starts.length === 1) return { ...series, offset: starts[0][1].offset };
  const differing = starts.filter(([, { offset, scale }]) => offset !== 0 || scale !== 1);
  return differing.length > 0 ? { ...series, components: Object.fromEntries(differing) } : series;
}

function draftFor(equation: Equation, start: Start, lengths: readonly number[], fineness: number): Protocol {
  const { system } = equation;
  const { points, frames, jitter, tolerance } = SHAPES[system.dimensions];
  const shortest = Math.min(...lengths);
  const [x, y] = lengths.map((length) => ({
    points: 2 * Math.round(fineness * points * length / shortest / 2),
    length,
  }));
  return {
    ...x,
    ...(y && { y }),
    frames,
    solvedFrames: frames,
    lengthJitter: forcingPeriods(system).some(Boolean) ? 0 : jitter,
    duration: 1,
    durationJitter: jitter,
    initial: seriesFor(equation, start, shortest),
    tolerance,
  };
}

function draftsFor(equation: Equation, scales: Scales, start: Start): Protocol[] {
  const { system } = equation;
  const fitted = lengthsFor(system, scales, start).map((length) => fittedLengths(system, length));
  const domains = [...new Map(fitted.map((lengths) => [lengths.join(), lengths])).values()];
  const drafts = domains.map((lengths) => draftFor(equation, start, lengths, 1));
  if (scales.waveFixed === "not" && !isLinear(system)) {
    // No length smooths a shock, but weaker waves travel further before they break.
    const weaker = { ...start, spreads: start.spreads.map((spread) => 0.3 * spread) };
    return [...drafts, draftFor(equation, weaker, domains[0], 1)];
  }
  if (!forcingPeriods(system).some(Boolean)) return drafts;
  // No domain is shorter than the forcing's period, so that one may need more points.
  return [...drafts, draftFor(equation, start, domains.at(-1)!, 2)];
}

function planFor(equation: Equation, { rate }: Scales, start: Start, protocol: Protocol): FlightPlan {
  const { growth, linear, lifetime } = start;
  const wave = 2 * Math.PI * protocol.initial.width! / protocol.length;
  const grows = growth > 0;
  return {
    fastestRate: Math.max(rate, frequencyAt(linear, wave)),
    patience: Math.max(50 / rate, grows ? 10 / growth : 0),
    shortest: grows ? 12 / growth : 0,
    // Nothing saturates a linear instability.
    longest: grows && isLinear(equation.system) ? 2 / growth : 0.75 * lifetime,
  };
}

/** The trial in which the most happened; of those that are about as good, the first. */
function furthest(trials: readonly Trial[]): Trial {
  return trials.reduce((best, trial) => trial.flight.path > 1.2 * best.flight.path ? trial : best);
}

/** The first draft whose pilot is safe, or else the one that got furthest. */
function bestTrial(equation: Equation, scales: Scales, start: Start): Trial {
  const trials: Trial[] = [];
  for (const protocol of draftsFor(equation, scales, start)) {
    const trial = { protocol, flight: fly(equation, protocol, planFor(equation, scales, start, protocol)) };
    if (trial.flight.safe) return trial;
    trials.push(trial);
  }
  return furthest(trials);
}

/** A protocol under which the system's solutions are resolved, stay bounded and visibly change. */
export function pilotedProtocol(equation: Equation): Protocol {
  const scales = naturalScales(equation.system);
  const trials: Trial[] = [];
  const lives = ({ flight }: Trial): boolean => flight.safe && flight.survival > 0.2 && flight.path > 1.5;
  for (const start of startsOf(equation.system, scales)) {
    trials.push(bestTrial(equation, scales, start));
    if (trials.some(lives)) break;
  }
  const { protocol, flight } = trials.find(lives) ?? furthest(trials);
  if (flight.duration > 0) return { ...protocol, duration: rounded(flight.duration) };
  throw new InputError(
    `No protocol was found for ${equation.text}: every trial solve failed at once. ` +
      "Check the equation's signs, or solve it from initial conditions of your own.",
  );
}
