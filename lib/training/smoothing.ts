import { type Shape, sizeOf } from "../engine/engine.ts";
import { tf } from "../engine/tensorflow.ts";
import { alongAxis, alongFirstAxis } from "../models/layers.ts";
import { constantMatrix, type Parameter } from "../models/model.ts";

// Spectral weights that vary smoothly with the wave number are a convolution kernel that is short in space, as the
// physics is local. So the optimiser may move them only by sums of Gaussian bumps over the modes, one deviation apart.
// The network stays an ordinary FNO.

/** How many bumps of this deviation cover the modes. */
function bumpCount(modes: number, deviation: number): number {
  return Math.ceil((modes - 1) / deviation) + 1;
}

function gaussian(distance: number, deviation: number): number {
  const height = Math.exp(-((distance / deviation) ** 2) / 2) / Math.sqrt(2 * Math.PI);
  // Far tails would be subnormal in float32, which slows a product a hundredfold.
  return height < 1e-9 ? 0 : height;
}

/** The spectral weights of one parameter as sums of bumps. */
export class Bumps {
  /** The shape of the bumps' heights. */
  readonly shape: Shape;
  private readonly bumpsInX: number;
  /** The modes, and the bumps, along each axis after x. Both are centred on zero. */
  private readonly frequencies: readonly number[];
  private readonly furtherBumps: readonly number[];

  constructor(
    private readonly parameter: Parameter,
    private readonly modes: number,
    private readonly deviation: number,
  ) {
    const { shape, frequencies = [] } = parameter;
    this.frequencies = frequencies;
    this.bumpsInX = bumpCount(modes, deviation);
    this.furtherBumps = frequencies.map((count) => 2 * bumpCount((count + 1) / 2, deviation) - 1);
    // The space-time FNO's modes in time are not smoothed.
    const unsmoothed = shape[0] / modes / sizeOf(frequencies);
    this.shape = shape.with(0, this.bumpsInX * sizeOf(this.furtherBumps) * unsmoothed);
  }

  /** The gradient by the heights, from that by the weights. */
  toHeights(gradient: tf.Tensor): tf.Tensor {
    const inX = tf.matMul(this.alongX(), tf.reshape(gradient, [this.modes, -1]), true);
    const heights = this.frequencies.reduce(
      (x, _, i) => alongAxis(this.alongFurther(i, true), x, i + 1),
      tf.reshape(inX, [this.bumpsInX, ...this.frequencies, -1]),
    );
    return tf.reshape(heights, [...this.shape]);
  }

  /** The weights that some heights add up to. */
  toWeights(heights: tf.Tensor): tf.Tensor {
    const summed = this.frequencies.reduce(
      (x, _, i) => alongAxis(this.alongFurther(i, false), x, i + 1),
      tf.reshape(heights, [this.bumpsInX, ...this.furtherBumps, -1]),
    );
    return tf.reshape(alongFirstAxis(this.alongX(), summed), [...this.parameter.shape]);
  }

  /** [modes, bumps]. On a line each bump has a mirror image at negative wave numbers, since the kernel is real. */
  private alongX(): tf.Tensor {
    const { deviation, parameter: { part, frequencies } } = this;
    const sign = part === "real" ? 1 : -1;
    const mirror = frequencies ? 0 : sign;
    return constantMatrix(
      `bumps ${deviation} ${mirror}`,
      this.modes,
      this.bumpsInX,
      (mode, bump) =>
        gaussian(mode - bump * deviation, deviation) + mirror * gaussian(mode + bump * deviation, deviation),
    );
  }

  /** [frequencies, bumps] for one of the axes after x, or its transpose. */
  private alongFurther(axis: number, transposed: boolean): tf.Tensor {
    const { deviation } = this;
    const frequencies = this.frequencies[axis];
    const bumps = this.furtherBumps[axis];
    const height = (mode: number, bump: number): number =>
      gaussian(mode - (frequencies >> 1) - (bump - (bumps >> 1)) * deviation, deviation);
    return transposed
      ? constantMatrix(`bumps by modes ${deviation}`, bumps, frequencies, (bump, mode) => height(mode, bump))
      : constantMatrix(`modes by bumps ${deviation}`, frequencies, bumps, height);
  }
}
