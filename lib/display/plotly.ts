import { shownPanel } from "./components.ts";
import type { Figure } from "./figure.ts";
import type { HeatMapsOptions, LineChartOptions } from "./figure_options.ts";
import { escapeMarkup } from "./format.ts";
import { listShownAxes, pictureAspect, rasterize } from "./raster.ts";
import { arrangePanels, fitColorScales, type StyledPanel, stylePanels } from "./scales.ts";
import { sampleColors } from "./svg/plot.ts";

type Json = Record<string, unknown>;

/** A panel in Plotly's terms. */
export interface PlotlyFigure {
  data: Json[];
  layout: Json;
}

interface Panel {
  title?: string;
  x: StyledPanel["x"];
  y: StyledPanel["y"];
  traces: Json[];
  /** The pixels of a unit of y over those of a unit of x, where that is fixed. */
  scaleRatio?: number;
}

/** Plotly reads tags in text. */
function label(text = ""): string {
  return escapeMarkup(text);
}

function plotlyAxis({ label: name, log, range, ticks, tickLabels }: Panel["x"]): Json {
  return {
    title: { text: label(name) },
    type: log ? "log" : "linear",
    range: log ? range.map(Math.log10) : range,
    tickvals: ticks,
    ticktext: tickLabels?.map((text) => label(text)),
    exponentformat: "power",
    zeroline: false,
  };
}

function heatMapPanels(options: HeatMapsOptions): Panel[] {
  const panels = options.panels.map((panel) => shownPanel(panel, options));
  const scales = fitColorScales(panels, options.shared);
  const { columns } = arrangePanels(panels.length, options.columns);
  return panels.map(({ trajectory, title }, index) => {
    const { rows, x, y } = rasterize(trajectory, options.timeAxis !== "horizontal", 1024, 1024);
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
      colorscale: sampleColors(colors, 17).map((color, step) => [step / 16, `rgb(${color})`]),
      colorbar: { title: { text: label(colors === "log" ? `log₁₀ ${name}` : name), side: "right" } },
    };
    const fullTitle = [options.rowTitles?.[Math.floor(index / columns)], title].filter(Boolean).join(", ");
    const aspect = pictureAspect(trajectory);
    const [across, up] = listShownAxes(trajectory);
    const scaleRatio = aspect && aspect * across.length / up.length;
    return { title: fullTitle, x, y, traces: [trace], scaleRatio };
  });
}

const DASHES = { solid: "solid", dashed: "dash", dotted: "dot", none: "solid" };

function linePanels(options: LineChartOptions): Panel[] {
  return stylePanels(options).map((panel) => ({
    ...panel,
    traces: panel.series.flatMap((series, index) => {
      const { color, low, high, markers, blowUpAt } = series;
      const [x, y] = [Array.from(series.x), Array.from(series.y)];
      const shared = { type: "scatter", legendgroup: label(series.label ?? series.group), showlegend: false };
      const shape = series.shape === "triangle" ? "triangle-up" : series.shape;
      const line: Json = {
        ...shared,
        x,
        y,
        name: label(series.label),
        showlegend: !!series.label &&
          panel.series.findIndex((other) => other.label === series.label) === index,
        mode: [series.line !== "none" && "lines", markers && "markers"].filter(Boolean).join("+") || "none",
        line: { color, dash: DASHES[series.line] },
        marker: { color, size: 8, symbol: markers === "hollow" ? `${shape}-open` : shape },
      };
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

/** One plot a panel: nodeplotlib lays plots out in a grid of its own, in cards too small to divide. */
export function toPlotly({ description }: Figure): PlotlyFigure[] {
  const panels = description.kind === "heatMaps" ? heatMapPanels(description) : linePanels(description);
  return panels.map(({ title, x, y, traces, scaleRatio }) => ({
    data: traces,
    layout: {
      title: { text: [description.title, title].filter(Boolean).map(label).join("<br>"), font: { size: 14 } },
      xaxis: { ...plotlyAxis(x), ...scaleRatio && { constrain: "domain" } },
      yaxis: {
        ...plotlyAxis(y),
        ...scaleRatio && { constrain: "domain", scaleanchor: "x", scaleratio: scaleRatio },
      },
      showlegend: traces.some((trace) => trace.showlegend),
      hovermode: "closest",
    },
  }));
}
