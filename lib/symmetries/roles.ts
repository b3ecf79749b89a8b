// What a generator that keeps the grid is called, and how its parameter is drawn.
import { isPolynomial } from "../equations/system.ts";
import { AXIS_NAMES } from "../grids/axis.ts";
import type { Solution } from "./determining.ts";
import { type Draw, drawAlong, drawQuanta, drawWithin } from "./draws.ts";
import { listed } from "./stems.ts";
import { fieldAt, type Graph, isGiven, TIME } from "./graph.ts";
import { findCarriers, findTurningRates, type Motion, toMotion } from "./motion.ts";
import { commonPeriod } from "./periods.ts";
import {
  coefficientOf,
  countDegrees,
  listTerms,
  makeTerm,
  normalised,
  type VectorField,
} from "./vector_field.ts";

/** The part that a generator plays. */
export interface Role {
  readonly label: string;
  /** The number that the paper gives this role. Those from 5 on, for y and z, only say what comes first among the rest. */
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
function readDirection({ space }: Motion, power: number): number[] {
  return space.map((part) => part.coefficient(power).toNumber());
}

/** The axis along which a direction lies, or −1 if it is oblique. */
function findAxis(direction: readonly number[]): number {
  return direction.filter((entry) => entry !== 0).length === 1
    ? direction.findIndex((entry) => entry !== 0)
    : -1;
}

function shiftRole(motion: Motion): Role {
  const direction = readDirection(motion, 0);
  const draw = drawAlong(direction);
  if (direction.length === 1) return { label: "space shift", number: 2, draw };
  const axis = findAxis(direction);
  return {
    label: axis < 0 ? "shift along the crests" : `shift in ${AXIS_NAMES[axis]}`,
    number: axis ? 5 : 2,
    draw,
  };
}

/** What a boost along a direction is called. */
export function labelBoost(direction: readonly number[]): string {
  const axis = findAxis(direction);
  if (direction.length === 1) return "Galilean boost";
  return axis < 0 ? "oblique Galilean boost" : `Galilean boost in ${AXIS_NAMES[axis]}`;
}

function boostRole(motion: Motion, draw: Draw): Role {
  const direction = readDirection(motion, 1);
  if (direction.every((speed) => speed === 0)) return { label: "modulation", draw };
  return { label: labelBoost(direction), number: findAxis(direction) === 0 ? 3 : 6, draw };
}

/** The role of a field with functions of t in it, such as the boost of a damped equation. */
function varyingRole(graph: Graph, field: VectorField, motion: Motion): Role {
  const moved = motion.space.map(({ isZero }) => isZero ? 0 : 1);
  if (moved.includes(1)) {
    const label = `${labelBoost(moved)} whose speed changes with time`;
    return { label, number: findAxis(moved) === 0 ? 3 : undefined, draw: bounded(motion, LARGEST_OFFSET) };
  }
  const scales = listTerms(field).some((term) => countDegrees(graph, term).fields > 0);
  const label = `time-dependent ${scales ? "scaling" : "shift"} of ${listChanged(graph, field)}`;
  return { label, draw: bounded(motion, SCALING) };
}

/** The variables that a field changes, in words. */
export function listChanged({ names }: Graph, field: VectorField): string {
  return listed(names.filter((_, variable) => !field[variable].isZero));
}

/** Whether a field only multiplies each variable, about some centre. */
export function isScaling(field: VectorField): boolean {
  const terms = listTerms(field).filter(({ powers }) => powers.some((power) => power !== 0));
  return terms.length > 0 &&
    terms.every(({ direction, powers }) => powers.every((power, at) => power === Number(at === direction)));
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

/** The role of a field that changes a parameter or a static field. */
function givenRole(graph: Graph, field: VectorField, motion: Motion): Role {
  const given = listed(
    graph.names.filter((_, variable) => isGiven(graph, variable) && !field[variable].isZero),
  );
  const direction = readDirection(motion, 1);
  if (direction.some((speed) => speed !== 0)) {
    return { label: `${labelBoost(direction)} that changes ${given}`, draw: bounded(motion, LARGEST_OFFSET) };
  }
  const movesPoints = graph.coordinates.some((coordinate) => !field[coordinate].isZero);
  const shifts = listTerms(field).every(({ powers }) => powers.every((power) => power === 0));
  const label = `${shifts ? "shift" : "change"} of ${listChanged(graph, field)}`;
  return { label, draw: bounded(motion, movesPoints ? SCALING : AMPLITUDE) };
}

/** The role of a basis field by its pivot, or else by all that it does. */
function roleByPivot(graph: Graph, { field, pivot }: Solution, motion: Motion): Role {
  if (!motion.polynomial) return varyingRole(graph, field, motion);
  if (isGiven(graph, pivot.direction)) return givenRole(graph, field, motion);
  const carriers = findCarriers(motion)!;
  if (carriers.length > 0) return boostRole(motion, drawQuanta(carriers));
  const { time, space, fields } = countDegrees(graph, pivot);
  if (pivot.direction === TIME) {
    if (time > 0) return { label: "time scaling", number: 4, draw: bounded(motion, SCALING) };
    if (listTerms(field).length === 1) return TIME_SHIFT;
    return { label: `shift of ${listChanged(graph, field)} together`, draw: TIME_SHIFT.draw };
  }
  if (graph.axes.includes(pivot.direction)) {
    const label = pivot.direction === graph.axes[0]
      ? "scaling"
      : `scaling of ${graph.names[pivot.direction]}`;
    if (space > 0) return { label, number: 4, draw: bounded(motion, SCALING) };
    if (time === 0) return shiftRole(motion);
    if (time === 1) return boostRole(motion, bounded(motion, LARGEST_OFFSET));
    const scaled = motion.time.isZero ? "" : ", with a scaling";
    return { label: `accelerating frame${scaled}`, draw: bounded(motion, SCALING) };
  }
  const mixes = motion.blocks.some(({ members }) => members.length > 1);
  if (mixes && !isPolynomial(graph.system) && readDirection(motion, 1).some((speed) => speed !== 0)) {
    return boostRole(motion, bounded(motion, LARGEST_OFFSET));
  }
  if (time > 0) {
    return { label: `time-dependent ${mixes ? "mixing" : "shift"}`, draw: bounded(motion, SCALING) };
  }
  if (fields === 0) {
    return { label: `shift of ${graph.names[pivot.direction]}`, draw: bounded(motion, LARGEST_OFFSET) };
  }
  const rates = findTurningRates(motion);
  if (rates.length > 0 && motion.space.every((part) => part.degree() === 0)) {
    return turningRole(graph, motion, rates);
  }
  return { label: mixes ? "mixing of components" : "amplitude scaling", draw: bounded(motion, AMPLITUDE) };
}

/** The role of a basis field. Beyond polynomial systems there are often several scalings, so each says what it scales. */
export function findRole(graph: Graph, solution: Solution, motion: Motion): Role {
  const role = roleByPivot(graph, solution, motion);
  if (isPolynomial(graph.system) || !isScaling(solution.field)) return role;
  return { ...role, label: `scaling of ${listChanged(graph, solution.field)}` };
}

/** The multiple of a basis field whose parameter is a speed, a distance or an angle, where its pivot's is not. */
export function naturalMultiple(graph: Graph, { field, pivot }: Solution): VectorField {
  const motion = toMotion(graph, field);
  if (!motion.polynomial) {
    // The terms that change a component are a speed where the points move, and so take the parameter's size.
    const mark = listTerms(field).find(({ direction }) => fieldAt(graph, direction)) ?? pivot;
    return normalised(field, mark);
  }
  const isMixing = motion.blocks.some(({ members }) => members.length > 1);
  const moves = graph.axes.some((axis) => coefficientOf(field, makeTerm(graph, axis, TIME)).sign !== 0);
  // In conserved variables a boost mixes the components, and its pivot is one of those terms.
  const boosts =
    (countDegrees(graph, pivot).space > 0 || (isMixing && moves && !isPolynomial(graph.system))) &&
    fieldAt(graph, pivot.direction) !== undefined;
  const turns = findTurningRates(motion).length > 0 && fieldAt(graph, pivot.direction) !== undefined;
  if (!boosts && !turns) return field;
  const marks = graph.axes.map((axis) => boosts ? makeTerm(graph, axis, TIME) : makeTerm(graph, axis));
  const mark = marks.find((term) => coefficientOf(field, term).sign !== 0);
  if (mark) return normalised(field, mark);
  // The pivot is v ∂u, which turns clockwise.
  return field.map((part) => part.scaled(coefficientOf(field, pivot).negated()));
}
