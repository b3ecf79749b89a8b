import type { Equation } from "../equations/equation.ts";
import { parseEquation } from "../equations/parse.ts";
import { requireSolvable } from "../equations/solvable.ts";
import type { Grid } from "../grids/axis.ts";
import { requireChoice, requireKnownKeys } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import { findProtocolName, namedProtocols } from "./named_protocols.ts";
import { isRecord, requireProtocol, requireSettings } from "./protocol_checks.ts";
import { protocolGrid } from "./protocol_layout.ts";
import type { Protocol, ProtocolChanges, ProtocolChoice, SineSeries } from "./protocol_types.ts";
import { holdsWave, WIDTHS_HELD } from "./random_field.ts";

export type { Protocol, ProtocolChanges, ProtocolChoice, SineSeries } from "./protocol_types.ts";

const SERIES_KEYS = ["terms", "waveNumbers", "amplitude", "offset"] as const;
const KEYS = [
  "points",
  "frames",
  "solvedFrames",
  "length",
  "lengthJitter",
  "duration",
  "durationJitter",
  "initial",
  "tolerance",
] as const;

function given<T extends object>(changes: T): T {
  return Object.fromEntries(Object.entries(changes).filter(([, value]) => value !== undefined)) as T;
}

function isWholeSeries(changes: Partial<SineSeries> | undefined): boolean {
  return SERIES_KEYS.every((key) => changes?.[key] !== undefined);
}

/** Whether changes leave nothing to a base, as the protocol that a run has stored does not. */
function isComplete(changes: ProtocolChanges, { system }: Equation): boolean {
  const hasAxes = [changes.y, changes.z].every((axis, i) =>
    i + 1 < system.dimensions ? axis?.points !== undefined && axis.length !== undefined : axis === undefined
  );
  return KEYS.every((key) => changes[key] !== undefined) && isWholeSeries(changes.initial) && hasAxes;
}

/**
 * A derived protocol's spectrum is our guess, and so yields to what is asked for: it becomes a sum of sines if
 * those are chosen, and narrows to fit fewer points.
 */
function adaptDerivedSeries(
  { width, ...sines }: SineSeries,
  changes: Partial<SineSeries>,
  grid: Grid,
): SineSeries {
  if (width === undefined || (changes?.terms ?? changes?.waveNumbers) !== undefined) return sines;
  let highest = Math.ceil(WIDTHS_HELD * width);
  while (highest > 1 && !holdsWave(grid, highest)) highest--;
  return { ...sines, width: Math.min(width, highest / WIDTHS_HELD) };
}

/** Refuses a change that the series would ignore. */
function requireEffect(base: SineSeries, changes: Partial<SineSeries>): void {
  if (base.logHeatRange !== undefined && changes.amplitude !== undefined) {
    throw new InputError(
      'initial.amplitude has no effect on a series that is scaled to initial.logHeatRange. Set that, or use base "text".',
    );
  }
  const ignored = (["terms", "waveNumbers", "width"] as const).find((key) => changes[key] !== undefined);
  if (ignored && (changes.powerLaw ?? base.powerLaw)) {
    throw new InputError(
      `initial.${ignored} has no effect on a spectrum that follows initial.powerLaw. ` +
        `Change that, or give all of ${SERIES_KEYS.join(", ")} for a sum of sines.`,
    );
  }
  const width = changes.width ?? base.width;
  if (width !== undefined && (changes.terms ?? changes.waveNumbers) !== undefined) {
    throw new InputError(
      `initial.terms and initial.waveNumbers have no effect on a spectrum of initial.width ${width}. ` +
        `Change that, or give all of ${SERIES_KEYS.join(", ")} for a sum of sines.`,
    );
  }
}

function changedComponents(base: SineSeries, { components }: Partial<SineSeries>): SineSeries["components"] {
  if (!isRecord(components)) return components ?? base.components;
  const changed = Object.entries(components!).map(([name, start]) => [
    name,
    isRecord(start) ? { ...base.components?.[name], ...given(start) } : start,
  ]);
  return { ...base.components, ...Object.fromEntries(changed) };
}

function changedSeries(base: SineSeries, changes: Partial<SineSeries>): SineSeries {
  if (!isRecord(changes)) {
    throw new InputError(
      `A protocol's initial must be an object with some of ${SERIES_KEYS.join(", ")}. ` +
        "For initial conditions of your own, pass a function as generate's option initial.",
    );
  }
  const known = [
    ...SERIES_KEYS,
    "limit",
    "logHeatRange",
    "width",
    "powerLaw",
    "patches",
    "components",
    "order",
  ];
  requireKnownKeys("A protocol's initial", changes, known);
  if (isWholeSeries(changes)) return given(changes) as SineSeries;
  requireEffect(base, changes);
  // A limit that was not itself changed follows the amplitude, which it would otherwise undo.
  const limit = base.limit && base.limit * ((changes.amplitude ?? base.amplitude) / base.amplitude);
  return given({ ...base, limit, ...given(changes), components: changedComponents(base, changes) });
}

/** An axis after the first. Unless told otherwise, the domain and its cells keep their proportions. */
function changedAxis(name: "y" | "z", base: Protocol, changes: ProtocolChanges): Protocol["y"] {
  const [own, change] = [base[name], changes[name]];
  if (!own) {
    if (change === undefined) return undefined;
    const [word, count] = name === "y" ? ["two", 2] : ["three", 3];
    throw new InputError(
      `A protocol's ${name} needs an equation in ${word} dimensions. Name ${name} in it, or if it has only Δ or ∇, ` +
        `give --dimensions ${count} (parseEquation's option dimensions).`,
    );
  }
  requireSettings(`A protocol's ${name}`, change ?? {}, ["points", "length"]);
  const inProportion = own.length * ((changes.length ?? base.length) / base.length);
  const length = change?.length ?? inProportion;
  const points = own.points * ((changes.points ?? base.points) / base.points) * (length / inProportion);
  return { points: change?.points ?? Math.round(points), length };
}

/** Refuses what `generate` has no values for, and what cannot be solved. */
function requireGenerable(equation: Equation): void {
  requireSolvable(equation);
  const { given: [first] = [] } = equation.system;
  if (!first) return;
  throw new InputError(
    `Data cannot be generated while ${first.name} has no value. Write it out in the equation, or solve from a file that holds it.`,
  );
}

/** An equation's protocol: by name, or as changes to a named one. */
export function protocolFor(equation: Equation | string, choice: ProtocolChoice = "default"): Protocol {
  if (typeof choice !== "string" && !isRecord(choice)) {
    throw new InputError(
      'protocol must be a name, such as "default", or an object of changes, such as { points: 128 }.',
    );
  }
  const parsed = parseEquation(equation);
  requireGenerable(parsed);
  const { base: name = "default", ...changes }: ProtocolChanges = typeof choice === "string"
    ? { base: choice }
    : given(choice);
  requireKnownKeys("A protocol", changes, ["base", ...KEYS, "y", "z"]);
  // A complete protocol needs no pilot solves.
  const named = name === "default" && isComplete(changes, parsed)
    ? { default: changes as Protocol }
    : namedProtocols(parsed);
  const base = named[requireChoice(`The protocol of ${parsed.name}`, name, Object.keys(named))];
  const frames = changes.frames ?? Math.min(base.frames, changes.solvedFrames ?? Infinity);
  // A protocol that starts at time 0 still does so with another number of frames.
  const solvedFrames = base.solvedFrames === base.frames ? frames : Math.max(frames, base.solvedFrames);
  const { initial = {} } = changes;
  const sized = given({
    ...base,
    frames,
    solvedFrames,
    ...changes,
    y: changedAxis("y", base, changes),
    z: changedAxis("z", base, changes),
    initial: base.initial,
  });
  const series = findProtocolName(parsed)
    ? base.initial
    : adaptDerivedSeries(base.initial, initial, protocolGrid(sized));
  const protocol = { ...sized, initial: changedSeries(series, initial) };
  requireProtocol(parsed, protocol);
  return structuredClone(protocol);
}
