// Whether a signed permutation takes each equation of a system to a multiple of one of them.
import { Rational } from "../numerics/rational.ts";
import { Polynomial } from "../numerics/rational_polynomial.ts";
import { Memo } from "../support/memo.ts";
import type { Budget } from "./budget.ts";
import { findWave, type Graph } from "./graph.ts";
import { clearDenominators } from "./normal_form.ts";
import { offsetOf, type SignedMap } from "./signed_map.ts";
import { findVariablesIn, makeMonomial } from "./symbols.ts";
import { type PhaseCondition, shiftMeeting } from "./wave_shifts.ts";

/** Powers of symbols times (`cosine`·cos k·x + `sine`·sin k·x). Without a wave, k is empty and `sine` is 0. */
interface Product {
  /** In the order of the symbols. */
  readonly factors: readonly (readonly [symbol: number, power: number])[];
  readonly vector: readonly Rational[];
  readonly cosine: Rational;
  readonly sine: Rational;
}

/** The products of a row, whose sum is zero, by key. Those without a wave come first. */
type Sum = ReadonlyMap<
  string,
  Product & { /** The last of the graph's variables in it. */ readonly reach: number }
>;

/** What a map makes of one symbol: a multiple of another. */
type SymbolImage = (symbol: number) => readonly [symbol: number, factor: Rational];

function productKey({ factors, vector }: Pick<Product, "factors" | "vector">): string {
  return `${vector};${factors}`;
}

function signed(value: Rational, sign: number): Rational {
  return sign < 0 ? value.negated() : value;
}

/** The graph's variables in an expression, with or without derivatives. */
export function listVariables({ symbols }: Graph, expression: Polynomial): number[] {
  return symbols.dependencies(expression).map((symbol) => symbols.findJet(symbol)?.field ?? symbol);
}

function splitByWave(graph: Graph, row: Polynomial): Sum {
  const sum = new Map<string, Product & { reach: number }>();
  const terms = row.monomials.map((term) => ({ ...term, at: findWave(graph, term.powers) }));
  for (const { coefficient, powers, at } of terms.sort((a, b) => a.at - b.at)) {
    const wave = graph.symbols.findCall(at);
    const rest = makeMonomial(wave ? powers.with(at, 0) : powers);
    const factors = findVariablesIn(rest).map((symbol) => [symbol, powers[symbol]] as const);
    const vector = wave ? graph.axes.map((axis) => wave.argument.derivative(axis).coefficient()) : [];
    const key = productKey({ factors, vector });
    const reach = Math.max(0, ...listVariables(graph, rest));
    const known = sum.get(key) ?? { factors, vector, reach, cosine: Rational.zero, sine: Rational.zero };
    sum.set(key, { ...known, [wave?.kind === "odd" ? "sine" : "cosine"]: coefficient });
  }
  return sum;
}

/** The images of the symbols under a map, without its offsets. */
function imagesUnder({ symbols }: Graph, { targets, signs }: SignedMap): SymbolImage {
  const known = new Memo<number, readonly [number, Rational]>();
  const find: SymbolImage = (symbol) => {
    if (symbols.findCall(symbol)) {
      const image = symbols.substitute(Polynomial.variable(symbol), (inner) => {
        const [target, factor] = imageOf(inner);
        return Polynomial.variable(target).scaled(factor);
      });
      return [findVariablesIn(image)[0], image.monomials[0].coefficient];
    }
    const jet = symbols.findJet(symbol);
    if (!jet) return [targets[symbol], Rational.of(signs[symbol])];
    const sign = jet.orders.reduce((own, order, along) => own * signs[along] ** order, signs[jet.field]);
    const orders = jet.orders.map((_, along) => jet.orders[targets.indexOf(along)]);
    return [symbols.jetVariable({ field: targets[jet.field], orders }), Rational.of(sign)];
  };
  const imageOf: SymbolImage = (symbol) => known.get(symbol, () => find(symbol));
  return imageOf;
}

/** A product in the new variables. */
function moveProduct(
  { factors, vector, cosine, sine }: Product,
  { targets, signs }: SignedMap,
  imageOf: SymbolImage,
): Product {
  let scale = Rational.one;
  const moved = factors.map(([symbol, power]) => {
    const [target, factor] = imageOf(symbol);
    if (!factor.equals(Rational.one)) scale = scale.times(factor.power(power));
    return [target, power] as const;
  });
  const turned = vector.map((_, axis) => {
    const source = targets.indexOf(1 + axis);
    return signed(vector[source - 1], signs[source]);
  });
  const sense = turned.find((entry) => entry.sign !== 0)?.sign ?? 1;
  return {
    factors: moved.sort(([a], [b]) => a - b),
    vector: turned.map((entry) => signed(entry, sense)),
    cosine: cosine.times(scale),
    sine: signed(sine.times(scale), sense),
  };
}

/** What a shift must do for some products to be a multiple of their like in `row`; undefined if none can. */
function conditionsFor(images: readonly Product[], row: Sum): PhaseCondition[] | undefined {
  const conditions: PhaseCondition[] = [];
  let factor: Rational | undefined;
  for (const image of images) {
    const like = row.get(productKey(image));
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

/** Whether a shift, with one entry an axis, leaves alone each axis that occurs outside the waves. */
export function keepsExplicit({ explicit }: Graph, shift: readonly number[]): boolean {
  return shift.every((distance, axis) => distance === 0 || !explicit.includes(1 + axis));
}

/** The test of signed permutations against one system. */
export class Invariance {
  readonly #rows: readonly Sum[];
  readonly #translations = new Memo<string, Sum[]>();

  #cleared?: Polynomial[];

  constructor(readonly graph: Graph) {
    this.#rows = graph.rows.map(({ left, right }) => splitByWave(graph, left.minus(right)));
  }

  /** The rows without fractions, whose terms a map with offsets takes to one another. */
  get cleared(): Polynomial[] {
    const { rows, symbols } = this.graph;
    return this.#cleared ??= rows.map(({ left, right }) => clearDenominators(symbols, left.minus(right)));
  }

  /** The wave vectors of the system. */
  get waveVectors(): (readonly Rational[])[] {
    return this.#rows.flatMap((row) => [...row.values()]).map(({ vector }) => vector).filter(({ length }) =>
      length > 0
    );
  }

  /**
   * The shift in space that makes a map a symmetry, or undefined if none does. Of a map that leaves fields open,
   * only the terms without them are tested; and no row with an open field that may yet get an offset, as the
   * `movable` ones may.
   */
  findShift(map: SignedMap, budget?: Budget, movable: readonly number[] = []): number[] | undefined {
    const { graph } = this;
    const decided = map.targets.length;
    const imageOf = imagesUnder(graph, map);
    const conditions: PhaseCondition[] = [];
    const steps = graph.names.map((_, variable) => signed(offsetOf(map, variable), map.signs[variable] ?? 1));
    const [rows, originals] = [steps, []].map((own) => map.offsets ? this.#translated(own) : this.#rows);
    const open = movable.filter((variable) => variable >= decided);
    for (const [place, row] of rows.entries()) {
      if (
        open.length > 0 && listVariables(graph, graph.rows[place].right).some((one) => open.includes(one))
      ) continue;
      const closed = [...row.values()].filter(({ reach }) => reach < decided);
      if (closed.length === 0 || closed[0].vector.length > 0) continue;
      budget?.spend(closed.length);
      const images = closed.map((product) => moveProduct(product, map, imageOf));
      const matches = originals.values().filter(({ size }) => size === row.size);
      const found = matches.map((other) => conditionsFor(images, other)).find((own) => own !== undefined);
      if (!found) return undefined;
      conditions.push(...found);
    }
    const shift = shiftMeeting(conditions, graph.axes.length);
    return shift && keepsExplicit(graph, shift) ? shift : undefined;
  }

  /** The cleared rows, with each variable less its step. */
  #translated(steps: readonly Rational[]): readonly Sum[] {
    const { graph } = this;
    const imageOf = (symbol: number): Polynomial =>
      Polynomial.variable(symbol).minus(Polynomial.constant(steps[symbol] ?? Rational.zero));
    return this.#translations.get(
      steps.join(),
      () => this.cleared.map((row) => splitByWave(graph, graph.symbols.substitute(row, imageOf))),
    );
  }
}
