import type { Equation } from "../equations/equation.ts";
import { type BurgersForm, findBurgersForm } from "../equations/burgers.ts";
import { isPeriodic } from "../grids/axis.ts";
import { frameOf, type Layout, type Trajectory } from "../grids/trajectory.ts";
import { fromSpectra, toSpectra } from "../numerics/fft.ts";
import { InputError } from "../support/errors.ts";
import type { Notify } from "../formats/format_options.ts";
import { roundOff } from "../formats/stored_array.ts";
import type { Variables } from "../formats/variables.ts";

/** An equation as u_t + steepening · u u_x = viscosity · u_xx, if it is that. A drift would move φ. */
export function findPlainBurgersForm(equation?: Equation): BurgersForm | undefined {
  const form = equation && findBurgersForm(equation.system);
  return form?.drift === 0 ? form : undefined;
}

/** Whether the Cole-Hopf transformation can apply. */
export function isOneFieldOnPeriodicLine({ axes, components }: Layout): boolean {
  return axes.length === 1 && isPeriodic(axes[0]) && components.length === 1;
}

/** The ν with which a trajectory obeys the heat equation, if there is one: each mode then decays as exp(-ν k² t). */
function fitDiffusivity(trajectory: Trajectory): number | undefined {
  const { axes: [{ points, length }], frames, dt } = trajectory;
  const span = Math.min(frames - 1, 20);
  const [before, after] = [0, span].map((frame) => toSpectra(frameOf(trajectory, frame), points));
  const size = (spectrum: Float64Array, mode: number): number =>
    Math.hypot(spectrum[2 * mode], spectrum[2 * mode + 1]);
  let strongest = 1;
  for (let mode = 2; 2 * mode < points; mode++) {
    if (size(after, mode) > size(after, strongest)) strongest = mode;
  }
  const rate = Math.log(size(before, strongest) / size(after, strongest)) / strongest ** 2;
  let misfit = 0;
  let change = 0;
  before.forEach((value, i) => {
    misfit += (after[i] - value * Math.exp(-rate * (i >> 1) ** 2)) ** 2;
    change += (after[i] - value) ** 2;
  });
  return rate > 0 && misfit < 1e-6 * change ? rate / (span * dt * (2 * Math.PI / length) ** 2) : undefined;
}

/** The wave number of the real part at `index` in the spectra of frames. The highest of an even grid has no slope. */
export function waveNumberAt(index: number, { axes: [{ points, length }] }: Layout): number {
  const mode = index / 2 % (Math.floor(points / 2) + 1);
  return 2 * mode === points ? 0 : 2 * Math.PI * mode / length;
}

/** factor φ_x / φ. The derivative is taken of φ, which is far smoother than its logarithm. */
export function logarithmicSlope(phi: Trajectory, factor: number): Trajectory {
  const [{ points }] = phi.axes;
  const spectra = toSpectra(phi.values, points);
  for (let i = 0; i < spectra.length; i += 2) {
    const waveNumber = waveNumberAt(i, phi);
    [spectra[i], spectra[i + 1]] = [-waveNumber * spectra[i + 1], waveNumber * spectra[i]];
  }
  return { ...phi, values: fromSpectra(spectra, points).map((slope, i) => factor * slope / phi.values[i]) };
}

/** Whether a sample holds the φ of u = factor ∂x log φ in place of u, and if so with which ν. */
export function detectHeatField(
  trajectories: readonly Trajectory[],
  { field, viscosity, equation, layout, marked }: {
    field?: "u" | "phi";
    viscosity?: number;
    equation?: Equation;
    layout: Variables["layout"];
    /** The ν of a file that says itself that it holds φ. */
    marked?: number;
  },
  notify: Notify,
): { viscosity: number; factor: number } | undefined {
  if (viscosity !== undefined && field === "u") {
    throw new InputError("--viscosity is for φ, and cannot go with --field u.");
  }
  if (!isOneFieldOnPeriodicLine(trajectories[0])) {
    if (field !== "phi" && viscosity === undefined) return undefined;
    throw new InputError(
      "--field phi and --viscosity are for one real field on a periodic line. Leave them out.",
    );
  }
  if (marked !== undefined && field !== "u") {
    const nu = viscosity ?? marked;
    notify(
      `The file holds φ. Turned it into u = -2ν ∂x log φ with ν = ${
        roundOff(nu)
      }; --field u keeps it as it is.`,
    );
    return { viscosity: nu, factor: -2 * nu };
  }
  if (field === "u" || (layout === "own" && !field && !viscosity)) return undefined;
  const burgers = findPlainBurgersForm(equation);
  const positive = trajectories.every(({ values }) => values.every((value) => value > 0));
  const fits = positive ? trajectories.slice(0, 4).map(fitDiffusivity) : [];
  const fitted = fits[0] && fits.every((fit) => fit && Math.abs(fit / fits[0]! - 1) < 1e-3)
    ? Number(fits[0].toPrecision(5))
    : undefined;

  if (!field) {
    if (!fitted && viscosity) {
      throw new InputError(
        "--viscosity is for files that hold φ, and this does not look like one. Add --field phi, or give the equation's ν with --parameter.",
      );
    }
    if (!fitted || (equation && !burgers)) return undefined;
    if (!burgers && !viscosity && layout !== "LPSDA") {
      notify(
        `The data is positive and obeys the heat equation with ν = ${fitted}. If it is the φ of Burgers data, give --field phi.`,
      );
      return undefined;
    }
  }
  if (!positive) {
    throw new InputError("--field phi needs positive values, but the file has others. Leave it out.");
  }
  // The data's own ν comes before the equation's, so that a wrong equation shows as one.
  const agrees = burgers && (!fitted || Math.abs(burgers.viscosity / fitted - 1) < 1e-4);
  const nu = viscosity ?? (agrees ? burgers.viscosity : fitted);
  if (nu === undefined) throw new InputError("Cannot tell the ν that turns φ into u. Give --viscosity.");
  notify(
    field
      ? `Turned φ into u = -2ν ∂x log φ with ν = ${roundOff(nu)}.`
      : `This is Burgers data stored as φ: it is positive and obeys the heat equation with ν = ${fitted}. ` +
        "Turned it into u = -2ν ∂x log φ; --field u keeps it as it is.",
  );
  return { viscosity: nu, factor: -2 * nu / (burgers?.steepening ?? 1) };
}
