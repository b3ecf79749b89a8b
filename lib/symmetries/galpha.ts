import type { Equation } from "../equations/equation.ts";
import type { Trajectory } from "../grids/trajectory.ts";
import { findBurgersForm } from "../equations/burgers.ts";
import { findHeatField, type HeatField, type NoHeatField } from "./heat_field.ts";
import { InputError } from "../support/errors.ts";
import { Memo, WeakMemo } from "../support/memo.ts";
import { HeatPartner } from "./heat_partner.ts";
import { copyOfWindow, requireWeight, sharesGrid } from "./mixing.ts";
import type { MixingSymmetry } from "./symmetry.ts";

/**
 * The paper's gα, if the equation has the form of Burgers': the solution whose φ is
 * (1 − weight)·φ₁ + weight·φ₂. In terms of u that is a pointwise weighted mean, with weights from the two φ.
 */
export function findGalpha(equation: Equation): MixingSymmetry | undefined {
  const form = findBurgersForm(equation.system);
  if (!form) return undefined;
  // Training mixes the same trajectories again and again, so the transforms are done once for each.
  const fields = new WeakMemo<Trajectory, HeatField | NoHeatField>();
  const partners = new WeakMemo<Trajectory, Memo<number, HeatPartner>>();
  const lookUp = (trajectory: Trajectory): HeatField | NoHeatField =>
    fields.get(trajectory, () => findHeatField(form, trajectory));
  const requireField = (trajectory: Trajectory): HeatField => {
    const found = lookUp(trajectory);
    if ("reason" in found) throw new InputError(`${found.reason}. ${found.remedy}`);
    return found;
  };
  const findPartner = (trajectory: Trajectory, points: number): HeatPartner =>
    partners.get(trajectory, () => new Memo(1))
      .get(points, () => new HeatPartner(form, trajectory, requireField(trajectory), points));
  return {
    kind: "mixing",
    name: "galpha",
    label: "Cole-Hopf mixing of two solutions",
    sample: () => 0.5,
    obstacle(trajectory) {
      const found = lookUp(trajectory);
      return "reason" in found ? found.reason : undefined;
    },
    mix(first, second, weight, window, buffer) {
      requireWeight("galpha", weight, 0, 1);
      const mixed = copyOfWindow(first, window, buffer),
        { values, axes: [{ points, length }] } = mixed,
        start = window?.start ?? 0;
      if (weight === 0) return mixed;
      const own = requireField(first), other = requireField(second), ratio = (1 - weight) / weight;
      if (sharesGrid(first, second) && Math.abs(own.mean - other.mean) <= 1e-7 * own.amplitude) {
        const ownPhi = own.values, otherPhi = other.values, otherValues = second.values;
        for (let i = 0, at = start * points; i < values.length; i++, at++) {
          values[i] += (otherValues[at] - values[i]) * otherPhi[at] / (ratio * ownPhi[at] + otherPhi[at]);
        }
        return mixed;
      }
      const partner = findPartner(second, points), mean = own.mean;
      for (let frame = start, i = 0; i < values.length; frame++) {
        const ownPhi = own.values.subarray(frame * points, (frame + 1) * points);
        const { phi, flux } = partner.at(frame * first.dt, length, mean, ownPhi, ratio);
        for (let j = 0; j < points; j++, i++) {
          const share = ratio * ownPhi[j];
          values[i] = mean + (share * (values[i] - mean) + flux[j]) / (share + phi[j]);
        }
      }
      return mixed;
    },
  };
}
