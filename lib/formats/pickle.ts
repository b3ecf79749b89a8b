// A pickle names functions to call. Here every name stands for a stub that only notes what is done with it.
import { messageOf } from "../support/errors.ts";
import { damaged, printable } from "./stored_array.ts";

/** What a pickle says of a Python object that is no plain value, list or dictionary. */
export interface PythonObject {
  /** Its module and name, if it is a class or a function. */
  readonly name?: string;
  /** Otherwise the name of what made it, and from which inputs. */
  readonly maker?: string;
  readonly inputs: readonly unknown[];
  /** What was put into it as into a list, and as into a dictionary. */
  readonly items: unknown[];
  readonly entries: Map<unknown, unknown>;
  /** Mostly a dictionary of its attributes. */
  state?: unknown;
}

/** The opcodes of an integer whose length takes one byte, and four. */
const LONG1 = 0x8a;
const LONG4 = 0x8b;

const objects = new WeakMap<object, PythonObject>();

/** What is known of a value from `unpickle`, if it is such an object. */
export function describeObject(value: unknown): PythonObject | undefined {
  return objects.get(value as object);
}

/** It bears all that the parser may do to an object: call it, construct with it, fill it, and set its state. */
function makeStub(
  origin: Pick<PythonObject, "name" | "maker" | "inputs">,
): (...inputs: unknown[]) => unknown {
  const object: PythonObject = { ...origin, items: [], entries: new Map() };
  // Not an arrow, which could not construct.
  function stub(...inputs: unknown[]): unknown {
    return makeStub({ maker: object.name, inputs });
  }
  objects.set(stub, object);
  return Object.assign(stub, {
    push: (...items: unknown[]) => object.items.push(...items),
    set: (key: unknown, value: unknown) => object.entries.set(key, value),
    __setstate__: (state: unknown) => object.state = state,
  });
}

/** Lists and tuples become arrays, dictionaries maps, and large integers bigints. Nothing is run. */
export async function unpickle(bytes: Uint8Array): Promise<unknown> {
  const { BufferReader, Parser } = (await import("npm:pickleparser@0.2.1")).default;
  /** The parser fails on a LONG1 of over eight bytes, as a random generator's state has. So it is shown a LONG4. */
  class Reader extends BufferReader {
    #opcodeAt = 0;
    override hasNext(): boolean {
      this.#opcodeAt = this.position;
      return super.hasNext();
    }
    override byte(): number {
      const byte = super.byte();
      return byte === LONG1 && this.position === this.#opcodeAt + 1 ? LONG4 : byte;
    }
    override uint32(): number {
      return bytes[this.#opcodeAt] === LONG1 ? super.byte() : super.uint32();
    }
  }
  const parser = new Parser({
    nameResolver: { resolve: (module, name) => makeStub({ name: `${module}.${name}`, inputs: [] }) },
    extensionResolver: { resolve: () => makeStub({ inputs: [] }) },
    persistentResolver: { resolve: (storage) => storage },
    unpicklingTypeOfDictionary: "Map",
  });
  try {
    return parser.read(new Reader(bytes));
  } catch (error) {
    throw damaged(`its list of contents is unreadable: ${printable(messageOf(error))}`);
  }
}
