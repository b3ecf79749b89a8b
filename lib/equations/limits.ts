/** The sizes past which a typed equation is refused. */
export const LIMITS = {
  characters: 10_000,
  /** Brackets, signs, powers and derivatives inside one another. */
  nesting: 32,
  /** Unknowns that evolve. There may be as many auxiliary ones again. */
  unknowns: 12,
  /** Parameters and static fields that come with the data. */
  given: 12,
  /** Unknowns that are vectors. */
  vectors: 3,
  /** Of a derivative, along all axes together. */
  order: 6,
  /** The total degree of a term in the unknowns and their derivatives. */
  degree: 12,
  /** Terms of one expanded right-hand side, for each space dimension. */
  terms: 40,
  /** The same where the equation is more than polynomial, since dividing out and the chain rule make many. */
  generalTerms: 200,
  /** Digits in the numerator or the denominator of a coefficient, apart from a power of pi. */
  digits: 50,
  /** The same with the power of pi, and while multiplying out. */
  workingDigits: 200,
  /** Digits in the common denominator of all coefficients. */
  commonDigits: 100,
  /** Operations on terms while multiplying out, for each equation and dimension, which bounds the time spent. */
  work: 50_000,
} as const;
