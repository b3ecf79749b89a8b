// Whether a signed permutation takes each equation of a system to a multiple of one of them.
import type { Factor, Row } from "../equations/equation.ts";
import { compareJets, termKey } from "../equations/terms.ts";
import { Rational } from "../numerics/rational.ts";
import type { Budget } from "./budget.ts";
import type { Graph } from "./graph.ts";
import { jetRowsOf } from "./jet_rows.ts";
import type { SignedMap } from "./signed_map.ts";
import { type PhaseCondition, shiftMeeting } from "./wave_shifts.ts";

/** Derivatives times (`cosine`·cos k·x + `sine`·sin k·x). Without a wave, k is empty and `sine` is 0. */
interface Product {
  readonly factors: readonly Factor[];
  readonly vector: readonly Rational[];
  readonly cosine: Rational;
  readonly sine: Rational;
}

/** The products of a row, whose sum is zero, by key. The first has no wave. */
type Sum = ReadonlyMap<string, Product>;

function keyOf({ factors, vector }: Pick<Product, "factors" | "vector">): string {
  return `${vector};${termKey({ factors })}`;
}

function signed(value: Rational, sign: number): Rational {
  return sign < 0 ? value.negated() : value;
}

function sumOf({ left, right }: Row): Sum {
  const sum = new Map<string, Product>();
  for (const [place, { fraction, factors, wave }] of [...left, ...right].entries()) {
    const coefficient = signed(Rational.parse(fraction), place < left.length ? 1 : -1);
    const vector = wave?.fractions.map(Rational.parse) ?? [];
    const key = keyOf({ factors, vector });
    const known = sum.get(key) ?? { factors, vector, cosine: Rational.zero, sine: Rational.zero };
    sum.set(key, { ...known, [wave?.kind === "sin" ? "sine" : "cosine"]: coefficient });
  }
  return sum;
}

/** A product in the new variables, or undefined if the map leaves one of its fields open. */
function imageOf(
  { factors, vector, cosine, sine }: Product,
  { targets, signs }: SignedMap,
): Product | undefined {
  if (factors.some(({ field }) => field >= targets.length)) return undefined;
  let sign = 1;
  const moved = factors.map(({ field, orders, power }) => {
    sign *= orders.reduce((own, order, along) => own * signs[along] ** order, signs[field]) ** power;
    return { field: targets[field], orders: orders.map((_, along) => orders[targets.indexOf(along)]), power };
  });
  const turned = vector.map((_, axis) => {
    const source = targets.indexOf(1 + axis);
    return signed(vector[source - 1], signs[source]);
  });
  const sense = turned.find((entry) => entry.sign !== 0)?.sign ?? 1;
  return {
    factors: moved.sort(compareJets),
    vector: turned.map((entry) => signed(entry, sense)),
    cosine: signed(cosine, sign),
    sine: signed(sine, sign * sense),
  };
}

/** What a shift must do for some products to be a multiple of their like in `row`; undefined if none can. */
function conditionsFor(images: readonly Product[], row: Sum): PhaseCondition[] | undefined {
  const conditions: PhaseCondition[] = [];
  let factor: Rational | undefined;
  for (const image of images) {
    const like = row.get(keyOf(image));
    if (!like) return undefined;
    factor ??= like.cosine.over(image.cosine);
    const cosine = image.cosine.times(factor);
    if (image.vector.length === 0) {
      if (cosine.equals(like.cosine)) continue;
      return undefined;
    }
    const sine = image.sine.times(factor);
    const square = cosine.times(cosine).plus(sine.times(sine));
    if (!square.equals(like.cosine.times(like.cosine).plus(like.sine.times(like.sine)))) return undefined;
    const along = like.cosine.times(cosine).plus(like.sine.times(sine)).over(square);
    const across = like.sine.times(cosine).minus(like.cosine.times(sine)).over(square);
    conditions.push({
      vector: image.vector,
      turns: Math.atan2(across.toNumber(), along.toNumber()) / (2 * Math.PI),
    });
  }
  return conditions;
}

/** The test of signed permutations against one system. */
export class Invariance {
  readonly #rows: readonly Sum[];

  constructor(readonly graph: Graph) {
    this.#rows = jetRowsOf(graph).map(sumOf);
  }

  /** The wave vectors of the system. */
  get waveVectors(): (readonly Rational[])[] {
    return this.#rows.flatMap((row) => [...row.values()]).map(({ vector }) => vector).filter(({ length }) =>
      length > 0
    );
  }

  /**
   * The shift in space that makes a map a symmetry, or undefined if none does. Of a map that leaves fields open,
   * only the terms without them are tested.
   */
  shiftOf(map: SignedMap, budget?: Budget): number[] | undefined {
    const conditions: PhaseCondition[] = [];
    for (const row of this.#rows) {
      const [first] = row.values();
      if (!imageOf(first, map)) continue;
      budget?.spend(row.size);
      const images = [...row.values()].flatMap((product) => imageOf(product, map) ?? []);
      const matches = this.#rows.values().filter(({ size }) => size === row.size);
      const found = matches.map((other) => conditionsFor(images, other)).find((own) => own !== undefined);
      if (!found) return undefined;
      conditions.push(...found);
    }
    return shiftMeeting(conditions, this.graph.axes.length);
  }
}
