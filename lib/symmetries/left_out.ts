// What a generator that breaks the grid is called.
import type { Solution } from "./determining.ts";
import { fieldAt, type Graph, TIME } from "./graph.ts";
import { motionOf, obstacleOfMotion } from "./motion.ts";
import { obstacleOf } from "./obstacle.ts";
import {
  coefficientOf,
  degreesOf,
  type FieldTerm,
  isAffine,
  normalised,
  termOf,
  termsOf,
  type VectorField,
} from "./vector_field.ts";

/** A label, and the terms that mark it. The first of them is given the coefficient 1. */
type Mark = readonly [label: string, ...terms: FieldTerm[]];

const OTHER = "nonlinear change of variables";

/** Why a field cannot act on periodic, uniform data, if it cannot. */
export function reasonToLeaveOut(graph: Graph, field: VectorField): string | undefined {
  const obstacles = new Set(termsOf(field).flatMap((term) => obstacleOf(graph, term) ?? []));
  return obstacles.size > 0 ? [...obstacles].join("; ") : obstacleOfMotion(motionOf(graph, field));
}

/** The marks of a field whose τ depends on t alone. The first that occurs counts. */
function marksOf(graph: Graph): Mark[] {
  const { axes, fields, names } = graph;
  const [x, y] = axes;
  const inPlane = (axis: number): string => y ? ` in ${names[axis]}` : "";
  const turning: Mark[] = !y ? [] : [
    ["rotating frame", termOf(graph, y, TIME, x), termOf(graph, x, TIME, y)],
    ["rotation", termOf(graph, y, x), termOf(graph, x, y)],
    ["shear", termOf(graph, x, y)],
    ["shear", termOf(graph, y, x)],
  ];
  return [
    ["projective", termOf(graph, TIME, TIME, TIME)],
    ...axes.map((axis): Mark => [`projective in ${names[axis]}`, termOf(graph, axis, axis, axis)]),
    ...turning,
    ...axes.map((axis): Mark => [`Galilean boost${inPlane(axis)}`, termOf(graph, axis, TIME)]),
    ...fields.filter(({ order }) => order > 0).flatMap(({ variable }) =>
      axes.map((axis): Mark => [`tilt of ${names[variable]}`, termOf(graph, variable, axis)])
    ),
  ];
}

/** The marks that only systems, waves and planes have. */
function furtherMarksOf(graph: Graph, terms: readonly FieldTerm[]): Mark[] {
  const { axes, names } = graph;
  const moving = terms.filter(({ direction }) => !fieldAt(graph, direction));
  const degrees = moving.map((term) => degreesOf(graph, term));
  if (terms.every(({ direction }) => fieldAt(graph, direction)?.order === 0)) {
    return [[`gauge of ${names[terms[0].direction]}`, terms[0]]];
  }
  if (moving.length === 0 || degrees.some(({ fields }) => fields > 0)) return [];
  if (degrees.every(({ space }) => space === 0) && moving.every(({ direction }) => direction !== TIME)) {
    return moving.filter(({ powers }) => powers[TIME] > 1).map((term) => ["accelerating frame", term]);
  }
  if (degrees.some(({ time, space }) => time + space > 1)) return [];
  return axes.map((axis) => [
    axes.length > 1 ? `Lorentz boost in ${names[axis]}` : "Lorentz boost",
    termOf(graph, axis, TIME),
    termOf(graph, TIME, axis),
  ]);
}

/** A label for a field that is left out, and the multiple of it that suits the label. */
export function labelled(graph: Graph, { field, pivot }: Solution): { label: string; field: VectorField } {
  const terms = termsOf(field);
  const plain = terms.every((term) => {
    if (fieldAt(graph, term.direction)) return true;
    const { time, space } = degreesOf(graph, term);
    return isAffine(graph, term) && (term.direction === TIME ? space === 0 && time <= 2 : space <= 2);
  });
  const isSimplest = graph.places.length === 1 && graph.axes.length === 1;
  const marks = [...isSimplest ? [] : furtherMarksOf(graph, terms), ...plain ? marksOf(graph) : []];
  const mark = marks.find(([, ...marking]) => marking.every((term) => coefficientOf(field, term).sign !== 0));
  if (mark) return { label: mark[0], field: normalised(field, mark[1]) };
  const onFields = terms.every((term) => fieldAt(graph, term.direction) && isAffine(graph, term));
  return {
    label: onFields && !isSimplest ? "linear change of the unknowns" : OTHER,
    field: normalised(field, pivot),
  };
}
