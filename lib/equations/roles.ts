// Which names evolve, which are auxiliary, and which equations govern each.
import { InputError } from "../support/errors.ts";
import { type Atom, compareNames, type Expression, hasWave, spatialOrder, TIME } from "./expression.ts";
import { AXIS_NAMES } from "../grids/axis.ts";
import { isDifferentiated, MissingValue, NO_CONDITIONS, shown, whyUndetermined } from "./hints.ts";
import { LIMITS } from "./limits.ts";
import type { Reading, Substitution } from "./read_text.ts";
import { errorAt } from "./source.ts";

/** As many evolution equations as unknowns that evolve, and at least as many constraints as auxiliaries. */
export interface Roles {
  /** The order in time of each unknown that evolves, in alphabetical order. Empty if the equations are steady. */
  readonly orders: ReadonlyMap<string, number>;
  /** The other unknowns. */
  readonly auxiliaries: readonly string[];
  readonly evolution: readonly Expression[];
  readonly constraints: readonly Expression[];
  /** The auxiliaries that have been substituted away, and what for, in that order. */
  readonly substituted: readonly Substitution[];
}

/** Whether an atom is the highest time derivative of its unknown. */
export function isRate({ name, orders }: Atom, timeOrders: ReadonlyMap<string, number>): boolean {
  return orders[TIME] === timeOrders.get(name);
}

/** Whether a constraint ties the derivatives of several fields together, as u_x + v_y = 0 does. */
function isLikeDivergence({ atoms }: Expression): boolean {
  return new Set(atoms.filter((atom) => !atom.role && spatialOrder(atom) > 0).map(({ name }) => name)).size >
    1;
}

/** Refuses a constraint that is more likely an initial or a boundary condition. */
function requireAuxiliaryIn(constraint: Expression, auxiliaries: readonly string[]): void {
  const [atom, ...others] = constraint.atoms;
  if (atom && others.length === 0 && spatialOrder(atom) === 1 && !constraint.products.some(hasWave)) {
    const axis = AXIS_NAMES[atom.orders.indexOf(1)];
    const name = shown(atom.name);
    throw new InputError(
      `${name}_${axis} is a derivative, and cannot be given a value. Call a parameter ${name}${axis}. ` +
        NO_CONDITIONS,
    );
  }
  if (auxiliaries.some((name) => constraint.has(name)) || isLikeDivergence(constraint)) return;
  throw new InputError(
    "A statement without a time derivative must give a parameter or an auxiliary unknown, as Δpsi = -w does, " +
      `but one has neither. ${NO_CONDITIONS}`,
  );
}

/** Refuses if some name is left without a value or an equation, and names the one that is likeliest to be. */
function requireDetermined({ tokens, arithmetic, expressions, vectors }: Reading, roles: Roles): void {
  const { orders, auxiliaries, constraints } = roles;
  const findTypedName = (name: string): string =>
    [...vectors].find(([, parts]) => parts.includes(name))?.[0] ?? name;
  const places = [...tokens.keys()].filter((place) => tokens[place].kind === "word");
  const findOccurrences = (name: string): number[] =>
    places.filter((place) => tokens[place].value === findTypedName(name));
  const atoms = expressions.flatMap((expression) => expression.atoms);
  const isConstrained = (name: string): boolean => constraints.some((constraint) => constraint.has(name));
  // A pressure occurs in no constraint, and only through its derivatives.
  const isLikePressure = (name: string): boolean =>
    constraints.some(isLikeDivergence) && atoms.every((atom) => atom.name !== name || spatialOrder(atom) > 0);
  const likeUnknown = (name: string): number =>
    (isLikePressure(name) ? 3 : 0) + (isConstrained(name) ? 2 : 0) +
    Number(findOccurrences(name).some((place) => isDifferentiated(tokens, place)));
  const suspects = auxiliaries.length > constraints.length
    ? auxiliaries
    : auxiliaries.filter((name) => !isConstrained(name) && !isLikePressure(name));
  const isCalledPressure = (name: string): number => Number(/^p/i.test(name));
  const [name] = suspects.toSorted((a, b) =>
    likeUnknown(a) - likeUnknown(b) || (isLikePressure(a) ? isCalledPressure(a) - isCalledPressure(b) : 0) ||
    findOccurrences(a)[0] - findOccurrences(b)[0]
  );
  if (name === undefined) return;
  const place = findOccurrences(name).find((place) => isDifferentiated(tokens, place)) ??
    findOccurrences(name)[0];
  const unknowns = [
    ...orders.keys(),
    ...auxiliaries.filter((other) => other !== name && likeUnknown(other) > 0),
  ];
  const reason = whyUndetermined(tokens, place, unknowns);
  throw new MissingValue(findTypedName(name), errorAt(arithmetic.text, tokens[place].position, reason));
}

/** Refuses unless every unknown has one equation. */
export function requireCounts({ orders, auxiliaries, evolution, constraints }: Roles): void {
  const names = [...orders.keys()];
  if (names.length > LIMITS.unknowns) {
    throw new InputError(`There are ${names.length} unknowns, past the limit of ${LIMITS.unknowns}.`);
  }
  if (evolution.length !== names.length) {
    throw new InputError(
      `Each unknown with a time derivative (${names.join(", ").slice(0, 100)}) needs one equation, but the ` +
        `number of equations with a time derivative is ${evolution.length}.`,
    );
  }
  const determining = constraints.filter((constraint) => auxiliaries.some((name) => constraint.has(name)));
  if (determining.length > auxiliaries.length) {
    throw new InputError(
      `Each ${names.length > 0 ? "auxiliary " : ""}unknown (${
        auxiliaries.join(", ").slice(0, 100)
      }) needs one constraint, ` +
        `but there are ${determining.length}.`,
    );
  }
}

/** Sorts the names and equations of a reading, and refuses if they do not match. */
export function rolesIn(reading: Reading): Roles {
  const all = reading.expressions.flatMap((expression) => expression.atoms);
  const atoms = all.filter(({ role }) => !role);
  const names = [...new Set(atoms.map(({ name }) => name))].sort(compareNames);
  const timeOrders = new Map(names.map((name) => [name, 0]));
  for (const { name, orders } of atoms) timeOrders.set(name, Math.max(timeOrders.get(name)!, orders[TIME]));
  const orders = new Map([...timeOrders].filter(([, order]) => order > 0));
  const isSteady = atoms.some((atom) => spatialOrder(atom) > 0) &&
    !all.some(({ name, role }) => role && name === "t");
  if (orders.size === 0 && !isSteady) {
    throw new InputError(
      'The equation has no u_t. Give an evolution equation, such as "u_t + u*u_x = 0.1*u_xx".',
    );
  }
  const evolves = (expression: Expression): boolean => expression.atoms.some((atom) => isRate(atom, orders));
  const roles: Roles = {
    orders,
    auxiliaries: names.filter((name) => !orders.has(name)),
    evolution: reading.expressions.filter(evolves),
    constraints: reading.expressions.filter((expression) => !evolves(expression)),
    substituted: [],
  };
  if (orders.size > 0) {
    for (const constraint of roles.constraints) requireAuxiliaryIn(constraint, roles.auxiliaries);
  }
  requireDetermined(reading, roles);
  return roles;
}
