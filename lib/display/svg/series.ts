import { isDrawable, type StyledPanel, type StyledSeries } from "../scales.ts";
import { fractionAlong } from "./axes.ts";
import { type Box, rectangle, round } from "./page.ts";
import { drawMarks, Plot } from "./plot.ts";

const DASHES = { solid: undefined, dashed: "6 4", dotted: "0.1 4", none: undefined };
/** Points are drawn as shares of the panel's width and height. */
const UNIT = { range: [0, 1] } as const;

interface Point {
  x: number;
  y: number;
  low?: number;
  high?: number;
}

function errorMarks(points: Point[], series: StyledSeries, box: Box): Plot.Markish[] {
  if (!series.low) return [];
  if (series.band) {
    return [Plot.areaY(points, { x: "x", y1: "low", y2: "high", fill: series.color, fillOpacity: 0.16 })];
  }
  const style = { stroke: series.color, strokeWidth: 1.2 };
  const cap = 3 / box.width;
  return [
    Plot.ruleX(points, { x: "x", y1: "low", y2: "high", ...style }),
    ["low", "high"].map((y) =>
      Plot.ruleY(points, { y, x1: (p) => p.x - cap, x2: (p) => p.x + cap, ...style })
    ),
  ];
}

function lineMarks(line: Point[], dots: Point[], series: StyledSeries): Plot.Markish[] {
  const { color, markers, shape } = series;
  const strokeWidth = series.line === "dashed" ? 1.5 : series.line === "dotted" ? 2 : 1.8;
  const paint = markers === "hollow" ? { fill: "#fff", stroke: color, strokeWidth: 1.4 } : { fill: color };
  const strokeDasharray = DASHES[series.line];
  return [
    series.line === "none"
      ? null
      : Plot.line(line, { x: "x", y: "y", stroke: color, strokeWidth, strokeDasharray }),
    markers ? Plot.dot(dots, { x: "x", y: "y", r: 3.6, symbol: shape, ...paint }) : null,
  ];
}

export function blowUpArrow(x: number, top: number, color: string): string {
  return `<path d="M${round(x)},${
    round(top)
  }l5,8h-3.8v8h-2.4v-8h-3.8z" fill="${color}" stroke="#fff" stroke-width="0.5"/>`;
}

/** A series as its legend shows it. */
export function drawSample(box: Box, series: StyledSeries): string {
  const marks = lineMarks([{ x: 0, y: 0.5 }, { x: 1, y: 0.5 }], [{ x: 0.5, y: 0.5 }], series);
  return drawMarks(box, UNIT, UNIT, marks);
}

function listPoints(series: StyledSeries, { x, y }: StyledPanel): Point[] {
  // Renderers give up on coordinates far outside the page.
  const share = (value: number, axis: StyledPanel["x"]): number =>
    isDrawable(value, axis.log) ? Math.min(100, Math.max(-100, fractionAlong(value, axis))) : NaN;
  return Array.from(series.x, (position, i) => {
    const point = { x: share(position, x), y: share(series.y[i], y) };
    if (!series.low || !series.high || Number.isNaN(point.y)) return point;
    // An error bar that reaches zero runs off the bottom of a log axis.
    return {
      ...point,
      low: y.log && series.low[i] <= 0 ? -1 : share(series.low[i], y),
      high: share(series.high[i], y),
    };
  });
}

/** Cuts a drawing off at the edges of a box. */
export function clipped(box: Box, drawing: string): string {
  // Figures inlined in one page share their ids, so equal ids must mean equal shapes.
  const id = `lpsda-${[box.left, box.top, box.width, box.height].map(round).join("-")}`;
  return `<clipPath id="${id}"><rect ${rectangle(box)}/></clipPath><g clip-path="url(#${id})">${drawing}</g>`;
}

export function drawSeries(box: Box, panel: StyledPanel): string {
  const points = panel.series.map((series) => listPoints(series, panel));
  const marks = [
    panel.series.map((series, i) => errorMarks(points[i], series, box)),
    panel.series.map((series, i) => lineMarks(points[i], points[i], series)),
  ];
  const arrows = panel.series.map(({ blowUpAt = NaN, color }) => {
    const at = fractionAlong(blowUpAt, panel.x);
    return at >= 0 && at <= 1 ? blowUpArrow(box.left + at * box.width, box.top + 2, color) : "";
  });
  return clipped(box, drawMarks(box, UNIT, UNIT, marks)) + arrows.join("");
}
