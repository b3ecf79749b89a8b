// Why a term of a generator cannot act on periodic, uniform data.
import { listed } from "./stems.ts";
import { fieldAt, type Graph, type GraphField, TIME } from "./graph.ts";
import { countDegrees, degreeAlong, type FieldTerm } from "./vector_field.ts";

/** The first field that occurs in a term. */
function findFirstField({ fields }: Graph, { powers }: FieldTerm): GraphField | undefined {
  return fields.find(({ variable }) => powers[variable] > 0);
}

/** Whether a term is x·v ∂u, as in the phase of a Schrödinger boost. */
export function isCarrier(graph: Graph, term: FieldTerm): boolean {
  const { time, space, fields } = countDegrees(graph, term);
  if (time > 0 || space !== 1 || fields !== 1 || term.powers[term.direction] > 0) return false;
  const [field, factor] = [fieldAt(graph, term.direction), findFirstField(graph, term)!];
  return field?.order === factor.order && field.role === factor.role;
}

function obstacleInTime(graph: Graph, term: FieldTerm): string | undefined {
  const { time, space, fields } = countDegrees(graph, term);
  if (space > 0 || fields > 0) {
    const others = `${graph.names.slice(1, -1).join(", ")} or ${graph.names.at(-1)}`;
    return `it mixes ${others} into t, so a frame no longer lies at one time`;
  }
  return time > 1 ? "it spaces the frames unevenly in time" : undefined;
}

function obstacleInSpace(graph: Graph, term: FieldTerm): string | undefined {
  const { names } = graph;
  const { time, space } = countDegrees(graph, term);
  const factor = findFirstField(graph, term);
  if (factor) {
    return `it moves points by an amount that depends on ${
      names[factor.variable]
    }, so the grid is no longer uniform`;
  }
  if (space > 1) {
    return `it stretches ${names[term.direction]} unevenly, so the grid is no longer uniform or periodic`;
  }
  if (space > term.powers[term.direction]) {
    return `it turns or shears space, so the periods no longer lie along ${
      listed(graph.axes.map((axis) => names[axis]))
    }`;
  }
  if (time === 0) return undefined;
  if (space > 0) return "it makes the period change with time";
  const wave = graph.fields.find(({ order }) => order === 2);
  return wave && `it mixes derivatives in space into the rate of ${names[wave.variable]}`;
}

function obstacleInField(
  graph: Graph,
  term: FieldTerm,
  { variable, role, order }: GraphField,
): string | undefined {
  const { names } = graph;
  const name = names[variable];
  const axis = graph.axes.find((axis) => degreeAlong(graph, term, axis) > 0);
  if (axis && !isCarrier(graph, term)) {
    const along = graph.axes.map((axis) => names[axis]).join(" or ");
    if (degreeAlong(graph, term, axis) === Infinity) {
      return `it changes ${name} by an amount that varies with ${along}, and may not fit the period`;
    }
    return `it changes ${name} by an amount that grows with ${along}, so ${name} is no longer periodic`;
  }
  if (countDegrees(graph, term).fields > 1) {
    if (term.powers[variable] < 2) {
      return `it changes ${name} by a product of fields, and data is only moved linearly`;
    }
    return `its flow is not linear in ${name} and reaches infinity at a finite parameter`;
  }
  const factor = findFirstField(graph, term);
  if (graph.meanless.has(variable) && !(factor && graph.meanless.has(factor.variable))) {
    return `it changes the mean of ${name}, which is no part of the data and is taken as zero`;
  }
  if (!factor || role === "auxiliary" || (factor.role !== "auxiliary" && factor.order >= order)) {
    return undefined;
  }
  const lacking = factor.order === 0 ? names[factor.variable] : `the rate of ${names[factor.variable]}`;
  return `it needs ${lacking}, which the data does not hold`;
}

/** Why the flow of a term leaves the periodic, uniform grids with evenly spaced times, if it does. */
export function findObstacle(graph: Graph, term: FieldTerm): string | undefined {
  if (term.direction === TIME) return obstacleInTime(graph, term);
  const field = fieldAt(graph, term.direction);
  return field ? obstacleInField(graph, term, field) : obstacleInSpace(graph, term);
}
