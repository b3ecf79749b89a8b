// A system as conservation laws U_t + Σ F_x = S. Smooth solutions do not depend on which densities U are chosen,
// but the speed of a shock does. They are those that were typed, or else those of the lowest degree.
import { chainPartial, listInputJets } from "../equations/chain_rule.ts";
import type { System } from "../equations/equation.ts";
import { functionAt, isPlain, rightTerms } from "../equations/system.ts";
import {
  collect,
  compareJets,
  distinctJets,
  type Jet,
  linearTerm,
  ONE,
  partial,
  raisedJet,
  scaled,
  type Sum,
  times,
  timesJet,
  totalOrder,
} from "../equations/terms.ts";
import { Memo } from "../support/memo.ts";
import { findDependencies } from "./flux.ts";

/** One conserved quantity. All its sums are free of derivatives. */
export interface Law {
  readonly density: Sum;
  /** Along each axis. */
  readonly fluxes: readonly Sum[];
  readonly source: Sum;
  /**
   * The component that is recovered from the density, by density = factor · component + rest. `factor` and `rest` hold
   * only the components of earlier laws.
   */
  readonly field: number;
  readonly factor: Sum;
  readonly rest: Sum;
}

/** The mean and the variance of the speeds of the waves along one axis, which are the eigenvalues of a matrix. */
export interface Speeds {
  readonly mean: Sum;
  readonly variance: Sum;
}

/** A system of first order, as one conservation law for each component. */
export interface ConservationLaws {
  readonly laws: readonly Law[];
  readonly speeds: readonly Speeds[];
  /** For each component, how fast its source changes with it. */
  readonly sourceRates: readonly Sum[];
}

/** W_t + Σ A W_x = S for the components W. */
interface QuasilinearForm {
  /** Each component, as a jet. */
  readonly fields: readonly Jet[];
  /** A for each axis, by rows. */
  readonly matrices: readonly Sum[][][];
  readonly sources: readonly Sum[];
}

type Candidate = Pick<Law, "density" | "fluxes">;

/** The kinetic energy of a gas, rho·u², has this degree. */
const HIGHEST_DEGREE = 3;

function addUp(sums: readonly Sum[]): Sum {
  return collect(sums.flat());
}

function hasDerivatives(system: System, terms: Sum): boolean {
  return listInputJets(system, terms).some((jet) => totalOrder(jet) > 0);
}

function findQuasilinearForm(system: System): QuasilinearForm | undefined {
  const { evolution, constraints, dimensions, given = [], functions = [] } = system;
  const allTerms = [...rightTerms(system), ...functions.flatMap(({ argument }) => argument)];
  const varies = allTerms.some(({ wave }) => wave) ||
    functions.some(({ argument }) => argument.length === 0) ||
    given.some(({ kind }) => kind === "static");
  if (varies || constraints.length > 0 || !evolution.every(({ left }, row) => isPlain(left, row))) {
    return undefined;
  }
  if (listInputJets(system, allTerms).some((jet) => totalOrder(jet) > 1)) return undefined;
  const fields = evolution.map((_, field) => ({ field, orders: Array<number>(dimensions).fill(0) }));
  const matrices = Array.from(
    { length: dimensions },
    (_, axis) =>
      evolution.map(({ right }) =>
        fields.map((jet) => scaled(chainPartial(system, right, raisedJet(jet, axis)), -1))
      ),
  );
  if (hasDerivatives(system, matrices.flat(3))) return undefined;
  const sources = evolution.map(({ right }) => right.filter((term) => !hasDerivatives(system, [term])));
  return { fields, matrices, sources };
}

/** The equations that were typed as a time derivative plus a divergence, but for terms without derivatives. */
function listTyped(system: System): Candidate[] {
  return (system.balances ?? []).flatMap((parts) => {
    const isDivergence = parts.every(({ outer, terms }) =>
      totalOrder({ orders: outer }) <= 1 && !hasDerivatives(system, terms)
    );
    const [density, ...fluxes] = parts[0].outer.map((_, along) =>
      addUp(parts.filter(({ outer }) => outer[along] === 1).map(({ terms }) => terms))
    );
    return isDivergence ? [{ density, fluxes }] : [];
  });
}

/** The products of up to so many components, by rising degree. */
function listMonomials(fields: readonly Jet[], degree: number): Sum[] {
  if (degree === 0) return [ONE];
  const lower = listMonomials(fields, degree - 1);
  const raised = lower.flatMap((monomial) => fields.map((jet) => times(monomial, [linearTerm(1, jet)])));
  return collect([...lower, ...raised].flat()).map(({ factors }) => [{ coefficient: 1, factors }]);
}

/** The sum whose partial derivatives by the components are `gradient`, if it is one of powers. */
function integrateGradient(gradient: readonly Sum[], fields: readonly Jet[]): Sum | undefined {
  let integral: Sum = [];
  for (const [place, jet] of fields.entries()) {
    const missing = addUp([gradient[place], scaled(partial(integral, jet), -1)]).map(
      ({ coefficient, factors }) => {
        const raised = timesJet(factors, jet, 1);
        const power = raised.find((factor) => compareJets(factor, jet) === 0)?.power ?? 0;
        return { coefficient: coefficient / power, factors: raised };
      },
    );
    integral = addUp([integral, missing]);
    // The integral of a reciprocal is a logarithm.
    if (missing.some(({ coefficient }) => !Number.isFinite(coefficient))) return undefined;
  }
  return integral;
}

/** The conserved polynomials in the components. U has the flux F if ∇U·A = ∇F, so ∇U·A must have no curl. */
function searchDensities(system: System, { fields, matrices }: QuasilinearForm): Candidate[] {
  if (distinctJets(matrices.flat(3)).some(({ field }) => functionAt(system, field))) return [];
  const findGradients = (density: Sum): Sum[][] =>
    matrices.map((matrix) =>
      fields.map((_, column) =>
        addUp(fields.map((jet, row) => times(partial(density, jet), matrix[row][column])))
      )
    );
  // Each entry of each curl is marked with a product of derivatives of its own, so that all make one sum.
  const findCurl = (density: Sum): Sum =>
    addUp(
      findGradients(density).flatMap((gradient, axis) =>
        fields.flatMap((a, i) =>
          fields.slice(0, i).map((b, j) => {
            const mark = times([linearTerm(1, raisedJet(a, axis))], [linearTerm(1, raisedJet(b, axis))]);
            return times(mark, addUp([partial(gradient[i], b), scaled(partial(gradient[j], a), -1)]));
          })
        )
      ),
    );
  const monomials = listMonomials(fields, HIGHEST_DEGREE).slice(1);
  return findDependencies(monomials.map(findCurl)).flatMap((weights) => {
    if (!weights) return [];
    const density = addUp(monomials.map((monomial, i) => scaled(monomial, weights[i])));
    const fluxes = findGradients(density).map((gradient) => integrateGradient(gradient, fields));
    return fluxes.includes(undefined) ? [] : [{ density, fluxes: fluxes as Sum[] }];
  });
}

/** The law of a density that is linear in just one component beyond those that the `earlier` laws give. */
function toLaw(
  system: System,
  form: QuasilinearForm,
  candidate: Candidate,
  earlier: readonly Law[],
): Law | undefined {
  const { density } = candidate;
  const listNew = (terms: Sum): Jet[] =>
    listInputJets(system, terms).filter(({ field }) =>
      field < form.fields.length && !earlier.some((law) => law.field === field)
    );
  const [jet] = listNew(density);
  if (!jet) return undefined;
  const factor = partial(density, jet);
  const rest = density.filter((term) => partial([term], jet).length === 0);
  if (listNew([...factor, ...rest]).length > 0) return undefined;
  const source = addUp(
    form.fields.map((own, row) => times(chainPartial(system, density, own), form.sources[row])),
  );
  return { ...candidate, source, field: jet.field, factor, rest };
}

/** The traces of A and of A² are the sums of the speeds and of their squares. */
function findSpeeds(matrix: readonly Sum[][]): Speeds {
  const mean = scaled(addUp(matrix.map((row, i) => row[i])), 1 / matrix.length);
  const squares = addUp(matrix.flatMap((row, i) => row.map((entry, j) => times(entry, matrix[j][i]))));
  return { mean, variance: addUp([scaled(squares, 1 / matrix.length), scaled(times(mean, mean), -1)]) };
}

function deriveLaws(system: System): ConservationLaws | undefined {
  const form = findQuasilinearForm(system);
  if (!form) return undefined;
  const typed = listTyped(system);
  const candidates = typed.length === form.fields.length
    ? typed
    : [...typed, ...searchDensities(system, form)];
  const laws: Law[] = [];
  while (laws.length < form.fields.length) {
    const law = candidates.values().map((candidate) => toLaw(system, form, candidate, laws)).find(Boolean);
    if (!law) return undefined;
    laws.push(law);
  }
  const sourceRates = form.fields.map((jet, row) => chainPartial(system, form.sources[row], jet));
  return { laws, speeds: form.matrices.map(findSpeeds), sourceRates };
}

const derived = new Memo<string, ConservationLaws | undefined>(16);

/**
 * A system as conservation laws from whose densities its components can be found, if it has that form. Its
 * parameters must have been put in.
 */
export function findConservationLaws(system: System): ConservationLaws | undefined {
  return derived.get(JSON.stringify(system), () => deriveLaws(system));
}
