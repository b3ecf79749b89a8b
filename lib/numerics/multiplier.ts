// Multiplying a series by a fixed number for each mode, as a derivative or a linear operator does.
import { PRODUCT_KERNELS } from "./array_kernels.ts";
import type { Block, Call, Workspace } from "./workspace.ts";

function isPartZero(factors: Float64Array, part: 0 | 1): boolean {
  for (let i = part; i < factors.length; i += 2) if (factors[i] !== 0) return false;
  return true;
}

/** Complex factors in a workspace. Most are all real or all imaginary, and then take half the room and the work. */
export class Multiplier {
  readonly #kind: keyof typeof PRODUCT_KERNELS;
  readonly #table: Block;
  readonly #count: number;

  constructor(workspace: Workspace, factors: Float64Array) {
    this.#count = factors.length / 2;
    this.#kind = isPartZero(factors, 1) ? "real" : isPartZero(factors, 0) ? "imaginary" : "complex";
    this.#table = this.#kind === "complex" ? workspace.hold(factors) : workspace.allocate(this.#count);
    if (this.#kind === "complex") return;
    const { values } = this.#table;
    for (let i = 0; i < values.length; i++) values[i] = factors[2 * i] + factors[2 * i + 1];
  }

  /** out = factors · input. */
  set(out: Block, input: Block): Call {
    return [PRODUCT_KERNELS[this.#kind].set, this.#count, out, this.#table, input];
  }

  /** Makes a call of `copyRows` multiply what it copies, by the factors from the `first` on. */
  apply([, ...args]: Call, first: number): Call {
    const bytes = Float64Array.BYTES_PER_ELEMENT * this.#table.length / this.#count;
    return [PRODUCT_KERNELS[this.#kind].setRows, ...args, this.#table.address + first * bytes];
  }

  /** Adds factors · input to `out`. */
  add(out: Block, input: Block): Call {
    return [PRODUCT_KERNELS[this.#kind].add, this.#count, out, this.#table, input];
  }
}
