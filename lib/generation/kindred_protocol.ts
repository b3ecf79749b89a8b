// A table's protocol, for its equation with other coefficients.
import type { Equation, SystemTerm } from "../equations/equation.ts";
import { rounded } from "../numerics/rounding.ts";
import { COARSE_TAILS } from "./field_protocols.ts";
import { forcingPeriods } from "./forcing.ts";
import { naturalScales } from "./natural_scales.ts";
import { fly } from "./pilot.ts";
import type { Protocol } from "./protocol_types.ts";

/** The factors on the points that are tried. */
const FINENESS = [1, 1.5, 2];
/** Coefficients further apart than this are taken to be in other units. */
const FURTHEST = 10;

function termsOf(equation: Equation): SystemTerm[] {
  const { evolution, constraints } = equation.system;
  return [...evolution, ...constraints].flatMap(({ left, right }) => [...left, ...right]);
}

/** Whether two equations differ only in the sizes of their coefficients. */
export function areKindred(a: Equation, b: Equation): boolean {
  const formOf = (equation: Equation): string =>
    JSON.stringify(equation.system, (key, value) => {
      if (key === "coefficient") return Math.sign(value);
      return key === "fraction" ? undefined : value;
    });
  return formOf(a) === formOf(b);
}

function withAxes(protocol: Protocol, stretch: number, fineness: number): Protocol {
  const axisOf = ({ points, length }: { points: number; length: number }) => ({
    points: points * fineness,
    length: stretch === 1 ? length : rounded(length * stretch),
  });
  return { ...protocol, ...axisOf(protocol), ...(protocol.y && { y: axisOf(protocol.y) }) };
}

/** What is within a factor of the table's stays as it is there, so that data sets can be compared. */
function unlessNear(factor: number, within: number): number {
  return Math.abs(Math.log(factor)) < Math.log(within) ? 1 : factor;
}

/** The protocol of `kin` with as many points and as long a duration as `equation` needs, if its start suits it. */
export function kindredProtocol(equation: Equation, kin: Equation, protocol: Protocol): Protocol | undefined {
  const [own, theirs] = [equation, kin].map((each) => naturalScales(each.system));
  const kinTerms = termsOf(kin);
  const near = termsOf(equation).every(({ coefficient }, i) =>
    unlessNear(coefficient / kinTerms[i].coefficient, 1.001 * FURTHEST) === 1
  );
  const follows = own.waveFixed === "outright" && !forcingPeriods(equation.system).some(Boolean);
  const sameSizes = own.sizes.every((size, field) => unlessNear(size / theirs.sizes[field], 2) === 1);
  if (!near && !(follows && sameSizes)) return undefined;

  const stretch = follows ? unlessNear(theirs.wave / own.wave, 1.5) : 1;
  const usual = protocol.duration * (follows ? unlessNear(theirs.rate / own.rate, 2) : 1);
  const plan = {
    fastestRate: protocol.solvedFrames / usual,
    patience: 0,
    shortest: usual,
    longest: usual,
    tail: COARSE_TAILS[kin.name],
  };
  for (const fineness of FINENESS) {
    const draft = withAxes(protocol, stretch, fineness);
    const { safe, duration } = fly(equation, draft, plan);
    if (!safe) continue;
    const shortened = usual * unlessNear(duration / usual, 2.5);
    return { ...draft, duration: shortened === protocol.duration ? shortened : rounded(shortened) };
  }
  return undefined;
}
