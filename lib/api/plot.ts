// Figures for callers, whose trajectories come in either form and are described in the flat one.
import * as animations from "../display/animation.ts";
import * as differences from "../display/difference.ts";
import { type Displayable, displayableLike } from "../display/displayable.ts";
import * as figures from "../display/figure.ts";
import type { ColorOptions, FrameChoice, LineChartOptions, SvgOptions } from "../display/figure_options.ts";
import * as interactive from "../display/interactive.ts";
import * as stills from "../display/snapshots.ts";
import type * as general from "../grids/trajectory.ts";
import { requireAwaited } from "../support/checks.ts";
import { type AnyTrajectory, fromFlat, toFlat, type Trajectory } from "./trajectory.ts";

/** One trajectory to draw. Its colour options override those of the figure. */
export interface HeatMapPanel<Field = Trajectory> extends ColorOptions {
  /** The field to draw. Values that are not finite are grey. */
  trajectory: Field;
  /** Written above the panel. */
  title?: string;
}

/** A grid of space-time heat maps. */
export interface HeatMapsOptions<Field = Trajectory> extends ColorOptions {
  /** Written above the figure. */
  title: string;
  /** The panels, row by row; at most 36. */
  panels: readonly HeatMapPanel<Field>[];
  /** Panels in a row, at most 6. Default: up to three. */
  columns?: number;
  /** Whether panels with the same colour options share one scale. Default true. */
  shared?: boolean;
  /** Which way time runs. Default "vertical"; "horizontal" suits long rollouts. */
  timeAxis?: "vertical" | "horizontal";
  /** Written above each row of panels. */
  rowTitles?: readonly string[];
}

/** 2D fields at up to 6 times; by default at 4, from the first to the last. */
export interface SnapshotsOptions<Field = Trajectory> extends ColorOptions, FrameChoice {
  /** Written above the figure. */
  title: string;
  /** The trajectories, one a row; at most 6. */
  rows: readonly HeatMapPanel<Field>[];
  /** Whether pictures with the same colour options share one scale. Default true. */
  shared?: boolean;
}

/** Trajectories that play side by side through up to 200 frames; by default up to 32. */
export interface AnimationOptions<Field = Trajectory> extends ColorOptions, FrameChoice {
  /** Written above the figure. */
  title: string;
  /** At most 6, all on lines or none. On a line, the colour options set the vertical axis. */
  panels: readonly HeatMapPanel<Field>[];
  /** Panels in a row. Default: up to three. */
  columns?: number;
  /** Whether panels with the same colour options share one scale. Default true. */
  shared?: boolean;
  /** The seconds that one pass takes. Default: a sixth of a second a frame. */
  duration?: number;
}

/** A figure as a value. A notebook shows it inline; {@link saveFigure} and {@link openInteractive} take it. */
export interface Figure extends Displayable {
  /** What it was made from: for snapshots their heat maps, and for an animation its last frame. */
  readonly description: ({ kind: "heatMaps" } & HeatMapsOptions) | ({ kind: "lineChart" } & LineChartOptions);
  /** Draws it as one self-contained SVG document. */
  svg(options?: SvgOptions): Promise<string>;
}

/** Panels with general trajectories. What is no list or no panel passes through, for the checks to refuse. */
function fromPublicPanels(
  panels: readonly HeatMapPanel<AnyTrajectory>[],
): readonly HeatMapPanel<general.Trajectory>[] {
  for (const panel of [panels].flat()) [panel, panel?.trajectory].forEach(requireAwaited);
  const converted = !Array.isArray(panels)
    ? panels
    : panels.map((panel) =>
      panel?.trajectory?.values?.length ? { ...panel, trajectory: fromFlat(panel.trajectory) } : panel
    );
  return converted as readonly HeatMapPanel<general.Trajectory>[];
}

/** One of the library's figures, as callers get it. */
export function toPublicFigure(figure: figures.Figure): Figure {
  const { description, svg } = figure;
  if (description.kind === "lineChart") return displayableLike(figure, { description, svg });
  const panels = description.panels.map((panel) => ({ ...panel, trajectory: toFlat(panel.trajectory) }));
  return displayableLike(figure, { description: { ...description, panels }, svg });
}

/** A caller's figure in the library's own form. */
export function fromPublicFigure(figure: Figure): figures.Figure {
  figures.requireFigure(figure);
  const { description } = figure;
  if (description.kind === "lineChart") return { ...figure, description };
  return { ...figure, description: { ...description, panels: fromPublicPanels(description.panels) } };
}

/**
 * Space-time heat maps of trajectories, in a grid, with colour bars. For 2D or 3D fields, see {@link snapshots}.
 *
 * @example
 * ```ts
 * import { solve } from "@lpsda/lpsda";
 * import { heatMaps } from "@lpsda/lpsda/plot";
 *
 * const initial = Array.from({ length: 32 }, (_, j) => Math.sin(2 * Math.PI * j / 32));
 * const trajectory = solve("kdv", { initial, length: 16, dt: 0.1, frames: 10 });
 * heatMaps({ title: "KdV", panels: [{ trajectory }] }); // shows, as the last value of a cell
 * ```
 */
export function heatMaps(options: HeatMapsOptions<AnyTrajectory>): Figure {
  return toPublicFigure(figures.heatMaps({ ...options, panels: fromPublicPanels(options?.panels) }));
}

/**
 * Lines and markers, with error bars or bands, on linear or logarithmic axes, in one panel or several.
 *
 * @example
 * ```ts
 * import { lineChart } from "@lpsda/lpsda/plot";
 *
 * lineChart({
 *   title: "Error against data",
 *   x: { label: "trajectories", log: true },
 *   y: { label: "NMSE", log: true },
 *   series: [{ label: "mine", x: [16, 64, 256], y: [0.2, 0.06, 0.02], error: [0.03, 0.01, 0.004] }],
 * });
 * ```
 */
export function lineChart(options: LineChartOptions): Figure {
  return toPublicFigure(figures.lineChart(options));
}

/**
 * 2D fields side by side: a row for each trajectory and a column for each time, with x to the right and y up.
 * Of 3D data it shows the plane that `slice` names.
 *
 * @example
 * ```ts
 * import { snapshots } from "@lpsda/lpsda/plot";
 *
 * const x = { points: 8, length: 1, origin: 0 };
 * const values = new Float64Array(3 * 8 * 8).map((_, i) => Math.sin(i / 4));
 * const trajectory = { ...x, y: x, values, frames: 3, dt: 0.5, startTime: 0 };
 * snapshots({ title: "A wave", rows: [{ trajectory, title: "Truth" }], times: [0, 1] });
 * ```
 */
export function snapshots(options: SnapshotsOptions<AnyTrajectory>): Figure {
  return toPublicFigure(stills.snapshots({ ...options, rows: fromPublicPanels(options?.rows) }));
}

/**
 * Trajectories playing side by side, such as truth, prediction and error: 2D fields in colour, and fields on a line
 * as curves. It needs no scripts. Where it cannot play, or the reader prefers reduced motion, it shows its last frame.
 *
 * @example
 * ```ts
 * import { solve } from "@lpsda/lpsda";
 * import { animation, difference } from "@lpsda/lpsda/plot";
 *
 * const initial = Array.from({ length: 32 }, (_, j) => Math.sin(2 * Math.PI * j / 32));
 * const problem = { initial, length: 16, dt: 0.5, frames: 10 };
 * const truth = solve("kdv", problem);
 * const rough = solve("kdv", problem, { tolerance: 1e-3 });
 * animation({
 *   title: "A rough solve",
 *   panels: [
 *     { trajectory: truth, title: "Truth" },
 *     { trajectory: difference(rough, truth), title: "Error", label: "error" },
 *   ],
 * });
 * ```
 */
export function animation(options: AnimationOptions<AnyTrajectory>): Figure {
  return toPublicFigure(animations.animation({ ...options, panels: fromPublicPanels(options?.panels) }));
}

/**
 * `first` minus `second`, value by value, on the grid and times of `first`: an error map to draw.
 *
 * @example
 * ```ts
 * import { solve } from "@lpsda/lpsda";
 * import { difference, heatMaps } from "@lpsda/lpsda/plot";
 *
 * const problem = { initial: [0, 1, 0, -1], length: 6, dt: 0.1, frames: 3 };
 * const trajectory = difference(solve("u_t = u_xx", problem), solve("u_t = 2 u_xx", problem));
 * heatMaps({ title: "Error", panels: [{ trajectory, colors: "log", label: "|difference|" }] });
 * ```
 */
export function difference(first: AnyTrajectory, second: AnyTrajectory): Trajectory {
  const error = differences.difference(fromFlat(first), fromFlat(second));
  return "points" in first ? { ...first, values: error.values } : toFlat(error);
}

/**
 * Writes a figure to an `.svg` file, atomically, replacing any file of that name. An animation plays in a
 * browser; other programs show its last frame.
 *
 * @example
 * ```ts
 * import { lineChart, saveFigure } from "@lpsda/lpsda/plot";
 *
 * const path = await Deno.makeTempFile({ suffix: ".svg" });
 * await saveFigure(path, lineChart({ title: "Squares", series: [{ x: [1, 2, 3], y: [1, 4, 9] }] }));
 * await Deno.remove(path);
 * ```
 */
export function saveFigure(path: string, figure: Figure, options: SvgOptions = {}): Promise<void> {
  return figures.saveFigure(path, figure, options);
}

/**
 * Opens a figure in the browser through nodeplotlib, to zoom, pan and read off values. The server listens on
 * loopback only, and keeps a script alive until its page is closed. The page loads Plotly from the internet.
 * Of an animation it shows the last frame.
 *
 * @example
 * ```ts ignore
 * import { lineChart, openInteractive } from "@lpsda/lpsda/plot";
 *
 * await openInteractive(lineChart({ title: "Squares", series: [{ x: [1, 2, 3], y: [1, 4, 9] }] }));
 * ```
 * @returns The address of the page.
 */
export async function openInteractive(figure: Figure): Promise<string> {
  return await interactive.openInteractive(fromPublicFigure(figure));
}
