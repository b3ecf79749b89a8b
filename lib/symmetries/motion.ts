// A generator that keeps the grid, as it acts on the components of data.
import { Polynomial } from "../numerics/rational_polynomial.ts";
import { fieldAt, findPlace, type Graph, TIME } from "./graph.ts";
import { buildMatrix, findClasses, largestEntry, product } from "../numerics/matrix.ts";
import type { Carrier } from "./symmetry.ts";
import { isPolynomialField, type VectorField } from "./vector_field.ts";

/** The rate of change gains·u + sources of components that mix with no others. */
export interface Block {
  /** Their places among the system's fields. */
  readonly members: readonly number[];
  /** A square matrix of polynomials in t and the axes. */
  readonly gains: readonly Polynomial[];
  /** Polynomials in t. */
  readonly sources: readonly Polynomial[];
}

/** (a + b t) ∂t + (c x + p(t)) ∂x + ... + ((Q(t) + K x) u + r(t)) ∂u. */
export interface Motion {
  readonly time: Polynomial;
  /** One polynomial for each axis. */
  readonly space: readonly Polynomial[];
  readonly blocks: readonly Block[];
  /** False if p, Q or r hold other functions of t, such as exp(−t). */
  readonly polynomial: boolean;
}

const ROUNDING = 1e-12;

/**
 * What a field does to the components and the given fields, and to the auxiliaries if asked. A rate changes by the
 * time derivative of what its unknown changes by.
 */
export function toMotion(graph: Graph, field: VectorField, withAuxiliaries = false): Motion {
  const { places, symbols } = graph;
  const gains = buildMatrix(places.length, (row, column) => {
    const gain = field[places[row].variable].derivative(places[column].variable);
    if (places[row].rate < places[column].rate) return Polynomial.zero;
    if (places[row].rate > places[column].rate) return symbols.partial(gain, TIME);
    const isOwnRate = row === column && findPlace(graph, places[row].variable, 1) === row;
    return isOwnRate ? gain.minus(field[TIME].derivative(TIME)) : gain;
  });
  const sources = places.map(({ variable, rate }) => {
    const source = Polynomial.of(
      field[variable].monomials.filter(({ powers }) => powers.slice(1, field.length).every((n) => n === 0)),
    );
    return rate === 0 ? source : symbols.partial(source, TIME);
  });
  const gainAt = (row: number, column: number): Polynomial => gains[row * places.length + column];
  const isKept = (place: number): boolean =>
    withAuxiliaries || fieldAt(graph, places[place].variable)!.role !== "auxiliary";
  const classes = findClasses(places.length, (a, b) => isKept(a) && isKept(b) && !gainAt(a, b).isZero);
  const blocks = classes.filter(([first]) => isKept(first)).map((members) => ({
    members,
    gains: buildMatrix(members.length, (row, column) => gainAt(members[row], members[column])),
    sources: members.map((member) => sources[member]),
  }));
  const space = graph.axes.map((axis) => field[axis]);
  return { time: field[TIME], space, blocks, polynomial: isPolynomialField(graph, field) };
}

/** The powers of the monomial that is one axis. */
export function axisPowers(axis: number): number[] {
  return [0, ...new Array<number>(axis).fill(0), 1];
}

/** The coefficients of t^0, t^1, ... in a polynomial. */
export function listTimeCoefficients(part: Polynomial): number[] {
  const series = Array.from({ length: part.degree(TIME) + 1 }, (_, t) => part.coefficient(t).toNumber());
  while (series.at(-1) === 0) series.pop();
  return series;
}

/** Whether a block's gains depend on neither time nor place. */
export function isSteady({ gains }: Block): boolean {
  return gains.every((gain) => gain.degree() === 0);
}

/** The coefficients of one monomial in a block, as a matrix on the components and the constant 1. */
export function augmented(
  { members: { length }, gains, sources }: Block,
  powers: readonly number[],
): number[] {
  return buildMatrix(length + 1, (row, column) => {
    if (row === length) return 0;
    return (column === length ? sources[row] : gains[row * length + column]).coefficient(...powers)
      .toNumber();
  });
}

/** The carriers of the flow at parameter 1, or undefined if the terms in x are no turning of separate pairs. */
export function findCarriers({ space, blocks }: Motion): Carrier[] | undefined {
  const carriers: Carrier[] = [];
  for (const { members, gains } of blocks) {
    const vectorAt = (row: number, column: number): number[] =>
      space.map((_, axis) =>
        gains[row * members.length + column].coefficient(...axisPowers(axis)).toNumber()
      );
    for (const [row, imaginary] of members.entries()) {
      for (const [column, real] of members.slice(0, row).entries()) {
        const waveVector = vectorAt(row, column);
        if (vectorAt(column, row).some((k, axis) => k !== -waveVector[axis])) return undefined;
        if (waveVector.some((k) => k !== 0)) carriers.push({ real, imaginary, waveVector });
      }
    }
  }
  const carried = new Set(carriers.flatMap(({ real, imaginary }) => [real, imaginary]));
  return carried.size === 2 * carriers.length ? carriers : undefined;
}

/** Whether what a block does at one time and place commutes with what it does at any other. */
export function commutes(block: Block): boolean {
  const monomials = [...block.gains, ...block.sources].flatMap((part) => part.monomials);
  const matrices = monomials.map(({ powers }) => augmented(block, powers));
  return matrices.every((a) =>
    matrices.every((b) => {
      const reversed = product(b, a);
      const gap = largestEntry(product(a, b).map((entry, i) => entry - reversed[i]));
      return gap <= ROUNDING * largestEntry(a) * largestEntry(b);
    })
  );
}

/** Why a motion has no flow that `integrateFlow` can give, if it has none. */
export function obstacleOfMotion(motion: Motion): string | undefined {
  const { time, space, blocks } = motion;
  const parts = [time, ...space, ...blocks.flatMap(({ gains, sources }) => [...gains, ...sources])];
  if (parts.every((part) => part.isZero)) return "it changes only auxiliary unknowns, so it moves no data";
  const carriers = findCarriers(motion);
  const scales = !time.isZero || space.some((part, axis) => part.degree(1 + axis) > 0);
  const varies = !motion.polynomial || parts.slice(1).some((part) => part.degree(TIME) > 0);
  const shiftsTime = time.coefficient().sign !== 0;
  if (varies && (shiftsTime || (!motion.polynomial && (scales || carriers?.length !== 0)))) {
    return "what it does changes along its own flow, which has no closed form here";
  }
  if (!carriers || (carriers.length > 0 && scales)) {
    return "it mixes components by an amount that grows in space, so they are no longer periodic";
  }
  // Where neither t nor a carrier's phase moves along the flow, its matrix is constant along it.
  if (time.isZero && carriers.length === 0) return undefined;
  if (blocks.every((block) => isSteady(block) || commutes(block))) return undefined;
  return "it mixes components in ways that change with time and do not commute, so its flow has no closed form";
}

/** The angular speeds at which a motion turns its blocks, if it does nothing else to the components. */
export function findTurningRates({ blocks, polynomial }: Motion): number[] {
  if (!polynomial) return [];
  const rates: number[] = [];
  for (const block of blocks) {
    if (!isSteady(block)) return [];
    const generator = augmented(block, []);
    if (block.sources.some((source) => source.degree() > 0)) return [];
    const largest = largestEntry(generator);
    if (largest === 0) continue;
    // A rotation at the speed ω has Q³ = −ω² Q.
    const cube = product(generator, product(generator, generator));
    const at = generator.findIndex((entry) => Math.abs(entry) === largest);
    const square = -cube[at] / generator[at];
    const gap = largestEntry(cube.map((entry, i) => entry + square * generator[i]));
    if (!(square > 0 && gap <= ROUNDING * square * largest)) return [];
    rates.push(Math.sqrt(square));
  }
  return rates;
}
