export * from "../equations/terms.ts";
export {
  dampingSign as dampingOf,
  distinctJets as jetsOf,
  type Term as FieldTerm,
} from "../equations/terms.ts";
