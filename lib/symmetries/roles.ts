// What a generator that keeps the grid is called, and how its parameter is drawn.
import type { Solution } from "./determining.ts";
import { type Draw, drawAlong, drawQuanta, drawWithin } from "./draws.ts";
import { fieldAt, type Graph, TIME } from "./graph.ts";
import { carriersOf, type Motion, motionOf, turningRatesOf } from "./motion.ts";
import { commonPeriod } from "./periods.ts";
import {
  coefficientOf,
  degreesOf,
  type FieldTerm,
  normalised,
  termOf,
  type VectorField,
} from "./vector_field.ts";

/** The part that a generator plays. */
export interface Role {
  readonly label: string;
  /** The number that the paper gives this role. 5 and 6, for y, only say what comes first among the rest. */
  readonly number?: number;
  readonly draw: Draw;
  /** The parameter of one whole turn, if it turns the components. */
  readonly turn?: number;
}

/** The paper's bound on the boost, and so on what a group may add to u. */
const LARGEST_OFFSET = 0.4;
const SCALING = 0.05;
const AMPLITUDE = 0.25;

const TIME_SHIFT: Role = {
  label: "time shift",
  number: 1,
  draw: { sample: (random, { frames, dt }) => random.uniform(0, frames * dt) },
};

function bounded({ blocks }: Motion, range: number): Draw {
  const offsets = blocks.flatMap(({ sources }) => sources).flatMap(({ monomials }) => monomials);
  const largest = Math.max(0, ...offsets.map(({ coefficient }) => Math.abs(coefficient.toNumber())));
  return drawWithin(Math.min(range, LARGEST_OFFSET / largest));
}

/** The coefficients of t^`power` along the axes. */
function directionOf({ space }: Motion, power: number): number[] {
  return space.map((part) => part.coefficient(power).toNumber());
}

function shiftRole(motion: Motion): Role {
  const direction = directionOf(motion, 0);
  const draw = drawAlong(direction);
  if (direction.length === 1) return { label: "space shift", number: 2, draw };
  if (direction[1] === 0) return { label: "shift in x", number: 2, draw };
  return { label: direction[0] === 0 ? "shift in y" : "shift along the crests", number: 5, draw };
}

function boostRole(motion: Motion, draw: Draw): Role {
  const direction = directionOf(motion, 1);
  if (direction.every((speed) => speed === 0)) return { label: "modulation", draw };
  if (direction.length === 1) return { label: "Galilean boost", number: 3, draw };
  if (direction[1] === 0) return { label: "Galilean boost in x", number: 3, draw };
  return { label: direction[0] === 0 ? "Galilean boost in y" : "oblique Galilean boost", number: 6, draw };
}

function turningRole(graph: Graph, motion: Motion, rates: readonly number[]): Role {
  const turn = commonPeriod(rates.map((rate) => 2 * Math.PI / rate)) ?? 2 * Math.PI / Math.min(...rates);
  const isPhase = motion.blocks.every(({ members }) => {
    const [first, second] = members.map((member) => graph.places[member].variable);
    return members.length === 1 || (members.length === 2 && fieldAt(graph, first)!.partner === second);
  });
  const label = isPhase ? "phase rotation" : "rotation of components";
  if (motion.space.every((part) => part.isZero)) {
    return { label, turn, draw: { sample: (random) => random.uniform(-turn / 2, turn / 2) } };
  }
  const shift = shiftRole(motion);
  return { ...shift, label: `${shift.label} with ${label}`, turn };
}

/** The role of a basis field by its pivot, or else by all that it does. */
export function roleOf(graph: Graph, pivot: FieldTerm, motion: Motion): Role {
  const carriers = carriersOf(motion)!;
  if (carriers.length > 0) return boostRole(motion, drawQuanta(carriers));
  const { time, space, fields } = degreesOf(graph, pivot);
  if (pivot.direction === TIME) {
    return time === 0 ? TIME_SHIFT : { label: "time scaling", number: 4, draw: bounded(motion, SCALING) };
  }
  if (graph.axes.includes(pivot.direction)) {
    const label = pivot.direction === graph.axes[0] ? "scaling" : "scaling of y";
    if (space > 0) return { label, number: 4, draw: bounded(motion, SCALING) };
    if (time === 0) return shiftRole(motion);
    if (time === 1) return boostRole(motion, bounded(motion, LARGEST_OFFSET));
  }
  const mixes = motion.blocks.some(({ members }) => members.length > 1);
  if (time > 0) {
    return { label: `time-dependent ${mixes ? "mixing" : "shift"}`, draw: bounded(motion, SCALING) };
  }
  if (fields === 0) {
    return { label: `shift of ${graph.names[pivot.direction]}`, draw: bounded(motion, LARGEST_OFFSET) };
  }
  const rates = turningRatesOf(motion);
  if (rates.length > 0 && motion.space.every((part) => part.degree() === 0)) {
    return turningRole(graph, motion, rates);
  }
  return { label: mixes ? "mixing of components" : "amplitude scaling", draw: bounded(motion, AMPLITUDE) };
}

/** The multiple of a basis field whose parameter is a speed, a distance or an angle, where its pivot's is not. */
export function naturalMultiple(graph: Graph, { field, pivot }: Solution): VectorField {
  const motion = motionOf(graph, field);
  const boosts = degreesOf(graph, pivot).space > 0 && fieldAt(graph, pivot.direction) !== undefined;
  const turns = turningRatesOf(motion).length > 0 && fieldAt(graph, pivot.direction) !== undefined;
  if (!boosts && !turns) return field;
  const marks = graph.axes.map((axis) => boosts ? termOf(graph, axis, TIME) : termOf(graph, axis));
  const mark = marks.find((term) => coefficientOf(field, term).sign !== 0);
  if (mark) return normalised(field, mark);
  // The pivot is v ∂u, which turns clockwise.
  return field.map((part) => part.scaled(coefficientOf(field, pivot).negated()));
}
