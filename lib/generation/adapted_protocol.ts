// The protocol of a named equation, adapted to other values of its parameters. It keeps the named start, such as
// Gray-Scott's patches, which no derivation would find.
import type { Equation } from "../equations/equation.ts";
import { rounded } from "../numerics/rounding.ts";
import { isForced } from "./forcing.ts";
import { findNaturalScales } from "./natural_scales.ts";
import { runPilot } from "./pilot.ts";
import type { Protocol } from "./protocol_types.ts";

/** The factors on the points that are tried. */
const FINENESS = [1, 1.5, 2];
/** Coefficients that differ by more than a factor of ten are taken to be in other units. Exactly ten still passes. */
const SAME_UNITS = 10.01;
/** What would change by less than these factors stays as it is, so that data sets can be compared. */
const KEPT_WITHIN = { size: 2, length: 1.5, rate: 2, duration: 2.5 };

function isWithin(factor: number, most: number): boolean {
  return Math.abs(Math.log(factor)) < Math.log(most);
}

function unlessWithin(factor: number, most: number): number {
  return isWithin(factor, most) ? 1 : factor;
}

function listCoefficients({ system: { evolution, constraints, functions = [] } }: Equation): number[] {
  const terms = [...evolution, ...constraints].flatMap(({ left, right }) => [...left, ...right]);
  return [...terms, ...functions.flatMap(({ argument }) => argument)].map(({ coefficient }) => coefficient);
}

function withAxes(protocol: Protocol, stretch: number, fineness: number): Protocol {
  const change = ({ points, length }: { points: number; length: number }) => ({
    points: points * fineness,
    length: stretch === 1 ? length : rounded(length * stretch),
  });
  return {
    ...protocol,
    ...change(protocol),
    ...(protocol.y && { y: change(protocol.y) }),
    ...(protocol.z && { z: change(protocol.z) }),
  };
}

/**
 * The protocol of `named`, with as many points and as long a duration as `equation` needs, if its start suits it.
 * The two equations must have the same terms. `tail` is the greatest spectral tail to accept.
 */
export function adaptProtocol(
  equation: Equation,
  named: Equation,
  protocol: Protocol,
  tail?: number,
): Protocol | undefined {
  const [own, theirs] = [equation, named].map(({ system }) => findNaturalScales(system));
  const coefficients = listCoefficients(named);
  const sameUnits = listCoefficients(equation).every((value, i) =>
    isWithin(value / coefficients[i], SAME_UNITS)
  );
  const rescales = own.waveFixed === "outright" && !isForced(equation.system);
  const sameSizes = own.sizes.every((size, field) => isWithin(size / theirs.sizes[field], KEPT_WITHIN.size));
  if (!sameUnits && !(rescales && sameSizes)) return undefined;

  const stretch = rescales ? unlessWithin(theirs.wave / own.wave, KEPT_WITHIN.length) : 1;
  const usual = protocol.duration * (rescales ? unlessWithin(theirs.rate / own.rate, KEPT_WITHIN.rate) : 1);
  const limits = {
    fastestRate: protocol.solvedFrames / usual,
    patience: 0,
    shortest: usual,
    longest: usual,
    tail,
  };
  for (const fineness of FINENESS) {
    const draft = withAxes(protocol, stretch, fineness);
    const { safe, duration } = runPilot(equation, draft, limits);
    if (!safe) continue;
    const shortened = usual * unlessWithin(duration / usual, KEPT_WITHIN.duration);
    return { ...draft, duration: shortened === protocol.duration ? shortened : rounded(shortened) };
  }
  return undefined;
}
