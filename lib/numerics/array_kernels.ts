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

/** out = a · b, or out plus that, of complex numbers b. Each factor a takes `bytes`, and `timesFactor` applies it. */
function complexProducts(
  bytes: number,
  timesFactor: (body: Body, z: Code, address: Code) => Code,
): Record<"set" | "add", Kernel> {
  const write = (adding: boolean): Kernel => (body, [count, out, a, b]) =>
    forEachVector(body, count, [out, b], () => {
      const product = timesFactor(body, load(b), a);
      body.store(out, adding ? add(load(out), product) : product);
      body.advance(a, int.of(bytes));
    });
  return { set: write(false), add: write(true) };
}

function realProduct(adding: boolean): Kernel {
  return (body, [count, out, coefficient, a, b]) => {
    const factor = body.vector(lanes.loadTwice(coefficient));
    forEachVector(body, count, [out, a, b], () => {
      const product = times(times(factor, load(a)), load(b));
      body.store(out, adding ? add(load(out), product) : product);
    });
  };
}

/** By the kind of the factors. Of real or imaginary ones, only that part is stored. */
export const PRODUCT_KERNELS: Readonly<
  Record<"complex" | "real" | "imaginary", Record<"set" | "add", Kernel>>
> = {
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
/** out = coefficient · a · b, of real numbers. */
export const setRealProduct: Kernel = realProduct(false);
export const addRealProduct: Kernel = realProduct(true);

export const ARRAY_KERNELS: readonly Kernel[] = [
  ...[copy, copyStrided, clear],
  ...Object.values(PRODUCT_KERNELS).flatMap((kernels) => Object.values(kernels)),
  ...[setRealProduct, addRealProduct],
];
