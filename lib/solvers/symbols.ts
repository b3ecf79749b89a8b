import type { Multipliers, Operator } from "../equations/operator.ts";
import { LinearSymbol, type Response } from "../equations/symbol.ts";
import { linearTerm } from "../equations/terms.ts";
import type { Dynamics } from "./dynamics.ts";

/** A system's linear symbol, with the response to its products. */
export class Symbols extends LinearSymbol {
  constructor(private readonly dynamics: Dynamics, multipliers: Multipliers) {
    super(dynamics, multipliers);
  }

  /** The response to the products: those of the constraints, then those of the evolution. */
  ofProducts(multipliers?: Multipliers): Response {
    const { constraintProducts, evolutionProducts, left } = this.dynamics;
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
