// The data of Brandstetter, Welling and Worrall (2022). "default" follows the authors' code, from which the
// published tables came; "text" follows the paper's text.
import type { Protocol } from "./protocol_types.ts";

const kdv: Protocol = {
  points: 256,
  frames: 140,
  solvedFrames: 250,
  length: 128,
  lengthJitter: 0.1,
  duration: 100,
  durationJitter: 0.1,
  initial: { terms: 10, waveNumbers: [1, 2], amplitude: 0.5, offset: 0 },
  tolerance: 1e-7,
};
const ks: Protocol = { ...kdv, length: 64, solvedFrames: 500, tolerance: 3e-8 };
const burgers: Protocol = {
  ...kdv,
  solvedFrames: 180,
  length: 2 * Math.PI,
  lengthJitter: 0,
  duration: 18,
  durationJitter: 0,
  initial: { terms: 20, waveNumbers: [1, 2, 3, 4, 5, 6], amplitude: 0.5, offset: 0, logHeatRange: 20 },
};

function text(protocol: Protocol, waveNumbers: number[]): Protocol {
  const { terms, amplitude, offset } = protocol.initial;
  return { ...protocol, lengthJitter: 0.1, initial: { terms, waveNumbers, amplitude, offset } };
}

/** 440 frames `dt` apart, which start at the time at which the kept frames of `protocol` do. */
function long(protocol: Protocol, dt: number): Protocol {
  const start = protocol.duration * (1 - protocol.frames / protocol.solvedFrames);
  const solvedFrames = Math.round(start / dt) + 440;
  return { ...protocol, frames: 440, solvedFrames, duration: (solvedFrames - 1) * dt };
}

/** The named protocols of each of the paper's equations. */
export const PAPER_PROTOCOLS: readonly { equation: string; protocols: Record<string, Protocol> }[] = [
  {
    equation: "kdv",
    protocols: {
      default: kdv,
      "40s": kdv,
      "20s": { ...kdv, duration: 50 },
      text: text(kdv, [1, 2, 3]),
      long: long(kdv, 0.5),
    },
  },
  { equation: "ks", protocols: { default: ks, text: text(ks, [1, 2, 3]), long: long(ks, 0.25) } },
  { equation: "burgers", protocols: { default: burgers, text: text(burgers, [3, 4, 5, 6]) } },
];
