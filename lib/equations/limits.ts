/** The sizes past which a typed equation is refused. */
export const LIMITS = {
  characters: 10_000,
  /** Brackets, signs, powers and derivatives inside one another. */
  nesting: 32,
  order: 6,
  /** The total degree of a term in u and its derivatives. */
  degree: 12,
  /** Terms of the expanded right-hand side. */
  terms: 40,
  /** Digits in the numerator or the denominator of a coefficient. */
  digits: 50,
  /** Digits in the common denominator of all coefficients. */
  commonDigits: 100,
  /** Operations on terms while multiplying out, which bounds the time spent. */
  work: 20_000,
} as const;
