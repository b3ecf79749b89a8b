// The kernels of the stages of exponential Runge-Kutta methods. Many modes share a weight, so a table holds each
// distinct one once, and `offsets` gives the bytes from the table's start to each mode's.
import { forEachVector } from "./array_kernels.ts";
import { splitComplexProduct } from "./complex_lanes.ts";
import { type Body, type Code, int, type Kernel, lanes, type Local } from "./wasm.ts";

const { add, subtract, times, load, loadTwice } = lanes;

/** The kernels for one kind of weights. */
export interface StageKernels {
  /** out = p · x + q · y, where the table of q lies `gap` bytes after that of p. */
  readonly combine: Kernel;
  /** Turns `rate` into its difference from `first`, and sets out = base + weight · rate. */
  readonly correct: Kernel;
  /** Adds `other` to `rate`, and then weight · rate to `out`. */
  readonly addBoth: Kernel;
}

/** The terms that add up to z times the weight at an address. */
type Weigh = (body: Body, z: Code, address: Code) => Code[];

/** Repeats what `write` adds for each mode, given the address of its weight. */
function forEachMode(
  body: Body,
  [count, offsets, table]: readonly Local[],
  arrays: readonly Local[],
  write: (weight: Local) => void,
): void {
  forEachVector(body, count, arrays, () => {
    write(body.integer(int.add(table, int.load(offsets))));
    body.advance(offsets, int.of(Int32Array.BYTES_PER_ELEMENT));
  });
}

function writeStageKernels(weigh: Weigh): StageKernels {
  return {
    combine(body, args) {
      const [gap, out, x, y] = args.slice(3);
      forEachMode(body, args, [out, x, y], (p) => {
        const q = body.integer(int.add(p, gap));
        body.store(out, [...weigh(body, load(x), p), ...weigh(body, load(y), q)].reduce(add));
      });
    },
    correct(body, args) {
      const [out, base, rate, first] = args.slice(3);
      forEachMode(body, args, [out, base, rate, first], (weight) => {
        const change = body.vector(subtract(load(rate), load(first)));
        body.store(out, weigh(body, change, weight).reduce(add, load(base)));
        body.store(rate, change);
      });
    },
    addBoth(body, args) {
      const [out, rate, other] = args.slice(3);
      forEachMode(body, args, [out, rate, other], (weight) => {
        const both = body.vector(add(load(rate), load(other)));
        body.store(out, add(load(out), weigh(body, both, weight).reduce(add)));
        body.store(rate, both);
      });
    },
  };
}

/** Diffusion alone gives real weights, which take half the work. */
export const STAGE_KERNELS: Readonly<Record<"real" | "complex", StageKernels>> = {
  real: writeStageKernels((_, z, address) => [times(z, loadTwice(address))]),
  complex: writeStageKernels(splitComplexProduct),
};
