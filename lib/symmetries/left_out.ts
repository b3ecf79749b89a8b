// What a generator that breaks the grid is called.
import type { Solution } from "./determining.ts";
import { labelBoost, listChanged } from "./roles.ts";
import { fieldAt, type Graph, listComponents, TIME } from "./graph.ts";
import { obstacleOfMotion, toMotion } from "./motion.ts";
import { findObstacle } from "./obstacle.ts";
import {
  coefficientOf,
  countDegrees,
  type FieldTerm,
  isAffine,
  isPolynomialField,
  listTerms,
  makeTerm,
  normalised,
  type VectorField,
} from "./vector_field.ts";

/** A label, and the terms that mark it. The first of them is given the coefficient 1. */
type Mark = readonly [label: string, ...terms: FieldTerm[]];

const OTHER = "nonlinear change of variables";

/** Why a field cannot act on periodic, uniform data, if it cannot. */
export function reasonToLeaveOut(graph: Graph, field: VectorField): string | undefined {
  const obstacles = new Set(listTerms(field).flatMap((term) => findObstacle(graph, term) ?? []));
  return obstacles.size > 0 ? [...obstacles].join("; ") : obstacleOfMotion(toMotion(graph, field));
}

/** The marks of a field whose τ depends on t alone. The first that occurs counts. */
function listMarks(graph: Graph, field: VectorField): Mark[] {
  const { axes, names } = graph;
  const planes = axes.flatMap((x) => axes.filter((y) => y > x).map((y) => [x, y]));
  const turning = planes.flatMap(([x, y]): Mark[] => {
    const about = axes.length > 2 ? ` about ${names[axes.find((axis) => axis !== x && axis !== y)!]}` : "";
    return [
      [`rotating frame${about}`, makeTerm(graph, y, TIME, x), makeTerm(graph, x, TIME, y)],
      [`rotation${about}`, makeTerm(graph, y, x), makeTerm(graph, x, y)],
    ];
  });
  const speeds = axes.map((axis) => coefficientOf(field, makeTerm(graph, axis, TIME)).sign);
  return [
    ["projective", makeTerm(graph, TIME, TIME, TIME)],
    ...axes.map((axis): Mark => [`projective in ${names[axis]}`, makeTerm(graph, axis, axis, axis)]),
    ...turning,
    ...planes.flatMap((
      [x, y],
    ): Mark[] => [["shear", makeTerm(graph, x, y)], ["shear", makeTerm(graph, y, x)]]),
    ...axes.map((axis): Mark => [labelBoost(speeds), makeTerm(graph, axis, TIME)]),
    ...listComponents(graph).flatMap(({ variable }) =>
      axes.map((axis): Mark => [`tilt of ${names[variable]}`, makeTerm(graph, variable, axis)])
    ),
  ];
}

/** The marks that only systems, waves and planes have. */
function listFurtherMarks(graph: Graph, terms: readonly FieldTerm[]): Mark[] {
  const { axes, names } = graph;
  const moving = terms.filter(({ direction }) => !fieldAt(graph, direction));
  const degrees = moving.map((term) => countDegrees(graph, term));
  if (terms.every(({ direction }) => fieldAt(graph, direction)?.role === "auxiliary")) {
    return [[`gauge of ${names[terms[0].direction]}`, terms[0]]];
  }
  if (moving.length === 0 || degrees.some(({ fields }) => fields > 0)) return [];
  if (degrees.every(({ space }) => space === 0) && moving.every(({ direction }) => direction !== TIME)) {
    return moving.filter(({ powers }) => powers[TIME] > 1).map((term) => ["accelerating frame", term]);
  }
  if (degrees.some(({ time, space }) => time + space > 1)) return [];
  return axes.map((axis) => [
    axes.length > 1 ? `Lorentz boost in ${names[axis]}` : "Lorentz boost",
    makeTerm(graph, axis, TIME),
    makeTerm(graph, TIME, axis),
  ]);
}

/** A label for a field that is left out, and the multiple of it that suits the label. */
export function labelled(graph: Graph, { field, pivot }: Solution): { label: string; field: VectorField } {
  const terms = listTerms(field);
  if (!isPolynomialField(graph, field)) {
    return { label: `varying change of ${listChanged(graph, field)}`, field: normalised(field, pivot) };
  }
  const plain = terms.every((term) => {
    if (fieldAt(graph, term.direction)) return true;
    const { time, space } = countDegrees(graph, term);
    return isAffine(graph, term) && (term.direction === TIME ? space === 0 && time <= 2 : space <= 2);
  });
  const isSimplest = graph.places.length === 1 && graph.axes.length === 1;
  const marks = [
    ...isSimplest ? [] : listFurtherMarks(graph, terms),
    ...plain ? listMarks(graph, field) : [],
  ];
  const mark = marks.find(([, ...marking]) => marking.every((term) => coefficientOf(field, term).sign !== 0));
  if (mark) return { label: mark[0], field: normalised(field, mark[1]) };
  const onFields = terms.every((term) => fieldAt(graph, term.direction) && isAffine(graph, term));
  return {
    label: onFields && !isSimplest ? "linear change of the unknowns" : OTHER,
    field: normalised(field, pivot),
  };
}
