import { join } from "node:path";
import { digest } from "../support/digest.ts";
import { InputError, messageOf } from "../support/errors.ts";
import { writeAtomically } from "../support/files.ts";
import type { WorkOptions } from "../support/progress.ts";
import type { TrainedModel } from "./network.ts";
import { assembleModel } from "./network_model.ts";
import { decodeHeader, decodeSafetensors, encodeSafetensors, type Safetensors } from "./safetensors.ts";
import { fromStoredNetwork, type StoredNetwork, toStoredNetwork } from "./stored_network.ts";

const FORMAT = "lpsda-checkpoint";
/** Version 3 adds `centredNmse` and `fingerprints`. See `networkVersion` for what each version adds to a network. */
const VERSION = 3;
const SELECTED = "selected/";

/** One validation during training. */
export interface Validation {
  /** Steps done. */
  step: number;
  /** The mean training loss since the last validation. */
  loss: number;
  /** The validation NMSE; null where a rollout blew up or there is no validation data. */
  nmse: number | null;
  /**
   * The NMSE of the fields less the training data's mean, which no offset changes. The weights are selected by it.
   * Checkpoints before version 3 lack it.
   */
  centredNmse?: number | null;
}

/** How far a run has come. With the tensors, this is all that resuming needs. */
export interface Journal {
  step: number;
  seconds: number;
  /** The losses since the last validation. */
  lossSum: number;
  validations: Validation[];
  /** The step whose weights were selected. */
  selectedStep: number;
}

/** A run at some step. */
export interface Checkpoint {
  /** What was asked for. Stored for the reader; `identity` decides whether a run may resume. */
  run: { recipe: { steps: number } };
  identity: string;
  engine: string;
  journal: Journal;
  /** The weights that scored best on validation data so far. */
  model: TrainedModel;
  /** The latest weights and the optimiser's state. */
  state: Safetensors["tensors"];
}

/** What a checkpoint holds as JSON. */
interface Description extends Omit<Checkpoint, "model" | "state">, Pick<TrainedModel, "fingerprints"> {
  network: StoredNetwork;
}

/** The checkpoint file of a run's folder. */
export function checkpointPath(folder: string): string {
  return join(folder, "checkpoint.safetensors");
}

function computeChecksum(description: string, tensors: Safetensors["tensors"]): string {
  const names = Object.keys(tensors).sort();
  return digest(
    description,
    ...names.flatMap((name) => [`${name} ${tensors[name].shape}`, tensors[name].values]),
  );
}

/** Writes a checkpoint atomically. */
export function writeCheckpoint(path: string, { model, state, ...rest }: Checkpoint): Promise<void> {
  const tensors = { ...state };
  for (const { name, shape } of assembleModel(model.network).parameters) {
    tensors[SELECTED + name] = { shape, values: model.weights[name] };
  }
  const description = JSON.stringify({
    ...rest,
    network: toStoredNetwork(model.network),
    fingerprints: model.fingerprints,
  });
  const metadata = {
    format: FORMAT,
    version: String(VERSION),
    description,
    sha256: computeChecksum(description, tensors),
  };
  return writeAtomically(path, encodeSafetensors({ metadata, tensors }));
}

function decodeCheckpoint(path: string, bytes: Uint8Array): Checkpoint {
  if (decodeHeader(bytes).metadata.format !== FORMAT) {
    throw new InputError(`${path} is not an lpsda checkpoint. Give a model that train wrote.`);
  }
  const { metadata, tensors } = decodeSafetensors(bytes);
  if (Number(metadata.version) > VERSION) {
    throw new InputError(
      `${path} has format version ${metadata.version}, and this lpsda reads up to ${VERSION}. Upgrade lpsda.`,
    );
  }
  if (!(Number(metadata.version) >= 1)) throw new Error("it has no version");
  if (metadata.sha256 !== computeChecksum(metadata.description, tensors)) {
    throw new Error("its checksum does not match");
  }
  const { network, fingerprints, ...rest }: Description = JSON.parse(
    metadata.description,
  );
  const checkpoint: Checkpoint = {
    ...rest,
    model: { network: fromStoredNetwork(network), weights: {}, ...fingerprints && { fingerprints } },
    state: {},
  };
  for (const [name, tensor] of Object.entries(tensors)) {
    if (name.startsWith(SELECTED)) checkpoint.model.weights[name.slice(SELECTED.length)] = tensor.values;
    else checkpoint.state[name] = tensor;
  }
  return checkpoint;
}

/** Reads a checkpoint, or gives undefined if there is none. A damaged one is an error that names it. */
export async function readCheckpoint(path: string): Promise<Checkpoint | undefined> {
  let bytes: Uint8Array;
  try {
    bytes = await Deno.readFile(path);
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return undefined;
    throw new InputError(`Cannot read ${path} (${messageOf(error)}). Check the path and its permissions.`);
  }
  try {
    return decodeCheckpoint(path, bytes);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `The checkpoint ${path} is damaged: ${messageOf(error)}. Delete it and train again.`,
    );
  }
}

/** Opens the checkpoint that a user gives as a model: a run's folder, or the file itself. */
export async function loadCheckpoint(
  path: string,
  options: Pick<WorkOptions, "onNotice"> = {},
): Promise<Checkpoint> {
  const isFile = (await Deno.stat(path).catch(() => undefined))?.isFile,
    file = isFile ? path : checkpointPath(path);
  // A data file given by mistake must not be called a damaged checkpoint, whose remedy is to delete it.
  if (isFile && !/\.safetensors$/i.test(path)) {
    throw new InputError(
      `The model must be the folder that train wrote, or its .safetensors file, but is ${path}.`,
    );
  }
  const checkpoint = await readCheckpoint(file);
  if (!checkpoint) {
    throw new InputError(`There is no model at ${file}. Give the folder that train wrote to (its out).`);
  }
  const { step } = checkpoint.journal, { steps } = checkpoint.run.recipe;
  if (step < steps) {
    options.onNotice?.(
      `This model's training stopped at step ${step} of ${steps}. Train again to finish it.`,
    );
  }
  return checkpoint;
}

/** Opens a checkpoint as `loadCheckpoint` does, and returns only its model. */
export async function loadModel(
  path: string,
  options: Pick<WorkOptions, "onNotice"> = {},
): Promise<TrainedModel> {
  return (await loadCheckpoint(path, options)).model;
}
