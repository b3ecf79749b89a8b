// The variables on which a point symmetry acts: t, the axes, and the real fields without their rates.
import type { System } from "../equations/equation.ts";
import { isLinear, listFieldNames, listRealFields } from "../equations/system.ts";
import { totalOrder } from "../equations/terms.ts";
import { AXIS_NAMES } from "../grids/axis.ts";
import { Rational } from "../numerics/rational.ts";
import { nullSpace } from "../numerics/rational_null_space.ts";
import type { Polynomial } from "../numerics/rational_polynomial.ts";
import { type JetRow, type Place, readRows } from "./jet_rows.ts";
import { CIRCULAR, makeMonomial, Symbols } from "./symbols.ts";

/** Time is the first variable, and the axes follow it. A steady problem has it too, but never uses it. */
export const TIME = 0;

/** A real field, without its rate. */
export interface GraphField {
  /** Its place among the variables. */
  readonly variable: number;
  readonly role: "component" | "auxiliary" | "static" | "parameter";
  /** Its order in time: 0 unless it evolves. */
  readonly order: number;
  /** The variable of the other part, if it is one part of a complex unknown. */
  readonly partner?: number;
}

/** The space in which the graph of a solution lies, and the equations there. */
export interface Graph {
  readonly system: System;
  /** The names of all variables, such as t, x, y, w, psi. */
  readonly names: readonly string[];
  /** The variables of x, y and z. */
  readonly axes: readonly number[];
  /** The axes, after t unless the problem is steady. */
  readonly coordinates: readonly number[];
  /** The components, then the auxiliaries, then the given fields. */
  readonly fields: readonly GraphField[];
  /** What each of the system's components, auxiliaries and given fields is. */
  readonly places: readonly Place[];
  /** The auxiliaries whose mean no constraint gives, so that the solver takes it as zero. */
  readonly meanless: ReadonlySet<number>;
  /** Whether the unknowns enter linearly. */
  readonly linear: boolean;
  /** The table for all expressions on this graph. It starts with the graph's own variables. */
  readonly symbols: Symbols;
  readonly rows: readonly JetRow[];
  /** The coordinates that occur in the rows other than in a factor sin(k·x) or cos(k·x). */
  readonly explicit: readonly number[];
}

function findMeanless(
  { components, auxiliaries, constraints }: System,
  places: readonly Place[],
): Set<number> {
  const rows = constraints.map(({ left, right }) => {
    const plain = (left.length > 0 ? left : right).flatMap(({ factors, fraction }) =>
      factors.filter((factor) => totalOrder(factor) === 0).map(({ field }) =>
        [field - components.length, Rational.parse(fraction)] as const
      )
    );
    return new Map(plain.filter(([auxiliary]) => auxiliary >= 0 && auxiliary < auxiliaries.length));
  });
  const free = nullSpace(rows, auxiliaries.length).flatMap((vector) => [...vector.keys()]);
  return new Set(free.map((auxiliary) => places[components.length + auxiliary].variable));
}

/** The variable of a term's factor sin(k·x) or cos(k·x), or −1 if it has none. */
export function findWave(
  { symbols, axes }: Pick<Graph, "symbols" | "axes">,
  powers: readonly number[],
): number {
  const isLinearInSpace = ({ monomials }: Polynomial): boolean =>
    monomials.every(({ powers }) =>
      axes.includes(powers.length - 1) &&
      powers.every((power, at) => power === Number(at === powers.length - 1))
    );
  return powers.findIndex((power, variable) => {
    const call = power === 1 ? symbols.findCall(variable) : undefined;
    return call && call.kind !== "power" && call.index.equals(CIRCULAR) && isLinearInSpace(call.argument);
  });
}

function findExplicit(graph: Pick<Graph, "symbols" | "axes" | "rows" | "coordinates">): number[] {
  const used = graph.rows.flatMap(({ right }) => right.monomials).flatMap(({ powers }) => {
    const wave = findWave(graph, powers);
    return graph.symbols.dependencies(makeMonomial(wave < 0 ? powers : powers.with(wave, 0)));
  });
  return graph.coordinates.filter((coordinate) => used.includes(coordinate));
}

/** The variables of a system, and its rows in them. */
export function buildGraph(system: System): Graph {
  const names: string[] = ["t", ...AXIS_NAMES.slice(0, system.dimensions)];
  const axes = [...names.keys()].slice(1);
  const fields: GraphField[] = [];
  const placeByName = new Map<string, Place>();
  for (const unknown of system.unknowns) {
    const own = listRealFields(unknown);
    const parts = unknown.complex ? 2 : 1;
    const first = names.length;
    own.forEach((name, i) =>
      placeByName.set(name, { variable: first + i % parts, rate: Math.floor(i / parts) })
    );
    const role = system.components.includes(own[0]) ? "component" : "auxiliary";
    for (let part = 0; part < parts; part++) {
      names.push(own[part]);
      const partner = unknown.complex ? first + 1 - part : undefined;
      fields.push({ variable: first + part, role, order: unknown.order, partner });
    }
  }
  for (const { name, kind } of system.given ?? []) {
    const variable = names.push(name) - 1;
    placeByName.set(name, { variable, rate: 0 });
    fields.push({ variable, role: kind, order: 0 });
  }
  const places = listFieldNames(system).map((name) => placeByName.get(name)!);
  const symbols = new Symbols(1 + axes.length);
  for (const { variable } of fields) {
    symbols.jetVariable({
      field: variable,
      orders: [0, ...axes.map(() => 0)],
    });
  }
  const rows = readRows(system, places, symbols);
  const coordinates = system.steady ? axes : [TIME, ...axes];
  return {
    system,
    names,
    axes,
    coordinates,
    fields,
    places,
    meanless: findMeanless(system, places),
    linear: isLinear(system),
    symbols,
    rows,
    explicit: findExplicit({ symbols, axes, rows, coordinates }),
  };
}

/** The field that a variable is, unless it is t or an axis. */
export function fieldAt({ axes, fields }: Graph, variable: number): GraphField | undefined {
  return fields[variable - 1 - axes.length];
}

/** Whether a variable is a static field or a parameter. */
export function isGiven(graph: Graph, variable: number): boolean {
  const role = fieldAt(graph, variable)?.role;
  return role === "static" || role === "parameter";
}

/** The fields that every data set of the equation holds, and a model predicts. */
export function listComponents({ fields }: Graph): GraphField[] {
  return fields.filter(({ role }) => role === "component");
}

/** The place of a variable or its rate among the system's fields; −1 if it is none of them. */
export function findPlace({ places }: Graph, variable: number, rate: number): number {
  return places.findIndex((other) => other.variable === variable && other.rate === rate);
}
