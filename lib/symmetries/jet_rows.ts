// A system's rows as expressions in a graph's symbols: a jet's field is a variable, and its first order is in time.
import type { Factor, FunctionField, System, SystemTerm, Wave } from "../equations/equation.ts";
import { functionAt } from "../equations/system.ts";
import { type Jet, totalOrder } from "../equations/terms.ts";
import { AXIS_NAMES } from "../grids/axis.ts";
import { Rational } from "../numerics/rational.ts";
import { Polynomial } from "../numerics/rational_polynomial.ts";
import { CIRCULAR, sumOf, type Symbols } from "./symbols.ts";

/** One of a system's fields: a variable, or with `rate` 1 its time derivative. */
export interface Place {
  readonly variable: number;
  readonly rate: number;
}

/** One real equation, `left` = `right`. */
export interface JetRow {
  readonly left: Polynomial;
  readonly right: Polynomial;
  /** The variable that it evolves, unless it is a constraint. */
  readonly evolves?: number;
}

/** How often a jet is differentiated in space. */
export function spaceOrder(jet: Jet): number {
  return totalOrder(jet) - jet.orders[0];
}

class RowReader {
  constructor(readonly system: System, readonly places: readonly Place[], readonly symbols: Symbols) {}

  /** A sum whose jets are differentiated `timeOrder` more times in time. */
  sum(terms: readonly SystemTerm[], timeOrder = 0): Polynomial {
    return sumOf(terms.map(({ fraction, factors, wave }) =>
      factors.reduce(
        (product, factor) => product.times(this.#factor(factor, timeOrder)),
        (wave ? this.#wave(wave) : Polynomial.one).scaled(Rational.parse(fraction)),
      )
    ));
  }

  #wave({ kind, fractions }: Wave): Polynomial {
    const phase = sumOf(fractions.map((k, axis) => Polynomial.variable(1 + axis).scaled(Rational.parse(k))));
    return this.symbols.call(kind === "cos" ? "even" : "odd", phase, CIRCULAR);
  }

  #factor({ field, orders, power, exponent }: Factor, timeOrder: number): Polynomial {
    const exact = Rational.parse(exponent ?? power);
    const called = functionAt(this.system, field);
    if (called) return this.#function(called, exact);
    const { variable, rate } = this.places[field];
    return this.symbols.power(
      this.symbols.jet({ field: variable, orders: [rate + timeOrder, ...orders] }),
      exact,
    );
  }

  #function({ kind, argument }: FunctionField, exponent: Rational): Polynomial {
    const { symbols } = this;
    const inner = this.sum(argument);
    const wave = (parity: "even" | "odd", index: Rational, power: Rational): Polynomial =>
      symbols.power(symbols.call(parity, inner, index), power);
    switch (kind) {
      case "bracket":
        return symbols.power(inner, exponent);
      case "exp":
        return symbols.call("exp", inner.scaled(exponent));
      case "log":
      case "atan":
        return symbols.power(symbols.call(kind, inner), exponent);
      case "sin":
      case "cos":
        return wave(kind === "cos" ? "even" : "odd", CIRCULAR, exponent);
      case "tan":
      case "tanh": {
        const index = kind === "tan" ? CIRCULAR : Rational.one;
        return wave("odd", index, exponent).times(wave("even", index, exponent.negated()));
      }
      case "abs":
        return symbols.power(inner.times(inner), exponent.over(Rational.of(2)));
      default:
        return symbols.power(Polynomial.variable(["t", ...AXIS_NAMES].indexOf(kind)), exponent);
    }
  }
}

/** The rows of a system. An unknown of second order has u_tt in its row, and no row for its rate. */
export function readRows(system: System, places: readonly Place[], symbols: Symbols): JetRow[] {
  const reader = new RowReader(system, places, symbols);
  const evolution = system.evolution.flatMap(({ left, right }, place) => {
    const { variable, rate } = places[place];
    if (places.some((other) => other.variable === variable && other.rate > rate)) return [];
    return { left: reader.sum(left, 1), right: reader.sum(right), evolves: variable };
  });
  const constraints = system.constraints.map(({ left, right }) => (
    { left: reader.sum(left), right: reader.sum(right) }
  ));
  return [...evolution, ...constraints];
}
