// Prints how much the process grows with each step, as a share of the size of the state that a step replaces.
import { startEngine } from "../../lib/engine/select.ts";
import { Trainer } from "../../lib/training/trainer.ts";
import { batchesFor, networkFor, RECIPE, waves } from "./fixtures.ts";

const data = waves(2), network = networkFor(data, { sizes: { width: 48, hidden: 8, layers: 2, modes: 8 } });
const batches = batchesFor(data, network),
  trainer = new Trainer(await startEngine({ engine: "onnx", threads: 1 }), network, RECIPE);
await trainer.initialize(0);
const bytes = Object.values(await trainer.save()).reduce((sum, { values }) => sum + values.byteLength, 0);

async function residentAfter(steps) {
  for (let step = 0; step < steps; step++) {
    await trainer.steps(step, [{ batch: batches.draw(step, 0), unroll: false }]);
  }
  return Deno.memoryUsage().rss;
}

const warm = await residentAfter(300);
console.log(String((await residentAfter(1200) - warm) / 1200 / bytes));
