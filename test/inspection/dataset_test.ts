import { inspect } from "../../lib/api/inspect.ts";
import { inMemory } from "../../lib/datasets/dataset.ts";
import { frameOf } from "../../lib/grids/trajectory.ts";
import { inspectDataset } from "../../lib/inspection/inspect.ts";
import { assertEquals, assertStringIncludes, assertThrows } from "../assert.ts";
import { disobedience } from "./disobedience.ts";

const HEAT = "u_t = 0.1*u_xx";

function heat(frames: number, nu = 0.1) {
  const values = new Float64Array(32 * frames).map((_, i) =>
    Math.sin(Math.PI * i / 16) * Math.exp(-0.1 * nu * (i >> 5))
  );
  const axes = [{ points: 32, length: 2 * Math.PI, origin: 0 }];
  return { axes, components: ["u"], frames, dt: 0.1, startTime: 0, values };
}

Deno.test("findings on a sample say so, and count trajectories and frames as the dataset does", () => {
  const runs = Array.from({ length: 10 }, (_, index) => heat(30 + index, index === 4 ? 0.5 : 0.1));
  frameOf(runs[7], 22).fill(0);
  const dataset = inMemory(runs);
  const parts = [2, 5, 7].map((index) => ({ index, start: 2 * index, frames: 16 }));
  const sample = { parts, trajectories: parts.map((part) => dataset.read(part.index, part)), whole: false };
  const found = inspectDataset(dataset, HEAT, sample);
  assertEquals([found.trajectories, found.frameRange, found.sample], [10, { least: 30, most: 39 }, parts]);
  assertEquals([found.checked, found.disobeying], [10, [4]]);
  assertEquals(found.jumps, [{ frame: 21, trajectories: [7] }]);
});

Deno.test("a dataset that is read on demand gives what its list does, and can be stopped", () => {
  const runs = [heat(12), heat(1), heat(20)];
  const onDemand = { ...inMemory(runs), trajectories: undefined };
  assertEquals(inspect(onDemand, HEAT), inspect(runs, HEAT));
  assertEquals(inspect(runs, HEAT).obeys, true);
  const stop = new AbortController();
  const onProgress = () => stop.abort(new RangeError("enough"));
  assertThrows(() => inspect(onDemand, HEAT, { onProgress, signal: stop.signal }), RangeError, "enough");
});

Deno.test("an equation that cannot be solved is judged in the weak form", () => {
  const backward = "u_t = -0.1*u_xx";
  const { obeys, method } = inspect([heat(12, -0.1)], backward);
  assertEquals([obeys, method], [true, "weak form"]);
  assertStringIncludes(disobedience([heat(12, -0.12)], backward), "does not obey");
});
