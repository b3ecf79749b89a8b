// Data as a hurried solver makes it. Each scheme takes one frame to the next, on a grid with dx = dt = 1.
import { realFft, spectrumSize } from "../../lib/numerics/fft.ts";
import { Random, type Trajectory } from "../../lib/mod.ts";

type Scheme = (frame: Float64Array) => Float64Array;
type Complex = readonly [number, number];

const times = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];
const over = (top: Complex, [c, d]: Complex): Complex =>
  times(top, [c / (c * c + d * d), -d / (c * c + d * d)]);

/** e^z, (e^z − 1)/z and (e^z − 1 − z)/z². */
function exponentials(z: Complex): Complex[] {
  const whole: Complex = [Math.exp(z[0]) * Math.cos(z[1]), Math.exp(z[0]) * Math.sin(z[1])];
  if (Math.hypot(...z) < 1e-4) return [whole, [1 + z[0] / 2, z[1] / 2], [0.5 + z[0] / 6, z[1] / 6]];
  const first = over([whole[0] - 1, whole[1]], z);
  return [whole, first, over([first[0] - 1, first[1]], z)];
}

/** One step of Cox and Matthews' ETDRK2 for u_t = −steepening·u·u_x + (an operator with this symbol) u. */
export function etdrk2(points: number, steepening: number, symbol: (waveNumber: number) => Complex): Scheme {
  const fft = realFft(points);
  const waveNumber = (mode: number): number => 2 * Math.PI * mode / points;
  const weights = Array.from(
    { length: spectrumSize(points) / 2 },
    (_, mode) => exponentials(symbol(waveNumber(mode))),
  );
  const kept = 2 * Math.floor(points / 3);
  function convection(spectrum: Float64Array): Float64Array {
    const field = new Float64Array(points);
    const square = new Float64Array(spectrum.length);
    fft.inverse(spectrum.subarray(0, kept), field);
    fft.forward(field.map((u) => steepening * u * u / 2), square.subarray(0, kept));
    return square.map((_, i) => waveNumber(i >> 1) * (i % 2 === 0 ? square[i + 1] : -square[i - 1]));
  }
  const weighted = (order: number, spectrum: Float64Array): Float64Array =>
    Float64Array.from(
      weights.flatMap((weight, mode) => times(weight[order], [spectrum[2 * mode], spectrum[2 * mode + 1]])),
    );
  return (frame) => {
    const spectrum = new Float64Array(spectrumSize(points));
    fft.forward(frame, spectrum);
    const rate = convection(spectrum);
    const push = weighted(1, rate);
    const guess = weighted(0, spectrum).map((value, i) => value + push[i]);
    const correction = weighted(2, convection(guess).map((value, i) => value - rate[i]));
    const next = new Float64Array(points);
    fft.inverse(guess.map((value, i) => value + correction[i]), next);
    return next;
  };
}

/** One step of first-order upwinding and Euler's method for u_t + steepening·u·u_x = viscosity·u_xx. */
export function upwind(steepening: number, viscosity: number): Scheme {
  return (frame) =>
    frame.map((u, j) => {
      const [left, right] = [frame.at(j - 1)!, frame[(j + 1) % frame.length]];
      return u - steepening * u * (u > 0 ? u - left : right - u) + viscosity * (left - 2 * u + right);
    });
}

/** A scheme's trajectories, each from five random waves of at most 1 together. */
export function marched(
  scheme: Scheme,
  points: number,
  frames: number,
  count: number,
  seed: number,
): Trajectory[] {
  return Array.from({ length: count }, (_, index) => {
    const random = new Random(seed, "coarse", index);
    const waves = [1, 2, 3, 4, 5].map((mode) => ({
      mode,
      size: random.uniform(-1, 1),
      phase: random.uniform(0, 2 * Math.PI),
    }));
    const sum = new Float64Array(points).map((_, j) =>
      waves.reduce(
        (u, { mode, size, phase }) => u + size * Math.sin(2 * Math.PI * mode * j / points + phase),
        0,
      )
    );
    const peak = Math.max(...sum.map(Math.abs));
    const values = new Float64Array(frames * points);
    let frame: Float64Array = sum.map((u) => u / peak);
    for (let i = 0; i < frames; i++, frame = scheme(frame)) values.set(frame, i * points);
    return { values, frames, points, length: points, origin: 0, dt: 1, startTime: 0 };
  });
}
