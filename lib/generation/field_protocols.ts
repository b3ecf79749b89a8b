// The data of the named equations beyond the paper's.
import type { Protocol } from "./protocol_types.ts";

const line: Protocol = {
  points: 256,
  frames: 140,
  solvedFrames: 140,
  length: 24,
  lengthJitter: 0.1,
  duration: 14,
  durationJitter: 0.1,
  initial: { terms: 10, waveNumbers: [1, 2, 3], amplitude: 0.5, offset: 0 },
  tolerance: 1e-7,
};

/** A Gaussian spectrum with this standard deviation. */
function spectrum(width: number, amplitude: number): Protocol["initial"] {
  return { ...line.initial, amplitude, width };
}

function square(length: number, frames: number, dt: number, initial: Protocol["initial"]): Protocol {
  return {
    points: 64,
    frames,
    solvedFrames: frames,
    length,
    y: { points: 64, length },
    lengthJitter: 0,
    duration: (frames - 1) * dt,
    durationJitter: 0,
    initial,
    tolerance: 1e-5,
  };
}

/**
 * The data of Li et al. (2021): a frame at each whole time from 1 on. Their start has the covariance
 * 7³ (−Δ + 49)^−2.5, times 2. The waves that 64 points cannot hold would carry 0.007% of its variance.
 */
function forcedFlow(lastTime: number): Protocol {
  // The root mean square that follows from that covariance.
  const amplitude = 0.26195;
  const powerLaw = { exponent: 2.5, corner: 7 / (2 * Math.PI), highest: 31 };
  return {
    ...square(1, lastTime + 1, 1, { ...line.initial, amplitude, powerLaw }),
    frames: lastTime,
  };
}

/** Turbulence is stored more coarsely than counts as resolved: up to these spectral tails. */
export const COARSE_TAILS: Readonly<Record<string, number>> = {
  "navier-stokes": 0.01,
  kolmogorov: 0.02,
  "forced-flow": 0.02,
};

/** The default protocol of each equation, by its name. */
export const FIELD_PROTOCOLS: Readonly<Record<string, Protocol>> = {
  nls: { ...line, initial: spectrum(2, 0.35) },
  "klein-gordon": {
    ...line,
    length: 8,
    duration: 7,
    initial: { ...spectrum(4, 0.5), components: { u_t: { scale: 3 } } },
  },
  bbm: { ...line, length: 64, duration: 40, initial: spectrum(3, 0.4) },
  // Large enough for the sine to bend, so that breathers form.
  "sine-gordon": {
    ...line,
    length: 32,
    duration: 21,
    initial: { ...spectrum(3, 1.2), components: { u_t: { scale: 0.6 } } },
  },
  // Sound crosses the domain about once, and shocks form in the first third of that time.
  gas: {
    ...line,
    length: 1,
    duration: 0.7,
    initial: { ...spectrum(1.5, 0.25), limit: 0.5, offset: 1, components: { u: { offset: 0, scale: 1.5 } } },
  },
  "gray-scott": {
    ...square(0.5, 43, 20, {
      ...spectrum(2.5, 0.5),
      patches: 1.3,
      components: { u: { offset: 1, scale: -1 } },
    }),
    // The edges of the patches have smoothed by the first frame that is kept.
    frames: 41,
  },
  burgers2d: square(2 * Math.PI, 41, 0.15, spectrum(1.5, 0.3)),
  "navier-stokes": square(2 * Math.PI, 31, 0.5, spectrum(3, 1)),
  kolmogorov: { ...square(2 * Math.PI, 31, 0.2, spectrum(2, 3)), tolerance: 1e-4 },
  "forced-flow": { ...forcedFlow(30), tolerance: 1e-3 },
  "forced-flow-viscous": forcedFlow(50),
};
