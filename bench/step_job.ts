// What a peer is given to train: our own weights, a batch, and our prediction, against which it checks itself.
import { type Engine, type Shape, sizeOf, take } from "../lib/engine/engine.ts";
import { buildModel } from "../lib/models/architecture.ts";
import { initialWeights, named } from "../lib/models/model.ts";
import { Random } from "../lib/numerics/random.ts";
import { ownShape } from "../lib/training/network.ts";
import type { Subject } from "./subject.ts";

/** The network of a run, as `step_peers/job.py` reads it. Its tensors are written to `file`. */
export async function writeStepJob(engine: Engine, subject: Subject, file: string): Promise<object> {
  const { network, recipe, trainer } = subject;
  const { kind, history, bundle } = network;
  const components = network.components.length;
  const grid = ownShape(network);
  const model = buildModel(kind, recipe, { history, bundle, components }, grid);
  const listShapes = ({ parameters }: typeof model): string => JSON.stringify(parameters.map((p) => p.shape));
  if (listShapes(model) !== listShapes(trainer.model)) {
    throw new Error("The peers have only plain networks, and this run's has other parameters.");
  }
  const inputShapes: Record<string, Shape> = {
    ...Object.fromEntries(model.parameters.map(({ name, shape }) => [name, shape])),
    frames: [...grid, recipe.batchSize, history * components],
    conditions: [recipe.batchSize, 1 + grid.length],
  };
  const outputShape = [...grid, recipe.batchSize, bundle * components];
  const random = new Random(0, "peers");
  const noise = (shape: Shape): Float32Array =>
    new Float32Array(sizeOf(shape)).map(() => random.uniform(-2, 2));
  const inputs = [...initialWeights(model, 0), noise(inputShapes.frames), noise(inputShapes.conditions)];
  const program = await engine.compile(
    (tensors) => [model.apply(named(model, tensors), tensors.at(-2)!, tensors.at(-1)!)],
    Object.values(inputShapes),
  );
  const [prediction] = await take(await program.run(inputs));
  await program.dispose();
  const tensors = [...inputs, noise(outputShape), prediction] as Float32Array<ArrayBuffer>[];
  await Deno.writeFile(file, new Blob(tensors).stream());
  return {
    model: kind,
    recipe: { ...recipe, components },
    file,
    shapes: { ...inputShapes, targets: outputShape, prediction: outputShape },
  };
}
