import type { Axis, Walls } from "../grids/axis.ts";
import { type Trajectory } from "../grids/trajectory.ts";
import type { GridShape } from "../numerics/grid_fft.ts";
import type { ModelName, Sizes } from "../models/architecture.ts";
import { unfoldedGrid } from "../grids/unfold.ts";
import type { CanonicalFrame } from "./canonical_frame.ts";

/** The typical value of a quantity in the training data, and how far it strays. */
export interface Scale {
  /** What is subtracted. */
  center: number;
  /** What the rest is divided by. */
  spread: number;
}

/** The wave cos(2π modes·s + phase), where s runs from 0 to 1 along each axis from the grid's first point. */
export interface GridWave {
  /** Whole waves along each axis. */
  modes: number[];
  /** The phase at the first point. */
  phase: number;
}

/** Everything about a trained model but its weights. */
export interface Network {
  /** The kind of network. */
  kind: ModelName;
  /** Its sizes. */
  sizes: Sizes;
  /** Frames that it reads. */
  history: number;
  /** Frames that it predicts at once. */
  bundle: number;
  /** The points in x of the grid that it was trained on. */
  points: number;
  /** The points in x of its training data, which may be more. */
  dataPoints: number;
  /** The same two for y. Absent on a line. */
  y?: { points: number; dataPoints: number };
  /** The components that it reads and predicts. Absent for the single component "u". */
  components?: string[];
  /**
   * How the values, the periods (and so dx and dy) and dt are standardised. Where there are several components,
   * `components` has each one's scale, and `u` is the first.
   */
  scales: { u: Scale; length: Scale; dt: Scale; yLength?: Scale; components?: Scale[] };
  /** If it predicts the change since the last frame that it read: the usual size of that, over the spread. */
  increment?: number;
  /** The waves of a forcing, which it sees as further inputs, and the origin of each axis that they count from. */
  forcing?: { waves: GridWave[]; origins: Axis["origin"][] };
  /** The frame in which it works, if it is equivariant. */
  frame?: CanonicalFrame;
  /** For each axis its walls, or null. Points and periods above are then those of the unfolded data. */
  walls?: readonly (Walls | null)[];
}

/** A network with its weights. Plain data. */
export interface TrainedModel {
  /** What the weights belong to. */
  network: Network;
  /** The trainable tensors by name, flattened. */
  weights: Record<string, Float32Array>;
}

/** The grid that a network was trained on. */
export function ownShape({ points, y }: Network): GridShape {
  return y ? [points, y.points] : [points];
}

/** The grid of its training data. */
export function dataShape({ dataPoints, y }: Network): GridShape {
  return y ? [dataPoints, y.dataPoints] : [dataPoints];
}

/** The names of the components that it reads and predicts. */
export function componentNames({ components = ["u"] }: Network): readonly string[] {
  return components;
}

/** The scale of each component. */
export function componentScales({ scales }: Pick<Network, "scales">): readonly Scale[] {
  return scales.components ?? [scales.u];
}

/** The scales of what a model is told of a grid, in the order of `conditionsOf`. */
export function conditionScales({ scales: { length, dt, yLength } }: Network): Scale[] {
  return yLength ? [length, dt, yLength] : [length, dt];
}

/** What a model is told of a grid: the period in x, dt, and any period in y. */
export function conditionsOf([length, ...others]: readonly number[], dt: number): number[] {
  return [length, dt, ...others];
}

/** What a model is told of a trajectory, which it sees unfolded. */
export function conditionsFor(trajectory: Trajectory): number[] {
  return conditionsOf(unfoldedGrid(trajectory.axes).map(({ length }) => length), trajectory.dt);
}

/** The first format version of checkpoints and exports that can hold a network. */
export function networkVersion({ y, components, increment, forcing, frame, walls }: Network): number {
  return y || components || increment || forcing || frame || walls ? 2 : 1;
}
