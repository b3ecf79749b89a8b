import { findBurgersForm } from "../equations/burgers.ts";
import type { Equation } from "../equations/equation.ts";
import { AXIS_NAMES, shapeOf } from "../grids/axis.ts";
import { requireFinite, requireSize, settleOptions } from "../solvers/problem.ts";
import { requireInteger, requireKnownKeys, requirePositive } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import { forcingPeriods } from "./forcing.ts";
import { protocolGrid } from "./protocol_layout.ts";
import type { Protocol, SineSeries } from "./protocol_types.ts";
import { highestWave, holdsWave } from "./random_field.ts";

/** Whether a value is an object of named settings. */
export function isRecord(value: unknown): boolean {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value);
}

/** Refuses, by name, anything but an object with some of `keys`. */
export function requireSettings(name: string, value: object, keys: readonly string[]): void {
  if (!isRecord(value)) throw new InputError(`${name} must be an object with some of ${keys.join(", ")}.`);
  requireKnownKeys(name, value, keys);
}

function requireSpans(protocol: Protocol): void {
  for (const name of ["length", "duration"] as const) {
    requirePositive(name, protocol[name]);
    const jitter = protocol[`${name}Jitter`];
    if (typeof jitter === "number" && jitter >= 0 && jitter < 1) continue;
    throw new InputError(`${name}Jitter must be at least 0 and less than 1, but is ${jitter}.`);
  }
  if (protocol.y) requirePositive("y.length", protocol.y.length);
  if (protocol.z) requirePositive("z.length", protocol.z.length);
}

function requireForcingFits(equation: Equation, protocol: Protocol): void {
  const grid = protocolGrid(protocol);
  forcingPeriods(equation.system).forEach((period, axis) => {
    if (period === undefined) return;
    if (protocol.lengthJitter > 0) {
      throw new InputError("lengthJitter must be 0, since the equation's sines and cosines fix the period.");
    }
    const count = grid[axis].length / period;
    if (Math.abs(count - Math.round(count)) <= 1e-6 * count) return;
    throw new InputError(
      `The length in ${AXIS_NAMES[axis]} must be a multiple of ${period}, the period of the equation's ` +
        `sines and cosines, but is ${grid[axis].length}.`,
    );
  });
}

function requireSeries(equation: Equation, series: SineSeries): void {
  requireInteger("initial.terms", series.terms, 1, 1000);
  requirePositive("initial.amplitude", series.amplitude);
  requireFinite("initial.offset", series.offset);
  requireFinite("initial.patches", series.patches ?? 0);
  if (!Array.isArray(series.waveNumbers) || series.waveNumbers.length === 0) {
    throw new InputError("initial.waveNumbers must be a list of whole numbers, such as [1, 2, 3].");
  }
  for (const wave of series.waveNumbers) requireInteger("Each of initial.waveNumbers", wave, 1);
  for (const name of ["limit", "width", "logHeatRange"] as const) {
    if (series[name] !== undefined) requirePositive(`initial.${name}`, series[name]);
  }
  if (series.powerLaw !== undefined) {
    requireSettings("initial.powerLaw", series.powerLaw, ["exponent", "corner", "highest"]);
    requirePositive("initial.powerLaw.exponent", series.powerLaw.exponent);
    requireFinite("initial.powerLaw.corner", series.powerLaw.corner);
    requireInteger("initial.powerLaw.highest", series.powerLaw.highest, 1);
  }
  if (series.logHeatRange !== undefined && !findBurgersForm(equation.system)) {
    throw new InputError("initial.logHeatRange applies only to Burgers equations.");
  }
  const { components } = equation.system;
  const { order = components } = series;
  if (!Array.isArray(order) || order.toSorted().join() !== components.toSorted().join()) {
    throw new InputError(`initial.order must list each of ${components.join(", ")} once.`);
  }
  requireSettings("initial.components", series.components ?? {}, components);
  for (const [name, start] of Object.entries(series.components ?? {})) {
    requireSettings(`initial.components.${name}`, start, ["offset", "scale"]);
    requireFinite(`initial.components.${name}.offset`, start.offset ?? 0);
    requireFinite(`initial.components.${name}.scale`, start.scale ?? 1);
  }
}

function requireWavesFit(protocol: Protocol): void {
  const grid = protocolGrid(protocol);
  const wave = highestWave(protocol.initial);
  if (holdsWave(grid, wave)) return;
  const { powerLaw, width } = protocol.initial;
  const setting = powerLaw ? "powerLaw.highest" : width === undefined ? "waveNumbers" : "width";
  throw new InputError(
    `${shapeOf(grid).join(" × ")} points cannot hold wave number ${wave}. ` +
      `Use more points or lower initial.${setting}.`,
  );
}

/** Refuses, by name, a setting that is impossible or does not suit the equation. */
export function requireProtocol(equation: Equation, protocol: Protocol): void {
  requireSpans(protocol);
  requireSize(protocol.frames, shapeOf(protocolGrid(protocol)), equation.system.components.length);
  requireInteger("solvedFrames", protocol.solvedFrames, Math.max(2, protocol.frames), 1e6);
  requireForcingFits(equation, protocol);
  settleOptions(equation, { tolerance: protocol.tolerance });
  requireSeries(equation, protocol.initial);
  requireWavesFit(protocol);
}
