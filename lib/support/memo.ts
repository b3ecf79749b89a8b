// Keeping results that are costly to work out again.

/** Results by key. Once it holds `most` of them it forgets them all, which bounds its memory. */
export class Memo<Key, Value> {
  readonly #known = new Map<Key, Value>();

  constructor(private readonly most: number = Infinity) {}

  /** The result for a key. `make` works it out if it is not known. */
  get(key: Key, make: () => Value): Value {
    const known = this.#known.get(key);
    if (known !== undefined || this.#known.has(key)) return known as Value;
    const value = make();
    if (this.#known.size >= this.most) this.#known.clear();
    this.#known.set(key, value);
    return value;
  }

  /** The keys whose results are known. */
  keys(): Key[] {
    return [...this.#known.keys()];
  }
}

/** Results by object, each kept for as long as its object lives. */
export class WeakMemo<Key extends WeakKey, Value> {
  readonly #known = new WeakMap<Key, Value>();

  /** The result for an object. `make` works it out if it is not known. */
  get(key: Key, make: () => Value): Value {
    if (!this.#known.has(key)) this.#known.set(key, make());
    return this.#known.get(key) as Value;
  }
}
