// The engine behind every time-stepping solver: it chooses the step and the mesh from error estimates.
import { isPolynomial } from "../equations/system.ts";
import type { Grid } from "../grids/axis.ts";
import { fastSize } from "../numerics/complex_fft.ts";
import { type Modes, seriesSize, seriesWidth, withGridModes } from "../numerics/grid_series.ts";
import { seriesNorm } from "../numerics/series.ts";
import type { Workspace } from "../numerics/workspace.ts";
import { heartbeat } from "../support/heartbeat.ts";
import { blowUp, ILL_POSED, stopAt, tooFewCells, tooFewPoints, tooMuchWork, UNDEFINED } from "./failures.ts";
import { keptModes, type Mesh } from "./mesh.ts";
import { Ode } from "./ode.ts";
import { obtainOde } from "./ode_pool.ts";
import { countPoints, type Refinement, Resolution } from "./resolution.ts";
import type { SplitSystem } from "./split_system.ts";
import type { Stepper } from "./steps.ts";

/** Starts stepping an ODE from a state. */
export type StartStepper = (ode: Ode, series: Float64Array) => Stepper;

/** How a march steps, and on which meshes. */
export interface Strategy {
  readonly startStepper: StartStepper;
  /** A more stable method of another order. It takes over for good if it proves faster, or the first damps too much. */
  readonly startFallback?: StartStepper;
  readonly refinement: Refinement;
}

/** What a march is asked to do. */
export interface MarchSettings extends Strategy {
  readonly system: SplitSystem;
  /** The problem's grid. */
  readonly grid: Grid;
  readonly startTime: number;
  /** The whole time that will be covered. */
  readonly duration: number;
  readonly tolerance: number;
  readonly maxWork: number;
  /** The memory to plan ODEs in. The march clears it. */
  readonly workspace: Workspace;
  /** A mesh to keep, instead of choosing one. */
  readonly mesh?: Mesh;
}

/** The steps of a block, after which the error is estimated. The last block of a frame may be half as long again. */
const BLOCK = 16;
/** The most by which an instability may tighten the tolerance. */
const MOST_STRICTNESS = 1000;
/** A new step aims a little under the error allowed, and changes by a bounded factor. One that failed is cut. */
const STEP_CHANGE = { safety: 0.85, least: 0.2, most: 2, afterFailure: 0.3 } as const;
/** A hopeless solve stops after this share of its work. Its first steps alone say little about its pace. */
const FAIR_SAMPLE = 0.03;
/** A coarser mesh is looked for after this many blocks. */
const COARSENING_BLOCKS = 8;
/**
 * The fallback is tried after `firstSteps` steps, and again whenever their count has grown `spacing` times. Its steps
 * cost up to twice as much, so it wins a trial if it is accurate with steps `stepFactor` times as long. One moment
 * says little, so it takes over only after `wins` wins in a row.
 */
const TRIALS = { firstSteps: 32, spacing: 3, stepFactor: 2.5, wins: 4 } as const;
/** Damping adds up step by step. A whole solve may lose this many times the tolerance by it. */
const MOST_DAMPING = 10;

/** No tolerance is tightened below this, which is near the rounding error of float64. */
const LEAST_TOLERANCE = 1e-14;
/** A step below these shares of the time so far, or of the whole duration, means that the solution blows up. */
const COLLAPSED_STEP = { ofElapsed: 1e-12, ofDuration: 1e-30 } as const;
/** A mesh that must be kept is too coarse once the top third of its modes holds over this share of a quantity. */
const MOST_TAIL = 0.01;

/** The factor on a step of a method of some order, whose error was `ratio` times what is allowed. */
function chooseStepFactor(ratio: number, order: number): number {
  const { safety, least, most } = STEP_CHANGE;
  return Math.min(most, Math.max(least, safety * ratio ** (-1 / (order + 1))));
}

/** A solution on its way forward in time. */
export class March {
  /** The stacked series of the components now, and their modes. */
  series: Float64Array;
  modes: Modes;
  readonly #settings: MarchSettings;
  readonly #resolution: Resolution;
  #ode!: Ode;
  #stepper!: Stepper;
  /** Room for the result of a block. */
  #next!: Float64Array;
  #step = Infinity;
  #elapsed = 0;
  #work = 0;
  #blocksOnMesh = 0;
  #startStepper: StartStepper;
  #stepsTried = 0;
  /** The count of steps at which the fallback is next tried. */
  #nextTrial: number = TRIALS.firstSteps;
  #trialsWon = 0;

  constructor(series: Float64Array, modes: Modes, settings: MarchSettings) {
    const { system, grid, mesh } = settings;
    this.series = series;
    this.modes = modes;
    this.#settings = settings;
    this.#startStepper = settings.startStepper;
    this.#resolution = new Resolution(system, grid, modes, settings.refinement);
    const size = seriesSize(modes);
    const parts = system.quantities.map(({ first, count }) =>
      series.subarray(first * size, (first + count) * size)
    );
    const negligible = parts.map((part) => this.#tolerance * seriesNorm(part, 0, seriesWidth(modes)));
    this.#useMesh(mesh ?? this.#resolution.meshHolding(parts, modes, negligible));
    if (!isPolynomial(system.whole)) {
      this.#ode.nonlinear(this.series, this.#next);
      if (!this.#next.every(Number.isFinite)) this.#fail(UNDEFINED);
    }
    if (this.#ode.isIllPosed(this.series)) this.#fail(ILL_POSED);
  }

  /** The series of each auxiliary now, and their modes. */
  solveAuxiliaries(): { series: Float64Array[]; modes: Modes } {
    if (this.#elapsed > 0) return { series: this.#ode.solveAuxiliaries(this.series), modes: this.modes };
    // Before the first step the mesh holds the components, but has not yet been refined to hold their products.
    const modes = this.modes.map((count) => 2 * count);
    const axes = this.#settings.grid.map((axis, i) => ({
      ...axis,
      modes: modes[i],
      points: fastSize(2 * modes[i]),
    }));
    const wider = new Ode(this.#settings.system, { axes });
    return { series: wider.solveAuxiliaries(withGridModes(this.series, this.modes, modes)), modes };
  }

  /**
   * The error allowed in a step now. An instability amplifies early errors the most, and a step's cost
   * goes only as the fifth root of its error, so it pays to be strictest at the start.
   */
  get #tolerance(): number {
    const { tolerance, duration } = this.#settings;
    const strictness = Math.exp(this.#resolution.growth * (duration - this.#elapsed) / 4);
    return Math.max(LEAST_TOLERANCE, tolerance / Math.min(strictness, MOST_STRICTNESS));
  }

  #useMesh(mesh: Mesh): void {
    this.series = withGridModes(this.series, this.modes, keptModes(mesh));
    this.modes = keptModes(mesh);
    this.#ode = obtainOde(this.#settings.system, mesh, this.#settings.workspace);
    this.#ode.stabilise(this.series);
    this.#replan();
    this.#blocksOnMesh = 0;
  }

  /** Starts afresh after the ODE has changed. */
  #replan(): void {
    this.#stepper = this.#startStepper(this.#ode, this.series);
    this.#next = new Float64Array(this.series.length);
  }

  #fail(reason: string): never {
    throw stopAt(this.#settings.startTime + this.#elapsed, reason);
  }

  /** Fails if the step has collapsed, or once a fair sample of the work shows that it will be too much. */
  #requireProgress(): void {
    heartbeat();
    const { duration, maxWork, tolerance } = this.#settings;
    this.#work += this.#ode.work;
    this.#ode.work = 0;
    const { ofElapsed, ofDuration } = COLLAPSED_STEP;
    if (this.#step < ofElapsed * this.#elapsed || this.#step < ofDuration * duration) {
      this.#fail(blowUp(Math.max(...this.#ode.measure.norms(this.series))));
    }
    const covered = Math.max(this.#elapsed / duration, FAIR_SAMPLE);
    if (this.#work > maxWork * covered) {
      this.#fail(tooMuchWork(this.#ode.mesh, this.#step, tolerance, maxWork));
    }
  }

  /** Fails if a mesh that must be kept does not resolve `next`. */
  #requireEnoughCells(next: Float64Array, scales: readonly number[]): void {
    const top = Math.ceil(2 * this.modes[0] / 3);
    const tails = this.#ode.measure.split(next).map((part) => seriesNorm(part, top, seriesWidth(this.modes)));
    if (tails.some((tail, i) => tail > MOST_TAIL * scales[i])) this.#fail(tooFewCells(this.#ode.mesh));
  }

  /** Moves to a finer mesh if `next` needs one, and says whether it did. */
  #refine(next: Float64Array, step: number, scales: readonly number[]): boolean {
    const { tolerance, system, mesh } = this.#settings;
    if (mesh) this.#requireEnoughCells(next, scales);
    if (mesh || system.degree === 1) return false;
    const allowed = this.#settings.refinement.allowance * this.#tolerance;
    const tooCoarse = this.#ode.truncationErrors(BLOCK * step)
      .map((errors) => !errors.every((error, i) => error <= allowed * scales[i]));
    if (!tooCoarse.includes(true)) return false;
    const finer = this.#resolution.finer(this.#ode.mesh, tooCoarse);
    this.#useMesh(finer ?? this.#fail(tooFewPoints(this.#ode.mesh, tolerance)));
    return true;
  }

  #coarsen(scales: readonly number[]): void {
    if (this.#settings.mesh || ++this.#blocksOnMesh % COARSENING_BLOCKS !== 0) return;
    const { allowance, margin } = this.#settings.refinement;
    const negligible = scales.map((scale) => allowance * this.#tolerance * scale / margin);
    const mesh = this.#resolution.meshHolding(this.#ode.measure.split(this.series), this.modes, negligible);
    if (countPoints(mesh) < countPoints(this.#ode.mesh)) this.#useMesh(mesh);
  }

  #scales(next: Float64Array, step: number): number[] {
    const { measure } = this.#ode;
    const scales = measure.scales(this.series, next, step, this.#tolerance);
    if (scales.length === 1 || step > 1e-6 * this.#settings.duration) return scales;
    // What grows from zero like a high power of time has the same relative error after any first steps.
    return measure.norms(this.series).map((norm, i) => norm === 0 ? scales[i] / this.#tolerance : scales[i]);
  }

  /** Takes `count` steps into `#next`. Their error is `ratio` times what is allowed, or not finite if they failed. */
  #attempt(stepper: Stepper, step: number, count: number): { ratio: number; scales: number[] } {
    const next = this.#next;
    next.set(this.series);
    const rough = stepper.attempt(next, step, count, this.#tolerance);
    const scales = this.#scales(next, step);
    const ratio = this.#ode.measure.distance(next, rough, scales) / stepper.excess / this.#tolerance;
    return { ratio: scales.every(Number.isFinite) ? ratio : NaN, scales };
  }

  /** Hands over to the fallback for good, which starts with a step of at most `longest`. */
  #fallBack(longest: number): void {
    this.#startStepper = this.#settings.startFallback!;
    this.#step = longest;
    this.#nextTrial = Infinity;
    this.#replan();
  }

  /** Whether there is a fallback, and the start holds waves that the method in use would wear down. */
  #dampsTooMuch(next: Float64Array, scales: readonly number[]): boolean {
    const { startFallback, duration, tolerance } = this.#settings;
    const lost = startFallback && this.#stepper.estimateDamping?.(next, duration);
    if (!lost) return false;
    return this.#ode.measure.norms(lost).some((norm, i) => norm > MOST_DAMPING * tolerance * scales[i]);
  }

  /** Tries two of the fallback's longer steps, if they are due and fit into `time`. Enough wins hand over to it. */
  #tryFallback(time: number): void {
    const { startFallback } = this.#settings;
    const step = TRIALS.stepFactor * this.#step;
    if (!startFallback || this.#stepsTried < this.#nextTrial || 2 * step > time) return;
    const fallback = startFallback(this.#ode, this.series);
    const isInUse = fallback.order === this.#stepper.order;
    this.#trialsWon = !isInUse && this.#attempt(fallback, step, 2).ratio <= 1 ? this.#trialsWon + 1 : 0;
    if (this.#trialsWon === 0) this.#nextTrial = isInUse ? Infinity : TRIALS.spacing * this.#stepsTried;
    if (this.#trialsWon === TRIALS.wins) this.#fallBack(step);
  }

  /** Takes `count` steps, and keeps them if their error is small enough and the mesh holds them. */
  #tryBlock(step: number, count: number): boolean {
    const stepper = this.#stepper;
    const next = this.#next;
    const { ratio, scales } = this.#attempt(stepper, step, count);
    const usable = Number.isFinite(ratio);
    this.#stepsTried += count;
    this.#step = step *
      (usable ? chooseStepFactor(ratio, stepper.order) : STEP_CHANGE.afterFailure);
    if (!usable || ratio > 1) return false;
    if (this.#elapsed === 0 && this.#dampsTooMuch(next, scales)) {
      this.#fallBack(Infinity);
      return false;
    }
    stepper.accept(next);
    if (this.#refine(next, step, scales)) return false;
    this.#next = this.series;
    this.series = next;
    this.#elapsed += count * step;
    this.#coarsen(scales);
    if (this.#ode.quasilinear) {
      if (this.#ode.isIllPosed(this.series)) this.#fail(ILL_POSED);
      if (this.#ode.stabilise(this.series)) this.#replan();
    }
    return true;
  }

  /** Advances by exactly `time`. */
  advance(time: number): void {
    for (let left = time; left > 0;) {
      const { count, step } = this.#stepper.divide(left, this.#step);
      const taken = count <= 1.5 * BLOCK ? count : BLOCK;
      const isKept = this.#tryBlock(step, taken);
      this.#requireProgress();
      if (!isKept) continue;
      left = (count - taken) * step;
      this.#tryFallback(time);
    }
  }
}
