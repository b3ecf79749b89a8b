// Writes WebAssembly kernels on vectors of two float64. They use no fused or relaxed operation, so that every
// processor gives the same bits.

/** Instructions. Those of an expression leave its value on the stack. */
export type Code = number | readonly Code[];

/** The expression that reads a local variable. */
export type Local = readonly [opcode: number, index: Code];

/** The bytes of a vector, and so of a complex number. */
export const VECTOR = 16;
/** A call is this many 32-bit words in memory: the kernel's number, then its arguments. */
export const CALL_WORDS = 8;

const TYPE = { i32: 0x7f, v128: 0x7b, function: 0x60, reference: 0x70, none: 0x40 } as const;
const END = 0x0b;

/** In LEB128. A `signed` number, which is never negative here, must leave its sign bit clear. */
function varint(value: number, signed = false): Code {
  return value < (signed ? 64 : 128) ? value : [value & 127 | 128, varint(value >>> 7, signed)];
}

function simd(opcode: number): Code {
  return [0xfd, varint(opcode)];
}

/** Operations on 32-bit integers, such as addresses. */
export const int = {
  of: (value: number): Code => [0x41, varint(value, true)],
  load: (address: Code, offset = 0): Code => [address, 0x28, 2, varint(offset)],
  add: (a: Code, b: Code): Code => [a, b, 0x6a],
  subtract: (a: Code, b: Code): Code => [a, b, 0x6b],
  times: (a: Code, b: Code): Code => [a, b, 0x6c],
};

/** Operations on both lanes of vectors. */
export const lanes = {
  load: (address: Code, offset = 0): Code => [address, simd(0x00), 4, varint(offset)],
  /** One number in both lanes. */
  loadTwice: (address: Code, offset = 0): Code => [address, simd(0x0a), 3, varint(offset)],
  add: (a: Code, b: Code): Code => [a, b, simd(0xf0)],
  subtract: (a: Code, b: Code): Code => [a, b, simd(0xf1)],
  times: (a: Code, b: Code): Code => [a, b, simd(0xf2)],
  xor: (a: Code, b: Code): Code => [a, b, simd(0x51)],
  /** Two of the four lanes of `a` and `b`. */
  pick: (a: Code, b: Code, first: number, second: number): Code => [
    [a, b, simd(0x0d)],
    Array.from({ length: VECTOR }, (_, byte) => 8 * (byte < 8 ? first : second) + byte % 8),
  ],
};

/** The body of a function, whose one parameter is the address of its call. */
export class Body {
  readonly call: Local = [0x20, 0];
  readonly #types: number[] = [];
  readonly #constants = new Map<string, Local>();
  /** Sets the constants, outside any loop. */
  readonly #prologue: Code[] = [];
  readonly #code: Code[] = [];

  #declare(type: number, value: Code, code: Code[]): Local {
    const index = varint(this.#types.push(type));
    code.push(value, 0x21, index);
    return [0x20, index];
  }

  /** A new variable. */
  integer(value: Code): Local {
    return this.#declare(TYPE.i32, value, this.#code);
  }

  /** A new variable. */
  vector(value: Code): Local {
    return this.#declare(TYPE.v128, value, this.#code);
  }

  constant(first: number, second: number = first): Local {
    const bytes = [...new Uint8Array(Float64Array.of(first, second).buffer)];
    const key = bytes.join();
    if (!this.#constants.has(key)) {
      this.#constants.set(key, this.#declare(TYPE.v128, [simd(0x0c), bytes], this.#prologue));
    }
    return this.#constants.get(key)!;
  }

  set([, index]: Local, value: Code): void {
    this.#code.push(value, 0x21, index);
  }

  /** Adds to an integer. */
  advance(variable: Local, by: Code): void {
    this.set(variable, int.add(variable, by));
  }

  store(address: Code, value: Code, offset = 0): void {
    this.#code.push(address, value, simd(0x0b), 4, varint(offset));
  }

  copy(to: Code, from: Code, bytes: Code): void {
    this.#code.push(to, from, bytes, 0xfc, 0x0a, 0, 0);
  }

  clear(to: Code, bytes: Code): void {
    this.#code.push(to, int.of(0), bytes, 0xfc, 0x0b, 0);
  }

  /** Makes the call that lies at an address. */
  dispatch(call: Code): void {
    this.#code.push(call, int.load(call), 0x11, 0, 0);
  }

  /** Repeats what `write` adds `count` times, which is at least once. */
  repeat(count: Code, write: () => void): void {
    const left = this.integer(count);
    this.#code.push(0x03, TYPE.none);
    write();
    this.set(left, int.subtract(left, int.of(1)));
    this.#code.push(left, 0x0d, 0, END);
  }

  encode(): Code {
    return sized([list(this.#types.map((type) => [1, type])), this.#prologue, this.#code, END]);
  }
}

/** Writes a function. `args` are variables that start as the arguments of its call. */
export type Kernel = (body: Body, args: readonly Local[]) => void;

function flattenBytes(code: Code, bytes: number[] = []): number[] {
  if (typeof code === "number") bytes.push(code);
  else for (const part of code) flattenBytes(part, bytes);
  return bytes;
}

function sized(code: Code): Code {
  const bytes = flattenBytes(code);
  return [varint(bytes.length), bytes];
}

function list(items: readonly Code[]): Code {
  return [varint(items.length), items];
}

function name(text: string): Code {
  return list([...new TextEncoder().encode(text)]);
}

function encodeKernel(kernel: Kernel): Code {
  const body = new Body();
  const argumentAt = (i: number): Local => body.integer(int.load(body.call, 4 * (i + 1)));
  kernel(body, Array.from({ length: CALL_WORDS - 1 }, (_, i) => argumentAt(i)));
  return body.encode();
}

/** A module that imports `host.memory`, and exports the kernels in order as the table `kernels`, and the first as `run`. */
export function compileKernels(kernels: readonly Kernel[]): WebAssembly.Module {
  const sections = {
    types: [1, list([[TYPE.function, list([TYPE.i32]), list([])]])],
    imports: [2, list([[name("host"), name("memory"), 2, 0, 1]])],
    functions: [3, list(kernels.map(() => 0))],
    tables: [4, list([[TYPE.reference, 0, varint(kernels.length)]])],
    exports: [7, list([[name("run"), 0, 0], [name("kernels"), 1, 0]])],
    elements: [9, list([[0, int.of(0), END, list(kernels.map((_, i) => varint(i)))]])],
    code: [10, list(kernels.map(encodeKernel))],
  };
  const header = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
  const contents = Object.values(sections).map(([id, content]) => [id, sized(content)]);
  return new WebAssembly.Module(new Uint8Array(flattenBytes([header, contents])));
}
