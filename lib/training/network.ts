import type { Axis, WallPlacement, Walls } from "../grids/axis.ts";
import type { GivenField, Header } from "../grids/trajectory.ts";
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

/** One axis of a network's grid. Between walls, its points and length are those of the unfolded data. */
export interface NetworkAxis {
  /** The points that the network was trained on. */
  points: number;
  /** The points of its training data, which may be more. */
  dataPoints: number;
  /** How the period, and so the spacing, is standardised. */
  length: Scale;
  /** Present if it ends at walls in which it is mirrored. */
  walls?: Walls;
  /** Present if it ends in any other way: where its points lie. */
  bounded?: WallPlacement;
}

/** A static field or a parameter that a network reads. */
export interface GivenInput extends GivenField {
  /** Present if its values span orders of magnitude. A value v is then read as ±log(1 + |v| / `logUnit`). */
  logUnit?: number;
  /** How what is read is standardised. */
  scale: Scale;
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
  /** The axes of space, in the order x, y, z. */
  axes: readonly NetworkAxis[];
  /** The names of the components that it reads and predicts. */
  components: readonly string[];
  /** How each component, and the time between frames, is standardised. */
  scales: { components: readonly Scale[]; dt: Scale };
  /** If it predicts the change since the last frame that it read: the usual size of that, over the spread. */
  increment?: number;
  /** The waves of a forcing, which it sees as further inputs, and the origin of each axis that they count from. */
  forcing?: { waves: GridWave[]; origins: Axis["origin"][] };
  /** The frame in which it works, if it is equivariant. */
  frame?: CanonicalFrame;
  /** The static fields and parameters that it reads after the frames. */
  given?: readonly GivenInput[];
  /** Present if its data has shocks, which a cut in the spectrum would make ring. */
  shocks?: true;
}

/** A network with its weights. Plain data. */
export interface TrainedModel {
  /** What the weights belong to. */
  network: Network;
  /** The trainable tensors by name, flattened. */
  weights: Record<string, Float32Array>;
  /** Short checksums of the trajectories that it was made from, by which `evaluate` recognises them. */
  fingerprints?: { training: string[]; validation: string[] };
}

/**
 * Splits a network into each component's mean, `offsets`, and a network for the fields less those. The caller subtracts
 * them in double precision, so that a large mean does not use up the digits of the engine's single precision.
 * Canonical frames and walls depend on where a field's zero is, so with those the offsets are zero.
 */
export function separateOffsets(network: Network): { centred: Network; offsets: number[] } {
  const { scales, frame, axes } = network;
  if (frame || axes.some(({ walls }) => walls)) {
    return {
      centred: network,
      offsets: scales.components.map(() => 0),
    };
  }
  const components = scales.components.map(({ spread }) => ({ center: 0, spread }));
  return {
    centred: { ...network, scales: { ...scales, components } },
    offsets: scales.components.map(({ center }) => center),
  };
}

/** The grid that a network was trained on. */
export function ownShape({ axes }: Network): GridShape {
  return axes.map(({ points }) => points);
}

/** The grid of its training data. */
export function dataShape({ axes }: Network): GridShape {
  return axes.map(({ dataPoints }) => dataPoints);
}

/** How many fields one call reads: every component of each frame of the history, and then what is given. */
export function countInputs({ history, components, given = [] }: Network): number {
  return history * components.length + given.length;
}

/** Whether a network's data is smooth and periodic once unfolded, so that its Fourier series stands for it. */
export function hasFourierSeries({ axes, shocks }: Network): boolean {
  return !shocks && axes.every(({ bounded }) => !bounded);
}

// Beside the frames, a model reads a few numbers about their grid: its "conditions". Stored weights fix their
// order, which is the period in x, dt, and then the periods of the other axes.

/** The place of dt among the conditions. */
export const DT_CONDITION = 1;

/** The place of an axis's period among the conditions. */
export function lengthCondition(axis: number): number {
  return axis < DT_CONDITION ? axis : axis + 1;
}

/** Puts something for each axis, and something for dt, in the order of the conditions. */
export function arrangeConditions<T>(lengths: readonly T[], dt: T): T[] {
  return lengths.toSpliced(DT_CONDITION, 0, dt);
}

/** How each condition is standardised. */
export function conditionScales({ axes, scales }: Network): Scale[] {
  return arrangeConditions(axes.map(({ length }) => length), scales.dt);
}

/** The conditions of a trajectory, which a network sees unfolded. */
export function listConditions({ axes, dt }: Header): number[] {
  return arrangeConditions(unfoldedGrid(axes).map(({ length }) => length), dt);
}
