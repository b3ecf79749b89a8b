// An ideal gas that forms shocks, by finite volumes: limited slopes, Rusanov's flux and Heun's method.
import type { Trajectory } from "../../lib/grids/trajectory.ts";
import type { Random } from "../../lib/numerics/random.ts";
import { circle, drawWaves } from "./published_forms.ts";

/** Density, velocity and pressure; or else mass, momentum and energy. */
type State = [number, number, number];

export const GAS = "rho_t + (rho*u)_x = 0; u_t + u*u_x + p_x/rho = 0; p_t + u*p_x + 1.4*p*u_x = 0";
const GAMMA = 1.4;
const COURANT = 0.4;

const combine = (valueAt: (k: number) => number): State => [valueAt(0), valueAt(1), valueAt(2)];
const toConserved = ([rho, u, p]: State): State => [rho, rho * u, p / (GAMMA - 1) + rho * u * u / 2];
const toPrimitive = ([rho, m, e]: State): State => [rho, m / rho, (GAMMA - 1) * (e - m * m / rho / 2)];
const fastestWave = ([rho, u, p]: State): number => Math.abs(u) + Math.sqrt(GAMMA * p / rho);
const minmod = (a: number, b: number): number => a * b <= 0 ? 0 : Math.abs(a) < Math.abs(b) ? a : b;

function fluxBetween(left: State, right: State): State {
  const speed = Math.max(fastestWave(left), fastestWave(right));
  // What each side sends across the face: its own flux, and a diffusion at the speed of the fastest wave.
  const share = (side: State, sign: number): State => {
    const [, u, p] = side;
    const conserved = toConserved(side);
    const push = [0, p, p * u];
    return combine((k) => (conserved[k] * (u + sign * speed) + push[k]) / 2);
  };
  const [fromLeft, fromRight] = [share(left, 1), share(right, -1)];
  return combine((k) => fromLeft[k] + fromRight[k]);
}

/** One of Euler's steps. `ratio` is its time over the width of a cell. */
function eulerStep(cells: State[], ratio: number): State[] {
  const next = (j: number): number => (j + 1) % cells.length;
  const states = cells.map(toPrimitive);
  const slopes = states.map((own, j) =>
    combine((k) => minmod(own[k] - states.at(j - 1)![k], states[next(j)][k] - own[k]))
  );
  const atFace = (j: number, side: number): State => combine((k) => states[j][k] + side * slopes[j][k] / 2);
  const fluxes = cells.map((_, j) => fluxBetween(atFace(j, 1), atFace(next(j), -1)));
  return cells.map((own, j) => combine((k) => own[k] - ratio * (fluxes[j][k] - fluxes.at(j - 1)![k])));
}

/** A gas that starts from smooth waves, which break within a time of about 1. */
export function solveShockedGas(random: Random, points: number, frames: number, dt: number): Trajectory {
  const axes = [circle(points)];
  const dx = axes[0].length / points;
  const [rho, u, p] = [0, 1, 2].map(() => drawWaves(random, axes, 3));
  let cells = Array.from(u, (_, j) => toConserved([1 + 0.4 * rho[j], 0.6 * u[j], 1 + 0.4 * p[j]]));
  const values = new Float64Array(frames * 3 * points);
  for (let frame = 0; frame < frames; frame++) {
    const states = cells.map(toPrimitive);
    states.forEach(([rho, u, p], j) =>
      [p, rho, u].forEach((value, k) => values[(3 * frame + k) * points + j] = value)
    );
    const steps = Math.ceil(dt * Math.max(...states.map(fastestWave)) / dx / COURANT);
    for (let step = 0; step < steps; step++) {
      const twice = eulerStep(eulerStep(cells, dt / steps / dx), dt / steps / dx);
      cells = cells.map((own, j) => combine((k) => (own[k] + twice[j][k]) / 2));
    }
  }
  return { axes, components: ["p", "rho", "u"], frames, dt, startTime: 0, values };
}
