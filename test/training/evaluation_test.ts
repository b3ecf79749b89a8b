import { measureRollout, summarizeRollouts, warnOfNoSkill } from "../../lib/training/evaluation.ts";
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { assertAllClose } from "../close.ts";

/** Frames of three points, each a list of its fields. */
const run = (...frames) => ({
  axes: [{ points: 3, length: 1, origin: 0 }],
  components: ["a", "b", "c"].slice(0, frames[0].length),
  dt: 1,
  startTime: 0,
  frames: frames.length,
  values: Float64Array.from(frames.flat(2)),
});
const measure = (prediction, truth, last) =>
  measureRollout(run(...prediction), run(...truth), run(last).values);
const score = (...frames) => summarizeRollouts([measure(...frames)]);
const list = ({ nmse, vrmse, relativeL2 }) => [nmse, vrmse, relativeL2];

const truth = [[[1, 2, 3]], [[0, 2, 4]]], prediction = [[[2, 3, 4]], [[0, 2, 7]]], last = [[1, 2, 3]];

Deno.test("the three measures, of a model and of persistence, are those worked out by hand", () => {
  const own = score(prediction, truth, last);
  assertAllClose(list(own), [(3 / 14 + 9 / 20) / 2, (1 + Math.sqrt(3 / 4)) / 2, Math.sqrt(12 / 34)], 1e-6);
  assertAllClose(list(own.persistence), [2 / 20 / 2, Math.sqrt(2 / 3 / 4) / 2, Math.sqrt(2 / 34)], 1e-6);
  assertEquals(own.beatsPersistence, false);
  assertMatch(warnOfNoSkill(own), /no better than persistence/);
  assertEquals(warnOfNoSkill(score(truth, truth, last)), undefined);
});

Deno.test("VRMSE ignores each field's unit and offset, also in a flat frame, and leaves out a constant field", () => {
  const flat = [...truth, [[2, 2, 2]]], guess = [...prediction, [[2, 2, 2.5]]];
  const widen = ([field]) => [field.map((u) => 1e-9 * u), field.map((u) => 1e3 * u + 3e5), [0.1, 0.1, 0.1]];
  const plain = score(guess, flat, last), system = score(guess.map(widen), flat.map(widen), widen(last));
  assert(Number.isFinite(plain.vrmse));
  assertAllClose(
    [system.vrmse / plain.vrmse, system.persistence.vrmse / plain.persistence.vrmse],
    [1, 1],
    1e-9,
  );
});

Deno.test("a constant trajectory has no VRMSE, and a blow-up an infinite one", () => {
  const still = measure(prediction, [[[5, 5, 5]], [[5, 5, 5]]], last);
  assertMatch(warnOfNoSkill(summarizeRollouts([still])), /constant/);
  const both = summarizeRollouts([still, measure(prediction, truth, last)]);
  assertEquals(both.vrmse, score(prediction, truth, last).vrmse);
  assertEquals(list(score([[[1, 2, 3]], [[NaN, 0, 0]]], truth, last)), [Infinity, Infinity, Infinity]);
});
