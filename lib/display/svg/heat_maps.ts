import type { Trajectory } from "../../grids/trajectory.ts";
import { shownPanel } from "../components.ts";
import type { HeatMapsOptions } from "../figure_options.ts";
import type { Film } from "../film.ts";
import { rasterize } from "../raster.ts";
import { type ColorScale, fitColorScales } from "../scales.ts";
import {
  AXIS_HEIGHT,
  axisWidth,
  bottomAxis,
  chooseTicks,
  fractionAlong,
  sideAxis,
  type Tick,
} from "./axes.ts";
import { BAR, GAP, layOut } from "./heat_layout.ts";
import { type Box, card, MUTED, PADDING, panelTitle, panelTitleHeight, rectangle, text } from "./page.ts";
import { sampleColors } from "./plot.ts";
import { palettePng } from "./png.ts";
import { drawHeading, reel } from "./reel.ts";

/** The levels of colour are odd in number, so that zero has its own, and `cells` is the most along a side. */
interface Quality {
  levels: number;
  cells: number;
}

/** More levels cost bytes, and the eye can't tell; in a moving picture it tells less still. */
const STILL: Quality = { levels: 127, cells: 280 };
const MOVING: Quality = { levels: 43, cells: 128 };
const NOT_FINITE = [140, 140, 140];
const SHORTEST_BAR = 70;
const ROW_TITLE_HEIGHT = 20;

function image(box: Box, pixels: Uint8Array, width: number, scale: ColorScale, levels: number): string {
  const palette = Uint8Array.from([...sampleColors(scale.colors, levels), NOT_FINITE].flat());
  return `<image ${rectangle(box)} preserveAspectRatio="none" href="${palettePng(pixels, width, palette)}"/>`;
}

function outline(box: Box): string {
  return `<rect ${rectangle(box)} fill="none" stroke="${MUTED}" stroke-width="0.6"/>`;
}

function picture(box: Box, rows: number[][], scale: ColorScale, levels: number): string {
  const { range, colors } = scale;
  const pixels = Uint8Array.from(rows.toReversed().flat(), (value) => {
    if (!Number.isFinite(value)) return levels;
    const clamped = Math.min(range[1], Math.max(range[0], value));
    return Math.round((levels - 1) * fractionAlong(clamped, { range, log: colors === "log" }));
  });
  return image(box, pixels, rows[0].length, scale, levels);
}

function colorBar(panel: Box, scale: ColorScale, ticks: Tick[]): string {
  const { levels } = STILL;
  const height = Math.max(panel.height, SHORTEST_BAR);
  const box = { top: panel.top, left: panel.left + panel.width + BAR.gap, width: BAR.width, height };
  const ramp = Uint8Array.from({ length: levels }, (_, row) => levels - 1 - row);
  return image(box, ramp, 1, scale, levels) + outline(box) +
    sideAxis(box, 1, ticks, axisWidth(ticks, scale.label), scale.label);
}

export function drawHeatMaps(options: HeatMapsOptions, film?: Film): string {
  const panels = options.panels.map((panel) => shownPanel(panel, options));
  const scales = fitColorScales(panels, options.shared);
  const { cells, columns, rooms, width } = layOut(options, scales);

  function drawField(box: Box, index: number): string {
    const draw = (field: Trajectory, quality: Quality): string => {
      const across = field.axes.length > 1 ? quality.cells : Math.max(256, Math.round(width / columns));
      const { rows } = rasterize(field, options.timeAxis !== "horizontal", across, quality.cells);
      return picture(box, rows, scales[index], quality.levels);
    };
    return film
      ? reel(film, ({ fields }) => draw(fields[index], MOVING))
      : draw(panels[index].trajectory, STILL);
  }

  function drawPanel(index: number, left: number, top: number): string[] {
    const { column, width, height, bottom, side, barTicks } = cells[index];
    const box = { left: left + rooms[column].left, top, width, height };
    return [
      panelTitle({ ...box, width: rooms[column].middle }, panels[index].title),
      drawField(box, index),
      outline(box),
      bottom ? bottomAxis(box, chooseTicks(bottom, width, 40), bottom.label) : "",
      sideAxis(box, -1, side.ticks, rooms[column].left, side.label),
      barTicks ? colorBar(box, scales[index], barTicks) : "",
    ];
  }

  function heightWithAxis(index: number): number {
    const { height, bottom, barTicks } = cells[index];
    return Math.max(height + (bottom ? AXIS_HEIGHT : 10), barTicks ? SHORTEST_BAR + 10 : 0);
  }

  const title = drawHeading(options.title, width, film);
  const parts = [title.svg];
  const narrowest = Math.min(...rooms.map(({ middle }) => middle));
  let top = title.bottom;
  for (const [row, members] of Map.groupBy(panels.keys(), (index) => Math.floor(index / columns))) {
    const rowTitle = options.rowTitles?.[row];
    if (rowTitle) {
      parts.push(text(PADDING + rooms[0].left, top + 14, rowTitle, { size: 13, bold: true }));
      top += ROW_TITLE_HEIGHT;
    }
    top += panelTitleHeight(members.map((index) => panels[index].title), narrowest);
    let left = PADDING;
    for (const index of members) {
      const room = rooms[cells[index].column];
      parts.push(...drawPanel(index, left, top));
      left += room.left + room.middle + room.right + GAP;
    }
    top += Math.max(...members.map(heightWithAxis));
  }
  return card(film?.title ?? options.title, width, top + 4, parts);
}
