// What a derived algebra leaves unsaid.
import { isPolynomial } from "../equations/system.ts";
import { repeatFactors, type Term, totalOrder } from "../equations/terms.ts";
import type { Remainder } from "./basis.ts";
import type { Graph } from "./graph.ts";
import { listed } from "./stems.ts";

/** Whether the equation is u_t = a(u) u_x + b(u). */
export function isTransport(graph: Graph): boolean {
  if (graph.places.length > 1 || graph.axes.length > 1 || !isPolynomial(graph.system)) return false;
  const [{ left, right }] = graph.system.evolution;
  const derivatives = (term: Term): number =>
    repeatFactors(term).reduce((sum, jet) => sum + totalOrder(jet), 0);
  return left.every((term) => derivatives(term) === 0) &&
    right.every((term) => derivatives(term) <= 1 && !term.wave);
}

/** The limits of the ansatz, and the infinite families, in sentences. */
export function writeNotes(graph: Graph, degree: number, { lowered, abandoned, grows }: Remainder): string[] {
  const { names, coordinates, fields } = graph;
  const field = names[fields[0].variable];
  const point = coordinates.map((coordinate) => names[coordinate]).join(", ");
  const variables = [...coordinates, ...fields.map(({ variable }) => variable)].map((variable) =>
    names[variable]
  );
  const tried = names.length === 3 ? "sign changes" : "sign changes and exchanges of axes and of unknowns";
  const counted = "The dimension counts what the ansatz holds, and grows with its degree. " +
    "The commutator table covers the generators that keep the grid.";
  const notes = [
    `The ansatz is polynomial in ${
      listed(variables)
    }, of total degree ${degree}, times exponentials, waves, ` +
    "powers or logarithms of one coordinate. It cannot find generators of higher degree, those with other " +
    "functions, or contact, higher-order and nonlocal symmetries, so the dimension is at least the one given. " +
    `Of discrete symmetries, only ${tried} are tried, with a constant added where the equation suggests one.`,
  ];
  if (graph.system.given) {
    notes.push("Given fields may change by their own values, but no other change may depend on them.");
  }
  if (abandoned) {
    notes.push(
      "The search for generators that do not keep the grid passed its budget, so none of those is counted.",
    );
  }
  if (lowered) {
    notes.push(
      "The whole ansatz was too much work, so it was lowered to generators that move points regardless of the " +
        "unknowns and change those linearly. All that keep the grid are among them.",
    );
  }
  if (graph.linear) {
    const added = fields.length - (graph.system.given?.length ?? 0) === 1
      ? `b(${point})*∂${field} is a generator for`
      : "there is a generator that adds";
    notes.push(
      `The equation is linear, so ${added} every solution b of its homogeneous part. ` +
        `The dimension does not count this infinite family${
          graph.system.given ? "" : "; superposition stands for it"
        }.`,
    );
  }
  if (isTransport(graph)) {
    notes.push(
      `The equation has the form ${field}_t = a(${field})*${field}_x + b(${field}), so its algebra is infinite-dimensional. ${counted}`,
    );
  } else if (grows) {
    notes.push(
      "The algebra is infinite-dimensional, to judge by the ansatz, which holds more at degree 4 than at 3 and " +
        `more again at 5, as it does when generators contain arbitrary functions. ${counted}`,
    );
  }
  return notes;
}
