// A trained model as callers see it.
import type * as general from "../training/network.ts";

export type { Network, TrainedModel } from "../training/network.ts";

/** One of the library's models, as callers get it. */
export function toPublicModel(model: general.TrainedModel): general.TrainedModel {
  return model;
}

/** A caller's model in the library's own form. */
export function fromPublicModel(model: general.TrainedModel): general.TrainedModel {
  return model;
}
