import { Random } from "../../lib/numerics/random.ts";

export const NU = 0.1, HEAT = "u_t = 0.1*Δu";
export const KINDS = ["zero-value", "zero-slope"], PLACEMENTS = ["on-walls", "cell-centres"];

/** An axis between walls at `from` and `from + width`; without a kind, a periodic one. */
export function axis(kind, placement = "on-walls", { points = 33, from = 0.7, width = 1.5 } = {}) {
  const step = width / (points - Number(Boolean(kind) && placement === "on-walls"));
  const origin = from + (placement === "on-walls" ? 0 : step / 2);
  return { kind, placement, points, from, width, step, origin };
}

/** Values at the points of some axes, as a file without walls would give them. */
export function sampled(axes, u, { frames = 12, dt = 0.05, components = undefined } = {}) {
  const [x, y] = axes.map(({ points, origin, step }) => ({ points, origin, length: points * step }));
  const at = ({ points, origin, step }) => Array.from({ length: points }, (_, j) => origin + j * step);
  const values = Array.from({ length: frames }).flatMap((_, frame) =>
    [u].flat().flatMap((own) =>
      at(axes[0]).flatMap((x) => (y ? at(axes[1]) : [0]).map((y) => own(frame * dt, x, y)))
    )
  );
  return {
    values: Float64Array.from(values),
    frames,
    ...x,
    ...y && { y },
    ...components && { components },
    dt,
    startTime: 0,
  };
}

/** An exact solution of the heat equation: a random series of sines or cosines that suit the axes. */
export function heatSeries(axes, seed = 0) {
  const random = new Random("series", seed);
  const terms = [1, 2, 3, 4].map((n) => ({
    size: random.uniform(0.4, 1) / n * (random.integer(2) ? 1 : -1),
    waves: axes.map(({ kind, width }, i) => (i ? 1 + (n + seed) % 3 : n) * Math.PI * (kind ? 1 : 2) / width),
  }));
  const phases = { "zero-value": 0, "zero-slope": Math.PI / 2 };
  return (t, ...place) =>
    terms.reduce((sum, { size, waves }, n) =>
      sum + waves.reduce((product, k, i) => {
        const phase = phases[axes[i].kind] ?? 1 + n;
        return product * Math.exp(-NU * k * k * t) * Math.sin(k * (place[i] - axes[i].from) + phase);
      }, size), 0);
}

export function heat(axes, seed = 0, settings = {}) {
  return sampled(axes, heatSeries(axes, seed), settings);
}

export function noisy(trajectory, size) {
  const random = new Random("noise");
  return { ...trajectory, values: trajectory.values.map((value) => value + size * random.normal()) };
}

/** Two modes of u_tt = -u_xxxx / 100 on (0, 1), clamped at both ends. */
export function clampedBeam(points) {
  const mode = (k, t, x) => {
    const ratio = (Math.cosh(k) - Math.cos(k)) / (Math.sinh(k) - Math.sin(k));
    const shape = Math.cosh(k * x) - Math.cos(k * x) - ratio * (Math.sinh(k * x) - Math.sin(k * x));
    return shape * Math.cos(k * k * t / 10);
  };
  const u = (t, x) => mode(4.730040744862704, t, x) + 0.4 * mode(7.853204624095838, t, x);
  return sampled([axis("zero-value", "on-walls", { points, from: 0, width: 1 })], u, { frames: 40 });
}
