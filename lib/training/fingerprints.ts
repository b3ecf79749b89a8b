// Recognises the trajectories that a model was trained on, so that a score on them is not mistaken for a test.
import type { Dataset } from "../datasets/dataset.ts";
import { digest } from "../support/digest.ts";
import type { TrainedModel } from "./network.ts";

/** The trajectories of a dataset that a model has seen, by their numbers. */
export interface Overlap {
  training: number[];
  validation: number[];
}

/** Only a run's first frames count, so a shortened run is recognised too. Different runs may share the very first. */
const FRAMES = 2;
const DIGITS = 12;

/**
 * A short checksum of a run, which is the same if it was stored in single precision. A run whose first frames are
 * equal gets none, since different runs may start from the same state of rest.
 */
function takeFingerprint(data: Dataset, index: number): string | undefined {
  const frames = Math.min(FRAMES, data.header(index).frames);
  const { values, givenValues = [] } = data.read(index, { start: 0, frames });
  const size = values.length / frames;
  if (values.subarray(size).every((value, i) => value === values[i])) return undefined;
  return digest(...[values, ...givenValues].map((own) => Float32Array.from(own))).slice(0, DIGITS);
}

/** The fingerprints of a dataset's trajectories. */
export function listFingerprints(data: Dataset): string[] {
  return Array.from({ length: data.count }, (_, index) => takeFingerprint(data, index) ?? []).flat();
}

/** Which of a dataset's trajectories trained a model, or selected its weights. */
export function findOverlap({ fingerprints }: Pick<TrainedModel, "fingerprints">, data: Dataset): Overlap {
  const overlap: Overlap = { training: [], validation: [] };
  if (!fingerprints) return overlap;
  const [training, validation] = [fingerprints.training, fingerprints.validation].map((own) => new Set(own));
  for (let index = 0; index < data.count; index++) {
    const fingerprint = takeFingerprint(data, index) ?? "";
    if (training.has(fingerprint)) overlap.training.push(index);
    else if (validation.has(fingerprint)) overlap.validation.push(index);
  }
  return overlap;
}

/** A warning, if the model has seen some of the `count` trajectories that it is scored on. */
export function warnOfOverlap(
  { training, validation }: Overlap,
  count: number,
  name = "The model",
): string | undefined {
  const seen = [...training, ...validation];
  if (seen.length === 0) return undefined;
  const sets = Object.entries({ training, validation }).filter(([, { length }]) => length > 0)
    .map(([name, { length }]) => `${length} in its ${name} data`).join(" and ");
  const areFirst = seen.length < count && seen.every((index) => index < seen.length);
  return `${name} has seen ${seen.length} of the ${count} test trajectories (${sets}), so the score is too good. ` +
    `Score it on other data${areFirst ? `, or pass over the first ${seen.length} (evaluate --skip)` : ""}.`;
}
