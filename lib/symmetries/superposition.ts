import type { Equation } from "../equations/equation.ts";
import { frameOf, type Trajectory } from "../equations/trajectory.ts";
import { resampleFrames } from "../interpolators/resample.ts";
import { realFft, spectraOf } from "../numerics/fft.ts";
import { DivergenceError } from "../support/errors.ts";
import { copyOfWindow, requireWeight, sharesGrid } from "./mixing.ts";
import type { MixingSymmetry } from "./symmetry.ts";

/** Frames `start` onwards of the exact solution, on the grid of `like`, whose frame 0 is `initial`. */
function evolve({ terms }: Equation, initial: Float64Array, like: Trajectory, start: number): Float64Array {
  const { points, frames, length, dt } = like, spectrum = spectraOf(initial, points);
  const steps = new Float64Array(spectrum.length), values = new Float64Array(frames * points);
  const forcing = terms.find(({ powers }) => powers.length === 0)?.coefficient ?? 0;
  const meanRate = terms.find(({ powers }) => powers.length === 1)?.coefficient ?? 0;
  const forcedOver = (time: number): number =>
    forcing * (meanRate ? Math.expm1(meanRate * time) / meanRate : time);
  const advance = (factors: Float64Array, time: number): void => {
    for (let i = 0; i < spectrum.length; i += 2) {
      const re = spectrum[i], im = spectrum[i + 1];
      spectrum[i] = re * factors[i] - im * factors[i + 1];
      spectrum[i + 1] = re * factors[i + 1] + im * factors[i];
    }
    spectrum[0] += forcedOver(time);
  };
  const fillSteps = (time: number): Float64Array => {
    for (let i = 0; i < steps.length; i += 2) {
      let growth = 0, turn = 0;
      for (const { coefficient, powers } of terms) {
        const order = powers.length - 1;
        if (order < 0) continue;
        const rate = (order & 2 ? -coefficient : coefficient) * (Math.PI * i / length) ** order;
        if (order & 1) turn += rate;
        else growth += rate;
      }
      const size = Math.exp(growth * time);
      steps[i] = size * Math.cos(turn * time);
      steps[i + 1] = size * Math.sin(turn * time);
    }
    return steps;
  };
  advance(fillSteps(start * dt), start * dt);
  fillSteps(dt);
  for (let frame = 0; frame < frames; frame++) {
    realFft(points).inverse(spectrum, values.subarray(frame * points, (frame + 1) * points));
    advance(steps, dt);
  }
  if (Number.isFinite(values[values.length - 1])) return values;
  throw new DivergenceError("The second solution of a superposition overflows. Take a shorter time span.");
}

/**
 * (1 − weight)·first + weight·second, if the equation is linear; the weights add up to one, so a constant
 * forcing does no harm. A partner on another grid lends its first frame, which is laid on the first's grid
 * and evolved exactly.
 */
export function superpositionOf(equation: Equation): MixingSymmetry | undefined {
  if (equation.system || equation.terms.some(({ powers }) => powers.reduce((a, b) => a + b, 0) > 1)) {
    return undefined;
  }
  return {
    kind: "mixing",
    name: "superposition",
    label: "weighted mean of two solutions",
    sample: (random) => random.uniform(),
    mix(first, second, weight, window, buffer) {
      requireWeight("superposition", weight);
      const mixed = copyOfWindow(first, window, buffer),
        { values, points } = mixed,
        start = window?.start ?? 0;
      const other = sharesGrid(first, second)
        ? second.values.subarray(start * points)
        : evolve(equation, resampleFrames(frameOf(second, 0), second.points, points), mixed, start);
      for (let i = 0; i < values.length; i++) values[i] = (1 - weight) * values[i] + weight * other[i];
      return mixed;
    },
  };
}
