// The values and derivatives of a system's terms, which may hold functions, coordinates and given fields.
import { AXIS_NAMES } from "../grids/axis.ts";
import { Memo } from "../support/memo.ts";
import type { Factor, FunctionKind, System } from "./equation.ts";
import { countUnknownFields, functionAt } from "./system.ts";
import {
  derivative,
  type Jet,
  jetKey,
  linearTerm,
  ONE,
  raisedJet,
  type Sum,
  type Term,
  times,
} from "./terms.ts";

/** A value at each point, or one for all points. */
export type Values = ArrayLike<number> | number;

/** Some points, and what is known there. */
export interface Points {
  readonly count: number;
  /** A derivative in space of a component, an auxiliary or a given field. */
  jet(jet: Jet): Values;
  /** The position along an axis. Only asked for where the terms hold it. */
  position(axis: number): Values;
  /** Likewise the time. */
  time(): Values;
}

/** What each kind of function does to a number. */
export const FUNCTION_VALUES: Readonly<Record<FunctionKind, (argument: number) => number>> = {
  bracket: (argument) => argument,
  exp: Math.exp,
  log: Math.log,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  tanh: Math.tanh,
  atan: Math.atan,
  abs: Math.abs,
};

/** Multiplies `product` by a function of some values. Plain loops, since the `map` of a typed array is slow. */
function multiplyBy(product: Float64Array, values: Values, change?: (value: number) => number): void {
  if (typeof values === "number") {
    const factor = change ? change(values) : values;
    for (let i = 0; i < product.length; i++) product[i] *= factor;
  } else if (change) {
    for (let i = 0; i < product.length; i++) product[i] *= change(values[i]);
  } else {
    for (let i = 0; i < product.length; i++) product[i] *= values[i];
  }
}

/**
 * The function that raises to a power, or undefined for the power 1. An odd root of a negative number is real, as in
 * u_xx^(1/3).
 */
function planPower(power: number): ((base: number) => number) | undefined {
  if (power === 1) return undefined;
  if (power === -1) return (base) => 1 / base;
  if (Number.isInteger(power)) return (base) => base ** power;
  const root = [3, 5, 7, 9].find((odd) => Math.abs(odd * power - Math.round(odd * power)) < 1e-12);
  if (!root) return (base) => base ** power;
  const sign = Math.round(root * power) % 2 === 0 ? 1 : -1;
  return (base) => base < 0 ? sign * (-base) ** power : base ** power;
}

/** Sums of a system's terms at some points. Each jet, function and wave is worked out once. */
export class Evaluation {
  readonly #known = new Memo<string, Values>();

  constructor(private readonly system: System, private readonly points: Points) {}

  /** The values of a sum. They are NaN where it is undefined, as the root of a negative density is. */
  sum(terms: Sum): Float64Array {
    const sum = new Float64Array(this.points.count);
    const product = new Float64Array(this.points.count);
    for (const { coefficient, factors, wave } of terms) {
      product.fill(coefficient);
      for (const factor of factors) this.#multiply(product, factor);
      if (wave) multiplyBy(product, this.#wave(wave));
      for (let i = 0; i < sum.length; i++) sum[i] += product[i];
    }
    return sum;
  }

  #multiply(product: Float64Array, factor: Factor): void {
    const { field, power } = factor;
    const own = functionAt(this.system, field);
    if (!own) {
      multiplyBy(product, this.#known.get(jetKey(factor), () => this.points.jet(factor)), planPower(power));
      return;
    }
    const { kind, argument } = own;
    if (kind === "t" || kind === "x" || kind === "y" || kind === "z") {
      const coordinate = kind === "t" ? this.points.time() : this.points.position(AXIS_NAMES.indexOf(kind));
      multiplyBy(product, coordinate, planPower(power));
      return;
    }
    // exp(T/1000) is held as exp(T)^(1/1000), whose base alone would overflow.
    const inner = kind === "exp" ? power : 1;
    const values = this.#known.get(`${field} ${inner}`, () => {
      const result = new Float64Array(product.length).fill(1);
      multiplyBy(result, this.sum(argument), (value) => FUNCTION_VALUES[kind](inner * value));
      return result;
    });
    multiplyBy(product, values, planPower(power / inner));
  }

  #wave({ kind, vector }: NonNullable<Term["wave"]>): Values {
    return this.#known.get(`${kind} ${vector}`, () => {
      const phases = new Float64Array(this.points.count);
      vector.forEach((k, axis) => {
        if (k === 0) return;
        const along = this.points.position(axis);
        for (let i = 0; i < phases.length; i++) {
          phases[i] += k * (typeof along === "number" ? along : along[i]);
        }
      });
      return phases.map(Math[kind]);
    });
  }
}

/** The total derivative in space of a sum of a system's terms, so many times along each axis. */
export function differentiate(system: System, terms: Sum, orders: readonly number[]): Sum {
  return derivative(terms, orders, function slope(jet: Jet, axis: number): Sum {
    const own = functionAt(system, jet.field);
    if (!own) {
      const isParameter = system.given?.[jet.field - countUnknownFields(system)]?.kind === "parameter";
      return isParameter ? [] : [linearTerm(1, raisedJet(jet, axis))];
    }
    if (own.kind === AXIS_NAMES[axis]) return ONE;
    return times(
      own.slope,
      derivative(own.argument, orders.map((_, other) => Number(other === axis)), slope),
    );
  });
}
