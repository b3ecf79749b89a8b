// Symmetries need coefficients that are exactly equal, which no fit gives unless they are one number.
import { type Estimate, estimate } from "./estimate.ts";
import type { Law } from "./laws.ts";
import { type Candidate, countDerivatives } from "./library.ts";
import { scaled, type Sum } from "../equations/terms.ts";
import type { WeakForm } from "./weak_form.ts";

/** A term of one law. Its coefficient is `sign` times that of its group. */
export interface Member {
  readonly law: Law;
  readonly term: Candidate;
  /** Its place among the law's terms. */
  readonly place: number;
  readonly sign: number;
}

/** A fit of all laws at once, with one coefficient a group. */
export interface JointFit {
  readonly groups: readonly (readonly Member[])[];
  readonly estimate: Estimate;
}

/** A joint fit with ties, and the fit of the same terms with none. */
export interface TiedFit extends JointFit {
  readonly untied: JointFit;
}

/** Coefficients within this many standard errors of each other cannot be told apart. */
const APART = 3.5;
/** If that allows a difference of more than this share, their agreement may well be chance. */
const LOOSEST_TIE = 0.25;

/** Equal for terms whose coefficients have the same units. Any other two are equal only by a choice of units. */
function describeUnits({ law, term }: Member): string {
  const { fields, inTime, inSpace } = countDerivatives(term);
  return [fields.length, fields.filter((field) => field < 0).length, law.order - inTime, inSpace].join();
}

function fitGroups(weak: WeakForm, laws: readonly Law[], groups: JointFit["groups"]): JointFit | undefined {
  const groupSums = (group: readonly Member[]): Sum[] =>
    laws.flatMap((law) =>
      law.target.map((_, part) =>
        group.filter((member) => member.law === law).flatMap(({ term, sign }) =>
          scaled(term.sums[part], sign)
        )
      )
    );
  const fit = estimate(weak, {
    target: laws.flatMap(({ target }) => target),
    terms: groups.map(groupSums),
    weights: laws.flatMap(({ target, weights }) => target.map(() => weights)),
  });
  return fit && { groups, estimate: fit };
}

/** The groups after joining the two that are hardest to tell apart, up to their signs, if any two are. */
function joinClosest(
  { groups, estimate: { coefficients, covariance } }: JointFit,
): JointFit["groups"] | undefined {
  const pairs = groups.flatMap((_, j) => groups.slice(0, j).map((_, i) => ({ i, j })))
    .filter(({ i, j }) => describeUnits(groups[i][0]) === describeUnits(groups[j][0]))
    .map(({ i, j }) => {
      const sign = Math.sign(coefficients[i] * coefficients[j]);
      const variance = covariance[i][i] + covariance[j][j] - 2 * sign * covariance[i][j];
      const isSharp = APART * Math.sqrt(variance) < LOOSEST_TIE * Math.abs(coefficients[i]);
      const gap = Math.abs(coefficients[i] - sign * coefficients[j]);
      return { i, j, sign, distance: isSharp ? gap / Math.sqrt(variance) : Infinity };
    });
  const [closest] = pairs.filter(({ distance }) => distance < APART).sort((a, b) => a.distance - b.distance);
  if (!closest) return undefined;
  const { i, j, sign } = closest;
  const joining = groups[j].map((member) => ({ ...member, sign: sign * member.sign }));
  return groups.with(i, [...groups[i], ...joining]).toSpliced(j, 1);
}

/** Fits some terms for each law, and ties the coefficients that the data cannot tell apart. */
export function fitWithTies(
  weak: WeakForm,
  laws: readonly Law[],
  terms: readonly (readonly Candidate[])[],
): TiedFit | undefined {
  const untied = fitGroups(
    weak,
    laws,
    laws.flatMap((law, i) => terms[i].map((term, place) => [{ law, term, place, sign: 1 }])),
  );
  if (!untied) return undefined;
  for (let fit = untied;;) {
    const groups = joinClosest(fit);
    const tied = groups && fitGroups(weak, laws, groups);
    if (!tied) return { ...fit, untied };
    fit = tied;
  }
}
