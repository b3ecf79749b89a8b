import type { tf } from "../engine/tensorflow.ts";
import { constantMatrix, type Parameter } from "../models/model.ts";

// Spectral weights that vary smoothly with the wave number are a convolution kernel that is short in space, as the
// physics is local. So the optimiser may move them only by sums of Gaussian bumps over the modes, one deviation apart.
// The network stays an ordinary FNO.

/** How many bumps of this deviation cover the modes. */
export function bumpCount(modes: number, deviation: number): number {
  return Math.ceil((modes - 1) / deviation) + 1;
}

/** [modes, bumps]. Each bump has a mirror image at negative wave numbers, since the kernel is real. */
export function bumpMatrix(modes: number, deviation: number, part: Parameter["part"]): tf.Tensor {
  const bell = (distance: number): number => {
    const height = Math.exp(-((distance / deviation) ** 2) / 2) / Math.sqrt(2 * Math.PI);
    // Far tails would be subnormal in float32, which slows a product a hundredfold.
    return height < 1e-9 ? 0 : height;
  };
  return constantMatrix(
    `bumps ${deviation} ${part}`,
    modes,
    bumpCount(modes, deviation),
    (mode, bump) =>
      bell(mode - bump * deviation) + (part === "real" ? 1 : -1) * bell(mode + bump * deviation),
  );
}
