// The determining equations of a system, and their solutions among polynomial vector fields.
import { type Jet, jetKey, raisedJet } from "../equations/terms.ts";
import { Rational } from "../numerics/rational.ts";
import { nullSpace, type SparseVector } from "../numerics/rational_null_space.ts";
import { Polynomial } from "../numerics/rational_polynomial.ts";
import { Memo } from "../support/memo.ts";
import { ansatzOf } from "./ansatz.ts";
import type { Budget } from "./budget.ts";
import { fieldAt, type Graph, TIME } from "./graph.ts";
import { spaceOrder } from "./jet_rows.ts";
import { JetSpace, type Rule, variablesOf } from "./jet_space.ts";
import { type FieldTerm, termKey, termsOf, type VectorField } from "./vector_field.ts";

/** A basis vector, and the term that it alone of the basis has. */
export interface Solution {
  readonly field: VectorField;
  readonly pivot: FieldTerm;
}

/** An equation's leading derivative, and how the rest changes with each variable in it. */
interface Linearisation {
  readonly lead: Jet;
  readonly slopes: readonly (readonly [variable: number, slope: Polynomial])[];
}

function isPlain({ lead }: Rule): boolean {
  return lead.orders.every((order) => order === 0);
}

/** The symmetry conditions of one system. They are kept, so that a higher degree builds on a lower one. */
export class DeterminingEquations {
  readonly #space: JetSpace;
  readonly #fields: readonly number[];
  readonly #equations: readonly Linearisation[];
  readonly #timeAlone: boolean;
  readonly #conditions = new Memo<string, Polynomial[]>();

  constructor(readonly graph: Graph, budget: Budget) {
    const space = this.#space = new JetSpace(graph, budget);
    const { rules } = space;
    // An auxiliary that only abbreviates an expression has been substituted, and is no variable of a symmetry.
    const substituted = rules.filter(isPlain).map(({ lead }) => lead.field);
    this.#fields = graph.fields.map(({ variable }) => variable).filter((field) =>
      !substituted.includes(field)
    );
    this.#equations = rules.filter((rule) => !isPlain(rule)).map(({ lead, rest }) => (
      { lead, slopes: variablesOf(rest).map((variable) => [variable, rest.derivative(variable)]) }
    ));
    // From order 2 on, every point symmetry of u_t = F on a line has τ = τ(t).
    const [{ lead, slopes }, ...others] = this.#equations;
    const jets = slopes.flatMap(([variable]) => space.jetOf(variable) ?? []);
    this.#timeAlone = others.length === 0 && lead.orders.join() === "1,0" &&
      jets.some((jet) => spaceOrder(jet) > 1);
  }

  /** A basis of the symmetries of at most `degree` whose terms are all admitted. */
  solve(degree: number, admits: (term: FieldTerm) => boolean): Solution[] {
    const lower = degree === 0 ? [] : this.solve(degree - 1, admits);
    return this.extend(lower, degree, admits);
  }

  /** The same, given that basis for one degree less. */
  extend(lower: readonly Solution[], degree: number, admits: (term: FieldTerm) => boolean): Solution[] {
    const occurred = lower.flatMap(({ field }) => termsOf(field));
    const terms = ansatzOf(this.graph, this.#fields, degree, occurred).filter(admits).filter((term) =>
      !this.#timeAlone || term.direction !== TIME || term.powers.slice(1).every((power) => power === 0)
    );
    this.#space.budget.spend(terms.length ** 2 / 100);
    return nullSpace(this.#rowsOf(terms), terms.length).map((vector) => {
      const entries = [...vector].map(([column, coefficient]) => ({ coefficient, ...terms[column] }));
      return {
        pivot: terms[Math.min(...vector.keys())],
        field: this.graph.names.map((_, along) =>
          Polynomial.of(entries.filter(({ direction }) => direction === along))
        ),
      };
    });
  }

  /** One linear equation for each monomial of each condition. */
  #rowsOf(terms: readonly FieldTerm[]): SparseVector[] {
    const rows = this.#equations.map(() => new Map<string, SparseVector>());
    terms.forEach((term, column) => {
      this.#conditions.get(termKey(term), () => this.#conditionsOf(term)).forEach((condition, equation) => {
        for (const [monomial, { coefficient }] of condition.terms) {
          rows[equation].set(monomial, (rows[equation].get(monomial) ?? new Map()).set(column, coefficient));
        }
      });
    });
    return rows.flatMap((own) => [...own.values()]);
  }

  /** How fast a term's flow changes each variable, by the recursion η^(J+i) = D_i η^J − u_(J+j) D_i ξ^j. */
  #prolongation({ direction, powers }: FieldTerm): (changed: Jet | number) => Polynomial {
    const space = this.#space;
    const size = Polynomial.of([{ coefficient: Rational.one, powers }]);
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
      return carried.minus(space.times(gradient[along], space.valueOf(raisedJet(lower, direction))));
    };
    const changeOf = (changed: Jet | number): Polynomial => {
      if (typeof changed === "number") {
        return movesPoints ? size.times(space.slopeOf(changed, direction)) : Polynomial.zero;
      }
      return known.get(jetKey(changed), () => derive(changed));
    };
    return changeOf;
  }

  /** What a term adds to the condition that each equation stays true. */
  #conditionsOf(term: FieldTerm): Polynomial[] {
    const space = this.#space;
    const changeOf = this.#prolongation(term);
    return this.#equations.map(({ lead, slopes }) => {
      const changes = slopes.map(([variable, slope]) =>
        space.times(slope, changeOf(space.jetOf(variable) ?? variable))
      );
      return changeOf(lead).minus(Polynomial.of(changes.flatMap(({ monomials }) => monomials)));
    });
  }
}
