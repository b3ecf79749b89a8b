import { frameSize } from "../grids/trajectory.ts";
import { requireChoice, requireInteger, requireKnownKeys, requirePositive } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import { chooseComponent, findStaticField } from "./components.ts";
import type {
  Axis,
  ColorOptions,
  HeatMapPanel,
  HeatMapsOptions,
  LineChartOptions,
  Series,
} from "./figure_options.ts";

const MOST_PANELS = 36;
const MOST_POINTS = 100_000;
export const MOST_COLUMNS = 6;
export const COLOR_KEYS = ["component", "slice", "label", "colors", "range"];

export function checkFrame(
  what: string,
  options: { title: string; columns?: number },
  panels: unknown,
): void {
  if (typeof options.title !== "string") throw new InputError(`${what} needs a title.`);
  if (!Array.isArray(panels)) throw new InputError(`${what} needs an array of panels.`);
  requireInteger("The number of panels", panels.length, 1, MOST_PANELS);
  if (options.columns !== undefined) requireInteger("columns", options.columns, 1, MOST_COLUMNS);
}

function checkRange(range: readonly [number, number] | undefined, log: boolean | undefined): void {
  if (range === undefined) return;
  if (range.length === 2 && range.every(Number.isFinite) && range[0] < range[1] && (!log || range[0] > 0)) {
    return;
  }
  throw new InputError(`range must be two rising ${log ? "positive " : ""}numbers, but is [${range}].`);
}

function checkColors({ colors = "diverging", range }: ColorOptions): void {
  checkRange(range, requireChoice("colors", colors, ["diverging", "sequential", "log"]) === "log");
}

/** Checks the panels or rows of a figure that draws trajectories. */
export function checkFields(what: string, panels: readonly HeatMapPanel[], defaults: ColorOptions): void {
  panels.forEach((panel, index) => {
    const name = `${what} ${index + 1}`;
    const trajectory = panel?.trajectory;
    if (
      !trajectory?.values?.length || !trajectory.axes ||
      trajectory.values.length !== trajectory.frames * frameSize(trajectory)
    ) {
      throw new InputError(`${name} must be { trajectory }, with frames × components × points values.`);
    }
    requireKnownKeys(name, panel, ["trajectory", "title", ...COLOR_KEYS]);
    for (const { length } of trajectory.axes) requirePositive("length", length);
    if (!trajectory.steady) requirePositive("dt", trajectory.dt);
    chooseComponent(trajectory, panel.component ?? defaults.component);
    checkColors({ ...defaults, ...panel });
  });
}

export function checkHeatMaps(options: HeatMapsOptions): void {
  const keys = ["title", "panels", "columns", "shared", "timeAxis", "rowTitles", ...COLOR_KEYS];
  requireKnownKeys("heatMaps", options, keys);
  checkFrame("heatMaps", options, options.panels);
  requireChoice("timeAxis", options.timeAxis ?? "vertical", ["vertical", "horizontal"]);
  const { rowTitles = [] } = options;
  if (!Array.isArray(rowTitles) || rowTitles.some((title) => typeof title !== "string")) {
    throw new InputError("rowTitles must be an array of texts.");
  }
  checkFields("Panel", options.panels, options);
  options.panels.forEach(({ trajectory, component = options.component }, index) => {
    const { axes, frames, steady } = trajectory, name = `Panel ${index + 1}`;
    if (axes.length === 1 && steady) {
      throw new InputError(
        `${name} is a steady field on a line, which is one curve. Draw it with lineChart.`,
      );
    }
    if (axes.length === 1 || frames === 1 || findStaticField(trajectory, component)) return;
    throw new InputError(
      `${name} is a ${axes.length}D field over time, which one heat map cannot show. ` +
        "Use snapshots({ title, rows: [{ trajectory }] }) or animation({ title, panels: [{ trajectory }] }).",
    );
  });
}

function checkAxis(axis: Axis): void {
  requireKnownKeys("An axis", axis, ["label", "log", "range", "ticks", "tickLabels"]);
  checkRange(axis.range, axis.log);
  if (axis.tickLabels && axis.tickLabels.length !== axis.ticks?.length) {
    throw new InputError("tickLabels needs ticks, as many as there are labels.");
  }
}

function checkSeries(series: Series, index: number): void {
  const name = `Series ${JSON.stringify(series?.label ?? index + 1)}`;
  if (series?.x?.length === undefined || !series.y) throw new InputError(`${name} needs the arrays x and y.`);
  const arrays = ["y", "error", "low", "high"] as const;
  requireKnownKeys(name, series, ["label", "x", ...arrays, "band", "line", "markers", "group", "blowUpAt"]);
  requireInteger(`${name}: the number of points`, series.x.length, 0, MOST_POINTS);
  requireChoice("line", series.line ?? "solid", ["solid", "dashed", "dotted", "none"]);
  for (const key of arrays) {
    if (series[key] === undefined || series[key].length === series.x.length) continue;
    throw new InputError(`${name} has ${series.x.length} values of x but ${series[key].length} of ${key}.`);
  }
}

export function checkLineChart(options: LineChartOptions): void {
  requireKnownKeys("lineChart", options, ["title", "x", "y", "series", "panels", "columns", "shared"]);
  if (!options.series === !options.panels) throw new InputError("lineChart needs either series or panels.");
  const panels = options.panels ?? [{ series: options.series! }];
  checkFrame("lineChart", options, panels);
  for (const panel of panels) {
    if (!Array.isArray(panel?.series)) throw new InputError("series must be an array of { x, y }.");
    requireKnownKeys("A line chart panel", panel, ["title", "series", "x", "y"]);
    for (const axis of [options.x, options.y, panel.x, panel.y]) {
      if (axis !== undefined && typeof axis !== "object") {
        throw new InputError(`An axis is an object, such as { label: ${JSON.stringify(axis)} }.`);
      }
    }
    checkAxis({ ...options.x, ...panel.x });
    checkAxis({ ...options.y, ...panel.y });
    panel.series.forEach(checkSeries);
  }
}
