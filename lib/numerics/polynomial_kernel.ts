// Polynomials of arrays, element by element. Each pattern of terms gets a kernel of its own, which reads and writes
// every array only once.
import { Memo } from "../support/memo.ts";
import { type Code, int, type Kernel, lanes, VECTOR } from "./wasm.ts";
import type { Block, Call, Workspace } from "./workspace.ts";

/** A coefficient times some arrays, which are multiplied from left to right. */
export interface Monomial {
  readonly coefficient: number;
  readonly factors: readonly Block[];
}

/** For each polynomial and each of its terms, the numbers of the inputs that it multiplies. */
type Shape = readonly (readonly (readonly number[])[])[];

const ADDRESS_BYTES = Int32Array.BYTES_PER_ELEMENT;
const kernels = new Memo<string, Kernel>(256);

/**
 * The kernel for one pattern of terms. It takes the length of the arrays in vectors, a table with the address of each
 * input and then each output, and a table of the coefficients.
 */
function writeKernel(shape: Shape, inputs: number): Kernel {
  return (body, [count, addresses, coefficients]) => {
    const starts = Array.from(
      { length: inputs + shape.length },
      (_, i) => body.integer(int.load(addresses, i * ADDRESS_BYTES)),
    );
    let term = 0;
    const weights = shape.map((terms) =>
      terms.map(() => body.vector(lanes.loadTwice(coefficients, Float64Array.BYTES_PER_ELEMENT * term++)))
    );
    const offset = body.integer(int.of(0));
    body.repeat(count, () => {
      const values = starts.slice(0, inputs).map((start) => body.vector(lanes.load(int.add(start, offset))));
      shape.forEach((terms, row) => {
        const sum = body.vector(body.constant(0));
        terms.forEach((factors, i) => {
          const product = factors.map((input): Code => values[input]).reduce(lanes.times, weights[row][i]);
          body.set(sum, i === 0 ? product : lanes.add(sum, product));
        });
        if (terms.length > 0) body.store(int.add(starts[inputs + row], offset), sum);
      });
      body.advance(offset, int.of(VECTOR));
    });
  };
}

/** The call that sets each of `outputs`, which are of one size, to its polynomial. One without terms is left alone. */
export function planPolynomials(
  workspace: Workspace,
  polynomials: readonly (readonly Monomial[])[],
  outputs: readonly Block[],
): Call {
  const terms = polynomials.flat();
  const inputs = [...new Set(terms.flatMap(({ factors }) => factors.map(({ address }) => address)))];
  const shape = polynomials.map((own) =>
    own.map(({ factors }) => factors.map(({ address }) => inputs.indexOf(address)))
  );
  return [
    kernels.get(JSON.stringify(shape), () => writeKernel(shape, inputs.length)),
    outputs[0].vectors,
    workspace.holdIntegers([...inputs, ...outputs.map(({ address }) => address)]),
    workspace.hold(terms.map(({ coefficient }) => coefficient)),
  ];
}
