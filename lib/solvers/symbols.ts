// A system's linear algebra for some wave vectors: the constraints are solved, and the operators in front of the
// time derivatives are inverted.
import { type Dynamics, isPlain } from "./dynamics.ts";
import type { Multipliers } from "./mesh.ts";
import { compose, inverseOf, type Operator, operatorOf, summed } from "./operator.ts";
import { linearTerm, type Sum } from "./terms.ts";

/** What terms on the right sides add to the auxiliaries, and to the components' time derivatives. */
export interface Response {
  readonly auxiliaries: Operator;
  readonly rates: Operator;
}

/** The symbols of a system, given the multipliers of its linear terms. */
export class Symbols {
  /** The wave vectors, by place, whose time derivatives the left sides leave undetermined. */
  readonly singular: readonly number[];
  readonly #dynamics: Dynamics;
  readonly #multipliers: Multipliers;
  readonly #solveConstraints: Operator;
  readonly #solveRates: Operator | undefined;
  /** How the auxiliaries enter the evolution. */
  readonly #coupling: Operator;

  constructor(dynamics: Dynamics, multipliers: Multipliers) {
    const { components, left, linear } = dynamics;
    this.#dynamics = dynamics;
    this.#multipliers = multipliers;
    const inFront = left.slice(0, components);
    const rates = inFront.every(isPlain) ? undefined : inverseOf(inFront, multipliers);
    this.#solveRates = rates?.inverse;
    this.singular = rates?.singular ?? [];
    this.#solveConstraints =
      inverseOf(left.map((terms, row) => row < components ? [] : terms), multipliers).inverse;
    const ofAuxiliaries = linear.map((terms) =>
      terms.filter(({ factors }) => factors[0].field >= components)
    );
    this.#coupling = operatorOf(ofAuxiliaries, multipliers);
  }

  /** The response to rows of terms that are linear in anything but the auxiliaries. */
  responseTo(rows: readonly Sum[], multipliers = this.#multipliers): Response {
    const sides = operatorOf(rows, multipliers);
    const auxiliaries = compose(this.#solveConstraints, sides);
    const direct = sides.filter(({ row }) => row < this.#dynamics.components);
    const total = summed([...direct, ...compose(this.#coupling, auxiliaries)]);
    return { auxiliaries, rates: this.#solveRates ? compose(this.#solveRates, total) : total };
  }

  /** The response to the components, through the linear terms and any `extra` ones. */
  linear(extra: readonly Sum[] = []): Response {
    const { components, linear } = this.#dynamics;
    return this.responseTo(linear.map((terms, row) => [
      ...terms.filter(({ factors }) => factors[0].field < components),
      ...extra[row] ?? [],
    ]));
  }

  /** The response to the products: those of the constraints, then those of the evolution. */
  ofProducts(multipliers = this.#multipliers): Response {
    const { constraintProducts, evolutionProducts, left } = this.#dynamics;
    const products = [...constraintProducts, ...evolutionProducts];
    const rows = left.map((_, row) =>
      products.flatMap(({ uses }, field) =>
        uses.filter((use) => use.row === row).map(({ coefficient, orders }) =>
          linearTerm(coefficient, { field, orders })
        )
      )
    );
    return this.responseTo(rows, multipliers);
  }
}

/** About how fast an operator changes one field at one wave vector: by itself, and by way of each other field. */
export function paceOf(operator: Operator, field: number, mode: number): number {
  const sizeAt = (row: number, column: number) => {
    const values = operator.find((entry) => entry.row === row && entry.column === column)?.values;
    return values ? Math.hypot(values[2 * mode], values[2 * mode + 1]) : 0;
  };
  return operator.filter(({ row }) => row === field)
    .reduce(
      (sum, { column }) => sum + Math.sqrt(sizeAt(field, column)) * Math.sqrt(sizeAt(column, field)),
      0,
    );
}
