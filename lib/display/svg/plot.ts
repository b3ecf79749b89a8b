import * as Plot from "npm:@observablehq/plot@0.6.19";
import { parseHTML } from "npm:linkedom@0.18.15";
import type { ColorScale, Range } from "../scales.ts";
import type { Box } from "./page.ts";

export { Plot };

const { document } = parseHTML("<html></html>") as unknown as { document: Plot.PlotOptions["document"] };

export interface Scale {
  range: Range;
  log?: boolean;
}

/**
 * Marks drawn into a box of the page. Plot's own root and style sheet are dropped: the classic Notebook resizes
 * nested `svg` elements, and would apply the sheet to its whole page.
 */
export function drawMarks(box: Box, x: Scale, y: Scale, marks: Plot.Markish[]): string {
  const scale = ({ range, log }: Scale, from: number, to: number): Plot.ScaleOptions => ({
    type: log ? "log" : "linear",
    domain: range,
    range: [from, to],
  });
  const svg = Plot.plot({
    document,
    axis: null,
    x: scale(x, box.left, box.left + box.width),
    y: scale(y, box.top + box.height, box.top),
    marks,
  }) as unknown as { innerHTML: string };
  return svg.innerHTML
    .replace(/<style>.*?<\/style>| aria-label="[^"]*"| transform="translate\(0\.5,0\.5\)"/gs, "")
    // A tenth of a pixel is as fine as anyone sees.
    .replace(
      / (d|transform|c?[xy][12]?)="[^"]*"/g,
      (attribute) =>
        attribute.replace(/-?\d+\.\d+(e-?\d+)?/g, (number) => String(Math.round(Number(number) * 10) / 10)),
    );
}

const SCHEMES = { diverging: "BuRd", sequential: "Viridis", log: "Magma" } as const;

/** Colours evenly spaced from the low end of a scale to its high end, as [red, green, blue]. */
export function sampleColors(colors: ColorScale["colors"], count: number): number[][] {
  const scale = Plot.scale({ color: { type: "linear", scheme: SCHEMES[colors], domain: [0, count - 1] } });
  return Array.from({ length: count }, (_, index) => {
    const color: string = scale.apply(index);
    return color.startsWith("#")
      ? color.match(/\w\w/g)!.map((digits) => parseInt(digits, 16))
      : color.match(/\d+/g)!.map(Number);
  });
}
