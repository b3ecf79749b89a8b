// Conservation laws with shocks. What leaves a cell through a face enters the next, so shocks move at the right
// speed. Steps are those of Shu and Osher's Runge-Kutta method of order 3, whose stages are means of Euler steps.
import type { System } from "../equations/equation.ts";
import type { Sum } from "../equations/terms.ts";
import { type Grid, shapeOf, spacingOf } from "../grids/axis.ts";
import { pointCount } from "../numerics/grid_fft.ts";
import { partOf } from "../numerics/grid_series.ts";
import type { Block, Workspace } from "../numerics/workspace.ts";
import { heartbeat } from "../support/heartbeat.ts";
import type { ConservationLaws } from "./conservation.ts";
import { interpolateFaces, listNeighbours, type Neighbours, subtractOutflow, upwindFlux } from "./faces.ts";
import { NOT_HYPERBOLIC, stopAt, tooManySteps } from "./failures.ts";
import { planSums } from "./sums.ts";

/** The cells that the fastest wave may cross in a step, added up over the axes. */
const COURANT_NUMBER = 0.6;
/** The share of its own time scale that a source may act for in a step. */
const SOURCE_SHARE = 0.2;
/** The weight that each stage gives to the start of the step. The rest goes to an Euler step from the last stage. */
const STAGES = [0, 3 / 4, 1 / 3];
/** The cost of one step, for one value and one axis, in the units of `maxWork`. */
const WORK = 20;

/** Evaluates some sums on the components as they stand, and returns views of the results. */
type Evaluate = () => Float64Array[];

/** What is worked out along one axis. */
interface Direction {
  readonly neighbours: Neighbours;
  readonly width: number;
  /** The densities and then the fluxes, on the lower side of the faces and on the upper. */
  readonly sides: readonly Evaluate[];
  /** The mean and variance of the speeds, in the cells and half way between them. */
  readonly cellSpeeds: Evaluate;
  readonly middleSpeeds: Evaluate;
}

/** What a solve by shock capturing is asked to do. */
export interface CapturingSettings extends ConservationLaws {
  readonly system: System;
  readonly grid: Grid;
  readonly startTime: number;
  /** The whole time that will be covered. */
  readonly duration: number;
  readonly maxWork: number;
  readonly workspace: Workspace;
}

function largestSize(values: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(values[i]));
  return largest;
}

/** A solution of conservation laws on its way forward in time. */
export class ShockCapturing {
  readonly #settings: CapturingSettings;
  readonly #cells: number;
  /** The components in the cells, on the lower and upper side of the faces, and half way between cells. */
  readonly #states: Record<"cell" | "lower" | "upper" | "middle", Block[]>;
  readonly #directions: readonly Direction[];
  /** For each law, the factor and the rest by which its density gives a component. */
  readonly #inversions: readonly Evaluate[];
  readonly #sources: Evaluate;
  readonly #sourceRates: Evaluate;
  /** The components that the speeds divide by or take roots of, and that therefore keep their sign. */
  readonly #signed: readonly { field: number; sign: number }[];
  /** The stacked densities: now, at the last stage, and at the next one. */
  readonly #densities: Float64Array[];
  readonly #rates: Float64Array;
  readonly #scratch: Record<"slowest" | "fastest" | "flux", Float64Array>;
  /** The cells whose faces take the values of the cells beside them, in this stage, and those faces along one axis. */
  readonly #troubled: Uint8Array;
  readonly #plainFaces: Uint8Array;
  /** The mean and variance of the speeds in the cells, along each axis. */
  #speeds: Float64Array[][] = [];
  #elapsed = 0;
  #work = 0;

  constructor(start: Float64Array, settings: CapturingSettings) {
    const { system, grid, laws, speeds, workspace } = settings;
    const cells = this.#cells = pointCount(shapeOf(grid));
    this.#settings = settings;
    const [cell, lower, upper, middle] = [0, 1, 2, 3].map(() => laws.map(() => workspace.allocate(cells)));
    this.#states = { cell, lower, upper, middle };

    function plan(sums: readonly Sum[], state: readonly Block[]): Evaluate {
      const inputs = { workspace, system, points: cells, findPositions: () => [] };
      const { values, tasks } = planSums(sums, { ...inputs, findJet: ({ field }) => state[field] });
      const run = workspace.program(tasks);
      return () => {
        run();
        return values.map((block) => block.values);
      };
    }

    const densities = laws.map(({ density }) => density);
    this.#directions = speeds.map(({ mean, variance }, axis) => ({
      neighbours: listNeighbours(shapeOf(grid), axis),
      width: spacingOf(grid[axis]),
      sides: [lower, upper].map((side) =>
        plan([...densities, ...laws.map(({ fluxes }) => fluxes[axis])], side)
      ),
      cellSpeeds: plan([mean, variance], cell),
      middleSpeeds: plan([mean, variance], middle),
    }));
    this.#inversions = laws.map(({ factor, rest }) => plan([factor, rest], cell));
    this.#sources = plan(laws.map(({ source }) => source), cell);
    this.#sourceRates = plan(settings.sourceRates, cell);
    this.#signed = speeds.flatMap(({ variance }) => variance.flatMap(({ factors }) => factors))
      .filter(({ field, power }) => field < laws.length && (power < 0 || !Number.isInteger(power)))
      .map(({ field }) => ({ field, sign: Math.sign(start[field * cells]) }));
    this.#densities = [0, 1, 2].map(() => new Float64Array(start.length));
    this.#rates = new Float64Array(start.length);
    const [slowest, fastest, flux] = [0, 1, 2].map(() => new Float64Array(cells));
    this.#scratch = { slowest, fastest, flux };
    [this.#troubled, this.#plainFaces] = [0, 1].map(() => new Uint8Array(cells));

    cell.forEach((block, field) => block.values.set(partOf(start, field, cells)));
    plan(densities, cell)().forEach((values, law) => this.#densities[0].set(values, law * cells));
    if (this.#load(this.#densities[0]).length > 0) this.#fail(NOT_HYPERBOLIC);
  }

  /** The values of each component now. */
  get components(): Float64Array[] {
    return this.#states.cell.map((block) => block.values);
  }

  #fail(reason: string): never {
    throw stopAt(this.#settings.startTime + this.#elapsed, reason);
  }

  /** Finds the components and the speeds from densities. Returns the cells in which those make no sense. */
  #load(densities: Float64Array): number[] {
    const cells = this.#cells;
    const components = this.components;
    const bad: number[] = [];
    this.#settings.laws.forEach(({ field }, law) => {
      const [factor, rest] = this.#inversions[law]();
      const values = components[field];
      for (let i = 0; i < cells; i++) {
        values[i] = (densities[law * cells + i] - rest[i]) / factor[i];
        if (!Number.isFinite(values[i])) bad.push(i);
      }
    });
    this.#speeds = this.#directions.map(({ cellSpeeds }) => cellSpeeds());
    for (const [mean, variance] of this.#speeds) {
      // A negative variance means speeds that are not real, as a negative pressure makes them.
      for (let i = 0; i < cells; i++) {
        if (!(variance[i] >= 0 && Number.isFinite(mean[i] + variance[i]))) bad.push(i);
      }
    }
    for (const { field, sign } of this.#signed) {
      for (let i = 0; i < cells; i++) if (sign * components[field][i] < 0) bad.push(i);
    }
    return bad;
  }

  /** Encloses the speeds at each face. None of n speeds is over √(n − 1) standard deviations from their mean. */
  #boundSpeeds(axis: number): void {
    const { neighbours: { after }, middleSpeeds } = this.#directions[axis];
    const { slowest, fastest } = this.#scratch;
    const others = this.#settings.laws.length - 1;
    const [mean, variance] = this.#speeds[axis];
    // Where a flux is not convex, the fastest wave belongs to a state between those of the two cells.
    this.components.forEach((values, field) => {
      const middle = this.#states.middle[field].values;
      for (let i = 0; i < middle.length; i++) middle[i] = (values[i] + values[after[i]]) / 2;
    });
    const [middleMean, middleVariance] = middleSpeeds();
    for (let i = 0; i < after.length; i++) {
      const next = after[i];
      const own = Math.sqrt(others * variance[i]), beside = Math.sqrt(others * variance[next]);
      const between = Math.sqrt(others * Math.max(0, middleVariance[i]));
      slowest[i] = Math.min(0, mean[i] - own, mean[next] - beside, middleMean[i] - between);
      fastest[i] = Math.max(0, mean[i] + own, mean[next] + beside, middleMean[i] + between);
    }
  }

  #fillFaces(neighbours: Neighbours): void {
    const { after } = neighbours;
    const troubled = this.#troubled;
    const plain = this.#plainFaces;
    for (let i = 0; i < plain.length; i++) plain[i] = troubled[i] | troubled[after[i]];
    this.components.forEach((values, field) => {
      const lower = this.#states.lower[field].values;
      const upper = this.#states.upper[field].values;
      interpolateFaces(values, neighbours, lower, upper);
      for (let i = plain.indexOf(1); i >= 0; i = plain.indexOf(1, i + 1)) {
        lower[i] = values[i];
        upper[i] = values[after[i]];
      }
    });
  }

  /** Finds the rates of the densities that were last loaded, and returns the longest step that is stable. */
  #findRates(): number {
    const { slowest, fastest, flux } = this.#scratch;
    const count = this.#settings.laws.length;
    this.#sources().forEach((values, law) => this.#rates.set(values, law * this.#cells));
    let pace = Math.max(...this.#sourceRates().map(largestSize)) / SOURCE_SHARE;
    this.#directions.forEach(({ neighbours, width, sides }, axis) => {
      this.#boundSpeeds(axis);
      pace += Math.max(largestSize(slowest), largestSize(fastest)) / width / COURANT_NUMBER;
      this.#fillFaces(neighbours);
      const evaluated = sides.map((evaluate) => evaluate());
      for (let law = 0; law < count; law++) {
        const [lower, upper] = evaluated.map((values) => ({
          density: values[law],
          flux: values[count + law],
        }));
        upwindFlux(lower, upper, slowest, fastest, flux);
        subtractOutflow(flux, neighbours, width, this.#plainFaces, partOf(this.#rates, law, this.#cells));
      }
    });
    return 1 / pace;
  }

  /**
   * Takes one stage, whose rates are known. High order can overshoot, as to a negative pressure beside a strong
   * shock. The stage is then taken again with first order around such cells, which does not.
   */
  #takeStage(weight: number, step: number): void {
    const [start, last, next] = this.#densities;
    const rates = this.#rates;
    for (;;) {
      for (let i = 0; i < next.length; i++) {
        const euler = last[i] + step * rates[i];
        next[i] = euler + weight * (start[i] - euler);
      }
      const bad = this.#load(next);
      if (bad.length === 0) break;
      if (bad.every((cell) => this.#troubled[cell])) this.#fail(NOT_HYPERBOLIC);
      for (const cell of bad) this.#troubled[cell] = 1;
      this.#load(last);
      this.#findRates();
    }
    this.#troubled.fill(0);
    last.set(next);
  }

  #requireProgress(step: number): void {
    heartbeat();
    const { duration, maxWork, grid } = this.#settings;
    const cost = WORK * grid.length * this.#rates.length;
    this.#work += cost;
    // The first waves are often the fastest, so their pace is taken for no more than a tenth of the time to come.
    const expected = this.#work + cost * (duration - this.#elapsed) / step / 10;
    if (!(expected <= maxWork)) this.#fail(tooManySteps(shapeOf(grid), step, maxWork));
  }

  /** Advances by exactly `time`. */
  advance(time: number): void {
    const [start, last] = this.#densities;
    for (let left = time; left > 0;) {
      const count = Math.max(1, Math.ceil(left / this.#findRates()));
      const step = left / count;
      this.#requireProgress(step);
      last.set(start);
      STAGES.forEach((weight, stage) => {
        if (stage > 0) this.#findRates();
        this.#takeStage(weight, step);
      });
      start.set(last);
      this.#elapsed += step;
      left = (count - 1) * step;
    }
  }
}
