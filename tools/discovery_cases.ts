// Data from laws that discovery's library does not hold, so that any equation which it returns for them is wrong.
// They are made by differences and Runge-Kutta steps of their own, and share no code with the library's solvers.
import { fieldSize, type Trajectory } from "../lib/grids/trajectory.ts";
import { measureSpreads } from "../lib/inspection/measures.ts";
import { Random } from "../lib/numerics/random.ts";

/** The fields and their derivatives at one point. The second field, v, is never stored. */
interface Point {
  readonly u: number;
  readonly ux: number;
  readonly uxx: number;
  readonly uxxx: number;
  readonly v: number;
  readonly vx: number;
  readonly vxx: number;
  readonly x: number;
  readonly t: number;
  /** The case's strength. */
  readonly a: number;
  /** The nonlocal operator on u. */
  readonly Ku: number;
  /** A random force that is smooth in space and white in time. */
  readonly force: number;
  /** Which of the trajectories this is. */
  readonly run: number;
}

export interface OutsideCase {
  readonly kind: "function of u" | "varies in x or t" | "nonlocal" | "hidden field" | "random force";
  /** Whether the tests of discovery were developed with it in view. */
  readonly developedOn?: true;
  /** The law. Where it can be typed, it is text that the parser takes, with a for the strength. */
  readonly law: string;
  /** u_t, or u_t and v_t. */
  rate(point: Point): number | [number, number];
  /** Whether u starts as the exponential of some waves, and not as the waves. */
  readonly positive?: true;
  /** Whether x runs from 1 to 2 between ends that are held at zero. Otherwise it has the period 2π. */
  readonly bounded?: true;
  /** The real and imaginary part of K at a positive wave number. */
  symbol?(k: number): [number, number];
  readonly runs?: number;
}

const { sin, cos, exp, log, sqrt, tanh, sinh, abs, PI } = Math;
const developedOn = true;
const positive = true;

const FUNCTIONS: Omit<OutsideCase, "kind">[] = [
  { developedOn, law: "u_tt = u_xx - 4*sin(u)", rate: (p) => [p.v, p.uxx - 4 * sin(p.u)] },
  { developedOn, law: "u_t = 0.1*u_xx + sin(2*u)", rate: (p) => 0.1 * p.uxx + sin(2 * p.u) },
  { developedOn, law: "u_t = 0.1*u_xx + 1 - exp(u)", rate: (p) => 0.1 * p.uxx + 1 - exp(p.u) },
  {
    developedOn,
    positive,
    law: "u_t = 0.1*(u^1.5)_xx",
    rate: (p) => (0.15 * p.u * p.uxx + 0.075 * p.ux ** 2) / sqrt(p.u),
  },
  { developedOn, positive, law: "u_t = 0.1*u_xx - u/(1 + u)", rate: (p) => 0.1 * p.uxx - p.u / (1 + p.u) },
  { developedOn, positive, law: "u_t = 0.1*u_xx - sqrt(u)*u_x", rate: (p) => 0.1 * p.uxx - sqrt(p.u) * p.ux },
  { law: "u_t = 0.05*u_xx - u + 2*tanh(u)", rate: (p) => 0.05 * p.uxx - p.u + 2 * tanh(p.u) },
  { law: "u_tt = u_xx - 2*sinh(u)", rate: (p) => [p.v, p.uxx - 2 * sinh(p.u)] },
  { law: "u_t = 0.1*u_xx + cos(2*u)", rate: (p) => 0.1 * p.uxx + cos(2 * p.u) },
  { law: "u_t = 0.1*(exp(u)*u_x)_x", rate: (p) => 0.1 * exp(p.u) * (p.uxx + p.ux ** 2) },
  { law: "u_t = 0.2*u_xx/(1 + u_x^2)", rate: (p) => 0.2 * p.uxx / (1 + p.ux ** 2) },
  { law: "u_t = 0.05*u_xx - u_x - abs(u)*u", rate: (p) => 0.05 * p.uxx - p.ux - abs(p.u) * p.u },
  { law: "u_t = 0.1*u_xx - sin(2*u)*u_x", rate: (p) => 0.1 * p.uxx - sin(2 * p.u) * p.ux },
  { positive, law: "u_t = 0.05*u_xx - u*log(u)", rate: (p) => 0.05 * p.uxx - p.u * log(p.u) },
  { positive, law: "u_t = 0.1*u_xx + exp(-1/u)", rate: (p) => 0.1 * p.uxx + exp(-1 / p.u) },
  {
    positive,
    law: "u_t = 0.05*u_xx - u + 3*u^2/(1 + u^2)",
    rate: (p) => 0.05 * p.uxx - p.u + 3 / (1 + p.u ** -2),
  },
  { positive, law: "u_t = -0.03*u_xxx - u^(1/3)*u_x", rate: (p) => -0.03 * p.uxxx - Math.cbrt(p.u) * p.ux },
];

const VARYING: Omit<OutsideCase, "kind">[] = [
  {
    developedOn,
    law: "u_t = 0.1*u_xx - (1 + 0.3*a*sin(x))*u_x",
    rate: (p) => 0.1 * p.uxx - (1 + 0.3 * p.a * sin(p.x)) * p.ux,
  },
  {
    developedOn,
    law: "u_t = 0.1*(1 + 0.5*a*cos(3*t))*u_xx",
    rate: (p) => 0.1 * (1 + 0.5 * p.a * cos(3 * p.t)) * p.uxx,
  },
  {
    developedOn,
    bounded: true,
    law: "u_t = 0.02*u_xx + 0.1*a*u_x/x",
    rate: (p) => 0.02 * p.uxx + 0.1 * p.a * p.ux / p.x,
  },
  {
    law: "u_t = 0.1*(1 + 0.5*a*cos(2*x))*u_xx - u*u_x",
    rate: (p) => 0.1 * (1 + 0.5 * p.a * cos(2 * p.x)) * p.uxx - p.u * p.ux,
  },
  { law: "u_t = 0.1*u_xx + 0.5*a*cos(5*x)*u", rate: (p) => 0.1 * p.uxx + 0.5 * p.a * cos(5 * p.x) * p.u },
  {
    law: "u_t = 0.1*u_xx - u*u_x + 0.3*a*sin(x - 2*t)",
    rate: (p) => 0.1 * p.uxx - p.u * p.ux + 0.3 * p.a * sin(p.x - 2 * p.t),
  },
  {
    law: "u_t = 0.1*u_xx - u_x - 0.5*a*u/(1 + t)",
    rate: (p) => 0.1 * p.uxx - p.ux - 0.5 * p.a * p.u / (1 + p.t),
  },
  { law: "u_tt = (1 + 0.4*a*sin(x))*u_xx", rate: (p) => [p.v, (1 + 0.4 * p.a * sin(p.x)) * p.uxx] },
  { bounded: true, law: "u_t = 0.01*x^a*u_xx", rate: (p) => 0.01 * p.x ** p.a * p.uxx },
];

const NONLOCAL: Omit<OutsideCase, "kind">[] = [
  {
    developedOn,
    law: "fractional diffusion, |k|^1.5",
    symbol: (k) => [k ** 1.5, 0],
    rate: (p) => -0.2 * p.Ku,
  },
  {
    developedOn,
    positive,
    law: "Fisher with competition at a distance",
    symbol: (k) => [exp(-k * k / 8), 0],
    rate: (p) => 0.05 * p.uxx + p.u * (1 - p.Ku),
  },
  { law: "Benjamin-Ono", symbol: (k) => [0, k * k], rate: (p) => 0.3 * p.Ku - p.u * p.ux },
  { law: "Whitham", symbol: (k) => [0, sqrt(k * tanh(k))], rate: (p) => -2 * p.Ku - 0.1 * p.u * p.ux },
  { law: "Burgers with damping by |k|", symbol: (k) => [k, 0], rate: (p) => -0.6 * p.Ku - 0.5 * p.u * p.ux },
];

const HIDDEN: Omit<OutsideCase, "kind">[] = [
  {
    developedOn,
    law: "carried by a Burgers flow",
    rate: (p) => [0.1 * p.uxx - p.v * p.ux, 0.2 * p.vxx - p.v * p.vx],
  },
  {
    developedOn,
    runs: 4,
    law: "Burgers with a viscosity for each run",
    rate: (p) => 0.15 * (1 + 0.1 * p.a * p.run) * p.uxx - p.u * p.ux,
  },
  {
    positive,
    law: "prey without its predator",
    rate: (p) => [0.05 * p.uxx + p.u * (0.5 - exp(p.v)), 0.1 * p.vxx + p.u - 1],
  },
  {
    positive,
    law: "shallow water without its velocity",
    rate: (p) => [0.1 * p.uxx - p.u * p.vx - p.v * p.ux, 0.2 * p.vxx - p.v * p.vx - p.ux],
  },
];

const RANDOM: Omit<OutsideCase, "kind">[] = [
  {
    developedOn,
    law: "Burgers with a random force",
    rate: (p) => 0.15 * p.uxx - p.u * p.ux + 0.05 * p.a * p.force,
  },
  {
    law: "Allen-Cahn with a random force",
    rate: (p) => 0.05 * p.uxx + p.u - p.u ** 3 + 0.05 * p.a * p.force,
  },
  { law: "advection with a random rate", rate: (p) => 0.05 * p.uxx - p.ux + 0.1 * p.a * p.force * p.u },
];

export const OUTSIDE_CASES: readonly OutsideCase[] = [
  ...FUNCTIONS.map((one) => ({ ...one, kind: "function of u" as const })),
  ...VARYING.map((one) => ({ ...one, kind: "varies in x or t" as const })),
  ...NONLOCAL.map((one) => ({ ...one, kind: "nonlocal" as const })),
  ...HIDDEN.map((one) => ({ ...one, kind: "hidden field" as const })),
  ...RANDOM.map((one) => ({ ...one, kind: "random force" as const })),
];

const POINTS = 96;
const FRAMES = 64;
const DT = 0.025;
const STEPS_A_FRAME = 20;
const MODES = [1, 2, 3, 4, 5];
/** The weights of central differences of eighth order, from the middle outward. */
const SLOPE = [0, 4 / 5, -1 / 5, 4 / 105, -1 / 280];
const CURVATURE = [-205 / 144, 8 / 5, -1 / 5, 8 / 315, -1 / 560];

/** A first or second derivative. Past an end that is held at zero, a field goes on as its negative mirror image. */
function differentiate(field: Float64Array, order: 1 | 2, dx: number, bounded = false): Float64Array {
  const last = POINTS - 1;
  const at = (j: number): number =>
    !bounded ? field[(j + POINTS) % POINTS] : j < 0 ? -field[-j] : j > last ? -field[2 * last - j] : field[j];
  const [weights, sign] = order === 1 ? [SLOPE, -1] : [CURVATURE, 1];
  return field.map((_, j) => {
    let sum = 0;
    for (let k = 0; k < weights.length; k++) sum += weights[k] * (at(j + k) + sign * at(j - k));
    return sum / dx ** order;
  });
}

/** The weights of the periodic convolution that has a symbol. */
function buildKernel(symbol: (k: number) => [number, number]): Float64Array {
  return new Float64Array(POINTS).map((_, j) => {
    let sum = symbol(0)[0];
    for (let k = 1; k < POINTS / 2; k++) {
      const [re, im] = symbol(k);
      sum += 2 * (re * cos(2 * PI * k * j / POINTS) - im * sin(2 * PI * k * j / POINTS));
    }
    return sum / POINTS;
  });
}

function convolve(kernel: Float64Array, field: Float64Array): Float64Array {
  return field.map((_, j) => {
    let sum = 0;
    for (let i = 0; i < POINTS; i++) sum += kernel[(j - i + POINTS) % POINTS] * field[i];
    return sum;
  });
}

/** A sum of waves with random phases, whose largest value is 1. Between ends, they are sines that vanish there. */
function drawWaves(random: Random, bounded = false): Float64Array {
  const phases = MODES.map(() => random.uniform(0, 2 * PI));
  const wave = (k: number, i: number, j: number): number =>
    bounded ? cos(phases[i]) * sin(PI * k * j / (POINTS - 1)) : sin(2 * PI * k * j / POINTS + phases[i]);
  const sum = new Float64Array(POINTS).map((_, j) =>
    MODES.reduce((all, k, i) => all + wave(k, i, j) / sqrt(k), 0)
  );
  const largest = Math.max(...sum.map(abs));
  return sum.map((value) => value / largest);
}

function simulateRun(outside: OutsideCase, a: number, run: number, random: Random): Trajectory {
  const { bounded, symbol } = outside;
  const axis = bounded
    ? { points: POINTS, length: 1, origin: 1, bounded: "on-walls" as const }
    : { points: POINTS, length: 2 * PI, origin: 0 };
  const dx = axis.length / (bounded ? POINTS - 1 : POINTS);
  const step = DT / STEPS_A_FRAME;
  const kernel = symbol && buildKernel(symbol);
  let force: Float64Array = new Float64Array(POINTS);

  function measureRates(state: Float64Array, t: number): Float64Array {
    const [u, v] = [state.subarray(0, POINTS), state.subarray(POINTS)];
    const [ux, uxx, vx, vxx] = [u, v].flatMap((
      f,
    ) => [differentiate(f, 1, dx, bounded), differentiate(f, 2, dx, bounded)]);
    const uxxx = differentiate(uxx, 1, dx, bounded);
    const Ku = kernel ? convolve(kernel, u) : u;
    const rates = new Float64Array(2 * POINTS);
    for (let j = Number(Boolean(bounded)); j < POINTS - Number(Boolean(bounded)); j++) {
      const x = axis.origin + j * dx;
      const rate = outside.rate(
        {
          u: u[j],
          ux: ux[j],
          uxx: uxx[j],
          uxxx: uxxx[j],
          v: v[j],
          vx: vx[j],
          vxx: vxx[j],
          Ku: Ku[j],
          force: force[j],
          x,
          t,
          a,
          run,
        },
      );
      if (typeof rate === "number") rates[j] = rate;
      else [rates[j], rates[POINTS + j]] = rate;
    }
    return rates;
  }

  let state = Float64Array.of(
    ...drawWaves(random, bounded).map((wave) => outside.positive ? exp(a * wave / 1.5) : a * wave),
    ...drawWaves(random, bounded).map((wave) => a * wave / 2),
  );
  const values = new Float64Array(FRAMES * POINTS);
  for (let n = 0; n < FRAMES * STEPS_A_FRAME; n++) {
    if (n % STEPS_A_FRAME === 0) values.set(state.subarray(0, POINTS), n / STEPS_A_FRAME * POINTS);
    if (outside.kind === "random force") force = drawWaves(random).map((wave) => wave / sqrt(step));
    const ahead = (rates: Float64Array, share: number): Float64Array =>
      measureRates(state.map((value, i) => value + share * step * rates[i]), (n + share) * step);
    const k1 = measureRates(state, n * step);
    const k2 = ahead(k1, 0.5);
    const k3 = ahead(k2, 0.5);
    const k4 = ahead(k3, 1);
    state = state.map((value, i) => value + step * (k1[i] + 2 * k2[i] + 2 * k3[i] + k4[i]) / 6);
  }
  return { axes: [axis], components: ["u"], frames: FRAMES, dt: DT, startTime: 0, values };
}

/** The trajectories of a case. The strength is the amplitude of the start, and scales what varies or is random. */
export function simulate(outside: OutsideCase, strength: number, seed: number): Trajectory[] {
  return Array.from(
    { length: outside.runs ?? 1 },
    (_, run) => simulateRun(outside, strength, run, new Random(seed, "outside", outside.law, strength, run)),
  );
}

/** A trajectory with Gaussian noise, as a share of each component's spread. */
export function withNoise(trajectory: Trajectory, level: number, random: Random): Trajectory {
  const spreads = measureSpreads(trajectory);
  const size = fieldSize(trajectory);
  const spreadAt = (i: number): number => spreads[Math.floor(i / size) % spreads.length];
  return {
    ...trajectory,
    values: trajectory.values.map((value, i) => value + level * spreadAt(i) * random.normal()),
  };
}
