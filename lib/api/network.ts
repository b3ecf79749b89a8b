// A trained model as callers see it. Its network has the flat form in which checkpoints store it.
import type { WallPlacement, Walls } from "../grids/axis.ts";
import type { ModelName, Sizes } from "../models/architecture.ts";
import { SHOWN_MODEL_NAMES } from "../models/names.ts";
import { requireAwaited } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import type { CanonicalFrame } from "../training/canonical_frame.ts";
import type * as general from "../training/network.ts";
import type { GivenInput, GridWave, NetworkAxis, Scale } from "../training/network.ts";
import { fromStoredNetwork, toStoredNetwork } from "../training/stored_network.ts";
import { showingAsText } from "./views.ts";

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
  /**
   * The points in x of the grid that it was trained on.
   * @deprecated Use `networkLayout(network).axes[0].points`.
   */
  points: number;
  /**
   * The points in x of its training data, which may be more.
   * @deprecated Use `networkLayout(network).axes[0].dataPoints`.
   */
  dataPoints: number;
  /**
   * The same two for y. Absent on a line.
   * @deprecated Use `networkLayout(network).axes[1]`.
   */
  y?: { points: number; dataPoints: number };
  /** The same two for z. Absent in fewer than three dimensions. */
  z?: { points: number; dataPoints: number };
  /**
   * The components that it reads and predicts. Absent for the single component "u".
   * @deprecated Use `networkLayout(network).components`.
   */
  components?: string[];
  /**
   * How the values, the periods (and so dx and dy) and dt are standardised. Where there are several components,
   * `components` has each one's scale, and `u` is the first.
   * @deprecated Use `networkLayout(network).scales`, and the `length` of each of its `axes`.
   */
  scales: { u: Scale; length: Scale; dt: Scale; yLength?: Scale; zLength?: Scale; components?: Scale[] };
  /** If it predicts the change since the last frame that it read: the usual size of that, over the spread. */
  increment?: number;
  /** The waves of a forcing, which it sees as further inputs, and the origin of each axis that they count from. */
  forcing?: { waves: GridWave[]; origins: number[] };
  /** The frame in which it works, if it is equivariant. */
  frame?: CanonicalFrame;
  /**
   * For each axis its walls, or null. Points and periods above are then those of the unfolded data.
   * @deprecated Use `networkLayout(network).axes[i].walls`.
   */
  walls?: readonly (Walls | null)[];
  /** For each axis that ends without such walls, where its points lie; else null. */
  bounded?: readonly (WallPlacement | null)[];
  /** The static fields and parameters that it reads beside the frames. */
  given?: readonly GivenInput[];
  /** Present if its data has shocks. */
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

/** One of the library's models, as callers get it. */
export function toPublicModel(model: general.TrainedModel): TrainedModel {
  const { kind, history, bundle } = model.network;
  const count = Object.values(model.weights).reduce((sum, { length }) => sum + length, 0);
  return showingAsText(
    { ...model, network: toStoredNetwork(model.network) },
    () =>
      `A trained ${SHOWN_MODEL_NAMES[kind]} with ${count} weights, history ${history} and bundle ${bundle}.`,
  );
}

/** A caller's model in the library's own form. */
export function fromPublicModel(model: TrainedModel): general.TrainedModel {
  requireAwaited(model);
  if (!model?.network?.scales || !model.weights) {
    throw new InputError("The model must be what loadModel returns, or the `model` of what train returns.");
  }
  return { ...model, network: fromStoredNetwork(model.network) };
}

/**
 * The axes and components that a network was trained on, and how it standardises them.
 *
 * ```ts ignore
 * const { axes, components } = networkLayout((await loadModel("out/kdv")).network);
 * ```
 */
export function networkLayout(network: Network): {
  axes: readonly NetworkAxis[];
  components: readonly string[];
  scales: { components: readonly Scale[]; dt: Scale };
} {
  if (!network?.scales) throw new InputError("networkLayout takes the `network` of a model.");
  const { axes, components, scales } = fromStoredNetwork(network);
  return { axes, components, scales };
}
