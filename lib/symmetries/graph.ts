// The variables on which a point symmetry acts: t, the axes, and the real fields without their rates.
import type { System } from "../equations/equation.ts";
import { AXIS_NAMES } from "../grids/axis.ts";
import { fieldNamesOf, isLinear } from "../equations/system.ts";
import { Rational } from "../numerics/rational.ts";
import { nullSpace } from "../numerics/rational_null_space.ts";

/** Time is the first variable, and the axes follow it. */
export const TIME = 0;

/** A real field, without its rate. */
export interface GraphField {
  /** Its place among the variables. */
  readonly variable: number;
  /** Its order in time: 0 for an auxiliary. */
  readonly order: number;
  /** The variable of the other part, if it is one part of a complex unknown. */
  readonly partner?: number;
}

/** A component or an auxiliary of a system: a variable, or with `rate` 1 its time derivative. */
export interface Place {
  readonly variable: number;
  readonly rate: number;
}

/** The space in which the graph of a solution lies. */
export interface Graph {
  readonly system: System;
  /** The names of all variables, such as t, x, y, w, psi. */
  readonly names: readonly string[];
  /** The variables of x and y. */
  readonly axes: readonly number[];
  /** The evolving fields, then the auxiliary ones. */
  readonly fields: readonly GraphField[];
  /** What each of the system's components and auxiliaries is. */
  readonly places: readonly Place[];
  /** The auxiliaries whose mean no constraint gives, so that the solver takes it as zero. */
  readonly meanless: ReadonlySet<number>;
  /** Whether no term is a product of fields. */
  readonly linear: boolean;
}

function meanlessOf({ components, auxiliaries, constraints }: System, places: readonly Place[]): Set<number> {
  const rows = constraints.map(({ left }) => {
    const plain = left.filter(({ factors }) => factors[0].orders.every((order) => order === 0));
    return new Map(
      plain.map((term) => [term.factors[0].field - components.length, Rational.parse(term.fraction)]),
    );
  });
  const free = nullSpace(rows, auxiliaries.length).flatMap((vector) => [...vector.keys()]);
  return new Set(free.map((auxiliary) => places[components.length + auxiliary].variable));
}

/** The variables of a system. */
export function graphOf(system: System): Graph {
  const axes = AXIS_NAMES.slice(0, system.dimensions);
  const names: string[] = ["t", ...axes];
  const fields: GraphField[] = [];
  const placeByName = new Map<string, Place>();
  for (const unknown of system.unknowns) {
    const own = fieldNamesOf(unknown);
    const parts = unknown.complex ? 2 : 1;
    const first = names.length;
    own.forEach((name, i) =>
      placeByName.set(name, { variable: first + i % parts, rate: Math.floor(i / parts) })
    );
    for (let part = 0; part < parts; part++) {
      names.push(own[part]);
      const partner = unknown.complex ? first + 1 - part : undefined;
      fields.push({ variable: first + part, order: unknown.order, partner });
    }
  }
  const places = [...system.components, ...system.auxiliaries].map((name) => placeByName.get(name)!);
  return {
    system,
    names,
    axes: axes.map((_, axis) => 1 + axis),
    fields,
    places,
    meanless: meanlessOf(system, places),
    linear: isLinear(system),
  };
}

/** The field that a variable is, unless it is t or an axis. */
export function fieldAt({ axes, fields }: Graph, variable: number): GraphField | undefined {
  return fields[variable - 1 - axes.length];
}

/** The place among the components of a variable or its rate; −1 if it is none of them. */
export function componentAt({ places, system }: Graph, variable: number, rate: number): number {
  const place = places.findIndex((other) => other.variable === variable && other.rate === rate);
  return place < system.components.length ? place : -1;
}
