// Memory that WebAssembly kernels work on. A computation is planned once, as a list of calls, and run many times.
import { InputError } from "../support/errors.ts";
import { WeakMemo } from "../support/memo.ts";
import { correct, predict, remember } from "./adams_kernels.ts";
import { ARRAY_KERNELS } from "./array_kernels.ts";
import { foldToComplex, foldToReal, pairLines, PASSES, separateLines } from "./fft_kernels.ts";
import { STAGE_KERNELS } from "./stage_kernels.ts";
import { CALL_WORDS, compileKernels, int, type Kernel, VECTOR } from "./wasm.ts";

/** A kernel and its arguments, where a block stands for its address. */
export type Call = readonly [Kernel, ...(number | Block)[]];

/** A step of a program. */
export type Task = Call | (() => void);

/** The tasks for 0, 1, ... up to `count`, one after the other. `flatMap` takes several times as long. */
export function concatTasks(count: number, tasksFor: (index: number) => readonly Task[]): Task[] {
  const tasks: Task[] = [];
  for (let index = 0; index < count; index++) for (const task of tasksFor(index)) tasks.push(task);
  return tasks;
}

const CALL_BYTES = 4 * CALL_WORDS;
const PAGE = 2 ** 16;
const FIRST_BYTES = 2 ** 20;
const MOST_BYTES = 2 ** 32 - PAGE;
const CACHE_LINE = 64;

const MOST_KEPT_BYTES = 2 ** 27;
const MOST_KEPT_KERNELS = 1024;

/** Makes the `count` calls that follow its own. */
const sequence: Kernel = (body, [count]) =>
  body.repeat(count, () => {
    body.advance(body.call, int.of(CALL_BYTES));
    body.dispatch(body.call);
  });

const KERNELS: readonly Kernel[] = [
  sequence,
  ...ARRAY_KERNELS,
  ...[remember, predict, correct],
  ...Object.values(STAGE_KERNELS).flatMap((kernels) => Object.values(kernels)),
  ...[foldToReal, foldToComplex, pairLines, separateLines],
  ...[...PASSES.values()].flatMap((passes) => Object.values(passes)),
];
let compiled: WebAssembly.Module | undefined;
/** Any other kernel is compiled when a program first calls it, as a module of its own. */
const compiledAlone = new WeakMemo<Kernel, WebAssembly.Module>();

/** An array of float64 in a workspace. */
export class Block {
  #buffer: ArrayBufferLike | undefined;
  #view!: Float64Array;

  constructor(readonly workspace: Workspace, readonly address: number, readonly length: number) {}

  /** Its numbers. The view must not be kept, since the workspace moves when it grows. */
  get values(): Float64Array {
    if (this.#buffer !== this.workspace.buffer) {
      this.#buffer = this.workspace.buffer;
      this.#view = new Float64Array(this.#buffer, this.address, this.length);
    }
    return this.#view;
  }

  /** How many vectors cover it. */
  get vectors(): number {
    return Math.ceil(this.length / 2);
  }

  /** The address of one of its vectors. */
  at(vector: number): number {
    return this.address + VECTOR * vector;
  }

  /** One of the stacked arrays of `size` numbers that it holds. */
  part(index: number, size: number): Block {
    return new Block(this.workspace, this.address + 8 * index * size, size);
  }
}

/** Blocks, and programs that work on them. They last until it is cleared. */
export class Workspace {
  buffer: ArrayBufferLike = new ArrayBuffer(0);
  #run!: (call: number) => void;
  #used = 0;
  #imports!: WebAssembly.Imports;
  #table!: WebAssembly.Table;
  /** The place of each kernel in the table. */
  readonly #numbers = new Map(KERNELS.map((kernel, number) => [kernel, number]));

  get usedBytes(): number {
    return this.#used;
  }

  /** Whether it is small enough to keep for reuse, which saves the page faults of fresh memory. */
  get isWorthKeeping(): boolean {
    return this.buffer.byteLength <= MOST_KEPT_BYTES && this.#numbers.size <= MOST_KEPT_KERNELS;
  }

  /** Growing in place would detach the buffer, after which V8 checks every typed array for that. */
  #grow(bytes: number): void {
    if (bytes > MOST_BYTES) {
      throw new InputError(
        "The arrays of this solve or transform would take over 4 GiB. Use fewer points or fewer terms.",
      );
    }
    const pages = Math.ceil(Math.min(MOST_BYTES, Math.max(FIRST_BYTES, 4 * bytes)) / PAGE);
    const memory = new WebAssembly.Memory({ initial: pages });
    new Uint8Array(memory.buffer).set(new Uint8Array(this.buffer, 0, this.#used));
    compiled ??= compileKernels(KERNELS);
    this.#imports = { host: { memory } };
    const { run, kernels } = new WebAssembly.Instance(compiled, this.#imports).exports;
    this.#run = run as () => void;
    this.#table = kernels as WebAssembly.Table;
    for (const kernel of this.#numbers.keys().drop(KERNELS.length)) this.#addToTable(kernel);
    this.buffer = memory.buffer;
  }

  #addToTable(kernel: Kernel): number {
    const module = compiledAlone.get(kernel, () => compileKernels([kernel]));
    const number = this.#table.grow(1);
    this.#table.set(number, new WebAssembly.Instance(module, this.#imports).exports.run as () => void);
    this.#numbers.set(kernel, number);
    return number;
  }

  /** Takes back all the blocks and programs. */
  clear(): this {
    new Uint8Array(this.buffer, 0, this.#used).fill(0);
    this.#used = 0;
    return this;
  }

  /** A block of zeros. */
  allocate(length: number): Block {
    const address = this.#used;
    // A spare line keeps blocks whose size is a power of two from competing for the same places in the cache.
    const end = address + CACHE_LINE * (Math.ceil(8 * length / CACHE_LINE) + 1);
    if (end > this.buffer.byteLength) this.#grow(end);
    this.#used = end;
    return new Block(this, address, length);
  }

  /** A block that starts as a copy of some numbers. */
  hold(values: ArrayLike<number>): Block {
    const block = this.allocate(values.length);
    block.values.set(values);
    return block;
  }

  /** A block that starts with some 32-bit integers. */
  holdIntegers(values: ArrayLike<number>): Block {
    const block = this.allocate(Math.ceil(values.length / 2));
    new Int32Array(this.buffer, block.address).set(values);
    return block;
  }

  #sequence(calls: readonly Call[]): () => void {
    const all: Call[] = [[sequence, calls.length], ...calls];
    const { address } = this.allocate(all.length * CALL_BYTES / 8);
    const words = new Int32Array(this.buffer, address, all.length * CALL_WORDS);
    all.forEach((call, place) => {
      words[place * CALL_WORDS] = this.#numbers.get(call[0]) ?? this.#addToTable(call[0]);
      for (let i = 1; i < call.length; i++) {
        const argument = call[i] as number | Block;
        words[place * CALL_WORDS + i] = typeof argument === "number" ? argument : argument.address;
      }
    });
    return () => this.#run(address);
  }

  /** A function that does the tasks in order. */
  program(tasks: readonly Task[]): () => void {
    const groups: (Call[] | (() => void))[] = [];
    for (const task of tasks) {
      const last = groups.at(-1);
      if (typeof task === "function") groups.push(task);
      else if (Array.isArray(last)) last.push(task);
      else groups.push([task]);
    }
    const steps = groups.map((group) => Array.isArray(group) ? this.#sequence(group) : group);
    if (steps.length === 1) return steps[0];
    return () => {
      for (let i = 0; i < steps.length; i++) steps[i]();
    };
  }
}

let spare: Workspace | undefined;

/** Lends an empty workspace for the length of some synchronous work. */
export function withWorkspace<T>(work: (workspace: Workspace) => T): T {
  const workspace = spare?.clear() ?? new Workspace();
  spare = undefined;
  try {
    return work(workspace);
  } finally {
    if (workspace.isWorthKeeping) spare = workspace;
  }
}
