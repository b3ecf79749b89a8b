import { tf } from "../engine/tensorflow.ts";
import { gelu } from "./activations.ts";
import {
  alongFirstAxis,
  dense,
  denseParameters,
  lift,
  liftParameters,
  project,
  projectParameters,
} from "./layers.ts";
import type { Frames, Model } from "./model.ts";
import { analysisMatrix, mixModes, spectralParameters, synthesisMatrix } from "./spectral.ts";

/** The sizes of a Fourier neural operator. */
export interface FnoSizes {
  width: number;
  layers: number;
  modes: number;
  hidden: number;
}

/** The Fourier neural operator of Li et al. (2021), with time in the channels. It runs on any grid. */
export function fno({ width, layers, modes, hidden }: FnoSizes, { history, bundle }: Frames): Model {
  const names = Array.from({ length: layers }, (_, i) => `layer${i}`);
  return {
    parameters: [
      ...liftParameters(history, width),
      ...names.flatMap((
        name,
      ) => [...spectralParameters(name, modes, width), ...denseParameters(name, width, width)]),
      ...projectParameters(width, hidden, bundle),
    ],
    apply(weights, frames, conditions): tf.Tensor {
      const points = frames.shape[0];
      const analysis = analysisMatrix(modes, points), synthesis = synthesisMatrix(modes, points);
      let x = lift(weights, frames, conditions);
      for (const name of names) {
        const mixed = mixModes(weights, name, alongFirstAxis(analysis, x));
        x = gelu(tf.add(alongFirstAxis(synthesis, mixed), dense(weights, name, x)));
      }
      return project(weights, x, gelu);
    },
  };
}
