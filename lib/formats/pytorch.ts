// What torch.save writes: a zip archive with a pickle that describes the tensors, and a member for each storage.
// A pickle names functions to call. Here every name stands for a stub that only notes its arguments.
import { InputError, messageOf } from "../support/errors.ts";
import { arrayInSource, sliceSource } from "./byte_source.ts";
import { latin1, type NumberType, sizeOfType } from "./bytes.ts";
import { MAX_TEXT_BYTES, requireBytes } from "./limits.ts";
import { arraysOfList } from "./stacked_array.ts";
import { type Container, damaged, printable, type StoredArray } from "./stored_array.ts";
import type { Member } from "./zip.ts";

const TYPES = new Map<string, NumberType>([
  ["Double", "f8"],
  ["Float", "f4"],
  ["Half", "f2"],
  ["BFloat16", "b2"],
  ["Long", "i8"],
  ["Int", "i4"],
  ["Short", "i2"],
  ["Char", "i1"],
  ["Byte", "u1"],
  ["Bool", "u1"],
  ["ComplexDouble", "f8"],
  ["ComplexFloat", "f4"],
]);
const MAX_DEPTH = 6;
/** A pickle can refer to one list many times over, so the walk is bounded apart from the file's size. */
const MAX_VISITS = 2 ** 20;

/** By stub, the name that it stands for. */
const stubs = new WeakMap<object, string>();
/** By the dictionary that a stub returned, how it was called. */
const calls = new WeakMap<object, { name: string; inputs: unknown[] }>();

function makeStub(module: string, name: string): (...inputs: unknown[]) => unknown {
  // Not an arrow, since a pickle may use it as a constructor.
  function stub(...inputs: unknown[]): unknown {
    const result = new Map();
    calls.set(result, { name: `${module}.${name}`, inputs });
    // The parser hands an object's attributes, such as a TensorDataset's tensors, to this.
    const __setstate__ = (state: unknown): void => {
      if (state instanceof Map) { for (const [key, value] of state) result.set(key, value); }
    };
    return Object.assign(result, { __setstate__ });
  }
  stubs.set(stub, name);
  return stub;
}

async function unpickle(member: Member): Promise<unknown> {
  const { Parser } = (await import("npm:pickleparser@0.2.1")).default;
  const source = member.open();
  requireBytes("Its list of contents", source.size, MAX_TEXT_BYTES);
  const parser = new Parser({
    nameResolver: { resolve: makeStub },
    persistentResolver: { resolve: (storage) => storage },
    unpicklingTypeOfDictionary: "Map",
  });
  try {
    return parser.parse(new Uint8Array(source.read(0, source.size)));
  } catch (error) {
    throw damaged(`its list of contents is unreadable: ${printable(messageOf(error))}`);
  }
}

function naturals(list: unknown): number[] {
  const numbers = Array.isArray(list) ? list.map((n) => typeof n === "bigint" ? Number(n) : n) : [NaN];
  if (numbers.length <= 32 && numbers.every((n) => Number.isSafeInteger(n) && n >= 0)) return numbers;
  throw damaged("a tensor has an impossible shape");
}

/** The archive, as a tensor needs it. */
interface Archive {
  readonly littleEndian: boolean;
  storage(key: string): Member | undefined;
}

/** The array that torch._utils._rebuild_tensor would make of these inputs, if it is of numbers. */
function rebuildTensor([storage, offset, size, stride, ...more]: unknown[], archive: Archive): StoredArray[] {
  const [, storageClass, key] = Array.isArray(storage) ? storage : [];
  const kind = stubs.get(storageClass)?.replace(/Storage$/, "") ?? "";
  const type = TYPES.get(kind);
  if (!type) return [];
  const [[first], shape, strides] = [[offset], size, stride].map(naturals);
  const member = typeof key === "string" ? archive.storage(key) : undefined;
  if (!member || strides.length !== shape.length) throw damaged("a tensor has no values");
  const complex = kind.startsWith("Complex");
  const pending = more.some((flags) => flags instanceof Map && (flags.get("conj") || flags.get("neg")));
  const array = arrayInSource(
    "",
    shape,
    { type, complex, strides, littleEndian: archive.littleEndian },
    () => {
      if (pending) {
        throw new InputError("A tensor is a lazy view. Save tensor.resolve_conj().resolve_neg() instead.");
      }
      return sliceSource(member.open(), first * sizeOfType(type) * (complex ? 2 : 1));
    },
  );
  return [{ ...array, boolean: kind === "Bool" }];
}

/** The tensors and numbers in dictionaries, lists and objects, named by their paths. */
function arraysIn(root: unknown, archive: Archive): StoredArray[] {
  let visits = 0;
  const walk = (value: unknown, depth: number): StoredArray[] => {
    if (++visits > MAX_VISITS) {
      throw new InputError(`It holds more than ${MAX_VISITS} objects. Save tensors instead.`);
    }
    if (depth > MAX_DEPTH) return [];
    const inMemory = (shape: number[], values: number[]): StoredArray[] => [
      { name: "", shape, read: ([first = 0]) => ({ values, offset: first, strides: shape.map(() => 1) }) },
    ];
    if (typeof value === "number") return inMemory([], [value]);
    if (Array.isArray(value)) {
      if (value.every((entry) => typeof entry === "number")) return inMemory([value.length], value);
      return arraysOfList("", value.map((entry) => walk(entry, depth + 1)), 0);
    }
    if (!(value instanceof Map)) return [];
    const { name = "", inputs = [] } = calls.get(value) ?? {};
    if (/^torch\._utils\._rebuild_tensor(_v2)?$/.test(name)) return rebuildTensor(inputs, archive);
    if (name.startsWith("torch._utils._rebuild_parameter")) return walk(inputs[0], depth + 1);

    return [...value].filter(([key]) => ["string", "number"].includes(typeof key)).flatMap(([key, entry]) =>
      walk(entry, depth + 1).map((array) => ({ ...array, name: `/${key}${array.name}` }))
    );
  };
  return walk(root, 0).map((array) => ({ ...array, name: array.name.slice(1) || "array" }));
}

/** The member that describes the others, if the archive is PyTorch's. */
export function pickleIn(members: readonly Member[]): Member | undefined {
  return members.find(({ name }) => /^[^/]*\/data\.pkl$/.test(name));
}

export async function openPyTorch(members: readonly Member[], pickle: Member): Promise<Container> {
  const folder = pickle.name.slice(0, -"data.pkl".length);
  const byName = new Map(members.map((member) => [member.name, member]));
  const order = byName.get(`${folder}byteorder`)?.start();
  const arrays = arraysIn(await unpickle(pickle), {
    littleEndian: !order || latin1(order) !== "big",
    storage: (key) => byName.get(`${folder}data/${key}`),
  });
  if (arrays.some(({ shape }) => shape.length)) return { format: "PyTorch", arrays };
  throw new InputError("It holds no tensors of numbers. Save a tensor, or a dictionary of tensors.");
}
