// From Burgers data to the φ that the LPSDA authors' loader turns back into it, as u = -2ν φ_x / φ.
import type { Equation } from "../equations/equation.ts";
import { parseEquation } from "../equations/parse.ts";
import { frameOf, type Trajectory } from "../grids/trajectory.ts";
import { fromSpectra, toSpectra } from "../numerics/fft.ts";
import { InputError } from "../support/errors.ts";
import {
  findPlainBurgersForm,
  isOneFieldOnPeriodicLine,
  logarithmicSlope,
  waveNumberAt,
} from "./heat_field.ts";
import type { Notify } from "../formats/format_options.ts";

/** Errors of the u that φ gives back, relative to the largest value of u. */
const EXACT = 1e-7;
const NOTICED = 1e-4;
const REFUSED = 0.05;
/** The most points on which φ is found by solving a dense system. */
const MAX_DENSE_POINTS = 512;

/** The ν of u = -2ν ∂x log φ. Refuses an equation that has no φ. */
export function coleHopfViscosity(equation?: Equation | string): number {
  const form = findPlainBurgersForm(equation === undefined ? undefined : parseEquation(equation));
  if (form?.steepening === 1) return form.viscosity;
  throw new InputError(
    "--field phi is for Burgers' equation, u_t + u*u_x = nu*u_xx. Give that, or leave it out.",
  );
}

function withMeanOne(frame: Float64Array): Float64Array {
  const mean = frame.reduce((sum, value) => sum + value, 0) / frame.length;
  return frame.map((value) => value / mean);
}

/** Integrates and exponentiates each frame. The heat equation keeps the mean of φ, which is set to 1. */
function byIntegration(u: Trajectory, viscosity: number): Trajectory {
  const spectra = toSpectra(u.values, u.axes[0].points);
  for (let i = 0; i < spectra.length; i += 2) {
    const waveNumber = waveNumberAt(i, u);
    const factor = waveNumber && -1 / (2 * viscosity * waveNumber);
    [spectra[i], spectra[i + 1]] = [factor * spectra[i + 1], -factor * spectra[i]];
  }
  const phi = { ...u, values: fromSpectra(spectra, u.axes[0].points) };
  for (let i = 0; i < u.frames; i++) {
    const logarithm = frameOf(phi, i);
    const highest = logarithm.reduce((a, b) => Math.max(a, b));
    logarithm.set(withMeanOne(logarithm.map((value) => Math.exp(value - highest))));
  }
  return phi;
}

/** Gaussian elimination on rows that end with their right-hand sides. */
function solveLinearSystem(rows: Float64Array[]): Float64Array {
  const size = rows.length;
  for (let k = 0; k < size; k++) {
    let best = k;
    for (let i = k; i < size; i++) if (Math.abs(rows[i][k]) > Math.abs(rows[best][k])) best = i;
    [rows[k], rows[best]] = [rows[best], rows[k]];
    const pivot = rows[k];
    for (const row of rows.slice(k + 1)) {
      const factor = row[k] / pivot[k];
      for (let j = k; j <= size; j++) row[j] -= factor * pivot[j];
    }
  }
  const solution = new Float64Array(size);
  for (let i = size - 1; i >= 0; i--) {
    const known = solution.reduce((sum, value, j) => j > i ? sum + rows[i][j] * value : sum, 0);
    solution[i] = (rows[i][size] - known) / rows[i][i];
  }
  return solution;
}

/**
 * A steep u aliases when it is integrated, though φ is smooth. So this finds the first frame from
 * φ_x + u φ / 2ν = 0 at the grid points, by one step of inverse iteration, and lets the heat equation do the rest.
 */
function byCollocation(u: Trajectory, guess: Trajectory, viscosity: number): Trajectory {
  const { axes: [{ points, length }], frames } = u;
  const impulse = toSpectra(new Float64Array(points).fill(1, 0, 1), points);
  const slope = fromSpectra(
    impulse.map((_, i) => i % 2 ? waveNumberAt(i - 1, u) * impulse[i - 1] : 0),
    points,
  );
  const rows = Array.from({ length: points }, (_, i) => {
    const row = new Float64Array(points + 1).map((_, j) => slope[(i - j + points) % points]);
    row[i] += u.values[i] / (2 * viscosity);
    row[points] = guess.values[i];
    return row;
  });
  const first = toSpectra(withMeanOne(solveLinearSystem(rows)), points);
  const spectra = new Float64Array(frames * first.length).map((_, i) => {
    const waveNumber = 2 * Math.PI * (i % first.length >> 1) / length;
    return first[i % first.length] *
      Math.exp(-viscosity * waveNumber ** 2 * Math.floor(i / first.length) * u.dt);
  });
  return { ...u, values: fromSpectra(spectra, points) };
}

function measureRoundTripError(phi: Trajectory, u: Trajectory, viscosity: number): number {
  if (!phi.values.every((value) => value > 0)) return Infinity;
  const { values } = logarithmicSlope(phi, -2 * viscosity);
  const error = values.reduce((most, value, i) => Math.max(most, Math.abs(value - u.values[i])), 0);
  return error && error / u.values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

/** φ for each trajectory, checked by turning it back. */
export async function* toHeatFields(
  trajectories: AsyncIterable<Trajectory>,
  viscosity: number,
  notify?: Notify,
): AsyncGenerator<Trajectory> {
  let worst = 0;
  let n = 0;
  for await (const u of trajectories) {
    if (!isOneFieldOnPeriodicLine(u)) {
      throw new InputError("--field phi is for one real u on a periodic line. Leave it out.");
    }
    let phi = byIntegration(u, viscosity);
    let error = measureRoundTripError(phi, u, viscosity);
    if (error > EXACT && u.axes[0].points <= MAX_DENSE_POINTS) {
      const other = byCollocation(u, phi, viscosity);
      const otherError = measureRoundTripError(other, u, viscosity);
      if (otherError < error) [phi, error] = [other, otherError];
    }
    if (!(error <= REFUSED)) {
      throw new InputError(
        `Trajectory ${n} has no φ on this grid that gives u back: u must have mean zero and be resolved, ` +
          "and log φ must not span more than float64 can differentiate. Leave out --field phi.",
      );
    }
    worst = Math.max(worst, error);
    n++;
    yield phi;
  }
  if (worst > NOTICED) {
    notify?.(`Warning: φ gives u back only to ${worst.toExponential(1)} of its largest value.`);
  }
}
