// Knowing a stored run's data again where its checksum, made by an earlier release, is not today's.
import { type Dataset, listHeaders } from "../datasets/dataset.ts";
import { makePeriodic } from "../datasets/periodic.ts";
import { MAX_VALUES } from "../formats/limits.ts";
import { frameSize } from "../grids/trajectory.ts";
import { canonicalJson } from "../support/digest.ts";
import type { Checkpoint } from "../training/checkpoint.ts";
import { findOverlap, type Overlap } from "../training/fingerprints.ts";
import { checksumWhole } from "./checksum.ts";
import { designNetwork } from "./network_of.ts";
import type { RunRequest } from "./options.ts";
import { type RunDescription, TRAINING_VERSION } from "./run.ts";
import type { Source } from "./run_source.ts";
import { splitData } from "./split.ts";

/** Data that is generated anew may come from another solver than the release's. Their errors stay under this. */
const SOLVER_ERROR = 1e-4;
/** Those releases stored a mean under this share of the spread as zero. */
const STORED_AS_ZERO = 0.1;

/** Whether the training data has the means and spreads that a stored network was fitted to. */
function hasStoredScales(
  { usable, equation, samples }: Source,
  run: RunDescription,
  { model }: Checkpoint,
): boolean {
  if (samples !== run.samples) return false;
  const { sample } = makePeriodic(splitData(usable!, run.history, samples).train);
  const own = designNetwork(run, sample.trajectories, equation).scales.components;
  const stored = model.network.scales.components;
  return own.length === stored.length &&
    stored.every(({ center, spread }, place) => {
      const ownCenter = Math.abs(own[place].center) < STORED_AS_ZERO * spread ? 0 : own[place].center;
      return Math.abs(ownCenter - center) + Math.abs(own[place].spread - spread) <= SOLVER_ERROR * spread;
    });
}

function hasWholeChecksum(data: Dataset, sha256: string): boolean {
  const size = listHeaders(data).reduce((sum, header) => sum + header.frames * frameSize(header), 0);
  return size <= MAX_VALUES && checksumWhole(data) === sha256;
}

/** Which trajectories a checkpoint's model has seen. One without fingerprints knows only its whole data again. */
export function findStoredOverlap(checkpoint: Checkpoint, data: Dataset): Overlap {
  const run = checkpoint.run as RunDescription;
  if (checkpoint.model.fingerprints || !("sha256" in run.data) || !hasWholeChecksum(data, run.data.sha256)) {
    return findOverlap(checkpoint.model, data);
  }
  const indices = [...listHeaders(data).keys()];
  const validation = indices.slice(run.samples, -run.testSamples).slice(-run.validationSamples);
  return { training: indices.slice(0, run.samples), validation };
}

/**
 * The source, with a stored run's checksum if it is that run's data after all. Earlier releases held all data in
 * memory and summed every value; and data that a program generates anew differs from theirs by a solver's error.
 */
export function recogniseData(source: Source, checkpoint: Checkpoint, { data }: RunRequest): Source {
  const run = checkpoint.run as RunDescription;
  if (!data || !("sha256" in run.data) || run.training >= TRAINING_VERSION) return source;
  if (canonicalJson(source.data) === canonicalJson(run.data)) return source;
  const isSame = data.trajectories
    ? hasStoredScales(source, run, checkpoint)
    : hasWholeChecksum(data, run.data.sha256);
  return isSame ? { ...source, data: run.data } : source;
}
