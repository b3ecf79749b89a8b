import type { Axis } from "../figure_options.ts";
import { type Box, MUTED, round, text, textWidth } from "./page.ts";
import type { Scale } from "./plot.ts";

/** A labelled place on an axis; `at` runs from 0 to 1. */
export interface Tick {
  at: number;
  label: string;
}

/** The room below a panel for its ticks and label. */
export const AXIS_HEIGHT = 40;
const LEAST_LINE_HEIGHT = 11;

/** How far along a scale a value lies, from 0 to 1. */
export function fractionAlong(value: number, { range: [low, high], log }: Scale): number {
  if (!log) return (value - low) / (high - low);
  return (Math.log(value) - Math.log(low)) / (Math.log(high) - Math.log(low));
}

function tickLabel(value: number, powers: boolean): string {
  if (!powers || value === 0) return String(Number(value.toPrecision(12))).replace("-", "−");
  const [mantissa, exponent] = Number(value.toPrecision(12)).toExponential().split("e");
  const raised = [...String(Number(exponent))].map((digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)] ?? "⁻").join("");
  return `${mantissa === "1" ? "" : `${mantissa.replace("-", "−")}×`}10${raised}`;
}

function multiples(low: number, high: number, step: number): number[] {
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, i) => (first + i) * step);
}

/** Multiples of 1, 2 or 5 times a power of ten, at most `most` steps across the range. */
function roundValues(low: number, high: number, most: number, leastStep = 0): number[] {
  const rough = Math.max(high / most - low / most, leastStep);
  const power = 10 ** Math.floor(Math.log10(rough));
  return multiples(low, high, power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10));
}

function logValues(low: number, high: number, most: number): number[] {
  const [from, to] = [Math.log10(low), Math.log10(high)];
  if (to - from < 0.8) return roundValues(low, high, most);
  const decades = roundValues(from, to, most, 1).map((exponent) => Number(`1e${exponent}`));
  if (to - from > 2.5 || decades.length >= 3) return decades;
  const factors = 3 * (to - from) <= most ? [1, 2, 5] : [1, 3];
  return multiples(Math.floor(from), to, 1).flatMap((exponent) =>
    factors.map((factor) => factor * 10 ** exponent)
  );
}

/** The ticks of an axis, about `spacing` pixels apart or more. */
export function chooseTicks(axis: Axis & Scale, pixels: number, spacing: number): Tick[] {
  const most = Math.min(10, Math.max(4, pixels / spacing));
  const values = axis.ticks ?? (axis.log ? logValues : roundValues)(axis.range[0], axis.range[1], most);
  const shown = (value: number): boolean => Math.abs(fractionAlong(value, axis) - 0.5) <= 0.5 + 1e-9;
  const sizes = values.filter((value) => value !== 0 && shown(value)).map(Math.abs);
  const powers = Math.min(...sizes) < (axis.log ? 0.99e-3 : 0.99e-4) || Math.max(...sizes) >= 1e5;
  return values.flatMap((value, index) =>
    shown(value)
      ? [{ at: fractionAlong(value, axis), label: axis.tickLabels?.[index] ?? tickLabel(value, powers) }]
      : []
  );
}

/** The room beside a panel for these ticks and, if there is one, a label. */
export function axisWidth(ticks: Tick[], label?: string): number {
  return 9 + Math.max(0, ...ticks.map((tick) => textWidth(tick.label, 11.5))) + (label ? 17 : 0);
}

function strokes(path: string[], color: string): string {
  return path.length ? `<path d="${path.join("")}" stroke="${color}" fill="none"/>` : "";
}

function labels(texts: string[], anchor: string): string {
  return `<g font-size="11" fill="${MUTED}" text-anchor="${anchor}">${texts.join("")}</g>`;
}

export function gridLines(box: Box, x: Tick[], y: Tick[]): string {
  return strokes([
    ...x.map(({ at }) => `M${round(box.left + at * box.width)},${round(box.top)}v${round(box.height)}`),
    ...y.map(({ at }) => `M${round(box.left)},${round(box.top + (1 - at) * box.height)}h${round(box.width)}`),
  ], "#e8ebee");
}

export function bottomAxis(box: Box, ticks: Tick[], label?: string): string {
  const y = box.top + box.height;
  const xs = ticks.map(({ at }) => round(box.left + at * box.width));
  // Where labels would touch, only every second or third is written.
  const crowding = ticks.slice(1).map((tick, i) =>
    (textWidth(tick.label + ticks[i].label, 11) / 2 + 4) / Math.abs(xs[i + 1] - xs[i])
  );
  const stride = Math.ceil(Math.max(1, ...crowding));
  return strokes(xs.map((x) => `M${x},${round(y)}v4`), MUTED) +
    labels(ticks.map((tick, i) => i % stride ? "" : text(xs[i], y + 16, tick.label)), "middle") +
    (label ? text(box.left + box.width / 2, y + 32, label, { anchor: "middle" }) : "");
}

/** An axis on the left (`side` -1) or right (1) of a box, within `room` pixels. */
export function sideAxis(box: Box, side: -1 | 1, ticks: Tick[], room: number, label?: string): string {
  const x = side < 0 ? box.left : box.left + box.width;
  const ys = ticks.map(({ at }) => round(box.top + (1 - at) * box.height));
  // Where labels would touch, only every second or third is written.
  const stride = ys.length > 1
    ? Math.ceil(LEAST_LINE_HEIGHT / Math.max(1, Math.abs(ys.at(-1)! - ys[0]) / (ys.length - 1)))
    : 1;
  // A single letter reads better upright.
  const upward = label?.length !== 1;
  const labelX = (side < 0 ? x - room + 10 : x + room - 4) - (upward ? 0 : 4);
  const labelY = box.top + box.height / 2 + (upward ? 0 : 4);
  return strokes(ys.map((y) => `M${round(x)},${y}h${4 * side}`), MUTED) +
    labels(
      ticks.map((tick, i) => i % stride ? "" : text(x + 7 * side, ys[i] + 4, tick.label)),
      side < 0 ? "end" : "start",
    ) +
    (label ? text(labelX, labelY, label, { anchor: "middle", upward }) : "");
}
