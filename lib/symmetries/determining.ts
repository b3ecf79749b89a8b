// The determining equations of a system, and their solutions within an ansatz.
import { type Jet, jetKey, raisedJet, totalOrder } from "../equations/terms.ts";
import { nullSpace } from "../numerics/rational_null_space.ts";
import { Polynomial } from "../numerics/rational_polynomial.ts";
import { InputError } from "../support/errors.ts";
import { Memo } from "../support/memo.ts";
import { buildAnsatz, listFirstTerms, takesMultiplier } from "./ansatz.ts";
import type { Budget } from "./budget.ts";
import { fieldAt, type Graph, TIME } from "./graph.ts";
import { spaceOrder } from "./jet_rows.ts";
import { JetSpace } from "./jet_space.ts";
import { findWeights, splitIntoGroups, splitIntoRows } from "./normal_form.ts";
import { type ConjugateRoots, findEigenvalues, type PencilRow } from "./pencil.ts";
import { keyWithout, makeMonomial, sumOf } from "./symbols.ts";
import {
  addsFunction,
  coefficientOf,
  type FieldTerm,
  listTerms,
  multiplied,
  termKey,
  type VectorField,
} from "./vector_field.ts";

/** A basis vector, and the term that no later one of the basis has. */
export interface Solution {
  readonly field: VectorField;
  readonly pivot: FieldTerm;
}

/** Which terms to try. */
export interface Ansatz {
  readonly admits: (term: FieldTerm) => boolean;
  /** The functions of the coordinates that may stand before a polynomial term. */
  readonly multipliers?: readonly Polynomial[];
}

/** An equation's leading derivative, and how the rest changes with each variable in it. */
interface Linearisation {
  readonly lead: Jet;
  readonly slopes: readonly (readonly [variable: number, slope: Polynomial])[];
}

/** The degree of the terms among which the rates of multipliers are sought. */
const RATE_DEGREE = 2;

/** One equation for each monomial in the variables other than `rate`. */
function splitIntoPencil(group: ReadonlyMap<number, Polynomial>, rate: number): PencilRow[] {
  const rows = new Map<string, PencilRow>();
  const ignored = new Set([rate]);
  for (const [column, { monomials }] of group) {
    for (const [key, terms] of Map.groupBy(monomials, ({ powers }) => keyWithout(powers, ignored))) {
      const entry = terms.map(({ coefficient, powers }) => ({ coefficient, powers: [powers[rate] ?? 0] }));
      rows.set(key, (rows.get(key) ?? new Map()).set(column, Polynomial.of(entry)));
    }
  }
  return [...rows.values()];
}

/** The symmetry conditions of one system. They are kept, so that a higher degree builds on a lower one. */
export class DeterminingEquations {
  readonly #space: JetSpace;
  readonly #fields: readonly number[];
  readonly #equations: readonly Linearisation[];
  /** The auxiliaries that only abbreviate an expression. They have been substituted, and are no variables here. */
  readonly #definitions: readonly Linearisation[];
  readonly #timeAlone: boolean;
  readonly #conditions = new Memo<string, Polynomial[]>();

  constructor(readonly graph: Graph, readonly budget: Budget) {
    const { symbols } = graph;
    this.#space = new JetSpace(graph, budget);
    const linearised = this.#space.rules.map(({ lead, rest }): Linearisation => (
      {
        lead,
        slopes: symbols.dependencies(rest).map((variable) => [variable, symbols.partial(rest, variable)]),
      }
    ));
    this.#definitions = linearised.filter(({ lead }) => totalOrder(lead) === 0);
    const bound = this.#definitions.find(({ lead }) => fieldAt(graph, lead.field)!.role !== "auxiliary");
    if (bound) {
      throw new InputError(
        `The equations give ${
          graph.names[bound.lead.field]
        } as a formula in the other fields, so it cannot ` +
          "change by itself. Put that formula in its place to derive the symmetries.",
      );
    }
    this.#equations = linearised.filter(({ lead }) => totalOrder(lead) > 0);
    this.#fields = graph.fields.map(({ variable }) => variable).filter((field) =>
      this.#definitions.every(({ lead }) => lead.field !== field)
    );
    // From order 2 on, every point symmetry of u_t = F on a line has τ = τ(t).
    this.#timeAlone = this.#equations.length === 1 && this.#equations[0].lead.orders.join() === "1,0" &&
      this.#equations[0].slopes.some(([variable]) => {
        const jet = symbols.findJet(variable);
        return jet && spaceOrder(jet) > 1;
      });
  }

  /** A basis of the symmetries of at most `degree` within an ansatz. */
  solve(degree: number, ansatz: Ansatz): Solution[] {
    const lower = degree === 0 ? [] : this.solve(degree - 1, ansatz);
    return this.extend(lower, degree, ansatz);
  }

  /** The same, given that basis for one degree less. */
  extend(lower: readonly Solution[], degree: number, { admits, multipliers = [] }: Ansatz): Solution[] {
    const { graph } = this;
    const occurred = lower.flatMap(({ field }) => listTerms(field));
    const terms = buildAnsatz(graph, this.#fields, degree, occurred, multipliers).filter((term) =>
      admits(term) && this.#isPossible(term)
    );
    this.budget.spend(terms.length ** 2 / 100);
    const rows = this.#conditionsByEquation(terms).flatMap((own) =>
      splitIntoRows(graph.symbols, own, this.budget)
    );
    return nullSpace(rows, terms.length).map((vector) => {
      const entries = [...vector].map(([column, coefficient]) => ({ coefficient, ...terms[column] }));
      return {
        pivot: terms[Math.min(...vector.keys())],
        field: graph.names.map((_, along) =>
          Polynomial.of(entries.filter(({ direction }) => direction === along))
        ),
      };
    });
  }

  /** The λ other than 0 for which some symmetry is exp(λ·`exponent`) times a sum of admitted terms. */
  findRates(exponent: Polynomial, admits: Ansatz["admits"]): ConjugateRoots[] {
    const { graph } = this;
    const rate = graph.symbols.unknownConstant;
    const multiplier = graph.symbols.call("exp", exponent.times(Polynomial.variable(rate)));
    // A linear equation has solutions to add at every rate.
    const terms = listFirstTerms(graph, this.#fields, RATE_DEGREE)
      .filter((term) => takesMultiplier(graph, term) && !(graph.linear && addsFunction(graph, term)))
      .map((term) => multiplied(graph, term, multiplier))
      .filter((term) => admits(term) && this.#isPossible(term));
    const { budget } = this;
    const groups = this.#conditionsByEquation(terms).flatMap((own) =>
      splitIntoGroups(graph.symbols, own, budget)
    );
    return findEigenvalues(groups.flatMap((group) => splitIntoPencil(group, rate)), budget);
  }

  /** A symmetry with what it does to the substituted auxiliaries, unless that is more than linear in the fields. */
  withDefinitions(field: VectorField): VectorField | undefined {
    const { graph } = this;
    const terms = listTerms(field);
    const factors = terms.map(({ powers }) =>
      makeMonomial(powers.map((n, at) => fieldAt(graph, at) ? 0 : n))
    );
    const rates = factors.map((factor) => graph.symbols.partial(factor, TIME));
    const values = [Polynomial.one, ...graph.fields.map(({ variable }) => Polynomial.variable(variable))];
    const candidates = values.flatMap((value) =>
      [...rates, ...factors, Polynomial.one].map((factor) => factor.times(value))
    );
    const completed = [...field];
    for (const definition of this.#definitions) {
      const change = sumOf(
        terms.map((term) =>
          this.#changeOfRest(definition, this.#prolongation(term)).scaled(coefficientOf(field, term))
        ),
      );
      const weights = findWeights(
        graph.symbols,
        [change],
        candidates.map((one) => [this.#space.reduce(one)]),
      );
      if (!weights) return undefined;
      completed[definition.lead.field] = sumOf(candidates.map((one, i) => one.scaled(weights[i])));
    }
    return completed;
  }

  #isPossible({ direction, powers }: FieldTerm): boolean {
    if (!this.#timeAlone || direction !== TIME) return true;
    return this.graph.symbols.dependencies(makeMonomial(powers)).every((variable) =>
      variable === TIME || variable >= this.graph.names.length
    );
  }

  /** For each equation, what each term adds to the condition that it stays true. */
  #conditionsByEquation(terms: readonly FieldTerm[]): Polynomial[][] {
    const byTerm = terms.map((term) =>
      this.#conditions.get(termKey(term), () => {
        const changeOf = this.#prolongation(term);
        return this.#equations.map((own) => changeOf(own.lead).minus(this.#changeOfRest(own, changeOf)));
      })
    );
    return this.#equations.map((_, equation) => byTerm.map((conditions) => conditions[equation]));
  }

  #changeOfRest({ slopes }: Linearisation, changeOf: (changed: Jet | number) => Polynomial): Polynomial {
    return sumOf(
      slopes.map(([variable, slope]) =>
        this.#space.times(slope, changeOf(this.graph.symbols.findJet(variable) ?? variable))
      ),
    );
  }

  /** How fast a term's flow changes each variable, by the recursion η^(J+i) = D_i η^J − u_(J+j) D_i ξ^j. */
  #prolongation({ direction, powers }: FieldTerm): (changed: Jet | number) => Polynomial {
    const space = this.#space;
    const size = makeMonomial(powers);
    const movesPoints = !fieldAt(this.graph, direction);
    const gradient: Polynomial[] = [];
    const known = new Memo<string, Polynomial>();
    const derive = (jet: Jet): Polynomial => {
      const along = jet.orders.findLastIndex((order) => order > 0);
      if (along < 0) return jet.field === direction ? size : Polynomial.zero;
      const lower = raisedJet(jet, along, -1);
      const carried = space.derivative(changeOf(lower), along);
      if (!movesPoints) return carried;
      gradient[along] ??= space.derivative(size, along);
      if (gradient[along].isZero) return carried;
      return carried.minus(space.times(gradient[along], space.reduceJet(raisedJet(lower, direction))));
    };
    const changeOf = (changed: Jet | number): Polynomial => {
      if (typeof changed === "number") return changed === direction ? size : Polynomial.zero;
      return known.get(jetKey(changed), () => derive(changed));
    };
    return changeOf;
  }
}
