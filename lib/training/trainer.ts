import {
  type Engine,
  type Program,
  releaseAll,
  type Resident,
  type Shape,
  sizeOf,
  take,
} from "../engine/engine.ts";
import { tf } from "../engine/tensorflow.ts";
import { countParameters, initialWeights, type Model, named } from "../models/model.ts";
import { type Batch, batchShapes, decodeFields, MOST_STEPS_AT_ONCE } from "./batch_layout.ts";
import { diagonalizingRotation } from "./eigenbasis.ts";
import { advanceInputs } from "./given_inputs.ts";
import { computeLoss } from "./loss.ts";
import { type Network, separateOffsets } from "./network.ts";
import { assembleModel } from "./network_model.ts";
import { Optimizer, type State } from "./optimizer.ts";
import type { Recipe } from "./recipe.ts";

/** Computes new tensors from the state and further inputs. Results named like a part of the state replace it. */
type Transition = (state: State, inputs: tf.Tensor[]) => State;

/** What one step learns from. With `unroll`, the model first runs once without gradient: the pushforward trick. */
export interface StepInput {
  batch: Batch;
  unroll: boolean;
}

const LARGE_MODEL = 500_000;

function zip<T>(names: readonly string[], values: readonly T[]): Record<string, T> {
  return Object.fromEntries(names.map((name, i) => [name, values[i]]));
}

/** Holds the weights and the optimiser's state in an engine, and advances them a step at a time. */
export class Trainer {
  readonly model: Model;
  /** How many steps to hand to `steps`. More take longer to compile, but spread the cost of copying a large state. */
  readonly stepsAtOnce: number;
  private readonly network: Network;
  /** For each component, the level from which the loss measures a target's size, in the units of a batch. */
  private readonly levels: number[];
  private readonly optimizer: Optimizer;
  private readonly shapes: Record<string, Shape>;
  private readonly state: Record<string, Resident> = {};
  private readonly programs: Map<string, { program: Program; results: string[] }> = new Map();

  constructor(
    private readonly engine: Engine,
    network: Network,
    private readonly recipe: Recipe,
    lossAboutZero = false,
  ) {
    // Batches come without the offsets.
    const { centred, offsets } = separateOffsets(network);
    this.network = centred;
    this.levels = network.scales.components.map(({ center, spread }, place) =>
      ((lossAboutZero ? 0 : center) - offsets[place]) / spread
    );
    this.model = assembleModel(this.network);
    this.optimizer = new Optimizer(this.model.parameters, recipe);
    this.shapes = this.optimizer.shapes();
    this.stepsAtOnce = countParameters(this.model) > LARGE_MODEL ? MOST_STEPS_AT_ONCE : 4;
  }

  /** Starts from seeded weights, zero moments and unrotated bases. */
  initialize(seed: number): Promise<void> {
    const seeded = initialWeights(this.model, seed).map((values, i) =>
      this.optimizer.smooths(this.model.parameters[i]) ? values.fill(0) : values
    );
    const weights = zip(this.weightNames(), seeded);
    return this.load(Object.fromEntries(
      Object.entries(this.shapes).map(([name, shape]) => {
        const values = weights[name] ?? new Float32Array(sizeOf(shape));
        if (name.startsWith("basis/")) { for (let i = 0; i < shape[0]; i++) values[i * shape[0] + i] = 1; }
        return [name, values];
      }),
    ));
  }

  /** Starts from what `save` returned. */
  async load(tensors: Record<string, Float32Array>): Promise<void> {
    for (const [name, shape] of Object.entries(this.shapes)) {
      this.state[name]?.release();
      this.state[name] = await this.engine.upload(tensors[name], shape);
    }
  }

  /** A copy of the whole state. */
  async save(): Promise<Record<string, { shape: Shape; values: Float32Array }>> {
    const names = Object.keys(this.shapes);
    return zip(
      names,
      await Promise.all(
        names.map(async (name) => ({ shape: this.shapes[name], values: await this.state[name].read() })),
      ),
    );
  }

  /** The current weights, in the order of the model's parameters. Valid until the next step. */
  weights(): Resident[] {
    return this.weightNames().map((name) => this.state[name]);
  }

  /**
   * Takes one step for each input, from step number `first` on, and returns their losses. They run as one program,
   * because the state is copied out of ONNX Runtime after every program.
   */
  async steps(first: number, stepInputs: readonly StepInput[]): Promise<number[]> {
    const unrolls = stepInputs.map(({ unroll }) => unroll);
    const shapes = [...batchShapes(this.network, this.recipe.batchSize), [], [], []];
    const losses = await this.advance(
      `steps ${unrolls}`,
      (state, inputs) => {
        const entered = this.optimizer.enterBases(state);
        const reached = unrolls.reduce((changed: State, unroll, i) => {
          const own = inputs.slice(i * shapes.length, (i + 1) * shapes.length);
          const { loss, ...next } = tf.tidy(() => this.descend({ ...state, ...changed }, own, unroll));
          return { ...changed, ...next, [`loss${i}`]: loss };
        }, entered);
        return { ...reached, ...this.optimizer.leaveBases(state, entered, reached) };
      },
      stepInputs.flatMap(({ batch }, i) => [...batch, ...this.optimizer.scalars(first + i)]),
      stepInputs.flatMap(() => shapes),
    );
    if (this.optimizer.refreshesWithin(first, first + stepInputs.length)) await this.refreshBases();
    return Object.values(losses).map(([loss]) => loss);
  }

  /** Frees the state and the programs. */
  async dispose(): Promise<void> {
    releaseAll(Object.values(this.state));
    for (const { program } of this.programs.values()) await program.dispose();
  }

  private weightNames(): string[] {
    return this.model.parameters.map(({ name }) => `weights/${name}`);
  }

  private descend(state: State, [inputs, targets, grid, ...scalars]: tf.Tensor[], unroll: boolean): State {
    const { model, network } = this, weights = this.weightNames().map((name) => state[name]);
    const target = decodeFields(targets, network);
    let frames = decodeFields(inputs, network);
    const predict = (tensors: tf.Tensor[]): tf.Tensor =>
      model.apply({ ...named(model, tensors), ...this.optimizer.heldBases(state) }, frames, grid);
    if (unroll) frames = advanceInputs(frames, predict(weights), grid, network);
    const { value, grads } = tf.valueAndGrads((...tensors) =>
      computeLoss(predict(tensors), target, this.recipe.loss, this.levels)
    )(weights);
    return { loss: value, ...this.optimizer.update(state, grads, scalars) };
  }

  private async refreshBases(): Promise<void> {
    await this.advance("covariances", (state) => this.optimizer.covariances(state), [], []);
    const names = Object.keys(this.shapes).filter((name) => name.startsWith("covariance/"));
    const turns = await Promise.all(
      names.map(async (name) => diagonalizingRotation(await this.state[name].read())),
    );
    const shapes = names.map((name) => this.shapes[name]);
    await this.advance(
      "turn",
      (state, inputs) => this.optimizer.turn(state, zip(names, inputs)),
      turns,
      shapes,
    );
  }

  /** Runs a transition, compiled on first use, and returns the results that are not state. */
  private async advance(
    key: string,
    transition: Transition,
    inputs: Float32Array[],
    inputShapes: Shape[],
  ): Promise<Record<string, Float32Array>> {
    const names = Object.keys(this.shapes);
    if (!this.programs.has(key)) {
      const results: string[] = [];
      const program = await this.engine.compile((tensors) => {
        const next = transition(zip(names, tensors), tensors.slice(names.length));
        results.splice(0, results.length, ...Object.keys(next));
        return Object.values(next);
      }, [...Object.values(this.shapes), ...inputShapes]);
      this.programs.set(key, { program, results });
    }
    const { program, results } = this.programs.get(key)!;
    const residents = await program.run([...names.map((name) => this.state[name]), ...inputs]);
    const others: Record<string, Float32Array> = {};
    for (const [i, name] of results.entries()) {
      if (name in this.shapes) {
        this.state[name].release();
        this.state[name] = residents[i];
      } else [others[name]] = await take([residents[i]]);
    }
    return others;
  }
}
