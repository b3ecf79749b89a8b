// Expressions in a graph's variables and their derivatives, on solutions of the equation.
import { compareLists, type Jet, jetKey, raisedJet, totalOrder } from "../equations/terms.ts";
import { Rational } from "../numerics/rational.ts";
import { type Monomial, Polynomial } from "../numerics/rational_polynomial.ts";
import { InputError } from "../support/errors.ts";
import { Memo } from "../support/memo.ts";
import type { Budget } from "./budget.ts";
import { fieldAt, type Graph, isGiven, TIME } from "./graph.ts";
import { spaceOrder } from "./jet_rows.ts";
import { vanishes } from "./normal_form.ts";
import { findVariablesIn, type Symbols } from "./symbols.ts";

/** An equation solved for its leading derivative. */
export interface Rule {
  readonly lead: Jet;
  readonly rest: Polynomial;
}

function isDerivativeOf(jet: Jet, lower: Jet): boolean {
  return lower.field === jet.field && lower.orders.every((order, i) => order <= jet.orders[i]);
}

/**
 * Each equation eliminates its leading derivative and all derivatives of that. What remains can take any value at
 * a point of a solution, so a reduced expression vanishes on solutions only if it is zero.
 */
export class JetSpace {
  readonly #symbols: Symbols;
  #values = new Memo<string, Polynomial>();
  #slopes = new Memo<number, Polynomial>();
  readonly #rules: Rule[] = [];
  readonly #stated: Jet[] = [];
  readonly #digits: number;

  constructor(readonly graph: Graph, readonly budget: Budget) {
    const symbols = this.#symbols = graph.symbols;
    const terms = graph.rows.flatMap(({ right }) => right.monomials);
    this.#digits = Math.max(0, ...terms.map(({ coefficient }) => `${coefficient}`.length));
    // A parameter is a field with no derivatives, and a static field one with none in time.
    const constancies = graph.fields.filter(({ variable }) => isGiven(graph, variable)).flatMap((field) =>
      graph.coordinates.filter((along) => field.role === "parameter" || along === TIME).map((along) =>
        symbols.jet(raisedJet(symbols.findJet(field.variable)!, along))
      )
    );
    const pending = [...constancies, ...graph.rows.map(({ left, right }) => left.minus(right))];
    // Rows that lead with one field are cross-differentiated until nothing new follows, as Buchberger did. That is
    // how a velocity without divergence gives the pressure its Poisson equation.
    for (let stated = pending.length; pending.length > 0; stated--) {
      const equation = this.reduce(pending.shift()!);
      if (vanishes(symbols, equation, budget)) continue;
      const rule = this.#solved(equation);
      const rivals = this.#rules.filter(({ lead }) => lead.field === rule.lead.field);
      pending.push(
        ...rivals.map((rival) => this.#lifted(rule, rival.lead).minus(this.#lifted(rival, rule.lead))),
      );
      this.#rules.push(rule);
      if (stated > 0) this.#stated.push(rule.lead);
      this.#values = new Memo();
      this.#slopes = new Memo();
    }
  }

  /** The equations, reduced. Their consequences are left out, since a map that keeps the equations keeps those. */
  get rules(): Rule[] {
    return this.#stated.map((lead) => ({ lead, rest: this.reduceJet(lead) }));
  }

  /** a·b, paid for. Each product of terms costs more with many variables and with long fractions. */
  times(a: Polynomial, b: Polynomial): Polynomial {
    this.budget.spend(a.terms.size * b.terms.size * (1 + (this.#symbols.count + this.#digits) / 50));
    return a.times(b);
  }

  /** A jet on solutions. */
  reduceJet(jet: Jet): Polynomial {
    return this.#values.get(jetKey(jet), () => this.#eliminated(jet));
  }

  /** An expression on solutions. */
  reduce(expression: Polynomial): Polynomial {
    const imageOf = (variable: number): Polynomial => {
      const jet = this.#symbols.findJet(variable);
      return jet ? this.reduceJet(jet) : Polynomial.variable(variable);
    };
    return this.#symbols.substitute(expression, imageOf, (a, b) => this.times(a, b));
  }

  /** The total derivative of a reduced expression along t or an axis, reduced. */
  derivative(expression: Polynomial, along: number): Polynomial {
    const result: Monomial[] = [];
    for (const variable of findVariablesIn(expression)) {
      const key = (1 + this.graph.axes.length) * variable + along;
      const slope = this.#slopes.get(key, () => this.#slope(variable, along));
      if (slope.isZero) continue;
      for (const term of this.times(expression.derivative(variable), slope).terms.values()) result.push(term);
    }
    return Polynomial.of(result);
  }

  #slope(variable: number, along: number): Polynomial {
    const jet = this.#symbols.findJet(variable);
    if (jet) return this.reduceJet(raisedJet(jet, along));
    const call = this.#symbols.findCall(variable);
    if (call) return this.times(this.#symbols.outerDerivative(call), this.derivative(call.argument, along));
    return variable === along ? Polynomial.one : Polynomial.zero;
  }

  #eliminated(jet: Jet): Polynomial {
    const rule = this.#rules.find(({ lead }) => isDerivativeOf(jet, lead));
    if (!rule) return this.#symbols.jet(jet);
    const along = jet.orders.findLastIndex((order, i) => order > rule.lead.orders[i]);
    return along < 0
      ? this.reduce(rule.rest)
      : this.derivative(this.reduceJet(raisedJet(jet, along, -1)), along);
  }

  /** What evolves ranks highest, then the auxiliaries, then the components that give them, and last what is given. */
  #rank(jet: Jet): number[] {
    const level = jet.orders[TIME] - (fieldAt(this.graph, jet.field)!.order || 0.5);
    return [
      isGiven(this.graph, jet.field) ? 0 : 1,
      level,
      spaceOrder(jet),
      ...jet.orders.slice(1),
      jet.field,
    ];
  }

  /** An equation solved for the highest of its leading derivatives that it holds linearly. */
  #solved(equation: Polynomial): Rule {
    const symbols = this.#symbols;
    const jets = symbols.dependencies(equation).flatMap((variable) => symbols.findJet(variable) ?? [])
      .sort((a, b) => compareLists(this.#rank(b), this.#rank(a)));
    for (const lead of jets.filter((jet) => jet === jets[0] || totalOrder(jet) >= totalOrder(jets[0]))) {
      const variable = symbols.jetVariable(lead);
      const factor = symbols.partial(equation, variable);
      if (factor.isZero || symbols.dependencies(factor).includes(variable)) continue;
      const others = equation.minus(factor.times(symbols.jet(lead)));
      return {
        lead,
        rest: this.times(others, symbols.power(factor, Rational.of(-1))).scaled(Rational.of(-1)),
      };
    }
    throw new InputError(
      "Symmetries are derived by solving each equation for one of its highest derivatives, but one of these " +
        "equations is linear in none of them, or they contradict each other. Write it solved for that derivative.",
    );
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
