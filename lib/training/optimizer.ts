import type { Shape } from "../engine/engine.ts";
import { tf } from "../engine/tensorflow.ts";
import type { Parameter } from "../models/model.ts";
import { gram, rotate, rotatedAxes } from "./eigenbasis.ts";
import { learningRateAt, type Recipe } from "./recipe.ts";
import { Bumps } from "./smoothing.ts";

/** Tensors by name: the weights, and what the optimiser keeps beside them. */
export type State = Record<string, tf.Tensor>;

const BETAS = { adamw: [0.9, 0.999], soap: [0.95, 0.99] } as const;
const EPSILON = 1e-8;
const COVARIANCE_DECAY = 0.9;
const REFRESH_PERIOD = 20;

/**
 * AdamW (Loshchilov and Hutter, 2019), and SOAP (Vyas et al., 2024), which is AdamW on gradients rotated into a
 * slowly changing basis. The moments are kept without their factors 1 − β, which saves two passes over the weights.
 */
export class Optimizer {
  constructor(private readonly parameters: readonly Parameter[], private readonly recipe: Recipe) {}

  /** The shape of each tensor of the state, weights included. */
  shapes(): Record<string, Shape> {
    return Object.fromEntries(this.parameters.flatMap((parameter) => [
      [`weights/${parameter.name}`, parameter.shape],
      ...["mean", "variance"].map((
        kind,
      ) => [`${kind}/${parameter.name}`, this.smoothingBumps(parameter)?.shape ?? parameter.shape]),
      ...this.rotations(parameter).flatMap(({ key, size }) =>
        ["basis", "covariance"].map((kind) => [`${kind}/${key}`, [size, size]])
      ),
    ]));
  }

  /** The (negative) step size, epsilon and decay factor of a step, with the bias corrections folded in. */
  scalars(step: number): Float32Array[] {
    const [first, second] = BETAS[this.recipe.optimizer].map((beta) => (1 - beta) / (1 - beta ** (step + 1)));
    const rate = learningRateAt(step, this.recipe), root = Math.sqrt(second);
    return [-rate * first / root, EPSILON / root, 1 - rate * this.recipe.weightDecay].map((x) =>
      Float32Array.of(x)
    );
  }

  /** Rotates the weights that `isHeldInBases` picks into their SOAP bases, where they stay for several steps. */
  enterBases(state: State): State {
    return Object.fromEntries(
      this.heldInBases().map((parameter) => {
        const key = `weights/${parameter.name}`;
        return [key, this.rotateAsHeld(state[key], parameter, state)];
      }),
    );
  }

  /** The bases of those weights, to pass to the model beside them. See `timesModeMatrices`. */
  heldBases(state: State): State {
    const rotations = this.heldInBases().flatMap((parameter) => this.rotations(parameter));
    return Object.fromEntries(rotations.map(({ key }) => [key, state[`basis/${key}`]]));
  }

  /**
   * Undoes `enterBases`, after steps took those weights from `entered` to `reached`. Only the change is rotated back:
   * the bases are not quite orthogonal, so each round trip of the weights themselves would add an error.
   */
  leaveBases(state: State, entered: State, reached: State): State {
    return Object.fromEntries(
      this.heldInBases().map((parameter) => {
        const key = `weights/${parameter.name}`;
        const change = this.rotateAsHeld(tf.sub(reached[key], entered[key]), parameter, state, true);
        return [key, tf.add(state[key], change)];
      }),
    );
  }

  /** The part of the state that a step changes, between `enterBases` and `leaveBases`. */
  update(
    state: State,
    gradients: readonly tf.Tensor[],
    [stepSize, epsilon, decay]: readonly tf.Tensor[],
  ): State {
    const [beta1, beta2] = BETAS[this.recipe.optimizer];
    const decayShowsInFloat32 = Math.fround(1 - this.recipe.learningRate * this.recipe.weightDecay) !== 1;
    const next: State = {};
    this.parameters.forEach((parameter, i) => {
      const { name } = parameter;
      const rotations = this.isHeldInBases(parameter) ? [] : this.rotations(parameter);
      const axes = rotations.map(({ axis }) => axis),
        bases = rotations.map(({ key }) => state[`basis/${key}`]);
      const bumps = this.smoothingBumps(parameter);
      const gradient = rotate(bumps?.toHeights(gradients[i]) ?? gradients[i], axes, bases);
      const weights = state[`weights/${name}`];
      const mean = next[`mean/${name}`] = tf.add(tf.mul(state[`mean/${name}`], beta1), gradient);
      const variance = next[`variance/${name}`] = tf.add(
        tf.mul(state[`variance/${name}`], beta2),
        tf.square(gradient),
      );
      const change = rotate(
        tf.mul(tf.div(mean, tf.add(tf.sqrt(variance), epsilon)), stepSize),
        axes,
        bases,
        true,
      );
      next[`weights/${name}`] = tf.add(
        decayShowsInFloat32 ? tf.mul(weights, decay) : weights,
        bumps?.toWeights(change) ?? change,
      );
    });
    return next;
  }

  /** Whether the bases are due for a refresh after the steps from `first` up to `end`: always at first, then periodically. */
  refreshesWithin(first: number, end: number): boolean {
    return this.recipe.optimizer === "soap" && (end < REFRESH_PERIOD || end - end % REFRESH_PERIOD > first);
  }

  /** New covariances. They are taken from the running mean, which sums the gradients since the last refresh. */
  covariances(state: State): State {
    return Object.fromEntries(
      this.parameters.flatMap((parameter) =>
        this.rotations(parameter).map(({ key, axis }) => [
          `covariance/${key}`,
          tf.add(
            tf.mul(state[`covariance/${key}`], COVARIANCE_DECAY),
            gram(state[`mean/${parameter.name}`], axis),
          ),
        ])
      ),
    );
  }

  /** The state after each basis has turned by the rotation named like its covariance. */
  turn(state: State, turns: State): State {
    const next: State = {};
    for (const parameter of this.parameters) {
      const { name } = parameter, rotations = this.rotations(parameter);
      if (rotations.length === 0) continue;
      const axes = rotations.map(({ axis }) => axis),
        matrices = rotations.map(({ key }) => turns[`covariance/${key}`]);
      next[`mean/${name}`] = rotate(state[`mean/${name}`], axes, matrices);
      next[`variance/${name}`] = rotate(
        state[`variance/${name}`],
        axes,
        matrices.map((matrix) => tf.square(matrix)),
      );
      rotations.forEach(({ key }, i) => {
        next[`basis/${key}`] = tf.matMul(state[`basis/${key}`], matrices[i]);
        next[`covariance/${key}`] = rotate(state[`covariance/${key}`], [0, 1], [matrices[i], matrices[i]]);
      });
    }
    return next;
  }

  /** Whether a parameter moves only by smooth bumps over its modes. It then starts at zero, which is smooth. */
  smooths({ part }: Parameter): boolean {
    return part !== undefined && Boolean(this.recipe.smoothing);
  }

  /**
   * SOAP usually rotates each gradient into its bases, and each change back. For spectral weights it is cheaper to keep
   * the weights in the bases and rotate the spectra that they multiply, if those have fewer rows than the weights do.
   * A spectrum has two rows, real and imaginary, for each member of the batch.
   */
  private isHeldInBases(parameter: Parameter): boolean {
    const { part, shape } = parameter;
    return part !== undefined && !this.smooths(parameter) && this.rotations(parameter).length === 2 &&
      2 * this.recipe.batchSize < shape[1];
  }

  private heldInBases(): Parameter[] {
    return this.parameters.filter((parameter) => this.isHeldInBases(parameter));
  }

  private rotateAsHeld(x: tf.Tensor, parameter: Parameter, state: State, back = false): tf.Tensor {
    const rotations = this.rotations(parameter);
    return rotate(
      x,
      rotations.map(({ axis }) => axis),
      rotations.map(({ key }) => state[`basis/${key}`]),
      back,
    );
  }

  private smoothingBumps(parameter: Parameter): Bumps | undefined {
    if (!this.smooths(parameter)) return undefined;
    return new Bumps(parameter, this.recipe.modes!, this.recipe.smoothing!);
  }

  private rotations(parameter: Parameter): { key: string; axis: number; size: number }[] {
    const axes = this.recipe.optimizer === "soap" ? rotatedAxes(parameter) : [];
    return axes.map((axis) => ({ key: `${parameter.name}/${axis}`, axis, size: parameter.shape[axis] }));
  }
}
