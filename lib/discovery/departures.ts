// The ways in which the true law may depart from a fitted one, and a test of each.
import { termDegree, times, totalOrder } from "../equations/terms.ts";
import { AXIS_NAMES } from "../grids/axis.ts";
import type { Data } from "./data.ts";
import type { Law } from "./laws.ts";
import { type Candidate, COMMON } from "./library.ts";
import type { Probe, Remainder } from "./remainder.ts";
import { modulus, power } from "./written_terms.ts";

/** One way in which a law may be wrong, and how much the data speaks for it. */
export interface Departure {
  /** Completes "It fits better if". */
  readonly text: string;
  /** Whether a law that departs so still has the shifts in space and time. */
  readonly keepsShifts: boolean;
  /** Whether it only adds terms of the library, which would fit a part of any other departure too. */
  readonly inLibrary: boolean;
  /** In standard errors under the noise. */
  readonly significance: number;
  /** The significance that the best of its terms hardly ever reaches by chance. */
  readonly byChance: number;
  /** The squared error that it would remove. */
  readonly gain: number;
  /** The most that one of its terms could remove, for all that the data says. */
  readonly mostGain: number;
}

/** Each departure may add so many terms, so that their gains can be compared. */
const TERMS_ADDED = 3;
/** A coefficient may vary as these waves do, which fit whole into a periodic axis and by halves into any other. */
const MODES = [1, 2, 3, 4];

/** The share of true laws that may seem to depart in any one way: 2% over all five or six ways. */
const FALSE_ALARMS = 0.004;

/** A bound on the largest of `count` normal scores, widened as Student's t is for errors from so few draws. */
function boundChance(count: number, draws: number): number {
  const normal = Math.sqrt(2 * Math.log(count / FALSE_ALARMS));
  return draws && normal * (1 + (normal ** 2 + 1) / (4 * draws)) * Math.sqrt(1 - 2 / draws);
}

/**
 * The terms whose coefficients may vary: the law's own, and a source, a rate and a drift, which may average to
 * zero.
 */
function listVaryingTerms({ library, variable }: Law, terms: readonly Candidate[]): Candidate[] {
  const simplest = library.filter(({ sums, cost }) =>
    cost === COMMON &&
    sums.flat().every((term) =>
      termDegree(term) <= 1 &&
      term.factors.every((jet) => variable.fields.includes(jet.field) && totalOrder(jet) <= 1)
    )
  );
  return [...new Set([...terms, ...simplest])];
}

function listProfilesAlong({ weak }: Data, axis: number): Float64Array[] {
  const isPeriodic = weak.samples.every(({ periodic }) => periodic[axis]);
  const waves = isPeriodic ? [Math.cos, Math.sin] : [Math.cos];
  return MODES.flatMap((mode) =>
    waves.map((wave) =>
      Float64Array.from(weak.centres, (centre) => wave((isPeriodic ? 2 : 1) * Math.PI * mode * centre[axis]))
    )
  );
}

function listProfilesBySample({ weak: { samples, owners } }: Data): Float64Array[] {
  if (samples.length === 1) return [];
  return samples.map((_, sample) => Float64Array.from(owners, (owner) => Number(owner === sample)));
}

/** Each term times the first two powers of each unknown that it holds, or of the law's own. */
export function listHigherPowers({ setting }: Data, law: Law, terms: readonly Candidate[]): Probe[] {
  return terms.flatMap(({ sums }) => {
    const held = sums.flat().flatMap(({ factors }) => factors.map(({ field }) => field));
    return setting.variables.filter((u) => u === law.variable || held.includes(u.fields[0]))
      .flatMap((u) => u.fields.length === 2 ? [modulus(u, 2)] : [u, power(u, 2)])
      .map((factor) => ({ sums: sums.map((sum) => times(sum, factor.real)) }));
  });
}

/** Tests the fit of some terms against each way of being wrong. The one that would remove most comes first. */
export function testDepartures(
  data: Data,
  law: Law,
  terms: readonly Candidate[],
  fit: Remainder,
): Departure[] {
  function test<P extends Probe>(
    probes: readonly P[],
    describe: (best: P) => string,
    keepsShifts: boolean,
    count = TERMS_ADDED,
  ): Departure[] {
    const scores = fit.scoreBest(probes, count);
    if (scores.length === 0) return [];
    const significance = Math.max(...scores.map((score) => score.significance));
    const mostGain = Math.max(...scores.map((score) => score.mostGain));
    const byChance = boundChance(probes.length, data.weak.draws);
    const gain = scores.reduce((sum, score) => sum + score.gain, 0);
    return [{
      text: describe(scores[0].probe),
      keepsShifts,
      inLibrary: "label" in probes[0],
      significance,
      byChance,
      mostGain,
      gain,
    }];
  }
  const vary = (varying: readonly Candidate[], profiles: readonly Float64Array[]): Probe[] =>
    varying.flatMap(({ sums }) => profiles.map((profile) => ({ sums, profile })));
  const along = (axis: number): Probe[] => vary(listVaryingTerms(law, terms), listProfilesAlong(data, axis));
  // A forcing by waves is a source that varies.
  const others = law.library.filter((term) => !terms.includes(term) && !term.sums.flat()[0].wave);
  const bySample = listProfilesBySample(data);
  return [
    ...data.setting.axes.flatMap((axis) =>
      test(along(axis), () => `a coefficient or a source varies along ${AXIS_NAMES[axis - 1]}`, false)
    ),
    ...test(along(0), () => "a coefficient or a source varies in time", false),
    ...test(
      vary(terms, bySample),
      () =>
        "a coefficient differs between the trajectories (name a parameter that the file holds with --given)",
      false,
      Math.max(TERMS_ADDED, Math.min(8, bySample.length - 1)),
    ),
    ...test(
      listHigherPowers(data, law, terms),
      () => "it has higher powers, as sin(u), a fractional power or a saturating rate would give it",
      true,
    ),
    ...test(
      others,
      ({ label }) => `it has further terms, such as ${label}`,
      true,
    ),
  ].sort((a, b) => b.gain - a.gain);
}
