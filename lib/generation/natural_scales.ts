// Dimensional analysis of any system. In logarithms, a term's size is linear in the sizes of the fields, the wave
// number and the rate. The natural scales bring the terms of each row as near to one size as least squares can.
import type { Row, System, SystemTerm } from "../equations/equation.ts";
import { functionAt, isConstantLinear, listRealFields, rightTerms } from "../equations/system.ts";
import { dampingSign, type Term, totalOrder } from "../equations/terms.ts";
import { mean } from "../numerics/statistics.ts";
import { applied, buildMatrix, inverse } from "../numerics/matrix.ts";
import { isForced, listForcingVectors } from "./forcing.ts";
import { fastestGrowth, frequencyAt } from "./small_waves.ts";
import { linearisedAt, reacts } from "./uniform_states.ts";

/** The scales at which a system's terms balance. Where a symmetry leaves a choice, the first size is 1. */
export interface Scales {
  /** Of each component, and then each auxiliary. */
  readonly sizes: readonly number[];
  readonly wave: number;
  readonly rate: number;
  /** Whether the terms fix `wave`: outright, only once the size is chosen, or not at all. */
  readonly waveFixed: "outright" | "by size" | "not";
}

/** The logarithm of a size: `constant` plus `powers` times the logarithms of the scales. */
interface LogSize {
  readonly powers: readonly number[];
  readonly constant: number;
}

/**
 * Ridge weights, which pull a scale towards 1 where the equation leaves it free. The first field's size is pulled most,
 * and so is fixed first; then the wave number; then the rest.
 */
const PULL = { size: 1e-5, wave: 1e-8, rest: 1e-11 };
/** The weight that ties the wave number to that of a forcing. */
const FORCED = 100;
/** The wave number counts as depending on a pull if it follows more than this share of a change in the pull's target. */
const FREE = 0.05;
/** The functions that grow with their argument, and so have no scale of their own. */
const SCALING_KINDS: readonly string[] = ["bracket", "abs"];
/** Damped waves turn this many times as fast as they decay: they travel, and the damping still shows. */
const QUALITY_FACTOR = 10;

/** For each field, the field whose size it shares: the two parts of a complex one have the same. */
function sharedSizes({ unknowns }: System): number[] {
  const isImaginary = unknowns.flatMap((unknown) =>
    listRealFields(unknown).map((_, i) => unknown.complex && i % 2 === 1)
  );
  return isImaginary.map((imaginary, field) => field - Number(imaginary));
}

/**
 * The scales are the fields' sizes, then the wave number, then the rate. A coordinate is as large as its scale, a
 * bracket as the first term in it, and any other function is about 1.
 */
function logSize(system: System, { coefficient, factors }: Term, rates = 0): LogSize {
  const shared = sharedSizes(system);
  const wave = shared.length;
  const powers = [...shared.map(() => 0), 0, rates];
  let constant = Math.log(Math.abs(coefficient));
  for (const { field, orders, power } of factors) {
    const own = functionAt(system, field);
    if (!own) {
      powers[shared[field]] += power;
      powers[wave] += power * totalOrder({ orders });
    } else if (own.argument.length === 0) {
      powers[own.kind === "t" ? wave + 1 : wave] -= power;
    } else if (SCALING_KINDS.includes(own.kind)) {
      const inner = logSize(system, own.argument[0]);
      inner.powers.forEach((each, i) => powers[i] += power * each);
      constant += power * inner.constant;
    }
  }
  return { powers, constant };
}

/** Rows that balance the terms in each function's argument, and bring them to 1 where the function bends there. */
function listArgumentRows(system: System): Row[] {
  const one = { coefficient: 1, fraction: "1", factors: [] };
  return rightTerms(system).flatMap(({ factors }) => factors).flatMap(({ field, power }) => {
    const { kind, argument = [] } = functionAt(system, field) ?? {};
    if (argument.length === 0) return [];
    // A power of an exponential is a factor on its argument.
    const right = argument.map((term) =>
      kind === "exp" ? { ...term, coefficient: power * term.coefficient } : term
    );
    return { left: SCALING_KINDS.includes(kind!) ? [] : [one], right };
  });
}

/** How far each term of a row is from their mean. Of terms that scale alike, the largest stands for all. */
function listImbalances(system: System, { left, right }: Row, evolves: boolean): LogSize[] {
  const all = [
    ...left.map((term) => logSize(system, term, Number(evolves))),
    ...right.map((term) => logSize(system, term)),
  ].sort((a, b) => a.constant - b.constant);
  const sizes = [...new Map(all.map((size) => [size.powers.join(), size])).values()];
  return sizes.map(({ powers, constant }) => ({
    powers: powers.map((power, i) => power - mean(sizes.map((size) => size.powers[i]))),
    constant: constant - mean(sizes.map((size) => size.constant)),
  }));
}

/** The scales of a system. */
export function findNaturalScales(system: System): Scales {
  const shared = sharedSizes(system);
  const wave = shared.length;
  const pulls = [PULL.size, ...shared.slice(1).map(() => PULL.rest), PULL.wave, PULL.rest];
  const imbalances = [
    ...system.evolution.flatMap((row) => listImbalances(system, row, true)),
    ...[...system.constraints, ...listArgumentRows(system)].flatMap((row) =>
      listImbalances(system, row, false)
    ),
  ];
  const forced = Math.max(0, ...listForcingVectors(system).map((vector) => Math.hypot(...vector)));
  if (forced > 0) {
    const powers = pulls.map((_, i) => i === wave ? FORCED : 0);
    imbalances.push({ powers, constant: -FORCED * Math.log(forced) });
  }

  const total = (of: (size: LogSize) => number): number =>
    imbalances.reduce((sum, size) => sum + of(size), 0);
  const solver = inverse(buildMatrix(
    pulls.length,
    (i, j) => total(({ powers }) => powers[i] * powers[j]) + (i === j ? pulls[i] : 0),
  ));
  const logs = applied(solver, pulls.map((_, i) => -total(({ powers, constant }) => powers[i] * constant)));
  const waveFollows = (scale: number): boolean =>
    Math.abs(solver[wave * pulls.length + scale] * pulls[scale]) > FREE;
  const ifFixed = waveFollows(0) ? "by size" : "outright";
  return {
    sizes: shared.map((field) => Math.exp(logs[field])),
    wave: Math.exp(logs[wave]),
    rate: Math.exp(logs[wave + 1]),
    waveFixed: waveFollows(wave) ? "not" : ifFixed,
  };
}

/** The system with a factor on each term by which a component damps itself, such as u_xx or −u in u's row. */
function withDamping(system: System, factor: number): System {
  function damps(term: SystemTerm, row: number): boolean {
    if (!isConstantLinear(system, term) || term.factors[0].field !== row) return false;
    return dampingSign(term.factors[0]) * term.coefficient > 0;
  }
  const evolution = system.evolution.map(({ left, right }, row) => ({
    left,
    right: right.map((term) => damps(term, row) ? { ...term, coefficient: factor * term.coefficient } : term),
  }));
  return { ...system, evolution };
}

/**
 * The scales to make data at: the natural ones, unless the system carries waves that nothing feeds. Where damping
 * balances the other terms, those would die before they had moved, so it is weighed as if it were stronger.
 */
export function chooseDataScales(system: System): Scales {
  const natural = findNaturalScales(system);
  if (natural.waveFixed !== "outright" || reacts(system) || isForced(system)) return natural;
  const undamped = linearisedAt(withDamping(system, 0), natural.sizes.map(() => 0));
  const carriesWaves = frequencyAt(undamped, natural.wave) > 0 &&
    fastestGrowth(undamped, natural.wave).growth <= 0;
  return carriesWaves ? findNaturalScales(withDamping(system, QUALITY_FACTOR)) : natural;
}
