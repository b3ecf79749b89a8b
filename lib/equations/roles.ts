// Which names evolve, which are auxiliary, and which equations govern each.
import { InputError } from "../support/errors.ts";
import { type Atom, compareNames, type Expression, hasWave, spatialOrder, TIME } from "./expression.ts";
import { AXIS_NAMES } from "../grids/axis.ts";
import { isDifferentiated, NO_CONDITIONS, shown, whyUndetermined } from "./hints.ts";
import { LIMITS } from "./limits.ts";
import { NAMED_EQUATIONS } from "./named.ts";
import type { Reading } from "./read_text.ts";
import { errorAt } from "./source.ts";

/** As many evolution equations as unknowns that evolve, and as many constraints as auxiliaries. */
export interface Roles {
  /** The order in time of each unknown that evolves, in alphabetical order. */
  readonly orders: ReadonlyMap<string, number>;
  readonly auxiliaries: readonly string[];
  readonly evolution: readonly Expression[];
  readonly constraints: readonly Expression[];
}

/** Whether an atom is the highest time derivative of its unknown. */
export function isRate({ name, orders }: Atom, timeOrders: ReadonlyMap<string, number>): boolean {
  return orders[TIME] === timeOrders.get(name);
}

function isDivergence({ products }: Expression): boolean {
  return products.length > 1 &&
    products.every(({ atoms }) => atoms.length === 1 && spatialOrder(atoms[0]) === 1);
}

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
  if (auxiliaries.some((name) => constraint.has(name))) return;
  if (isDivergence(constraint)) {
    throw new InputError(
      "Incompressibility is a constraint that cannot be solved, as the pressure does not occur in it. " +
        `Use the vorticity form, "${NAMED_EQUATIONS.get("navier-stokes")!.source}", which is navier-stokes.`,
    );
  }
  throw new InputError(
    "A statement without a time derivative must give a parameter or an auxiliary unknown, as Δpsi = -w does, " +
      `but one has neither. ${NO_CONDITIONS}`,
  );
}

/** The error for the name that is likeliest to lack a value or an equation. */
function undetermined(
  { tokens, arithmetic }: Reading,
  { orders, auxiliaries, constraints }: Roles,
): InputError {
  const places = [...tokens.keys()].filter((place) => tokens[place].kind === "word");
  const placesOf = (name: string): number[] => places.filter((place) => tokens[place].value === name);
  const likeUnknown = (name: string): number =>
    2 * Number(constraints.some((constraint) => constraint.has(name))) +
    Number(placesOf(name).some((place) => isDifferentiated(tokens, place)));
  const [name] = auxiliaries.toSorted((a, b) =>
    likeUnknown(a) - likeUnknown(b) || placesOf(a)[0] - placesOf(b)[0]
  );
  const place = placesOf(name).find((place) => isDifferentiated(tokens, place)) ?? placesOf(name)[0];
  const unknowns = [
    ...orders.keys(),
    ...auxiliaries.filter((other) => other !== name && likeUnknown(other) > 0),
  ];
  return errorAt(arithmetic.text, tokens[place].position, whyUndetermined(tokens, place, unknowns));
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
  if (constraints.length > auxiliaries.length) {
    throw new InputError(
      `Each auxiliary unknown (${auxiliaries.join(", ").slice(0, 100)}) needs one constraint, ` +
        `but there are ${constraints.length}.`,
    );
  }
}

/** Sorts the names and equations of a reading, and refuses if they do not match. */
export function rolesIn(reading: Reading): Roles {
  const atoms = reading.expressions.flatMap((expression) => expression.atoms);
  const names = [...new Set(atoms.map(({ name }) => name))].sort(compareNames);
  const timeOrders = new Map(names.map((name) => [name, 0]));
  for (const { name, orders } of atoms) timeOrders.set(name, Math.max(timeOrders.get(name)!, orders[TIME]));
  const orders = new Map([...timeOrders].filter(([, order]) => order > 0));
  if (orders.size === 0) {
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
  };
  for (const constraint of roles.constraints) requireAuxiliaryIn(constraint, roles.auxiliaries);
  if (roles.auxiliaries.length > roles.constraints.length) throw undetermined(reading, roles);
  return roles;
}
