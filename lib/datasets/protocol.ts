import type { Equation } from "../equations/equation.ts";
import { parseEquation } from "../equations/parse.ts";
import { burgersFormOf } from "../solvers/cole_hopf.ts";
import { requireFinite, requireSize, settleOptions } from "../solvers/problem.ts";
import { requireChoice, requireInteger, requireKnownKeys, requirePositive } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import { derivedProtocol } from "./derived_protocol.ts";
import { PAPER_PROTOCOLS } from "./paper_protocols.ts";
import type { Protocol, ProtocolChoice, SineSeries } from "./protocol_types.ts";

export { protocolLayout } from "./protocol_layout.ts";
export type { Protocol, ProtocolChanges, ProtocolChoice, SineSeries } from "./protocol_types.ts";

const SERIES_KEYS = ["terms", "waveNumbers", "amplitude", "offset"] as const;

function namedProtocols(equation: Equation): Record<string, Protocol> {
  const entry = PAPER_PROTOCOLS.find((entry) => parseEquation(entry.equation).text === equation.text);
  return entry?.protocols ?? { default: derivedProtocol(equation) };
}

function isRecord(value: unknown): boolean {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value);
}

function given<T extends object>(changes: T): T {
  return Object.fromEntries(Object.entries(changes).filter(([, value]) => value !== undefined)) as T;
}

function changedSeries(base: SineSeries, changes: Partial<SineSeries>): SineSeries {
  if (!isRecord(changes)) {
    throw new InputError(
      `A protocol's initial must be an object with some of ${SERIES_KEYS.join(", ")}. ` +
        "For initial conditions of your own, pass a function as generate's option initial.",
    );
  }
  requireKnownKeys("A protocol's initial", changes, [...SERIES_KEYS, "limit", "logHeatRange"]);
  if (SERIES_KEYS.every((key) => changes[key] !== undefined)) return given(changes) as SineSeries;
  if (base.logHeatRange !== undefined && changes.amplitude !== undefined) {
    throw new InputError(
      'initial.amplitude has no effect on a series that is scaled to initial.logHeatRange. Set that, or use base "text".',
    );
  }
  // A limit that was not itself changed follows the amplitude, which it would otherwise undo.
  const limit = base.limit && base.limit * ((changes.amplitude ?? base.amplitude) / base.amplitude);
  return given({ ...base, limit, ...given(changes) });
}

function requireProtocol(equation: Equation, protocol: Protocol): void {
  const { initial, points, frames } = protocol;
  requireSize(frames, points);
  requireInteger("solvedFrames", protocol.solvedFrames, Math.max(2, frames), 1e6);
  for (const name of ["length", "duration"] as const) {
    requirePositive(name, protocol[name]);
    const jitter = protocol[`${name}Jitter`];
    if (typeof jitter === "number" && jitter >= 0 && jitter < 1) continue;
    throw new InputError(`${name}Jitter must be at least 0 and less than 1, but is ${jitter}.`);
  }
  settleOptions(equation, { tolerance: protocol.tolerance });
  requireInteger("initial.terms", initial.terms, 1, 1000);
  requirePositive("initial.amplitude", initial.amplitude);
  requireFinite("initial.offset", initial.offset);
  if (!Array.isArray(initial.waveNumbers) || initial.waveNumbers.length === 0) {
    throw new InputError("initial.waveNumbers must be a list of whole numbers, such as [1, 2, 3].");
  }
  for (const wave of initial.waveNumbers) {
    if (2 * requireInteger("Each of initial.waveNumbers", wave, 1) < points) continue;
    throw new InputError(
      `${points} points cannot hold wave number ${wave}. Use more points or lower initial.waveNumbers.`,
    );
  }
  if (initial.limit !== undefined) requirePositive("initial.limit", initial.limit);
  if (initial.logHeatRange === undefined) return;
  requirePositive("initial.logHeatRange", initial.logHeatRange);
  if (!burgersFormOf(equation.terms)) {
    throw new InputError("initial.logHeatRange applies only to Burgers equations.");
  }
}

/**
 * An equation's data protocol: by name ("default"; for the paper's equations also "text", for KdV and KS
 * "long", for KdV "20s" and "40s"), or as changes to a named one. Any other equation's default is derived
 * from the scales of its terms.
 *
 * ```ts
 * import { protocolFor } from "@lpsda/lpsda";
 * protocolFor("kdv", "20s").duration; // 50
 * protocolFor("u_t = u_xx + u - u^2", { points: 64, initial: { waveNumbers: [1, 2] } });
 * ```
 */
export function protocolFor(equation: Equation | string, choice: ProtocolChoice = "default"): Protocol {
  if (typeof choice !== "string" && !isRecord(choice)) {
    throw new InputError(
      'protocol must be a name, such as "default", or an object of changes, such as { points: 128 }.',
    );
  }
  const parsed = parseEquation(equation), named = namedProtocols(parsed);
  const { base: name = "default", initial = {}, y: _, ...changes } = typeof choice === "string"
    ? { base: choice }
    : given(choice);
  const base = named[requireChoice(`The protocol of ${parsed.name}`, name, Object.keys(named))];
  requireKnownKeys("A protocol", changes, ["base", ...Object.keys(base)]);
  const frames = changes.frames ?? Math.min(base.frames, changes.solvedFrames ?? Infinity);
  // A protocol that starts at time 0 still does so with another number of frames.
  const solvedFrames = base.solvedFrames === base.frames ? frames : Math.max(frames, base.solvedFrames);
  const protocol = {
    ...base,
    frames,
    solvedFrames,
    ...changes,
    initial: changedSeries(base.initial, initial),
  };
  requireProtocol(parsed, protocol);
  return structuredClone(protocol);
}
