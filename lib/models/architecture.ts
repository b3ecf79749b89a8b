import type { GridShape } from "../numerics/grid_fft.ts";
import { requireInteger } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import { fno } from "./fno.ts";
import { spaceTimeFno } from "./fno_spacetime.ts";
import { type Channels, countParameters, type Frames, type Model } from "./model.ts";
import { type ModelName, SHOWN_MODEL_NAMES } from "./names.ts";
import { resNet } from "./resnet.ts";

export type { ModelName };

/** The sizes of a network. Each kind reads those that it has. */
export interface Sizes {
  /** Channels in each layer. */
  width: number;
  /** Channels in the layer before the output. */
  hidden: number;
  /** Fourier layers (FNOs). */
  layers?: number;
  /** Fourier modes along each axis of space (FNOs). */
  modes?: number;
  /** Whether each layer adds a gated product to its input, in place of the plain GELU of Li et al. (the FNO). */
  gated?: boolean;
  /** Fourier modes in time (the space-time FNO). */
  timeModes?: number;
  /** The odd number of taps along each axis, in each layer (ResNet). */
  kernels?: readonly number[];
}

interface Kind {
  /** The sizes that it reads, beside `width` and `hidden`. */
  sizes: readonly (keyof Sizes)[];
  /** Whether the same weights are meaningful on another grid. */
  gridFree: boolean;
  build(sizes: Required<Sizes>, channels: Channels): Model;
}

/** Every kind of network. */
export const MODELS: Record<ModelName, Kind> = {
  fno: { sizes: ["layers", "modes", "gated"], gridFree: true, build: fno },
  resnet: { sizes: ["kernels"], gridFree: false, build: resNet },
  fno2d: { sizes: ["layers", "modes", "timeModes"], gridFree: true, build: spaceTimeFno },
};

const MOST_LAYERS = 64, MOST_CHANNELS = 4096, MOST_PARAMETERS = 100_000_000;

function requireModes(name: string, modes: number, samples: number, most: number, unit: string): void {
  if (requireInteger(name, modes, 1) <= most) return;
  throw new InputError(
    `${name} is ${modes}, but ${samples} ${unit} hold at most ${most}. Lower ${name}, or use more ${unit}.`,
  );
}

function requireKernels(kernels: readonly number[], points: number): void {
  requireInteger("the number of kernels", kernels?.length, 1, MOST_LAYERS);
  for (const taps of kernels) {
    if (requireInteger(`each of kernels, on ${points} points,`, taps, 1, points) % 2 === 1) continue;
    throw new InputError(`kernels must be odd, so that they have a centre, but one is ${taps}.`);
  }
}

/** Builds a network for a grid, after refusing impossible sizes by name. */
export function buildModel(name: ModelName, sizes: Sizes, frames: Frames, grid: number | GridShape): Model {
  const kind = MODELS[name];
  const all = sizes as Required<Sizes>;
  const shape = [grid].flat();
  const points = Math.min(...shape);
  if (shape.length > 1 && kind.sizes.includes("timeModes")) {
    throw new InputError(
      `${SHOWN_MODEL_NAMES[name]} is for data on a line. For data in ${
        shape.length === 2 ? "two" : "three"
      } dimensions, use the model fno.`,
    );
  }
  requireInteger("width", all.width, 1, MOST_CHANNELS);
  requireInteger("hidden", all.hidden, 1, MOST_CHANNELS);
  if (kind.sizes.includes("layers")) requireInteger("layers", all.layers, 1, MOST_LAYERS);
  if (kind.sizes.includes("modes")) {
    requireModes("modes", all.modes, points, Math.floor(points / 2) + 1, "points");
  }
  if (kind.sizes.includes("timeModes")) {
    requireModes("timeModes", all.timeModes, frames.bundle, Math.ceil(frames.bundle / 2), "frames a bundle");
  }
  if (kind.sizes.includes("kernels")) requireKernels(all.kernels, points);
  const { history, bundle, components = 1, extraFields = 0, bounded = [] } = frames;
  const model = kind.build(all, {
    inputs: history * components + extraFields,
    outputs: bundle * components,
    components,
    dimensions: shape.length,
    bounded,
  });
  if (countParameters(model) > MOST_PARAMETERS) {
    throw new InputError(
      `The model has ${
        countParameters(model)
      } parameters, past the limit of ${MOST_PARAMETERS}. Lower width.`,
    );
  }
  return model;
}
