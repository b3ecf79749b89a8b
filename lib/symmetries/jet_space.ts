// Polynomials in a graph's variables, their derivatives and the equation's waves, on solutions of the equation.
// Each jet or wave becomes one numbered variable with a rule for its slope, so that arithmetic is exact and quick.
import type { SystemTerm, Wave } from "../equations/equation.ts";
import { rightTerms } from "../equations/system.ts";
import { compareLists, type Jet, jetKey, raisedJet, spelledOut } from "../equations/terms.ts";
import { Rational } from "../numerics/rational.ts";
import { type Monomial, Polynomial } from "../numerics/rational_polynomial.ts";
import { Memo } from "../support/memo.ts";
import type { Budget } from "./budget.ts";
import { fieldAt, type Graph } from "./graph.ts";
import { jetRowsOf, spaceOrder } from "./jet_rows.ts";

/** An equation solved for its leading derivative. */
export interface Rule {
  readonly lead: Jet;
  readonly rest: Polynomial;
}

/** The variables that occur in a polynomial. */
export function variablesOf(polynomial: Polynomial): number[] {
  const found = new Set<number>();
  for (const { powers } of polynomial.terms.values()) {
    powers.forEach((power, variable) => power > 0 && found.add(variable));
  }
  return [...found];
}

/**
 * Each equation eliminates its leading derivative and all derivatives of that. What remains can take any value at
 * a point of a solution, so a reduced polynomial vanishes on solutions only if it is zero.
 */
export class JetSpace {
  readonly #meanings: (Jet | Wave | undefined)[];
  readonly #indices = new Memo<string, number>();
  #values = new Memo<string, Polynomial>();
  #slopes = new Memo<number, Polynomial>();
  readonly #rules: Rule[] = [];
  readonly #digits: number;

  constructor(readonly graph: Graph, readonly budget: Budget) {
    this.#meanings = new Array(1 + graph.axes.length).fill(undefined);
    this.#digits = Math.max(0, ...rightTerms(graph.system).map(({ fraction }) => fraction.length));
    for (const { variable } of graph.fields) this.#symbol(this.plainJet(variable));
    const pending = jetRowsOf(graph).map(({ left, right }) => this.sum(left).minus(this.sum(right)));
    // Rows that lead with one field are cross-differentiated until nothing new follows, as Buchberger did.
    while (pending.length > 0) {
      const equation = this.reduce(pending.shift()!);
      if (equation.isZero) continue;
      const rule = this.#solved(equation);
      const rivals = this.#rules.filter(({ lead }) => lead.field === rule.lead.field);
      pending.push(
        ...rivals.map((rival) => this.#lifted(rule, rival.lead).minus(this.#lifted(rival, rule.lead))),
      );
      this.#rules.push(rule);
      this.#values = new Memo();
      this.#slopes = new Memo();
    }
  }

  /** The equations, reduced. */
  get rules(): Rule[] {
    return this.#rules.map(({ lead }) => ({ lead, rest: this.valueOf(lead) }));
  }

  /** A field, undifferentiated. */
  plainJet(field: number): Jet {
    return { field, orders: new Array<number>(1 + this.graph.axes.length).fill(0) };
  }

  /** The derivative that a variable stands for, unless it is t, an axis or a wave. */
  jetOf(variable: number): Jet | undefined {
    const meaning = this.#meanings[variable];
    return meaning && "orders" in meaning ? meaning : undefined;
  }

  /** Terms as they are written, not reduced. */
  sum(terms: readonly SystemTerm[]): Polynomial {
    return terms.reduce((sum, term) => {
      const symbols = [...spelledOut(term), ...term.wave ? [term.wave] : []].map((meaning) =>
        this.#symbol(meaning)
      );
      return sum.plus(
        symbols.reduce(
          (product, symbol) => product.times(symbol),
          Polynomial.constant(Rational.parse(term.fraction)),
        ),
      );
    }, Polynomial.zero);
  }

  /** a·b, paid for. Each product of terms costs more with many variables and with long fractions. */
  times(a: Polynomial, b: Polynomial): Polynomial {
    this.budget.spend(a.terms.size * b.terms.size * (1 + (this.#meanings.length + this.#digits) / 50));
    return a.times(b);
  }

  /** A jet on solutions. */
  valueOf(jet: Jet): Polynomial {
    return this.#values.get(jetKey(jet), () => this.#eliminated(jet));
  }

  /** A polynomial on solutions. */
  reduce(polynomial: Polynomial): Polynomial {
    const products = polynomial.monomials.map(({ coefficient, powers }) =>
      powers.reduce((product, power, variable) => {
        const jet = this.jetOf(variable);
        for (let i = 0; i < power; i++) {
          product = this.times(product, jet ? this.valueOf(jet) : Polynomial.variable(variable));
        }
        return product;
      }, Polynomial.constant(coefficient))
    );
    return Polynomial.of(products.flatMap(({ monomials }) => monomials));
  }

  /** The total derivative of a reduced polynomial along t or an axis, reduced. */
  derivative(polynomial: Polynomial, along: number): Polynomial {
    const result: Monomial[] = [];
    for (const variable of variablesOf(polynomial)) {
      const slope = this.slopeOf(variable, along);
      if (slope.isZero) continue;
      for (const term of this.times(polynomial.derivative(variable), slope).terms.values()) result.push(term);
    }
    return Polynomial.of(result);
  }

  /** The total derivative of one variable. */
  slopeOf(variable: number, along: number): Polynomial {
    const key = (1 + this.graph.axes.length) * variable + along;
    return this.#slopes.get(key, () => this.#slope(variable, along));
  }

  #slope(variable: number, along: number): Polynomial {
    const meaning = this.#meanings[variable];
    if (!meaning) return variable === along ? Polynomial.one : Polynomial.zero;
    if ("orders" in meaning) return this.valueOf(raisedJet(meaning, along));
    const number = Rational.parse(meaning.fractions[along - 1] ?? 0);
    if (meaning.kind === "sin") return this.#symbol({ ...meaning, kind: "cos" }).scaled(number);
    return this.#symbol({ ...meaning, kind: "sin" }).scaled(number.negated());
  }

  #indexOf(meaning: Jet | Wave): number {
    const key = "orders" in meaning ? jetKey(meaning) : `${meaning.kind} ${meaning.fractions}`;
    return this.#indices.get(key, () => this.#meanings.push(meaning) - 1);
  }

  #symbol(meaning: Jet | Wave): Polynomial {
    return Polynomial.variable(this.#indexOf(meaning));
  }

  #eliminated(jet: Jet): Polynomial {
    const rule = this.#rules.find(({ lead }) =>
      lead.field === jet.field && lead.orders.every((order, i) => order <= jet.orders[i])
    );
    if (!rule) return this.#symbol(jet);
    const along = jet.orders.findLastIndex((order, i) => order > rule.lead.orders[i]);
    return along < 0
      ? this.reduce(rule.rest)
      : this.derivative(this.valueOf(raisedJet(jet, along, -1)), along);
  }

  /** What evolves ranks highest, then the auxiliaries, then the components that give them. */
  #rank(jet: Jet): number[] {
    const level = jet.orders[0] - (fieldAt(this.graph, jet.field)!.order || 0.5);
    return [level, spaceOrder(jet), ...jet.orders.slice(1), jet.field];
  }

  #solved(equation: Polynomial): Rule {
    const jets = variablesOf(equation).flatMap((variable) => this.jetOf(variable) ?? []);
    const lead = jets.reduce((a, b) => compareLists(this.#rank(a), this.#rank(b)) > 0 ? a : b);
    const factor = equation.derivative(this.#indexOf(lead)).coefficient();
    return { lead, rest: this.#symbol(lead).minus(equation.scaled(factor.power(-1))) };
  }

  /** A rule's right side, differentiated until its lead is a derivative of `other` too. */
  #lifted({ lead, rest }: Rule, other: Jet): Polynomial {
    let lifted = this.reduce(rest);
    other.orders.forEach((order, along) => {
      for (let i = lead.orders[along]; i < order; i++) lifted = this.derivative(lifted, along);
    });
    return lifted;
  }
}
