import { requireKnownKeys } from "../support/checks.ts";
import { InputError } from "../support/errors.ts";
import { writeAtomically } from "../support/files.ts";
import { type Displayable, displayable } from "./displayable.ts";
import { checkHeatMaps, checkLineChart } from "./figure_checks.ts";
import type { HeatMapsOptions, LineChartOptions, SvgOptions } from "./figure_options.ts";
import type { Film } from "./film.ts";
import { oneLine } from "./format.ts";
import { slicePanel } from "./slice.ts";

/** A figure as a value. A notebook shows it inline; {@link saveFigure} and {@link openInteractive} take it. */
export interface Figure extends Displayable {
  /** What it was made from: for snapshots their heat maps, and for an animation its last frame. */
  readonly description: ({ kind: "heatMaps" } & HeatMapsOptions) | ({ kind: "lineChart" } & LineChartOptions);
  /** Draws it as one self-contained SVG document. */
  svg(options?: SvgOptions): Promise<string>;
}

async function draw(description: Figure["description"], film?: Film): Promise<string> {
  // The drawing libraries load with the first figure, not with the library.
  return description.kind === "heatMaps"
    ? (await import("./svg/heat_maps.ts")).drawHeatMaps(description, film)
    : (await import("./svg/line_chart.ts")).drawLineChart(description, film);
}

export function makeFigure(description: Figure["description"], film?: Film): Figure {
  const plays = film !== undefined && film.moments.length > 1;
  const svg = (options?: SvgOptions): Promise<string> =>
    draw(description, plays && !options?.still ? film : undefined);
  const text = `[${film ? "Animation" : "Figure"}: ${oneLine(film?.title ?? description.title)}]`;
  return displayable({ description, svg }, text, async () => ({ "image/svg+xml": await svg() }));
}

export function requireFigure(figure: Pick<Figure, "svg">): void {
  if (typeof figure?.svg !== "function") {
    throw new InputError("Expected a figure from heatMaps, lineChart, snapshots or animation.");
  }
}

/** Space-time heat maps of trajectories, or single frames in 2D or 3D, in a grid. */
export function heatMaps(options: HeatMapsOptions): Figure {
  checkHeatMaps(options);
  const panels = options.panels.map((panel) => slicePanel(panel, options));
  return makeFigure({ kind: "heatMaps", ...options, panels });
}

/** Lines and markers, in one panel or several. */
export function lineChart(options: LineChartOptions): Figure {
  checkLineChart(options);
  return makeFigure({ kind: "lineChart", ...options });
}

/** Writes a figure to an `.svg` file, atomically. */
export async function saveFigure(
  path: string,
  figure: Pick<Figure, "svg">,
  options: SvgOptions = {},
): Promise<void> {
  if (typeof path !== "string" || !/\.svg$/i.test(path)) {
    throw new InputError(`Figures are saved as SVG: the path must end in .svg, but is ${path}.`);
  }
  requireFigure(figure);
  requireKnownKeys("saveFigure", options, ["still"]);
  await writeAtomically(path, await figure.svg(options));
}
