import { isForced } from "../../generation/forcing.ts";
import type { ProtocolChoice } from "../../generation/protocol.ts";
import { settleGeneration } from "../../generation/walled_protocol.ts";
import type { Equation } from "../../equations/equation.ts";
import { InputError } from "../../support/errors.ts";
import { type Flags, given, type Values } from "../verb.ts";
import { wallFlags, wallsFrom } from "./walls.ts";

const section = "Generating data (each option changes one setting of the protocol)";

export const protocolFlags = {
  protocol: {
    type: "text",
    value: "NAME",
    section,
    help: "default; text (kdv, ks, burgers); long (kdv, ks); 20s, 40s (kdv)",
  },
  length: { type: "number", section, help: "the period in x" },
  yLength: { type: "number", section, help: "the period in y (default in proportion to x)" },
  zLength: { type: "number", section, help: "likewise in z" },
  duration: { type: "number", section, help: "the time span solved, from t = 0" },
  jitter: { type: "number", section, help: "the share by which length and duration vary; 0 fixes them" },
  points: { type: "integer", least: 2, section, help: "grid points in x" },
  yPoints: {
    type: "integer",
    least: 2,
    section,
    help: "grid points in y (default as closely spaced as in x)",
  },
  zPoints: { type: "integer", least: 2, section, help: "likewise in z" },
  frames: { type: "integer", least: 1, section, help: "frames kept: the last of those solved" },
  solvedFrames: { type: "integer", least: 2, section, help: "frames over the whole time span" },
  terms: { type: "integer", least: 1, section, help: "sines in an initial condition" },
  waveNumbers: { type: "text", value: "LIST", section, help: "their wave numbers, such as 1,2,3" },
  spectralWidth: { type: "number", section, help: "in their place, a Gaussian spectrum this wide" },
  amplitude: { type: "number", section, help: "a sine's largest amplitude, or a spectrum's spread" },
  offset: { type: "number", section, help: "the mean of an initial condition" },
  ...wallFlags,
} as const satisfies Flags;

function parseWaveNumbers(text: string): number[] {
  if (/^\s*\d+([\s,]+\d+)*\s*$/.test(text)) return text.match(/\d+/g)!.map(Number);
  throw new InputError(`--wave-numbers must be whole numbers such as 1,2,3, but is ${JSON.stringify(text)}.`);
}

/** The protocol that the flags choose, checked: just its name if nothing is changed. */
export function protocolFrom(values: Values<typeof protocolFlags>, equation: Equation): ProtocolChoice {
  const { protocol: base = "default", length, duration, jitter, points, frames, solvedFrames } = values;
  const { terms, amplitude, offset, spectralWidth: width } = values;
  const waveNumbers = values.waveNumbers === undefined ? undefined : parseWaveNumbers(values.waveNumbers);
  const initial = given({ terms, waveNumbers, width, amplitude, offset });
  const y = given({ points: values.yPoints, length: values.yLength });
  const z = given({ points: values.zPoints, length: values.zLength });
  const changes = given({
    length,
    duration,
    // A forcing fixes the period.
    lengthJitter: isForced(equation.system) ? undefined : jitter,
    durationJitter: jitter,
    points,
    y: Object.keys(y).length ? y : undefined,
    z: Object.keys(z).length ? z : undefined,
    frames,
    solvedFrames,
    initial: Object.keys(initial).length ? initial : undefined,
  });
  const choice = Object.keys(changes).length ? { base, ...changes } : base;
  settleGeneration(equation, { protocol: choice, ...wallsFrom(values) });
  return choice;
}
