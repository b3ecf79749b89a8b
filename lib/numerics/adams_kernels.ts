// The kernels of the exponential Adams method. For each mode in turn, `history` holds the backward differences
// of its nonlinear rate.
import { forEachVector } from "./array_kernels.ts";
import { timesStored, weightedSum } from "./complex_lanes.ts";
import { int, type Kernel, lanes, VECTOR } from "./wasm.ts";

const { add, subtract, load } = lanes;

/** How many rates a step remembers. */
export const DEPTH = 5;
/** A mode's weights: of its state and differences in the prediction, the same in the correction, then of the new rate. */
export const WEIGHTS = 2 * (DEPTH + 1) + 1;

const OFFSETS = Array.from({ length: DEPTH }, (_, j) => j * VECTOR);

/** Adds the newest rate to the history. */
export const remember: Kernel = (body, [count, history, rate]) =>
  forEachVector(body, count, [rate], () => {
    let difference = body.vector(load(rate));
    for (const offset of OFFSETS) {
      const higher = body.vector(subtract(difference, load(history, offset)));
      body.store(history, difference, offset);
      difference = higher;
    }
    body.advance(history, int.of(DEPTH * VECTOR));
  });

/** Steps the state by the history alone, and sets `base` to the corrected state but for the predicted rate's part. */
export const predict: Kernel = (body, [count, history, state, weights, base]) =>
  forEachVector(body, count, [state, base], () => {
    const known = [load(state), ...OFFSETS.map((offset) => load(history, offset))].map((z) => body.vector(z));
    [state, base].forEach((out, row) => {
      body.store(out, weightedSum(body, known, weights, row * known.length * VECTOR));
    });
    body.advance(history, int.of(DEPTH * VECTOR));
    body.advance(weights, int.of(WEIGHTS * VECTOR));
  });

/** Corrects the predicted state by its rate, and leaves the prediction in `base`. */
export const correct: Kernel = (body, [count, rate, state, weights, base]) =>
  forEachVector(body, count, [rate, state, base], () => {
    const change = timesStored(body, load(rate), weights, (WEIGHTS - 1) * VECTOR);
    const corrected = body.vector(add(load(base), change));
    body.store(base, load(state));
    body.store(state, corrected);
    body.advance(weights, int.of(WEIGHTS * VECTOR));
  });
