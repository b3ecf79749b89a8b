import type { HeatMapsOptions } from "../figure_options.ts";
import { type Raster, rasterOf } from "../raster.ts";
import { type ColorScale, colorScalesOf, gridOf, withMagnitudes } from "../scales.ts";
import { AXIS_HEIGHT, axisWidth, bottomAxis, shareOf, sideAxis, type Tick, ticksOf } from "./axes.ts";
import { type Box, card, heading, MUTED, PADDING, panelTitle, panelTitleHeight, rectangle } from "./page.ts";
import { colorsOf } from "./plot.ts";
import { palettePng } from "./png.ts";

/** Odd, so that zero has a colour of its own. More levels cost bytes, and the eye can't tell. */
const LEVELS = 127;
const NOT_FINITE = [140, 140, 140];
const BAR = { gap: 8, width: 10 };
const GAP = 14;

function image(box: Box, pixels: Uint8Array, width: number, scale: ColorScale): string {
  const palette = Uint8Array.from([...colorsOf(scale.colors, LEVELS), NOT_FINITE].flat());
  return `<image ${rectangle(box)} preserveAspectRatio="none" href="${
    palettePng(pixels, width, palette)
  }"/>\n` +
    `<rect ${rectangle(box)} fill="none" stroke="${MUTED}" stroke-width="0.6"/>`;
}

function pixelsOf({ rows }: Raster, { range, colors }: ColorScale): Uint8Array {
  const scale = { range, log: colors === "log" };
  return Uint8Array.from(rows.toReversed().flat(), (value) => {
    if (!Number.isFinite(value)) return LEVELS;
    return Math.round((LEVELS - 1) * shareOf(Math.min(range[1], Math.max(range[0], value)), scale));
  });
}

function colorBar(panel: Box, scale: ColorScale, ticks: Tick[]): string {
  const box = { ...panel, left: panel.left + panel.width + BAR.gap, width: BAR.width };
  const ramp = Uint8Array.from({ length: LEVELS }, (_, row) => LEVELS - 1 - row);
  return image(box, ramp, 1, scale) + sideAxis(box, 1, ticks, axisWidth(ticks, scale.label), scale.label);
}

export function drawHeatMaps(given: HeatMapsOptions): string {
  const options = withMagnitudes(given);
  const { columns, rows } = gridOf(options.panels.length, options.columns);
  const timeUpward = options.timeAxis !== "horizontal";
  const width = columns === 1 && timeUpward ? 560 : Math.max(860, 200 * columns);
  const height = timeUpward ? [280, 220, 190][columns - 1] ?? 160 : 140;
  const scales = colorScalesOf(options);
  const panels = options.panels.map(({ trajectory, title }, index) => {
    const raster = rasterOf(trajectory, timeUpward, Math.max(256, Math.round(width / columns)), 280);
    const scale = scales[index];
    const column = index % columns;
    // One bar serves the panels to its left that share its scale.
    const hasBar = column === columns - 1 || scales[index + 1] !== scale;
    const barTicks = ticksOf({ range: scale.range, log: scale.colors === "log" }, height, 28);
    const ticks = ticksOf(raster.y, height, 34);
    const label = column === 0 ? raster.y.label : undefined;
    const right = hasBar ? BAR.gap + BAR.width + axisWidth(barTicks, scale.label) : 0;
    return {
      title,
      raster,
      scale,
      column,
      hasBar,
      barTicks,
      ticks,
      label,
      left: axisWidth(ticks, label),
      right,
    };
  });

  const widest = (side: "left" | "right"): number[] =>
    Array.from(
      { length: columns },
      (_, column) =>
        Math.ceil(Math.max(...panels.filter((panel) => panel.column === column).map((panel) => panel[side]))),
    );
  const [lefts, rights] = [widest("left"), widest("right")];
  const margins = [...lefts, ...rights].reduce((sum, room) => sum + room, 2 * PADDING + GAP * (columns - 1));
  const panelWidth = Math.max(80, Math.floor((width - margins) / columns));
  const fullWidth = margins + columns * panelWidth;

  const title = heading(options.title, fullWidth);
  const parts = [title.svg];
  let top = title.bottom;
  for (let row = 0; row < rows; row++) {
    const members = panels.slice(row * columns, (row + 1) * columns);
    top += panelTitleHeight(members.map((panel) => panel.title), panelWidth);
    let left = PADDING;
    for (const { title, raster, scale, column, hasBar, barTicks, ticks, label } of members) {
      const box = { left: left + lefts[column], top, width: panelWidth, height };
      parts.push(
        panelTitle(box, title),
        image(box, pixelsOf(raster, scale), raster.rows[0].length, scale),
        bottomAxis(box, ticksOf(raster.x, panelWidth, 40), raster.x.label),
        sideAxis(box, -1, ticks, lefts[column], label),
        hasBar ? colorBar(box, scale, barTicks) : "",
      );
      left = box.left + panelWidth + rights[column] + GAP;
    }
    top += height + AXIS_HEIGHT;
  }
  return card(options.title, fullWidth, top + 4, parts);
}
