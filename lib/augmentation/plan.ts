// Makes a plan, with the paper's fixed ranges or with those that follow from the data, and says what it leaves out.
import type { PeriodicData } from "../datasets/periodic.ts";
import { sometimes } from "./narrowing.ts";
import type { Plan, PlanRequest, SymmetryUse } from "./plan_types.ts";
import { Planner, refuse, USUAL_MIXED_SHARE } from "./planner.ts";
import { requireStrengths, RESAMPLING } from "./selection.ts";
import { findObstacle } from "./strength.ts";

export type { Plan, SymmetryUse };

/** The symmetries as they are, but for those that cannot be applied. */
function withFixedRanges(data: PeriodicData, { choice, mixedShare = USUAL_MIXED_SHARE }: PlanRequest): Plan {
  const uses = choice.symmetries.map((symmetry): SymmetryUse => {
    const { name, label } = symmetry;
    const obstacle = findObstacle(symmetry, data);
    if (obstacle && choice.named.has(name)) throw refuse(symmetry, obstacle);
    if (obstacle) return { name, label, strength: 0, note: obstacle };
    const range = symmetry.kind === "continuous" ? symmetry.range : undefined;
    return { name, label, strength: 1, ...range && { range: [-range, range] } };
  });
  const kept = choice.symmetries.filter((_, i) => uses[i].strength > 0);
  return { symmetries: kept.map((one) => one.kind === "mixing" ? sometimes(one, mixedShare) : one), uses };
}

function describeLimits(uses: readonly SymmetryUse[]): string[] {
  const limited = uses.filter(({ name, note }) => note && name !== RESAMPLING);
  const describe = ({ strength, note }: SymmetryUse): string => {
    if (strength === 0) return `left out: ${note}`;
    return strength < 1 ? `weakened to ${strength.toPrecision(2)}: ${note}` : `limited: ${note}`;
  };
  return [...Map.groupBy(limited, describe)].map(([verdict, members]) => {
    const names = members.map(({ name, label }) => `${name} (${label})`).join(", ");
    return `${names} ${members.length === 1 ? "is" : "are"} ${verdict}.`;
  });
}

/** Fits the chosen symmetries to some data, and says which of them it weakens or leaves out. */
export function makePlan(
  data: PeriodicData,
  request: PlanRequest,
): Plan {
  const { choice, strengths } = request;
  requireStrengths(strengths ?? {}, choice);
  if (choice.symmetries.length === 0) return { symmetries: [], uses: [] };
  const plan = strengths ? new Planner(data, request, strengths).plan() : withFixedRanges(data, request);
  for (const notice of describeLimits(plan.uses)) request.onNotice?.(notice);
  return plan;
}
