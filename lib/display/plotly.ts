import type { Figure } from "./figure.ts";
import type { HeatMapsOptions, LineChartOptions } from "./figure_options.ts";
import { escapeMarkup } from "./format.ts";
import { rasterOf } from "./raster.ts";
import { colorScalesOf, gridOf, type StyledPanel, styledPanelsOf } from "./scales.ts";
import { colorsOf } from "./svg/plot.ts";

type Json = Record<string, unknown>;

/** A figure in Plotly's terms. */
export interface PlotlyFigure {
  data: Json[];
  layout: Json;
}

interface Panel {
  title?: string;
  x: StyledPanel["x"];
  y: StyledPanel["y"];
  traces: Json[];
}

/** Plotly reads tags in text. */
function label(text = ""): string {
  return escapeMarkup(text);
}

function axisOf({ label: name, log, range, ticks, tickLabels }: Panel["x"]): Json {
  return {
    title: { text: label(name), standoff: 4 },
    type: log ? "log" : "linear",
    range: log ? range.map(Math.log10) : range,
    tickvals: ticks,
    ticktext: tickLabels?.map((text) => label(text)),
    exponentformat: "power",
    zeroline: false,
  };
}

/** `reserved` is the share of a panel's width that is kept free on its right. */
function arranged(
  options: { title: string; columns?: number },
  panels: Panel[],
  reserved: number,
): PlotlyFigure {
  const { columns, rows } = gridOf(panels.length, options.columns);
  const annotations: Json[] = [];
  const layout: Json = { title: { text: label(options.title) }, annotations, hovermode: "closest" };
  const data = panels.flatMap((panel, index) => {
    const suffix = index ? index + 1 : "";
    const [column, row] = [index % columns, Math.floor(index / columns)];
    const [left, right] = [column / columns, (column + 1 - reserved) / columns];
    const [bottom, top] = [1 - (row + (rows > 1 ? 0.7 : 1)) / rows, 1 - row / rows];
    layout[`xaxis${suffix}`] = { ...axisOf(panel.x), domain: [left, right], anchor: `y${suffix}` };
    layout[`yaxis${suffix}`] = { ...axisOf(panel.y), domain: [bottom, top], anchor: `x${suffix}` };
    const onPaper = { xref: "paper", yref: "paper", xanchor: "left", yanchor: "bottom", showarrow: false };
    if (panel.title) annotations.push({ text: label(panel.title), x: left, y: top, ...onPaper });
    const place = {
      x: right,
      xpad: 4,
      y: bottom,
      yanchor: "bottom",
      ypad: 0,
      len: top - bottom,
      thickness: 10,
    };
    return panel.traces.map((trace) => ({
      ...trace,
      ...(trace.colorbar ? { colorbar: { ...trace.colorbar, ...place } } : {}),
      xaxis: `x${suffix}`,
      yaxis: `y${suffix}`,
    }));
  });
  return { data, layout };
}

function heatMapPanels(options: HeatMapsOptions): Panel[] {
  const scales = colorScalesOf(options);
  return options.panels.map(({ trajectory, title }, index) => {
    const { rows, x, y } = rasterOf(trajectory, options.timeAxis !== "horizontal", 1024, 1024);
    const { colors, range, label: name } = scales[index];
    const shown = (value: number): number =>
      colors === "log" ? Math.log10(value <= 0 ? range[0] : value) : value;
    const [dx, dy] = [(x.range[1] - x.range[0]) / rows[0].length, (y.range[1] - y.range[0]) / rows.length];
    const trace = {
      type: "heatmap",
      name: label(title),
      z: rows.map((row) => row.map((value) => Number(shown(value).toPrecision(6)))),
      ...{
        x0: x.range[0] + dx / 2,
        dx,
        y0: y.range[0] + dy / 2,
        dy,
        zmin: shown(range[0]),
        zmax: shown(range[1]),
      },
      colorscale: colorsOf(colors, 17).map((color, step) => [step / 16, `rgb(${color})`]),
      colorbar: { title: { text: label(colors === "log" ? `log₁₀ ${name}` : name), side: "right" } },
    };
    return { title, x, y, traces: [trace] };
  });
}

const DASHES = { solid: "solid", dashed: "dash", dotted: "dot", none: "solid" };

function linePanels(options: LineChartOptions): Panel[] {
  const listed = new Set<string | undefined>([undefined]);
  return styledPanelsOf(options).map((panel) => ({
    ...panel,
    traces: panel.series.flatMap((series) => {
      const { color, low, high, markers, blowUpAt } = series;
      const [x, y] = [Array.from(series.x), Array.from(series.y)];
      const shared = { type: "scatter", legendgroup: label(series.label ?? series.group), showlegend: false };
      const shape = series.shape === "triangle" ? "triangle-up" : series.shape;
      const line: Json = {
        ...shared,
        x,
        y,
        name: label(series.label),
        showlegend: !listed.has(series.label),
        mode: [series.line !== "none" && "lines", markers && "markers"].filter(Boolean).join("+") || "none",
        line: { color, dash: DASHES[series.line] },
        marker: { color, size: 8, symbol: markers === "hollow" ? `${shape}-open` : shape },
      };
      listed.add(series.label);
      const traces = [line];
      if (low && high && series.band) {
        const edge = { ...shared, x, mode: "lines", line: { width: 0 }, hoverinfo: "skip" };
        const floor = Array.from(low, (value) => panel.y.log && value <= 0 ? panel.y.range[0] : value);
        traces.unshift({ ...edge, y: floor }, {
          ...edge,
          y: Array.from(high),
          fill: "tonexty",
          fillcolor: `${color}29`,
        });
      } else if (low && high) {
        line.error_y = {
          array: y.map((value, i) => high[i] - value),
          arrayminus: y.map((value, i) => value - low[i]),
          color,
        };
      }
      if (blowUpAt !== undefined) {
        const marker = { color, size: 12, symbol: "triangle-up" };
        traces.push({
          ...shared,
          name: "blows up",
          x: [blowUpAt],
          y: [panel.y.range[1]],
          marker,
          cliponaxis: false,
        });
      }
      return traces;
    }),
  }));
}

export function toPlotly({ description }: Figure): PlotlyFigure {
  return description.kind === "heatMaps"
    ? arranged(description, heatMapPanels(description), 0.38)
    : arranged(description, linePanels(description), description.panels ? 0.2 : 0);
}
