import type { Shape } from "../engine/engine.ts";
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

function bell(distance: number, deviation: number): number {
  const height = Math.exp(-((distance / deviation) ** 2) / 2) / Math.sqrt(2 * Math.PI);
  // Far tails would be subnormal in float32, which slows a product a hundredfold.
  return height < 1e-9 ? 0 : height;
}

/** The spectral weights of one parameter as sums of bumps. */
export class Bumps {
  /** The shape of the bumps' heights. */
  readonly shape: Shape;
  private readonly bumpsInX: number;
  private readonly bumpsInY: number;

  constructor(
    private readonly parameter: Parameter,
    private readonly modes: number,
    private readonly deviation: number,
  ) {
    const { shape, frequencies = 1 } = parameter;
    this.bumpsInX = bumpCount(modes, deviation);
    this.bumpsInY = 2 * bumpCount((frequencies + 1) / 2, deviation) - 1;
    this.shape = shape.with(0, shape[0] / modes / frequencies * this.bumpsInX * this.bumpsInY);
  }

  /** The gradient by the heights, from that by the weights. */
  gradientOf(gradient: tf.Tensor): tf.Tensor {
    const { frequencies } = this.parameter;
    const inX = tf.matMul(this.alongX(), tf.reshape(gradient, [this.modes, -1]), true);
    if (!frequencies) return tf.reshape(inX, [...this.shape]);
    const rows = tf.reshape(inX, [this.bumpsInX, frequencies, -1]);
    return tf.reshape(alongAxis(this.alongY(frequencies, true), rows, 1), [...this.shape]);
  }

  /** The weights that some heights add up to. */
  weightsOf(heights: tf.Tensor): tf.Tensor {
    const { frequencies, shape } = this.parameter;
    const rows = tf.reshape(heights, [this.bumpsInX, this.bumpsInY, -1]);
    const inY = frequencies ? alongAxis(this.alongY(frequencies, false), rows, 1) : rows;
    return tf.reshape(alongFirstAxis(this.alongX(), inY), [...shape]);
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
        bell(mode - bump * deviation, deviation) + mirror * bell(mode + bump * deviation, deviation),
    );
  }

  /** [frequencies, bumps], or its transpose. Both are centred on zero. */
  private alongY(frequencies: number, transposed: boolean): tf.Tensor {
    const { deviation, bumpsInY } = this;
    const height = (mode: number, bump: number): number =>
      bell(mode - (frequencies >> 1) - (bump - (bumpsInY >> 1)) * deviation, deviation);
    return transposed
      ? constantMatrix(`bumps by y ${deviation}`, bumpsInY, frequencies, (bump, mode) => height(mode, bump))
      : constantMatrix(`y by bumps ${deviation}`, frequencies, bumpsInY, height);
  }
}
