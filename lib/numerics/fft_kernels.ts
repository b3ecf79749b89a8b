// The kernels of the transforms in a workspace. Sizes count complex numbers, and strides count bytes.
import { conjugate, spreadRoot, swapped, timesMinusI, timesSpread } from "./complex_lanes.ts";
import { type Body, type Code, int, type Kernel, lanes, type Local, VECTOR } from "./wasm.ts";

const { add, subtract, times, load } = lanes;

/** Reads one input of a transform. Reading late keeps few vectors alive at once. */
type Input = () => Code;

/** z · e^{-2πi·turns}. */
function turned(body: Body, z: Code, turns: number): Code {
  if (turns === 0) return z;
  if (turns === 0.25) return timesMinusI(body, z);
  const [re, , minusIm, im] = spreadRoot(turns);
  return timesSpread(body, z, body.constant(re), body.constant(minusIm, im));
}

/** Outputs k and size − k share the sums and differences of the inputs j and size − j. */
function oddTransform(body: Body, [first, ...rest]: readonly Local[]): Local[] {
  const size = rest.length + 1;
  const lower = rest.slice(0, rest.length / 2);
  const sums = lower.map((z, j) => body.vector(add(z, rest.at(-1 - j)!)));
  const differences = lower.map((z, j) => body.vector(swapped(body, subtract(z, rest.at(-1 - j)!))));
  const outputs = [body.vector(sums.reduce<Code>(add, first))];
  for (let k = 1; 2 * k < size; k++) {
    const angles = lower.map((_, j) => 2 * Math.PI * ((j + 1) * k % size) / size);
    const even = angles.map((angle, j) => times(sums[j], body.constant(Math.cos(angle))));
    const odd = angles.map((angle, j) =>
      times(differences[j], body.constant(Math.sin(angle), -Math.sin(angle)))
    );
    const middle = body.vector(even.reduce(add, first));
    const side = body.vector(odd.reduce(add));
    outputs[k] = body.vector(add(middle, side));
    outputs[size - k] = body.vector(subtract(middle, side));
  }
  return outputs;
}

/** Unrolls a transform. Coprime factors need no roots between them (Good and Thomas); others do. */
function transform(body: Body, inputs: readonly Input[], write: (k: number, z: Code) => void): void {
  const size = inputs.length;
  const outer = [4, 2, 3, 5].find((factor) => size % factor === 0 && factor < size);
  if (!outer) {
    const values = inputs.map((read) => body.vector(read()));
    const [a, b] = values;
    const outputs = size === 2 ? [add(a, b), subtract(a, b)] : oddTransform(body, values);
    return outputs.forEach((z, k) => write(k, z));
  }
  const inner = size / outer;
  const coprime = inner % (outer === 4 ? 2 : outer) !== 0;
  const parts = Array.from({ length: outer }, (_, i) => {
    const start = coprime ? i * inner : i;
    const part: Local[] = [];
    const own = Array.from({ length: inner }, (_, j) => inputs[(start + j * outer) % size]);
    transform(body, own, (k, z) => part[k] = body.vector(z));
    return part;
  });
  for (let k = 0; k < inner; k++) {
    const places = parts.map((_, i) => k + i * inner);
    const own = parts.map((part, i) => () => turned(body, part[k], coprime ? 0 : i * k / size));
    transform(body, own, (i, z) => write(coprime ? places.find((at) => at % outer === i)! : places[i], z));
  }
}

/** The address of element j of some that lie `gap` apart. */
function at(start: Code, gap: Code, j: number): Code {
  return j === 0 ? start : int.add(start, int.times(gap, int.of(j)));
}

function listInputs(radix: number, from: Local, gap: Local): Input[] {
  return Array.from({ length: radix }, (_, j) => () => load(at(from, gap, j)));
}

/** Output k of a group, times its root. */
function rooted(body: Body, z: Code, roots: Local, k: number): Code {
  return k === 0
    ? z
    : timesSpread(body, z, load(roots, (2 * k - 2) * VECTOR), load(roots, (2 * k - 1) * VECTOR));
}

/**
 * One of Stockham's passes, after others whose radices multiply to `done`. Each of the `groups` has its own
 * `radix` − 1 spread roots, but for the one group of the `last` pass, which needs none.
 */
function pass(radix: number, last: boolean): Kernel {
  return (body, [from, fromStride, to, toStride, groups, done, roots]) => {
    const inputs = listInputs(radix, from, body.integer(int.times(fromStride, int.times(groups, done))));
    const toGap = body.integer(int.times(toStride, done));
    body.repeat(groups, () => {
      body.repeat(done, () => {
        transform(body, inputs, (k, z) => body.store(at(to, toGap, k), last ? z : rooted(body, z, roots, k)));
        body.advance(from, fromStride);
        body.advance(to, toStride);
      });
      body.set(to, at(to, toGap, radix - 1));
      body.advance(roots, int.of(2 * (radix - 1) * VECTOR));
    });
  };
}

/** The first of several passes, whose outputs are neighbours and so need no addresses worked out. */
function firstPass(radix: number): Kernel {
  return (body, [from, fromStride, to, , groups, , roots]) => {
    const inputs = listInputs(radix, from, body.integer(int.times(fromStride, groups)));
    body.repeat(groups, () => {
      transform(body, inputs, (k, z) => body.store(to, rooted(body, z, roots, k), k * VECTOR));
      body.advance(from, fromStride);
      body.advance(to, int.of(radix * VECTOR));
      body.advance(roots, int.of(2 * (radix - 1) * VECTOR));
    });
  };
}

/** The passes by radix. */
export const PASSES: ReadonlyMap<number, Record<"first" | "middle" | "last", Kernel>> = new Map(
  [2, 3, 4, 5, 6, 8, 9, 10, 12, 16].map((radix) => [radix, {
    first: firstPass(radix),
    middle: pass(radix, false),
    last: pass(radix, true),
  }]),
);

function moveUp(body: Body, ...addresses: Local[]): void {
  for (const address of addresses) body.advance(address, int.of(VECTOR));
}

function moveDown(body: Body, address: Local): void {
  body.set(address, int.subtract(address, int.of(VECTOR)));
}

/**
 * Goes between the spectrum of a real line and that of its even and odd samples as one complex line: mode k of
 * either follows from the modes k and half − k of the other. It reads `count` such pairs inwards from `low` and
 * `high`, and writes them inwards from `first`, by steps of `stride`, and from `second`.
 */
function foldPairs(
  body: Body,
  [low, high, count, first, second, stride, roots]: readonly Local[],
  sizeOffset: number,
): void {
  // The first root is a quarter turn, spread as (0, 0) and ±(size, −size), which gives the size of them all.
  const scale = body.vector(lanes.loadTwice(roots, VECTOR + sizeOffset));
  body.repeat(count, () => {
    const a = body.vector(load(low));
    const b = body.vector(conjugate(body, load(high)));
    const even = body.vector(times(add(a, b), scale));
    const odd = body.vector(timesSpread(body, subtract(a, b), load(roots), load(roots, VECTOR)));
    body.store(second, conjugate(body, subtract(even, odd)));
    body.store(first, add(even, odd));
    moveUp(body, low);
    moveDown(body, high);
    body.advance(first, stride);
    body.set(second, int.subtract(second, stride));
    body.advance(roots, int.of(2 * VECTOR));
  });
}

/** From the complex line's spectrum, which repeats after `half` modes, to the real one's. */
export const foldToReal: Kernel = (body, args) => {
  const [low, high] = args;
  body.store(high, load(low));
  foldPairs(body, args, 0);
};

/** The way back. The mean and the Nyquist mode of a real line are real, whatever the spectrum holds. */
export const foldToComplex: Kernel = (body, args) => {
  for (const end of args.slice(0, 2)) body.store(end, lanes.pick(load(end), body.constant(0), 0, 2));
  foldPairs(body, args, 8);
};

/** Makes one complex line's spectrum of two real ones, in reverse order so that the forward transform inverts it. */
export const pairLines: Kernel = (body, [first, second, count, low, high]) => {
  const start = body.integer(low);
  const means = body.vector(lanes.pick(load(first), load(second), 0, 2));
  body.repeat(count, () => {
    const a = body.vector(load(first));
    const b = body.vector(timesMinusI(body, load(second)));
    body.store(high, subtract(a, b));
    body.store(low, conjugate(body, add(a, b)));
    moveUp(body, first, second, low);
    moveDown(body, high);
  });
  // The mean of a real line is real, whatever rounding has left in the spectrum.
  body.store(start, means);
};

/** Takes a complex line's spectrum apart into those of its real and imaginary parts, times twice `*scale`. */
export const separateLines: Kernel = (body, [first, second, count, low, high, scale]) => {
  const factor = body.vector(lanes.loadTwice(scale));
  body.store(high, load(low));
  body.repeat(count, () => {
    const a = body.vector(load(low));
    const b = body.vector(conjugate(body, load(high)));
    body.store(first, times(add(a, b), factor));
    body.store(second, times(timesMinusI(body, subtract(a, b)), factor));
    moveUp(body, first, second, low);
    moveDown(body, high);
  });
};
