// The flows of flow.ts, written out.
import { type Notation, printName, printSum } from "../equations/print.ts";
import { Rational } from "../numerics/rational.ts";
import { Polynomial } from "../numerics/rational_polynomial.ts";
import { listPrintedTerms, printPowers } from "./field_text.ts";
import { type Graph, TIME } from "./graph.ts";
import { buildMatrix } from "../numerics/matrix.ts";
import { type Block, commutes, isSteady, type Motion } from "./motion.ts";
import { complexSum, linearImage, listStems, type Product, type Stem } from "./stems.ts";

/** The functions of ε in e^(εQ) = even + odd·Q, by the number that Q² is. */
const HALVES: Readonly<Record<string, readonly [even: string, odd: string]>> = {
  "-1": ["cos", "sin"],
  "1": ["cosh", "sinh"],
};

class FlowText {
  readonly #epsilon: string;
  readonly #timeRate: Rational;

  constructor(readonly graph: Graph, readonly motion: Motion, readonly notation: Notation) {
    this.#epsilon = notation === "text" ? "ε" : "\\varepsilon";
    this.#timeRate = motion.time.coefficient(1);
  }

  /** The image of t or an axis, which changes by `part`. */
  coordinate(variable: number, part: Polynomial): Product[] {
    if (!this.motion.polynomial) return this.#frozen(this.graph.names[variable], Polynomial.zero, [part]);
    const rate = part.derivative(variable).coefficient();
    const added = variable === TIME ? Polynomial.constant(part.coefficient()) : part;
    return this.#scaled(this.graph.names[variable], rate, added);
  }

  /** The image of a stem, where it has a short form. */
  value(stem: Stem): Product[] | undefined {
    const blocks = this.motion.blocks.filter(({ members }) =>
      stem.parts.some((part) => members.includes(part))
    );
    if (blocks.length === 0) return undefined;
    if (blocks.every(({ members }) => members.length === 1)) return this.#unmixed(stem, blocks);
    if (!this.motion.polynomial) return undefined;
    const [block] = blocks;
    if (blocks.some(({ sources }) => sources.some((source) => !source.isZero))) return undefined;
    if (block.members.join() === stem.parts.join()) {
      const [a, b, c, d] = block.gains;
      if (a.minus(d).isZero && b.plus(c).isZero) return this.#multiplied(stem, [a, c]);
    }
    return blocks.every(isSteady) ? this.#mixed(stem, blocks) : undefined;
  }

  #timesEpsilon(part: Polynomial): Product[] {
    return listPrintedTerms(this.graph, part, this.notation).map((
      [factor, rest],
    ) => [factor, [this.#epsilon, ...rest]]);
  }

  /** The image of a name that is either multiplied or added to, by functions of a time that stands still. */
  #frozen(name: string, gain: Polynomial, sources: readonly Polynomial[]): Product[] {
    const growth = gain.isZero ? [] : [this.#exponential(this.#timesEpsilon(gain))];
    return [
      [Rational.one, [...growth, printName(name, this.notation)]],
      ...complexSum(sources.map((source) => this.#timesEpsilon(source))),
    ];
  }

  #exponential(sum: readonly Product[]): string {
    const exponent = printSum(sum, this.notation);
    return this.notation === "text" ? `exp(${exponent})` : `e^{${exponent}}`;
  }

  #growth(rate: Rational): string[] {
    return rate.sign === 0 ? [] : [this.#exponential([[rate, [this.#epsilon]]])];
  }

  /** What the terms of `part` in t alone add up to along the flow, beside growth at `rate`. */
  #forced(part: Polynomial, rate: Rational): Product[] {
    return part.monomials.filter(({ powers }) => powers.length <= 1).map(
      ({ coefficient, powers }): Product => {
        const own = this.#timeRate.times(Rational.of(powers[TIME] ?? 0));
        const gap = own.minus(rate);
        const times = printPowers(this.graph, powers, this.notation);
        if (gap.sign === 0) return [coefficient, [this.#epsilon, ...this.#growth(rate), ...times]];
        const [high, low] = (gap.sign > 0 ? [own, rate] : [rate, own]).map((either) =>
          this.#growth(either)[0] ?? "1"
        );
        return [coefficient.over(gap.absolute()), [`(${high} - ${low})`, ...times]];
      },
    );
  }

  #scaled(name: string, rate: Rational, added: Polynomial): Product[] {
    return [
      [Rational.one, [...this.#growth(rate), printName(name, this.notation)]],
      ...this.#forced(added, rate),
    ];
  }

  /** The integral of a gain along the flow. */
  #exponent(gain: Polynomial): Product[] {
    const drift = this.graph.axes.reduce(
      (sum, axis, i) => sum.plus(gain.derivative(axis).times(this.motion.space[i])),
      Polynomial.zero,
    );
    const products = (part: Polynomial, factor: string): Product[] =>
      part.monomials.map((
        { coefficient, powers },
      ) => [coefficient, [factor, ...printPowers(this.graph, powers, this.notation)]]);
    return [
      ...products(Polynomial.of(gain.monomials.filter(({ powers }) => powers.length > 1)), this.#epsilon),
      ...products(drift.scaled(Rational.of(1, 2)), `${this.#epsilon}^2`),
      ...this.#forced(gain, Rational.zero),
    ];
  }

  #multiplied({ name }: Stem, gain: readonly Polynomial[]): Product[] {
    const exponent = complexSum(gain.map((part) => this.#exponent(part)));
    return [[Rational.one, [this.#exponential(exponent), printName(name, this.notation)]]];
  }

  #unmixed(stem: Stem, blocks: readonly Block[]): Product[] | undefined {
    const [gain] = blocks[0].gains;
    if (blocks.some(({ gains }) => !gains[0].minus(gain).isZero)) return undefined;
    if (!this.motion.polynomial) {
      const sources = blocks.map(({ sources }) => sources[0]);
      return gain.isZero || sources.every(({ isZero }) => isZero)
        ? this.#frozen(stem.name, gain, sources)
        : undefined;
    }
    const top = gain.degree(TIME);
    if (top === 0) {
      const added = complexSum(blocks.map(({ sources }) => this.#forced(sources[0], gain.coefficient())));
      return [...this.#scaled(stem.name, gain.coefficient(), Polynomial.zero), ...added];
    }
    if (!blocks.every(commutes)) return undefined;
    const rests = blocks.map((
      { sources },
    ): Product[] => [[sources[0].coefficient(top).over(gain.coefficient(top)), []]]);
    const rest = complexSum(rests).filter(([coefficient]) => coefficient.sign !== 0);
    if (rest.length === 0) return this.#multiplied(stem, [gain]);
    const about = printSum([[Rational.one, [printName(stem.name, this.notation)]], ...rest], this.notation);
    return [
      [Rational.one, [this.#exponential(this.#exponent(gain)), `(${about})`]],
      ...rest.map(([coefficient, factors]): Product => [coefficient.negated(), factors]),
    ];
  }

  /** Constant gains Q whose square is −1, 0 or 1. */
  #mixed(stem: Stem, blocks: readonly Block[]): Product[] | undefined {
    const count = this.graph.places.length;
    const members = blocks.flatMap((block) => block.members);
    const matrix = buildMatrix(count, (row, column) => {
      const block = blocks.find(({ members }) => members.includes(row) && members.includes(column));
      if (!block) return Rational.zero;
      return block.gains[block.members.indexOf(row) * block.members.length + block.members.indexOf(column)]
        .coefficient();
    });
    const squareAt = (row: number, column: number): Rational =>
      members.reduce(
        (sum, k) => sum.plus(matrix[row * count + k].times(matrix[k * count + column])),
        Rational.zero,
      );
    const square = squareAt(members[0], members[0]);
    const isNumber = members.every((row) =>
      members.every((column) => squareAt(row, column).equals(row === column ? square : Rational.zero))
    );
    if (!isNumber || (square.sign !== 0 && !HALVES[`${square}`])) return undefined;
    const slash = this.notation === "text" ? "" : "\\";
    const halves = HALVES[`${square}`]?.map((name) => [`${slash}${name}(${this.#epsilon})`]);
    const [even, odd] = halves ?? [[], [this.#epsilon]];
    const turned = linearImage(this.graph, stem, matrix, this.notation);
    return [
      [Rational.one, [...even, printName(stem.name, this.notation)]],
      ...turned.map(([coefficient, factors]): Product => [coefficient, [...odd, ...factors]]),
    ];
  }
}

/** What the images are of, such as "(x, y, t, u, v)". */
export function printPoint(graph: Graph): string {
  const names = [...graph.axes, ...graph.system.steady ? [] : [TIME]].map((variable) =>
    graph.names[variable]
  );
  return `(${[...names, ...listStems(graph).map(({ name }) => name)].join(", ")})`;
}

/**
 * Where the group of a basis field sends (x, t, u), such as "(x + ε*t, t, u + ε)". An image without a short form
 * is written as the exponential of the generator, which `name` stands for.
 */
export function printFlow(graph: Graph, motion: Motion, name: string, notation: Notation): string {
  const text = new FlowText(graph, motion, notation);
  const series = notation === "text" ? `exp(ε*${name})` : `e^{\\varepsilon\\,${name}}`;
  const images = [
    ...graph.axes.map((axis, i) => text.coordinate(axis, motion.space[i])),
    ...graph.system.steady ? [] : [text.coordinate(TIME, motion.time)],
    ...listStems(graph).map((stem): Product[] =>
      text.value(stem) ?? [[Rational.one, [series, printName(stem.name, notation)]]]
    ),
  ];
  return `(${images.map((sum) => printSum(sum, notation)).join(", ")})`;
}
