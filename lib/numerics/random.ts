const bits = new DataView(new ArrayBuffer(8));

/** Scrambles 32 bits one to one (the finaliser of MurmurHash3). */
function scramble(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/**
 * Seeded random numbers (Doty-Humphrey's sfc32). Each tuple of keys starts a stream of its own.
 *
 * ```ts
 * import { Random } from "@lpsda/lpsda/paper";
 * new Random(7, "phases").uniform(0, 2 * Math.PI); // the same every time
 * ```
 */
export class Random {
  #state = Int32Array.of(0x243f6a88, 0x13198a2e, 0x299f31d0, 1);

  /** Starts the stream that belongs to `keys`, such as a seed, a purpose and an index. */
  constructor(...keys: (number | string)[]) {
    for (const key of keys) {
      // The tag keeps ("ab", "c") apart from ("a", "bc"), and 1 from "1".
      if (typeof key === "string") {
        this.#absorb(key.length);
        for (let i = 0; i < key.length; i++) this.#absorb(key.charCodeAt(i));
      } else {
        this.#absorb(-1);
        bits.setFloat64(0, key + 0);
        this.#absorb(bits.getInt32(0));
        this.#absorb(bits.getInt32(4));
      }
    }
    for (let i = 0; i < 12; i++) this.#next();
  }

  #absorb(word: number): void {
    const state = this.#state;
    state[0] = scramble(state[0] ^ word) + state[2];
    state[1] = scramble(state[1] ^ state[0]);
    state[2] = scramble(state[2] + state[1]);
  }

  #next(): number {
    const state = this.#state;
    const result = (state[0] + state[1] + state[3]++) | 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + result;
    return result;
  }

  /** A number from `low` up to, but without, `high`. */
  uniform(low = 0, high = 1): number {
    return low + (high - low) * ((this.#next() >>> 5) * 2 ** 26 + (this.#next() >>> 6)) / 2 ** 53;
  }

  /** A whole number from 0 up to, but without, `below`. */
  integer(below: number): number {
    return Math.floor(this.uniform() * below);
  }

  /** A draw from the standard normal distribution. */
  normal(): number {
    return Math.sqrt(-2 * Math.log(1 - this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }
}
