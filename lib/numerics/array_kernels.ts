// The kernels that work on arrays element by element. `count` is in vectors, and `out` may be an input.
import { timesI, timesStored } from "./complex_lanes.ts";
import { type Body, type Code, int, type Kernel, lanes, type Local, VECTOR } from "./wasm.ts";

const { add, times, load } = lanes;

/** Repeats what `write` adds for `count` vectors of some arrays. */
export function forEachVector(body: Body, count: Code, arrays: readonly Local[], write: () => void): void {
  body.repeat(count, () => {
    write();
    for (const array of arrays) body.advance(array, int.of(VECTOR));
  });
}

export const copy: Kernel = (body, [count, out, input]) => {
  body.copy(out, input, int.times(count, int.of(VECTOR)));
};

/** Copies between arrays whose vectors lie some bytes apart. */
export const copyStrided: Kernel = (body, [count, out, outStride, input, inputStride]) =>
  body.repeat(count, () => {
    body.store(out, load(input));
    body.advance(out, outStride);
    body.advance(input, inputStride);
  });

export const clear: Kernel = (body, [count, out]) => body.clear(out, int.times(count, int.of(VECTOR)));

/**
 * Copies `rows` of `count` vectors. After each row, `out` and `input` skip some bytes. The vectors may be
 * changed on the way.
 */
function writeRows(body: Body, args: readonly Local[], change: (z: Code) => Code, next: () => void): void {
  const [count, out, input, rows, outSkip, inputSkip] = args;
  body.repeat(rows, () => {
    forEachVector(body, count, [out, input], () => {
      body.store(out, change(load(input)));
      next();
    });
    body.advance(out, outSkip);
    body.advance(input, inputSkip);
  });
}

export const copyRows: Kernel = (body, args) => writeRows(body, args, (z) => z, () => {});

/**
 * Kernels that multiply complex numbers b by factors a. `set` writes out = a · b, and `add` adds that to `out`.
 * `setRows` is `copyRows` with the factors as one more argument.
 */
type ProductKernels = Record<"set" | "add" | "setRows", Kernel>;

/** The kernels for factors that take `bytes` each. `timesFactor` multiplies z by the factor at an address. */
function complexProducts(
  bytes: number,
  timesFactor: (body: Body, z: Code, address: Code) => Code,
): ProductKernels {
  const write = (adding: boolean): Kernel => (body, [count, out, a, b]) =>
    forEachVector(body, count, [out, b], () => {
      const product = timesFactor(body, load(b), a);
      body.store(out, adding ? add(load(out), product) : product);
      body.advance(a, int.of(bytes));
    });
  const setRows: Kernel = (body, args) => {
    const a = args.at(-1)!;
    writeRows(body, args, (z) => timesFactor(body, z, a), () => body.advance(a, int.of(bytes)));
  };
  return { set: write(false), add: write(true), setRows };
}

/** The product kernels for each kind of factors. A purely real or imaginary factor is stored as one number. */
export const PRODUCT_KERNELS: Readonly<Record<"complex" | "real" | "imaginary", ProductKernels>> = {
  complex: complexProducts(VECTOR, timesStored),
  real: complexProducts(VECTOR / 2, (_, z, address) => times(z, lanes.loadTwice(address))),
  imaginary: complexProducts(
    VECTOR / 2,
    (body, z, address) => timesI(body, times(z, lanes.loadTwice(address))),
  ),
};
/** out = a · b, of complex numbers. */
export const setComplexProduct: Kernel = PRODUCT_KERNELS.complex.set;
export const addComplexProduct: Kernel = PRODUCT_KERNELS.complex.add;

export const ARRAY_KERNELS: readonly Kernel[] = [
  ...[copy, copyStrided, copyRows, clear],
  ...Object.values(PRODUCT_KERNELS).flatMap((kernels) => Object.values(kernels)),
];
