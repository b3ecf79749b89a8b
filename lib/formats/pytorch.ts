// What torch.save writes: a zip archive with a pickle that describes the tensors, and a member for each storage.
import { InputError } from "../support/errors.ts";
import { latin1 } from "./bytes.ts";
import type { Notify } from "./format_options.ts";
import { MAX_TEXT_BYTES, requireBytes } from "./limits.ts";
import { describeObject, type PythonObject, unpickle } from "./pickle.ts";
import { type Archive, rebuildNumpy, rebuildTensor } from "./pickled_arrays.ts";
import { arraysOfList } from "./stacked_array.ts";
import { type Container, printable, type StoredArray } from "./stored_array.ts";
import type { Member } from "./zip.ts";

const MAX_DEPTH = 8;
/** A pickle can refer to one list many times over, so the walk is bounded apart from the file's size. */
const MAX_VISITS = 2 ** 20;
const TENSOR = /^torch\._utils\._rebuild_tensor(_v\d)?$/;
/** These make a tensor of their first input: a parameter, or one on another device. */
const WRAPPER = /^torch\._utils\._rebuild_(parameter|device_tensor)/;
/** This makes a tensor with attributes or of a subclass, from a maker, the class, the maker's inputs and the attributes. */
const SUBCLASS = /^torch\._tensor\._rebuild_from_type/;
/** What makes any array, such as a sparse, quantised or masked one. */
const ANY_ARRAY = /^torch\..*\._rebuild_|^numpy\..*(reconstruct|_frombuffer)$/;

function listNumbers(shape: number[], values: number[]): StoredArray {
  return { name: "", shape, read: ([first = 0]) => ({ values, offset: first, strides: shape.map(() => 1) }) };
}

/** Finds the arrays and numbers in dictionaries, lists and objects. Each is named from its holder on: "" or "/u". */
class Search {
  /** The paths of arrays of a kind that is not read. */
  readonly passedOver = new Set<string>();
  /** The values on the way to the present one, to which it may refer back. */
  readonly #holders: unknown[] = [];
  #visits = 0;

  constructor(private readonly archive: Archive) {}

  inValue(value: unknown, path: string): StoredArray[] {
    if (++this.#visits > MAX_VISITS) {
      throw new InputError(`It holds more than ${MAX_VISITS} objects. Save tensors instead.`);
    }
    if (typeof value === "number") return [listNumbers([], [value])];
    if (this.#holders.length > MAX_DEPTH || this.#holders.includes(value)) return [];
    this.#holders.push(value);
    const object = describeObject(value);
    const arrays = object
      ? this.#inObject(object, path)
      : Array.isArray(value)
      ? this.#inList(value, path)
      : this.#inDictionary(value, path);
    this.#holders.pop();
    return arrays;
  }

  #inList(list: readonly unknown[], path: string): StoredArray[] {
    if (list.length === 0) return [];
    if (list.every((entry) => typeof entry === "number")) return [listNumbers([list.length], [...list])];
    return arraysOfList("", list.map((entry) => this.inValue(entry, path)), 0);
  }

  #inDictionary(dictionary: unknown, path: string): StoredArray[] {
    if (!(dictionary instanceof Map)) return [];
    return [...dictionary].filter(([key]) => ["string", "number"].includes(typeof key)).flatMap((
      [key, entry],
    ) => this.inValue(entry, `${path}/${key}`).map((array) => ({ ...array, name: `/${key}${array.name}` })));
  }

  /** An object with slots has two dictionaries of attributes. */
  #inAttributes(state: unknown, path: string): StoredArray[] {
    return [state].flat().flatMap((attributes) => this.#inDictionary(attributes, path));
  }

  #inObject(object: PythonObject, path: string): StoredArray[] {
    const { maker = "", inputs, items, entries, state } = object;
    if (WRAPPER.test(maker)) return this.inValue(inputs[0], path);
    if (SUBCLASS.test(maker) && Array.isArray(inputs[2])) {
      const tensor = { ...object, maker: describeObject(inputs[0])?.name, inputs: inputs[2] };
      return [...this.#inObject(tensor, path), ...this.#inAttributes(inputs[3], path)];
    }
    const array = TENSOR.test(maker)
      ? rebuildTensor(inputs, this.archive)
      : maker.startsWith("numpy.") && rebuildNumpy(object);
    if (array) return [array];
    if (ANY_ARRAY.test(maker)) {
      this.passedOver.add(path.slice(1) || "its array");
      return [];
    }
    return [
      ...this.#inDictionary(entries, path),
      ...this.#inAttributes(state, path),
      ...this.#inList(items, path),
      // A named tuple is made from its entries. The plain numbers that other objects are made from mean nothing here.
      ...this.#inList(inputs, path).filter(({ type, shape }) => type && shape.length),
    ];
  }
}

/** The member that describes the others, if the archive is PyTorch's. */
export function pickleIn(members: readonly Member[]): Member | undefined {
  return members.find(({ name }) => /^([^/]*\/)?data\.pkl$/.test(name));
}

export async function openPyTorch(
  members: readonly Member[],
  pickle: Member,
  notify: Notify,
): Promise<Container> {
  const folder = pickle.name.slice(0, -"data.pkl".length);
  const byName = new Map(members.map((member) => [member.name, member]));
  const order = byName.get(`${folder}byteorder`)?.start();
  const source = pickle.open();
  requireBytes("Its list of contents, with any NumPy arrays,", source.size, MAX_TEXT_BYTES);
  const search = new Search({
    littleEndian: !order || latin1(order) !== "big",
    storage: (key) => byName.get(`${folder}data/${key}`),
  });
  const arrays = search.inValue(await unpickle(source.read(0, source.size)), "")
    .map((array) => ({ ...array, name: array.name.slice(1) || "array" }));
  const unread = search.passedOver.size
    ? `Passed over ${
      printable([...search.passedOver].join(", "))
    }: only dense arrays of plain numbers are read, ` +
      "not sparse, quantised or masked ones. "
    : "";
  if (unread && !arrays.some(({ shape }) => shape.length > 1)) {
    throw new InputError(`${unread}Save the solution as a plain tensor.`);
  }
  if (!arrays.some(({ shape }) => shape.length)) {
    throw new InputError(
      `It holds no tensors of numbers. Save a tensor, or a dictionary of tensors.`,
    );
  }
  if (unread) notify(unread.trim());
  return { format: "PyTorch", arrays };
}
