// Complex arithmetic in a kernel, on vectors that hold (re, im).
import { type Body, type Code, lanes, type Local, VECTOR } from "./wasm.ts";

/** (im, re). */
export function swapped(body: Body, z: Code): Code {
  const held = body.vector(z);
  return lanes.pick(held, held, 1, 0);
}

export function conjugate(body: Body, z: Code): Code {
  return lanes.xor(z, body.constant(0, -0));
}

export function timesI(body: Body, z: Code): Code {
  return swapped(body, conjugate(body, z));
}

export function timesMinusI(body: Body, z: Code): Code {
  return conjugate(body, swapped(body, z));
}

/** z times a factor that is given as the vectors (re, re) and (−im, im). */
export function timesSpread(body: Body, z: Code, real: Code, imaginary: Code): Code {
  const held = body.vector(z);
  return lanes.add(lanes.times(held, real), lanes.times(swapped(body, held), imaginary));
}

/** The two terms z·a and z·ib whose sum is z times the number a + ib at an address. */
export function splitComplexProduct(body: Body, z: Code, address: Code, offset = 0): [Code, Code] {
  const held = body.vector(z);
  const imaginary = lanes.xor(lanes.loadTwice(address, offset + 8), body.constant(-0, 0));
  return [lanes.times(held, lanes.loadTwice(address, offset)), lanes.times(swapped(body, held), imaginary)];
}

/** z times the number at an address, rounded as `multiply` in series.ts rounds it. */
export function timesStored(body: Body, z: Code, address: Code, offset = 0): Code {
  return lanes.add(...splitComplexProduct(body, z, address, offset));
}

/** The sum of some numbers times those stored from an address on. */
export function weightedSum(body: Body, terms: readonly Local[], address: Code, offset: number): Code {
  const [byReal, byImaginary] = [0, 8].map((part) =>
    terms.map((z, j) => lanes.times(z, lanes.loadTwice(address, offset + j * VECTOR + part))).reduceRight(
      lanes.add,
    )
  );
  return lanes.subtract(byReal, timesMinusI(body, byImaginary));
}

/** The two vectors that `timesSpread` takes for `size` · e^{-2πi·turns}. */
export function spreadRoot(turns: number, size = 1): number[] {
  const re = size * Math.cos(2 * Math.PI * turns);
  const im = -size * Math.sin(2 * Math.PI * turns);
  return [re, re, -im, im];
}
