// Which unknowns are complex.
import type { Expression } from "./expression.ts";
import type { Law } from "./normal_form.ts";

/** The same without the conjugates of unknowns that are not `complex`. */
export function withRealOthers(expression: Expression, complex: ReadonlySet<string>): Expression {
  return expression.mapAtoms((atom) => complex.has(atom.name) ? atom : { ...atom, conjugate: false });
}

/** The `declared` unknowns, and all whose equations would not keep them real. */
export function complexNames(laws: readonly Law[], declared: Iterable<string> = []): Set<string> {
  const complex = new Set(declared);
  const isReal = (side: Expression): boolean => withRealOthers(side.minus(side.conjugate()), complex).isZero;
  for (;;) {
    const law = laws.find(({ unknown, left, right }) =>
      !complex.has(unknown.name) && !(isReal(left) && isReal(right))
    );
    if (!law) return complex;
    complex.add(law.unknown.name);
  }
}

/** The laws with their complex unknowns marked. `conjugated` has the names inside each conj, re and im. */
export function withComplexUnknowns(
  laws: readonly Law[],
  conjugated: readonly (readonly string[])[],
  implicit: readonly Expression[],
): Law[] {
  const surviving = new Set(
    laws.flatMap(({ right }) => right.atoms).filter(({ conjugate }) => conjugate).map(({ name }) => name),
  );
  const groups = conjugated.map((names) => [...new Set(names)].filter((name) => surviving.has(name)));
  // An implicit constraint belongs to no one unknown, so an i in it makes all of its own complex.
  const imaginary = implicit.filter((one) => !withRealOthers(one.minus(one.conjugate()), new Set()).isZero);
  groups.push(
    ...imaginary.flatMap(({ atoms }) => atoms.filter(({ role }) => !role).map(({ name }) => [name])),
  );
  const sure = complexNames(laws, groups.filter((names) => names.length === 1).flat());
  // In re(n*E), a complex E is reason enough, and n may stay real.
  const unexplained = groups.filter((names) => !names.some((name) => sure.has(name))).flat();
  const complex = complexNames(laws, [...sure, ...unexplained]);
  return laws.map(({ unknown, left, right }) => ({
    unknown: { ...unknown, complex: complex.has(unknown.name) },
    left,
    right: withRealOthers(right, complex),
  }));
}
