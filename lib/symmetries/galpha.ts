import type { Equation } from "../equations/equation.ts";
import { scalarTermsOf } from "../equations/system.ts";
import type { Trajectory } from "../grids/trajectory.ts";
import { burgersFormOf } from "../equations/burgers_form.ts";
import { type HeatField, heatFieldOf } from "./heat_field.ts";
import { HeatPartner } from "./heat_partner.ts";
import { copyOfWindow, requireWeight, sharesGrid } from "./mixing.ts";
import type { MixingSymmetry } from "./symmetry.ts";

/**
 * The paper's gα, if the equation has the form of Burgers': the solution whose φ is
 * (1 − weight)·φ₁ + weight·φ₂. In terms of u that is a pointwise weighted mean, with weights from the two φ.
 */
export function galphaOf(equation: Equation): MixingSymmetry | undefined {
  const form = burgersFormOf(scalarTermsOf(equation) ?? []);
  if (!form) return undefined;
  // Training mixes the same trajectories again and again, so the transforms are done once for each.
  const fields = new WeakMap<Trajectory, HeatField>(), partners = new WeakMap<Trajectory, HeatPartner>();
  const fieldOf = (trajectory: Trajectory): HeatField => {
    if (!fields.has(trajectory)) fields.set(trajectory, heatFieldOf(form, trajectory));
    return fields.get(trajectory)!;
  };
  const partnerOf = (trajectory: Trajectory, points: number): HeatPartner => {
    if (partners.get(trajectory)?.points !== points) {
      partners.set(trajectory, new HeatPartner(form, trajectory, fieldOf(trajectory), points));
    }
    return partners.get(trajectory)!;
  };
  return {
    kind: "mixing",
    name: "galpha",
    label: "Cole-Hopf mixing of two solutions",
    sample: () => 0.5,
    mix(first, second, weight, window, buffer) {
      requireWeight("galpha", weight, 0, 1);
      const mixed = copyOfWindow(first, window, buffer),
        { values, axes: [{ points, length }] } = mixed,
        start = window?.start ?? 0;
      if (weight === 0) return mixed;
      const own = fieldOf(first), other = fieldOf(second), ratio = (1 - weight) / weight;
      if (sharesGrid(first, second) && Math.abs(own.mean - other.mean) <= 1e-7 * own.amplitude) {
        const ownPhi = own.values, otherPhi = other.values, otherValues = second.values;
        for (let i = 0, at = start * points; i < values.length; i++, at++) {
          values[i] += (otherValues[at] - values[i]) * otherPhi[at] / (ratio * ownPhi[at] + otherPhi[at]);
        }
        return mixed;
      }
      const partner = partnerOf(second, points), mean = own.mean;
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
