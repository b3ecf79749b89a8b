import type { LineChartOptions } from "../figure_options.ts";
import type { Film } from "../film.ts";
import { arrangePanels, type StyledPanel, type StyledSeries, stylePanels } from "../scales.ts";
import { AXIS_HEIGHT, axisWidth, bottomAxis, chooseTicks, gridLines, sideAxis } from "./axes.ts";
import { card, MUTED, PADDING, panelTitle, panelTitleHeight, text, textWidth } from "./page.ts";
import { curve, drawHeading, reel } from "./reel.ts";
import { blowUpArrow, clipped, drawSample, drawSeries } from "./series.ts";

const GAP = 16;
const SAMPLE_WIDTH = 24;
const LEGEND_ROW = 20;

function legend(all: StyledSeries[], top: number, width: number): { svg: string; bottom: number } {
  const entries = [...Map.groupBy(all.filter((series) => series.label), (series) => series.label!)]
    .map(([label, [series]]) => ({
      label,
      draw: (left: number, top: number) => drawSample({ left, top, width: SAMPLE_WIDTH, height: 16 }, series),
    }));
  if (all.some((series) => Number.isFinite(series.blowUpAt))) {
    entries.push({
      label: "blows up",
      draw: (left, top) => blowUpArrow(left + SAMPLE_WIDTH - 6, top, MUTED),
    });
  }
  let left = PADDING;
  const parts = entries.map(({ label, draw }) => {
    const room = SAMPLE_WIDTH + 6 + textWidth(label);
    if (left > PADDING && left + room > width - PADDING) [left, top] = [PADDING, top + LEGEND_ROW];
    const svg = draw(left, top) + text(left + SAMPLE_WIDTH + 6, top + 12, label);
    left += room + 20;
    return svg;
  });
  return { svg: parts.join("\n"), bottom: top + (entries.length ? LEGEND_ROW + 2 : 0) };
}

/** A few whole numbers, such as sizes of training sets, are better ticks than any round ones. */
function withDataTicks({ x, series }: StyledPanel): StyledPanel["x"] {
  const values = [...new Set(series.filter((one) => one.markers).flatMap((one) => Array.from(one.x)))];
  const suitable = values.length >= 2 && values.length <= 8 && values.every(Number.isInteger);
  const evenEnough = x.log || Math.max(...values) - Math.min(...values) < 8;
  return x.ticks || !suitable || !evenEnough ? x : { ...x, ticks: values.sort((a, b) => a - b) };
}

export function drawLineChart(options: LineChartOptions, film?: Film): string {
  const styledPanels = stylePanels(options);
  const { columns, rows } = arrangePanels(styledPanels.length, options.columns);
  const width = columns === 1 ? 680 : Math.max(860, 200 * columns);
  const height = columns === 1 && rows > 1 ? 170 : [290, 240, 200][columns - 1] ?? 170;
  const panels = styledPanels.map((panel, index) => {
    const column = index % columns;
    const repeated = column > 0 && styledPanels[index - 1].y.label === panel.y.label;
    return {
      panel,
      index,
      column,
      ticks: chooseTicks(panel.y, height, 30),
      label: repeated ? undefined : panel.y.label,
    };
  });
  const lefts = Array.from({ length: columns }, (_, column) =>
    Math.ceil(
      Math.max(
        ...panels.filter((one) => one.column === column).map(({ ticks, label }) => axisWidth(ticks, label)),
      ),
    ));
  const margins = lefts.reduce((sum, room) => sum + room, 2 * PADDING + 6 + GAP * (columns - 1));
  const panelWidth = Math.max(80, Math.floor((width - margins) / columns));
  const fullWidth = margins + columns * panelWidth;

  const title = drawHeading(options.title, fullWidth, film);
  const key = legend(styledPanels.flatMap((panel) => panel.series), title.bottom, fullWidth);
  const parts = [title.svg, key.svg];
  let top = key.bottom;
  for (let row = 0; row < rows; row++) {
    const members = panels.slice(row * columns, (row + 1) * columns);
    top += panelTitleHeight(members.map(({ panel }) => panel.title), panelWidth);
    let left = PADDING;
    for (const { panel, index, column, ticks, label } of members) {
      const box = { left: left + lefts[column], top, width: panelWidth, height };
      const xTicks = chooseTicks(withDataTicks(panel), panelWidth, 44);
      parts.push(
        panelTitle(box, panel.title),
        gridLines(box, xTicks, ticks),
        `<path d="M${box.left},${top}v${height}h${panelWidth}" fill="none" stroke="${MUTED}"/>`,
        bottomAxis(box, xTicks, panel.x.label),
        sideAxis(box, -1, ticks, lefts[column], label),
        film
          ? clipped(
            box,
            reel(film, ({ fields }) => curve(box, fields[index], panel.y, panel.series[0].color)),
          )
          : drawSeries(box, panel),
      );
      left = box.left + panelWidth + GAP;
    }
    top += height + AXIS_HEIGHT;
  }
  return card(film?.title ?? options.title, fullWidth, top + 4, parts);
}
