// Checks a map without a solver, on the Taylor coefficients of solutions at random points. It evaluates the
// system's own terms in floating point, and shares nothing with the derivation.
import type { Row, System } from "../equations/equation.ts";
import { Evaluation } from "../equations/evaluate.ts";
import { countUnknownFields, listFieldNames } from "../equations/system.ts";
import { type Jet, jetKey, raisedJet, totalOrder } from "../equations/terms.ts";
import type { Header } from "../grids/trajectory.ts";
import { applied, combine, gramMatrix, inverse, planCholeskySolve } from "../numerics/matrix.ts";
import { Random } from "../numerics/random.ts";
import { DivergenceError } from "../support/errors.ts";
import { Memo, WeakMemo } from "../support/memo.ts";
import { withPhases } from "../symmetries/carriers.ts";
import { fitToLayout } from "../symmetries/fitting.ts";
import type { FrameMap, PointMap } from "../symmetries/symmetry.ts";

/** A solution near one point. The first order of a jet is in time. */
interface LocalSolution {
  readonly time: number;
  readonly position: readonly number[];
  readonly lookUpJet: (jet: Jet) => number;
}

/** A row's left side less its right, and the sum of the sizes of its terms. */
interface Balance {
  readonly residual: number;
  readonly size: number;
}

/** Each derivative is this much larger than the last, so that low and high orders each dominate somewhere. */
const WAVE_NUMBERS = [1, 1 / 30, 30];
const POINTS_EACH = 3;
/** Draws that leave the equation's domain, as a negative pressure under a root does, are passed over. */
const DRAWS_EACH = 20;
const NEWTON_STEPS = 30;
const CONVERGED = 1e-13;
/** Rates are differences over these steps in time. The best counts, since a map may change at any pace. */
const TIME_STEPS = [1e-3, 1e-5];

/** A grid from which a group can draw a parameter. Its sizes mean nothing to the check. */
export function nominalHeader({ dimensions, components }: System): Header {
  const axes = Array.from({ length: dimensions }, () => ({ points: 8, length: 3, origin: 0 }));
  return { axes, components, frames: 8, dt: 0.1, startTime: 0 };
}

function measureRows(system: System, { time, position, lookUpJet }: LocalSolution): Balance[] {
  const [values, rates] = [0, 1].map((timeOrder) =>
    new Evaluation(system, {
      count: 1,
      jet: ({ field, orders }) => lookUpJet({ field, orders: [timeOrder, ...orders] }),
      position: (axis) => position[axis],
      time: () => time,
    })
  );
  const measure = ({ left, right }: Row, onLeft: Evaluation): Balance => {
    const terms = [
      ...left.map((term) => onLeft.sum([term])[0]),
      ...right.map((term) => -values.sum([term])[0]),
    ];
    return {
      residual: terms.reduce((sum, term) => sum + term, 0),
      size: terms.reduce((sum, term) => sum + Math.abs(term), 0),
    };
  };
  return [
    ...system.evolution.map((row) => measure(row, rates)),
    ...system.constraints.map((row) => measure(row, values)),
  ];
}

function largestError(balances: readonly Balance[]): number {
  return Math.max(...balances.map(({ residual, size }) => residual === 0 ? 0 : Math.abs(residual) / size));
}

/** Whether a derivative vanishes because its field is static or a parameter. */
function isConstant(system: System, jet: Jet): boolean {
  const kind = system.given?.[jet.field - countUnknownFields(system)]?.kind;
  return kind !== undefined && (kind === "parameter" ? totalOrder(jet) : jet.orders[0]) > 0;
}

/** Random derivatives, moved by Newton's method until they obey the rows. Undefined if that fails. */
function drawSolution(system: System, waveNumber: number, seed: string): LocalSolution | undefined {
  const drawn = new Map<string, { jet: Jet; value: number }>();
  const lookUpJet = (jet: Jet): number => {
    if (isConstant(system, jet)) return 0;
    if (!drawn.has(jetKey(jet))) {
      const random = new Random(seed, jetKey(jet));
      const sign = totalOrder(jet) === 0 || random.integer(2) === 0 ? 1 : -1;
      drawn.set(jetKey(jet), { jet, value: sign * random.uniform(0.5, 1.5) * waveNumber ** totalOrder(jet) });
    }
    return drawn.get(jetKey(jet))!.value;
  };
  const random = new Random(seed, "point");
  const position = Array.from({ length: system.dimensions }, () => random.uniform(0.3, 1.3));
  const solution = { time: random.uniform(0.5, 1.5), position, lookUpJet };
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const balances = measureRows(system, solution);
    if (largestError(balances) <= CONVERGED) return solution;
    // Rates take up what an evolution row lacks, and the highest derivatives what a constraint does.
    const entries = [...drawn.values()];
    const freedoms = entries.map(({ jet, value }) =>
      (jet.orders[0] > 0 ? 1e3 * Math.max(...balances.map(({ size }) => size)) : Math.abs(value) * 1e-3) *
      10 ** totalOrder(jet)
    );
    const slopes = entries.map((entry, i) => {
      const { value } = entry;
      const nudge = entry.jet.orders[0] > 0 ? freedoms[i] : 1e-6 * value;
      entry.value += nudge;
      const moved = measureRows(system, solution);
      entry.value = value;
      return moved.map(({ residual }, row) => (residual - balances[row].residual) / nudge * freedoms[i]);
    });
    const norms = balances.map((_, row) => Math.hypot(...slopes.map((own) => own[row])) || 1);
    const rows = norms.map((norm, row) => Float64Array.from(slopes, (own) => own[row] / norm));
    const weights = planCholeskySolve(gramMatrix(rows))?.(
      balances.map(({ residual }, row) => residual / norms[row]),
    );
    if (!weights) return undefined;
    combine(rows, weights).forEach((change, i) => entries[i].value -= change * freedoms[i]);
  }
}

function drawSolutions(system: System): LocalSolution[] {
  return WAVE_NUMBERS.flatMap((waveNumber) => {
    const found: LocalSolution[] = [];
    for (let draw = 0; draw < DRAWS_EACH && found.length < POINTS_EACH; draw++) {
      const solution = drawSolution(system, waveNumber, `${waveNumber} ${draw}`);
      if (solution) found.push(solution);
    }
    return found;
  });
}

/** An equation's symmetries are checked one after the other, on the same solutions. */
const knownSolutions = new WeakMemo<System, LocalSolution[]>();

/** The derivatives of the fields after a map's carriers, but for the phase at the point itself. */
function withCarriers(
  { carriers }: PointMap,
  lookUpJet: LocalSolution["lookUpJet"],
): LocalSolution["lookUpJet"] {
  // ∂(e^{ikx} u) = e^{ikx} (∂ + ik) u, for one order of `pending` after the other.
  const carried = (jet: Jet, pending: readonly number[]): number => {
    const carrier = carriers.find(({ real, imaginary }) => jet.field === real || jet.field === imaginary);
    const axis = pending.findIndex((order) => order > 0);
    if (axis < 0) return lookUpJet(jet);
    const rest = pending.with(axis, pending[axis] - 1);
    const slope = carried(raisedJet(jet, 1 + axis), rest);
    if (!carrier) return slope;
    const partner = { ...jet, field: carrier.real + carrier.imaginary - jet.field };
    return slope + (jet.field === carrier.real ? -1 : 1) * carrier.waveVector[axis] * carried(partner, rest);
  };
  return ({ field, orders: [inTime, ...inSpace] }) =>
    carried({ field, orders: [inTime, ...inSpace.map(() => 0)] }, inSpace);
}

/** How fast the parts of a map change with time, by differences of fourth order. */
function differentiateMap(map: PointMap, time: number, step: number): FrameMap {
  const [a, b, c, d] = [-2, -1, 1, 2].map((count) => map.at(time + count * step));
  const differentiatePart = (part: keyof FrameMap): number[] =>
    a[part].map((_, i) => (8 * (c[part][i] - b[part][i]) - (d[part][i] - a[part][i])) / (12 * step));
  return {
    shift: differentiatePart("shift"),
    matrix: differentiatePart("matrix"),
    offset: differentiatePart("offset"),
  };
}

/** The image of a local solution, by the chain rule, up to the first order in time. */
function transformLocally(map: PointMap, source: LocalSolution, step: number): LocalSolution {
  const frame = map.at(source.time);
  const change = differentiateMap(map, source.time, step);
  const undo = inverse(map.space);
  const drift = applied(undo, change.shift);
  const { length: dimensions } = drift;
  const lookUpSource = withCarriers(map, source.lookUpJet);
  const [matrix, matrixRate] = [frame, change].map((own) =>
    withPhases(own.matrix, map.carriers, source.position)
  );
  const known = new Memo<string, number>();
  const derive = ({ field, orders: [inTime, ...inSpace] }: Jet): number => {
    const from = inSpace.map((_, axis) =>
      drift.findIndex((_, old) => map.space[axis * dimensions + old] !== 0)
    );
    const scale = inSpace.reduce(
      (own, order, axis) => own / map.space[axis * dimensions + from[axis]] ** order,
      1,
    );
    const orders = [0, ...drift.map((_, old) => inSpace[from.indexOf(old)])];
    const jets = frame.offset.map((_, old) => ({ field: old, orders }));
    const values = jets.map(lookUpSource);
    const isPlain = inSpace.every((order) => order === 0);
    if (inTime === 0) return scale * applied(matrix, values, isPlain ? frame.offset : undefined)[field];
    const rates = jets.map((jet) =>
      drift.reduce(
        (rate, speed, axis) => rate - speed * lookUpSource(raisedJet(jet, 1 + axis)),
        lookUpSource(raisedJet(jet, 0)),
      )
    );
    const varying = applied(matrixRate, values, isPlain ? change.offset : undefined);
    return scale * applied(matrix, rates, varying)[field] / map.timeScale;
  };
  return {
    time: map.timeScale * source.time + map.timeShift,
    position: applied(map.space, source.position, frame.shift),
    lookUpJet: (jet) => known.get(jetKey(jet), () => derive(jet)),
  };
}

/** How much an image's given fields vary where they must not, beside their own size. */
function measureConstancy(system: System, { lookUpJet, position }: LocalSolution): number {
  const errors = (system.given ?? []).flatMap((_, place) => {
    const plain = { field: countUnknownFields(system) + place, orders: [0, ...position.map(() => 0)] };
    const slopes = plain.orders.map((_, along) => raisedJet(plain, along));
    return slopes.filter((jet) => isConstant(system, jet)).map((jet) =>
      Math.abs(lookUpJet(jet) / lookUpJet(plain))
    );
  });
  return Math.max(0, ...errors);
}

/**
 * The largest residual of a row, as a share of the sizes of its terms: of some local solutions after a map, and of
 * those solutions themselves.
 */
export function measureLocally(system: System, map: PointMap): { error: number; baseline: number } {
  const fitted = fitToLayout(map, { ...nominalHeader(system), components: listFieldNames(system) });
  const sources = knownSolutions.get(system, () => drawSolutions(system));
  if (sources.length === 0) {
    throw new DivergenceError(
      "No local solution of the equation was found near values of 1, so nothing can be checked.",
    );
  }
  const errors = sources.map((source) => {
    const images = TIME_STEPS.map((step) => transformLocally(fitted, source, step));
    return Math.min(
      ...images.map((image) =>
        Math.max(largestError(measureRows(system, image)), measureConstancy(system, image))
      ),
    );
  });
  // A shift may take one point out of the equation's domain, but a map that takes all of them out is no symmetry.
  const defined = errors.filter((error) => !Number.isNaN(error));
  return {
    error: defined.length > 0 ? Math.max(...defined) : Infinity,
    baseline: Math.max(...sources.map((source) => largestError(measureRows(system, source)))),
  };
}
