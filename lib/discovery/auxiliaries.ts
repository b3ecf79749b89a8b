import type { System } from "../equations/equation.ts";
import { addImage } from "../equations/operator.ts";
import { linearResponse, spectrumWaveVectors } from "../equations/symbol.ts";
import { termDegree } from "../equations/terms.ts";
import { shapeOf } from "../grids/axis.ts";
import { fieldOf, fieldSize, frameOf, type Trajectory } from "../grids/trajectory.ts";
import { gridFft, gridSpectrumSize } from "../numerics/grid_fft.ts";
import { concatenate } from "../numerics/vectors.ts";

/**
 * A trajectory with a system's auxiliaries as further components. Undefined unless the constraints are linear in
 * components that it holds, as that of a stream function is.
 */
export function withAuxiliaries(system: System, trajectory: Trajectory): Trajectory | undefined {
  const { components, auxiliaries, constraints } = system;
  if (constraints.length === 0) return trajectory;
  const places = components.map((name) => trajectory.components.indexOf(name));
  const isKnown = constraints.flatMap(({ right }) => right)
    .every((term) => termDegree(term) === 1 && !term.wave && places[term.factors[0].field] >= 0);
  if (!isKnown) return undefined;

  const response = linearResponse(system, spectrumWaveVectors(trajectory.axes)).auxiliaries;
  const shape = shapeOf(trajectory.axes);
  const size = gridSpectrumSize(shape);
  const solveConstraints = (frame: number): Float64Array[] => {
    // The spectra of the components, followed by those of the auxiliaries.
    const spectra = new Float64Array((components.length + auxiliaries.length) * size);
    const spectrumAt = (field: number): Float64Array => spectra.subarray(field * size, (field + 1) * size);
    places.forEach((place, field) => {
      if (place >= 0) gridFft(shape).forward(fieldOf(trajectory, frame, place), spectrumAt(field));
    });
    addImage(response, spectra, spectra);
    return auxiliaries.map((_, i) => {
      const field = new Float64Array(fieldSize(trajectory));
      gridFft(shape).inverse(spectrumAt(components.length + i), field);
      return field;
    });
  };
  const frames = Array.from(
    { length: trajectory.frames },
    (_, frame) => [frameOf(trajectory, frame), ...solveConstraints(frame)],
  );
  return {
    ...trajectory,
    components: [...trajectory.components, ...auxiliaries],
    values: concatenate(frames.flat()),
  };
}
