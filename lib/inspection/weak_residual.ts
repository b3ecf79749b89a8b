// How well data obeys an equation, without solving it. Each law is averaged over windows of space and time, which
// is its weak form: averaging takes out noise, lets a flux jump at a shock, and needs no boundary condition.
import type { Equation, System } from "../equations/equation.ts";
import { Evaluation } from "../equations/evaluate.ts";
import { listFieldNames } from "../equations/system.ts";
import { raised, scaled } from "../equations/terms.ts";
import { fieldSize, frameOf, type Trajectory, windowOf } from "../grids/trajectory.ts";
import { addScaled } from "../numerics/matrix.ts";
import { Random } from "../numerics/random.ts";
import { median } from "../numerics/statistics.ts";
import { dot } from "../numerics/vectors.ts";
import { BlockGrid, centralWidth } from "./block_grid.ts";
import { findRateNames, withEquationNames } from "./held_components.ts";
import { frameDistance, measureSpreads, spread } from "./measures.ts";
import { measureNoiseLevels, NOISE_ALLOWANCE } from "./noise.ts";
import { formsShocks, hasShocks } from "./shocks.ts";
import { type Law, listTestableLaws } from "./testable_laws.ts";
import { BLOCK, type Block, cutBlock, type Fields } from "./weak_block.ts";

/** The radii of the windows, in cells. Small ones fit between shocks, and large ones average more noise away. */
const RADII = [2, 6, 16];
/** The share of a value that may be rounding, as in float32. */
const ROUNDING = 1e-7;
/** Simulated noise is added this faintly and its effect scaled up, so that a positive field stays positive. */
const FAINT = 0.01;
/** A residual this small passes as it is, and what might explain it is not worked out. */
const NEGLIGIBLE = 1e-3;
/** What is uncertain by more than this share of the terms says nothing, and excuses nothing. */
const UNCERTAIN = 0.3;
/** Frames that differ by more than this share of the spread miss what happens between them. */
const LARGEST_STEP = 0.7;
/** A static field jumps where its local harmonic mean is under this share of it. */
const JUMP = 0.85;
/** At a shock or a jump in a medium, a scheme is of first order, and leaves up to this much beyond its modelled error. */
export const CAPTURING_ERROR = 0.04;
/**
 * A law may be judged on the windows without shocks alone, if they are this share of all windows and its terms
 * there have this share of their overall size. Otherwise quiet regions would pass any law.
 */
const CLEAR = { windows: 0.1, activity: 0.05 };

const ACCURATE = centralWidth(8);
/** That of the usual scheme. */
const SECOND_ORDER = centralWidth(2);

/** For each window of one radius, what a law's parts add up to, and the size of the largest. */
interface Imbalance {
  readonly sums: Float64Array;
  readonly sizes: Float64Array;
}

/** The imbalances of each law, by radius. A rate that the data lacks is a difference of its unknown in time. */
function measureImbalances(
  equation: Equation,
  laws: readonly Law[],
  fields: Fields,
  grid: BlockGrid,
): Imbalance[][] {
  const names = listFieldNames(equation.system);
  const unknownOfRate = new Map([...findRateNames(equation)].map(([name, rate]) => [rate, name]));
  const evaluation = new Evaluation(equation.system, {
    count: grid.axes.reduce((count, { points }) => count * points, 1),
    jet({ field, orders }) {
      const held = fields.get(names[field]);
      const values = held ?? fields.get(unknownOfRate.get(names[field])!)!;
      if (typeof values === "number") return orders.some(Boolean) ? 0 : values;
      return grid.differentiate(values, [Number(held === undefined), ...orders]);
    },
    position: (axis) => grid.positions(axis + 1),
    time: () => grid.positions(0),
  });
  return laws.map((law) => {
    const byPart = law.map(({ outer, terms }) => {
      const values = evaluation.sum(terms);
      return RADII.map((radius) => grid.average(values, outer, radius));
    });
    return RADII.map((_, size) => {
      const parts = byPart.map((averages) => averages[size]);
      const sums = new Float64Array(parts[0].length);
      for (const part of parts) addScaled(sums, part, 1);
      return {
        sums,
        sizes: sums.map((_, i) => parts.reduce((most, part) => Math.max(most, Math.abs(part[i])), 0)),
      };
    });
  });
}

/** The fields with faint noise added, in proportion to their own noise and rounding. */
function disturb(fields: Fields, { components }: Trajectory, noise: readonly number[]): Fields {
  const random = new Random("weak residual");
  const disturbed = components.map((name, i) => {
    const values = fields.get(name) as Float64Array;
    const add = (value: number): number =>
      value + FAINT * (noise[i] + ROUNDING * Math.abs(value)) * random.uniform(-1, 1) * Math.sqrt(3);
    return [name, values.map(add)] as const;
  });
  return new Map([...fields, ...disturbed]);
}

/** The fields as the usual scheme sees them: it takes harmonic means of a positive static field, which tells where that jumps. */
function withHarmonicMeans({ system: { given = [] } }: Equation, fields: Fields, grid: BlockGrid): Fields {
  const means = given.flatMap(({ name }) => {
    const values = fields.get(name)!;
    if (typeof values === "number" || values.some((value) => value <= 0)) return [];
    const inverse = values.map((value) => 1 / value);
    return [[name, grid.smooth(inverse).map((value) => 1 / value)] as const];
  });
  return new Map([...fields, ...means]);
}

/** The root mean square, over some windows, of some values or of their difference from others. */
function measureOver(windows: readonly number[], values: Float64Array, others?: Float64Array): number {
  return Math.sqrt(
    windows.reduce((sum, i) => sum + (values[i] - (others?.[i] ?? 0)) ** 2, 0) / windows.length,
  );
}

/**
 * For each law, what a scheme that captures shocks may add to it: a viscosity on the law's density, of up to the
 * speed of the waves times a cell.
 */
function measureViscosities(
  equation: Equation,
  laws: readonly Law[],
  fields: Fields,
  grid: BlockGrid,
): Imbalance[][] {
  const space = grid.axes.slice(1);
  const densities = laws.map((law): Law => {
    const density = law.filter(({ outer }) => outer[0] === 1);
    // That of an equation of state is zero.
    return density.length > 0 ? density : [{ outer: law[0].outer, terms: [] }];
  });
  const differentiated = (density: Law, order: number, axis: number, factor = 1): Law =>
    density.map(({ outer, terms }) => ({
      outer: raised(outer.with(0, 0), axis + 1, order),
      terms: scaled(terms, factor),
    }));
  const measureNorm = (law: Law): number => {
    const [[{ sums }]] = measureImbalances(equation, [law], fields, grid);
    return Math.sqrt(dot(sums, sums));
  };
  const speeds = densities.map((density) =>
    measureNorm(density) /
    Math.hypot(...space.map((_, axis) => measureNorm(differentiated(density, 1, axis))))
  );
  const speed = median(speeds.filter(Number.isFinite)) || 0;
  const viscous = densities.map((density) =>
    space.flatMap(({ spacing }, axis) => differentiated(density, 2, axis, speed * spacing))
  );
  return measureImbalances(equation, viscous, fields, grid);
}

/** What is left of some sums over some windows, once the share of `most` that fits best is taken from them. */
function measureBeyond(windows: readonly number[], sums: Float64Array, most: Float64Array): number {
  const overlap = windows.reduce((sum, i) => sum + sums[i] * most[i], 0) / windows.length;
  const share = Math.max(0, Math.min(1, overlap / measureOver(windows, most) ** 2)) || 0;
  return measureOver(windows, sums, most.map((value) => share * value));
}

/** Some windows of one radius, and how far a law is from holding there, as a share of its largest part. */
interface WindowSet {
  readonly size: number;
  readonly windows: readonly number[];
  readonly scale: number;
  readonly residual: number;
}

/**
 * The sets of windows on which a law may be judged, the smallest residual first. `touched` is nonzero, by radius,
 * where a window holds a shock.
 */
function listWindowSets(
  byRadius: readonly Imbalance[],
  touched?: readonly Float64Array[],
  viscosity?: readonly Imbalance[],
): WindowSet[] {
  return byRadius.flatMap(({ sums, sizes }, size) => {
    const all = [...sums.keys()];
    // A law that is not in conservative form holds only between the shocks.
    const choices = touched ? [all, all.filter((i) => touched[size][i] === 0)] : [all];
    return choices.flatMap((windows) => {
      const scale = measureOver(windows, sizes);
      const left = viscosity
        ? measureBeyond(windows, sums, viscosity[size].sums)
        : measureOver(windows, sums);
      const isActive = scale >= CLEAR.activity * measureOver(all, sizes) &&
        windows.length >= CLEAR.windows * all.length;
      return isActive ? { size, windows, scale, residual: scale && left / scale } : [];
    });
  }).sort((a, b) => a.residual - b.residual);
}

/** The residual of a block's worst law, each in the windows that suit it best. NaN if there is no telling. */
function judgeBlock(equation: Equation, laws: readonly Law[], block: Block, disturbed: () => Fields): number {
  const { axes, fields, shocks } = block;
  const grid = new BlockGrid(axes, ACCURATE);
  const touched = shocks && RADII.map((radius) => grid.average(shocks, axes.map(() => 0), radius));
  const exact = measureImbalances(equation, laws, fields, grid);
  const captured = shocks && formsShocks(equation);
  const viscosities = captured ? measureViscosities(equation, laws, fields, grid) : [];
  const views = exact.map((byRadius, law) => listWindowSets(byRadius, touched, viscosities[law]));
  // Terms are NaN where the equation means nothing, as for the root of a negative density.
  if (views.some((own) => own.length === 0)) return Infinity;
  const worst = Math.max(...views.map(([best]) => best.residual));
  if (worst <= NEGLIGIBLE) return worst;

  const noisy = measureImbalances(equation, laws, disturbed(), grid);
  const usual = new BlockGrid(axes, SECOND_ORDER);
  const averaged = withHarmonicMeans(equation, fields, usual);
  const coarse = measureImbalances(equation, laws, averaged, usual);
  const hasSteps = captured || [...averaged].some(([name, means]) => {
    const values = fields.get(name) as Float64Array;
    return typeof means !== "number" && means !== values && means.some((mean, i) => mean < JUMP * values[i]);
  });
  const residuals = views.flatMap((own, law) => {
    if (own[0].residual <= NEGLIGIBLE) return own[0].residual;
    const measureEffect = (changed: Imbalance[][], { size, windows, scale }: WindowSet): number =>
      measureOver(windows, exact[law][size].sums, changed[law][size].sums) / scale;
    // A law whose terms are all noise, as in a velocity that is zero, has no say.
    const view = own.find((one) => measureEffect(noisy, one) / FAINT <= UNCERTAIN);
    if (!view) return [];
    const noise = NOISE_ALLOWANCE * measureEffect(noisy, view) / FAINT;
    const scheme = Math.max(hasSteps ? CAPTURING_ERROR : 0, Math.min(UNCERTAIN, measureEffect(coarse, view)));
    return Math.sqrt(Math.max(0, view.residual ** 2 - noise ** 2 - scheme ** 2));
  });
  return residuals.length > 0 ? Math.max(...residuals) : NaN;
}

/** Whether frames are too far apart for differences in time. */
function skipsTime(window: Trajectory, spreads: readonly number[]): boolean {
  const steps = spread(window.frames - 1, 3).map((frame) =>
    frameDistance(spreads, frameOf(window, frame), frameOf(window, frame + 1))
  );
  return median(steps) > LARGEST_STEP;
}

/** The frames that the highest derivative in time needs. */
function countLeastFrames({ unknowns }: System): number {
  return 1 + 2 * Math.max(...unknowns.map(({ order }) => order));
}

/** The laws that a trajectory can be tested against without a solver, if it holds the fields that they need. */
export function findTestableLaws(equation: Equation, trajectory: Trajectory): readonly Law[] | undefined {
  const { components, given = [] } = withEquationNames(equation, trajectory);
  const held = [...components, ...findRateNames(equation).values(), ...given.map(({ name }) => name)];
  return listTestableLaws(equation.system, held);
}

/**
 * What is left of the worst law in the weak form, as a share of its largest term, beyond what the data's noise and
 * a usual scheme on its grid explain. It is the median over some blocks of frames, and NaN if there is no telling.
 */
export function measureWeakResidual(
  equation: Equation,
  trajectories: readonly Trajectory[],
  blocks = 3,
): number {
  const residuals = trajectories.flatMap((whole) => {
    const laws = findTestableLaws(equation, whole);
    if (!laws || whole.frames < countLeastFrames(equation.system)) return [];
    const trajectory = withEquationNames(equation, whole);
    const spreads = measureSpreads(trajectory);
    const noise = measureNoiseLevels(trajectory).map((level, i) => level + ROUNDING * spreads[i]);
    const shocked = hasShocks([trajectory], equation);
    const affordable = Math.max(BLOCK.leastFrames, Math.floor(BLOCK.points / fieldSize(trajectory)));
    const frames = Math.min(trajectory.frames, BLOCK.mostFrames, affordable);
    const count = Math.min(blocks, Math.ceil(trajectory.frames / frames));
    return spread(trajectory.frames - frames + 1, count).map((start) => {
      const window = windowOf(trajectory, start, frames);
      const block = cutBlock(equation, window, spreads, shocked);
      const residual = judgeBlock(equation, laws, block, () => disturb(block.fields, trajectory, noise));
      return residual > NEGLIGIBLE && skipsTime(window, spreads) ? NaN : residual;
    });
  });
  return median(residuals.filter((residual) => !Number.isNaN(residual)));
}
