// Equations in the forms that people publish, each with a random solution that the library had no part in.
import type { Axis, Grid } from "../../lib/grids/axis.ts";
import type { Trajectory } from "../../lib/grids/trajectory.ts";
import { gridFft, gridSpectrumSize, listRowModes } from "../../lib/numerics/grid_fft.ts";
import type { Random } from "../../lib/numerics/random.ts";
import {
  differentiate,
  type Evolution,
  evolve,
  type Fields,
  listDirections,
  makeCoordinates,
  type Rates,
} from "./differences.ts";

/** An equation as it is typed, the same as a function, and a way to draw its solutions. */
export interface Form {
  equation: string;
  rates: Rates;
  solve(random: Random, times: Pick<Evolution, "frames" | "dt" | "steps">): Trajectory;
}

/** A periodic axis of length 2π. */
export function circle(points: number): Axis {
  return { points, length: 2 * Math.PI, origin: 0 };
}

/** A sum of random waves with up to `most` periods along each axis, and a peak of 1. A bounded axis is half a period. */
export function drawWaves(random: Random, axes: Grid, most: number): Float64Array {
  const coordinates = Object.values(makeCoordinates(axes));
  const sum = new Float64Array(coordinates[0].length);
  for (let wave = 0; wave < 5 * axes.length; wave++) {
    const modes = axes.map(() => random.integer(2 * most + 1) - most);
    if (Math.hypot(...modes) === 0) modes[wave % axes.length] = 1;
    const size = random.normal() / Math.hypot(...modes);
    const phases = new Float64Array(sum.length).fill(random.uniform(0, 2 * Math.PI));
    axes.forEach(({ length, bounded }, axis) => {
      const waveNumber = (bounded ? 1 : 2) * Math.PI * modes[axis] / length;
      coordinates[axis].forEach((position, i) => phases[i] += waveNumber * position);
    });
    phases.forEach((phase, i) => sum[i] += size * Math.sin(phase));
  }
  const peak = Math.max(...sum.map(Math.abs));
  return sum.map((value) => value / peak);
}

/** The form whose solutions start as `draw` says. */
export function defineForm(
  equation: string,
  rates: Rates,
  draw: (random: Random) => Omit<Evolution, "rates" | "frames" | "dt" | "steps">,
): Form {
  return { equation, rates, solve: (random, times) => evolve({ ...draw(random), ...times, rates }) };
}

/** Burgers' equation with another viscosity in each run. */
export const VISCOSITY: Form = defineForm(
  "u_t + u*u_x = nu*u_xx",
  ({ u, u_x, u_xx, nu }) => ({ u: u.map((_, i) => nu[i] * u_xx[i] - u[i] * u_x[i]) }),
  (random) => ({
    axes: [circle(64)],
    initial: { u: drawWaves(random, [circle(64)], 3) },
    given: [{ name: "nu", kind: "parameter" }],
    givenValues: [Float64Array.of(0.08 * 4 ** random.uniform())],
  }),
);

const SQUARE = [circle(32), circle(32)];

/** Diffusion through another medium in each run. */
export const MEDIUM: Form = defineForm(
  "u_t = (k*u_x)_x + (k*u_y)_y",
  ({ u_x, u_y, u_xx, u_yy, k, k_x, k_y }) => ({
    u: k.map((_, i) => k[i] * (u_xx[i] + u_yy[i]) + k_x[i] * u_x[i] + k_y[i] * u_y[i]),
  }),
  (random) => ({
    axes: SQUARE,
    initial: { u: drawWaves(random, SQUARE, 3) },
    given: [{ name: "k", kind: "static" }],
    givenValues: [drawWaves(random, SQUARE, 2).map((value) => 0.03 * Math.exp(value))],
  }),
);

const CHANNEL_AXES: Grid = [circle(32), { points: 25, length: 2, origin: 0, bounded: "on-walls" }];

/** A dye in the flow along a channel, which is held at 0.25 on both sides. */
export const CHANNEL: Form = defineForm(
  "u_t + y*(2 - y)*u_x = 0.02*Δu",
  ({ y, u_x, u_xx, u_yy }) => ({
    u: y.map((_, i) => 0.02 * (u_xx[i] + u_yy[i]) - y[i] * (2 - y[i]) * u_x[i]),
  }),
  (random) => {
    const { y } = makeCoordinates(CHANNEL_AXES);
    const waves = drawWaves(random, CHANNEL_AXES, 2);
    return { axes: CHANNEL_AXES, initial: { u: waves.map((value, i) => 0.25 + value * y[i] * (2 - y[i])) } };
  },
);

/** The field with mean 0 whose Laplacian is `source`, on the square of side 2π. */
function solvePoisson(source: Float64Array): Float64Array {
  const shape = SQUARE.map(({ points }) => points);
  const spectrum = new Float64Array(gridSpectrumSize(shape));
  const rows = listRowModes(shape);
  const width = spectrum.length / rows.length;
  gridFft(shape).forward(source, spectrum);
  const solved = spectrum.map((value, i) => {
    const squared = rows[Math.floor(i / width)][0] ** 2 + Math.floor(i % width / 2) ** 2;
    return squared === 0 ? 0 : -value / squared;
  });
  const field = new Float64Array(source.length);
  gridFft(shape).inverse(solved, field);
  return field;
}

/** Incompressible flow, with its pressure. */
export const FLOW: Form = defineForm(
  "u_t + u*u_x + v*u_y + p_x = 0.02*Δu; v_t + u*v_x + v*v_y + p_y = 0.02*Δv; u_x + v_y = 0",
  ({ u, v, u_x, u_y, v_x, v_y, u_xx, u_yy, v_xx, v_yy, p_x, p_y }) => ({
    u: u.map((_, i) => 0.02 * (u_xx[i] + u_yy[i]) - u[i] * u_x[i] - v[i] * u_y[i] - p_x[i]),
    v: v.map((_, i) => 0.02 * (v_xx[i] + v_yy[i]) - u[i] * v_x[i] - v[i] * v_y[i] - p_y[i]),
  }),
  (random) => {
    const stream = drawWaves(random, SQUARE, 2).map((value) => 0.6 * value);
    const { x, y } = listDirections(SQUARE);
    return {
      axes: SQUARE,
      initial: { u: differentiate(stream, y, 1), v: differentiate(stream, x, 1).map((value) => -value) },
      constrained: ({ u_x, u_y, v_x, v_y }: Fields) => ({
        p: solvePoisson(u_x.map((_, i) => -(u_x[i] ** 2) - 2 * u_y[i] * v_x[i] - v_y[i] ** 2)),
      }),
    };
  },
);

const CUBE = [circle(16), circle(16), circle(16)];
const VELOCITY = ["u", "v", "w"];

/** Burgers' equations in three dimensions. */
export const BURGERS_3D: Form = defineForm(
  VELOCITY.map((c) => `${c}_t + u*${c}_x + v*${c}_y + w*${c}_z = 0.15*Δ${c}`).join("; "),
  (fields) =>
    Object.fromEntries(VELOCITY.map((name) => {
      const { u, v, w } = fields;
      const [x, y, z, xx, yy, zz] = ["x", "y", "z", "xx", "yy", "zz"].map((by) => fields[`${name}_${by}`]);
      return [
        name,
        u.map((_, i) => 0.15 * (xx[i] + yy[i] + zz[i]) - u[i] * x[i] - v[i] * y[i] - w[i] * z[i]),
      ];
    })),
  (random) => ({
    axes: CUBE,
    initial: Object.fromEntries(VELOCITY.map((name) => [name, drawWaves(random, CUBE, 1)])),
  }),
);
