// What the SVG and the interactive form of a figure have in common: ranges, colours and the grid of panels.
import type { Axis, ColorOptions, HeatMapPanel, LineChartOptions, Series } from "./figure_options.ts";

export type Range = readonly [number, number];

export function arrangePanels(panels: number, columns?: number): { columns: number; rows: number } {
  columns = Math.min(panels, columns ?? (panels === 4 ? 2 : 3));
  return { columns, rows: Math.ceil(panels / columns) };
}

export function isDrawable(value: number, log?: boolean): boolean {
  return Number.isFinite(value) && (!log || value > 0);
}

/** The least and greatest drawable values, never equal. */
function measureExtent(arrays: readonly ArrayLike<number>[], log?: boolean): Range {
  let low = Infinity, high = -Infinity;
  for (const values of arrays) {
    for (let i = 0; i < values.length; i++) {
      if (!isDrawable(values[i], log)) continue;
      low = Math.min(low, values[i]);
      high = Math.max(high, values[i]);
    }
  }
  if (low > high) low = high = log ? 1 : 0;
  if (high - low > 1e-12 * Math.abs(high)) return [low, high];
  const margin = Math.abs(low) / 2 || 1;
  return [low - margin, high + margin];
}

export type ColorScale = Required<Pick<ColorOptions, "label" | "colors" | "range">>;

/** Below the peak by more decades than this is mostly rounding, which would use up the colours. */
const DECADES = 6;

/** The colour scale of each panel from `shownPanel`. Panels that share a scale get the same object. */
export function fitColorScales(
  panels: readonly HeatMapPanel[],
  shared = true,
  listValues: (index: number) => Float64Array[] = (index) => [panels[index].trajectory.values],
): ColorScale[] {
  const wishes = panels.map(({ label, colors, range }) => ({ label: label!, colors: colors!, range }));
  const keys = wishes.map((wish, index) => shared ? JSON.stringify(wish) : index);
  const scales = new Map([...Map.groupBy(keys.keys(), (index) => keys[index])].map(([key, members]) => {
    const wish = wishes[members[0]];
    const [low, high] = measureExtent(members.flatMap((index) => listValues(index)), wish.colors === "log");
    const size = Math.max(-low, high);
    const ranges: Record<ColorScale["colors"], Range> = {
      diverging: [-size, size],
      sequential: [low, high],
      log: [Math.max(low, high / 10 ** DECADES), high],
    };
    return [key, { ...wish, range: wish.range ?? ranges[wish.colors] }];
  }));
  return keys.map((key) => scales.get(key)!);
}

/** Okabe and Ito's colour-blind-safe set without its yellow, then three of Paul Tol's. */
const PALETTE = [
  ...["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#333333"],
  ...["#882255", "#999933", "#332288"],
];
const SHAPES = ["circle", "square", "triangle", "diamond", "star"] as const;

/** A series with its defaults filled in. */
export interface StyledSeries extends Series {
  line: NonNullable<Series["line"]>;
  markers: NonNullable<Series["markers"]>;
  color: string;
  shape: typeof SHAPES[number];
}

export interface StyledPanel {
  title?: string;
  series: StyledSeries[];
  x: Axis & { range: Range };
  y: Axis & { range: Range };
}

function styled(series: Series, group: number): StyledSeries {
  const { x, y, error, line = "solid" } = series;
  const bound = (sign: number) => error && Array.from(y, (value, i) => value + sign * error[i]);
  const low = series.low ?? bound(-1) ?? (series.high && y);
  const high = series.high ?? bound(1) ?? (series.low && y);
  return {
    ...series,
    low,
    high,
    line,
    markers: series.markers ?? (line === "none" || x.length === 1 || (low !== undefined && !series.band)),
    blowUpAt: series.blowUpAt ?? x[Array.from(y).findIndex((value) => Math.abs(value) === Infinity)],
    color: PALETTE[group % PALETTE.length],
    shape: SHAPES[group % SHAPES.length],
  };
}

export function padded([low, high]: Range, share: number, log?: boolean): Range {
  if (!log) return [low - share * (high - low), high + share * (high - low)];
  const factor = 10 ** (share * (Math.log10(high) - Math.log10(low)));
  return [Math.max(low / factor, Number.MIN_VALUE), Math.min(high * factor, Number.MAX_VALUE)];
}

function verticalRange(all: StyledSeries[], log?: boolean): Range {
  const [low, high] = measureExtent(
    all.flatMap((series) => [series.y, series.low ?? [], series.high ?? []]),
    log,
  );
  // An error bar that reaches nearly to zero must not squeeze the data into the top of a log axis.
  const floor = log ? measureExtent(all.map((series) => series.y), log)[0] / 3 : -Infinity;
  return padded([Math.max(low, floor), high], 0.06, log);
}

/** The panels of a line chart, with every default filled in. */
export function stylePanels(options: LineChartOptions): StyledPanel[] {
  const groups: (string | number)[] = [];
  const panels = (options.panels ?? [{ series: options.series! }]).map((panel) => ({
    title: panel.title,
    x: { ...options.x, ...panel.x },
    y: { ...options.y, ...panel.y },
    series: panel.series.map((series, index) => {
      const group = series.group ?? series.label ?? index;
      if (!groups.includes(group)) groups.push(group);
      return styled(series, groups.indexOf(group));
    }),
  }));
  return panels.map((panel) => {
    const { x, y, series } = panel;
    const peers = options.shared
      ? panels.filter((other) => JSON.stringify(other.y) === JSON.stringify(y))
      : [panel];
    const extent = measureExtent(series.flatMap((one) => [one.x, [one.blowUpAt ?? NaN]]), x.log);
    const margin = series.some((one) => one.markers || one.blowUpAt !== undefined) ? 0.06 : 0;
    return {
      ...panel,
      x: { ...x, range: x.range ?? padded(extent, margin, x.log) },
      y: { ...y, range: y.range ?? verticalRange(peers.flatMap((peer) => peer.series), y.log) },
    };
  });
}
